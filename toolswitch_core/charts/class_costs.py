"""A class's costs as stacked dots, above a line for each policy's."""

from typing import Any

import pandas as pd

from toolswitch_core.charts.theme import GREY, Figure, axis, figure, plain, style

_COLUMNS = 60  # dots whose costs fall in one of these are stacked
_LEAST_SPAN = 10
_STACK_ROWS, _DOT_ROWS = 4.0, 0.45  # in rows, each of which is one policy's height


def class_costs_chart(costs: pd.DataFrame) -> Figure:
    """Draw `policy, name, cost`. A student's policy is empty."""
    students = costs[costs["policy"] == ""]
    policies = costs[costs["policy"] != ""].sort_values("cost", kind="stable")
    low, high = costs["cost"].min(), _highest_shown(students["cost"], policies["cost"])
    span = max(high - low, _LEAST_SPAN)
    level = students.groupby((students["cost"] - low) * _COLUMNS // span).cumcount()
    heights = 0.3 + level * min(_DOT_ROWS, _STACK_ROWS / max(level.max(), 1))
    top = max(heights.max() + 0.6, 1.5)
    traces = [
        _line(policy, cost, -row, top) if cost <= high else _arrow(policy, low + 1.02 * span, -row)
        for row, (policy, cost) in enumerate(policies[["policy", "cost"]].to_numpy().tolist(), 1)
    ]
    dots = {
        "type": "scatter",
        "mode": "markers",
        "x": students["cost"].tolist(),
        "y": heights.tolist(),
        "text": [plain(name) for name in students["name"]],
        "hovertemplate": "%{text}: %{x:,}<extra></extra>",
        "marker": {"color": GREY, "size": 13, "line": {"color": "white", "width": 1}},
    }
    labels = [
        f"{plain(name)}: {cost:,}" + " (off the scale)" * int(cost > high)
        for name, cost in policies[["name", "cost"]].to_numpy().tolist()
    ]
    return figure(
        [*traces, dots],
        xaxis=axis("Cost (slots moved)", range=[low - 0.04 * span, low + 1.04 * span]),
        yaxis=axis(
            "",
            tickvals=[0.3, *range(-1, -len(policies) - 1, -1)],
            ticktext=["Students, a dot each", *labels],
            range=[-len(policies) - 0.6, top],
            zeroline=False,
        ),
        showlegend=False,
        height=round(80 + 30 * (top + len(policies))),
    )


def _highest_shown(students: pd.Series, policies: pd.Series) -> int:
    """The dearest policy is left out if it would squash everyone else into half of the axis."""
    *cheaper, dearest = sorted(policies)
    others = [*students, *cheaper]
    squashes = dearest - max(others) > max(max(others) - min(others), _LEAST_SPAN)
    return int(max(others) if squashes else max(*others, dearest))


def _line(policy: str, cost: int, bottom: float, top: float) -> dict[str, Any]:
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "x": [cost, cost],
        "y": [bottom, top],
        "line": {"color": style(policy).colour, "dash": style(policy).dash, "width": 1.5},
        "marker": {"symbol": style(policy).symbol, "size": [11, 0], "opacity": 1},
        "hoverinfo": "skip",
    }


def _arrow(policy: str, x: float, y: float) -> dict[str, Any]:
    return {
        "type": "scatter",
        "mode": "text",
        "x": [x],
        "y": [y],
        "text": ["→"],
        "textfont": {"color": style(policy).colour, "size": 22},
        "hoverinfo": "skip",
    }
