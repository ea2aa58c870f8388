"""Our reproduction of one of the paper's figures, with its values on top."""

import pandas as pd

from toolswitch_core.charts.lines import Trace, lines_chart
from toolswitch_core.charts.theme import GREY, Figure, style

LEGEND_HEIGHT = 40  # pixels, so that the legend takes no room from the names of the lines


def paper_chart(cells: pd.DataFrame, x_title: str, y_title: str) -> Figure:
    cells = cells.astype({"x": float})
    ours = lines_chart(
        cells.rename(columns={"mean": "value"}),
        x_title,
        y_title,
        number_format=",.1f",
        show_all=True,
        x_is=cells["parameter"].iloc[0] if "parameter" in cells else "",
    )
    layout = ours["layout"]
    layout["height"] += LEGEND_HEIGHT
    low, high = layout["yaxis"]["range"]
    layout["yaxis"]["range"] = [low, max(high, 1.06 * cells["paper"].fillna(0).max())]
    layout["showlegend"] = bool(cells["paper"].notna().any())
    for outside, symbol, name in (
        (False, "circle-open", "Paper"),
        (True, "square-x-open", "Paper, outside our range"),
    ):
        points = cells[cells["paper"].notna() & (cells["outside"] == outside)]
        marker = {"symbol": symbol, "size": 14, "line": {"width": 2}}
        dots: Trace = {"type": "scatter", "mode": "markers", "name": name, "legendgroup": name}
        dots["meta"] = {"role": "marker", "kind": "published", "shape": symbol.partition("-")[0]}
        if len(points):
            colours = [style(policy).colour for policy in points["policy"]]
            ours["data"] += [
                dots
                | {
                    "x": points["x"].tolist(),
                    "y": points["paper"].tolist(),
                    "marker": marker | {"color": colours},
                    "showlegend": False,
                    "hoverinfo": "skip",
                    "cliponaxis": False,
                },
                dots
                | {
                    "x": [None],
                    "y": [None],
                    "marker": marker | {"color": GREY},
                },  # a neutral legend entry
            ]
    return ours
