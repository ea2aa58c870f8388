"""The user's own jobs, as a scenario carries them."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple, Self

from toolswitch_core.errors import CapacityError
from toolswitch_core.model import Instance


class SpareTool(NamedTuple):
    """In the tool list, though no job asks for it. It may still sit in the magazine."""

    name: str
    size: int
    seconds: float | None = None


@dataclass(frozen=True)
class OwnData:
    """Fixed jobs that take the place of generated demand, and what was said on reading them.

    Attributes:
        job_names: what the files call each job; empty if they do not.
        tool_seconds: each tool's own switch time, or None; empty if no tool has one.
        spare_tools: the rest of the tool list.
        unsized: the tools that count as 1 slot for want of a size.
        caveats: the notes that say what is missing or was guessed, as opposed to mere remarks.
            None if the two were not told apart, and then every note counts as a caveat.
        job_due_dates, job_programs, job_quantities: of the order behind each job, with None or ""
            where it is unknown. Each is empty if it is known for no job.
        job_orders: which order each job belongs to, counted from 0; empty without an order book.
        tool_descriptions: each tool's, or ""; empty if no tool has one.
        spare_descriptions: the name and description of listed tools that no job asks for.
        files: the names of the files that were used.
        files_look_like_jobs: whether each file may well be one job, as programs and boards are.
        files_are_jobs: whether they were read so.
        file_runs: without an order book, each program's or board's first job and how often it runs.
    """

    instance: Instance
    label: str
    notes: tuple[str, ...] = ()
    job_names: tuple[str, ...] = ()
    tool_seconds: tuple[float | None, ...] = ()
    spare_tools: tuple[SpareTool, ...] = ()
    unsized: tuple[str, ...] = ()
    caveats: tuple[str, ...] | None = None
    job_due_dates: tuple[date | None, ...] = ()
    job_programs: tuple[str, ...] = ()
    job_quantities: tuple[int | None, ...] = ()
    job_orders: tuple[int, ...] = ()
    tool_descriptions: tuple[str, ...] = ()
    spare_descriptions: tuple[tuple[str, str], ...] = ()
    files: tuple[str, ...] = ()
    files_look_like_jobs: bool = False
    files_are_jobs: bool = False
    file_runs: tuple[tuple[int, int], ...] = ()

    @property
    def suitable_capacity(self) -> int:
        """One to start from: every job fits, but most tools do not."""
        return max(
            self.instance.min_capacity,
            min(3, self.instance.tool_count - 1),
            int(self.instance.sizes.sum()) // 4,
        )

    def check_capacity(self, capacity: int) -> None:
        """As `Instance.check_capacity`, but a job that has a name is called by it."""

        def named(job: re.Match[str]) -> str:
            name = self.job_names[int(job[1]) - 1] if self.job_names else ""
            return f'Job "{name}" (number {job[1]} in the list)' if name else job[0]

        try:
            self.instance.check_capacity(capacity)
        except CapacityError as error:
            raise CapacityError(re.sub(r"^Job ([0-9]+)", named, str(error))) from None

    @classmethod
    def of_files(
        cls, instance: Instance, files: list[str], notes: tuple[str, ...], **more: Any
    ) -> Self:
        label = files[0] + (f" and {len(files) - 1} more" if files[1:] else "")
        return cls(instance, label, notes, files=tuple(files), **more)
