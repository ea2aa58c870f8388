"""The settings that make a scenario small enough to work by hand."""

from collections.abc import Mapping
from statistics import median_low
from typing import Any

from toolswitch_core import limits
from toolswitch_core.model import Instance
from toolswitch_core.scenario import Scenario

USUAL_VARIANTS = 30
USUAL_TOOLS, USUAL_PERIODS, USUAL_LARGEST = 7, 16, 6
TOOLS_HELD = 3.5  # by the magazine, on average: enough for a choice, and few sets to score
SIZE_RATIO = 3  # of the largest tool to the smallest, as in the paper
MOST_TOOLS_KEPT = 12
_STRETCHES_SAMPLED = 50


def small_settings(scenario: Scenario) -> dict[str, Any]:
    """Return those of a scenario's dimensions that homework can keep as they are."""
    usual, names = Scenario(), []
    if scenario.tools <= MOST_TOOLS_KEPT or scenario.phase_table:
        names.append("tools")
        if scenario.capacity < scenario.total_size:
            names += ["capacity", "size_min", "size_max"]
    if (scenario.size_min, scenario.size_max) != (usual.size_min, usual.size_max):
        names += ["size_min", "size_max"]
    if scenario.periods <= limits.MAX_SHEET_PERIODS:
        names.append("periods")
    return {name: getattr(scenario, name) for name in names}


def dimensions(chosen: Mapping[str, Any]) -> dict[str, int]:
    """Return the tools, sizes, capacity and periods: the `chosen` ones, and others to suit them."""
    capacity, tools = chosen.get("capacity"), chosen.get("tools")
    held = min(TOOLS_HELD, 0.6 * tools) if tools else TOOLS_HELD
    smallest, largest = chosen.get("size_min"), chosen.get("size_max")
    if not largest:
        if capacity:
            mean = capacity / held
            largest = min(capacity, round(2 * mean - smallest if smallest else 1.5 * mean))
        else:
            largest = SIZE_RATIO * smallest if smallest else USUAL_LARGEST
        largest = min(max(largest, smallest or 1), limits.MAX_TOOL_SIZE)
    smallest = smallest or -(-largest // SIZE_RATIO)
    mean = (smallest + largest) / 2
    capacity = capacity or max(largest, round(held * mean))
    tools = tools or min(max(round(2 * capacity / mean), 5), 2 * limits.MAX_SHEET_TOOLS)
    periods = max(USUAL_PERIODS, USUAL_PERIODS * min(tools, MOST_TOOLS_KEPT) // USUAL_TOOLS)
    return {
        "tools": tools,
        "size_min": smallest,
        "size_max": largest,
        "capacity": capacity,
        "periods": chosen.get("periods") or periods,
    }


def capacity_for_data(instance: Instance, periods: int) -> int:
    """Return a capacity that holds about half the tools of a typical stretch of the jobs."""
    sizes, starts = instance.movable_sizes, instance.job_starts
    periods = min(periods, instance.periods)
    firsts = range(0, instance.periods - periods + 1, instance.periods // _STRETCHES_SAMPLED + 1)
    stretches = (set(instance.requests[starts[at] : starts[at + periods]]) for at in firsts)
    slots = median_low(int(sizes[list(tools)].sum()) for tools in stretches)
    return max(
        instance.min_capacity, instance.resident_slots + max(min(3, slots - 1), slots // 2, 2)
    )


def hand_sized(scenario: Scenario, periods: int | None = None) -> tuple[Scenario, int]:
    """Return the scenario cut down for homework, and the periods on a sheet."""
    if scenario.data:
        periods = periods or USUAL_PERIODS
        capacity = min(scenario.capacity, capacity_for_data(scenario.data.instance, periods))
        return scenario.changed(capacity=capacity), periods
    settings = dimensions(small_settings(scenario) | ({"periods": periods} if periods else {}))
    return scenario.changed(**settings, replications=1), settings["periods"]
