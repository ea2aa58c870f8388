"""Which input the answer depends on most."""

from dataclasses import replace

import pandas as pd

from toolswitch_core.scenario import Offer
from toolswitch_core.studies.grid import Samples
from toolswitch_core.studies.planning.choice import advised_capacity, prefers_planning
from toolswitch_core.studies.planning.economics import examples_in_use, yearly_volume
from toolswitch_core.studies.planning.outlook import Option, Outlook
from toolswitch_core.studies.planning.plan_ahead import PlanAhead

INPUTS = ("yearly_jobs", "switch_seconds", "hourly_rate", "slot_price", "years")
DOUBT_OF_AN_EXAMPLE, DOUBT_OF_AN_ENTRY = 2, 1.25  # an input may be off by this factor
_COLUMNS = (
    *("input", "example", "factor", "capacity_lowered", "capacity_raised"),
    *("money_lowered", "money_raised", "slots_swing", "money_swing"),
)


def sensitivity(outlook: Outlook, chosen: Option, ahead: PlanAhead | None = None) -> pd.DataFrame:
    """Each input lowered and raised, the one that moves the answer most first.

    The capacity is the one that would then be advised. The money is what the chosen option would
    then save a year if it is a change from today, and otherwise what it would cost. `ahead` is
    what planning ahead offers in today's magazine.
    """
    planned = ahead if prefers_planning(outlook, chosen, ahead) else None
    examples, rows = examples_in_use(outlook.scenario), []
    for name in INPUTS if outlook.scenario.planner.priced else ():
        factor = DOUBT_OF_AN_EXAMPLE if name in examples else DOUBT_OF_AN_ENTRY
        sides = [_scaled(outlook, name, scale) for scale in (1 / factor, factor)]
        money = [_money(side, chosen, planned) for side in sides]
        sizes = [_size(side, chosen.policy, ahead) for side in sides]
        swings = abs(sizes[0] - sizes[1]), round(abs(money[0] - money[1]), 6)
        rows.append((name, name in examples, factor, *sizes, *money, *swings))
    frame = pd.DataFrame(rows, columns=_COLUMNS)
    return frame.sort_values(["slots_swing", "money_swing"], ascending=False, ignore_index=True)


def _money(outlook: Outlook, chosen: Option, planned: PlanAhead | None) -> float:
    cost = outlook.totals[outlook.at(chosen)].mean()
    if planned:
        return cost * (1 - planned.share_of_hours)
    today = outlook.today
    return outlook.saving(chosen, today).value if today and chosen != today else cost


def _size(outlook: Outlook, policy: str, ahead: PlanAhead | None) -> int:
    best = Option(advised_capacity(outlook, policy), policy)
    return outlook.scenario.capacity if prefers_planning(outlook, best, ahead) else best.capacity


def _scaled(outlook: Outlook, name: str, scale: float) -> Outlook:
    scenario, planner = outlook.scenario, outlook.scenario.planner
    if name == "switch_seconds":  # every switch takes longer alike, so no rule decides otherwise
        slower = {rule: _slower(samples, scale) for rule, samples in outlook.samples.items()}
        return replace(outlook, samples=slower)
    value = yearly_volume(scenario).jobs if name == "yearly_jobs" else getattr(planner, name)
    changes = {name: value * scale}
    if name == "yearly_jobs":
        changes["yearly_runs"] = None
    if name == "slot_price":
        changes["offers"] = tuple(Offer(size, price * scale) for size, price in planner.offers)
    changed = scenario.model_copy(update={"planner": planner.model_copy(update=changes)})
    return replace(outlook, scenario=changed)


def _slower(samples: Samples, scale: float) -> Samples:
    tallies = samples.tallies.copy()
    tallies["seconds"] *= scale
    return replace(samples, tallies=tallies)
