"""Yearly cost for every candidate capacity and policy, and the decision that follows.

Every candidate is simulated: cost need not fall with each added slot.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from toolswitch_core import limits
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.policies import online
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies import statistics
from toolswitch_core.studies.benchmark import benchmark_of, label
from toolswitch_core.studies.compare import curves
from toolswitch_core.studies.planning import choice, economics
from toolswitch_core.studies.planning.backtest import Backtest, backtest
from toolswitch_core.studies.planning.forecast import forecast_worth
from toolswitch_core.studies.planning.options import compare_options, magazine_to_plan
from toolswitch_core.studies.planning.other_work import OtherWork, other_work
from toolswitch_core.studies.planning.outlook import Option, Outlook
from toolswitch_core.studies.planning.plan_ahead import PlanAhead, plan_ahead
from toolswitch_core.studies.planning.reordering import Reordering
from toolswitch_core.studies.planning.residents import worthwhile_residents
from toolswitch_core.studies.planning.running import run_in_use
from toolswitch_core.studies.planning.sensitivity import sensitivity
from toolswitch_core.studies.statistics import Estimate
from toolswitch_core.studies.work import INLINE, Work

MOST_CANDIDATES = 50
FEWEST_CANDIDATES = 8
REQUESTS_AT_FULL_DETAIL = 2_000_000  # a policy, over all candidates


@dataclass(frozen=True)
class Grounds:
    """What stands behind a recommendation, and what else could be done.

    `ahead` is what Schedule would bring, and `plans_ahead` says that this is the recommendation.
    `other_work` is what tools that the log lacks would add.
    """

    outlook: Outlook
    options: pd.DataFrame
    reordering: Reordering | None
    sensitivity: pd.DataFrame
    backtest: Backtest | None
    too_short: bool
    ahead: PlanAhead | None = None
    plans_ahead: bool = False
    other_work: OtherWork | None = None


@dataclass(frozen=True)
class CapacityPlan:
    """Money and hours are for a year. The curves have `policy, label, x, value, low, high`.

    Attributes:
        saving: in total cost, against today's capacity run by today's rule; 0 if the
            planner owns no magazine, and so are the next two.
        saving_by_rule: the part of it that the recommended policy brings at today's capacity.
        payback_years: the extra price over the downtime cost saved; 0 if there is none to pay.
        next_slot: downtime cost that one slot more than recommended would save.
        as_good: candidates whose total with this policy is within noise of the recommendation's.
        target_capacity: the smallest candidate at which this policy meets the target hit rate.
    """

    scenario: Scenario
    benchmark: str
    proven: bool
    volume: economics.Volume
    capacities: list[int]
    left_out: list[int]
    switches: pd.DataFrame
    downtime: pd.DataFrame
    total: pd.DataFrame
    hit_rate: pd.DataFrame
    capacity: int
    policy: str
    yearly_cost: Estimate
    saving: Estimate
    saving_by_rule: float
    extra_price: float
    payback_years: float
    next_slot: Estimate
    as_good: list[int]
    target_capacity: int | None
    rates: tuple[float, float]
    residents: pd.DataFrame
    forecast: pd.DataFrame
    grounds: Grounds | None = None  # optional, as release 1.0 could build a plan without

    @property
    def option(self) -> Option:
        return Option(self.capacity, self.policy)

    @property
    def details(self) -> Grounds:
        if self.grounds is None:
            raise ToolswitchError("This plan has no grounds to show. Make it with plan_capacity.")
        return self.grounds

    @property
    def outlook(self) -> Outlook:
        return self.details.outlook


def candidates(scenario: Scenario) -> list[int]:
    """The offers, or the range: every capacity in it, or an even selection if it is long."""
    planner = scenario.planner
    if planner.offers:
        return sorted(offer.capacity for offer in planner.offers)
    smallest = planner.smallest or min(
        scenario.min_capacity, planner.largest or limits.MAX_CAPACITY
    )
    largest = planner.largest or max(scenario.total_size, smallest)
    affordable = REQUESTS_AT_FULL_DETAIL // (scenario.request_count * scenario.run_count)
    count = min(MOST_CANDIDATES, max(FEWEST_CANDIDATES, affordable))
    step = max(1, -(-(largest - smallest) // count))
    return sorted({*range(smallest, largest, step), largest})


def plan_capacity(scenario: Scenario, work: Work = INLINE) -> CapacityPlan:
    asked = candidates(scenario)
    capacities, benchmark = _feasible(scenario, asked), benchmark_of(scenario, len(asked))
    policies = list(dict.fromkeys([*online(), *scenario.policies, benchmark]))
    outlook, chosen = choice.weigh(scenario, capacities, policies, work.part(0, 2))
    open_sizes = sorted(set(capacities) & set(choice.open_capacities(outlook)))
    tested = backtest(scenario, open_sizes, work.part(1, 2))
    work = work.part(99, 100)  # the rest is many short runs
    ahead = plan_ahead(scenario, magazine_to_plan(outlook, chosen), work)
    share = 1.0  # of the rule's downtime, which is left if the recommendation is followed
    if plans_ahead := choice.prefers_planning(outlook, chosen, ahead):
        assert outlook.today and ahead
        chosen, share = outlook.today, ahead.share_of_hours

    today, recommended = outlook.today or chosen, scenario.changed(capacity=chosen.capacity)
    price = float(outlook.prices[outlook.at(chosen)[1]]) if outlook.today else 0.0
    hours_saved = (outlook.hours[outlook.at(today)] - outlook.hours[outlook.at(chosen)]).mean()
    labels = {name: label(name, samples.proven) for name, samples in outlook.samples.items()}
    return CapacityPlan(
        scenario=scenario,
        benchmark=benchmark,
        proven=outlook.samples[benchmark].proven,
        volume=economics.yearly_volume(scenario),
        capacities=outlook.capacities,
        left_out=[size for size in asked if size < scenario.min_capacity],
        switches=curves(labels, outlook.capacities, outlook.switch_ranges),
        downtime=curves(labels, outlook.capacities, outlook.hour_ranges),
        total=curves(labels, outlook.capacities, outlook.total_ranges),
        hit_rate=curves(labels, outlook.capacities, statistics.mean(outlook.hit_rates)),
        capacity=chosen.capacity,
        policy=chosen.policy,
        yearly_cost=Estimate(
            *(share * end for end in outlook.range_of(outlook.total_ranges, chosen))
        ),
        saving=statistics.mean(
            outlook.totals[outlook.at(today)] - share * outlook.totals[outlook.at(chosen)]
        ),
        saving_by_rule=float(outlook.saving(today._replace(policy=chosen.policy), today).value),
        extra_price=price,
        payback_years=economics.payback(price, hours_saved * scenario.planner.hourly_rate),
        next_slot=_next_slot(outlook, chosen, work),
        as_good=[] if plans_ahead else _as_good(outlook, chosen),
        target_capacity=choice.first_on_target(outlook, chosen.policy, outlook.capacities),
        rates=_rates(outlook, chosen),
        residents=worthwhile_residents(recommended, chosen.policy, work),
        forecast=forecast_worth(recommended, work),
        grounds=Grounds(
            outlook,
            *compare_options(outlook, chosen, work, ahead, plans_ahead),
            sensitivity(outlook, chosen, ahead),
            tested,
            _too_short(outlook, chosen),
            ahead,
            plans_ahead,
            other_work(outlook, chosen),
        ),
    )


def _feasible(scenario: Scenario, asked: list[int]) -> list[int]:
    """The candidates in which every job fits, and today's magazine."""
    feasible = {size for size in asked if size >= scenario.min_capacity}
    if not feasible:
        raise ToolswitchError(
            f"No candidate capacity is large enough. Include one of {scenario.min_capacity} slots "
            "or more."
        )
    owned = {scenario.capacity} if scenario.planner.magazine == "owned" else set()
    return sorted(feasible | owned)


