"""The orders that are allowed, as a window of places for each job."""

from collections import defaultdict
from collections.abc import Mapping, Sized
from dataclasses import dataclass, field
from numbers import Integral

import numpy as np

from toolswitch_core.errors import ToolswitchError
from toolswitch_core.scheduling.options import Delay, ScheduleOptions, is_index
from toolswitch_core.scheduling.problem import Ints, Problem


class DelayTooShort(ToolswitchError):
    """Fixed places or due groups make some job run later than the maximum delay allows."""


@dataclass(frozen=True)
class Windows:
    """The places between which each job must run. A fixed job's window is one place.

    Attributes:
        order: the allowed order that is nearest to the listed one. It leaves out the followers.
        followers: for a host job, the jobs that run right after it, as they need only its tools.
    """

    order: Ints
    earliest: Ints
    latest: Ints
    followers: Mapping[int, list[int]] = field(default_factory=dict)

    @classmethod
    def only(cls, order: Ints) -> "Windows":
        places = np.argsort(order)
        return cls(order, places, places)

    @property
    def free_places(self) -> Ints:
        return np.flatnonzero(self.earliest[self.order] < self.latest[self.order])

    @property
    def has_choice(self) -> bool:
        places = self.free_places
        return bool((self.latest[self.order[places[:-1]]] >= places[1:]).any())

    @property
    def restricted(self) -> bool:
        last = len(self.order) - 1
        return bool(self.earliest[self.order].any() or self.latest[self.order].min() < last)

    @property
    def reach(self) -> int:
        """The distance up to which moving a job has a fair chance of being allowed."""
        places = self.free_places
        between_fixed = max(map(len, np.split(places, np.flatnonzero(np.diff(places) > 1) + 1)))
        delay = int((self.latest[self.order[places]] - places).max())
        return max(1, min(between_fixed - 1, 2 * delay + 2))

    def with_followers(self, order: Ints) -> Ints:
        return np.array([job for host in order for job in (host, *self.followers.get(host, ()))])

    def without_followers(self, order: Ints) -> Ints:
        return order[np.isin(order, self.order)]


def windows_of(job_count: int, max_delay: Delay, options: ScheduleOptions) -> Windows:
    """Turn fixed places, due groups and the delay into windows, or name the jobs that conflict.

    A due group fills a known run of places, so it is a window too. Within it the listed order is
    the order of the deadlines: if that order breaks the delay, every other does.
    """
    fixed, groups = _fixed_places(job_count, options), _due_ranks(job_count, options)
    jobs, places = list(fixed), list(fixed.values())
    listed, by_due = np.arange(job_count), np.argsort(groups, kind="stable")
    _check_fixed_against_due(fixed, groups, options)
    order = np.empty_like(listed)
    order[places], order[np.delete(listed, places)] = jobs, by_due[~np.isin(by_due, jobs)]
    delay = job_count if max_delay == "any" else min(int(max_delay), job_count)
    _check_delay(order, delay, fixed, groups, options)
    earliest, latest = groups[by_due].searchsorted(groups), listed + delay
    if groups.any():
        latest = np.minimum(latest, groups[by_due].searchsorted(groups, "right") - 1)
    earliest[jobs] = latest[jobs] = places
    return Windows(order, earliest, latest)


def with_subsets_as_followers(problem: Problem, windows: Windows) -> Windows:
    """Take out of the search each job whose tools are among another's, to run right after it.

    That never costs anything, but it is done only if the free jobs may run in any order.
    """
    places = windows.free_places
    free = windows.order[places]
    if (
        not windows.has_choice
        or np.ptp(places) >= len(places)
        or windows.latest[free].min() < places[-1]
    ):
        return windows
    hosts: list[int] = []
    followers: dict[int, list[int]] = defaultdict(list)
    hosts_with: dict[int, int] = defaultdict(int)  # for each tool, as bits
    for job in sorted(free.tolist(), key=lambda job: -len(problem.jobs[job])):
        tools, suitable = problem.jobs[job].tolist(), (1 << len(hosts)) - 1
        for tool in tools:
            suitable &= hosts_with[tool]
        if suitable:
            followers[hosts[suitable.bit_length() - 1]].append(job)
            continue
        for tool in tools:
            hosts_with[tool] |= 1 << len(hosts)
        hosts.append(job)
    before, after = windows.order[: places[0]], windows.order[places[-1] + 1 :]
    earliest, latest = windows.earliest.copy(), windows.latest.copy()
    earliest[after] = latest[after] = latest[after] - (len(free) - len(hosts))
    order = np.concatenate((before, sorted(hosts), after))
    return Windows(
        order, earliest, latest, {host: sorted(jobs) for host, jobs in followers.items()}
    )


