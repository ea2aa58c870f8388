"""Which policy wins, over two settings."""

from collections.abc import Collection, Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from toolswitch_core.charts.theme import BLUE, GREY, INK, Figure, axis, figure, plain, style, tint
from toolswitch_core.policies import POLICIES
from toolswitch_core.studies.units import decimals


def winners_chart(
    cells: pd.DataFrame,
    x_title: str,
    y_title: str,
    now: tuple[float, float] | None = None,
    in_percent: Collection[str] = (),
) -> Figure:
    """Each cell names its winner; a pale cell with a question mark is within noise.

    The cell nearest to `now` is framed. `in_percent` names the axes, "x" or "y", that are shares.
    """
    across, up = (sorted(set(cells[side])) for side in "xy")
    traces = []
    for name, won in cells.groupby("policy", sort=False):
        colour = style(name).colour if name in POLICIES else GREY
        title = plain(POLICIES[name].title if name in POLICIES else name).replace(" ", "<br>", 1)
        doubt = ["" if clear or name not in POLICIES else "?" for clear in won["clear"]]
        traces.append(
            {
                "type": "bar",
                "name": plain(won["label"].iloc[0]),
                "x": [across.index(x) for x in won["x"]],
                "base": [up.index(y) - 0.47 for y in won["y"]],
                "y": [0.94] * len(won),
                "width": 0.97,
                "marker": {
                    "color": [tint(colour, 0.7 if clear else 0.3) for clear in won["clear"]]
                },
                "text": [f"{title}{mark}" for mark in doubt],
                "textfont": {"color": INK},
                "textposition": "inside",
                "insidetextanchor": "middle",
                "textangle": 0,
                "hovertext": [_hover(cell) for cell in won.to_dict("records")],
                "hoverinfo": "text+name",
            }
        )
    return figure(
        traces,
        barmode="overlay",
        showlegend=False,
        shapes=[_frame(across, up, *now)] if now else [],
        xaxis=_cells_axis(x_title, across, "x" in in_percent),
        yaxis=_cells_axis(y_title, up, "y" in in_percent),
    )


def _hover(cell: Mapping[Hashable, Any]) -> str:
    """Amounts, since a percentage of a tiny cost misleads."""
    cost, saving = cell["cost"], cell.get("saving")
    ahead = f", {saving:,.{decimals(saving)}f} less than the next" if saving else ""
    return f"cost {cost:,.{decimals(cost)}f}{ahead}"


def _frame(across: list[float], up: list[float], x: float, y: float) -> dict[str, object]:
    column, row = (
        int(np.abs(np.subtract(across, x)).argmin()),
        int(np.abs(np.subtract(up, y)).argmin()),
    )
    corners = {"x0": column - 0.5, "x1": column + 0.5, "y0": row - 0.5, "y1": row + 0.5}
    return {"type": "rect", "line": {"color": BLUE, "width": 3}, **corners}


def _cells_axis(title: str, values: list[float], in_percent: bool) -> dict[str, object]:
    labels = [f"{value:,.0f}" if value >= 1 else f"{value:.3g}" for value in values]
    labels = [f"{100 * value:.3g}%" for value in values] if in_percent else labels
    return axis(
        title, tickvals=list(range(len(values))), ticktext=labels, showgrid=False, zeroline=False
    )
