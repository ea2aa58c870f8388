"""The recommendation in three sentences, and the quieter lines that follow the options."""

import math
from typing import Any, NamedTuple

from toolswitch_core.exhibits.advice.amounts import (
    about,
    as_rounded,
    duration,
    exact,
    money,
    payback_period,
    slots_worth,
    span,
    switches,
    with_currency,
)
from toolswitch_core.exhibits.advice.rounding import rounded_options
from toolswitch_core.exhibits.advice.yearly_work import evidence, other_reading, yearly_work
from toolswitch_core.exhibits.words import count, listed, policy_name
from toolswitch_core.policies import get_policy
from toolswitch_core.studies.planning import CapacityPlan
from toolswitch_core.studies.planning.choice import adds_computer, least_hours, least_saving
from toolswitch_core.studies.planning.economics import examples_in_use
from toolswitch_core.studies.planning.outlook import Option
from toolswitch_core.studies.planning.rules import instruction
from toolswitch_core.switch_times import SwitchTimes

TELLING_SHARE = 0.25  # of the downtime, from which an example time for each slot decides things
Row = Any  # of `rounded_options`


class Lead(NamedTuple):
    """What to do, what that saves and costs, and what it rests on: a sentence each."""

    action: str
    result: str
    basis: str


def lead(plan: CapacityPlan) -> Lead:
    rows = list(rounded_options(plan).itertuples())
    chosen, today = next(row for row in rows if row.recommended), plan.outlook.today
    if today is None:
        action, result = (
            _for_a_buyer(plan),
            _new_cost(plan, chosen) + _smaller_if_planned(plan, rows),
        )
    elif chosen.option == "nothing":
        action = f"Keep your {count(today.capacity, 'slot')} and today's rule: change nothing"
        result = _why_keep(plan, rows)
    else:
        action, result = _change(plan, today), _gain(plan, chosen) + _for_free(plan, rows)
    basis = listed(f"on {each}" for each in assumptions(plan))
    return Lead(f"{action}.", f"{result}.", f"This rests {basis}.")


def headline(plan: CapacityPlan) -> str:
    return " ".join(lead(plan))


def rule_line(plan: CapacityPlan) -> str:
    """What to do at the machine."""
    rule = f"{instruction(plan.policy, plan.scenario).removesuffix('.')} ({plan.policy})."
    if plan.details.plans_ahead:
        rule = "At the machine, follow Schedule's setup sheet."
    if reordered := plan.details.reordering:
        return f"{rule} Reordering the jobs would be worth {slots_worth(reordered.slots)}."
    return rule


def small_print(plan: CapacityPlan) -> str:
    """The ranges, and the lesser assumptions."""
    return " ".join(filter(None, [_ranges(plan), _assumed(plan)]))


def _speaks_of_money(plan: CapacityPlan) -> bool:
    """Not while every price is ours, or hours are free: then hours and switches say more."""
    planner = plan.scenario.planner
    ours = {"hourly_rate", "slot_price"} <= set(examples_in_use(plan.scenario))
    return planner.hourly_rate > 0 and not ours


def _money(value: float, plan: CapacityPlan) -> str:
    return with_currency(as_rounded(value), plan.scenario.planner)


def _unit(plan: CapacityPlan) -> str:
    """Follows a sentence's first sums of money, which have no sign until a currency is named."""
    return "" if plan.scenario.planner.currency.strip() else " (in your currency)"


def _hours(hours: float) -> str:
    return f"{as_rounded(hours)} hour{'s' * (hours != 1)}"


def _expected(plan: CapacityPlan) -> str:
    outlook = plan.outlook
    at = outlook.at(plan.option)
    load = f"{switches(outlook.switches[at].mean())} and {duration(outlook.hours[at].mean())}"
    return f"Expect about {load} of downtime a year"


def _new_rule(plan: CapacityPlan) -> str:
    policy = get_policy(plan.policy)
    if policy.needs_computer:
        return f"let a computer at the machine choose the tools to take out ({policy.name})"
    text = instruction(policy.name, plan.scenario).removesuffix(".")
    return text[:1].lower() + text[1:]


def _change(plan: CapacityPlan, today: Option) -> str:
    step = f"Go from {today.capacity:,} to {plan.capacity:,} slots"
    if plan.capacity == today.capacity:
        step = f"Keep your {count(today.capacity, 'slot')}"
    if plan.details.plans_ahead:
        return f"{step} and plan ahead with Schedule"
    return step if plan.policy == today.policy else f"{step} and change the rule: {_new_rule(plan)}"


