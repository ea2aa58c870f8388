"""The quickest schedule, against an exhaustive search and the plain model in HiGHS."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.optimum import plain_milp
from tests import reference
from tests.offline.reference import NEVER, exhaustive_cost, fits, random_instance, small_cases
from toolswitch_core import Instance, SwitchTimes, simulate
from toolswitch_core.offline import flow, milp, prices, search, solver, strategy
from toolswitch_core.offline.bracket import Bracket
from toolswitch_core.offline.costs import whole_costs
from toolswitch_core.offline.deadline import Deadline
from toolswitch_core.offline.packing import reduce_jobs

_DRAWS = np.random.default_rng(0).uniform(30, 600, 25)
TIMES = {
    "usual": SwitchTimes(),
    "own": SwitchTimes(own=dict(enumerate(_DRAWS.round().tolist()))),
    "fractions": SwitchTimes(own=dict(enumerate(_DRAWS.tolist()))),
    "some free": SwitchTimes(12.5, 0.1, own={0: 0, 3: 0, 7: 900}),
}


def quickest(instance, capacity, times, **options):
    return simulate(instance, capacity, "optimal", switch_times=times, **options)


def priced(instance, capacity, times):
    """A bracket with nothing kept, and the seconds in one of its units."""
    costs = whole_costs(times.per_tool(instance.sizes), instance.movable_sizes, instance.periods)
    packing = reduce_jobs(instance, capacity, 1, 0, instance.periods, costs).packing
    return Bracket(packing, np.zeros(len(packing.size), bool)), costs.unit


@settings(max_examples=80)
@given(reference.problems(most_periods=20, loaded=True) | small_cases(), st.data())
def test_it_proves_what_an_exhaustive_search_finds(case, data):
    times = data.draw(reference.switch_times(case[0].tool_count))
    least, run = exhaustive_cost(*case, times), quickest(*case, times, steps=True)
    assert run.proven
    assert run.lower_bound == run.seconds == pytest.approx(least, rel=1e-9)
    list(reference.decisions(*case, run.steps))
    assert quickest(*case, times, time_limit=0).lower_bound <= least * (1 + 1e-9)


@settings(max_examples=60)
@given(small_cases(), st.sampled_from([1, 2, 500]), st.data())
def test_prices_solve_the_linear_program_and_any_width_brackets_the_optimum(case, width, data):
    times = data.draw(reference.switch_times(case[0].tool_count))
    bracket, unit = priced(*case, times)
    if not bracket.packing.grain:
        return
    found, kept_whole = prices.price_rows(bracket.packing, ~bracket.keep, NEVER)  # in one stretch
    relaxed = plain_milp(*case, whole_tools=False, times=times)
    rounding = unit * bracket.packing.size.sum() + 1e-6  # a unit a slot
    assert found.bound(bracket.packing) * unit == pytest.approx(relaxed, abs=rounding)
    assert fits(Bracket(bracket.packing, kept_whole))
    if not bracket.closed:
        search.search(bracket, found, width, NEVER)
    least = exhaustive_cost(*case, times)
    assert fits(bracket)
    assert bracket.lower * unit - 1e-6 <= least <= bracket.upper * unit + 1e-6
    assert bracket.closed or width < 500


@pytest.mark.parametrize("name", TIMES)
def test_the_search_and_the_fallback_each_match_the_plain_milp(monkeypatch, name):
    instance, times = random_instance(1, periods=45, job_sizes=(0, 3), resident=(1,)), TIMES[name]
    least = pytest.approx(plain_milp(instance, 110, times=times), rel=1e-9)
    with monkeypatch.context() as patch:
        patch.setattr(milp, "MAX_NONZEROS", 0)
        assert quickest(instance, 110, times).lower_bound == least
        patch.setattr(strategy, "WIDTHS", (1,))
        patch.setattr(strategy, "PRICED_PIECE_ROWS", ())
        assert not quickest(instance, 110, times).proven
        patch.setattr(milp, "MAX_NONZEROS", 10**6)
        run = quickest(instance, 110, times, time_limit=600)
    assert run.proven
    assert run.seconds == least


@pytest.mark.parametrize("name", ["usual", "fractions"])
def test_pieces_raise_the_bound_but_not_past_the_optimum(name):
    instance = random_instance(0, periods=150)
    bracket, unit = priced(instance, 70, TIMES[name])
    found, _ = prices.price_rows(bracket.packing, bracket.keep, NEVER)
    bounds = [strategy.bound_by_pieces(bracket, found, rows, NEVER) for rows in (3, 20, 60)]
    assert found.bound(bracket.packing) < bounds[0] < bounds[1] < bounds[2]
    assert bounds[2] * unit <= quickest(instance, 70, TIMES[name]).seconds


def test_stopping_at_any_moment_brackets_the_optimum(monkeypatch):
    instance, times = random_instance(0, periods=100), TIMES["own"]
    least = quickest(instance, 100, times).seconds
    monkeypatch.setattr(flow, "WORK_PER_CALL", 5000)
    monkeypatch.setattr(search, "WORK_PER_CALL", 20_000)
    bounds = set()
    for polls in range(0, 40, 2):
        answers = iter([False] * polls)
        run = quickest(instance, 100, times, stop=lambda answers=answers: next(answers, True))
        assert run.lower_bound <= least <= run.seconds
        bounds.add(run.lower_bound)
    assert len(bounds) > 3


@pytest.mark.parametrize("name", TIMES)
def test_prices_in_stretches_come_close_to_the_linear_program(name):
    instance = random_instance(0, periods=600)
    bracket, unit = priced(instance, 100, TIMES[name])
    relaxed = plain_milp(instance, 100, whole_tools=False, times=TIMES[name])
    _, known = prices.price_rows(bracket.packing, bracket.keep, NEVER)
    found, kept = prices.price_rows(bracket.packing, known, NEVER)
    assert 0.99 * relaxed < found.bound(bracket.packing) * unit <= relaxed + 1e-6
    assert fits(Bracket(bracket.packing, kept))

    answers = iter([False] * 4)
    early = Deadline(np.inf, lambda: next(answers, True))
    found, kept = prices.price_rows(bracket.packing, bracket.keep, early)
    assert 0.5 * relaxed < found.bound(bracket.packing) * unit < 0.99 * relaxed
    assert fits(Bracket(bracket.packing, kept))


def test_blocks_bracket_the_optimum(monkeypatch):
    instance, times = random_instance(0), TIMES["own"]
    least = quickest(instance, 60, times).seconds
    monkeypatch.setattr(solver, "BLOCK_REQUESTS", 101)
    run = quickest(instance, 60, times)
    assert 0.9 * least < run.lower_bound <= least <= run.seconds


def test_times_ask_for_the_quickest_schedule_unless_slots_are_counted():
    # Room for tool 3 takes either the two small tools or the large one.
    instance, times = Instance([1, 1, 3, 2], [0, 1, 2, 3]), SwitchTimes(60, 5)
    runs = quickest(instance, 5, times), quickest(instance, 5, times, cost="slots")
    assert [(run.cost, run.seconds, run.lower_bound) for run in runs] == [(6, 90, 90), (4, 140, 4)]
    assert simulate(instance, 5, "optimal", cost="seconds").seconds == 90
    assert simulate(instance, 5, "optimal", switch_times=None).cost == 4
