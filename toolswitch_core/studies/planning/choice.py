"""From the outlook to one capacity and one rule."""

from collections.abc import Sequence

import numpy as np

from toolswitch_core.engine import Removal
from toolswitch_core.policies import get_policy
from toolswitch_core.scenario import Planner, Scenario
from toolswitch_core.studies import statistics
from toolswitch_core.studies.planning.outlook import Floats, Option, Outlook, outlook_of
from toolswitch_core.studies.planning.plan_ahead import PlanAhead
from toolswitch_core.studies.planning.rules import rules_on_offer
from toolswitch_core.studies.work import Work

CLOSER_LOOKS, SIZES_A_LOOK = 2, 9


def weigh(
    scenario: Scenario, capacities: Sequence[int], policies: Sequence[str], work: Work
) -> tuple[Outlook, Option]:
    """Run the candidates, look closer where they were thinned, and choose."""
    outlook = outlook_of(scenario, capacities, policies, work)
    for _ in range(CLOSER_LOOKS):
        size, rule = choose(outlook)
        cheapest = best_capacity(outlook, rule)
        if closer := _skipped_near(outlook, size) | _skipped_near(outlook, cheapest):
            sizes = sorted({*outlook.capacities, *closer})
            outlook = outlook_of(scenario, sizes, policies, work.part(99, 100))
    return outlook, choose(outlook)


def choose(outlook: Outlook, capacity: int | None = None) -> Option:
    """The simplest rule that no other beats by enough, at its own capacity or at the one given.

    Rules that a person can follow are weighed first. One that needs a computer must then beat the
    winner among those.
    """
    names = rules_to_advise(outlook.scenario)
    options = places = [Option(capacity or advised_capacity(outlook, name), name) for name in names]
    if not outlook.scenario.planner.priced:  # hours compare rules only in one magazine
        places = [option._replace(capacity=min(options).capacity) for option in options]
    costs = np.array([_costs(outlook)[outlook.at(place)] for place in places])
    chosen = _plainest(outlook, names, costs.mean(axis=-1))
    for computer in (False, True):
        rivals = [
            at for at, name in enumerate(names) if get_policy(name).needs_computer == computer
        ]
        first_computer = computer and not get_policy(names[chosen]).needs_computer
        least = least_saving(outlook.scenario, computer=first_computer)
        chosen = _winner(costs, chosen, rivals, least)
    return options[chosen]


def rules_to_advise(scenario: Scenario) -> list[str]:
    """Today's rule, and those on offer that a person or a computer can follow; simplest first."""
    planner, offered = scenario.planner, rules_on_offer(scenario)
    todays = planner.todays_policy if planner.magazine == "owned" else None
    return [name for name in offered if can_be_followed(name) or name == todays] or offered


def can_be_followed(rule: str) -> bool:
    """By an operator or by a computer. Nobody at a machine keeps marks or draws lots."""
    policy = get_policy(rule)
    return policy.for_operators or policy.needs_computer


def least_hours(planner: Planner, *, computer: bool = False) -> float:
    """The hours of downtime a year whose cost a change has to save."""
    return max(planner.min_saving_hours, planner.min_computer_saving_hours * computer)


def least_saving(scenario: Scenario, *, computer: bool = False) -> float:
    """The same in money, or still in hours if money is left out."""
    planner = scenario.planner
    return least_hours(planner, computer=computer) * (planner.hourly_rate if planner.priced else 1)


def adds_computer(rule: str, new_rule: str) -> bool:
    """Whether a change of rule brings a computer to a machine that had none."""
    return get_policy(new_rule).needs_computer and not get_policy(rule).needs_computer


def _winner(costs: Floats, holder: int, rivals: list[int], least: float) -> int:
    """The simplest rival within noise of the best, if it saves enough; else the holder."""
    means = costs.mean(axis=-1)
    field = sorted({holder, *(at for at in rivals if _enough(means[holder] - means[at], least))})
    costs, means, held = costs[field], means[field], field.index(holder)
    beaten = statistics.clearly_above(costs, costs[means.argmin()])
    if not beaten[held]:
        return holder
    # An erratic rule can hide in its own noise, so it has to earn its place over simpler ones.
    gains = statistics.clearly_above(costs[held], costs)
    return field[np.argmax(~beaten & gains & (means == np.minimum.accumulate(means)))]


