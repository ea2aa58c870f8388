"""What a schedule tells the planner and the operator. Tools and jobs count from 0."""

from dataclasses import dataclass, field
from itertools import pairwise
from math import fsum

Layout = dict[int, tuple[int, ...]]
"""All the pockets of each tool, counted from 1, with its first pocket first."""


@dataclass(frozen=True)
class Setup:
    """What to do before one job. Removals come first; a tool that moves is removed and loaded.

    Attributes:
        freed: the tools to take out, and where they are.
        pockets: the tools to put in, and where they go. With stop seconds, some may be for the
            jobs that follow.
        seconds: the time of the removals, and of the stop if this is one.
        work_seconds: the operator's time: half a switch for each tool taken out or put in, and
            the time of the stop.
        is_stop: a tool is taken out or put in, and this is not the first job.
    """

    job: int
    freed: Layout
    pockets: Layout
    seconds: float
    work_seconds: float = field(default=0.0, compare=False)
    is_stop: bool = field(default=False, compare=False)

    @property
    def removed(self) -> tuple[int, ...]:
        return tuple(self.freed)

    @property
    def loaded(self) -> tuple[int, ...]:
        return tuple(self.pockets)


@dataclass(frozen=True, repr=False)
class Plan:
    """One step for each job, in running order, with the magazine before and after.

    Both layouts include the resident tools. `final` lists the longest unused tool first.
    """

    steps: tuple[Setup, ...]
    start: Layout
    final: Layout

    def __repr__(self) -> str:
        figures = f"{len(self.steps)} jobs, {self.removals} removals, {self.seconds:g} s"
        return f"{type(self).__name__}({figures})"

    @property
    def order(self) -> tuple[int, ...]:
        return tuple(step.job for step in self.steps)

    @property
    def removals(self) -> int:
        return sum(len(step.freed) for step in self.steps)

    @property
    def seconds(self) -> float:
        return round(fsum(step.seconds for step in self.steps), 6)

    @property
    def stops(self) -> int:
        return sum(step.is_stop for step in self.steps)

    @property
    def work_seconds(self) -> float:
        """The operator's time, in which loads into empty pockets count too."""
        return round(fsum(step.work_seconds for step in self.steps), 6)

    @property
    def setups(self) -> tuple[tuple[Setup, ...], ...]:
        """The steps, split at each stop. Only the first step of each part changes tools."""
        stops = [place for place, step in enumerate(self.steps) if step.is_stop]
        return tuple(self.steps[first:end] for first, end in pairwise([0, *stops, None]))

    def magazine_after(self, place: int) -> Layout:
        """Return the pockets of every tool after the job at this place of the running order."""
        layout = dict(self.start)
        for step in self.steps[: place + 1]:
            for tool in step.freed:
                del layout[tool]
            layout |= step.pockets
        return layout


@dataclass(frozen=True, repr=False)
class Schedule(Plan):
    """The best plan found, and how far from the optimum it can be.

    Attributes:
        lower_bound: no plan under the same rules takes fewer seconds.
        proven: this plan is optimal.
        given: the best plan found for the listed order.
        cut_short: the clock or `stop` ended the search early, so another run may differ.
        notes: what had to be assumed, in sentences for the planner.
        elapsed: the seconds that the search took, compiling aside.
    """

    lower_bound: float
    proven: bool
    given: Plan
    cut_short: bool
    notes: tuple[str, ...]
    elapsed: float = field(compare=False)

    @property
    def saved(self) -> float:
        """Seconds saved on the listed order; negative only if the rules forbid that order."""
        return round(self.given.seconds - self.seconds, 6)
