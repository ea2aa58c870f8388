"""The plan that was asked for, and what other delays would save, within one time limit."""

from dataclasses import dataclass, replace
from math import inf

import pandas as pd

from toolswitch_core.errors import ToolswitchError
from toolswitch_core.model import Instance
from toolswitch_core.readers.messages import problem
from toolswitch_core.scenario import Scenario
from toolswitch_core.scenario.scheduling import ANY
from toolswitch_core.scheduling import (
    Delay,
    Plan,
    PocketError,
    Schedule,
    ScheduleOptions,
    schedule,
    schedules_by_delay,
)
from toolswitch_core.studies.schedule.due_dates import OutOfTurn, due_groups, out_of_turn
from toolswitch_core.studies.schedule.workload import Workload, workload_of
from toolswitch_core.studies.work import INLINE, Work

DELAYS = (0, 1, 2, 5, 10, 20)
_EFFORT_A_PAIR_OF_JOBS = 0.002


@dataclass(frozen=True)
class Scheduled:
    """A plan, beside those for other delays.

    Attributes:
        by_delay: the best plan found for each delay, rising; `plan` is among them.
        stopped: the user ended the search.
        compared: there was time to search the other delays in full.
        within_day: what reordering within each due day would give, if the jobs have due dates
            that this plan does not go by.
    """

    scenario: Scenario
    workload: Workload
    plan: Schedule
    by_delay: dict[Delay, Plan]
    stopped: bool
    compared: bool
    within_day: Plan | None = None

    @property
    def cut_short(self) -> bool:
        return self.plan.cut_short or self.stopped or not self.compared

    @property
    def listed(self) -> Plan:
        return self.plan.given

    @property
    def freest(self) -> Plan:
        return list(self.by_delay.values())[-1]

    @property
    def further_saving(self) -> float:
        """Seconds that a free order would save on top of the plan."""
        return round(self.plan.seconds - self.freest.seconds, 6)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What had to be assumed about the files, which the operator should know too."""
        return (*self.workload.warnings, *self.plan.notes)

    def out_of_turn(self, plan: Plan) -> list[OutOfTurn]:
        """The jobs that `plan` runs after one that is due later."""
        return out_of_turn(plan.order, self.workload.due_dates)

    def savings(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "places a job may slip": str(delay),
                "switches": plan.removals,
                "minutes": plan.seconds / 60,
                "minutes saved": (self.listed.seconds - plan.seconds) / 60,
            }
            for delay, plan in self.by_delay.items()
        )


def plan_schedule(scenario: Scenario, work: Work = INLINE) -> Scheduled:
    """Once `work.stop` is true, this returns the best found so far."""
    workload = workload_of(scenario)
    options = replace(workload.options, stop=work.stop, progress=work.part(0, 2).progress)
    try:
        plan = schedule(workload.instance, scenario.capacity, **vars(options))
    except PocketError as error:
        if scenario.scheduling.loaded is None or error.tool not in workload.lines:
            raise
        file = scenario.scheduling.loaded.name
        raise problem(file, str(error), workload.lines[error.tool]) from None
    rest = replace(
        options,
        effort=_side_effort(options, workload.instance.periods),
        time_limit=max(0, options.time_limit - plan.elapsed),
    )
    others: dict[Delay, Plan] = {}
    complete, within_day = True, None
    if workload.has_an_order:
        if within_day := _within_due_days(workload, scenario.capacity, rest):
            rest = replace(rest, time_limit=max(0, rest.time_limit - within_day.elapsed))
        others, complete = _other_delays(
            workload.instance, scenario.capacity, rest, work.part(1, 2)
        )
    if _allows_listed_order(workload):
        others[0] = min(plan.given, others.get(0, plan.given), key=lambda each: each.seconds)
    by_delay = _best_by_delay(plan, options.max_delay, others)
    best = by_delay[options.max_delay]
    plan = replace(
        plan,
        steps=best.steps,
        start=best.start,
        final=best.final,
        given=by_delay.get(0, plan.given),
        proven=plan.proven or best.seconds <= plan.lower_bound,
    )
    return Scheduled(scenario, workload, plan, by_delay, work.stop(), complete, within_day)


def _allows_listed_order(workload: Workload) -> bool:
    groups = [inf if group is None else group for group in workload.options.due_groups or ()]
    return groups == sorted(groups) and all(job == place for job, place in workload.fixed.items())


def _within_due_days(
    workload: Workload, capacity: int, options: ScheduleOptions
) -> Schedule | None:
    """Search for the saving that keeps the due dates, unless the plan goes by them already."""
    if options.due_groups or not workload.due_dates or not options.time_limit or options.stop():
        return None
    groups = due_groups(workload.due_dates, "day")
    options = replace(options, max_delay=ANY, due_groups=groups, progress=lambda share: None)
    try:
        return schedule(workload.instance, capacity, **vars(options))
    except ToolswitchError:  # the fixed places contradict the due dates
        return None


def _side_effort(options: ScheduleOptions, jobs: int) -> float:
    """Return the effort of each side search: a quarter of the main one, less for a short list."""
    if options.effort is not None:
        return options.effort / 4
    return min(options.time_limit / 8, _EFFORT_A_PAIR_OF_JOBS * jobs**2)


def _other_delays(
    instance: Instance, capacity: int, options: ScheduleOptions, work: Work
) -> tuple[dict[Delay, Plan], bool]:
    """Return a plan for each other delay, and whether there was time to search them all."""
    plans: dict[Delay, Plan] = {}
    if options.max_delay != ANY and options.time_limit and not work.stop():
        freed = replace(options, max_delay=ANY, progress=work.part(0, 2).progress)
        plans[ANY] = free = schedule(instance, capacity, **vars(freed))
        left = 0 if free.cut_short else max(0, options.time_limit - free.elapsed)
        options = replace(options, time_limit=left)
    if options.time_limit <= (options.effort or 0) or work.stop():
        return plans, False
    delays = [delay for delay in DELAYS if delay < instance.periods - 1]
    options = replace(options, progress=work.part(1, 2).progress)
    curve = schedules_by_delay(instance, capacity, delays, **vars(options))
    if any(each.cut_short for each in curve.values()):
        return plans, False  # it would show the longer delays as saving nothing more
    return {**plans, **curve}, True


def _best_by_delay(plan: Plan, chosen: Delay, others: dict[Delay, Plan]) -> dict[Delay, Plan]:
    """A plan that keeps a short delay keeps every longer one, whichever search found it."""
    best: dict[Delay, Plan] = {}
    found: list[Plan] = []
    for delay in sorted({chosen, *others}, key=lambda each: inf if each == ANY else each):
        found += [plan] if delay == chosen else []
        found += [others[delay]] if delay in others else []
        best[delay] = min(found, key=lambda each: (each.seconds, each is not plan))
    return best
