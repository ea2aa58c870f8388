"""The tables that a decision is taken from: the options, what sways it, and the backtest."""

import math
from collections.abc import Iterator

import pandas as pd

from toolswitch_core.exhibits.advice.amounts import (
    about,
    as_rounded,
    exact,
    money,
    money_unit,
    payback_period,
    slots_worth,
    span,
    with_currency,
)
from toolswitch_core.exhibits.advice.rounding import rounded_options
from toolswitch_core.exhibits.advice.yearly_work import batch_noun, job_noun
from toolswitch_core.exhibits.parts import Table
from toolswitch_core.exhibits.words import NOTHING, count, listed, policy_name
from toolswitch_core.policies import get_policy
from toolswitch_core.scenario import Planner
from toolswitch_core.studies.planning import CapacityPlan
from toolswitch_core.studies.planning.batches import batches_of
from toolswitch_core.studies.planning.choice import adds_computer, least_hours
from toolswitch_core.studies.planning.economics import examples_in_use
from toolswitch_core.studies.planning.rules import instruction

NONE_SEEN = "none seen"
_OPTIONS = {
    "nothing": "Change nothing",
    "rule": "Change the rule",
    "slots": "Buy slots",
    "both": "Buy slots and change the rule",
    "smaller": "A smaller magazine",
    "chosen": "This magazine",
    "larger": "A larger magazine",
    "simplest": "The simplest rule",
    "ahead": "Plan ahead with Schedule",
    "reorder": "Reorder the jobs",
}
_INPUTS = {
    "yearly_jobs": "the yearly work",
    "switch_seconds": "the time a switch takes",
    "hourly_rate": "the cost of an hour",
    "slot_price": "the price of slots",
    "years": "the years to write off",
}


def seen(value: float) -> str:
    """A sample that shows none promises none."""
    return about(value) if value else NONE_SEEN


def without_blank_columns(rows: list[dict[str, str]]) -> list[dict[str, str]]:
    kept = [name for name in rows[0] if any(row[name] != NOTHING for row in rows)] if rows else []
    return [{name: row[name] for name in kept} for row in rows]


def options_table(plan: CapacityPlan) -> Table | None:
    """None if there is nothing to weigh: one option, without a switch."""
    options, planner = plan.details.options, plan.scenario.planner
    if len(options) == 1 and not options["switches"].any():
        return None

    def amount(value: float) -> str:
        return with_currency(as_rounded(value), planner) if round(value, 6) else NOTHING

    shown, rows = rounded_options(plan), []
    for row, switched in zip(shown.itertuples(), options["switches"], strict=True):
        noise = "*" * bool(round(row.saving, 6) and row.clear is False)
        parts = {"Downtime": amount(row.downtime_cost), "Write-off": amount(row.write_off)}
        rows.append(
            {
                "Option": _option_name(plan, row.option, row.policy)
                + " (recommended)" * row.recommended,
                "Slots": f"{row.capacity:,}",
                "Saves a year": amount(row.saving) + noise,
                "To pay": with_currency(exact(row.price), planner) if row.price else NOTHING,
                "Cost a year": amount(row.total),
                **(parts if shown["write_off"].any() and shown["downtime_cost"].any() else {}),
                "Switches a year": as_rounded(row.switches) if switched else NONE_SEEN,
                "Hours a year": as_rounded(row.hours) if switched else NONE_SEEN,
                "Rule": "Setup sheet" if row.option == "ahead" else policy_name(row.policy),
            }
        )
    data = options.assign(option=options["option"].map(_OPTIONS), currency=money_unit(planner))
    note = " ".join([*_money_notes(plan, shown), *_option_notes(plan, rows)])
    return Table("Your options", without_blank_columns(rows), data, note)


def _option_name(plan: CapacityPlan, option: str, policy: str) -> str:
    today, reordered = plan.outlook.today, plan.details.reordering
    if option == "reorder" and reordered:
        return f"{_OPTIONS[option]}: worth {slots_worth(reordered.slots)}"
    if option == "rule" and today and adds_computer(today.policy, policy):
        return f"{_OPTIONS[option]}, with a computer"
    return _OPTIONS[option]


def _money_notes(plan: CapacityPlan, shown: pd.DataFrame) -> Iterator[str]:
    planner = plan.scenario.planner
    if planner.priced:
        ours = {"hourly_rate", "slot_price"} & set(examples_in_use(plan.scenario))
        whose = {0: "", 1: ", and one price is our example", 2: ", at our example prices"}
        yield f"Money is in {money_unit(planner)}{whose[len(ours)]}."
        yield f"Cost a year is downtime plus a {as_rounded(planner.years)}-year write-off."
    for row in shown[shown["recommended"] & (shown["price"] > 0)].itertuples():
        if math.isfinite(row.payback_years):
            price = with_currency(exact(row.price), planner)
            saved = with_currency(as_rounded(row.downtime_saved), planner)
            time = payback_period(row.payback_years)
            yield f"Payback: {price} ÷ {saved} of downtime saved a year = {time}."
    change = "A change" if plan.outlook.today else "A rule other than the simplest"
    yield (
        f"{change} is advised only if it clearly saves {_threshold(planner, False)} a year, or "
        f"{_threshold(planner, True)} if it needs a computer."
    )


