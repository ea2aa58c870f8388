"""The policies on one scenario: totals with paired intervals, and cost over time."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from toolswitch_core.model import COST_PER_SLOT_REMOVED
from toolswitch_core.policies import online
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies import statistics
from toolswitch_core.studies.benchmark import benchmark_of, label, lineup
from toolswitch_core.studies.grid import Samples, stretch_ends, to_samples
from toolswitch_core.studies.verdict import Verdict, judge
from toolswitch_core.studies.work import INLINE, Trial, Work, run_trials

CURVE_POINTS = 100
ROLLING_SHARE = 0.1


@dataclass(frozen=True)
class Comparison:
    """`table` has a row a policy. The curves have `policy, label, x, value, low, high`."""

    scenario: Scenario
    benchmark: str
    samples: dict[str, Samples]
    table: pd.DataFrame
    cumulative: pd.DataFrame
    rolling: pd.DataFrame
    rolling_periods: int
    running: NDArray[np.float64] | None = None  # cost so far, by policy, drawn period and run

    def costs(self, policy: str) -> NDArray[Any]:
        """One policy's cost by sample, in the scenario's unit."""
        return self.samples[policy].cost[0]

    @property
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


def compare(scenario: Scenario, work: Work = INLINE) -> Comparison:
    benchmark = benchmark_of(scenario)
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
    outcomes = run_trials(trials, work)
    stretches = np.searchsorted(marks[1:], stretch_ends(scenario))
    samples = {
        name: to_samples(outcome.tallies[..., stretches], outcome.lower_bounds)
        for name, outcome in zip(names, outcomes, strict=True)
    }
    labels = {name: label(name, samples[name].proven) for name in names}

    running = np.zeros((len(names), len(marks), scenario.run_count))
    running[:, 1:] = [outcome.tallies["slots_removed"][0].T for outcome in outcomes]

    def cost_at(when: NDArray[Any]) -> NDArray[np.float64]:
        return COST_PER_SLOT_REMOVED * running[:, np.searchsorted(marks, when)]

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
    )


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
    cost, gap = statistics.mean(costs), statistics.excess(costs, samples[benchmark].cost)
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
        }
    )
