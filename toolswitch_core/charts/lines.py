"""A line for each policy, named where it ends.

The figure says what it shows, so that no export has to guess from colours and dashes. The layout's
`meta.x` names what runs along the x axis: "period", or the setting that is varied. A trace's `meta`
has:

- `role`: "line"; "band", a 95% range; "bound", the range in which an unproven optimum lies; or
  "marker", single points.
- `kind`: "policy", "benchmark", "floor", or "published" for the paper's values.
- `policy` and `colour`, unless it is a marker, which has a `shape` and a colour for each point.
- for a line, its `pattern` ("solid", "dotted", "dashed" or "dash-dot") and `end_label`, and whether
  it is `muted` or runs `off_scale`.
"""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd

from toolswitch_core.charts import labels
from toolswitch_core.charts.theme import (
    GREY,
    MUTED,
    Figure,
    axis,
    faint,
    figure,
    pattern,
    plain,
    style,
)
from toolswitch_core.engine import Removal
from toolswitch_core.policies import OPTIMUM, POLICIES
from toolswitch_core.studies.floor import FLOOR

MOST_MARKERS = 26
MOST_BANDS = 2
OFF_SCALE = 2
FLOOR_WIDTH = 4.5  # pale and broad, so that it is not taken for a policy
BOUND_LABEL = "Where the optimum lies"

Trace = dict[str, Any]
Columns = dict[str, Any]


def highlighted(curves: pd.DataFrame, policies: Collection[str]) -> pd.DataFrame:
    """Curves in which `lines_chart` greys all other policies, if any of these is there."""
    chosen = curves["policy"].isin(policies) if policies else None
    if chosen is None or not chosen.any():
        return curves
    return curves.assign(muted=~chosen & (curves["policy"] != FLOOR))


def lines_chart(  # noqa: PLR0913 - all but three are optional keywords
    curves: pd.DataFrame,
    x_title: str,
    y_title: str,
    *,
    number_format: str = ",.0f",
    marks: Sequence[tuple[float, str]] = (),
    star: tuple[float, float, str] | None = None,
    final_range: tuple[float, float] | None = None,
    show_all: bool = False,
    x_is: str = "",
) -> Figure:
    """Draw `policy, label, x, value, low, high`, and `bound, muted, thin, end_label` where given.

    Args:
        marks: labelled vertical lines.
        star: a labelled point.
        final_range: the bound and the best total of a search that did not finish.
        show_all: draw every band, and make room even for a line that squashes the others.
        x_is: "period", or the name of the setting on the x axis.
    """
    columns = {name: curves[name].to_numpy() for name in curves}
    columns.setdefault("muted", np.zeros(len(curves), bool))
    series = {
        name: {column: values[columns["policy"] == name] for column, values in columns.items()}
        for name in dict.fromkeys(columns["policy"])
    }
    off_scale = None if show_all else _off_scale(series)
    bands = _bands({name: rows for name, rows in series.items() if name != off_scale}, show_all)
    left, right = float(columns["x"].min()), float(columns["x"].max())
    if final_range:
        bands.append(_bound_band(np.array([left, right]), *(np.full(2, y) for y in final_range)))
    lines = [_line(name, rows, name == off_scale) for name, rows in series.items()]
    # The floor lies at the bottom, and thin lines next.
    lines.sort(key=lambda line: (line["meta"]["kind"] != "floor", line["line"]["width"]))
    low, high = _extent([each for each in bands + lines if not each["meta"].get("off_scale")])
    left, right = (left, right) if left < right else (left - 1, right + 1)
    marks = [mark for mark in marks if left <= mark[0] <= right]
    notes = labels.mark_labels(marks, left, right)
    high += (high - low) * min(1.2 * labels.LINE_HEIGHT * len({note["y"] for note in notes}), 0.3)
    drawn = [line for line in lines if not np.isnan(line["y"]).all()]
    leaving = [line for line in drawn if _leaves(line, high)]
    ends = [_end(line) for line in drawn if not _leaves(line, high)]
    notes += labels.end_labels(ends, low, high) + [_exit_label(line, low, high) for line in leaving]
    if star:
        across, up = (star[0] - left) / (right - left), (star[1] - low) / (high - low)
        notes.append(labels.point_label(*star, across, up))
    longest = max((len(end.text) for end in ends), default=0)
    return figure(
        bands + lines,
        xaxis=axis(x_title, exponentformat="none", range=[left, right], ticklabelstandoff=4),
        yaxis=axis(
            y_title,
            range=[low, high],
            ticklabelstandoff=6,
            hoverformat=number_format,
            tickformat="~%" if "%" in number_format else ",~r",
        ),
        hovermode="x unified",
        showlegend=any(each["showlegend"] for each in bands),
        shapes=labels.mark_lines(marks),
        annotations=notes,
        height=max(316, 70 + 19 * len(ends)),
        margin={"l": 10, "r": labels.LEADER + 12 + 7.6 * longest, "t": 10, "b": 10},
        meta={"longest_label": longest, "x": x_is},
    )


