"""What the data cannot carry, to be said beside the recommendation."""

import re

from toolswitch_core.exhibits.advice.amounts import about, period, switches
from toolswitch_core.exhibits.advice.other_work import doubt_of
from toolswitch_core.exhibits.advice.yearly_work import (
    batch_noun,
    evidence,
    job_noun,
    other_reading,
    yearly_work,
)
from toolswitch_core.exhibits.words import count, listed
from toolswitch_core.policies import OPTIMUM
from toolswitch_core.studies.planning import CapacityPlan
from toolswitch_core.studies.planning.batches import orders_and_parts

LATE_IN_ANY_RUN = 0.1  # of the tools
_SAY_RUNS = "Say how much work the files are (--yearly-runs 52 for one week's)."


def caveats(plan: CapacityPlan) -> tuple[str, ...]:
    inputs = (_files_fill_a_year, _pace, _other_reading)
    results = (_too_short, _other_work, _new_tools, _no_switch, _noise, _backtest, _range, _proof)
    return tuple(filter(None, (check(plan) for check in (*inputs, *results))))


def without_flags(text: str) -> str:
    """For the page, which has a control where a caveat names a flag."""
    return re.sub(r" \(--[^)]*\)", "", text)


def _too_short(plan: CapacityPlan) -> str:
    scenario = plan.scenario
    sample, remedy = ("log", "Give a longer one") if scenario.data else ("run", "Raise T")
    if not plan.outlook.has_ranges:
        return (
            f"A {sample} of {evidence(plan)} is too short to rank the rules or give a range: "
            "the figures hold only if it repeats all year."
        )
    if not plan.details.too_short:
        return ""
    return (
        f"The {sample} is too short for {count(plan.capacity, 'slot')}: it shows few switches at "
        f"that size, and tools that it missed would add more. {remedy} if you can."
    )


def _other_work(plan: CapacityPlan) -> str:
    return doubt_of(plan).caveat


def _new_tools(plan: CapacityPlan) -> str:
    growth = plan.outlook.growth
    # Some rare tool comes late in nearly every generated run, and the replications cover that.
    usual = LATE_IN_ANY_RUN * len(growth.first_jobs) if plan.scenario.run_count > 1 else 0
    if growth.late_tools <= usual:
        return ""
    return (
        f"New tools are still appearing: {growth.late_tools:,} of {len(growth.first_jobs):,} came "
        f"in the last quarter of the {batch_noun(plan)}s. Expect more."
    )


def _no_switch(plan: CapacityPlan) -> str:
    value, _, high = plan.outlook.range_of(plan.outlook.switch_ranges, plan.option)
    if value or (_other_work(plan) and not high > 0):
        return ""
    most = f"allow for up to {switches(high)} a year" if high > 0 else "any other tool brings some"
    return (
        f"No switch was seen at {count(plan.capacity, 'slot')}, but a sample cannot promise that: "
        f"{most}."
    )


def _noise(plan: CapacityPlan) -> str:
    if plan.saving.low < 0 < plan.saving.value:
        return "The saving is within noise: the data cannot tell it from none."
    return ""


def _backtest(plan: CapacityPlan) -> str:
    tested = plan.details.backtest
    if tested is None or tested.rows["held"].all():
        return ""
    row = tested.rows[~tested.rows["held"]].iloc[-1]
    return (
        f"The backtest missed its range: at {count(row.capacity, 'slot')}, the log's earlier part "
        f"forecast {switches(row.forecast)} for the rest, which needed {row.actual:,}."
    )


def _pace(plan: CapacityPlan) -> str:
    if not plan.volume.doubt:
        return ""
    runs = about(plan.volume.jobs / plan.scenario.job_count)
    return (
        f"The {yearly_work(plan)} come from dates that {plan.volume.doubt}. At that pace, all this "
        f"work is done {runs} times a year. {_SAY_RUNS}"
    )


def _range(plan: CapacityPlan) -> str:
    planner, parts = plan.scenario.planner, []
    if plan.left_out:
        sizes = listed(map(str, plan.left_out))
        parts.append(f"Left out, as a job needs {plan.scenario.min_capacity} slots: {sizes}.")
    at_the_end = not planner.offers and plan.capacity == plan.capacities[-1]
    if at_the_end and plan.next_slot.value > planner.slot_price / planner.years:
        parts.append("One slot more than the largest capacity tried would pay too. Raise that.")
    return " ".join(parts)


def _files_fill_a_year(plan: CapacityPlan) -> str:
    if not plan.volume.files_fill_a_year:
        return ""
    scenario, noun = plan.scenario, job_noun(plan.scenario.data)
    cause = (
        f"At {count(plan.volume.jobs, noun)} a year, these files would be "
        f"{period(scenario.job_count / plan.volume.jobs)} of work, and nothing in them says so."
    )
    orders, _ = orders_and_parts(scenario.data) or (scenario.job_count, 0)
    if orders < scenario.job_count and not plan.volume.assumed:
        cause += (
            f" If you meant {count(plan.volume.jobs, 'order')}, this work runs "
            f"{about(plan.volume.jobs / orders, 3)} times a year."
        )
    return f"{cause} {_SAY_RUNS}"


def _other_reading(plan: CapacityPlan) -> str:
    if not (reading := other_reading(plan.scenario.data)):
        return ""
    return (
        f"This plans {reading}, so a tool may be swapped in the middle of a file. If a file's "
        "tools must be loaded together, as Schedule assumes, take each file as one job "
        "(--job-per-file)."
    )


def _proof(plan: CapacityPlan) -> str:
    if plan.benchmark == OPTIMUM and not plan.proven:
        return (
            "Some searches reached their time limit, so the benchmark is the best schedule found."
        )
    return ""
