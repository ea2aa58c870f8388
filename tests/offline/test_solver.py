import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import numpy as np
import pytest
from hypothesis import given, settings

from benchmarks.optimum import plain_milp
from tests.offline.reference import checked_solve, exhaustive_cost, random_instance, small_cases
from toolswitch_core.errors import CapacityError
from toolswitch_core.model import Instance
from toolswitch_core.offline import relaxation, search, solve, solver, strategy


def stop_after(looks):
    taken = count()
    return lambda: next(taken) >= looks


@settings(max_examples=400)
@given(small_cases())
def test_matches_exhaustive_search(case):
    solution = checked_solve(*case)
    assert solution.proven
    assert solution.cost == exhaustive_cost(*case)


@pytest.mark.parametrize(
    ("shape", "capacity"),
    [
        ({"periods": 100}, 20),
        ({"periods": 100}, 60),
        ({"periods": 120}, 120),
        ({"periods": 200}, 200),
        ({"periods": 50, "job_sizes": (0, 4), "resident": (0, 1)}, 130),
        ({"periods": 60, "sizes": (1, 1000)}, 5000),
        ({"periods": 100, "sizes": (1, 20)}, 90),
        ({"periods": 150, "tools": 140}, 60),
    ],
)
def test_search_alone_matches_the_plain_milp(monkeypatch, shape, capacity):
    monkeypatch.setattr(strategy, "branch_and_cut", None)
    instance = random_instance(0, **shape)
    solution = checked_solve(instance, capacity)
    assert solution.proven
    assert solution.cost == plain_milp(instance, capacity)


@given(small_cases())
def test_no_time_still_gives_a_valid_bound(case):
    assert checked_solve(*case, time_limit=0).lower_bound <= exhaustive_cost(*case)


def test_no_time_bounds_by_what_cannot_stay_and_runs_no_kernel(monkeypatch):
    monkeypatch.setattr(solver, "_compile", None)
    instance = Instance(sizes=[4, 6, 8, 5], requests=[0, 1, 2, 0, 1, 2])
    # Of 18 slots in use at most 10 stay, since all sizes in use are even.
    assert checked_solve(instance, 11, time_limit=0).lower_bound == 2 * (18 - 10)


def test_equal_sizes_in_use_are_proven_with_no_time():
    requests = np.random.default_rng(0).integers(0, 6, 40)
    instance = Instance(sizes=[3, 3, 3, 3, 3, 7, 2], requests=requests, resident=[5])
    solution = checked_solve(instance, 7 + 11, time_limit=0)
    assert solution.proven
    assert solution.cost == exhaustive_cost(instance, 7 + 11) > 0


def test_stopping_at_any_moment_brackets_the_optimum(monkeypatch):
    instance = random_instance(1, periods=150)
    optimum = checked_solve(instance, 100).cost
    monkeypatch.setattr(relaxation, "ROWS_PER_CALL", 30)
    monkeypatch.setattr(search, "WORK_PER_CALL", 5000)
    answers = []
    while not answers or not answers[-1].proven:
        answers.append(checked_solve(instance, 100, stop=stop_after(len(answers))))
        assert answers[-1].lower_bound <= optimum <= answers[-1].cost
    assert len({answer.lower_bound for answer in answers}) > 3


def test_a_pass_cut_short_keeps_its_gains(monkeypatch):
    monkeypatch.setattr(search, "WORK_PER_CALL", 100_000)
    instance = random_instance(0, periods=3000)
    costs = [checked_solve(instance, 125, stop=stop_after(looks)).cost for looks in (0, 8, 12, 16)]
    assert costs[0] > costs[1] > costs[2] > costs[3]


def test_the_time_limit_ends_a_search_too_long_to_prove():
    assert not checked_solve(random_instance(0, periods=5000), 125, time_limit=0.05).proven


@pytest.mark.parametrize("job_sizes", [(1, 1), (0, 3)])
def test_blocks_bracket_the_optimum_closely(monkeypatch, job_sizes):
    instance = random_instance(2, periods=600, job_sizes=job_sizes, resident=(3,))
    optimum = checked_solve(instance, 70).cost
    monkeypatch.setattr(solver, "BLOCK_REQUESTS", len(instance.requests) // 2 + 1)
    solution = checked_solve(instance, 70)
    assert optimum - 2 * 70 <= solution.lower_bound < optimum < solution.cost <= optimum + 2 * 70


def test_threads_get_the_same_schedule_as_one_call():
    instances = [random_instance(seed) for seed in range(4)] * 3
    with ThreadPoolExecutor(4) as executor:
        together = list(executor.map(lambda instance: checked_solve(instance, 100), instances))
    for instance, solution in zip(instances, together, strict=True):
        assert np.array_equal(solution.keep, checked_solve(instance, 100).keep)


def test_a_job_that_does_not_fit_is_refused():
    with pytest.raises(CapacityError):
        solve(Instance([2, 5], [0, 1]), 4, np.zeros(2, bool), time_limit=1)


def test_warming_up_compiles_every_kernel_and_leaves_highs_unimported():
    script = """
import sys
from toolswitch_core.offline import solver
solver._compile()
solver._compile(priced=True)
kernels = [
    value
    for name, module in list(sys.modules.items()) if name.startswith("toolswitch_core.offline")
    for value in vars(module).values() if getattr(value, "targetoptions", {}).get("nogil")
]
assert kernels and all(kernel.signatures for kernel in kernels)
assert "highspy" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)
