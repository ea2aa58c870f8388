"""A scenario as the scheduler takes it: numbers for its names, and one set of tools."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from toolswitch_core.demand.coming_jobs import generated_jobs
from toolswitch_core.demand.start import starting_instance
from toolswitch_core.errors import SettingError, ToolswitchError
from toolswitch_core.model import Instance
from toolswitch_core.readers.messages import quoted, some_quoted
from toolswitch_core.readers.names import name_key
from toolswitch_core.scenario import FixedJob, OwnData, Scenario
from toolswitch_core.scenario.scheduling import DuePeriod
from toolswitch_core.scheduling import MAX_JOBS, ScheduleOptions
from toolswitch_core.studies.schedule.due_dates import due_groups
from toolswitch_core.studies.schedule.tools import Toolset
from toolswitch_core.studies.schedule.wide_tools import LoadedPockets

_LONG_LIST = 50
_RECURRING = re.compile(r"(.+) \(([0-9]{1,9})\)")
_LOG_WARNING = (
    "Every job needs one tool, as in a log of calls, and a program's calls cannot be reordered. "
    "Give the programs or a job column, or say that each file is one job (--job-per-file)."
)


class JobDetails(NamedTuple):
    """What the order book says of a job."""

    program: str = ""
    quantity: int | None = None
    due: date | None = None


@dataclass(frozen=True)
class Workload:
    """What is to be scheduled.

    Attributes:
        jobs: a distinct label for each job.
        fixed: the place of each job that has one. Both count from 0.
        lines: each loaded tool's line in the magazine file.
        unsized: the tools that count as 1 slot for want of a size.
        warnings: what had to be assumed to make one set of tools from the files.
        details: one for each job.
        descriptions: one for each tool, which may be "".
        caveats: what was left out or guessed when the files were read.
    """

    instance: Instance
    jobs: tuple[str, ...]
    options: ScheduleOptions
    fixed: dict[int, int]
    lines: dict[int, int]
    unsized: frozenset[int]
    warnings: tuple[str, ...]
    details: tuple[JobDetails, ...] = ()
    descriptions: tuple[str, ...] = ()
    caveats: tuple[str, ...] = ()

    @property
    def due_dates(self) -> tuple[date | None, ...]:
        """One for each job, or none at all if no job has a date."""
        dates = tuple(job.due for job in self.details)
        return dates if any(dates) else ()

    @property
    def has_an_order(self) -> bool:
        """Whether a planner could reorder the jobs, which is not so for the calls of a log."""
        return self.instance.periods > 1 and _LOG_WARNING not in self.warnings

    def shuffled_orders(self, order: Sequence[int]) -> list[str]:
        """The orders of several rows whose programs run in another sequence than in the file.

        The labels give that sequence, since a replan lists the jobs as the last plan ran them.
        """
        rows: dict[str, list[tuple[int, str]]] = {}
        for job in order if self.details else ():
            if label := _RECURRING.fullmatch(self.jobs[job]):
                rows.setdefault(label[1], []).append((int(label[2]), self.details[job].program))
        return [
            name
            for name, run in rows.items()
            if [program for _, program in run] != [program for _, program in sorted(run)]
        ]


def workload_of(scenario: Scenario) -> Workload:
    settings, data = scenario.scheduling, _coming_jobs(scenario)
    toolset, labels = Toolset.of(data), job_labels(scenario)
    if settings.loaded:
        toolset.load(settings.loaded, data, settings.history)
    if scenario.data and looks_like_a_log(data):
        toolset.warnings.append(_LOG_WARNING)
    tools = dict(enumerate(toolset.tools))
    rows = {number: tool.row for number, tool in tools.items() if tool.row}
    rows = dict(sorted(rows.items(), key=lambda item: item[1].line))
    fixed = _fixed_places(settings.fixed, labels, data.job_names)
    instance = toolset.instance(data.instance)
    caveats = data.notes if data.caveats is None else data.caveats
    start_pockets: dict[int, tuple[int, ...]] = {}
    if table := settings.loaded:
        placed = {number: row for number, row in rows.items() if row.pockets}
        loaded = LoadedPockets(table, placed, instance, scenario.capacity, settings)
        start_pockets, guesses = loaded.read()
        toolset.warnings += guesses
        caveats += table.caveats
    options = ScheduleOptions(
        switch_seconds=scenario.planner.switch_seconds,
        slot_seconds=scenario.planner.slot_seconds,
        tool_seconds={n: tool.seconds for n, tool in tools.items() if tool.seconds is not None},
        max_delay=settings.max_delay,
        fixed=fixed,
        pockets=settings.pockets,
        start_pockets=start_pockets,
        history=toolset.past(settings.history) if settings.history else None,
        job_names=labels,
        seed=scenario.seed,
        effort=settings.effort,
        time_limit=scenario.time_limit,
        stop_seconds=settings.stop_seconds,
        due_groups=_due_groups(data, settings.order_within),
    )
    lines = {number: row.line for number, row in rows.items()}
    unsized = frozenset(number for number, tool in tools.items() if not tool.size)
    return Workload(
        instance,
        labels,
        options,
        fixed,
        lines,
        unsized,
        tuple(toolset.warnings),
        job_details(data, len(labels)),
        tuple(tool.description for tool in toolset.tools),
        caveats,
    )


def job_details(data: OwnData, count: int) -> tuple[JobDetails, ...]:
    """Return the details of the first `count` jobs."""
    return tuple(
        map(
            JobDetails,
            data.job_programs[:count] or ("",) * count,
            data.job_quantities[:count] or (None,) * count,
            data.job_due_dates[:count] or (None,) * count,
        )
    )


def job_called(name: str, scenario: Scenario) -> int:
    """Return the number of the one job that has this name, in any spelling that `fixed` takes."""
    labels = job_labels(scenario)
    jobs = _JobFinder(labels, scenario.data.job_names if scenario.data else ())(name)
    if len(jobs) == 1:
        return jobs[0]
    cause = "Several jobs are called" if jobs else "There is no job"
    choices = some_quoted([labels[job] for job in jobs] or labels)
    raise ToolswitchError(f"{cause} {quoted(name)}. Name one of {choices}.")


def job_labels(scenario: Scenario) -> tuple[str, ...]:
    """Distinct names: a job's own, with a count if it recurs, or else its place in the list.

    Jobs past the limit get none, so that such a list is refused at once.
    """
    data = scenario.data
    count = data.instance.periods if data else scenario.scheduling.jobs
    given = data.job_names if data and data.job_names else ("",) * count
    names = [name or str(place) for place, name in enumerate(given[:MAX_JOBS], 1)]
    uses, seen, labels = Counter(names), Counter[str](), []
    for name in names:
        label = name
        while uses[label] > (label == name):
            seen[name] += 1
            label = f"{name} ({seen[name]})"
        labels.append(label)
    return tuple(labels)


def looks_like_a_log(data: OwnData) -> bool:
    """Many nameless jobs of one tool each are calls, whose order is the programs' own."""
    instance = data.instance
    return len(instance.requests) == instance.periods > _LONG_LIST and not data.job_names


