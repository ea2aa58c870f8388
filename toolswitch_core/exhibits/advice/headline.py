"""The recommendation in three sentences."""

from typing import Any, NamedTuple

from toolswitch_core.exhibits.advice.amounts import (
    as_rounded,
    duration,
    exact,
    payback_period,
    slots_worth,
    switches,
    with_currency,
)
from toolswitch_core.exhibits.advice.basis import TELLING_SHARE as TELLING_SHARE
from toolswitch_core.exhibits.advice.basis import assumptions, speaks_of_money
from toolswitch_core.exhibits.advice.basis import small_print as small_print
from toolswitch_core.exhibits.advice.other_work import doubt_of
from toolswitch_core.exhibits.advice.rounding import rounded_options
from toolswitch_core.exhibits.words import count, listed
from toolswitch_core.policies import get_policy
from toolswitch_core.studies.planning import CapacityPlan
from toolswitch_core.studies.planning.choice import adds_computer, least_hours, least_saving
from toolswitch_core.studies.planning.outlook import Option
from toolswitch_core.studies.planning.rules import instruction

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
        action = _for_a_buyer(plan)
        result = _new_cost(plan, chosen) + _smaller_if_planned(plan, rows)
    elif chosen.option == "nothing":
        action = f"Keep your {count(today.capacity, 'slot')} and today's rule: change nothing"
        result = _why_keep(plan, rows)
    else:
        action, result = _change(plan, today), _gain(plan, chosen) + _for_free(plan, rows)
    basis = listed(f"on {each}" for each in assumptions(plan))
    doubt = doubt_of(plan)
    return Lead(f"{action}{doubt.condition}.", f"{result}.", f"This rests {basis}{doubt.outcome}.")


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
    if not speaks_of_money(plan):
        saved = f"{_hours(row.fewer_hours)} of downtime"
        if row.fewer_switches > 0:  # smaller tools can make more switches take less time
            saved = f"{as_rounded(row.fewer_switches)} switches and {_hours(row.fewer_hours)}"
        more = plan.capacity - today.capacity
        price = f"for the price of {count(more, 'more slot')}" if more else "in the same slots"
        return f"That saves about {saved} a year, {price}"
    saves = f"saves about {_money(row.downtime_saved, plan)} a year in downtime"
    if not row.price:
        return f"That {saves}{_unit(plan)}{aside or ', with nothing to pay'}"
    price = with_currency(exact(row.price), planner)
    back = f", so it is paid back in {payback_period(row.payback_years)}" * (row.downtime_saved > 0)
    return f"That {saves} and costs {price} once{_unit(plan)}{back}{aside}"


def _saved(plan: CapacityPlan, row: Row) -> str:
    in_money = speaks_of_money(plan)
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
    if speaks_of_money(plan):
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
    if not speaks_of_money(plan):
        return _expected(plan) if switched else room
    price = with_currency(exact(row.price), plan.scenario.planner)
    total = f"about {_money(row.total, plan)} a year"
    if switched:
        return f"It costs {price} to buy, and {total} in downtime and write-off{_unit(plan)}"
    return f"{room}, and costs {price} to buy, which is {total} in write-off{_unit(plan)}"


def _smaller_if_planned(plan: CapacityPlan, rows: list[Row]) -> str:
    row = next((row for row in rows if row.option == "ahead"), None)
    if not row or not speaks_of_money(plan) or row.saving <= least_saving(plan.scenario):
        return ""
    slots = count(row.capacity, "slot")
    return f"; if you plan ahead with Schedule, {slots} would cost {_saved(plan, row)} a year less"
