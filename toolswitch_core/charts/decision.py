"""The charts of a capacity plan: what each size costs, and how the log's tools grew."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from toolswitch_core.charts.labels import (
    LEADER,
    End,
    end_labels,
    mark_labels,
    mark_lines,
)
from toolswitch_core.charts.theme import BLUE, GREY, VERMILION, Figure, axis, faint, figure, plain

HEIGHT = 310
HEADROOM = 1.3  # above the dearest marked size, for the marks' labels
_GREEN, _ORANGE, _PURPLE = "#009E73", "#E69F00", "#CC79A7"
_COLOURS = {"Write-off": _ORANGE, "Downtime": BLUE}


class Marks(NamedTuple):
    """What to point out on a chart of costs.

    Attributes:
        today: today's capacity, with its cost under today's rule.
        band: the least and greatest capacity whose cost is within noise of the recommended one's.
        ahead: the cost of today's capacity if the jobs are planned ahead.
        plans_ahead: whether that is the recommendation.
        compared: the capacities in the table of options, which the chart takes in too.
    """

    recommended: int
    today: tuple[int, float] | None
    band: tuple[int, int] | None
    ahead: float | None = None
    plans_ahead: bool = False
    compared: tuple[int, ...] = ()


def cost_areas(costs: pd.DataFrame, y_title: str, marks: Marks) -> Figure:
    """`costs` has `capacity`, then the parts to stack from the bottom: `Write-off`, `Downtime`."""
    shown = _near_the_decision(costs, marks)
    x, parts = shown["capacity"].to_numpy(), shown.drop(columns="capacity")
    totals, left, right = parts.sum(axis=1).to_numpy(), x[0], x[-1]
    best = float(totals[x == marks.recommended][0])
    one_smaller = totals[x <= marks.recommended][-2:][0]  # so that a cliff is drawn whole
    marked = max(best, one_smaller, marks.today[1] if marks.today else 0)
    top = HEADROOM * max(marked, min(totals.max(), 2 * marked) or totals.max()) or 1
    traces = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": name,
            "x": x,
            "y": parts[name].to_numpy().round(2),
            "stackgroup": "cost",
            "line": {"color": _COLOURS[name], "width": 2},
            "fillcolor": faint(_COLOURS[name], 0.35),
        }
        for name in parts
    ]
    if not marks.plans_ahead:
        traces.append(_point("Recommended", marks.recommended, best, _GREEN, "circle"))
    lines = [(float(marks.recommended), f"recommended: {marks.recommended:,}")]
    if marks.today:
        traces.append(_point("Today, by today's rule", *marks.today, VERMILION, "diamond"))
        same = marks.today[0] == marks.recommended
        lines[:same] = [(marks.today[0], f"today{' and recommended' * same}: {marks.today[0]:,}")]
    last = parts.iloc[-1]
    middles = last.cumsum() - last / 2
    ends = [End(right, y, name, _COLOURS[name], y) for name, y in middles.items()]
    shapes, notes = mark_lines(lines), mark_labels(lines, left, right) + end_labels(ends, 0, top)
    if marks.today and marks.ahead is not None:
        size, colour = marks.today[0], _GREEN if marks.plans_ahead else _PURPLE
        traces.append(_point("Planned ahead", size, marks.ahead, colour, "square"))
        place = {"x": size, "y": marks.ahead, "xanchor": "left", "xshift": 10}
        notes.append({"name": "side", "text": "planned ahead", "showarrow": False} | place)
    if marks.band:
        shapes.append(_band(*marks.band))
        notes.append(_band_label(marks.band[0]))
    margin = 0.025 * (right - left)  # so that a point at either end is drawn whole
    longest = max(map(len, parts))
    return figure(
        traces,
        xaxis=_slots_axis(
            range=[left - margin, right + margin], dtick=1 if right - left < 8 else None
        ),
        yaxis=axis(plain(y_title), range=[0, top], tickformat=",~r", hoverformat=",.3~r"),
        hovermode="x unified",
        showlegend=False,
        height=HEIGHT,
        margin={"l": 10, "r": LEADER + 12 + 8 * longest, "t": 10, "b": 10},  # for the end labels
        meta={"longest_label": longest},
        shapes=shapes,
        annotations=notes,
    )


def cost_bars(costs: pd.DataFrame, y_title: str, marks: Marks) -> Figure:
    """For a few sizes with none in between, such as a vendor's."""
    sizes, parts = costs["capacity"].tolist(), costs.drop(columns="capacity")
    totals = parts.sum(axis=1).tolist()
    roles: dict[int, list[str]] = {size: [] for size in sizes}
    if marks.today:
        roles[marks.today[0]].append("today's size")
    roles[marks.recommended].append("recommended")
    band = [at for at, size in enumerate(sizes) if marks.band and size in marks.band]
    bars = [
        {
            "type": "bar",
            "name": name,
            "x": [f"{size:,}" for size in sizes],
            "y": parts[name].to_numpy().round(2),
            "marker": {"color": _COLOURS[name]},
        }
        for name in parts
    ]
    notes = [
        {
            "x": at,
            "y": totals[at],
            "text": "<br>".join(role),
            "showarrow": False,
            "yanchor": "bottom",
        }
        for at, role in enumerate(roles.values())
        if role
    ]
    edges = (band[0] - 0.5, band[-1] + 0.5) if band else None
    return figure(
        bars,
        barmode="stack",
        xaxis=_slots_axis(type="category"),
        yaxis=axis(plain(y_title), range=[0, HEADROOM * max(totals) or 1], tickformat=",~r"),
        showlegend=True,
        height=HEIGHT,
        shapes=[_band(*edges)] if edges else [],
        annotations=notes + ([_band_label(edges[0]) | {"y": 1, "yanchor": "top"}] if edges else []),
    )


