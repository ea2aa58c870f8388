"""A phase's demand in a few words: some tools are requested so many times as often as the rest."""

from collections.abc import Sequence
from math import isclose
from typing import NamedTuple

USUAL_FACTOR = 10


class Popular(NamedTuple):
    tools: Sequence[int]
    factor: int = USUAL_FACTOR

    def weights(self, tool_count: int) -> tuple[float, ...]:
        """Return each tool's probability, not yet scaled to add up to 1."""
        return tuple(float(self.factor if tool in self.tools else 1) for tool in range(tool_count))


def popular_in(weights: Sequence[float]) -> Popular | None:
    """Describe these probabilities as popular tools, if they have that form."""
    low, high = min(weights), max(weights)
    if len(set(weights)) != 2 or low <= 0 or not 2 <= high / low <= 1_000:
        return None
    factor = round(high / low)
    tools = [tool for tool, weight in enumerate(weights) if weight == high]
    return Popular(tools, factor) if isclose(factor, high / low) else None
