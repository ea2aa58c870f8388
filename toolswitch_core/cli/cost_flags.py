"""What `compare`, `sweep` and `report` share: the times of a switch, and the online floor."""

from typing import Annotated, Any

import typer

from toolswitch_core.cli.inputs import ParsedFlags
from toolswitch_core.cli.output import warn
from toolswitch_core.scenario import Scenario

TIMES = ("switch_seconds", "slot_seconds")
FLOOR_OPTION = typer.Option(
    "--floor/--no-floor",
    help="Add the online floor: the mean cost that no rule can beat without seeing ahead.",
)
Floor = Annotated[bool, FLOOR_OPTION]


def mention_time_saver(given: ParsedFlags, scenario: Scenario) -> None:
    """The usual policies are the paper's and `adaptive`, of which none tries to save time."""
    usual = "policies" not in given.settings and "time-saver" not in scenario.policies
    if scenario.cost == "seconds" and usual:
        names = ",".join((*scenario.policies, "time-saver"))
        warn(f"Only time-saver tries to save time. To include it: --policies {names}")


def times_json(scenario: Scenario) -> dict[str, Any]:
    """Say what is counted and which times the seconds rest on; warn if they are our examples."""
    planner = scenario.planner
    examples = [name for name in TIMES if planner.is_example(name)]
    if scenario.cost == "seconds" and examples:
        from toolswitch_core.exhibits.words import times_note

        warn(times_note(scenario))
    times = {name: getattr(planner, name) for name in TIMES}
    own = len(scenario.switch_times.own)
    return {
        "counted": scenario.cost,
        "switch_times": times | {"examples": examples, "tools_with_own_time": own},
    }
