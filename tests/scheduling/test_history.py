"""The past log decides between plans that take the same time, and never costs a second."""

from itertools import permutations
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.scheduling.cases import SHAPES, cases
from tests.scheduling.reference import Case, check
from toolswitch_core import Instance, simulate


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("size", [1, 2])
def test_the_tool_that_a_repeated_program_needs_last_is_taken_out(shape, size):
    """All are used equally often, and the one to go is the one that was used last."""
    for program in permutations(range(3)):
        case = Case([size] * 4, [[3]], 3 * size, loaded=[0, 1, 2], options={"pockets": shape})
        past = Instance(case.sizes, [3, *program] * 20)
        assert case.solve(history=past).steps[0].removed == (program[-1],)


@pytest.mark.parametrize("seed", range(8))
def test_one_job_gets_the_decision_that_adaptive_makes(seed):
    draw = Random(seed)
    log = draw.choices(range(5), weights=draw.sample([1, 3, 9, 27, 81], 5), k=600)
    held = set()
    *steps, last = simulate(Instance([1] * 6, [*log, 5]), 4, "adaptive", steps=True).steps
    for step in steps:
        held = held - set(step.removed) | set(step.loaded)
    case = Case([1] * 6, [[5]], capacity=4, loaded=sorted(held))
    assert case.solve(history=Instance([1] * 6, log)).steps[0].removed == last.removed


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("busy", [0, 1, 2])
def test_the_busy_tool_outlasts_a_reordered_list(shape, busy):
    options = {"max_delay": "any", "pockets": shape}
    case = Case([2] * 5, [[3, 4], [0, 1, 2], [3], [1]], 6, options=options | {"fixed": {0: 3}})
    best = case.solve(history=Instance(case.sizes, [0, 1, 2, *[busy] * 40]))
    assert set(best.final) == {busy, 3, 4}


def test_the_log_is_matched_by_name_and_may_have_other_tools():
    case = Case([1] * 3, [[2]], capacity=2, loaded=[0, 1])
    for names, going in ((["X", "T2", "T1"], 0), (["X", "T1", "T2"], 1)):
        past = Instance([1] * 3, [2, *[0, 1] * 20], names=names)
        assert case.solve(history=past).steps[0].removed == (going,)


@pytest.mark.parametrize("shape", SHAPES)
@given(data=st.data(), log=st.lists(st.integers(0, 7), min_size=1, max_size=30))
@settings(max_examples=25)
def test_a_log_changes_neither_the_optimum_nor_its_proof(shape, data, log):
    case = data.draw(cases(shape, jobs=5, tools=6, capacity=6))
    case.options["stop_seconds"] = data.draw(st.sampled_from([0, 0, 100]))
    best = case.solve(history=Instance([1] * 8, log))
    check(case, best)
    assert best.proven and best.seconds == approx(case.solve().seconds)
