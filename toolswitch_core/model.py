"""The problem (`Instance`) and what a policy did with it (`Run`), both frozen."""

import hashlib
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from toolswitch_core import limits
from toolswitch_core.arguments import (
    read_jobs,
    read_loaded,
    read_names,
    read_resident,
    read_times,
    whole_numbers,
)
from toolswitch_core.errors import CapacityError, ToolswitchError

Ints = NDArray[np.int32]
COST_PER_SLOT_REMOVED = 2  # the removal, and a load to match
_CHUNK = 1 << 16  # jobs at a time, so that no temporary array grows with their number


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Instance:
    """Tools and the jobs that ask for them, one job a period.

    Args:
        sizes: whole slots taken by each tool (v_i in the paper); tools are numbered from 0.
        requests: for each period a tool's number, or a list of them: one job. A tool listed twice
            in a job counts once.
        names: what to call each tool; by default "T1", "T2", ...
        resident: numbers of the tools that hold their slots throughout and cost nothing.
        loaded: numbers of the tools in the magazine at the start, longest unused first. They cost
            nothing until removed. Resident tools are there anyway, and are left out of this list.
        times: when each job arrived, if known.
        job_starts: for large inputs, give `requests` flat and say here where each job starts,
            ending with the number of requests. Both attributes always have this form.
    """

    sizes: Ints
    requests: Ints
    job_starts: Ints
    names: tuple[str, ...]
    resident: tuple[int, ...]
    loaded: tuple[int, ...]
    times: NDArray[np.datetime64] | None

    def __init__(
        self,
        sizes: ArrayLike,
        requests: Any,
        *,
        names: Sequence[str] | None = None,
        resident: Iterable[int] = (),
        loaded: Iterable[int] = (),
        times: ArrayLike | None = None,
        job_starts: ArrayLike | None = None,
    ) -> None:
        slots = whole_numbers(sizes, "Tool sizes", 1, limits.MAX_TOOL_SIZE)
        if not 1 <= len(slots) <= limits.MAX_TOOLS:
            raise ToolswitchError(
                f"There are {len(slots):,} tools. Give between 1 and {limits.MAX_TOOLS:,}."
            )
        flat, starts = read_jobs(requests, job_starts, len(slots))
        fixed = read_resident(resident, len(slots))
        self.__dict__.update(
            sizes=_frozen(slots),
            requests=_frozen(flat),
            job_starts=_frozen(starts),
            names=read_names(names, len(slots)),
            resident=fixed,
            loaded=read_loaded(loaded, fixed, len(slots)),
            times=None if times is None else _frozen(read_times(times, len(starts) - 1)),
        )

    def __repr__(self) -> str:
        return f"Instance({self.tool_count} tools, {self.periods} jobs)"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    @property
    def tool_count(self) -> int:
        """N in the paper."""
        return len(self.sizes)

    @property
    def periods(self) -> int:
        """T in the paper: the number of jobs."""
        return len(self.job_starts) - 1

    @property
    def resident_slots(self) -> int:
        return int(self.sizes[list(self.resident)].sum())

    @property
    def loaded_slots(self) -> int:
        return int(self.sizes[list(self.loaded)].sum())

    @property
    def movable_sizes(self) -> Ints:
        """The sizes, with 0 for resident tools: the room each asks of the rest of the magazine."""
        sizes = self.sizes.copy()
        sizes[list(self.resident)] = 0
        return sizes

    @property
    def min_capacity(self) -> int:
        """The smallest magazine that holds each job, and the start, beside the resident tools."""
        return self.resident_slots + max(self._largest_job[1], self.loaded_slots)

    @cached_property
    def one_tool_each(self) -> bool:
        """Whether every job is one tool, as in the paper."""
        starts = self.job_starts
        parts = (starts[first : first + _CHUNK + 1] for first in range(0, self.periods, _CHUNK))
        return all((np.diff(part) == 1).all() for part in parts)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for instances of equal content."""
        facts = self.names, self.resident, self.periods, *self.loaded
        digest = hashlib.sha256(repr(facts).encode())
        for array in (self.sizes, self.requests, self.job_starts, self.times):
            digest.update(b"" if array is None else array.tobytes())
        return digest.hexdigest()

    def job(self, index: int) -> list[int]:
        """The tools of one job, counting jobs from 0."""
        return self.requests[self.job_starts[index] : self.job_starts[index + 1]].tolist()

    def jobs(self) -> list[list[int]]:
        flat = self.requests.tolist()
        return [flat[start:end] for start, end in pairwise(self.job_starts.tolist())]

    def request_jobs(self) -> Ints:
        """For each request, the index of its job."""
        return np.repeat(np.arange(self.periods, dtype=np.int32), np.diff(self.job_starts))

    def with_tools(self, sizes: ArrayLike, resident: Iterable[int]) -> "Instance":
        """The same jobs and start, with other sizes and resident tools."""
        return Instance(
            sizes,
            self.requests,
            names=self.names,
            resident=resident,
            loaded=self.loaded,
            times=self.times,
            job_starts=self.job_starts,
        )

    def with_loaded(self, loaded: Iterable[int]) -> "Instance":
        """The same tools and jobs, with another start. It copies no requests."""
        other = copy(self)
        other.__dict__.pop("fingerprint", None)
        other.__dict__["loaded"] = read_loaded(loaded, self.resident, self.tool_count)
        return other

    def check_capacity(self, capacity: int) -> None:
        """Raise `CapacityError` unless every job, and the start, fits in `capacity` slots."""
        whole = isinstance(capacity, Integral) and not isinstance(capacity, bool)
        if not whole or not 1 <= capacity <= limits.MAX_CAPACITY:
            raise ToolswitchError(
                f"The capacity is {capacity!r}. "
                f"Give a whole number of slots from 1 to {limits.MAX_CAPACITY:,}."
            )
        if capacity >= self.min_capacity:
            return
        index, slots = self._largest_job
        job = self.job(index)
        cause = f"Job {index + 1} needs {slots} slots"
        if self.loaded_slots > slots:
            slots = self.loaded_slots
            cause = f"The tools loaded at the start take {slots} slots"
        elif len(job) == 1:
            cause = f'Tool "{self.names[job[0]]}" needs {slots} slots'
        if self.resident:
            held = f"resident tools hold {self.resident_slots}"
            cause = f"{cause} and {held}" if slots else f"The {held} slots"
        raise CapacityError(
            f"{cause}, but the magazine has {capacity}. "
            f"Raise the capacity to at least {self.min_capacity}."
        )

    @cached_property
    def _largest_job(self) -> tuple[int, int]:
        """Its index and its slots."""
        sizes, largest = self.movable_sizes, (0, 0)
        for first in range(0, self.periods, _CHUNK):
            starts = self.job_starts[first : first + _CHUNK + 1]
            running = np.append(0, sizes[self.requests[starts[0] : starts[-1]]].cumsum())
            slots = np.diff(running[starts - starts[0]])
            if slots.max() > largest[1]:
                largest = (first + int(slots.argmax()), int(slots.max()))
        return largest


@dataclass(frozen=True)
class Step:
    """What moved in one period, as tool numbers in the order of moving."""

    loaded: tuple[int, ...]
    removed: tuple[int, ...]


@dataclass(frozen=True)
class Run:
    """One policy's result on one instance. `lower_bound` and `proven` belong to `optimal`.

    `loaded_at_start` counts the tools that were there already; they are no `loads`.
    `seconds` is the time of the switches. `cost` is always in slots moved, while `lower_bound` is
    in seconds if `optimal` was asked for the quickest schedule.
    """

    policy: str
    capacity: int
    requests: int
    loads: int
    removals: int
    slots_loaded: int
    slots_removed: int
    steps: tuple[Step, ...] | None = None
    lower_bound: float | None = None
    proven: bool | None = None
    loaded_at_start: int = 0
    seconds: float = field(default=0.0, compare=False)  # a `Run` built without it still compares

    def __post_init__(self) -> None:
        present = self.loads + self.loaded_at_start
        if not (0 <= self.removals <= present and 0 <= self.loads <= self.requests):
            raise ToolswitchError(
                "A run needs 0 <= removals <= loads + loaded_at_start, and loads <= requests."
            )

    @property
    def cost(self) -> int:
        return COST_PER_SLOT_REMOVED * self.slots_removed

    @property
    def slots_moved(self) -> int:
        return self.slots_loaded + self.slots_removed

    @property
    def hit_rate(self) -> float:
        """The share of requests that found their tool in the magazine."""
        return 1 - self.loads / self.requests


def _frozen(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array
