"""A figure's marked values, shaded ranges and notes, as shapes over its native chart."""

from pptx.enum.dml import MSO_LINE
from pptx.enum.shapes import MSO_CONNECTOR, MSO_SHAPE
from pptx.enum.text import PP_ALIGN
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.shapes.autoshape import Shape
from pptx.slide import Slide
from pptx.util import Inches, Pt

from toolswitch_core.charts.theme import GREY, INK, Figure
from toolswitch_core.export.deck.axes import Plot, Spec
from toolswitch_core.export.deck.line_chart import meaning
from toolswitch_core.export.deck.look import CHART_TEXT, LETTER, Box, add_text, colour, words

PIXEL = 1 / 96
NOTE_HEIGHT, DOT = 0.3, 0.18
_ACROSS = {"left": (0.0, PP_ALIGN.LEFT), "right": (1.0, PP_ALIGN.RIGHT)}
_DOWN = {"top": 0.0, "bottom": 1.0}
_DOTS = {"diamond": MSO_SHAPE.DIAMOND, "square": MSO_SHAPE.RECTANGLE}
Place = tuple[float, float]


def add_marks(slide: Slide, figure: Figure, plot: Plot) -> None:
    layout, stacked = figure["layout"], "stackgroup" in figure["data"][0]
    for shape in layout.get("shapes", ()):
        on_paper = shape.get("yref") == "paper"
        start, end = (plot.at(shape[f"x{n}"], shape[f"y{n}"], on_paper) for n in "01")
        if shape["type"] == "rect":
            _shade(slide, Box(start[0], end[1], end[0] - start[0], start[1] - end[1]))
        else:
            _line(slide, start, end, MSO_LINE.ROUND_DOT)
    for note in layout.get("annotations", ()):
        if stacked or note.get("name") not in ("end", "side"):  # a line is named inside its chart
            _note(slide, note, plot)
    for trace in figure["data"]:
        if stacked and meaning(trace)["role"] == "marker":
            x, y = plot.at(trace["x"][0], trace["y"][0])
            kind = _DOTS.get(meaning(trace)["shape"], MSO_SHAPE.OVAL)
            box = Box(x - DOT / 2, y - DOT / 2, DOT, DOT)
            flat_shape(slide, kind, box, trace["marker"]["color"]).name = words(trace["name"])


def _note(slide: Slide, note: Spec, plot: Plot) -> None:
    x, y = target = plot.at(note["x"], note["y"], note.get("yref") == "paper")
    x += PIXEL * (note.get("ax", 0) + 2 * note.get("xshift", 0))
    if note.get("ayref") == "y":
        y = plot.at(note["x"], note["ay"])[1]
    elif "ay" in note:
        y += PIXEL * note["ay"]
        _line(slide, target, (x, y), MSO_LINE.SOLID)
    text = words(note["text"])
    width, (share, align) = (
        LETTER * len(text) + 0.5,
        _ACROSS.get(note.get("xanchor", ""), (0.5, PP_ALIGN.CENTER)),
    )
    top = y - NOTE_HEIGHT * _DOWN.get(note.get("yanchor", ""), 0.5)
    add_text(slide, Box(x - share * width, top, width, NOTE_HEIGHT), text, CHART_TEXT, INK, align)


def _line(slide: Slide, start: Place, end: Place, dash: MSO_LINE) -> None:
    connector = slide.shapes.add_connector(MSO_CONNECTOR.STRAIGHT, *map(Inches, (*start, *end)))
    line = connector.line
    line.color.rgb, line.width, line.dash_style = colour(GREY), Pt(1.25), dash
    _unstyle(connector)


def _shade(slide: Slide, box: Box) -> None:
    shape = flat_shape(slide, MSO_SHAPE.RECTANGLE, box, GREY)
    see_through = parse_xml(f'<a:alpha {nsdecls("a")} val="16000"/>')
    shape.element.xpath("p:spPr/a:solidFill/a:srgbClr")[0].append(see_through)


def flat_shape(slide: Slide, kind: MSO_SHAPE, box: Box, css: str) -> Shape:
    shape = slide.shapes.add_shape(kind, *box.lengths)
    shape.fill.solid()
    shape.fill.fore_color.rgb = colour(css)
    shape.line.fill.background()
    _unstyle(shape)
    return shape


def _unstyle(shape: Shape) -> None:
    """Without the template's style, a shape casts no shadow."""
    shape.element.remove(shape.element.xpath("p:style")[0])
