"""What a planner may ask of a schedule, and how large a request may be."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import astuple, dataclass, field, fields
from numbers import Integral
from typing import Any, Literal, get_args

from toolswitch_core import shared_settings as shared
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.model import Instance
from toolswitch_core.switch_times import SwitchTimes

MAX_JOBS = 20_000
MAX_REQUESTS = 250_000
MAX_POCKETS = 10_000
MAX_LAYOUT_CELLS = 200_000_000  # requests x pockets, on a row or ring

Delay = int | Literal["any"]
Pockets = Literal["any", "row", "ring"]


@dataclass(frozen=True)
class ScheduleOptions:
    """Tools, jobs and places in the order count from 0; pockets count from 1.

    Attributes:
        switch_seconds: with `slot_seconds` and `tool_seconds`, the three fields of `SwitchTimes`.
        max_delay: no job runs more places later than listed. 0 keeps the order.
        fixed: the place of each job that has one, or just the jobs that keep their listed place.
        pockets: on a "row" a tool takes adjacent pockets; on a "ring" they may wrap round.
        start_pockets: where loaded and resident tools are: the first pocket, or all of them.
        history: the past log. Ties go to keeping the tools that `adaptive` expects soonest.
            Its tools are matched by name.
        job_names: what messages call the jobs.
        effort: how long to search, in seconds of a reference machine; by default `SEARCH_SHARE`
            of `time_limit`. It is counted in work done, so with `seed` it fixes the answer.
        time_limit: seconds on the clock after which the search is cut short, compiling aside.
        progress: called with the share done; it may raise to abandon the search.
        stop: asked now and then; once it is true, the best schedule so far is returned.
        switch_times: the time of each switch, in place of the first three fields.
        stop_seconds: the time lost at each stop, which is a job other than the first before which
            any tool is taken out or put in. Above 0, tools are loaded ahead to save stops.
        due_groups: a whole number for each job, such as its due day. No job runs after one with a
            higher number, and jobs with None run last. `max_delay` still counts from the list.
    """

    switch_seconds: float = shared.SWITCH_SECONDS.default
    slot_seconds: float = shared.SLOT_SECONDS.default
    tool_seconds: Mapping[int, float] = field(default_factory=dict)
    max_delay: Delay = 0
    fixed: Mapping[int, int] | Collection[int] = ()
    pockets: Pockets = "any"
    start_pockets: Mapping[int, int | Sequence[int]] = field(default_factory=dict)
    history: Instance | None = None
    job_names: Sequence[str] | None = None
    seed: int = shared.SEED.default
    effort: float | None = shared.EFFORT.default
    time_limit: float = shared.TIME_LIMIT.default
    progress: Callable[[float], object] = field(default=lambda share: None, compare=False)
    stop: Callable[[], bool] = field(default=lambda: False, compare=False)
    switch_times: SwitchTimes | None = None
    stop_seconds: float = shared.STOP_SECONDS.default
    due_groups: Sequence[int | None] | None = None

    def __post_init__(self) -> None:
        shared.SWITCH_SECONDS.check("switch_seconds", self.switch_seconds)
        shared.SLOT_SECONDS.check("slot_seconds", self.slot_seconds)
        shared.STOP_SECONDS.check("stop_seconds", self.stop_seconds)
        shared.SEED.check("seed", self.seed, whole=True)
        shared.TIME_LIMIT.check("time_limit", self.time_limit)
        shared.EFFORT.check("effort", self.effort)
        check_delay(self.max_delay)
        if self.pockets not in get_args(Pockets):
            raise ToolswitchError(f'pockets is {self.pockets!r}. Give "any", "row" or "ring".')
        if not isinstance(self.history, Instance | None):
            raise ToolswitchError("history is not an Instance. Give the past log as one.")
        for name in ("tool_seconds", "start_pockets"):
            if not isinstance(getattr(self, name), Mapping):
                raise ToolswitchError(f"{name} is not a dict. Give one with tool numbers as keys.")
        if not isinstance(self.fixed, Collection):
            raise ToolswitchError("fixed is not a list or dict. Give jobs, or each job's place.")
        if not isinstance(self.switch_times, SwitchTimes | None):
            raise ToolswitchError("switch_times is not a SwitchTimes. Give SwitchTimes(60, 5).")
        separate = self.switch_seconds, self.slot_seconds, dict(self.tool_seconds)
        if self.switch_times and separate != astuple(SwitchTimes()):
            raise ToolswitchError(
                "switch_times is given together with switch_seconds, slot_seconds or tool_seconds. "
                "Put all the times in switch_times."
            )

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> "ScheduleOptions":
        known = [option.name for option in fields(cls)]
        if unknown := [name for name in keywords if name not in known]:
            raise ToolswitchError(
                f'A schedule has no option "{unknown[0]}". Choose from {", ".join(known)}.'
            )
        return cls(**keywords)

    def times(self) -> SwitchTimes:
        """Return the switch times, in whichever form they were given."""
        return self.switch_times or SwitchTimes(
            self.switch_seconds, self.slot_seconds, self.tool_seconds
        )

    def job_label(self, job: int) -> str:
        """Name a job as at the start of a sentence."""
        return f"Job {job + 1}" if self.job_names is None else f'Job "{self.job_names[job]}"'


def is_index(value: object, count: int) -> bool:
    return isinstance(value, Integral) and 0 <= int(value) < count


def check_delay(delay: Delay) -> None:
    if delay != "any" and not (isinstance(delay, Integral) and int(delay) >= 0):
        raise ToolswitchError(
            f'The maximum delay is {delay!r}. Give a whole number of places from 0, or "any".'
        )


def check_size(instance: Instance, capacity: int, pockets: Pockets) -> None:
    if not isinstance(instance, Instance):
        raise ToolswitchError("The jobs are not an Instance. Give Instance(sizes, jobs).")
    requests, split = len(instance.requests), "Schedule the jobs in several parts."
    if not isinstance(capacity, Integral) or not 1 <= capacity <= MAX_POCKETS:
        raise ToolswitchError(
            f"The capacity is {capacity!r}. "
            f"For a schedule, give a whole number of pockets from 1 to {MAX_POCKETS:,}."
        )
    if instance.periods > MAX_JOBS:
        raise ToolswitchError(
            f"There are {instance.periods:,} jobs; a schedule takes at most {MAX_JOBS:,}. {split}"
        )
    most = MAX_REQUESTS if pockets == "any" else min(MAX_REQUESTS, MAX_LAYOUT_CELLS // capacity)
    if requests > most:
        where = "" if most == MAX_REQUESTS else f" on a {pockets} of {capacity:,} pockets"
        raise ToolswitchError(
            f"The jobs ask for a tool {requests:,} times; "
            f"a schedule{where} takes at most {most:,}. {split}"
        )