def _next_slot(outlook: Outlook, chosen: Option, work: Work) -> Estimate:
    scenario, size = outlook.scenario, min(chosen.capacity + 1, limits.MAX_CAPACITY)
    larger = run_in_use(scenario, [size], [chosen.policy], work)[chosen.policy]
    hours = outlook.hours[outlook.at(chosen)] - economics.downtime_hours(scenario, larger)[0]
    return statistics.mean(hours * scenario.planner.hourly_rate)


def _as_good(outlook: Outlook, chosen: Option) -> list[int]:
    if not outlook.scenario.planner.priced:
        return []
    others = [size for size in choice.open_capacities(outlook) if size != chosen.capacity]
    savings = {size: outlook.saving(chosen, chosen._replace(capacity=size)) for size in others}
    return [size for size, saving in savings.items() if saving.low <= 0 <= saving.high]


def _rates(outlook: Outlook, chosen: Option) -> tuple[float, float]:
    sizes = choice.open_capacities(outlook)
    row, columns = outlook.at(chosen)[0], np.searchsorted(outlook.capacities, sizes)
    return economics.rates_that_hold(
        outlook.hours[row, columns].mean(axis=-1),
        outlook.write_offs[columns],
        sizes.index(chosen.capacity),
    )


def _too_short(outlook: Outlook, chosen: Option) -> bool:
    """A log of a year or more is never too short for a year."""
    runs = economics.runs_a_year(outlook.scenario)
    seen = outlook.switches[outlook.at(chosen)].mean() / runs * outlook.scenario.run_count
    return runs > 1 and outlook.growth.too_short_for(chosen.capacity, seen)
