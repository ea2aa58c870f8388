"""What Schedule would save on jobs that are known ahead, in the order in which they are listed."""

from dataclasses import dataclass

import numpy as np

from toolswitch_core.model import Instance
from toolswitch_core.scenario import OwnData, Scenario
from toolswitch_core.scheduling import Delay, Schedule, schedule
from toolswitch_core.studies.planning.batches import Batches, batches_of
from toolswitch_core.studies.planning.outlook import Option
from toolswitch_core.studies.planning.running import left_loaded, run_in_use, with_jobs
from toolswitch_core.studies.work import Work

MOST_JOBS = 100  # nobody schedules a year's work at once
MOST_REQUESTS = 5_000
EFFORT = 0.3  # nominal seconds of search


@dataclass(frozen=True)
class PlanAhead:
    """The latest `jobs`, repeats aside, run by a rule and by Schedule from the same loaded tools.

    `known` says that the files are a list of work to do, as opposed to a log of work done.
    """

    jobs: int
    known: bool
    switches_by_rule: float
    switches: int
    seconds_by_rule: float
    seconds: float

    @property
    def share_of_switches(self) -> float:
        return self.switches / self.switches_by_rule

    @property
    def share_of_hours(self) -> float:
        return self.seconds / self.seconds_by_rule


@dataclass(frozen=True)
class LatestWork:
    """The latest batches, few enough to schedule. `jobs` has one job for each of `numbers`."""

    scenario: Scenario
    batches: Batches
    numbers: list[int]
    jobs: Instance

    def in_order(self, order: tuple[int, ...] | None = None) -> Scenario:
        """Return the scenario on these batches with their repeats, as listed unless told."""
        assert self.scenario.data is not None
        numbers = self.numbers if order is None else [self.numbers[place] for place in order]
        return with_jobs(self.scenario, self.scenario.data.instance, self.batches.jobs_of(numbers))

    def scheduled(self, loaded: list[int], max_delay: Delay, work: Work) -> Schedule:
        times = self.scenario.switch_times
        return schedule(
            self.jobs.with_loaded(loaded),
            self.scenario.capacity,
            max_delay=max_delay,
            switch_seconds=times.switch_seconds,
            slot_seconds=times.slot_seconds,
            tool_seconds=times.own,
            seed=self.scenario.seed,
            effort=EFFORT,
            stop=work.stop,
        )


def latest_work(scenario: Scenario, capacity: int) -> LatestWork | None:
    """None for single tool calls, which cannot be scheduled, or if a batch's tools do not fit."""
    if scenario.data is None:
        return None
    instance, batches = scenario.data.instance, batches_of(scenario)
    most = min(MOST_JOBS, MOST_REQUESTS * batches.different // batches.requests)
    numbers = list(range(len(batches))[-max(most, 2) :])
    tools = [batches.tools_of(number, instance) for number in numbers]
    if len(tools) < 2 or max(map(len, tools)) < 2:
        return None
    jobs = Instance(instance.sizes, tools, names=instance.names, resident=instance.resident)
    if jobs.min_capacity > capacity:
        return None
    return LatestWork(scenario.changed(capacity=capacity), batches, numbers, jobs)


def plan_ahead(scenario: Scenario, option: Option, work: Work) -> PlanAhead | None:
    """None unless there are jobs to schedule, and Schedule is quicker than the option's rule."""
    if (latest := latest_work(scenario, option.capacity)) is None:
        return None
    listed = latest.in_order()
    by_rule = run_in_use(listed, [option.capacity], [option.policy], work)[option.policy].tallies
    if not (seconds := float(by_rule["seconds"].mean())):
        return None
    assert scenario.data is not None and listed.data is not None
    plan = latest.scheduled(left_loaded(listed.data.instance, [option.capacity])[0], 0, work)
    if plan.seconds > seconds or np.isclose(plan.seconds, seconds):
        return None
    return PlanAhead(
        jobs=len(latest.numbers),
        known=_known_ahead(scenario.data),
        switches_by_rule=float(by_rule["removals"].mean()),
        switches=plan.removals,
        seconds_by_rule=seconds,
        seconds=plan.seconds,
    )


def _known_ahead(data: OwnData) -> bool:
    listed = data.job_orders or data.files_are_jobs
    return bool(data.job_due_dates or (listed and data.instance.times is None))
