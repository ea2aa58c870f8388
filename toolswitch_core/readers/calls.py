"""What every format is read into: one file's tool calls, still under the file's own names."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.readers.arrays import Indices, Names, Times, spans

# What is known of the order behind each job. An unknown quantity is 0. `opens_order` marks the
# first of the jobs that one row of an order book or job list gives.
JobFacts = NDArray[np.void]
_FACTS = np.dtype(
    [("due", "datetime64[D]"), ("program", object), ("quantity", np.int64), ("opens_order", bool)]
)


def job_facts(jobs: int, **known: object) -> JobFacts:
    """Make the facts of `jobs` jobs, leaving blank the fields that are not `known`."""
    facts = np.zeros(jobs, _FACTS)
    facts["due"], facts["program"] = np.datetime64("NaT", "D"), ""
    for name, values in known.items():
        if values is not None:
            facts[name] = values
    return facts


@dataclass(frozen=True)
class StatedSize:
    tool: str
    slots: int
    file: str
    line: int
    by_rule: bool = False


@dataclass(frozen=True)
class Calls:
    """One file's tool calls, grouped into jobs.

    `requests` are indexes into `tools`. Job j is `requests[job_starts[j] : job_starts[j + 1]]`.
    """

    file: str
    tools: Sequence[str]
    requests: Indices
    job_starts: Indices
    times: Times | None = None
    sizes: Sequence[StatedSize] = ()
    capacity: int | None = None
    job_names: Names | None = None
    facts: JobFacts | None = None

    @classmethod
    def of_jobs(cls, file: str, jobs: Sequence[Sequence[str]]) -> "Calls":
        numbers: dict[str, int] = {}
        requests = [numbers.setdefault(tool, len(numbers)) for tool in chain.from_iterable(jobs)]
        starts = np.cumsum([0, *map(len, jobs)])
        return cls(file, list(numbers), np.array(requests, dtype=np.int32), starts)

    @property
    def job_count(self) -> int:
        return len(self.job_starts) - 1

    @property
    def is_bare(self) -> bool:
        """Whether the calls are a plain sequence of tools, with neither times nor jobs."""
        one_tool_each = self.job_count == len(self.requests)
        return one_tool_each and self.times is None and self.job_names is None

    def take_jobs(self, jobs: Indices) -> "Calls":
        """The given jobs in the given order; one may come several times."""
        lengths = np.diff(self.job_starts)[jobs]
        return replace(
            self,
            requests=self.requests[spans(self.job_starts[jobs], lengths)],
            job_starts=np.append(0, lengths.cumsum()),
            times=None if self.times is None else self.times[jobs],
            job_names=None if self.job_names is None else self.job_names[jobs],
            facts=None if self.facts is None else self.facts[jobs],
        )

    def merged(self, starts: Indices) -> "Calls":
        """Join the jobs from each of `starts` to the next into one.

        It has the time and name of the first of them, and the earliest of their due dates.
        """
        facts = None
        if self.facts is not None and self.job_count:
            facts = self.facts[starts[:-1]]
            facts["due"] = np.fmin.reduceat(self.facts["due"], starts[:-1])
        return replace(
            self,
            job_starts=self.job_starts[starts],
            times=None if self.times is None else self.times[starts[:-1]],
            job_names=None if self.job_names is None else self.job_names[starts[:-1]],
            facts=facts,
        )

    def as_one_job(self, name: str | None = None) -> "Calls":
        """All the calls as one job, which is named after the file unless a name is given."""
        name = name or re.sub(r"(?<=.)\.[A-Za-z]\w{0,3}$", "", self.file)
        whole = self.merged(np.array([0, self.job_count]))
        return replace(whole, job_names=np.array([name], object))


@dataclass(frozen=True)
class Part:
    """One file's calls, and how they take part in the whole.

    `aliases` are what an order book may call a program, besides its file's name.
    `descriptions` are what a program's comments say of its tools.
    `files` are the files of a folder whose calls were joined into this part.
    """

    calls: Calls
    repeat: int = 1
    is_program: bool = False
    is_machine_log: bool = False
    aliases: tuple[str, ...] = ()
    descriptions: Mapping[str, str] = field(default_factory=dict)
    is_board: bool = False
    folder: str = ""
    files: tuple[str, ...] = ()


def concatenated(runs: Sequence[Calls]) -> Calls:
    """Join several files' calls end to end, dropping their times."""
    first_tools = np.cumsum([0, *(len(run.tools) for run in runs)])
    names = facts = None
    if any(run.facts is not None for run in runs):
        facts = np.concatenate(
            [job_facts(run.job_count) if run.facts is None else run.facts for run in runs]
        )
    if any(run.job_names is not None for run in runs):
        unnamed = [np.full(run.job_count, "", object) for run in runs]
        names = np.concatenate(
            [u if r.job_names is None else r.job_names for r, u in zip(runs, unnamed, strict=True)]
        )
    return Calls(
        "",
        [tool for run in runs for tool in run.tools],
        np.concatenate([run.requests + first_tools[index] for index, run in enumerate(runs)]),
        np.append(0, np.concatenate([np.diff(run.job_starts) for run in runs]).cumsum()),
        sizes=[size for run in runs for size in run.sizes],
        job_names=names,
        facts=facts,
    )
