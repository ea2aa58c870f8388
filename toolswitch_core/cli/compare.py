"""`toolswitch compare`."""

from dataclasses import asdict
from typing import Annotated, Any

import typer

from toolswitch_core.cli.flags import AsJson
from toolswitch_core.cli.inputs import ParsedFlags, with_inputs
from toolswitch_core.cli.output import print_exhibit, print_json, records, warn, working
from toolswitch_core.demand.start import starting_instance
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.scenario import Scenario
from toolswitch_core.simulation import simulate

Steps = Annotated[bool, typer.Option("--steps", help="With --json: what moved in each period.")]


@with_inputs(Scenario)
def compare(given: ParsedFlags, as_json: AsJson = False, steps: Steps = False) -> None:
    """Compare the policies' costs on the same requests."""
    from toolswitch_core.studies.benchmark import benchmark_of, lineup

    if steps and not as_json:
        raise ToolswitchError("Steps are printed as JSON only. Add --json.")
    scenario = given.scenario()
    if steps and scenario.run_count > 1:
        warn("Steps belong to one run, so these results are for the first replication alone.")
        scenario = scenario.changed(replications=1)
    names = lineup(scenario, benchmark_of(scenario))
    if "policies" in given.settings and "benchmark" not in given.settings:
        names = list(scenario.policies)
    with working() as work:
        if as_json and scenario.run_count == 1:
            results = [_one_run(scenario, name, steps) for name in names]
        else:
            from toolswitch_core.exhibits.comparison import comparison_exhibit
            from toolswitch_core.studies import compare as study

            comparison = study.compare(scenario, work)
            if not as_json:
                print_exhibit(comparison_exhibit(comparison))
                return
            results = [row for row in records(comparison.table) if row["policy"] in names]
            for row in results:
                if row["lower_bound"] is None:
                    del row["lower_bound"]
                else:
                    row["proven"] = comparison.samples[row["policy"]].proven
    document = {"capacity": scenario.capacity, "replications": scenario.run_count}
    print_json(document | (_start(scenario) if steps else {}) | {"results": results})


def _start(scenario: Scenario) -> dict[str, Any]:
    """Without it, the steps could not be followed."""
    instance = starting_instance(scenario)
    return {"loaded": [instance.names[tool] for tool in instance.loaded]}


def _one_run(scenario: Scenario, name: str, steps: bool) -> dict[str, Any]:
    instance = starting_instance(scenario)
    run = simulate(instance, scenario.capacity, name, steps=steps, **asdict(scenario.options))
    keys = ["policy", "cost", "loads", "removals", "slots_moved", "hit_rate"]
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