def growth_chart(curve: pd.DataFrame, x_title: str = "Jobs so far") -> Figure:
    """`job, [time,] tools`, drawn as steps."""
    dated = "time" in curve
    x = np.datetime_as_string(curve["time"].to_numpy(), "s") if dated else curve["job"].to_numpy()
    steps = {
        "type": "scatter",
        "mode": "lines",
        "name": "Tools seen",
        "x": np.repeat(x, 2)[1:].tolist(),
        "y": np.repeat(curve["tools"].to_numpy(), 2)[:-1],
        "line": {"color": BLUE, "width": 2.5},
    }
    few = curve["tools"].iloc[-1] < 8
    return figure(
        [steps],
        xaxis=axis("Date", type="date") if dated else axis(x_title, tickformat=",~r"),
        yaxis=axis("Different tools", rangemode="tozero", dtick=1 if few else None),
        showlegend=False,
        height=260,
    )


def _near_the_decision(costs: pd.DataFrame, marks: Marks) -> pd.DataFrame:
    sizes = costs["capacity"].to_numpy()
    marked = [marks.recommended, *marks.compared, *(marks.band or ()), *(marks.today or ())[:1]]
    # Where nothing is switched any more, show where the switches ended.
    low, high = min(*marked, sizes[costs["Downtime"].to_numpy().argmin()]), max(marked)
    room = max(3, 0.3 * low, 0.3 * (high - low))
    buying = marks.today and marks.today[0] < marks.recommended
    first = np.searchsorted(sizes, low if buying else low - room, side="right") - 1
    return costs.iloc[max(first, 0) : np.searchsorted(sizes, high + room) + 1]


def _slots_axis(**settings: object) -> dict[str, object]:
    return axis("Magazine capacity, in slots", **settings)


def _point(name: str, x: float, y: float, colour: str, symbol: str) -> dict[str, object]:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": [x],
        "y": [round(y, 2)],
        "cliponaxis": False,
        "marker": {"color": colour, "size": 12, "symbol": symbol},
    }


def _band(low: float, high: float) -> dict[str, object]:
    across = {"x0": low, "x1": high, "y0": 0, "y1": 1, "yref": "paper"}
    return {
        "type": "rect",
        "fillcolor": faint(GREY),
        "line": {"width": 0},
        "layer": "below",
    } | across


def _band_label(low: float) -> dict[str, object]:
    place = {"x": low, "xanchor": "left", "y": 0, "yref": "paper", "yanchor": "bottom"}
    return {"name": "mark", "text": "within noise", "showarrow": False} | place
