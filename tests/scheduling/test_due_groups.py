"""No job runs after one of a later due group, and a conflict with another rule is named."""

from itertools import permutations
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.scheduling.cases import SHAPES, cases, with_due_groups
from tests.scheduling.reference import Case, check, fewest_seconds
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.scheduling import schedules_by_delay

NAMES = ["bracket", "flange", "housing", "rush"]


def four_jobs(**options):
    options = {"job_names": NAMES, "due_groups": [1, 2, 2, 1], "max_delay": "any"} | options
    return Case([1, 1], [[0], [1], [0], [1]], capacity=1, options=options)


@pytest.mark.parametrize("shape", SHAPES)
@given(data=st.data(), seed=st.integers(0, 10**6))
@settings(max_examples=15)
def test_tiny_cases_equal_exhaustive_search(shape, data, seed):
    case = with_due_groups(data.draw(cases(shape, jobs=6, tools=5, capacity=4)), seed)
    best = case.solve()
    check(case, best)
    assert best.proven and best.seconds == approx(fewest_seconds(case, best.start))


@pytest.mark.parametrize("shape", SHAPES)
@given(data=st.data(), seed=st.integers(0, 10**6))
@settings(max_examples=12)
def test_longer_lists_keep_every_rule(shape, data, seed):
    case = with_due_groups(data.draw(cases(shape, jobs=30, tools=60, capacity=20)), seed)
    check(case, case.solve(effort=0.03))


def test_rules_are_refused_exactly_when_no_order_keeps_them():
    draw, outcomes = Random(1), set()
    for _ in range(300):
        fixed = dict(
            zip(draw.sample(range(4), draw.randrange(3)), draw.sample(range(4), 2), strict=False)
        )
        groups = draw.choices([1, 2, None], k=4)
        case = four_jobs(due_groups=groups, fixed=fixed, max_delay=draw.randrange(4))
        outcomes.add(possible := any(map(case.allows, permutations(range(4)))))
        if possible:
            assert case.allows(case.solve(effort=0).order)
        else:
            with pytest.raises(ToolswitchError, match=r'^Job "'):
                case.solve(effort=0)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fixed": {3: 3}}, '"rush" is fixed at place 4.* after .* later.* "housing".* 1 to 2'),
        ({"fixed": {1: 0}}, '"flange" is fixed at place 1.* before .* "bracket".* 3 to 4'),
        ({"max_delay": 0}, '"flange" must wait for job "rush".* Allow a delay of 1'),
        ({"due_groups": [1, 2]}, "does not match the jobs. Give a list of 4"),
        ({"due_groups": [1, 2, "Monday", 1]}, "\"housing\" has the due group 'Monday'"),
    ],
)
def test_a_conflict_names_its_jobs(options, message):
    with pytest.raises(ToolswitchError, match=message):
        four_jobs(**options).solve()


def test_delays_that_the_due_groups_rule_out_are_left_out():
    by_delay = schedules_by_delay(four_jobs().instance, 1, due_groups=[1, 2, 2, 1], effort=0.1)
    assert list(by_delay) == [1, 2, "any"]
    assert by_delay["any"].given.order == (0, 1, 2, 3)
