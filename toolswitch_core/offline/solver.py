"""From an instance to its cheapest schedule, or to the best one found and a bound."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from math import inf
from time import monotonic
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolswitch_core import limits
from toolswitch_core.model import COST_PER_SLOT_REMOVED, Instance, Ints
from toolswitch_core.offline.bracket import Bracket
from toolswitch_core.offline.costs import WholeCosts, whole_costs
from toolswitch_core.offline.deadline import Deadline
from toolswitch_core.offline.packing import Flags, reduce_jobs
from toolswitch_core.offline.strategy import tighten
from toolswitch_core.stopping import in_helper_thread
from toolswitch_core.switch_times import settled

BLOCK_REQUESTS = limits.MAX_FILE_REQUESTS  # longer instances go block by block, to bound memory
_CHUNK = 1 << 18


@dataclass(frozen=True)
class Solution:
    """A schedule, and how far from the optimum it can be.

    Attributes:
        keep: for each request, whether its tool stays until its next use, or to the end.
            True for resident tools. The tools loaded at the start come first, as a job.
        cost: of the requests not kept: 2 x their sizes, or their seconds.
        lower_bound: no schedule costs less.
    """

    keep: NDArray[np.bool_]
    cost: float
    lower_bound: float

    @property
    def proven(self) -> bool:
        return self.lower_bound == self.cost


def solve(
    instance: Instance,
    capacity: int,
    incumbent: NDArray[np.bool_],
    *,
    time_limit: float,
    stop: Callable[[], bool] = lambda: False,
    seconds: NDArray[np.float64] | None = None,
) -> Solution:
    """Improve on `incumbent` until it is proven optimal, time runs out or `stop()` is true.

    `incumbent` is a feasible `keep`. When the tools in use are of one size and one cost it must be
    `forward`'s, which is optimal then and is returned as proven. `seconds` has the time of one
    switch of each tool; with it, time is minimised instead of slots moved. Compiling does not count
    towards `time_limit`.
    """
    instance.check_capacity(capacity)
    instance, keep = _start_as_job(instance), incumbent
    if instance.resident:
        keep = incumbent | (instance.movable_sizes == 0)[instance.requests]
    each = COST_PER_SLOT_REMOVED * instance.sizes.astype(np.int64) if seconds is None else seconds
    sizes = _sizes_in_use(instance)
    unit = int(np.gcd.reduce(sizes)) or 1
    sizes //= unit
    if seconds is None:
        costs = WholeCosts(sizes.astype(np.int64), COST_PER_SLOT_REMOVED * unit, grain=0)
    else:
        costs = whole_costs(seconds, sizes, len(keep))
    paid = _cost_of(instance, keep, costs.costs)
    if paid == 0 or costs.unit == 0 or (costs.grain == 0 and sizes.max() == 1):
        bound = paid
    else:
        bound = _cost_of_overflow(costs, sizes, int(capacity - instance.resident_slots) // unit)
    if bound < paid and time_limit > 0 and not stop():
        _compile(priced=costs.grain > 0)
        deadline = Deadline(monotonic() + time_limit, stop)
        new_keep, new_bound = _solve_blocks(instance, capacity, unit, costs, keep, deadline)
        bound = max(bound, new_bound)
        if _cost_of(instance, new_keep, costs.costs) < paid:
            keep = new_keep
    cost = _cost_of(instance, keep, each)
    if seconds is None:
        return Solution(keep, cost, round(bound * costs.unit))
    return Solution(keep, cost, settled(bound * costs.unit, cost))


def _cost_of_overflow(costs: WholeCosts, sizes: Ints, room: int) -> int:
    """A first bound: every tool in use is loaded, so those that do not fit at the end have left."""
    used = np.flatnonzero(sizes)
    per_slot = costs.costs[used] // sizes[used]
    cheapest_first = per_slot.argsort()
    slots = sizes[used][cheapest_first]
    leaving = np.clip(slots.sum() - room - (slots.cumsum() - slots), 0, slots)
    grain = costs.grain or 1
    return -(-int(leaving @ per_slot[cheapest_first]) // grain) * grain


def _start_as_job(instance: Instance) -> Instance:
    if not instance.loaded:
        return instance
    return Instance(
        instance.sizes,
        np.append(np.array(instance.loaded, np.int32), instance.requests),
        resident=instance.resident,
        job_starts=np.append(np.int32(0), instance.job_starts + len(instance.loaded)),
    )


def _solve_blocks(
    instance: Instance,
    capacity: int,
    unit: int,
    costs: WholeCosts,
    incumbent: Flags,
    deadline: Deadline,
) -> tuple[Flags, int]:
    """A schedule and a whole bound, from blocks of jobs that each start with nothing loaded."""
    keep, bound = incumbent.copy(), 0
    marks = np.arange(0, len(keep), BLOCK_REQUESTS, dtype=np.int32)
    blocks = list(pairwise([*instance.job_starts.searchsorted(marks).tolist(), instance.periods]))
    for done, (first, last) in enumerate(blocks):
        if deadline.passed():
            break
        share = deadline.share(len(blocks) - done)
        packing, requests, last_uses = reduce_jobs(instance, capacity, unit, first, last, costs)
        bracket = Bracket(packing, incumbent[requests])
        tighten(bracket, share, relaxation_deadline=deadline)
        keep[instance.job_starts[first] : instance.job_starts[last]] = True
        keep[requests] = bracket.keep
        if last < instance.periods:
            keep[last_uses] = False
        bound += bracket.lower
    return keep, bound


def _cost_of(instance: Instance, keep: Flags, costs: NDArray[Any]) -> Any:
    return sum(
        (costs.take(instance.requests[chunk]) * ~keep[chunk]).sum().item()
        for chunk in _chunks(instance)
    )


def _sizes_in_use(instance: Instance) -> Ints:
    """Each tool's size, or 0 if it is resident or never requested."""
    used = np.zeros(instance.tool_count, np.bool_)
    for chunk in _chunks(instance):
        used[instance.requests[chunk]] = True
    used[list(instance.resident)] = False
    return instance.sizes * used


def _chunks(instance: Instance) -> list[slice]:
    """Runs of requests short enough that no temporary array is large."""
    return [slice(first, first + _CHUNK) for first in range(0, len(instance.requests), _CHUNK)]


@cache
def _compile(priced: bool = False) -> None:
    """Run every kernel once, on an instance whose optimum only the search finds."""
    instance = Instance(sizes=[3, 4, 2], requests=[1, 0, 2, 0, 1])
    costs, keep = (
        whole_costs(instance.sizes + 0.5 * priced, instance.sizes, 5),
        np.zeros(5, np.bool_),
    )
    in_helper_thread(lambda: _solve_blocks(instance, 7, 1, costs, keep, Deadline(inf)))
