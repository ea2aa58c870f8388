"""With stop seconds, plans minimise the removals' time plus the stops, and bounds stay true."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.scheduling.cases import SHAPES, cases, drawn_jobs, with_due_groups
from tests.scheduling.reference import Case, check, fewest_seconds
from toolswitch_core import Instance
from toolswitch_core.readers import ReadOptions, load_sources, read
from toolswitch_core.scheduling import ScheduleOptions, exact, schedule, schedules_by_delay
from toolswitch_core.scheduling.budget import Budget
from toolswitch_core.scheduling.position_windows import windows_of
from toolswitch_core.scheduling.problem import problem_of
from toolswitch_core.scheduling.stops import construction
from toolswitch_core.switch_times import SwitchTimes

STOP_SECONDS = st.sampled_from([600, 45, 0.5, 100])


@st.composite
def cases_with_stops(draw, shape, **limits):
    case = draw(cases(shape, **limits))
    case.options["stop_seconds"] = draw(STOP_SECONDS)
    return with_due_groups(case, draw(st.integers(0, 10**6))) if draw(st.booleans()) else case


@pytest.mark.parametrize("shape", SHAPES)
@given(data=st.data())
@settings(max_examples=15)
def test_tiny_cases_equal_exhaustive_search(shape, data):
    case = data.draw(cases_with_stops(shape, jobs=5 if shape == "any" else 4, tools=5, capacity=5))
    best = case.solve(effort=2)
    check(case, best)
    optimum = fewest_seconds(case, best.start)
    assert best.proven and best.seconds == approx(optimum)
    for effort in (0, 0.004, 0.012):  # each ends the search at another stage
        hasty = case.solve(effort=effort)
        check(case, hasty)
        assert hasty.lower_bound <= optimum + 1e-6
        assert not hasty.proven or hasty.seconds == approx(optimum)


@pytest.mark.parametrize("shape", SHAPES)
@given(data=st.data(), effort=st.sampled_from([0.03, 0, 0.01, 0.08]))
@settings(max_examples=15)
def test_an_operator_can_carry_out_every_schedule(shape, data, effort):
    case = data.draw(cases_with_stops(shape, jobs=60, tools=60, capacity=30))
    check(case, case.solve(effort=effort))


@pytest.mark.parametrize("seed", range(4))
def test_annealing_alone_finds_what_the_full_search_proves(seed, monkeypatch):
    options = {"max_delay": ["any", 2][seed % 2], "stop_seconds": [600, 50][seed // 2]}
    case = Case(*drawn_jobs(seed, 8, tools=12, per_job=(1, 3), widest=2), 8, options=options)
    proven = case.solve(effort=20)
    monkeypatch.setattr(exact, "MAX_REQUESTS", 0)
    assert proven.proven and case.solve(effort=0.1).seconds == proven.seconds


def test_tools_are_loaded_ahead_only_when_stops_take_time():
    case = Case([1] * 4, [[0], [1], [2], [3]], capacity=2)
    usual, grouped = case.solve(), case.solve(stop_seconds=600)
    assert (usual.stops, usual.seconds, usual.work_seconds) == (3, 140, 210)
    assert (grouped.stops, grouped.seconds, grouped.work_seconds) == (1, 740, 810)
    assert [[step.job for step in setup] for setup in grouped.setups] == [[0, 1], [2, 3]]
    assert [step.loaded for step in grouped.steps] == [(0, 1), (), (2, 3), ()]


def test_the_final_magazine_lists_the_longest_unused_tool_first():
    case = Case([1] * 4, [[2], [1], [0], [1]], capacity=4, resident=[3])
    assert list(case.solve(stop_seconds=600).final) == [2, 0, 1, 3]


def test_a_setup_is_split_if_it_does_not_fit_between_the_resident_tools():
    options = {"pockets": "row", "start_pockets": {3: 4}, "stop_seconds": 600}
    case = Case([2, 2, 2, 1], [[0], [1], [2]], capacity=7, resident=[3], options=options)
    best = case.solve()
    check(case, best)
    assert (best.stops, best.seconds, best.proven) == (1, 680, True)


@pytest.mark.parametrize("seed", range(4))
def test_a_list_that_is_grouped_in_parts_keeps_every_rule(seed, monkeypatch):
    monkeypatch.setattr(construction, "MAX_CELLS", 25 * 40)
    case = with_due_groups(Case(*drawn_jobs(seed, 90, 40, per_job=(1, 4), widest=2), 12), seed)
    options = ScheduleOptions(effort=10, time_limit=600, **case.options)
    problem, windows = (
        problem_of(case.instance, 12, options),
        windows_of(90, options.max_delay, options),
    )
    setups = construction.families(problem, windows, Budget.start(options, 90))
    order = [job for jobs in setups for job in jobs]
    assert sorted(order) == list(range(90)) and case.allows(order)
    for jobs in setups:
        assert sum(case.sizes[tool] for tool in {t for job in jobs for t in case.jobs[job]}) <= 12


def test_shuffled_families_are_found_when_only_stops_count():
    """Ten families fill the magazine exactly, and each job needs three of its family's tools."""
    draw = np.random.default_rng(1)
    jobs = [8 * family + (first + np.arange(3)) % 8 for family in range(10) for first in range(8)]
    instance = Instance([1] * 80, draw.permutation(jobs))
    options = {"switch_times": SwitchTimes(0, 0), "stop_seconds": 1, "max_delay": "any"}
    best = schedule(instance, 8, effort=0.2, time_limit=600, **options)
    assert (best.stops, best.seconds, best.proven) == (9, 9, True)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_longer_delay_is_never_worse(shape):
    case = Case(*drawn_jobs(2, jobs=25, tools=30, per_job=(2, 5), widest=2), capacity=14)
    case.options = {"pockets": shape, "stop_seconds": 300}
    by_delay = schedules_by_delay(case.instance, 14, effort=0.3, time_limit=600, **case.options)
    for case.options["max_delay"], best in by_delay.items():
        check(case, best)
    seconds = [best.seconds for best in by_delay.values()]
    assert all(later <= earlier for earlier, later in pairwise(seconds))
    assert seconds[-1] < seconds[0]


@pytest.mark.parametrize(
    ("capacity", "delay", "stops", "seconds"),
    [(24, 0, 10, 12_430), (24, "any", 6, 7_030), (40, 0, 5, 7_210), (40, "any", 3, 3_830)],
)
def test_the_circuit_boards_match_a_simpler_search(shared_data, capacity, delay, stops, seconds):
    boards = read(load_sources([shared_data / "pcb"]), options=ReadOptions(job_per_file=True))
    options = {"max_delay": delay, "stop_seconds": 600, "effort": 1, "time_limit": 600}
    best = schedule(boards.instance, capacity, **options)
    assert best.stops <= stops and best.seconds <= seconds
