"""The tables behind a decision, for whoever wants to check it."""

import math

import pandas as pd

from toolswitch_core.exhibits.advice.amounts import (
    about,
    exact,
    money,
    money_unit,
    span,
    with_currency,
)
from toolswitch_core.exhibits.advice.deciding import seen, without_blank_columns
from toolswitch_core.exhibits.advice.yearly_work import yearly_work
from toolswitch_core.exhibits.parts import Table
from toolswitch_core.exhibits.words import NOTHING, count, number
from toolswitch_core.policies import online
from toolswitch_core.studies.benchmark import label
from toolswitch_core.studies.planning import CapacityPlan
from toolswitch_core.studies.planning.choice import rules_to_advise
from toolswitch_core.studies.planning.running import stretch_count

LEAST_WORTH = 0.1  # slots


def figures_table(plan: CapacityPlan, aim: str) -> Table:
    scenario, planner, target = plan.scenario, plan.scenario.planner, plan.target_capacity
    answers = {
        "Yearly work": f"{yearly_work(plan)} ({plan.volume.source})",
        f"Smallest candidate with {planner.target_hit_rate:g}% hits": (
            count(target, "slot") if target else "none reaches it"
        ),
    }
    if plan.next_slot.value:
        change = "saves" if plan.next_slot.value > 0 else "adds"
        slot = f"{change} about {money(abs(plan.next_slot.value), planner)} a year in downtime"
        slot += " if you do not plan ahead" * plan.details.plans_ahead
        write_off = f", and costs {money(planner.slot_price / planner.years, planner)} a year"
        answers["One more slot"] = slot if planner.offers else slot + write_off
    if planner.priced and plan.rates[0] <= planner.hourly_rate <= plan.rates[1]:
        low, high = (with_currency(about(rate, 3), planner) for rate in plan.rates)
        rates = f"{low} or more" if math.isinf(plan.rates[1]) else f"{low} to {high}"
        answers["This size is cheapest if an hour costs"] = (
            "anything" if plan.rates == (0, math.inf) else rates
        )
    rows = [{"Question": question, "Answer": answer} for question, answer in answers.items()]
    samples = [
        f"Ranges come from {amount:,} {kind}, and cover no change in the product mix."
        for kind, amount in (
            ("replications", scenario.run_count),
            ("stretches of the jobs", stretch_count(scenario)),
        )
        if amount > 1
    ]
    start = "Every figure is for a magazine that is already in use."
    return Table("Further figures", rows, pd.DataFrame(rows), _note(plan, start, *samples, aim))


def _note(plan: CapacityPlan, *sentences: str) -> str:
    """For a table with money in it, which has no sign until the planner names a currency."""
    planner = plan.scenario.planner
    unnamed = planner.priced and not planner.currency.strip()
    return " ".join([*sentences, *[f"Money is in {money_unit(planner)}."] * unnamed])


def residents_table(plan: CapacityPlan) -> Table | None:
    if plan.residents.empty:
        return None
    rows = [
        {
            "Tool": row.tool,
            "Slots": str(row.size),
            "Share of requests": number(row.share, ".0%"),
            **_saves(plan, row.hours, row.saving),
        }
        for row in plan.residents.itertuples()
    ]
    note = (
        "The most used tools, given a fixed place in turn at the recommended capacity; "
        "each saving comes on top of those above it."
    )
    if plan.scenario.run_count > 1:
        note += " Generated tools differ between replications; these are the first's."
    return Table("Tools worth keeping resident", rows, plan.residents, _note(plan, note))


def forecast_table(plan: CapacityPlan) -> Table | None:
    frame = plan.forecast
    # A window that spans much of the log also sees it end, which a year's work does not.
    told = (frame["slots"] >= LEAST_WORTH) & (2 * frame["window"] <= plan.scenario.job_count)
    rows = [
        {
            "Jobs known ahead, W": f"{row.window:,}",
            "Worth, in slots": about(round(row.slots, 1)),
            **_saves(plan, row.hours, row.saving),
        }
        for row in frame[told].itertuples()
    ]
    note = (
        f"At {count(plan.capacity, 'slot')}: without the forecast, lookahead would need that many "
        "more to move as little."
    )
    return Table("What a forecast is worth", rows, frame, _note(plan, note)) if rows else None


def _saves(plan: CapacityPlan, hours: float, saving: float) -> dict[str, str]:
    planner = plan.scenario.planner
    priced = {"Saves a year": money(saving, planner)} if planner.hourly_rate else {}
    return {"Hours saved a year": about(hours), **priced}


def candidates_data(plan: CapacityPlan) -> pd.DataFrame:
    """Every capacity under every policy, the benchmark included."""
    data = plan.total[["policy", "x"]].rename(columns={"x": "capacity"})
    return data.assign(
        switches=plan.switches["value"],
        downtime_hours=plan.downtime["value"],
        hit_rate=plan.hit_rate["value"],
        total=plan.total["value"],
        total_low=plan.total["low"],
        total_high=plan.total["high"],
        switches_low=plan.switches["low"],
        switches_high=plan.switches["high"],
    )


def rules_table(plan: CapacityPlan) -> Table | None:
    data = candidates_data(plan)
    data = data[(data["capacity"] == plan.capacity) & data["policy"].isin(online())]
    if not data.loc[data["policy"] == plan.policy, "switches"].any():
        return None
    data, allowed = (
        data.sort_values("downtime_hours", kind="stable"),
        rules_to_advise(plan.scenario),
    )
    names = [label(name) + "*" * (name not in allowed) for name in data["policy"]]
    note = (
        "A simpler rule is recommended unless another saves enough, and beyond noise. "
        "* Not among the rules to choose from, or not one for a person to follow."
    )
    title = f"Each rule at {count(plan.capacity, 'slot')}"
    return Table(title, _yearly_rows(plan, "Rule", names, data), data, _note(plan, note))


def capacities_table(plan: CapacityPlan) -> Table:
    data = candidates_data(plan)
    own = data[data["policy"] == plan.policy]
    rows = _yearly_rows(plan, "Slots", [exact(size) for size in own["capacity"]], own)
    return Table(
        "Each candidate capacity", rows, data, _note(plan, f"Run by {label(plan.policy)}.")
    )


def _yearly_rows(
    plan: CapacityPlan, heading: str, names: list[str], data: pd.DataFrame
) -> list[dict[str, str]]:
    rows = [
        {
            heading: name,
            "Switches a year": seen(row.switches),
            "Likely range": span(about(row.switches_low), about(row.switches_high)),
            "Hours a year": seen(row.downtime_hours),
            "Hit rate": number(row.hit_rate, ".1%"),
            "Cost a year": money(row.total, plan.scenario.planner) if row.total else NOTHING,
        }
        for name, row in zip(names, data.itertuples(), strict=True)
    ]
    return without_blank_columns(rows)
