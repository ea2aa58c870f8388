"""Seconds in every result, and the two policies that choose by them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import reference
from tests.offline.reference import random_instance
from toolswitch_core import Instance, Magazine, SwitchTimes, ToolswitchError, simulate
from toolswitch_core.engine import Batch, Options, record, run_batch
from toolswitch_core.policies import POLICIES, adaptive

few = settings(max_examples=6)
SLOW_TOOLS = SwitchTimes(own={0: 600, 3: 1, 5: 450})


@st.composite
def timed_problems(draw, **shape):
    instance, capacity = draw(reference.problems(loaded=True, **shape))
    return instance, capacity, draw(reference.switch_times(instance.tool_count))


def seconds_of(steps, sizes, times):
    return sum(
        times.own.get(tool, times.switch_seconds + 2 * int(sizes[tool]) * times.slot_seconds)
        for step in steps
        for tool in step.removed
    )


def assert_least_loss(removed, weights, sizes, need):
    losses = reference.losses(weights, sizes, need)
    assert losses[tuple(sorted(removed))] == pytest.approx(min(losses.values()), rel=1e-9)


def adaptive_distances(instance, capacity, steps):
    """For each decision of a run, `adaptive`'s distances after the same removals."""
    forced = []
    for period, _, _, removed in reference.decisions(instance, capacity, steps):
        explain = range(period, period + 1)
        run = record(instance, capacity, adaptive.POLICY, Options(), explain=explain, forced=forced)
        notes = run.notes[run.notes["move"] == run.notes["move"].min()]
        yield dict(zip(notes["tool"].tolist(), notes["distance"].tolist(), strict=True))
        forced += removed


@pytest.mark.parametrize("name", POLICIES)
@few
@given(timed_problems())
def test_seconds_are_those_of_the_steps_at_every_checkpoint(name, problem):
    instance, capacity, times = problem
    run = simulate(instance, capacity, name, steps=True, switch_times=times)
    assert run.seconds == pytest.approx(seconds_of(run.steps, instance.sizes, times))
    options, ends = Options(switch_times=times, cost="seconds"), [3, 7, instance.periods]
    tallies = run_batch(
        Batch([instance]), [capacity], POLICIES[name], options, ends, timed=True
    ).tallies
    expected = [seconds_of(run.steps[:end], instance.sizes, times) for end in ends]
    assert tallies["seconds"].ravel() == pytest.approx(expected)


@pytest.mark.parametrize("name", ["lru", "time-saver", "optimal"])
def test_each_replication_is_timed_by_its_own_sizes(name):
    instances = [random_instance(seed, periods=40) for seed in range(3)]
    options = Options(switch_times=SLOW_TOOLS, cost="seconds")
    tallies = run_batch(Batch(instances), [40, 90], POLICIES[name], options, timed=True).tallies
    assert tallies["seconds"][..., 0].tolist() == [
        [simulate(each, capacity, name, switch_times=SLOW_TOOLS).seconds for each in instances]
        for capacity in (40, 90)
    ]


@pytest.mark.parametrize("cost", ["slots", "seconds"])
@pytest.mark.parametrize("name", POLICIES)
def test_a_policy_says_whether_times_change_its_decisions(name, cost):
    first, second = (
        simulate(
            random_instance(0, periods=60), 70, name, steps=True, switch_times=times, cost=cost
        )
        for times in (SwitchTimes(), SLOW_TOOLS)
    )
    assert (first.steps != second.steps) == POLICIES[name].weighs_time(Options(cost=cost))


@settings(max_examples=50)
@given(timed_problems(most_tools=10, largest=9))
def test_time_saver_removes_the_best_of_all_sets(problem):
    instance, capacity, times = problem
    steps = simulate(instance, capacity, "time-saver", steps=True, switch_times=times).steps
    seconds, sizes = times.per_tool(instance.sizes), instance.sizes.tolist()
    for (_, removable, need, removed), distances in zip(
        reference.decisions(instance, capacity, steps),
        adaptive_distances(instance, capacity, steps),
        strict=True,
    ):
        weights = {tool: seconds[tool] / distances[tool] for tool in removable}
        assert_least_loss(removed, weights, sizes, need)


@settings(max_examples=50)
@given(timed_problems(most_tools=12, largest=12))
def test_forward_time_removes_the_best_of_all_sets(problem):
    instance, capacity, times = problem
    steps = simulate(instance, capacity, "forward-time", steps=True, switch_times=times).steps
    seconds, sizes, jobs = times.per_tool(instance.sizes), instance.sizes.tolist(), instance.jobs()
    for t, removable, need, removed in reference.decisions(instance, capacity, steps):
        waits = {
            tool: min(reference.forward(jobs, tool, t), len(jobs) + 1 - t) for tool in removable
        }
        assert_least_loss(removed, {t: seconds[t] / wait for t, wait in waits.items()}, sizes, need)


@pytest.mark.parametrize("times", [SwitchTimes(), SwitchTimes(0, 0, own={1: 60})])
def test_a_large_magazine_has_a_finite_weight_for_a_tool_just_used(times):
    instance = random_instance(0, tools=150, periods=1500, sizes=(1, 3))
    options, everything = Options(switch_times=times), range(1, instance.periods + 1)
    notes = record(instance, 160, POLICIES["time-saver"], options, explain=everything).notes
    seconds = times.per_tool(instance.sizes)[notes["tool"]]
    assert np.isfinite(notes["distance"]).all()
    assert (notes["distance"][seconds > 0] == seconds[seconds > 0]).any()
    ours, theirs = (
        simulate(instance, 160, name, switch_times=times) for name in ("time-saver", "adaptive")
    )
    assert ours.seconds < theirs.seconds


@few
@given(timed_problems())
def test_a_live_magazine_takes_the_same_steps_and_seconds(problem):
    instance, capacity, times = problem
    start = {"resident": instance.resident, "loaded": instance.loaded}
    magazine = Magazine(instance.sizes, capacity, "time-saver", switch_times=times, **start)
    run = simulate(instance, capacity, "time-saver", steps=True, switch_times=times)
    assert tuple(map(magazine.serve, instance.jobs())) == run.steps
    assert (magazine.seconds, magazine.cost) == (run.seconds, run.cost)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"switch_times": 60}, "Give SwitchTimes"),
        ({"cost": "minutes"}, 'Give "slots" or "seconds"'),
        ({"switch_times": SwitchTimes(own={2: 5})}, "a time for tool 2"),
    ],
)
def test_bad_times_are_refused(options, message):
    with pytest.raises(ToolswitchError, match=message):
        simulate(Instance([1, 1], [0, 1]), 1, "lru", **options)
    with pytest.raises(ToolswitchError, match=message):
        Magazine([1, 1], 1, "lru", **options)
