"""Lines and points as a native scatter chart, each line named by a label on its last point.

What a trace means is read from its `meta`, which `charts.lines` describes.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from pptx.chart.chart import Chart
from pptx.chart.marker import Marker
from pptx.chart.series import XySeries
from pptx.enum.chart import XL_CHART_TYPE, XL_LABEL_POSITION, XL_MARKER_STYLE
from pptx.enum.dml import MSO_LINE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.oxml.xmlchemy import BaseOxmlElement
from pptx.slide import Slide
from pptx.util import Pt

from toolswitch_core.charts.labels import spread
from toolswitch_core.charts.theme import GREY, Figure, faint, legible
from toolswitch_core.export.deck.axes import (
    Plot,
    Spec,
    lay_out,
    manual_layout,
    scale_axis,
    style_axis,
)
from toolswitch_core.export.deck.chart_data import Points
from toolswitch_core.export.deck.look import CHART_TEXT, LETTER, Box, colour, words, write

LABEL_HEIGHT = 0.29
ROOM_ON_THE_LEFT, OFF_SCALE_HEIGHT = 0.2, 0.75  # shares of the plot
_SPREADSHEET_EPOCH = np.datetime64("1899-12-30")
# LibreOffice would join each moved label to its point with a black line.
_NO_LEADER_LINES = (
    f'<c:extLst {nsdecls("c")}><c:ext uri="{{CE6537A1-D6FC-4f65-9D91-7224C49458BB}}" '
    'xmlns:c15="http://schemas.microsoft.com/office/drawing/2012/chart">'
    '<c15:showLeaderLines val="0"/></c:ext></c:extLst>'
)
_MARKERS = {"square": XL_MARKER_STYLE.SQUARE, "diamond": XL_MARKER_STYLE.DIAMOND}
_SIGNS = {"square": "■", "diamond": "◆"}
_PATTERNS = {
    "solid": MSO_LINE.SOLID,
    "dotted": MSO_LINE.ROUND_DOT,
    "dashed": MSO_LINE.DASH,
    "dash-dot": MSO_LINE.DASH_DOT,
}


class Series(NamedTuple):
    name: str
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    trace: Spec


def add_lines(slide: Slide, figure: Figure, box: Box) -> Plot:
    layout, data = figure["layout"], Points()
    every = [each for trace in figure["data"] for each in _series(trace, layout) if len(each.x)]
    every.sort(key=lambda each: -len(each.x))  # LibreOffice drops series that precede a longer one
    for name, xs, ys, _ in every:
        points = data.add_series(name)
        for x, y in zip(xs.tolist(), ys.tolist(), strict=True):
            points.add_data_point(x, y)
    chart = slide.shapes.add_chart(XL_CHART_TYPE.XY_SCATTER_LINES, *box.lengths, data).chart
    longest = max(len(_end_label(each)) for each in every)
    inner = lay_out(chart, box, 1.25, 0.5 + LETTER * longest, legend=False)
    style_axis(chart.category_axis, layout["xaxis"], grid=False)
    style_axis(chart.value_axis, layout["yaxis"], grid=True)
    x, y = np.concatenate([each.x for each in every]), np.concatenate([each.y for each in every])
    plot = Plot(
        inner,
        scale_axis(chart.category_axis, layout["xaxis"], x.min(), x.max()),
        scale_axis(chart.value_axis, layout["yaxis"], min(0, y.min()), 1.06 * y.max()),
    )
    for native, each in zip(chart.series, every, strict=True):
        _style(native, each)
    _name_lines(chart, every, plot, box, layout.get("meta", {}).get("totals", False))
    return plot


def key_to(figure: Figure) -> str:
    """In words, what the chart's unnamed lines and points are."""
    meanings = [(words(trace.get("name", "")), meaning(trace)) for trace in figure["data"]]
    roles = {each["role"] for _, each in meanings}
    shapes = dict.fromkeys(
        f"{_SIGNS.get(each['shape'], '●')} {name}."
        for name, each in meanings
        if each["role"] == "marker"
    )
    thin = ["Thin lines bound the 95% range."] * ("band" in roles)
    bound = ["The optimum lies between the two thin dashed lines."] * ("bound" in roles)
    return " ".join([*thin, *bound, *shapes])


def meaning(trace: Spec) -> Spec:
    """What the chart says of a trace. One of which it says nothing is a plain line, or points."""
    if trace.get("mode") == "markers":
        plain = {"role": "marker", "shape": trace["marker"].get("symbol")}
    else:
        plain = {"role": "line", "pattern": "solid", "colour": trace.get("line", {}).get("color")}
    return plain | trace.get("meta", {})