def _due_ranks(job_count: int, options: ScheduleOptions) -> Ints:
    """Number the due groups from 0, with the jobs that have none last."""
    groups = options.due_groups
    if groups is None:
        return np.zeros(job_count, np.int64)
    if isinstance(groups, Mapping) or not isinstance(groups, Sized) or len(groups) != job_count:
        raise ToolswitchError(f"due_groups does not match the jobs. Give a list of {job_count}.")
    for job, group in enumerate(groups):
        if not isinstance(group, Integral | None):
            raise ToolswitchError(
                f"{options.job_label(job)} has the due group {group!r}. "
                "Give a whole number, such as date.toordinal(), or None."
            )
    stated = {int(group) for group in groups if group is not None}
    ranks: dict[int | None, int] = {group: rank for rank, group in enumerate(sorted(stated))}
    return np.array([ranks.get(group, len(ranks)) for group in groups])


def _check_fixed_against_due(fixed: dict[int, int], groups: Ints, options: ScheduleOptions) -> None:
    by_due = np.argsort(groups, kind="stable")
    for job, place in fixed.items():
        other = int(by_due[place])
        if groups[other] == groups[job]:
            continue
        first, last = np.flatnonzero(groups[by_due] == groups[job])[[0, -1]] + 1
        allowed = f"place {first}" if first == last else f"a place from {first} to {last}"
        side, due = ("before", "earlier") if place < first else ("after", "later")
        raise ToolswitchError(
            f"{options.job_label(job)} is fixed at place {place + 1}, so it would run {side} "
            f"a job that is due {due}, such as {_in_sentence(other, options)}. "
            f"Fix it at {allowed}, free it, or do not order by due date."
        )


def _check_delay(
    order: Ints, delay: int, fixed: dict[int, int], groups: Ints, options: ScheduleOptions
) -> None:
    late = np.arange(len(order)) - order
    if late.max() <= delay:
        return
    place = int(late.argmax())
    job, before = int(order[place]), order[:place]
    more_urgent = before[(before > job) & (groups[before] < groups[job])]
    cause, remedy = "is pushed by the fixed jobs to", "fix fewer jobs"
    if job in fixed:
        cause = "is fixed at"
    elif len(more_urgent):
        urgent = _in_sentence(int(more_urgent[0]), options)
        cause = f"must wait for {urgent}, which is due earlier. That puts it at"
        remedy = "list the jobs by due date"
    raise DelayTooShort(
        f"{options.job_label(job)} {cause} place {place + 1}, {late[place]} later than listed, "
        f"but the maximum delay is {delay}. Allow a delay of {late[place]}, or {remedy}."
    )


def _in_sentence(job: int, options: ScheduleOptions) -> str:
    return options.job_label(job).replace("Job", "job", 1)


def _fixed_places(job_count: int, options: ScheduleOptions) -> dict[int, int]:
    fixed = options.fixed
    pairs = fixed.items() if isinstance(fixed, Mapping) else [(job, job) for job in fixed]
    jobs_at: dict[int, int] = {}
    for job, place in pairs:
        if not is_index(job, job_count):
            raise ToolswitchError(
                f"The fixed jobs include {job!r}. Give job numbers from 0 to {job_count - 1}."
            )
        if not is_index(place, job_count):
            raise ToolswitchError(
                f"{options.job_label(job)} is fixed at a place that a list of {job_count} jobs "
                "does not have. Choose a place from the first to the last."
            )
        if (other := jobs_at.setdefault(int(place), int(job))) != job:
            raise ToolswitchError(
                f"{options.job_label(job)} is fixed at place {place + 1}. "
                f"{options.job_label(other)} is fixed there too. Give each a place of its own."
            )
    return {job: place for place, job in jobs_at.items()}
