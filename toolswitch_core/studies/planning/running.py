"""Runs from a magazine that is already in use, which is what a year is made of.

A run starts with the tools that its own end leaves behind: the latest used, as many as fit. Only
those carry over. A rule starts with no memory: having seen the log, it would know its future.
"""

from collections.abc import Hashable, Sequence
from threading import Lock

import numpy as np
from cachetools import LRUCache

from toolswitch_core.demand import DEMAND_SETTINGS
from toolswitch_core.engine import Outcome, Removal
from toolswitch_core.model import Instance
from toolswitch_core.policies import get_policy
from toolswitch_core.scenario import OwnData, Scenario
from toolswitch_core.studies.caches import MEGABYTE, batch_of
from toolswitch_core.studies.grid import STRETCHES, Samples, to_samples
from toolswitch_core.studies.planning.batches import Batches, batches_of
from toolswitch_core.studies.units import cost_unit
from toolswitch_core.studies.work import Trial, Work, run_trials

FEWEST_STRETCHES, SHORTEST_STRETCH = 4, 10

# No run depends on a price, so a planner who tries prices waits for none. Only tallies are kept.
_outcomes: LRUCache[Hashable, Outcome] = LRUCache(
    32 * MEGABYTE, lambda outcome: outcome.tallies.nbytes + 1000
)
_lock = Lock()


def run_in_use(
    scenario: Scenario, capacities: Sequence[int], policies: Sequence[str], work: Work
) -> dict[str, Samples]:
    """Each policy's tallies, by capacity and sample."""
    scenario = scenario.model_copy(update={"start": "empty"})
    ends = _stretch_ends(scenario)
    case = _demand_of(scenario), scenario.options, ends

    def key(name: str, capacity: int) -> Hashable:
        return case, get_policy(name), capacity

    with _lock:
        known = {
            (name, size): outcome
            for name in policies
            for size in capacities
            if (outcome := _outcomes.get(key(name, size)))
        }
    missing = {name: [k for k in capacities if (name, k) not in known] for name in policies}
    trials = _trials(scenario, {name: sizes for name, sizes in missing.items() if sizes}, ends)
    for trial, outcome in zip(trials, run_trials(trials, work), strict=True):
        for row, size in enumerate(trial.capacities):
            one = Outcome(outcome.tallies[row].copy(), outcome.lower_bounds[row].copy())
            with _lock:
                known[trial.policy, size] = _outcomes[key(trial.policy, size)] = one
    return {
        name: to_samples(
            np.stack([known[name, size].tallies for size in capacities]),
            np.stack([known[name, size].lower_bounds for size in capacities]),
            cost_unit(scenario),
        )
        for name in policies
    }


def left_loaded(instance: Instance, capacities: Sequence[int]) -> list[list[int]]:
    """For each capacity, the latest used tools that fit, longest unused first."""
    last_use = np.full(instance.tool_count, -1)
    np.maximum.at(last_use, instance.requests, np.arange(len(instance.requests)))
    last_use[list(instance.resident)] = -1
    latest_first = np.argsort(-last_use)[: np.count_nonzero(last_use >= 0)]
    slots = instance.resident_slots + instance.sizes[latest_first].cumsum()
    counts = np.searchsorted(slots, capacities, side="right")
    return [latest_first[:count][::-1].tolist() for count in counts]


def stretch_count(scenario: Scenario) -> int:
    """Replications tell noise from signal. A single run is cut into stretches, if it can be."""
    return _stretch_count(scenario, batches_of(scenario))


def _stretch_count(scenario: Scenario, batches: Batches) -> int:
    count = min(STRETCHES, batches.different // SHORTEST_STRETCH)
    return count if scenario.run_count == 1 and count >= FEWEST_STRETCHES else 1


def with_jobs(scenario: Scenario, instance: Instance, jobs: Sequence[int]) -> Scenario:
    """The scenario on some of an instance's jobs, in the order given."""
    starts, lengths = instance.job_starts[jobs], np.diff(instance.job_starts)[jobs]
    new_starts = np.append(0, lengths.cumsum())
    places = np.repeat(starts - new_starts[:-1], lengths) + np.arange(new_starts[-1])
    part = Instance(
        instance.sizes,
        instance.requests[places],
        names=instance.names,
        resident=instance.resident,
        job_starts=new_starts,
    )
    own_times = scenario.data.tool_seconds if scenario.data else ()
    return scenario.model_copy(update={"data": OwnData(part, "", tool_seconds=own_times)})


def _stretch_ends(scenario: Scenario) -> tuple[int, ...]:
    """Stretches hold equally many batches, however often each repeats."""
    batches = batches_of(scenario)
    count = _stretch_count(scenario, batches)
    return tuple(batches.starts[len(batches) * np.arange(1, count + 1) // count].tolist())


def _demand_of(scenario: Scenario) -> Hashable:
    if scenario.data:
        return scenario.data.instance.fingerprint
    return tuple(getattr(scenario, name) for name in (*DEMAND_SETTINGS, "replications"))


def _trials(scenario: Scenario, wanted: dict[str, list[int]], ends: tuple[int, ...]) -> list[Trial]:
    if not wanted:
        return []
    every = sorted({size for sizes in wanted.values() for size in sizes})
    by_run = [left_loaded(instance, every) for instance in batch_of(scenario).instances]
    starts = dict(zip(every, zip(*by_run, strict=True), strict=True))

    def loaded(name: str, size: int) -> Sequence[Sequence[int]]:
        keeps_nothing = get_policy(name).removal is Removal.EVERYTHING
        return [[]] * scenario.run_count if keeps_nothing else starts[size]

    return [
        Trial(scenario, name, tuple(sizes), ends, [loaded(name, size) for size in sizes])
        for name, sizes in wanted.items()
    ]
