"""`toolswitch plan`."""

import math
from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated

import typer

from toolswitch_core.cli.flags import AsJson
from toolswitch_core.cli.inputs import ParsedFlags, with_inputs
from toolswitch_core.cli.output import print_exhibit, print_json, records, warn, working, write_file
from toolswitch_core.cli.outputs import check_outputs
from toolswitch_core.scenario import Planner, Scenario

ListFile = Annotated[
    Path | None,
    typer.Option(
        "--operator-list",
        metavar="FILE",
        help="Replay the files under the recommended rule, and write its loads and unloads as CSV. "
        "For coming jobs, use `toolswitch schedule`.",
    ),
]


@with_inputs(Scenario, Planner, answer_first=True)
def plan(given: ParsedFlags, list_file: ListFile = None, as_json: AsJson = False) -> None:
    """Recommend a capacity and a policy. --capacity is the magazine that you own."""
    from toolswitch_core.exhibits.advice.yearly_work import yearly_counts, yearly_work
    from toolswitch_core.exhibits.capacity import capacity_exhibit
    from toolswitch_core.export.spreadsheets import to_csv
    from toolswitch_core.studies.planning import operator_list, plan_capacity
    from toolswitch_core.studies.planning.choice import least_hours
    from toolswitch_core.studies.planning.economics import examples_in_use, runs_a_year
    from toolswitch_core.studies.planning.rules import instruction

    check_outputs(given, list_file)
    scenario = given.scenario(capacity_needed=given.settings.get("magazine") == "owned")
    if scenario.planner.magazine == "unknown":
        warn("This plans a new magazine. If you own one, give its slots with --capacity.")
    with working() as work:
        result = plan_capacity(scenario, work)
    exhibit = capacity_exhibit(result)
    if list_file:
        write_file(list_file, to_csv(operator_list(scenario, result.capacity, result.policy)))
        warn("The operator's list replays the past. For coming jobs, use `toolswitch schedule`.")
    if result.details.ahead:
        warn("To plan ahead, give the same files to `toolswitch schedule`.")
    if not as_json:
        # The three sentences stand alone, and the quieter lines wait until after the options.
        first, rest = exhibit.tables[:1], exhibit.tables[1:]
        print_exhibit(replace(exhibit, detail="", caption="", tables=first))
        print()
        print_exhibit(replace(exhibit, finding="", warnings=(), tables=rest))
        return
    for warning in exhibit.warnings:
        warn(warning)

    def finite(value: float) -> float | None:
        return value if math.isfinite(value) else None

    details, today = result.details, result.outlook.today
    print_json(
        {
            "recommendation": exhibit.finding,
            "capacity": result.capacity,
            "policy": result.policy,
            "yearly_cost": result.yearly_cost.value,
            "yearly_jobs": result.volume.jobs,
            "saving": result.saving.value,
            "payback_years": finite(result.payback_years),
            "next_slot": result.next_slot.value,
            "target_capacity": result.target_capacity,
            "hourly_rates": list(map(finite, result.rates)),
            "residents": records(result.residents),
            "forecast": records(result.forecast),
            "candidates": records(exhibit.tables[-1].data),
            "detail": exhibit.detail,
            "warnings": exhibit.warnings,
            "instruction": instruction(result.policy, scenario),
            "today": today and today._asdict(),
            "currency": scenario.planner.currency,
            "examples": examples_in_use(scenario),
            "within_noise": result.as_good,
            "options": records(details.options),
            "reordering": details.reordering and asdict(details.reordering),
            "sensitivity": records(details.sensitivity),
            "backtest": details.backtest and records(details.backtest.rows),
            "yearly_runs": runs_a_year(scenario),
            "yearly_work": yearly_work(result),
            "yearly_orders": yearly_counts(result).get("order"),
            "yearly_parts": yearly_counts(result).get("part"),
            "plan_ahead": details.ahead
            and asdict(details.ahead) | {"recommended": details.plans_ahead},
            "other_work": details.other_work
            and asdict(details.other_work) | {"switches": details.other_work.switches},
            "min_saving_hours": least_hours(scenario.planner),
            "min_computer_saving_hours": least_hours(scenario.planner, computer=True),
        }
    )
