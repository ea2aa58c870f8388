"""The offline problem, reduced to intervals that compete for room in rows."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.compiled import hot_kernel
from toolswitch_core.model import Instance, Ints
from toolswitch_core.offline.costs import WholeCosts
from toolswitch_core.offline.states import Longs

Flags = NDArray[np.bool_]


class Packing(NamedTuple):
    """Keep intervals so that no row overflows, dropping the least total cost.

    An interval is a tool's wait for its next use. It covers rows `start` to `end - 1`, and
    intervals are listed by `start`. A row is a job that can force a removal.

    With a `grain` of 0 an interval's cost is its size. Any other grain divides all costs.
    """

    start: Ints
    end: Ints
    size: Ints
    tool: Ints
    room: Ints
    cost: Longs
    grain: int

    @property
    def rows(self) -> int:
        return len(self.room)

    def dropped(self, keep: Flags) -> int:
        """The total cost of the intervals not kept."""
        return int(self.cost.sum(where=~keep))

    def starting_in(self, first: int, last: int) -> slice:
        """The intervals that start in rows `first` to `last - 1`."""
        return slice(*self.start.searchsorted(np.array([first, last], np.int32)))

    def piece(self, first: int, last: int, inside: slice | Longs) -> "Packing":
        """Those rows and those intervals, cut to the rows, as a problem of their own."""
        return Packing(
            np.maximum(self.start[inside], first) - first,
            np.minimum(self.end[inside], last) - first,
            self.size[inside],
            self.tool[inside],
            self.room[first:last],
            self.cost[inside],
            self.grain,
        )


class Reduction(NamedTuple):
    """A packing, and how to read its answer. Requests with no interval are always kept."""

    packing: Packing
    requests: Ints  # the request that opens each interval
    last_uses: Ints  # the last request of each movable tool


def reduce_jobs(
    instance: Instance,
    capacity: int,
    unit: int,
    first: int,
    last: int,
    costs: WholeCosts | None = None,
) -> Reduction:
    """Jobs `first` to `last - 1`, from an empty magazine, with sizes counted in `unit` slots.

    Without `costs`, a tool's cost is its size.
    """
    job_starts = instance.job_starts[first : last + 1]
    sizes = instance.movable_sizes // unit
    start, end, tool, requests = np.empty((4, job_starts[-1] - job_starts[0]), np.int32)
    room = np.empty(last - first, np.int32)
    last_use = np.full(len(sizes), -1, np.int32)
    free = int(capacity - instance.resident_slots) // unit
    rows = _find_waits(instance.requests, job_starts, sizes, free, start, end, room, last_use)
    count = _skip_empty_waits(instance.requests, int(job_starts[0]), start, end, tool, requests)
    tool, (per_tool, _, grain) = tool[:count], costs or (sizes.astype(np.int64), 1, 0)
    packing = Packing(
        start[:count], end[:count], sizes[tool], tool, room[:rows], per_tool[tool], grain
    )
    return Reduction(packing, requests[:count], last_use[last_use >= 0])


@hot_kernel
def _find_waits(
    requests: Ints,
    job_starts: Ints,
    sizes: Ints,
    capacity: int,
    start: Ints,
    end: Ints,
    room: Ints,
    last_use: Ints,
) -> int:
    """Fill in each row's room and each request's wait; return the number of rows.

    A job gets no row while all tools seen so far fit, or if the row before needs all its tools.
    """
    offset = job_starts[0]
    rows = seen = 0
    for job in range(len(job_starts) - 1):
        needed, may_load = 0, False
        for request in range(job_starts[job], job_starts[job + 1]):
            tool = requests[request]
            needed += sizes[tool]
            if last_use[tool] >= 0:
                end[last_use[tool] - offset] = rows
                may_load |= start[last_use[tool] - offset] < rows
            elif sizes[tool] > 0:
                seen += sizes[tool]
                may_load = True
        if may_load and seen > capacity:
            room[rows] = capacity - needed
            rows += 1
        for request in range(job_starts[job], job_starts[job + 1]):
            start[request - offset] = end[request - offset] = rows
            if sizes[requests[request]] > 0:
                last_use[requests[request]] = request
    for request in last_use:
        if request >= 0:
            end[request - offset] = rows
    return rows


@hot_kernel
def _skip_empty_waits(
    requests: Ints, offset: int, start: Ints, end: Ints, tool: Ints, opened_by: Ints
) -> int:
    count = 0
    for wait in range(len(start)):
        if start[wait] < end[wait]:
            start[count], end[count] = start[wait], end[wait]
            tool[count], opened_by[count] = requests[offset + wait], offset + wait
            count += 1
    return count
