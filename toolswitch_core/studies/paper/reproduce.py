"""Runs the paper's experiments and sets our means beside its values."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from toolswitch_core.errors import ToolswitchError
from toolswitch_core.policies import HEURISTIC, OPTIMUM
from toolswitch_core.studies import statistics
from toolswitch_core.studies.benchmark import label
from toolswitch_core.studies.grid import Samples, run_grid
from toolswitch_core.studies.paper.published import CAPACITY, EXPERIMENTS, Experiment
from toolswitch_core.studies.paper.readings import EMPTY, STARTS, Start, costs_under, floor_under
from toolswitch_core.studies.work import INLINE, Work

REPLICATIONS = 200
PROOF_CAPACITIES = (50, 100, 150, 200)


@dataclass(frozen=True)
class Result:
    """`costs[policy]` is indexed by value and replication.

    Set 1 also has the online `floor`, by replication, for each of `PROOF_CAPACITIES`.
    """

    experiment: Experiment
    costs: dict[str, NDArray[np.float64]]
    start: Start = EMPTY
    floor: dict[int, NDArray[np.float64]] = field(default_factory=dict)

    def cells(self) -> pd.DataFrame:
        """`low` to `high` would hold 95% of means over as many instances as the paper took."""
        experiment, frames = self.experiment, []
        for name, costs in self.costs.items():
            count, mean, sd = costs.shape[1], costs.mean(axis=1), costs.std(axis=1, ddof=1)
            margin = statistics.t_factor(count) * sd * np.sqrt(1 / experiment.instances + 1 / count)
            paper = np.array(experiment.published[name], dtype=float)
            columns = {
                "set": experiment.problem_set,
                "table": experiment.table,
                "parameter": experiment.parameter,
                "policy": name,
                "label": label(name),
                "x": pd.Series(experiment.values, dtype=object),
                "paper": paper,
                "mean": mean,
                "sd": sd,
                "low": np.maximum(mean - margin, 0),
                "high": mean + margin,
                "outside": np.abs(paper - mean) > margin,
            }
            frames.append(pd.DataFrame(columns))
        return pd.concat(frames, ignore_index=True)


def reproduce(
    replications: int = REPLICATIONS, seed: int = 1, work: Work = INLINE, start: Start = EMPTY
) -> list[Result]:
    """One result for each of `EXPERIMENTS`, under one reading of the start."""
    if start not in STARTS:
        raise ToolswitchError(f'The start cannot be "{start}". Give {" or ".join(STARTS)}.')
    if replications < 2:
        raise ToolswitchError("A range needs more than one replication. Ask for 2 or more.")
    results = []
    for number, experiment in enumerate(EXPERIMENTS):
        base = experiment.scenario.changed(replications=replications, seed=seed)
        name = experiment.parameter
        points = [base.changed(**{name: x}) for x in experiment.values] if name else [base]
        part = work.part(number, len(EXPERIMENTS))
        divisor = np.array([[point.periods if experiment.per_period else 1] for point in points])
        costs = costs_under(start, points, list(experiment.published), part)
        floor = {}
        if experiment is CAPACITY:
            sized = [base.changed(capacity=size) for size in PROOF_CAPACITIES]
            floors = floor_under(start, sized, replace(part, progress=INLINE.progress))
            floor = dict(zip(PROOF_CAPACITIES, floors, strict=True))
        scaled = {name: each / divisor for name, each in costs.items()}
        results.append(Result(experiment, scaled, start, floor))
    return results


def both_readings(
    replications: int = REPLICATIONS, seed: int = 1, work: Work = INLINE
) -> dict[Start, list[Result]]:
    return {
        start: reproduce(replications, seed, work.part(number, len(STARTS)), start)
        for number, start in enumerate(STARTS)
    }


def heuristic_and_optimum(seed: int = 1, work: Work = INLINE) -> dict[str, Samples]:
    """Both on as many instances of set 1 as the paper had."""
    base = CAPACITY.scenario.changed(replications=CAPACITY.instances, seed=seed)
    return run_grid(
        [base.changed(capacity=size) for size in PROOF_CAPACITIES], [HEURISTIC, OPTIMUM], work
    )
