"""What a recommendation rests on: its assumptions and its ranges."""

import math

from toolswitch_core.exhibits.advice.amounts import (
    about,
    exact,
    money,
    span,
)
from toolswitch_core.exhibits.advice.yearly_work import evidence, other_reading, yearly_work
from toolswitch_core.exhibits.words import count, listed, policy_name
from toolswitch_core.studies.planning import CapacityPlan
from toolswitch_core.studies.planning.economics import examples_in_use
from toolswitch_core.switch_times import SwitchTimes

TELLING_SHARE = 0.25  # of the downtime, from which an example time for each slot decides things


def small_print(plan: CapacityPlan) -> str:
    """The ranges, and the lesser assumptions."""
    return " ".join(filter(None, [_ranges(plan), _assumed(plan)]))


def speaks_of_money(plan: CapacityPlan) -> bool:
    """Not while every price is ours, or hours are free: then hours and switches say more."""
    planner = plan.scenario.planner
    ours = {"hourly_rate", "slot_price"} <= set(examples_in_use(plan.scenario))
    return planner.hourly_rate > 0 and not ours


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
    without = SwitchTimes(times.switch_seconds, 0, times.own).per_tool(sizes).sum()
    return whole and 1 - without / whole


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
        basis = "" if speaks_of_money(plan) else " at our example prices"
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
