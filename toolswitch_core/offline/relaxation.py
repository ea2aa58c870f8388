"""The linear relaxation, in which a tool may be kept in part, when a tool's cost is its size.

Every slot kept saves the same, so this is paging with one page a slot, and Belady's rule solves it
in whole numbers. It is run backwards in time: then the intervals that start after any row are
packed as well as they could be alone, which is what the search needs to look ahead.
"""

from typing import NamedTuple

import numpy as np

from toolswitch_core.compiled import hot_helper, hot_kernel
from toolswitch_core.model import Ints
from toolswitch_core.offline.deadline import Deadline
from toolswitch_core.offline.packing import Packing

ROWS_PER_CALL = 1 << 16
_NONE = np.iinfo(np.int32).max


class Relaxation(NamedTuple):
    """An optimal solution of the relaxation and of its dual."""

    lost: Ints  # for each interval, the slots not kept
    spare: Ints  # for each row, the room left over
    binding: Ints  # the rows whose dual price is 1; the others' is 0

    def bound(self, packing: Packing) -> int:
        return int(self.lost.sum())


def relax(packing: Packing, deadline: Deadline) -> tuple[int, Relaxation | None]:
    """A lower bound and the solution behind it; if time runs out, the bound of the last rows."""
    lost, next_ending = np.zeros((2, len(packing.size)), np.int32)
    spare_change = np.zeros(packing.rows + 1, np.int32)
    trimmed_start, first_ending = np.full((2, packing.rows + 1), -1, np.int32)
    tournament = np.full(2 * (packing.tool.max(initial=0) + 1), _NONE, np.int32)
    link_by_end(packing.end, first_ending, next_ending)
    load = 0
    for last in range(packing.rows, 0, -ROWS_PER_CALL):
        if deadline.passed():
            return int(lost.sum()), None
        first = max(0, last - ROWS_PER_CALL)
        newest = int(packing.starting_in(first, last).stop) - 1
        load = _sweep_back(
            packing,
            (first, last, newest, load),
            (first_ending, next_ending, tournament),
            (lost, spare_change, trimmed_start),
        )
    spare = packing.room + spare_change[:-1].cumsum(dtype=np.int32)
    binding = trimmed_start[: _gather_binding_rows(trimmed_start)].copy()
    return int(lost.sum()), Relaxation(lost.copy(), spare, binding)


@hot_kernel
def link_by_end(end: Ints, first_ending: Ints, next_ending: Ints) -> None:
    for interval in range(len(end)):
        next_ending[interval] = first_ending[end[interval]]
        first_ending[end[interval]] = interval


@hot_kernel
def _sweep_back(
    packing: Packing,
    position: tuple[int, int, int, int],
    indexes: tuple[Ints, Ints, Ints],
    results: tuple[Ints, Ints, Ints],
) -> int:
    """Wherever a row overflows, trim the intervals that start first. Return the load carried on."""
    first, last, newest, load = position
    first_ending, next_ending, tournament = indexes
    lost, spare_change, trimmed_start = results
    for row in range(last - 1, first - 1, -1):
        interval = first_ending[row + 1]
        while interval >= 0:
            load += packing.size[interval]
            _enter(tournament, packing.tool[interval], interval)
            interval = next_ending[interval]
        while load > packing.room[row]:
            oldest = tournament[1]
            trim = min(load - packing.room[row], packing.size[oldest] - lost[oldest])
            lost[oldest] += trim
            load -= trim
            trimmed_start[row] = packing.start[oldest]
            if lost[oldest] == packing.size[oldest]:
                _enter(tournament, packing.tool[oldest], _NONE)
        # These stay in the tournament, but lose to every interval that still has a load.
        while newest >= 0 and packing.start[newest] == row:
            kept = packing.size[newest] - lost[newest]
            load -= kept
            spare_change[row] -= kept
            spare_change[packing.end[newest]] += kept
            newest -= 1
    return load


@hot_helper
def _enter(tournament: Ints, tool: int, interval: int) -> None:
    """Set a tool's leaf in a binary tree of minima, whose root is at 1."""
    node = len(tournament) // 2 + tool
    tournament[node] = interval
    while node > 1:
        tournament[node >> 1] = min(tournament[node], tournament[node ^ 1])
        node >>= 1


@hot_kernel
def _gather_binding_rows(trimmed_start: Ints) -> int:
    """Overwrite the array's front with the binding rows, and count them.

    A row binds if it trimmed an interval that no earlier binding row crosses. Then trimmed
    intervals cross at least one and kept intervals at most one: complementary slackness.
    """
    count, previous = 0, -1
    for row in range(len(trimmed_start)):
        if trimmed_start[row] > previous:
            trimmed_start[count] = previous = row
            count += 1
    return count