def _coming_jobs(scenario: Scenario) -> OwnData:
    data = scenario.data or OwnData(generated_jobs(scenario), "Generated jobs")
    if scenario.start == "empty" or scenario.scheduling.loaded:
        return data
    return replace(data, instance=starting_instance(scenario.changed(data=data)))


def _due_groups(data: OwnData, period: DuePeriod | None) -> tuple[int | None, ...] | None:
    if period is None:
        return None
    if not any(data.job_due_dates):
        remedy = 'Add a column "due date" to the order book or job list, or leave this out.'
        if unread := [note for note in data.caveats or () if "due date" in note]:
            remedy = unread[0]
        raise SettingError({"order_within": f"No job has a due date to order by. {remedy}"})
    return due_groups(data.job_due_dates, period)


class _JobFinder:
    """Finds the job with a label, or else all the jobs with a name."""

    def __init__(self, labels: Sequence[str], names: Sequence[str]) -> None:
        self._labelled = {label: [job] for job, label in enumerate(labels)}
        self._named: dict[str, list[int]] = {}
        for job, name in enumerate(names[: len(labels)]):
            self._named.setdefault(name_key(name), []).append(job)

    def __call__(self, name: str) -> list[int]:
        return self._labelled.get(name) or self._named.get(name_key(name), [])


def _fixed_places(
    fixed: Sequence[FixedJob], labels: Sequence[str], names: Sequence[str]
) -> dict[int, int]:
    """A name that recurs stands for all its jobs, which then take the places that follow."""
    find = _JobFinder(labels, names if fixed else ())
    places: dict[int, int] = {}
    for name, place in fixed:
        if not (jobs := find(name)):
            remedy = f"Free it, or name one of {some_quoted(labels)}."
            raise SettingError({"fixed": f"There is no job {quoted(name)} to fix. {remedy}"})
        for offset, job in enumerate(jobs):
            wanted = job if place is None else place - 1 + offset
            if places.setdefault(job, wanted) != wanted:
                cause = f"Job {quoted(labels[job])} is fixed at two places."
                raise SettingError({"fixed": f"{cause} Keep one."})
    return places
