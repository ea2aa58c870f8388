"""What a switch of each tool costs, as the whole numbers that the solver needs."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.offline.states import Longs

MOST_DECIMALS = 6
FINE_GRAIN = 1 << 16  # units in a grain, so that a cost can be shared out among a tool's slots
COST_BITS, TOTAL_BITS = 44, 60  # of the largest cost, and of the sum of all


class WholeCosts(NamedTuple):
    """Each tool's cost is at least `unit` x its entry of `costs`, and exceeds it by rounding alone.

    A `grain` of 0 says that costs are in proportion to sizes, and `costs` are the sizes. Any other
    divides all of `costs`, so a bound can be rounded up to a multiple of it.
    """

    costs: Longs
    unit: float
    grain: int


def whole_costs(costs: NDArray[Any], sizes: NDArray[Any], requests: int) -> WholeCosts:
    """For tools of these sizes. Tools of size 0 take no part, and their entries are 0."""
    used = sizes > 0
    rates, costs = costs[used] / sizes[used], costs * used
    if not used.any() or np.allclose(rates, rates[0], rtol=1e-13, atol=0):
        return WholeCosts(sizes.astype(np.int64), float(rates.max(initial=0)), 0)
    largest = 2.0 ** min(COST_BITS, TOTAL_BITS - requests.bit_length())
    for decimals in range(MOST_DECIMALS + 1):
        ticks = np.rint(costs * 10**decimals).astype(np.int64)
        if np.allclose(ticks, costs * 10**decimals, rtol=1e-13, atol=0):
            divisor = int(np.gcd.reduce(ticks))
            if ticks.max() // divisor <= largest / FINE_GRAIN:
                unit = divisor / 10**decimals / FINE_GRAIN
                return WholeCosts(ticks // divisor * FINE_GRAIN, unit, FINE_GRAIN)
    unit = max(costs.max() / largest, np.finfo(float).tiny)
    return WholeCosts((costs / unit).astype(np.int64), unit, 1)
