"""Bounds for costs that are not sizes, from a price for a slot in each row.

An interval's rent is the price of its slots in its rows. Whatever the prices, no schedule costs
less than the sum of min(cost, rent) over the intervals, less the price of all the room there is.
The best prices are the dual solution of the linear relaxation.
"""

from typing import NamedTuple

import numpy as np

from toolswitch_core.compiled import hot_helper
from toolswitch_core.offline.deadline import Deadline
from toolswitch_core.offline.flow import solve_flow
from toolswitch_core.offline.packing import Flags, Packing
from toolswitch_core.offline.states import Longs

LEAST_REMOVALS = 32  # in a stretch of rows that is priced at once
TURNOVERS = 2  # or, in a large magazine, this many times the tools that it holds


class Prices(NamedTuple):
    """`totals[r]` is the price of one slot in all the rows before row r."""

    totals: Longs

    def rents(self, packing: Packing) -> Longs:
        """For each interval, the price of its slots in its rows, or its cost if that is less."""
        per_slot = self.totals[packing.end] - self.totals[packing.start]
        # Capped first, so that the product cannot overflow.
        per_slot = np.minimum(per_slot, packing.cost // packing.size + 1)
        return np.minimum(per_slot * packing.size, packing.cost)

    def bound(self, packing: Packing) -> int:
        return int(self.rents(packing).sum() - np.diff(self.totals) @ packing.room)


@hot_helper
def rent(cost: int, size: int, per_slot: int) -> int:
    """`Prices.rents` for one interval."""
    return cost if per_slot > cost // size else per_slot * size


class Stretches:
    """Hands out a packing stretch by stretch. An interval pays rent as it passes through each."""

    def __init__(self, packing: Packing) -> None:
        self.first = 0
        self._packing, self._unpaid = packing, packing.cost.copy()
        self._crossing = np.empty(0, np.int64)

    def up_to(self, last: int) -> tuple[Packing, Longs]:
        """The rows from `first` to `last - 1`, with the costs not yet paid; and which intervals."""
        starting = self._packing.starting_in(self.first, last)
        inside = np.append(self._crossing, np.arange(starting.start, starting.stop))
        piece = self._packing.piece(self.first, last, inside)
        return piece._replace(cost=self._unpaid[inside], grain=1), inside

    def pass_on(self, last: int, prices: Prices) -> tuple[Packing, Longs]:
        """As `up_to`, but an interval that goes on costs only its rent, which now counts as paid.

        `prices` are those of these rows. The next stretch starts at `last`.
        """
        piece, inside = self.up_to(last)
        goes_on = self._packing.end[inside] > last
        piece.cost[goes_on] = prices.rents(piece)[goes_on]
        self._unpaid[inside] -= piece.cost
        self.first, self._crossing = last, inside[goes_on]
        return piece, inside


def price_rows(packing: Packing, known: Flags, deadline: Deadline) -> tuple[Prices, Flags]:
    """Prices, and the schedule that keeps what the relaxation keeps whole.

    The flow's time grows with the square of its rows, so a long packing is priced in stretches,
    each solved together with the next. They are measured in removals of the schedule `known`.
    """
    held = int(packing.room.max(initial=0) / packing.size.mean()) if packing.rows else 0
    step = max(LEAST_REMOVALS, TURNOVERS * held)
    cuts = np.unique(np.append(packing.start[~known][step::step], packing.rows))
    cuts = cuts[cuts > 0].tolist()
    totals, keep = np.zeros(packing.rows + 1, np.int64), np.ones(len(known), np.bool_)
    stretches = Stretches(packing)
    for last, seen in zip(cuts[:-2] + cuts[-1:], cuts[1:-1] + cuts[-1:], strict=True):
        first, (piece, _) = stretches.first, stretches.up_to(seen)
        if (solution := solve_flow(piece, deadline)) is None:
            return _extended(packing, totals, first), known
        own = solution[0][: last - first + 1]
        totals[first : last + 1] = totals[first] - own[0] + own
        _, inside = stretches.pass_on(last, Prices(own))
        keep[inside] &= solution[1][: len(inside)]
    return Prices(totals), keep


def _extended(packing: Packing, totals: Longs, priced: int) -> Prices:
    """Time has run out. The other rows get the mean price so far, or none if that is better."""
    rows_beyond = np.arange(packing.rows + 1 - priced)
    options = (
        Prices(np.append(totals[:priced], totals[priced] + price * rows_beyond))
        for price in (0, totals[priced] // max(priced, 1))
    )
    return max(options, key=lambda prices: prices.bound(packing))