def _gain(plan: CapacityPlan, row: Row) -> str:
    planner, today = plan.scenario.planner, plan.outlook.today
    assert today is not None
    computer = adds_computer(today.policy, plan.policy)
    aside = ", the computer's price aside" * computer
    if not _speaks_of_money(plan):
        saved = f"{_hours(row.fewer_hours)} of downtime"
        if row.fewer_switches > 0:  # smaller tools can make more switches take less time
            saved = f"{as_rounded(row.fewer_switches)} switches and {_hours(row.fewer_hours)}"
        slots = count(plan.capacity - today.capacity, "more slot")
        price = (
            f"for the price of {slots}" if plan.capacity > today.capacity else "in the same slots"
        )
        return f"That saves about {saved} a year, {price}"
    saves = f"saves about {_money(row.downtime_saved, plan)} a year in downtime"
    if not row.price:
        return f"That {saves}{_unit(plan)}{aside or ', with nothing to pay'}"
    price = with_currency(exact(row.price), planner)
    back = f", so it is paid back in {payback_period(row.payback_years)}" * (row.downtime_saved > 0)
    return f"That {saves} and costs {price} once{_unit(plan)}{back}{aside}"


def _saved(plan: CapacityPlan, row: Row) -> str:
    in_money = _speaks_of_money(plan)
    return f"about {_money(row.saving, plan) if in_money else _hours(row.fewer_hours)}"


def _for_free(plan: CapacityPlan, rows: list[Row]) -> str:
    """A clause on planning ahead, where that is not the advice but would be worth the trouble."""
    row, ahead = next((row for row in rows if row.option == "ahead"), None), plan.details.ahead
    if not row or not ahead or row.recommended:
        return ""
    if row.fewer_hours < least_hours(plan.scenario.planner) or row.fewer_hours <= 0:
        return ""
    if ahead.known and plan.option != plan.outlook.today and not plan.extra_price:
        return ""  # the advice is free too, and saves more
    if ahead.known:
        return f"; planning ahead instead would save {_saved(plan, row)} a year with nothing to pay"
    return f"; if you know the jobs ahead, Schedule would save {_saved(plan, row)} a year"


def _why_keep(plan: CapacityPlan, rows: list[Row]) -> str:
    now = rows[0]
    if not plan.details.options["switches"].iloc[0]:
        return "Every tool seen so far fits"
    cost = _expected(plan)
    if _speaks_of_money(plan):
        cost = f"Switches cost about {_money(now.total, plan)} a year{_unit(plan)}"
    return cost + (_for_free(plan, rows) or _why_not(plan, rows))


def _why_not(plan: CapacityPlan, rows: list[Row]) -> str:
    """What speaks against the best of the changes that were turned down."""
    scenario, options = plan.scenario, plan.details.options
    priced = scenario.planner.priced
    gains = options["saving"] if priced else options["hours"].iloc[0] - options["hours"]
    changes = ("rule", "ahead", "slots") if priced else ("rule", "ahead")
    better = [row for row in rows if row.option in changes and round(gains[row.Index], 6) > 0]
    if not better:
        larger = priced and plan.capacities[-1] > plan.capacity
        return ", and more slots would not pay" * larger
    best = max(better, key=lambda row: gains[row.Index])
    computer = adds_computer(plan.policy, best.policy)
    what = {"rule": "another rule", "ahead": "planning ahead", "slots": "more slots"}[best.option]
    what = "a computer at the machine" if computer else what
    if gains[best.Index] < least_saving(scenario, computer=computer):
        return f", and {what} would save too little of that to be worth the trouble"
    return f", and the data cannot show that {what} would save any of that"


def _for_a_buyer(plan: CapacityPlan) -> str:
    choice = f"For a new magazine, choose {count(plan.capacity, 'slot')}"
    switched = plan.outlook.switches[plan.outlook.at(plan.option)].any()
    return f"{choice}, and {_new_rule(plan)}" if switched else choice


def _new_cost(plan: CapacityPlan, row: Row) -> str:
    switched = plan.outlook.switches[plan.outlook.at(plan.option)].any()
    room = "It has room for every tool seen so far"
    if not _speaks_of_money(plan):
        return _expected(plan) if switched else room
    price = with_currency(exact(row.price), plan.scenario.planner)
    total = f"about {_money(row.total, plan)} a year"
    if switched:
        return f"It costs {price} to buy, and {total} in downtime and write-off{_unit(plan)}"
    return f"{room}, and costs {price} to buy, which is {total} in write-off{_unit(plan)}"


