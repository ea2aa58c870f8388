"""The work that the rows of a job list can name: types of job, programs or boards."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from toolswitch_core.readers.arrays import Indices, spans
from toolswitch_core.readers.calls import Calls, Part, concatenated
from toolswitch_core.readers.names import name_key, number_key, program_key


class Directory:
    """Finds a program, board or job type by its name, a looser spelling of it, or an alias."""

    def __init__(
        self, names: Sequence[Sequence[str]], loose_key: Callable[[str], str] = number_key
    ) -> None:
        self.names = [own for own, *_ in names]
        self._tiers = [
            (key, _index(key, (each[which] for each in names)))
            for key, which in (
                (number_key, slice(1)),
                (loose_key, slice(1)),
                (loose_key, slice(1, None)),
            )
        ]

    @classmethod
    def of_files(cls, names: Sequence[Sequence[str]]) -> "Directory":
        return cls(names, lambda name: re.sub("[-_]", "", program_key(name_key(name))))

    def find(self, label: str) -> list[int]:
        """The numbers of the work that the label may name. More than one is an ambiguity."""
        return next((found for key, index in self._tiers if (found := index.get(key(label)))), [])

    def share_found(self, labels: Iterable[str]) -> float:
        found = [bool(self.find(label)) for label in labels]
        return sum(found) / max(1, len(found))


def _index(key: Callable[[str], str], names: Iterable[Sequence[str]]) -> dict[str, list[int]]:
    index = defaultdict(list)
    for number, own in enumerate(names):
        for each in set(map(key, own)):
            index[each].append(number)
    return dict(index)


@dataclass(frozen=True)
class Catalogue:
    """Work number i is the jobs of `calls` from `starts[i]` up to `starts[i + 1]`.

    `table` is the file that lists the types of job, or None where each file is a piece of work.
    """

    directory: Directory
    calls: Calls
    starts: Indices
    table: str | None = None

    @classmethod
    def of_parts(cls, parts: Sequence[Part]) -> "Catalogue":
        return cls(
            Directory.of_files([(part.calls.file, *part.aliases) for part in parts]),
            concatenated([replace(part.calls, times=None, job_names=None) for part in parts]),
            np.cumsum([0, *(part.calls.job_count for part in parts)]),
        )

    @property
    def request_counts(self) -> Indices:
        return np.diff(self.calls.job_starts[self.starts])

    def run(self, work: Indices) -> tuple[Calls, Indices]:
        """The pieces of work one after another, and for each job its place in `work`."""
        lengths = np.diff(self.starts)[work]
        jobs = spans(self.starts[work], lengths)
        return self.calls.take_jobs(jobs), np.repeat(np.arange(len(work)), lengths)
