"""`time-saver` beside `adaptive`: the seconds that it saves, and the time that it takes to run."""

from collections.abc import Callable, Iterator
from functools import partial
from statistics import median
from time import process_time
from typing import NamedTuple

import numpy as np

from benchmarks import Row, samples
from benchmarks.policies import mazak
from benchmarks.scheduling import boards
from toolswitch_core import Instance, SwitchTimes, simulate
from toolswitch_core.demand import generate
from toolswitch_core.scenario import Scenario
from toolswitch_core.scenario.presets import PRESETS

DRAWS, ROUNDS = 100, 7
TOLERANCE = 0.04  # the targets come from a trial with standard errors of 1 to 3 points
SLOWEST = 3  # times `adaptive`'s run time
# The scenario's settings, and the capacity.
SPEED_CASES = {
    "N = 40, sizes 1 to 3": ({"tools": 40, "size_min": 1, "size_max": 3}, 20),
    "N = 25, sizes 5 to 15": ({"tools": 25}, 125),
    "N = 200, sizes 1 to 20": ({"tools": 200, "size_min": 1, "size_max": 20}, 500),
    "N = 2,000, sizes 5 to 15": ({"tools": 2000}, 10_000),
    "N = 200, sizes 1 to 1,000": ({"tools": 200, "size_min": 1, "size_max": 1000}, 30_000),
}
Random = np.random.Generator


class Demand(NamedTuple):
    """`targets` are the changes in seconds with the usual times, and with tools' own."""

    title: str
    draw: Callable[[Random], Instance]
    capacity: int
    targets: tuple[float, float]


def measure() -> Iterator[Row]:
    for demand in _demands():
        for own, target in enumerate(demand.targets):
            change, error = _change(demand, bool(own))
            yield (
                f"Seconds against adaptive: {demand.title}, K = {demand.capacity}, "
                + ("own times of 30-600 s" if own else "60 s and 5 s"),
                f"about {target:+.0%}",
                f"{change:+.1%} ± {error:.1%}",
                change <= target + TOLERANCE,
            )
    if not (samples.sample("nist") and samples.sample("pcb")):
        yield "The Mazak log and the circuit boards", "as above", samples.ABSENT, False
    for title, (settings, capacity) in SPEED_CASES.items():
        ratio = _run_time_ratio(settings, capacity)
        work = f"Run time against adaptive: {title}, K = {capacity:,}"
        yield work, f"at most {SLOWEST} times", f"{ratio:.2f} times", ratio <= SLOWEST


def _demands() -> Iterator[Demand]:
    independent = partial(_generated, Scenario(tools=40, periods=1000))
    title = "1,000 independent requests for 40 tools"
    yield Demand(title, lambda random: _resized(independent(random), random), 20, (-0.23, -0.44))
    for log in mazak()[1:]:
        half = partial(_resized, log.batch.instances[0])
        yield Demand("second half of the Mazak log", half, 8, (-0.07, -0.18))
        yield Demand("second half of the Mazak log", half, 16, (-0.09, -0.20))
    programs = partial(_generated, PRESETS["programs"].scenario)
    yield Demand("the programs preset", programs, 8, (-0.09, -0.25))
    if samples.sample("pcb"):
        shuffled = partial(_shuffled, boards())
        yield Demand("circuit boards in random orders", shuffled, 24, (-0.15, -0.27))


def _generated(scenario: Scenario, random: Random) -> Instance:
    return generate(scenario.changed(seed=int(random.integers(2**31)), replications=1))[0]


def _resized(instance: Instance, random: Random) -> Instance:
    return instance.with_tools(random.choice([1, 2, 3], instance.tool_count, p=[0.7, 0.2, 0.1]), ())


def _shuffled(instance: Instance, random: Random) -> Instance:
    return Instance(instance.sizes, list(map(instance.job, random.permutation(instance.periods))))


def _own_times(instance: Instance, random: Random) -> SwitchTimes:
    return SwitchTimes(own=dict(enumerate(random.uniform(30, 600, instance.tool_count).tolist())))


def _change(demand: Demand, own: bool) -> tuple[float, float]:
    """The mean relative change in seconds over the draws, and its standard error."""
    random, changes = np.random.default_rng(1), []
    for _ in range(DRAWS):
        instance = demand.draw(random)
        times = _own_times(instance, random) if own else SwitchTimes()
        ours, theirs = (
            simulate(instance, demand.capacity, name, switch_times=times).seconds
            for name in ("time-saver", "adaptive")
        )
        changes.append(ours / theirs - 1)
    return float(np.mean(changes)), float(np.std(changes, ddof=1) / np.sqrt(DRAWS))


def _run_time_ratio(settings: dict[str, int], capacity: int) -> float:
    """By processor time, taking turns; the worse of the usual times and tools' own."""
    (instance,) = generate(
        Scenario.model_validate(
            settings | {"periods": 30_000, "replications": 1, "capacity": capacity}
        )
    )

    def seconds(name: str, times: SwitchTimes) -> float:
        start = process_time()
        simulate(instance, capacity, name, switch_times=times)
        return process_time() - start

    return max(
        median(seconds("time-saver", times) / seconds("adaptive", times) for _ in range(ROUNDS))
        for times in (SwitchTimes(), _own_times(instance, np.random.default_rng(1)))
    )
