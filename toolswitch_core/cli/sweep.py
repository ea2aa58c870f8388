"""`toolswitch sweep`."""

from typing import Annotated, Literal

import typer

from toolswitch_core.cli.flags import AsJson
from toolswitch_core.cli.inputs import ParsedFlags, with_inputs
from toolswitch_core.cli.output import print_exhibit, print_json, records, warn, working
from toolswitch_core.scenario import Axis, Scenario

Metric = Annotated[Literal["total", "per-period", "gap"], typer.Option(help="How cost is shown.")]


@with_inputs(Scenario, Axis)
def sweep(given: ParsedFlags, metric: Metric = "total", as_json: AsJson = False) -> None:
    """Vary one setting and list each policy's cost."""
    from toolswitch_core.exhibits.tradeoffs import sweep_exhibit
    from toolswitch_core.studies import sweep as study

    saved = given.saved.sweep if given.saved else Axis()
    parameter = given.settings.get("parameter", saved.parameter)
    with working() as work:
        result = study.sweep(given.scenario(capacity_needed=parameter != "capacity"), work)
    exhibit = sweep_exhibit(result, metric)
    if not as_json:
        print_exhibit(exhibit)
        return
    for warning in exhibit.warnings:
        warn(warning)
    print_json(
        {
            "parameter": parameter,
            "metric": metric,
            "points": records(result.frame(metric)),
            "left_out": result.left_out,
        }
    )
