"""A year's switches, hours and money for every pair of capacity and rule."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.scenario import Scenario
from toolswitch_core.studies import statistics
from toolswitch_core.studies.grid import Samples
from toolswitch_core.studies.planning import economics
from toolswitch_core.studies.planning.growth import Growth, growth_of, unseen_switches
from toolswitch_core.studies.planning.running import run_in_use
from toolswitch_core.studies.statistics import Estimate
from toolswitch_core.studies.work import Work

Floats = NDArray[np.float64]


class Option(NamedTuple):
    capacity: int
    policy: str


@dataclass(frozen=True, eq=False)
class Outlook:
    """The arrays are indexed by policy, capacity and sample; `at` finds an option in them."""

    scenario: Scenario
    capacities: list[int]
    samples: dict[str, Samples]
    growth: Growth

    def at(self, option: Option) -> tuple[int, int]:
        return list(self.samples).index(option.policy), self.capacities.index(option.capacity)

    @property
    def today(self) -> Option | None:
        """None unless the planner has said that they own a magazine."""
        planner = self.scenario.planner
        owned = planner.magazine == "owned"
        return Option(self.scenario.capacity, planner.todays_policy) if owned else None

    @property
    def has_ranges(self) -> bool:
        """Whether there are several samples, from which noise can be told."""
        return self.switches.shape[-1] > 1

    @cached_property
    def switches(self) -> Floats:
        return self._tally("removals").astype(float) * economics.runs_a_year(self.scenario)

    @cached_property
    def hours(self) -> Floats:
        return np.array([economics.downtime_hours(self.scenario, s) for s in self.samples.values()])

    @cached_property
    def hit_rates(self) -> Floats:
        return 1 - self._tally("loads") / self.scenario.request_count

    @cached_property
    def prices(self) -> Floats:
        """By capacity."""
        return np.array([economics.price_of(self.scenario, size) for size in self.capacities])

    @cached_property
    def write_offs(self) -> Floats:
        """By capacity."""
        return self.prices / self.scenario.planner.years

    @cached_property
    def totals(self) -> Floats:
        return self.hours * self.scenario.planner.hourly_rate + self.write_offs[:, None]

    @cached_property
    def switch_ranges(self) -> Estimate:
        """By policy and capacity, as are the other ranges."""
        value, low, high = self._likely(self.switches, 1)
        requests = self.scenario.request_count * economics.runs_a_year(self.scenario)
        return Estimate(value, low, np.minimum(high, np.maximum(value, requests)))

    @cached_property
    def hour_ranges(self) -> Estimate:
        seconds = self.scenario.switch_times.per_tool(self.growth.instance.sizes).mean()
        return self._likely(self.hours, seconds / 3600)

    @cached_property
    def total_ranges(self) -> Estimate:
        rate = self.scenario.planner.hourly_rate
        return Estimate(*(hours * rate + self.write_offs for hours in self.hour_ranges))

    def alike(self, one: Option, other: Option) -> bool:
        """Two rules can be one in effect: `wbd` is `lru` when sizes are equal."""
        same_time = np.allclose(self.hours[self.at(one)], self.hours[self.at(other)], 1e-9, 0)
        return one.capacity == other.capacity and bool(same_time)

    def range_of(self, ranges: Estimate, option: Option) -> Estimate:
        return Estimate(*(float(side[self.at(option)]) for side in ranges))

    def saving(self, option: Option, against: Option) -> Estimate:
        """In an average year, with the interval of the paired differences."""
        return statistics.mean(self.totals[self.at(against)] - self.totals[self.at(option)])

    def _likely(self, samples: Floats, each_switch: float) -> Estimate:
        """The range for one year: the log's mean is uncertain, and years differ as well.

        A sample can lack tools but never has spare ones, so the range reaches further up.
        """
        mean, runs = statistics.mean(samples), economics.runs_a_year(self.scenario)
        margin = (mean.high - mean.value) * np.sqrt(1 + 1 / runs)
        unseen = each_switch * runs * unseen_switches(self.growth, self.scenario.run_count)
        return Estimate(
            mean.value, np.maximum(mean.value - margin, 0), mean.value + np.hypot(margin, unseen)
        )

    def _tally(self, name: str) -> NDArray[np.int64]:
        return np.array([samples.tallies[name] for samples in self.samples.values()])


def outlook_of(
    scenario: Scenario, capacities: Sequence[int], policies: Sequence[str], work: Work
) -> Outlook:
    samples = run_in_use(scenario, capacities, policies, work)
    return Outlook(scenario, list(capacities), samples, growth_of(scenario))
