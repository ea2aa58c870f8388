"""How large a magazine each policy needs to come down to a given cost."""

import math
from dataclasses import dataclass, replace

from toolswitch_core.errors import ToolswitchError, TooMuchWork
from toolswitch_core.policies import online
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies import statistics
from toolswitch_core.studies.floor import (
    bound_by_floor,
    floor_seconds,
    online_floor,
    why_no_floor,
)
from toolswitch_core.studies.grid import run_grid
from toolswitch_core.studies.units import cost_unit
from toolswitch_core.studies.work import INLINE, Trial, Work, run_trials, seconds_per_run


@dataclass(frozen=True)
class SlotsNeeded:
    """`slots` has the policies that can reach `cost`, fewest slots first.

    Attributes:
        never: those that cost more even with room for every tool.
        close: those that, in the first one's magazine, are not dearer than it beyond noise.
        floor: the slots with which the online floor comes down to `cost`, if that was asked for
            and found.
    """

    scenario: Scenario
    cost: float
    slots: dict[str, int]
    never: list[str]
    close: list[str]
    floor: int | None = None


def slots_needed(
    scenario: Scenario, cost: float | None = None, work: Work = INLINE, *, floor: bool = False
) -> SlotsNeeded:
    """By bisection: with the slots found the mean cost is at most `cost`, and with one fewer not.

    The cost is in the scenario's unit. Without one, it is the best policy's at the scenario's
    capacity, rounded up to two digits.
    """
    if not (names := online(scenario.policies)):
        raise ToolswitchError("No machine can follow a benchmark. Select an online policy.")
    all_fit = scenario.total_size if scenario.data else scenario.tools * scenario.size_max
    rounds = (all_fit - scenario.min_capacity + 1).bit_length() + 3
    seconds = rounds * scenario.run_count * sum(seconds_per_run(scenario, name) for name in names)
    if seconds > work.limit:
        raise TooMuchWork(
            f"Finding the slots needed would take about {seconds:,.0f} seconds; the limit is "
            f"{work.limit:,.0f}. Use fewer replications, periods or policies."
        )
    parts = (work.part(number, rounds) for number in range(rounds))
    if cost is None:
        now = _costs(scenario, dict.fromkeys(names, scenario.capacity), next(parts))
        cost = _rounded_up(min(now.values()))
    roomy = _costs(scenario, dict.fromkeys(names, all_fit), next(parts))
    enough = {name: all_fit for name in names if roomy[name] <= cost}
    too_few = dict.fromkeys(enough, scenario.min_capacity - 1)
    while tried := {n: (too_few[n] + k) // 2 for n, k in enough.items() if k - too_few[n] > 1}:
        for name, found in _costs(scenario, tried, next(parts)).items():
            (enough if found <= cost else too_few)[name] = tried[name]
    slots = dict(sorted(enough.items(), key=lambda each: each[1]))
    never = [name for name in names if name not in slots]
    close = _close(scenario, slots, next(parts))
    rest = replace(work.part(rounds - 1, rounds), limit=work.limit - seconds)
    fewest = _floor_slots(scenario, cost, slots, rest) if floor else None
    return SlotsNeeded(scenario, cost, slots, never, close, fewest)


def _floor_slots(scenario: Scenario, cost: float, slots: dict[str, int], work: Work) -> int | None:
    """Bisect below the best rule that the floor holds for. None if noise puts it above that."""
    if not (bound := bound_by_floor(scenario, list(slots))):
        return None
    too_few, enough = scenario.min_capacity - 1, slots[bound[0]]
    largest, rounds = scenario.changed(capacity=enough), (enough - too_few).bit_length() + 1
    if why_no_floor(largest) or rounds * floor_seconds(largest) > work.limit:
        return None

    def reaches(capacity: int) -> bool:
        return bool(online_floor(scenario.changed(capacity=capacity), work=work).mean() <= cost)

    if not reaches(enough):
        return None
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if reaches(middle) else (middle, enough)
    return enough


def _costs(scenario: Scenario, capacities: dict[str, int], work: Work) -> dict[str, float]:
    trials = [Trial(scenario, name, (capacity,)) for name, capacity in capacities.items()]
    return {
        name: float(cost_unit(scenario).of(outcome.tallies).mean())
        for name, outcome in zip(capacities, run_trials(trials, work), strict=True)
    }


def _close(scenario: Scenario, slots: dict[str, int], work: Work) -> list[str]:
    if len(slots) < 2:
        return []
    first, *others = slots
    samples = run_grid([scenario.changed(capacity=slots[first])], list(slots), work)
    return [
        name
        for name in others
        if slots[name] == slots[first]
        or not statistics.dearer(samples[name].amount[0], samples[first].amount[0])
    ]


def _rounded_up(cost: float) -> float:
    unit = 10 ** max(len(str(int(cost))) - 2, 0)
    return float(unit * math.ceil(cost / unit))