def _smaller_if_planned(plan: CapacityPlan, rows: list[Row]) -> str:
    row = next((row for row in rows if row.option == "ahead"), None)
    if not row or not _speaks_of_money(plan) or row.saving <= least_saving(plan.scenario):
        return ""
    slots = count(row.capacity, "slot")
    return f"; if you plan ahead with Schedule, {slots} would cost {_saved(plan, row)} a year less"


def assumptions(plan: CapacityPlan) -> list[str]:
    """The yearly work as it was understood, and all else that the planner has not given us."""
    data, volume, work = plan.scenario.data, plan.volume, yearly_work(plan)
    if volume.assumed:
        work = f"our example of {work}"
    if volume.files_fill_a_year:
        work += " (which makes these files about a year's work or more)"
    elif volume.doubt:
        work += " (an uncertain pace, taken from the dates)"
    props = [work, other_reading(data) if data else "generated demand"]
    if data and (plan.details.too_short or not plan.outlook.has_ranges):
        props.append("too short a log" + f" ({evidence(plan)})" * (not props[-1]))
    if plan.option != plan.outlook.today or plan.details.options["switches"].iloc[0]:
        props.append(_examples(plan))  # no price or time bears on a magazine that holds every tool
    return list(filter(None, props))


def _examples(plan: CapacityPlan) -> str:
    examples = set(examples_in_use(plan.scenario))
    if _share_of_slot_time(plan) < TELLING_SHARE:
        examples.discard("slot_seconds")
    kinds = {"times": {"switch_seconds", "slot_seconds"}, "prices": {"hourly_rate", "slot_price"}}
    if ours := [kind for kind, names in kinds.items() if names & examples]:
        return f"our example {listed(ours)}"
    return f"a {exact(plan.scenario.planner.years)}-year write-off" * ("years" in examples)


def _share_of_slot_time(plan: CapacityPlan) -> float:
    times, sizes = plan.scenario.switch_times, plan.outlook.growth.instance.sizes
    whole = times.per_tool(sizes).sum()
    return (
        whole and 1 - SwitchTimes(times.switch_seconds, 0, times.own).per_tool(sizes).sum() / whole
    )


def _ranges(plan: CapacityPlan) -> str:
    outlook, planner, parts = plan.outlook, plan.scenario.planner, []
    switched = outlook.range_of(outlook.switch_ranges, plan.option)
    if not planner.priced:
        reached = plan.target_capacity is not None
        aim = "the first to reach" if reached else "the nearest to"
        parts.append(f"Without prices, the size is {aim} {planner.target_hit_rate:g}% hits.")
    if math.isnan(switched.high):
        return " ".join(parts)
    if switched.value and not plan.details.plans_ahead:
        likely = span(about(round(switched.low)), about(math.ceil(switched.high)))
        parts.append(f"Expect {likely} switches a year while the product mix holds.")
    if plan.saving.value and planner.hourly_rate:
        ends = span(money(plan.saving.low, planner), money(plan.saving.high, planner))
        basis = "" if _speaks_of_money(plan) else " at our example prices"
        after = " after write-off" * bool(plan.extra_price)
        parts.append(f"The yearly saving{after} is {ends}{basis}.")
    if plan.as_good:
        sizes = sorted([*plan.as_good, plan.capacity])
        parts.append(f"From {sizes[0]:,} to {sizes[-1]:,} slots the cost is within noise.")
    return " ".join(parts)


def _assumed(plan: CapacityPlan) -> str:
    planner = plan.scenario.planner
    lesser = {
        "todays_policy": f"{policy_name(planner.todays_policy).lower()} as today's rule",
        "years": f"{exact(planner.years)} years to write off",
        "slot_seconds": f"{exact(planner.slot_seconds)} seconds more for each slot moved",
    }
    assumed = [text for name, text in lesser.items() if name in examples_in_use(plan.scenario)]
    sentences = [f"Assumes {listed(assumed)}."] if assumed else []
    if own := len(plan.scenario.switch_times.own):
        sentences.append(f"Your tool list gives the switch time of {count(own, 'tool')}.")
    return " ".join(sentences)
