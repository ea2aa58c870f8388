"""A request, checked and put in the form that the searches share."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from toolswitch_core import limits
from toolswitch_core import shared_settings as shared
from toolswitch_core.errors import CapacityError, ToolswitchError
from toolswitch_core.model import Instance
from toolswitch_core.scheduling.options import ScheduleOptions, is_index
from toolswitch_core.scheduling.pockets import Places, Rack, lay_out, starting_places

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Words = NDArray[np.uint64]
Records = NDArray[np.void]
Setups = list[list[int]]  # in running order, the jobs that run without a stop between them

PAST_REQUESTS = 50_000  # of a longer log, only the latest so many are used
TIE_BREAKS = 0.25  # the sum of all tools' tie-breaks, in units of cost
ROUNDING = 1e-9  # costs that differ by less are equal


class Past(NamedTuple):
    """A log, with the coming jobs' tools numbered first and its other tools after them."""

    tool_count: int
    requests: Ints
    job_starts: Ints


@dataclass(frozen=True)
class Problem:
    """The jobs, tools and magazine. Costs are whole units, so that a bound can be rounded up.

    Attributes:
        jobs: the tools of each job, without the resident ones.
        seconds: of each tool's removal, with the load to match.
        costs: the same in units of `unit` seconds.
        tie_breaks: a fraction that is added to a tool's cost if it is not loaded at the end.
        start: the pockets of the loaded tools, longest unused first.
        resident: the pockets of the resident tools.
        past: the past log, if there is one.
        stop_cost: `stop_seconds` in units, or 0 for a search that ignores stops.
    """

    jobs: tuple[Ints, ...]
    sizes: Ints
    seconds: Floats
    costs: Floats
    unit: float
    tie_breaks: Floats
    rack: Rack
    start: Places
    resident: Places
    past: Past | None
    stop_seconds: float
    stop_cost: int

    @cached_property
    def room(self) -> int:
        """The pockets that resident tools leave."""
        return self.rack.capacity - sum(map(len, self.resident.values()))

    @cached_property
    def loaded(self) -> Ints:
        return np.array(list(self.start), np.int64)

    @cached_property
    def tools(self) -> Ints:
        """The tools that are ever in the magazine, without the resident ones."""
        return np.unique(np.concatenate((self.loaded, *self.jobs)))

    @cached_property
    def job_slots(self) -> Ints:
        return np.array([self.sizes[job].sum() for job in self.jobs])

    @cached_property
    def request_count(self) -> int:
        return sum(map(len, self.jobs))

    @cached_property
    def tools_alike(self) -> bool:
        """Whether all tools have one size and one cost, as in the literature's problem."""
        return len({*zip(self.sizes[self.tools], self.costs[self.tools], strict=True)}) <= 1

    @cached_property
    def positions_matter(self) -> bool:
        return self.rack.shape != "any" and bool((self.sizes[self.tools] > 1).any())

    @cached_property
    def stretches(self) -> list[list[int]]:
        """The runs of pockets between resident tools."""
        return self.rack.stretches(self.rack.free_of(self.resident))

    @cached_property
    def without_stops(self) -> "Problem":
        """The same jobs for a search that counts removals alone, in the units that suit those."""
        costs, _, unit = _whole_units(self.seconds, self.tools, 0)
        return replace(self, costs=costs, unit=unit, stop_cost=0)

    def merged(self, setups: Setups) -> "Problem":
        """Return the problem in which each setup is one job that needs all its jobs' tools."""
        tools = (np.concatenate([self.jobs[job] for job in jobs]) for jobs in setups)
        return replace(self, jobs=tuple(map(np.unique, tools)))

    def needs(self, jobs: Sequence[Ints]) -> Flags:
        """Return the job-by-tool matrix of these jobs, with a column for each of `tools`."""
        rows = np.repeat(np.arange(len(jobs)), [len(job) for job in jobs])
        needs = np.zeros((len(jobs), len(self.tools)), np.bool_)
        needs[rows, self.tools.searchsorted(np.concatenate(jobs))] = True
        return needs

    def packed(self, job: int) -> Places | None:
        """Lay a job out beside the resident tools alone, or return None if no way is found."""
        tools = self.jobs[job]
        sizes = dict(zip(tools.tolist(), self.sizes[tools].tolist(), strict=True))
        return lay_out(sizes, self.stretches)


