"""The capacity decision, with the figures behind it."""

import re
from dataclasses import replace

import pandas as pd

from toolswitch_core.charts.decision import Marks, cost_areas, cost_bars, growth_chart
from toolswitch_core.exhibits.advice import background, deciding
from toolswitch_core.exhibits.advice.amounts import money_unit
from toolswitch_core.exhibits.advice.basis import assumptions, small_print
from toolswitch_core.exhibits.advice.caveats import caveats
from toolswitch_core.exhibits.advice.headline import headline, lead, rule_line
from toolswitch_core.exhibits.advice.yearly_work import batch_noun
from toolswitch_core.exhibits.parts import Chart, Exhibit, Table
from toolswitch_core.exhibits.words import caption, count, policy_name
from toolswitch_core.studies.planning import CapacityPlan
from toolswitch_core.studies.planning.batches import batches_of

AIM = "Hours and money count the time of every switch, though only time-saver tries to save time."
FEWEST_FOR_AREAS = 3


def capacity_exhibit(plan: CapacityPlan) -> Exhibit:
    """The last table's data has every capacity under every policy."""
    return Exhibit(
        "Capacity",
        recommendation(plan),
        # A chart that leaves the page takes only its caption along.
        " · ".join([caption(plan.scenario, ["capacity", "start"]), *assumptions(plan)]),
        (_cost_chart(plan), _growth_chart(plan)),
        (*deciding_tables(plan), *background_tables(plan)),
        caveats(plan),
        f"{rule_line(plan)} {small_print(plan)}".strip(),
    )


def recommendation(plan: CapacityPlan) -> str:
    return headline(plan)


def deciding_tables(plan: CapacityPlan) -> list[Table]:
    options = deciding.options_table(plan)
    # As a slide's title, the result does not follow the action that "That" would point to.
    result = re.sub("^That ", "The recommended option ", lead(plan).result)
    options = options and replace(options, finding=result)
    tables = options, deciding.sensitivity_table(plan), deciding.backtest_table(plan)
    return [table for table in tables if table]


def background_tables(plan: CapacityPlan) -> list[Table]:
    tables = (
        background.figures_table(plan, AIM),
        background.residents_table(plan),
        background.forecast_table(plan),
        background.rules_table(plan),
        background.capacities_table(plan),
    )
    return [table for table in tables if table]


def _cost_chart(plan: CapacityPlan) -> Chart:
    outlook, planner, today = plan.outlook, plan.scenario.planner, plan.outlook.today
    rate = planner.hourly_rate if planner.priced else 1
    downtime = rate * outlook.hours.mean(axis=-1)
    costs = pd.DataFrame(
        {
            "capacity": plan.capacities,
            **({"Write-off": outlook.write_offs} if outlook.write_offs.any() else {}),
            "Downtime": downtime[outlook.at(plan.option)[0]],
        }
    )
    near, ahead = [plan.capacity, *plan.as_good], plan.details.ahead
    marks = Marks(
        plan.capacity,
        (today.capacity, downtime[outlook.at(today)]) if today else None,
        (min(near), max(near)) if plan.as_good else None,
        downtime[outlook.at(today)] * ahead.share_of_hours if today and ahead else None,
        plan.details.plans_ahead,
        tuple(plan.details.options["capacity"]),
    )
    what, unit = ("Cost", f" ({money_unit(planner)})") if planner.priced else ("Hours", "")
    few = planner.offers or len(costs) < FEWEST_FOR_AREAS
    figure = (cost_bars if few else cost_areas)(costs, f"{what} a year{unit}", marks)
    title = f"{what} a year at each size (rule: {policy_name(plan.policy)})"
    return Chart(title, figure, costs, lead(plan).action)


def _growth_chart(plan: CapacityPlan) -> Chart:
    growth = plan.outlook.growth
    curve, batches, noun = growth.curve(), batches_of(plan.scenario), batch_noun(plan)
    last = batches.number_of(growth.first_jobs[-1]) + 1
    finding = f"No new tool came after {noun} {last:,} of {len(batches):,}."
    if growth.late_tools:
        finding = f"New tools are still appearing after {count(len(batches), noun)}."
    where = ", in the first replication" if plan.scenario.run_count > 1 else ""
    figure = growth_chart(curve)
    if noun == "order":  # a large order would stretch the axis, and many share a date
        numbers = [batches.number_of(job - 1) + 1 for job in curve["job"]]
        figure = growth_chart(curve[["tools"]].assign(job=numbers), "Orders so far")
        curve = curve.assign(order=numbers)
    title = f"Different tools seen so far{where}"
    # Generated demand has a known list of tools, so a late one is no news.
    is_news = growth.late_tools and plan.scenario.data
    return Chart(title, figure, curve, finding, aside=not is_news)
