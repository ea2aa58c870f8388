"""The exact optimum beside a plain MILP in HiGHS."""

from collections.abc import Callable
from functools import partial
from statistics import median
from time import perf_counter
from typing import TypeVar

import highspy
import numpy as np

from benchmarks import Row
from toolswitch_core import Instance, SwitchTimes, simulate
from toolswitch_core.demand import generate
from toolswitch_core.model import COST_PER_SLOT_REMOVED, Run
from toolswitch_core.scenario import Scenario

CAPACITIES = (50, 100, 150, 200)
OWN_TIMES = dict(enumerate(np.random.default_rng(1).integers(30, 601, 25).tolist()))
COSTS = {"slots": None, "seconds": SwitchTimes(), "own times": SwitchTimes(own=OWN_TIMES)}
Result = TypeVar("Result")


def plain_milp(
    instance: Instance, capacity: int, *, whole_tools: bool = True, times: SwitchTimes | None = None
) -> float:
    """The optimal cost from one variable a request and one row a period, with no other help.

    It is in slots moved, or in seconds if there are `times`.
    """
    sizes = instance.movable_sizes[instance.requests].astype(float)
    each = times.per_tool(instance.sizes) if times else COST_PER_SLOT_REMOVED * instance.sizes
    job_of = instance.request_jobs()
    room = capacity - instance.resident_slots - np.bincount(job_of, sizes, instance.periods)
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(name, value)
    highs.addRows(len(room), np.full(len(room), -np.inf), room, 0, [], [], [])
    next_use = np.full(instance.tool_count, instance.periods)
    for tool, job, size in zip(instance.requests[::-1], job_of[::-1], sizes[::-1], strict=True):
        waiting = np.arange(job + 1, next_use[tool], dtype=np.int32)
        highs.addCol(-float(each[tool]), 0, 1, len(waiting), waiting, np.full(len(waiting), size))
        next_use[tool] = job
    if whole_tools:
        highs.changeColsIntegrality(
            len(sizes), np.arange(len(sizes)), np.ones(len(sizes), np.uint8)
        )
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"HiGHS ended with {highs.getModelStatus()}.")
    cost = float(each[instance.requests].sum() + highs.getObjectiveValue())
    return cost if times else round(cost)


def measure() -> list[Row]:
    """Each row is the work, its target, what was measured and whether that meets the target."""
    for times in COSTS.values():
        _optimum(_instances(periods=200, replications=1)[0], 100, times)  # compiles the kernels
    return [row for cost in COSTS for row in (*_set_one(cost), _long_instance(cost))]


def _set_one(cost: str) -> list[Row]:
    times = COSTS[cost]
    instances = _instances(periods=200, replications=10)
    cases = [(instance, capacity) for capacity in CAPACITIES for instance in instances]
    runs, ours = zip(*(_timed(partial(_optimum, *case, times)) for case in cases), strict=True)
    costs, theirs = zip(
        *(_timed(partial(plain_milp, *case, times=times)) for case in cases), strict=True
    )
    proven = sum(
        bool(run.proven) and _cost(run, times) == round(least)
        for run, least in zip(runs, costs, strict=True)
    )
    speed_up = sum(theirs) / sum(ours)
    work = (
        f"Optimum of set 1 in {cost} ({len(cases)} cases, K = {CAPACITIES[0]} to {CAPACITIES[-1]})"
    )
    return [
        (
            f"{work}: proven, at the plain MILP's cost",
            "all",
            f"{proven} of {len(cases)}",
            proven == len(cases),
        ),
        (
            f"{work}: median time",
            "at most 100 ms",
            f"{median(ours) * 1000:.1f} ms (slowest {max(ours) * 1000:.1f} ms)",
            median(ours) <= 0.1,
        ),
        (
            f"{work}: total time against the plain MILP in HiGHS",
            "at least 5 times less",
            f"{speed_up:.0f} times less ({sum(ours):.2f} s against {sum(theirs):.1f} s)",
            speed_up >= 5,
        ),
    ]


def _long_instance(cost: str) -> Row:
    (instance,) = _instances(periods=10_000, replications=1)
    # The limit leaves time to make the first schedule and to replay the last.
    run, seconds = _timed(partial(_optimum, instance, 125, COSTS[cost], time_limit=9.5))
    found, bound = _cost(run, COSTS[cost]), run.lower_bound or 0
    return (
        f"Optimum in {cost} at T = 10,000 (N = 25, K = 125): certified gap",
        "at most 3% within 10 s",
        f"{(found - bound) / bound:.2%} in {seconds:.1f} s",
        found <= 1.03 * bound and seconds <= 10,
    )


def _instances(periods: int, replications: int) -> tuple[Instance, ...]:
    return generate(Scenario(tools=25, periods=periods, replications=replications, seed=1))


def _optimum(
    instance: Instance, capacity: int, times: SwitchTimes | None, time_limit: float = 10
) -> Run:
    return simulate(instance, capacity, "optimal", switch_times=times, time_limit=time_limit)


def _cost(run: Run, times: SwitchTimes | None) -> float:
    return run.seconds if times else run.cost


def _timed(work: Callable[[], Result]) -> tuple[Result, float]:
    started = perf_counter()
    result = work()
    return result, perf_counter() - started
