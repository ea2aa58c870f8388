"""The few things that a planner could do, side by side."""

import numpy as np
import pandas as pd

from toolswitch_core.studies.planning import economics
from toolswitch_core.studies.planning.choice import (
    best_capacity,
    choose,
    open_capacities,
    rules_to_advise,
)
from toolswitch_core.studies.planning.outlook import Option, Outlook
from toolswitch_core.studies.planning.plan_ahead import PlanAhead
from toolswitch_core.studies.planning.reordering import Reordering, reordering
from toolswitch_core.studies.work import Work

OTHER_SIZE = 1.25  # how much smaller or larger a magazine worth comparing is


def compare_options(
    outlook: Outlook,
    chosen: Option,
    work: Work,
    ahead: PlanAhead | None = None,
    plans_ahead: bool = False,
) -> tuple[pd.DataFrame, Reordering | None]:
    """One row an option, and what reordering would bring. `plans_ahead` recommends `ahead`.

    The columns are `option, recommended, capacity, policy, switches, hours, price, total, saving,
    clear, downtime_cost, write_off, payback_years`. Savings are against today, or else against the
    recommendation; `clear` is "beyond noise".
    """
    today = outlook.today
    options = _changes(outlook, today, chosen) if today else _sizes(outlook, chosen)
    base, planned = today or chosen, magazine_to_plan(outlook, chosen)
    rows = [
        _row(outlook, name, option, base) | {"recommended": option == chosen and not plans_ahead}
        for name, option in options.items()
    ]
    if ahead:
        rows.append(_row(outlook, "ahead", planned, base, ahead) | {"recommended": plans_ahead})
    if reordered := reordering(outlook.scenario, planned, work):
        rows.append(_row(outlook, "reorder", planned, base, reordered))
    return pd.DataFrame(rows), reordered


def magazine_to_plan(outlook: Outlook, chosen: Option) -> Option:
    """Where a schedule could take the place of slots: today's magazine, or a smaller new one."""
    smaller = _other_size(outlook, chosen.capacity, 1 / OTHER_SIZE)
    return outlook.today or chosen._replace(capacity=smaller)


def _changes(outlook: Outlook, today: Option, chosen: Option) -> dict[str, Option]:
    options = {"nothing": today}
    new_rule = chosen.policy != today.policy
    rule = today._replace(policy=chosen.policy) if new_rule else _other_rule(outlook, today)
    if not outlook.alike(rule, today):
        options["rule"] = rule
    buys_alone = chosen.capacity != today.capacity and not new_rule
    size = chosen.capacity if buys_alone else best_capacity(outlook, today.policy)
    if size == today.capacity and outlook.hours[outlook.at(today)].any():
        size = _other_size(outlook, today.capacity, OTHER_SIZE)  # to show why not
    if size != today.capacity:
        options["slots"] = today._replace(capacity=size)
    if new_rule and chosen.capacity != today.capacity:
        options["both"] = chosen
    return options


def _other_rule(outlook: Outlook, today: Option) -> Option:
    """For today's magazine: the rule that we would advise, or else the best of the others."""
    advised = choose(outlook, today.capacity)
    if not outlook.alike(advised, today) or not outlook.hours[outlook.at(today)].any():
        return advised
    others = [today._replace(policy=name) for name in rules_to_advise(outlook.scenario)]
    return min(
        (other for other in others if not outlook.alike(other, today)),
        key=lambda other: outlook.hours[outlook.at(other)].mean(),
        default=today,
    )


def _sizes(outlook: Outlook, chosen: Option) -> dict[str, Option]:
    sizes = {
        "smaller": _other_size(outlook, chosen.capacity, 1 / OTHER_SIZE),
        "chosen": chosen.capacity,
        "larger": _other_size(outlook, chosen.capacity, OTHER_SIZE),
    }
    options = {
        name: chosen._replace(capacity=size)
        for name, size in sizes.items()
        if name == "chosen" or size != chosen.capacity
    }
    if (simplest := rules_to_advise(outlook.scenario)[0]) != chosen.policy:
        options["simplest"] = Option(best_capacity(outlook, simplest), simplest)
    return options


def _other_size(outlook: Outlook, capacity: int, factor: float) -> int:
    """The candidate nearest to `factor` times the capacity, on that side; else the capacity."""
    side = [size for size in open_capacities(outlook) if (size - capacity) * (factor - 1) > 0]
    return min(side, key=lambda size: abs(size - factor * capacity), default=capacity)


def _row(
    outlook: Outlook,
    name: str,
    option: Option,
    base: Option,
    planned: PlanAhead | Reordering | None = None,
) -> dict[str, object]:
    at, rate = outlook.at(option), outlook.scenario.planner.hourly_rate
    hours = outlook.hours[at].mean() * (planned.share_of_hours if planned else 1)
    price, write_off = outlook.prices[at[1]], outlook.write_offs[at[1]]
    hours_saved = outlook.hours[outlook.at(base)].mean() - hours
    payback = economics.payback(price, hours_saved * rate) if outlook.today else np.inf
    saving = outlook.saving(option, base)
    # One schedule has no interval, and a log too short for one is taken at its word on slots.
    judged = not planned and (outlook.has_ranges or option.policy != base.policy)
    return {
        "option": name,
        "recommended": False,
        **option._asdict(),
        "switches": outlook.switches[at].mean() * (planned.share_of_switches if planned else 1),
        "hours": hours,
        "price": price,
        "total": hours * rate + write_off,
        "saving": hours_saved * rate + outlook.write_offs[outlook.at(base)[1]] - write_off,
        "clear": bool(np.sign(saving.low) == np.sign(saving.high)) if judged else None,
        "downtime_cost": hours * rate,
        "write_off": write_off,
        "payback_years": payback if np.isfinite(payback) else np.nan,
    }