def _series(trace: Spec, layout: Spec) -> Iterator[Series]:
    x, y = np.asarray(trace["x"]), np.asarray(trace["y"], dtype=float)
    if layout["xaxis"].get("type") == "date":
        x = (x.astype("datetime64[s]") - _SPREADSHEET_EPOCH) / np.timedelta64(1, "D")
    x = x.astype(float)
    if meaning(trace)["role"] in ("band", "bound"):  # along its top, and back along its foot
        half, name = len(x) // 2, words(trace.get("name") or meaning(trace)["policy"])
        yield Series(f"{name}, upper edge", x[:half], y[:half], trace)
        yield Series(f"{name}, lower edge", x[:half], y[half:][::-1], trace)
    elif isinstance(colours := trace.get("marker", {}).get("color"), list):
        for css in dict.fromkeys(colours):
            own, marker = np.array(colours) == css, trace["marker"] | {"color": css}
            yield Series(words(trace["name"]), x[own], y[own], trace | {"marker": marker})
    else:
        known = np.isfinite(x) & np.isfinite(y)
        yield Series(words(trace["name"]), x[known], y[known], trace)


def _end_label(series: Series) -> str:
    return meaning(series.trace).get("end_label", "")


def _style(native: XySeries, series: Series) -> None:
    trace, said, line = series.trace, meaning(series.trace), native.format.line
    native.marker.style = XL_MARKER_STYLE.NONE
    if said["role"] == "marker":
        line.fill.background()
        _style_markers(native.marker, said["shape"], trace["marker"]["color"])
    elif said["role"] == "line":
        css = faint(said["colour"], 0.6) if said.get("kind") == "floor" else said["colour"]
        line.color.rgb, line.width = colour(css), Pt(1.1 * trace["line"]["width"])
        line.dash_style = _PATTERNS[said["pattern"]]
    else:
        line.color.rgb, line.width = colour(faint(said["colour"], 0.55)), Pt(0.75)
        line.dash_style = MSO_LINE.DASH if said["role"] == "bound" else MSO_LINE.SOLID


def _style_markers(marker: Marker, shape: str, css: str) -> None:
    marker.style = _MARKERS.get(shape, XL_MARKER_STYLE.CIRCLE)
    marker.size = 10
    marker.format.fill.solid()
    marker.format.fill.fore_color.rgb = marker.format.line.color.rgb = colour(css)


def _name_lines(chart: Chart, every: list[Series], plot: Plot, box: Box, totals: bool) -> None:
    """Lines that end together are named in order of their level, unless names carry `totals`."""
    ends = []
    for number, series in enumerate(every):
        in_view = [at for at, y in enumerate(series.y) if plot.up(y) <= 1]
        if not _end_label(series) or not in_view:
            continue
        if series.trace["meta"]["off_scale"]:  # named on its way out of the chart
            point = in_view[len(in_view) * 4 // 5]
            if plot.across(series.x[point]) > ROOM_ON_THE_LEFT:
                _move(_label(chart, number, series, point, XL_LABEL_POSITION.LEFT), -0.012, 0)
            else:  # so steep that it may have no point between the foot and the top
                rise = (OFF_SCALE_HEIGHT - plot.up(series.y[point])) * plot.box.height / box.height
                _move(_label(chart, number, series, point, XL_LABEL_POSITION.RIGHT), 0.012, -rise)
        else:
            height = plot.at(0, series.y[in_view[-1]])[1]
            ends.append(
                (height if totals else round(height, 2), -series.y.mean(), number, in_view[-1])
            )
    ends.sort()
    gap = min(LABEL_HEIGHT, plot.box.height / max(len(ends), 1))
    places = spread([end[0] for end in ends], gap, plot.box.top, plot.box.top + plot.box.height)
    for (height, _, number, point), place in zip(ends, places, strict=True):
        element = _label(chart, number, every[number], point, XL_LABEL_POSITION.RIGHT)
        _move(element, 0.006, (place - height) / box.height)


def _move(label: BaseOxmlElement, right: float, down: float) -> None:
    """By shares of the chart."""
    for old in label.xpath("c:layout"):
        label.remove(old)
    label.insert(1, manual_layout({"x": right, "y": down}))


def _label(
    chart: Chart, number: int, series: Series, point: int, side: XL_LABEL_POSITION
) -> BaseOxmlElement:
    label, muted = chart.series[number].points[point].data_label, series.trace["meta"]["muted"]
    css = legible(GREY if muted else series.trace["meta"]["colour"])
    write(label.text_frame, _end_label(series), CHART_TEXT, css, bold=not muted)
    label.text_frame.word_wrap, label.position = False, side
    (labels,) = chart.element.xpath(f".//c:ser[{number + 1}]/c:dLbls")
    labels.append(parse_xml(_NO_LEADER_LINES))
    return labels.xpath("c:dLbl")[0]
