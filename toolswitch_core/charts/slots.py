"""The slots that each policy needs, as bars."""

import pandas as pd

from toolswitch_core.charts.theme import MUTED, Figure, axis, figure, plain, style
from toolswitch_core.studies.floor import FLOOR

ROOM_FOR_TEXT = 1.3


def slots_chart(needs: pd.DataFrame) -> Figure:
    """Draw `policy, label, slots` from the top down, and `muted` where given."""
    fewest = needs.loc[needs["policy"] != FLOOR, "slots"].min()
    muted = needs.get("muted", [False] * len(needs))
    bars = {
        "type": "bar",
        "orientation": "h",
        "name": "Slots needed",
        "x": needs["slots"].tolist(),
        "y": [plain(label) for label in needs["label"]],
        "marker": {
            "color": [
                MUTED if grey else style(name).colour
                for name, grey in zip(needs["policy"], muted, strict=True)
            ]
        },
        "text": [
            f"{slots:,}" + (f" (+{slots - fewest:,})" if slots > fewest else "")
            for slots in needs["slots"]
        ],
        "textposition": "outside",
        "constraintext": "none",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    return figure(
        [bars],
        xaxis=axis(
            "Magazine capacity needed (slots)",
            range=[0, ROOM_FOR_TEXT * needs["slots"].max()],
            tickformat=",~r",
        ),
        yaxis=axis("", type="category", autorange="reversed", showgrid=False, ticklabelstandoff=8),
        showlegend=False,
        bargap=0.35,
        height=min(90 + 56 * len(needs), 460),
    )
