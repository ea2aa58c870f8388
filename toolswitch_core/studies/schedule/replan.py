"""A plan that is dropped half way: the jobs that are left, and rush orders among them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple, Self, TypeVar

from toolswitch_core.errors import ToolswitchError
from toolswitch_core.model import Instance
from toolswitch_core.pocket_table import PocketTable
from toolswitch_core.readers.messages import quoted
from toolswitch_core.readers.names import name_key
from toolswitch_core.scenario import OwnData, Scenario
from toolswitch_core.studies.schedule.search import Scheduled
from toolswitch_core.studies.schedule.sheet import Sheet
from toolswitch_core.studies.schedule.tools import ADD_SIZES
from toolswitch_core.studies.schedule.workload import JobDetails, job_details, job_labels

Fact = TypeVar("Fact")


class RushOrder(NamedTuple):
    """A new job, with the program and the tools of the job whose label is `like`."""

    name: str
    like: str
    quantity: int | None = None
    due: date | None = None
    runs_next: bool = False


@dataclass(frozen=True)
class Replan:
    """What has changed since the jobs were read. Jobs are called by their labels.

    Attributes:
        whole: the jobs as the files give them.
        left: the jobs still to run, rush orders included, in the order in which to list them.
        done: the jobs that have run, in running order.
    """

    whole: OwnData
    left: tuple[str, ...]
    done: tuple[str, ...] = ()
    rush: tuple[RushOrder, ...] = ()

    @classmethod
    def of(cls, whole: OwnData) -> Self:
        return cls(whole, job_labels(Scenario.model_construct(data=whole)))

    @cached_property
    def in_files(self) -> dict[str, int]:
        """The number of each job in `whole`."""
        return {label: job for job, label in enumerate(self.of(self.whole).left)}

    def done_up_to(self, result: Scheduled, job: int) -> Self:
        """Leave out the jobs that `result` runs up to this one. The rest keep its order."""
        labels = [result.workload.jobs[each] for each in result.plan.order]
        count = result.plan.order.index(job) + 1
        return replace(self, left=tuple(labels[count:]), done=(*self.done, *labels[:count]))

    def with_rush(self, order: RushOrder) -> Self:
        """List the order ahead of all jobs but those that are due earlier."""
        if not order.name:
            raise ToolswitchError("The rush order has no name. Give it one, such as its number.")
        if name_key(order.name) in map(name_key, (*self.in_files, *self.done, *self.left)):
            raise ToolswitchError(
                f"There is a job {quoted(order.name)} already. Choose another name."
            )
        dates = [details.due for _, details in self._jobs()]
        place = 0
        while order.due and not order.runs_next and place < len(dates):
            if (dates[place] or date.max) >= order.due:
                break
            place += 1
        left = (*self.left[:place], order.name, *self.left[place:])
        return replace(self, left=left, rush=(*self.rush, order))

    def with_files(self, whole: OwnData) -> Self:
        """The same changes, made to a new reading of the files.

        A rush order is dropped if the files now have it, or no longer have the job it is like.
        """
        listed, done = self.of(whole).left, set(self.done)
        new = replace(self, whole=whole, left=tuple(j for j in listed if j not in done), rush=())
        taken = set(map(name_key, (*listed, *done)))
        for order in self.rush:
            if order.like in listed and name_key(order.name) not in taken:
                new = new.with_rush(order)
        return new

    def data(self) -> OwnData:
        """The jobs that are left, with all the tools, since the magazine may hold any of them."""
        if not self.left:
            raise ToolswitchError("Every job is done, so there is nothing to run.")
        whole, tools = self.whole, self.whole.instance
        jobs, details = zip(*self._jobs(), strict=True)
        programs, quantities, dates = zip(*details, strict=True)
        return replace(
            whole,
            instance=Instance(
                tools.sizes,
                [tools.job(job) for job in jobs],
                names=tools.names,
                resident=tools.resident,
                loaded=tools.loaded,
            ),
            label=f"{whole.label}, replanned",
            job_names=self.left,
            job_programs=_if_any(programs),
            job_quantities=_if_any(quantities),
            job_due_dates=_if_any(dates),
            job_orders=tuple(range(len(jobs))) if whole.job_orders else (),
            file_runs=(),
        )

    def _jobs(self) -> list[tuple[int, JobDetails]]:
        """For each job that is left, the job of `whole` that has its tools, and its details."""
        details = job_details(self.whole, len(self.in_files))
        jobs = {label: (job, details[job]) for label, job in self.in_files.items()}
        for order in self.rush:
            job, like = jobs[order.like]
            jobs[order.name] = job, JobDetails(like.program, order.quantity, order.due)
        return [jobs[label] for label in self.left]


def magazine_after(result: Scheduled, job: int) -> PocketTable:
    """The start of the next plan. What this plan assumed about the magazine still holds for it."""
    earlier = result.scenario.scheduling.loaded
    # The next plan names the tools without a size itself, if any of them are still loaded.
    assumed = (each for each in result.assumptions if not each.endswith(ADD_SIZES))
    caveats = (*(earlier.caveats if earlier else ()), *assumed)
    return replace(Sheet(result).magazine(job), caveats=caveats)


def _if_any(facts: Sequence[Fact]) -> tuple[Fact, ...]:
    return tuple(facts) if any(facts) else ()
