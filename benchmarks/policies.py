"""What each policy costs, and `adaptive`'s targets: `python -m benchmarks.policies`."""

import argparse
import csv
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from time import process_time

import numpy as np
from numpy.typing import NDArray

from benchmarks import Row, samples
from toolswitch_core import Instance
from toolswitch_core.demand import generate
from toolswitch_core.engine import Batch, Options, run_batch
from toolswitch_core.model import COST_PER_SLOT_REMOVED
from toolswitch_core.policies import POLICIES
from toolswitch_core.scenario.presets import PRESETS

MAZAK_LOG = "nist", "mazak01-calls.csv"
MAZAK_CAPACITIES = (4, 6, 8, 12, 16)
SET_1_CAPACITIES = (50, 100, 150)
PAPER_RULES = ("wbd", "wp", "exp")
WINDOWS = (0, 1, 2, 5, 10, 20, 50, 200)
REPLICATIONS = 100
TARGET_SPEED = 500_000  # requests a second

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Demand:
    """Instances, with the capacity and options at which the tables show them."""

    title: str
    batch: Batch
    capacity: int
    options: Options

    def costs(self, policy: str, capacities: Sequence[int]) -> Floats:
        """The mean over the instances, at each capacity."""
        tallies = run_batch(self.batch, capacities, POLICIES[policy], self.options).tallies
        return COST_PER_SLOT_REMOVED * tallies["slots_removed"].mean(axis=(1, 2))

    def cost(self, policy: str) -> float:
        return self.costs(policy, [self.capacity])[0]

    def with_window(self, window: int) -> "Demand":
        return replace(self, options=replace(self.options, window=window))


def generated(title: str, preset: str) -> Demand:
    scenario = PRESETS[preset].scenario.changed(replications=REPLICATIONS)
    return Demand(title, Batch(generate(scenario)), scenario.capacity, scenario.options)


def mazak(log: Path | None = None) -> list[Demand]:
    """The whole log, and its second half as a log of its own; nothing if the file is absent."""
    log = log or samples.sample(*MAZAK_LOG)
    if log is None:
        return []
    with log.open(newline="", encoding="utf-8") as file:
        calls = [row["tool"] for row in csv.DictReader(file)]
    parts = {"Mazak, whole": calls, "Mazak, held-out half": calls[len(calls) // 2 :]}
    return [
        Demand(title, Batch([_unit_sized(part)]), 8, Options()) for title, part in parts.items()
    ]


def against_the_paper(demand: Demand) -> Floats:
    """`adaptive`'s cost over that of the best paper rule, at each of the Mazak capacities."""
    best = np.min([demand.costs(rule, MAZAK_CAPACITIES) for rule in PAPER_RULES], axis=0)
    return demand.costs("adaptive", MAZAK_CAPACITIES) / best


def measure() -> list[Row]:
    """For each piece of work: what it is, the target, what was measured, and whether it was met."""
    set_1, set_4, logs = generated("Set 1", "set1"), generated("Set 4", "set4"), mazak()
    on_set_1 = set_1.costs("adaptive", SET_1_CAPACITIES) / set_1.costs("wp", SET_1_CAPACITIES)
    on_set_4 = set_4.cost("adaptive") / set_4.cost("exp")
    rows = [
        _cost_row(f"set 1, K = {_listed(SET_1_CAPACITIES)}, against wp", on_set_1, 1.02),
        _cost_row("set 4, against exp", [on_set_4], 1),
    ]
    for log in logs:
        ratios, work = against_the_paper(log), f"{log.title}, against the best paper rule"
        rows.append(_cost_row(f"{work} at K = {_listed(MAZAK_CAPACITIES)}", ratios, 1))
        rows.append(_cost_row(f"{work}, mean over those K", [ratios.mean()], 0.8))
    if not logs:
        rows.append(("adaptive on the Mazak log", "below the paper's rules", samples.ABSENT, False))
    rows.append(_speed_row(set_1, SET_1_CAPACITIES))
    rows.extend(_speed_row(log, MAZAK_CAPACITIES) for log in logs[:1])
    return rows


def _unit_sized(calls: list[str]) -> Instance:
    names, requests = np.unique(calls, return_inverse=True)
    return Instance([1] * len(names), requests)


def _cost_row(work: str, ratios: Iterable[float], most: float) -> Row:
    measured = _listed(f"{ratio - 1:+.1%}" for ratio in ratios)
    return f"adaptive on {work}", f"at most {most - 1:+.0%}", measured, bool(max(ratios) <= most)


def _speed_row(demand: Demand, capacities: Sequence[int]) -> Row:
    """By processor time, at the slowest capacity; the best of three runs leaves out compiling."""

    def seconds(capacity: int) -> float:
        start = process_time()
        demand.costs("adaptive", [capacity] * repeats)
        return (process_time() - start) / repeats

    repeats = 10
    slowest = max(min(seconds(capacity) for _ in range(3)) for capacity in capacities)
    speed = demand.batch.requests.size / slowest
    target = f"at least {TARGET_SPEED:,} requests/s"
    return f"adaptive's speed on {demand.title}", target, f"{speed:,.0f}", speed >= TARGET_SPEED


def _listed(items: Iterable[object]) -> str:
    return ", ".join(map(str, items))


def _table(head: Sequence[str], rows: dict[str, Iterable[float]]) -> str:
    lines = [head, ["---", *["---:"] * (len(head) - 1)]]
    lines += [[name, *(f"{cost:,.0f}" for cost in costs)] for name, costs in rows.items()]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _tables() -> Iterator[str]:
    logs = mazak()
    presets = {"Set 1": "set1", "Set 4": "set4", "Programs": "programs"}
    demands = [*(generated(title, preset) for title, preset in presets.items()), *logs]
    titles = [f"{demand.title}, K = {demand.capacity}" for demand in demands]
    yield _table(
        ["Policy", *titles],
        {f"`{name}`": [demand.cost(name) for demand in demands] for name in POLICIES},
    )
    for log in logs:
        names = (*PAPER_RULES, "adaptive", "optimal")
        yield _table(
            [log.title, *(f"K = {capacity}" for capacity in MAZAK_CAPACITIES)],
            {f"`{name}`": log.costs(name, MAZAK_CAPACITIES) for name in names},
        )
    yield _table(
        ["`lookahead`", *(f"W = {window}" for window in WINDOWS)],
        {
            title: [demand.with_window(window).cost("lookahead") for window in WINDOWS]
            for title, demand in zip(titles, demands, strict=True)
        },
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.policies")
    parser.add_argument("--samples", metavar="FOLDER", help="holds nist/")
    if folder := parser.parse_args().samples:
        os.environ[samples.VARIABLE] = folder
    for work, target, measured, met in measure():
        print(f"{'met   ' if met else 'MISSED'} {work}: {measured} (target: {target})")
    for table in _tables():
        print(f"\n{table}")


if __name__ == "__main__":
    main()
