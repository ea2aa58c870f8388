"""What a purchase is worth if the year brings other work than the files, in words."""

from typing import NamedTuple

from toolswitch_core.exhibits.advice.amounts import (
    about,
    duration,
    money,
    payback_period,
    switches,
)
from toolswitch_core.exhibits.advice.basis import speaks_of_money
from toolswitch_core.exhibits.advice.yearly_work import batch_noun
from toolswitch_core.exhibits.words import count
from toolswitch_core.studies.planning import CapacityPlan
from toolswitch_core.studies.planning.choice import least_saving

TELLING_LOSS = 0.2  # of the downtime saved


class Doubt(NamedTuple):
    """A clause for the action, one for what it rests on, and a caveat with the arithmetic."""

    condition: str = ""
    outcome: str = ""
    caveat: str = ""


def doubt_of(plan: CapacityPlan) -> Doubt:
    """Empty unless slots are to be bought, and tools that the files lack would tell."""
    other, outlook, today = plan.details.other_work, plan.outlook, plan.outlook.today
    if other is None or (today and today.capacity == plan.capacity):
        return Doubt()
    planner, forecast = plan.scenario.planner, outlook.hours[outlook.at(plan.option)].mean()
    rate, caveat = planner.hourly_rate, _arithmetic(plan)
    if (other.hours - forecast) * (rate if planner.priced else 1) < least_saving(plan.scenario):
        return Doubt()
    but = "; if other work brings other tools, "
    if today is None:
        return Doubt("", f"{but}expect about {switches(other.switches)} a year", caveat)
    now = other.hours_of(outlook, today)
    saved = now - other.hours
    if saved > (1 - TELLING_LOSS) * (outlook.hours[outlook.at(today)].mean() - forecast):
        return Doubt(caveat=caveat)
    outcome = f"the saving is nearer {duration(saved)} a year"
    if not saved:
        outcome = "the slots may save nothing"
    elif speaks_of_money(plan):
        outcome = f"the saving is nearer {money(saved * rate, planner)} a year"
        if plan.extra_price:
            outcome += f", paid back in {payback_period(plan.extra_price / (saved * rate))}"
    return Doubt(_condition(plan, now, saved), but + outcome, caveat)


def _condition(plan: CapacityPlan, hours_today: float, hours_saved: float) -> str:
    """Says what to do instead, if other work would overturn the advice."""
    planner, ahead, least = plan.scenario.planner, plan.details.ahead, least_saving(plan.scenario)
    if not planner.priced:
        return ""
    bought = hours_saved * planner.hourly_rate - plan.extra_price / planner.years
    share = ahead.share_of_hours if ahead and ahead.known else 1
    planned = hours_today * (1 - share) * planner.hourly_rate
    if bought >= max(least, planned):
        return ""
    instead = "plan ahead with Schedule" if planned >= max(least, 1e-6) else "buy none yet"
    return f", but only if this same work recurs all year; otherwise {instead}"


def _arithmetic(plan: CapacityPlan) -> str:
    other, data = plan.details.other_work, plan.scenario.data
    assert other is not None and data is not None
    parts = count(other.parts, batch_noun(plan))
    if other.in_stretches:
        parts = f"{other.parts} stretches of the log"
    text = (
        f"Of the {count(len(plan.outlook.growth.first_jobs), 'tool')} in use, {other.rare_tools:,} "
        f"{'is' if other.rare_tools == 1 else 'are'} needed in only one of the {parts}. Other work "
        f"would bring about as many new ones: {other.rare_tools:,} × {about(other.runs, 3)} makes "
        f"about {switches(other.switches)} and {duration(other.hours)} a year, even at "
        f"{count(plan.capacity, 'slot')}."
    )
    if data.spare_tools:
        text += f" Your tool list has {count(len(data.spare_tools), 'tool')} that no job here uses."
    return text
