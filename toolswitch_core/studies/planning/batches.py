"""The jobs without their repeats. Making one part 200 times shows no more than making it once."""

from dataclasses import dataclass
from itertools import pairwise, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.model import Instance
from toolswitch_core.scenario import OwnData, Scenario

Indices = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Batches:
    """A batch is an order, a repeated file, or else a job with the equal jobs that follow it.

    Attributes:
        starts: the first job of each batch, and lastly the number of jobs.
        requests: how many there are if each of the `different` batches runs once.
        different: how many batches count as evidence. That is all of them, unless they are a
            shorter list of jobs over and over.
    """

    starts: Indices
    requests: int
    different: int

    def __len__(self) -> int:
        return len(self.starts) - 1

    def first_job_after(self, share: float) -> int:
        """Return the job that follows this share of the batches, or the number of jobs."""
        return int(self.starts[min(int(np.ceil(share * len(self))), len(self))])

    def number_of(self, job: int) -> int:
        """Return the batch that holds a job. Both count from 0."""
        return int(np.searchsorted(self.starts, job, side="right")) - 1

    def jobs_of(self, batches: list[int]) -> list[int]:
        """Return all the jobs of some batches, in the order given."""
        return [job for at in batches for job in range(self.starts[at], self.starts[at + 1])]

    def tools_of(self, batch: int, instance: Instance) -> list[int]:
        """Return each tool that a batch asks for, in the order of first request."""
        first, end = instance.job_starts[self.starts[batch : batch + 2]]
        tools, places = np.unique(instance.requests[first:end], return_index=True)
        return tools[places.argsort()].tolist()


def batches_of(scenario: Scenario) -> Batches:
    """Generated demand repeats only by chance, so each of its jobs is a batch."""
    if (data := scenario.data) is None:
        jobs = scenario.job_count
        return Batches(np.arange(jobs + 1), jobs, jobs)
    instance = data.instance
    if instance.one_tool_each and not data.job_orders:
        return _of_calls(data)
    # Equal sets of tools have equal sums of random numbers, and unequal ones all but never.
    numbers = np.random.default_rng(0).integers(2**64, size=instance.tool_count, dtype=np.uint64)
    sums = np.append(np.uint64(0), numbers[instance.requests].cumsum())[instance.job_starts]
    if instance.one_tool_each:
        starts = _starts_of_equals(np.array(data.job_orders))
        runs = [data.job_quantities[job] or 1 for job in starts[:-1] if data.job_quantities]
        ends = starts[:-1] + np.maximum(np.diff(starts) // (runs or 1), 1)
    else:
        starts = _starts_of_equals(np.diff(sums))
        ends = starts[:-1] + 1
    requests = instance.job_starts[ends] - instance.job_starts[starts[:-1]]
    different = _cycle_length(sums[ends] - sums[starts[:-1]])
    return Batches(starts, int(requests[:different].sum()), different)


def _of_calls(data: OwnData) -> Batches:
    """Each call is a batch, unless it repeats the last one or its file runs several times."""
    starts = _starts_of_equals(data.instance.requests)
    count, spans = len(starts) - 1, [*data.file_runs, (data.instance.periods, 1)]
    for (first, runs), (end, _) in pairwise(spans):
        if runs > 1:
            inside = (first < starts) & (starts < end)
            count += (end - first) // runs - 1 - int(inside.sum())
            starts = np.union1d(starts[~inside], [first, end])
    return Batches(starts, count, len(starts) - 1)


def _starts_of_equals(values: NDArray[Any]) -> Indices:
    return np.flatnonzero(np.concatenate([[True], values[1:] != values[:-1], [True]]))


def _cycle_length(keys: NDArray[np.uint64]) -> int:
    """Return the length of the list that `keys` repeats at least twice, or else their own."""
    text, width = keys.tobytes(), keys.itemsize
    again = text.find(text[: (len(keys) + 1) // 2 * width], width)
    return again // width if again > 0 and text[again:] == text[:-again] else len(keys)


def orders_and_parts(data: OwnData | None) -> tuple[int, int] | None:
    """Count them in an order book. An order without a quantity is one part."""
    if data is None or not data.job_orders:
        return None
    quantities = dict(zip(data.job_orders, data.job_quantities or repeat(1), strict=False))
    return len(quantities), sum(quantity or 1 for quantity in quantities.values())