def _enough(saving: float, least: float) -> bool:
    return bool(round(saving, 6) >= max(round(least, 6), 1e-6))


def _plainest(outlook: Outlook, names: list[str], means: Floats) -> int:
    """No rule is simpler than the one that the operators follow, unless it keeps nothing."""
    if outlook.today is None:
        return 0
    rule = outlook.today.policy
    at = names.index(rule)
    other = next((place for place in range(len(names)) if place != at), at)
    least = least_saving(outlook.scenario, computer=adds_computer(rule, names[other]))
    wasteful = get_policy(rule).removal is Removal.EVERYTHING
    return other if wasteful and _enough(means[at] - means[other], least) else at


def advised_capacity(outlook: Outlook, policy: str) -> int:
    """As `best_capacity`, but an owner buys only slots that save enough, and beyond noise.

    A log too short to show its noise is taken at its word, since more room surely helps.
    """
    today = outlook.today
    if today is None or not outlook.scenario.planner.priced:
        return best_capacity(outlook, policy)
    row, column = outlook.at(today._replace(policy=policy))
    savings = statistics.mean(outlook.totals[row, column] - outlook.totals[row, column:])
    least = least_saving(outlook.scenario)
    worthwhile = [
        (round(saving, 6), -size)
        for size, saving, low in zip(open_capacities(outlook), *savings[:2], strict=True)
        if _enough(saving, least) and not low <= 0
    ]
    return -max(worthwhile)[1] if worthwhile else today.capacity


def prefers_planning(outlook: Outlook, chosen: Option, ahead: PlanAhead | None) -> bool:
    """Whether planning ahead in today's magazine saves enough, and no less than `chosen`."""
    today, planner = outlook.today, outlook.scenario.planner
    if not (today and ahead and ahead.known):
        return False
    if not planner.priced and chosen.capacity != today.capacity:
        return False  # the target hit rate asks for those slots
    now, other = (_costs(outlook)[outlook.at(option)].mean() for option in (today, chosen))
    planned = now * ahead.share_of_hours
    return _enough(now - planned, least_saving(outlook.scenario)) and bool(planned <= other)


def best_capacity(outlook: Outlook, policy: str) -> int:
    """The cheapest, and of equals the smallest. Without prices: the first to meet the target."""
    sizes = open_capacities(outlook)
    if not outlook.scenario.planner.priced and (met := first_on_target(outlook, policy, sizes)):
        return met
    return min(sizes, key=lambda size: _costs(outlook)[outlook.at(Option(size, policy))].mean())


def open_capacities(outlook: Outlook) -> list[int]:
    """An owned magazine is paid for, so nothing smaller is an option."""
    today = outlook.today
    return [size for size in outlook.capacities if today is None or size >= today.capacity]


def first_on_target(outlook: Outlook, policy: str, sizes: Sequence[int]) -> int | None:
    target = outlook.scenario.planner.target_hit_rate / 100 - 1e-12
    hits = outlook.hit_rates.mean(axis=-1)
    return next((size for size in sizes if hits[outlook.at(Option(size, policy))] >= target), None)


def _costs(outlook: Outlook) -> Floats:
    return outlook.totals if outlook.scenario.planner.priced else outlook.hours


def _skipped_near(outlook: Outlook, capacity: int) -> set[int]:
    planner, sizes = outlook.scenario.planner, open_capacities(outlook)
    if planner.offers:
        return set()
    at = sizes.index(capacity)
    low, high = sizes[max(at - 1, 0)], sizes[min(at + 1, len(sizes) - 1)]
    between = np.linspace(low, high, SIZES_A_LOOK + 2).round().astype(int).tolist()
    least, most = planner.smallest or 0, planner.largest or outlook.scenario.total_size
    return {size for size in between if least <= size <= most} - set(sizes)
