"""A class's costs as stacked dots, above a line for each policy's."""

import pandas as pd

from toolswitch_core.charts.theme import GREY, Figure, axis, figure, plain, style

_COLUMNS = 60  # dots whose costs fall in one of these are stacked
_STACK_ROWS, _DOT_ROWS = 4.0, 0.45  # in rows, each of which is one policy's height


def class_costs_chart(costs: pd.DataFrame) -> Figure:
    """Draw `policy, name, cost`. A student's policy is empty."""
    students = costs[costs["policy"] == ""]
    policies = costs[costs["policy"] != ""].sort_values("cost", kind="stable")
    low, high = costs["cost"].min(), costs["cost"].max()
    span = max(high - low, 10)
    level = students.groupby((students["cost"] - low) * _COLUMNS // span).cumcount()
    heights = 0.3 + level * min(_DOT_ROWS, _STACK_ROWS / max(level.max(), 1))
    top = max(heights.max() + 0.6, 1.5)
    traces = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "x": [cost, cost],
            "y": [-row, top],
            "line": {"color": style(policy).colour, "dash": style(policy).dash, "width": 1.5},
            "marker": {"symbol": style(policy).symbol, "size": [11, 0], "opacity": 1},
            "hoverinfo": "skip",
        }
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
    labels = [f"{plain(each.name)}: {each.cost:,}" for each in policies.itertuples()]
    return figure(
        [*traces, dots],
        xaxis=axis("Cost (slots moved)", range=[low - 0.04 * span, high + 0.04 * span]),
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