def problem_of(instance: Instance, capacity: int, options: ScheduleOptions) -> Problem:
    if options.job_names is not None and len(options.job_names) != instance.periods:
        raise ToolswitchError(f"The job names do not match the jobs. Give {instance.periods}.")
    rack = Rack(int(capacity), options.pockets)
    movable = instance.movable_sizes > 0
    requests = np.split(instance.requests.astype(np.int64), instance.job_starts[1:-1])
    jobs = tuple(tools[movable[tools]] for tools in requests)
    _check_slots(instance, jobs, capacity, options)
    start = starting_places(instance, rack, options.start_pockets)
    resident = {tool: start.pop(tool) for tool in instance.resident}
    seconds = _seconds(instance, options)
    in_use = np.concatenate((np.array(list(start), np.int64), *jobs))
    stop_seconds = float(options.stop_seconds)
    costs, stop_cost, unit = _whole_units(seconds, in_use, stop_seconds)
    sizes = instance.sizes.astype(np.int64)
    past = None if options.history is None else _past(options.history, instance)
    problem = Problem(
        jobs,
        sizes,
        seconds,
        costs,
        unit,
        0 * costs,
        rack,
        start,
        resident,
        past,
        stop_seconds,
        stop_cost,
    )
    if problem.positions_matter and len(problem.stretches) > 1:
        _check_layouts(problem, options)
    return problem


def whole(cost: float) -> int:
    """Strip the tie-break fraction from a cost or a lower bound."""
    return max(0, int(np.ceil(cost * (1 - 1e-12) - TIE_BREAKS - 1e-3)))


def _past(history: Instance, instance: Instance) -> Past:
    numbers = {name: tool for tool, name in enumerate(instance.names)}
    renumbered = np.array([numbers.setdefault(name, len(numbers)) for name in history.names])
    if len(numbers) >= limits.MAX_TOOLS:
        raise ToolswitchError(
            f"The jobs and the past log have {len(numbers):,} tools between them; "
            f"the limit is {limits.MAX_TOOLS - 1:,}. Give a shorter log."
        )
    first = history.job_starts.searchsorted(len(history.requests) - PAST_REQUESTS)
    starts = history.job_starts[first:].astype(np.int64)
    return Past(len(numbers), renumbered[history.requests[starts[0] :]], starts - starts[0])


def _seconds(instance: Instance, options: ScheduleOptions) -> Floats:
    for tool, own in options.tool_seconds.items():
        if not is_index(tool, instance.tool_count):
            raise ToolswitchError(
                f"tool_seconds has the key {tool!r}. "
                f"Give tool numbers from 0 to {instance.tool_count - 1}."
            )
        shared.SWITCH_SECONDS.check(f'The time of tool "{instance.names[tool]}"', own)
    return options.times().per_tool(instance.sizes)


def _whole_units(seconds: Floats, in_use: Ints, stop_seconds: float) -> tuple[Floats, int, float]:
    """Return the cost of each tool and of a stop, and the seconds in one unit of cost.

    Times count to the millisecond, rounded down so that bounds stay valid.
    """
    milliseconds = np.floor(np.append(seconds, stop_seconds) * 1000 + 1e-6).astype(np.int64)
    tools, stop = milliseconds[:-1], int(milliseconds[-1])
    unit = int(np.gcd.reduce(tools[in_use], initial=stop))
    if unit == 0:  # nothing takes any time, so count removals
        return np.ones(len(seconds)), 0, 0.0
    return (tools // unit).astype(float), stop // unit, unit / 1000


def _check_slots(
    instance: Instance, jobs: tuple[Ints, ...], capacity: int, options: ScheduleOptions
) -> None:
    slots = [int(instance.sizes[tools].sum()) for tools in jobs]
    largest = int(np.argmax(slots))
    if instance.resident_slots + slots[largest] <= capacity:
        return
    cause = f"{options.job_label(largest)} needs {slots[largest]} slots"
    if instance.resident:
        held = f"resident tools hold {instance.resident_slots}"
        cause = f"{cause} and {held}" if slots[largest] else f"The {held} slots"
    raise CapacityError(
        f"{cause}, but the magazine has {capacity}. "
        f"Raise the capacity to at least {instance.min_capacity}."
    )


def _check_layouts(problem: Problem, options: ScheduleOptions) -> None:
    lengths = sorted(map(len, problem.stretches), reverse=True)
    for job in np.flatnonzero(problem.job_slots > lengths[0]).tolist():
        if problem.packed(job) is None:
            sizes = sorted(problem.sizes[problem.jobs[job]].tolist(), reverse=True)
            raise CapacityError(
                f"{options.job_label(job)} cannot be laid out beside the resident tools: no way "
                f"was found to put tools of size {_listed(sizes)} in runs of {_listed(lengths)} "
                "adjacent pockets. Move the resident tools together, or to an end."
            )


def _listed(numbers: list[int]) -> str:
    return ", ".join(map(str, numbers[:12])) + (", ..." if len(numbers) > 12 else "")