def _threshold(planner: Planner, computer: bool) -> str:
    """Such as "€400 (5 hours)"."""
    hours = least_hours(planner, computer=computer)
    time = f"{as_rounded(hours)} hour{'s' * (hours != 1)}"
    cost = with_currency(exact(hours * planner.hourly_rate), planner)
    return f"{cost} ({time})" if planner.hourly_rate else time


def _option_notes(plan: CapacityPlan, rows: list[dict[str, str]]) -> Iterator[str]:
    options = plan.details.options
    if any(row["Saves a year"].endswith("*") for row in rows):
        yield "* This difference may be noise."
    for name in options.loc[options["option"].isin(["rule", "simplest"]), "policy"]:
        if name != plan.policy and not get_policy(name).needs_computer:
            yield f"{policy_name(name)}: {instruction(name, plan.scenario)}"
    if ahead := plan.details.ahead:
        yield (
            f"Planning ahead keeps the order{'' if ahead.known else ', and needs the jobs in time'}"
            f": on {_tried_on(plan, ahead.jobs)}, from the same loaded tools, Schedule makes "
            f"{ahead.switches:,} switch{'es' * (ahead.switches != 1)} where the rule "
            f"makes {ahead.switches_by_rule:,.0f}."
        )
    if reordered := plan.details.reordering:
        yield (
            f"Reordering was tried on {_tried_on(plan, reordered.jobs)} under the same rule, free "
            "of due dates; Schedule plans that too."
        )


def _tried_on(plan: CapacityPlan, batches: int) -> str:
    which = "the latest" if batches < len(batches_of(plan.scenario)) else "your"
    return f"{which} {count(batches, batch_noun(plan))}"


def sensitivity_table(plan: CapacityPlan) -> Table | None:
    """None if no input moves the size or the money."""
    frame, planner = plan.details.sensitivity, plan.scenario.planner
    swings = frame[["slots_swing", "money_swing"]]
    if not swings.to_numpy().any():
        return None
    figure = "Saves a year" if plan.saving.value else "Cost a year"
    rows = [
        {
            "Input": _INPUTS[row.input].removeprefix("the ").capitalize(),
            "Size advised": span(f"{row.capacity_lowered:,}", f"{row.capacity_raised:,}"),
            figure: span(money(row.money_lowered, planner), money(row.money_raised, planner)),
            "Tried": "half to double" if row.example else "−20% to +25%",
            "Now": f"{_value(plan, row.input)}{' (our example)' * row.example}",
        }
        for row in frame.itertuples()
    ]
    names = listed(frame.loc[(swings == swings.iloc[0]).all(axis=1), "input"].map(_INPUTS))
    note = f"One input at a time. Money is in {money_unit(planner)}, and for the recommendation."
    if not frame["slots_swing"].any():
        note += " No range tried changes that size."
    return Table(f"Most sensitive to {names}", rows, frame, note)


def _value(plan: CapacityPlan, name: str) -> str:
    planner = plan.scenario.planner
    if name == "yearly_jobs":
        jobs, stated = plan.volume.jobs, planner.yearly_jobs or planner.yearly_runs
        return f"{f'{jobs:,.0f}' if stated else about(jobs)} {job_noun(plan.scenario.data)}s"
    if name == "slot_price" and planner.offers:
        return "as offered"
    value = exact(getattr(planner, name))
    units = {"switch_seconds": f"{value} s", "years": value}
    return units.get(name) or with_currency(value, planner)


def backtest_table(plan: CapacityPlan) -> Table | None:
    if (tested := plan.details.backtest) is None:
        return None
    rows = [
        {
            "Magazine": "Today's" if row.option == "today" else "Chosen on the earlier jobs",
            "Slots": f"{row.capacity:,}",
            "Rule": policy_name(row.policy),
            "Switches forecast": seen(row.forecast),
            "Likely range": span(about(round(row.low)), about(round(row.high))),
            "Actual": f"{row.actual:,}",
        }
        for row in tested.rows.itertuples()
    ]
    held = tested.rows["held"].all()
    note = (
        f"We chose on the first {count(tested.earlier_jobs, 'job')} alone, and ran the other "
        f"{tested.later_jobs:,}. The range {'held' if held else 'did not hold'}."
    )
    needed = tested.rows[["forecast", "actual"]].to_numpy().any()
    if not needed:
        note += " No switch was forecast, and none was needed."
    return Table("Backtest: forecast beside actual", rows if needed else [], tested.rows, note)
