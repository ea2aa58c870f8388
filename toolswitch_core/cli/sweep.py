"""`toolswitch sweep`."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from toolswitch_core.cli.cost_flags import TIMES, Floor, mention_time_saver, times_json
from toolswitch_core.cli.flags import AsJson
from toolswitch_core.cli.inputs import ParsedFlags, with_inputs
from toolswitch_core.cli.output import print_exhibit, print_json, records, warn, working
from toolswitch_core.scenario import Axis, Scenario

if TYPE_CHECKING:
    from toolswitch_core.studies.sweep import Sweep

Metric = Annotated[Literal["total", "per-period", "gap"], typer.Option(help="How cost is shown.")]


@with_inputs(Scenario, Axis, also=TIMES)
def sweep(
    given: ParsedFlags, metric: Metric = "total", as_json: AsJson = False, floor: Floor = False
) -> None:
    """Vary one setting and list each policy's cost."""
    from toolswitch_core.exhibits.floor import too_few_replications
    from toolswitch_core.exhibits.tradeoffs import sweep_exhibit
    from toolswitch_core.studies import sweep as study
    from toolswitch_core.studies.floor import why_no_floor

    saved = given.saved.sweep if given.saved else Axis()
    parameter = given.settings.get("parameter", saved.parameter)
    scenario = given.scenario(capacity_needed=parameter != "capacity")
    mention_time_saver(given, scenario)
    if given.reading and not (
        given.reading.capacity or given.saved or "capacity" in given.settings
    ):
        # Nobody named a capacity, so the range need not reach the one that stands in for it.
        last = study.spaced_values(scenario, scenario.sweep)[-1]
        scenario = scenario.changed(capacity=max(last, scenario.capacity))
    with working() as work:
        result = study.sweep(scenario, work, floor)
    reason = why_no_floor(scenario, study.sweep_points(scenario)) if floor else ""
    if reason:
        warn(reason)
    exhibit = sweep_exhibit(result, metric)
    if not as_json:
        print_exhibit(exhibit)
        return
    caution = too_few_replications(scenario) if result.floor is not None else ""
    for warning in filter(None, [*exhibit.warnings, caution]):
        warn(warning)
    print_json(
        {"parameter": parameter, "metric": metric}
        | times_json(scenario)
        | _points(result, metric)
        | ({"why_no_floor": reason} if reason else {})
        | {"left_out": result.left_out}
    )


def _points(result: "Sweep", metric: Metric) -> dict[str, Any]:
    """The policies' points and any floor's, in slots moved or in seconds unless they are gaps."""
    from toolswitch_core.studies.floor import FLOOR
    from toolswitch_core.studies.units import cost_unit

    frame = result.frame(metric)
    if metric != "gap":
        frame[["value", "low", "high", "bound"]] *= cost_unit(result.scenario).divisor
    is_floor = frame["policy"] == FLOOR
    floor = frame.loc[is_floor, ["x", "value", "low", "high"]].rename(columns={"value": "mean"})
    return {"points": records(frame[~is_floor])} | ({"floor": records(floor)} if len(floor) else {})
