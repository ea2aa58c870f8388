"""Several policies on several scenarios, as paired samples."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.engine import NO_BOUND
from toolswitch_core.policies import get_policy
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.units import SECOND_DECIMALS, SLOTS, CostUnit, cost_unit
from toolswitch_core.studies.work import Trial, Work, run_trials

STRETCHES = 10
SHORTEST_STRETCH = 20
_POLICY_PARAMETERS = ("max_set", "alpha", "length", "window")


@dataclass(frozen=True)
class Samples:
    """One policy's tallies, indexed by point and sample. The mean over samples is exact.

    A sample is a replication. On a user's data it is a stretch of the log, scaled to the whole.
    """

    tallies: NDArray[Any]
    lower_bound: NDArray[np.float64] | None  # by point, in slots moved or in seconds
    unit: CostUnit = SLOTS

    @property
    def cost(self) -> NDArray[np.int64]:
        """In slots moved, whatever the unit."""
        return SLOTS.of(self.tallies)

    @property
    def amount(self) -> NDArray[Any]:
        """The cost in the unit that the scenario counts."""
        return self.unit.of(self.tallies)

    @property
    def unproven(self) -> NDArray[np.bool_]:
        """By point: whether a search ended with a gap."""
        amount = self.amount.mean(axis=-1)
        if self.lower_bound is None:
            return np.zeros(len(amount), bool)
        return amount > self.unit.scale(self.lower_bound + 10.0**-SECOND_DECIMALS)

    @property
    def proven(self) -> bool:
        return not self.unproven.any()


def stretch_ends(scenario: Scenario) -> tuple[int, ...]:
    periods = scenario.job_count
    count = STRETCHES if scenario.data and periods >= STRETCHES * SHORTEST_STRETCH else 1
    return tuple(periods * number // count for number in range(1, count + 1))


def sample_basis(scenario: Scenario) -> str:
    """What the intervals are taken over; empty if there are none."""
    if len(stretch_ends(scenario)) > 1:
        return f"{STRETCHES} stretches of the log"
    return f"{scenario.run_count:,} replications" if scenario.run_count > 1 else ""


def to_samples(
    tallies: NDArray[Any], lower_bounds: NDArray[Any], unit: CostUnit = SLOTS
) -> Samples:
    """From running tallies by point, replication and stretch, and the scenario's unit."""
    samples = np.empty((len(tallies), tallies[0].size), tallies.dtype)
    for name in tallies.dtype.names or ():
        samples[name] = (np.diff(tallies[name], prepend=0) * tallies.shape[2]).reshape(
            samples.shape
        )
    bounded = (lower_bounds != NO_BOUND).all()
    return Samples(samples, lower_bounds.mean(axis=-1) if bounded else None, unit)


def run_grid(points: Sequence[Scenario], policies: Sequence[str], work: Work) -> dict[str, Samples]:
    """Points that differ only in capacity share a batch; what cannot differ is run once."""
    capacities: dict[tuple[Scenario, str], dict[int, int]] = {}
    places: dict[str, list[tuple[tuple[Scenario, str], int]]] = {name: [] for name in policies}
    for point in points:
        for name in policies:
            key = _as_seen_by(point, name), name
            rows = capacities.setdefault(key, {})
            places[name].append((key, rows.setdefault(point.capacity, len(rows))))
    trials = [
        Trial(scenario, name, tuple(rows), stretch_ends(scenario))
        for (scenario, name), rows in capacities.items()
    ]
    outcomes = dict(zip(capacities, run_trials(trials, work), strict=True))
    return {
        name: to_samples(
            np.stack([outcomes[key].tallies[row] for key, row in found]),
            np.stack([outcomes[key].lower_bounds[row] for key, row in found]),
            cost_unit(points[0]),
        )
        for name, found in places.items()
    }


def _as_seen_by(scenario: Scenario, name: str) -> Scenario:
    unread = set(_POLICY_PARAMETERS) - set(get_policy(name).parameters)
    blanks = {setting: Scenario.model_fields[setting].default for setting in unread}
    return scenario.model_copy(update=blanks | {"capacity": 0})
