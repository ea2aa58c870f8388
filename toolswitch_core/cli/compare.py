"""`toolswitch compare`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from toolswitch_core.cli.cost_flags import TIMES, Floor, mention_time_saver, times_json
from toolswitch_core.cli.flags import AsJson
from toolswitch_core.cli.inputs import ParsedFlags, with_inputs
from toolswitch_core.cli.output import print_exhibit, print_json, records, warn, working
from toolswitch_core.demand.start import starting_instance
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.scenario import Scenario
from toolswitch_core.simulation import simulate

if TYPE_CHECKING:
    from toolswitch_core.studies.work import Work

Steps = Annotated[bool, typer.Option("--steps", help="With --json: what moved in each period.")]


@with_inputs(Scenario, also=TIMES)
def compare(
    given: ParsedFlags, as_json: AsJson = False, steps: Steps = False, floor: Floor = False
) -> None:
    """Compare the policies' costs on the same requests."""
    from toolswitch_core.studies.benchmark import benchmark_of, lineup

    if steps and not as_json:
        raise ToolswitchError("Steps are printed as JSON only. Add --json.")
    scenario = given.scenario()
    mention_time_saver(given, scenario)
    if steps and scenario.run_count > 1:
        warn("Steps belong to one run, so these results are for the first replication alone.")
        scenario = scenario.changed(replications=1)
    names = lineup(scenario, benchmark_of(scenario))
    if "policies" in given.settings and "benchmark" not in given.settings:
        names = list(scenario.policies)
    with working() as work:
        if not as_json:
            _print_comparison(scenario, floor, work)
            return
        if scenario.run_count == 1:
            results = [_one_run(scenario, name, steps) for name in names]
        else:
            results = _means(scenario, names, work)
        floors = _floor(scenario, work) if floor else {}
    document = {"capacity": scenario.capacity, "replications": scenario.run_count}
    document |= times_json(scenario) | (_start(scenario) if steps else {})
    print_json(document | {"results": results} | floors)


def _print_comparison(scenario: Scenario, floor: bool, work: "Work") -> None:
    from toolswitch_core.exhibits.comparison import comparison_exhibit
    from toolswitch_core.studies import compare as study
    from toolswitch_core.studies.floor import why_no_floor

    if floor and (reason := why_no_floor(scenario)):
        warn(reason)
    print_exhibit(comparison_exhibit(study.compare(scenario, work, floor)))


def _means(scenario: Scenario, names: list[str], work: "Work") -> list[dict[str, Any]]:
    from toolswitch_core.studies import compare as study

    comparison = study.compare(scenario, work)
    results = [row for row in records(comparison.table) if row["policy"] in names]
    for row in results:
        if row["lower_bound"] is None:
            del row["lower_bound"]
        else:
            row["proven"] = comparison.samples[row["policy"]].proven
    return results


def _floor(scenario: Scenario, work: "Work") -> dict[str, Any]:
    """The floor in slots moved or in seconds, or else the reason why there is none."""
    from toolswitch_core.exhibits.floor import too_few_replications
    from toolswitch_core.studies import statistics
    from toolswitch_core.studies.floor import online_floor, why_no_floor
    from toolswitch_core.studies.units import cost_unit

    if reason := why_no_floor(scenario):
        warn(reason)
        return {"why_no_floor": reason}
    if caution := too_few_replications(scenario):
        warn(caution)
    unit = cost_unit(scenario)
    mean, low, high = statistics.mean(online_floor(scenario, work=work)[0] * unit.divisor)
    if scenario.run_count == 1:
        low = high = None
    return {"floor": {"mean": mean, "low": low, "high": high, "unit": unit.counted}}


def _start(scenario: Scenario) -> dict[str, Any]:
    """Without it, the steps could not be followed."""
    instance = starting_instance(scenario)
    return {"loaded": [instance.names[tool] for tool in instance.loaded]}


def _one_run(scenario: Scenario, name: str, steps: bool) -> dict[str, Any]:
    instance = starting_instance(scenario)
    options = vars(scenario.options)
    run = simulate(instance, scenario.capacity, name, steps=steps, **options)
    keys = ["policy", "cost", "loads", "removals", "slots_moved", "hit_rate", "seconds"]
    result = {
        key: getattr(run, key)
        for key in keys + ["lower_bound", "proven"] * (run.proven is not None)
    }
    if run.steps is not None:
        result["steps"] = [
            {side: [instance.names[tool] for tool in tools] for side, tools in vars(step).items()}
            for step in run.steps
        ]
    return result
