"""Demand by tool and time."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np
import pandas as pd

from toolswitch_core.charts.theme import (
    BLUE,
    GREY,
    Figure,
    axis,
    faint,
    figure,
    rows_height,
    tool_axis,
)

SKETCH_WIDTH, SKETCH_HEIGHT, SKETCH_ROWS = 260, 84, 42


def demand_chart(counts: pd.DataFrame) -> Figure:
    """Rows are tools; columns are the starts of equal stretches of time or of jobs."""
    dated = isinstance(counts.columns, pd.DatetimeIndex)
    cells = {
        "type": "heatmap",
        "x": list(counts.columns.astype(str) if dated else counts.columns),
        "z": counts.to_numpy().tolist(),
        "zmin": 0,
        "colorscale": [[0, faint(BLUE, 0.03)], [1, BLUE]],
        "colorbar": {"title": {"text": "Requests"}, "thickness": 12},
        "hovertemplate": "%{y}, from %{x}: %{z} requests<extra></extra>",
    }
    return figure(
        [cells],
        xaxis=axis("Date" if dated else "Job"),
        yaxis=tool_axis(list(counts.index)),
        height=rows_height(len(counts)),
    )


def demand_sketch(weights: np.ndarray, lengths: list[int]) -> str:
    """A thumbnail in SVG, cheap enough to redraw with every setting. Weights: stretch by tool."""
    groups = np.array_split(weights, min(weights.shape[1], SKETCH_ROWS), axis=1)
    shades = np.array([group.sum(axis=1) for group in groups]).T
    shades /= shades.max()
    scale, height = SKETCH_WIDTH / sum(lengths), SKETCH_HEIGHT / len(groups)
    cells = [
        f'<rect x="{start * scale:.1f}" y="{row * height:.1f}" width="{length * scale:.1f}" '
        f'height="{height:.1f}" opacity="{shade:.2f}"/>'
        for start, length, column in zip(
            accumulate(lengths, initial=0), lengths, shades, strict=False
        )
        for row, shade in enumerate(column)
        if shade > 0
    ]
    size = f'width="{SKETCH_WIDTH}" height="{SKETCH_HEIGHT}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} fill="{BLUE}" '
        'shape-rendering="crispEdges">'
        f'{"".join(cells)}<rect {size} fill="none" stroke="{GREY}"/></svg>'
    )


def phase_bars(weights: Sequence[float]) -> str:
    """Each tool's share of one phase's requests, as a small bar chart in SVG."""
    shares = np.clip(np.asarray(weights, float), 0, None)
    shares /= shares.sum() or 1
    step, top, floor = SKETCH_WIDTH / len(shares), 20, SKETCH_HEIGHT
    heights = (floor - top) * shares / (shares.max() or 1)
    bars = [
        f'<rect x="{tool * step:.2f}" y="{floor - height:.1f}" width="{max(0.8 * step, 1):.2f}" '
        f'height="{height:.1f}" fill="{BLUE}"/>'
        for tool, height in enumerate(heights)
    ]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{SKETCH_WIDTH}" height="{floor + 18}" '
        f'viewBox="0 0 {SKETCH_WIDTH} {floor + 18}" font-family="sans-serif" font-size="15" '
        f'fill="{GREY}">{"".join(bars)}'
        f'<text y="13">Tallest bar: {100 * shares.max():.3g}% of requests</text>'
        f'<text y="{floor + 16}">T1</text>'
        f'<text x="{SKETCH_WIDTH}" y="{floor + 16}" text-anchor="end">T{len(shares)}</text></svg>'
    )