def _line(name: str, rows: Columns, off_scale: bool) -> Trace:
    (colour, dash, symbol), muted = style(name), bool(rows["muted"][0])
    text = labels.shortened(rows["label"][0].removesuffix(f" ({name})"))
    text = rows["end_label"][0] if "end_label" in rows else text
    thin = muted or ("thin" in rows and rows["thin"][0])
    return {
        "type": "scatter",
        "mode": "lines" if muted or name == FLOOR else "lines+markers",
        "name": plain(rows["label"][0]),
        "legendgroup": name,
        "showlegend": False,
        "x": rows["x"],
        "y": rows["value"].astype(float).round(6),
        "line": {
            "color": MUTED if muted else colour,
            "dash": dash,
            "width": FLOOR_WIDTH if name == FLOOR else 1.25 if thin else 2.75,
        },
        "marker": {
            "symbol": symbol,
            "size": 5 if thin else 7,
            "maxdisplayed": 0 if len(rows["x"]) <= MOST_MARKERS else 7,
        },
        "opacity": 0.6 if name == FLOOR else 1,
        "cliponaxis": False,
        "meta": {
            **_meaning("line", name, MUTED if muted else colour),
            "pattern": pattern(name),
            "end_label": f"{text} (off scale)" if off_scale and "end_label" not in rows else text,
            "muted": muted,
            "off_scale": off_scale,
        },
    }


def _meaning(role: str, name: str, colour: str) -> dict[str, str]:
    kind = "floor" if name == FLOOR else "benchmark" if POLICIES[name].offline else "policy"
    return {"role": role, "kind": kind, "policy": name, "colour": colour}


def _end(line: Trace) -> labels.End:
    meta, last = line["meta"], np.flatnonzero(~np.isnan(line["y"]))[-1]
    return labels.End(
        x=float(line["x"][last]),
        y=float(line["y"][last]),
        text=meta["end_label"] + " ↑" * meta["off_scale"],
        colour=GREY if meta["muted"] else line["line"]["color"],
        level=float(np.nanmean(line["y"])),
    )


def _leaves(line: Trace, top: float) -> bool:
    known = line["y"][~np.isnan(line["y"])]
    return bool(known[0] < top < known[-1])


def _exit_label(line: Trace, low: float, high: float) -> labels.Annotation:
    """Beside a line that leaves through the top, where the others are far below."""
    y = low + 0.8 * (high - low)
    known = ~np.isnan(line["y"])
    x = np.interp(y, np.maximum.accumulate(line["y"][known]), line["x"][known])
    across = (x - line["x"][0]) / (line["x"][-1] - line["x"][0])
    return labels.side_label(_end(line)._replace(x=float(x), y=y), across)


def _extent(traces: Sequence[Trace]) -> tuple[float, float]:
    """From zero, with a little room beyond the data."""
    values = np.concatenate([[0], *(trace["y"] for trace in traces)])
    lowest_line = min(np.nanmin(t["y"], initial=0) for t in traces if t["meta"]["role"] == "line")
    # A cost's interval may reach below zero, where no cost lies.
    low, high = float(np.nanmin(values)) if lowest_line < 0 else 0.0, float(np.nanmax(values))
    room = 0.04 * (high - low) or 1.0
    return low - room * (low < 0), high + room


def _off_scale(series: dict[str, Columns]) -> str | None:
    """A policy that keeps nothing, if its line would squash all the others."""
    tops = {name: np.nanmax(rows["value"], initial=0) for name, rows in series.items()}
    for name, rows in series.items():
        if name != FLOOR and POLICIES[name].removal is Removal.EVERYTHING:
            others = max((top for other, top in tops.items() if other != name), default=0)
            singled_out = not rows["muted"][0] and any(r["muted"][0] for r in series.values())
            return name if 0 < OFF_SCALE * others < tops[name] and not singled_out else None
    return None


def _bands(series: dict[str, Columns], show_all: bool) -> list[Trace]:
    """More than two intervals on top of each other cannot be read, so they are left out."""
    coloured = {name: rows for name, rows in series.items() if not rows["muted"][0]}
    coloured.pop(FLOOR, None)
    intervals = [
        band(rows["x"], rows["low"], rows["high"], name)
        for name, rows in coloured.items()
        if (show_all or len(coloured) <= MOST_BANDS) and not np.isnan(rows["low"]).all()
    ]
    return intervals + [
        _bound_band(rows["x"], rows["bound"], rows["value"])
        for rows in series.values()
        if "bound" in rows and not np.isnan(rows["bound"]).all()
    ]


def band(x: Any, low: Any, high: Any, policy: str) -> Trace:
    known = ~np.isnan(low)
    x, low, high = x[known], low[known], high[known]
    return {
        "type": "scatter",
        "mode": "none",
        "x": np.concatenate([x, x[::-1]]),
        "y": np.concatenate([high, low[::-1]]).round(4),
        "fill": "toself",
        "fillcolor": faint(style(policy).colour),
        "legendgroup": policy,
        "showlegend": False,
        "hoverinfo": "skip",
        "meta": _meaning("band", policy, style(policy).colour),
    }


def _bound_band(x: Any, bound: Any, best: Any) -> Trace:
    return band(x, bound, best, OPTIMUM) | {
        "fillcolor": faint(style(OPTIMUM).colour, 0.45),
        "name": BOUND_LABEL,
        "showlegend": True,
        "meta": _meaning("bound", OPTIMUM, style(OPTIMUM).colour),
    }
