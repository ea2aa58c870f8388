"""Effort, the time limit, progress and stopping. The clock here is made up, so nothing is timed."""

import pytest

from tests.scheduling.cases import SHAPES, drawn_jobs
from tests.scheduling.reference import Case, check
from toolswitch_core.scheduling import budget
from toolswitch_core.stopping import checking


def shop(shape="any", widest=3):
    sizes, jobs = drawn_jobs(1, jobs=40, tools=60, per_job=(4, 10), widest=widest)
    return Case(sizes, jobs, capacity=11 * widest, options={"max_delay": "any", "pockets": shape})


class Computer:
    """It takes `slowness` seconds for each second of work."""

    def __init__(self, monkeypatch):
        self.now, self.slowness, spend = 0.0, 1, budget.Budget.spend

        def spend_time(part, work):
            self.now += self.slowness * work
            spend(part, work)

        monkeypatch.setattr(budget.Budget, "spend", spend_time)
        monkeypatch.setattr(budget, "monotonic", lambda: self.now)


@pytest.fixture
def computer(monkeypatch):
    return Computer(monkeypatch)


@pytest.mark.parametrize("shape", SHAPES)
def test_seed_and_effort_fix_the_answer_on_any_computer_that_is_fast_enough(computer, shape):
    first = shop(shape).solve(effort=0.15)
    computer.slowness = 1.5
    assert shop(shape).solve(effort=None, time_limit=0.25) == first
    assert not first.cut_short
    assert shop(shape).solve(effort=0.15, seed=2).order != first.order


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("slowness", "effort"), [(4, None), (10, None), (4, 1000)])
def test_the_time_limit_holds_on_a_slow_computer(computer, shape, slowness, effort):
    computer.slowness, case = slowness, shop(shape)
    best = case.solve(effort=effort, time_limit=1)
    check(case, best)
    assert best.cut_short and best.elapsed == computer.now
    assert 0.8 < computer.now <= 1
    assert best.seconds < 0.8 * best.given.seconds


@pytest.mark.parametrize("shape", ["any", "row"])
def test_grouping_into_setups_is_repeatable_and_keeps_the_time_limit(computer, shape):
    case = shop(shape)
    case.options["stop_seconds"] = 600
    assert case.solve(effort=0.1) == case.solve(effort=0.1)
    computer.slowness = 10
    hurried = case.solve(effort=None, time_limit=1)
    check(case, hurried)
    assert hurried.cut_short and hurried.elapsed <= 1
    moment = computer.now + 3
    check(case, case.solve(effort=0.5, stop=lambda: computer.now >= moment))
    assert moment <= computer.now < moment + 0.5


def test_a_slow_computer_still_cools_its_search(computer):
    case, computer.slowness = shop(widest=1), 10
    hurried = case.solve(effort=None, time_limit=2)
    assert hurried.cut_short and hurried.removals <= 1.02 * case.solve(effort=0.2).removals


@pytest.mark.parametrize("shape", SHAPES)
def test_without_any_time_the_listed_order_is_planned(shape):
    case = shop(shape)
    best = case.solve(time_limit=0)
    check(case, best)
    assert best.cut_short and best.order == best.given.order


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("moment", [0, 0.02, 0.1, 0.4])
def test_it_stops_when_asked_with_the_best_so_far(computer, shape, moment):
    case = shop(shape)
    best = case.solve(effort=30, stop=lambda: computer.now >= moment)
    check(case, best)
    assert best.cut_short and not best.proven
    assert computer.now < moment + 0.1


def test_progress_rises_to_one():
    shares = []
    shop().solve(effort=0.2, progress=shares.append)
    assert shares == sorted(shares) and shares[-1] == 1
    assert len(shares) > 10 and shares[0] < 0.1


def test_work_that_nobody_waits_for_is_abandoned(computer):
    def leave(*_):
        if computer.now > 0.05:
            raise InterruptedError

    with pytest.raises(InterruptedError), checking(leave):
        shop().solve(effort=5)
    with pytest.raises(InterruptedError):
        shop().solve(effort=5, progress=leave)
    assert computer.now < 0.2
