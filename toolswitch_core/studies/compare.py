"""The policies on one scenario: totals with paired intervals, and cost over time."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from toolswitch_core.policies import online
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies import statistics
from toolswitch_core.studies.benchmark import benchmark_of, label, lineup
from toolswitch_core.studies.floor import (
    FLOOR,
    FLOOR_TITLE,
    online_floor,
    shows_floor,
    why_no_floor,
)
from toolswitch_core.studies.grid import Samples, stretch_ends, to_samples
from toolswitch_core.studies.units import cost_unit
from toolswitch_core.studies.verdict import Verdict, judge
from toolswitch_core.studies.work import INLINE, Trial, Work, run_trials

CURVE_POINTS = 100
ROLLING_SHARE = 0.1


@dataclass(frozen=True)
class Comparison:
    """The curves have `policy, label, x, value, low, high`, in the scenario's unit of cost.

    Attributes:
        table: a row for each policy. `cost` is always in slots moved. `gap` compares what the
            scenario counts, and `lower_bound` is in slots moved or seconds accordingly.
        running: the cost so far, by policy, drawn period and run.
        running_floor: the online floor so far, by drawn period and run, if it was computed.
    """

    scenario: Scenario
    benchmark: str
    samples: dict[str, Samples]
    table: pd.DataFrame
    cumulative: pd.DataFrame
    rolling: pd.DataFrame
    rolling_periods: int
    running: NDArray[np.float64] | None = None
    running_floor: NDArray[np.float64] | None = None

    def costs(self, policy: str) -> NDArray[Any]:
        """One policy's cost by sample, in the scenario's unit."""
        return self.samples[policy].amount[0]

    @property
    def floor(self) -> NDArray[np.float64] | None:
        """The online floor of the whole run, paired with `costs`."""
        return None if self.running_floor is None else self.running_floor[-1]

    def floor_curve(self) -> pd.DataFrame:
        """Like `cumulative`, for the online floor."""
        assert self.running_floor is not None
        periods = self.cumulative["x"].unique()
        return curves({FLOOR: FLOOR_TITLE}, periods, statistics.mean(self.running_floor))

    @cached_property
    def verdict(self) -> Verdict:
        """Among the online policies, or among the benchmarks if there are no others."""
        return judge({name: self.costs(name) for name in online(self.samples) or self.samples})

    @property
    def ranking(self) -> list[str]:
        return list(self.verdict.ranking)

    @property
    def winner(self) -> str:
        """The cheapest policy, however small its lead. `verdict.winner` says whether it won."""
        return self.verdict.cheapest

    def differences(self, reference: str, rival: str) -> pd.DataFrame:
        """Like `cumulative`: what the rival has cost more so far, on the same requests."""
        assert self.running is not None
        labels = {name: label(name, self.samples[name].proven) for name in (reference, rival)}
        costs = self.running[[list(self.samples).index(name) for name in labels]]
        return curves(labels, self.cumulative["x"].unique(), statistics.mean(costs - costs[0]))


def compare(scenario: Scenario, work: Work = INLINE, floor: bool = False) -> Comparison:
    """Run the policies and the benchmark. With `floor`, add the online floor where it applies."""
    benchmark, unit = benchmark_of(scenario), cost_unit(scenario)
    floor = floor and not why_no_floor(scenario)
    names = lineup(scenario, benchmark)
    periods = scenario.job_count
    stride = -(-periods // CURVE_POINTS)
    span = stride * max(1, round(periods * ROLLING_SHARE / stride))
    # Curves are thinned to these periods; the tallies at them are exact.
    drawn = np.unique([*range(0, periods, stride), *scenario.phase_changes, periods])
    ends = drawn[drawn >= span]
    marks = np.unique([*drawn, *(ends - span), *stretch_ends(scenario)])

    trials = [
        Trial(scenario, name, (scenario.capacity,), tuple(marks[1:].tolist())) for name in names
    ]
    outcomes = run_trials(trials, work.part(0, 1 + floor))
    running_floor = None
    if floor:
        running_floor = np.zeros((len(drawn), scenario.run_count))
        running_floor[1:] = online_floor(scenario, drawn[1:].tolist(), work.part(1, 2))
    stretches = np.searchsorted(marks[1:], stretch_ends(scenario))
    samples = {
        name: to_samples(outcome.tallies[..., stretches], outcome.lower_bounds, unit)
        for name, outcome in zip(names, outcomes, strict=True)
    }
    labels = {name: label(name, samples[name].proven) for name in names}

    running = np.zeros((len(names), len(marks), scenario.run_count))
    running[:, 1:] = [unit.of(outcome.tallies[0]).T for outcome in outcomes]

    def cost_at(when: NDArray[Any]) -> NDArray[np.float64]:
        return running[:, np.searchsorted(marks, when)]

    return Comparison(
        scenario=scenario,
        benchmark=benchmark,
        samples=samples,
        table=_table(scenario, samples, labels, benchmark),
        cumulative=curves(labels, drawn, statistics.mean(cost_at(drawn))),
        rolling=curves(
            labels, ends, statistics.mean((cost_at(ends) - cost_at(ends - span)) / span)
        ),
        rolling_periods=span,
        running=cost_at(drawn),
        running_floor=running_floor,
    )


def compare_as_viewed(scenario: Scenario, work: Work = INLINE) -> Comparison:
    """Compare as pages and reports do: with the online floor, unless the view turns it off."""
    return compare(scenario, work, shows_floor(scenario))


def curves(labels: dict[str, str], x: Any, estimate: statistics.Estimate) -> pd.DataFrame:
    """A tidy frame from estimates indexed by policy and x."""
    return pd.DataFrame(
        {
            "policy": [name for name in labels for _ in x],
            "label": [text for text in labels.values() for _ in x],
            "x": np.tile(x, len(labels)),
            **{name: np.ravel(values) for name, values in estimate._asdict().items()},
        }
    )


def _table(
    scenario: Scenario, samples: dict[str, Samples], labels: dict[str, str], benchmark: str
) -> pd.DataFrame:
    costs = np.array([each.cost[0] for each in samples.values()])
    tallies = np.array([each.tallies[0] for each in samples.values()])
    amounts = np.array([each.amount[0] for each in samples.values()])
    cost, gap = statistics.mean(costs), statistics.excess(amounts, samples[benchmark].amount)
    seconds = statistics.mean(tallies["seconds"])
    hit_rate = statistics.mean(1 - tallies["loads"] / scenario.request_count)
    return pd.DataFrame(
        {
            "policy": list(samples),
            "label": list(labels.values()),
            **dict(zip(("cost", "cost_low", "cost_high"), cost, strict=True)),
            **dict(zip(("gap", "gap_low", "gap_high"), gap, strict=True)),
            "loads": tallies["loads"].mean(axis=-1),
            "removals": tallies["removals"].mean(axis=-1),
            "slots_moved": (tallies["slots_loaded"] + tallies["slots_removed"]).mean(axis=-1),
            **dict(zip(("hit_rate", "hit_rate_low", "hit_rate_high"), hit_rate, strict=True)),
            "lower_bound": [
                np.nan if s.lower_bound is None else s.lower_bound[0] for s in samples.values()
            ],
            **dict(zip(("seconds", "seconds_low", "seconds_high"), seconds, strict=True)),
        }
    )
