import multiprocessing
import re
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

from toolswitch_core import Instance, ToolswitchError, simulate
from toolswitch_core.demand import generate
from toolswitch_core.errors import TooMuchWork
from toolswitch_core.exhibits.comparison import comparison_exhibit
from toolswitch_core.exhibits.tradeoffs import sweep_exhibit
from toolswitch_core.scenario import PRESETS, Axis, OwnData, Scenario
from toolswitch_core.studies import statistics, work
from toolswitch_core.studies.benchmark import benchmark_of
from toolswitch_core.studies.compare import compare
from toolswitch_core.studies.sweep import parameters_of, sweep, winner_map
from toolswitch_core.studies.work import Stopped, Work

SMALL = Scenario(replications=8, periods=333, phases=2, policies=("wbd", "wp"), benchmark="forward")


def costs(scenario, name):
    options = {"alpha": scenario.alpha, "length": scenario.length, "window": scenario.window}
    return np.array(
        [simulate(each, scenario.capacity, name, **options).cost for each in generate(scenario)]
    )


def test_the_table_has_the_means_and_intervals_of_single_runs():
    row = compare(SMALL).table.set_index("policy").loc["wp"]
    wp, forward = costs(SMALL, "wp"), costs(SMALL, "forward")
    assert row["cost"] == wp.mean()
    half = 2.364624252 * wp.std(ddof=1) / 8**0.5  # Student's t for 7 degrees of freedom
    assert (row["cost_low"], row["cost_high"]) == pytest.approx(
        (wp.mean() - half, wp.mean() + half)
    )
    assert row["gap"] == pytest.approx(wp.mean() / forward.mean() - 1)


@pytest.mark.parametrize(
    ("freedom", "published"),
    [(1, 12.706), (2, 4.303), (3, 3.182), (9, 2.262), (29, 2.045), (120, 1.980), (1000, 1.962)],
)
def test_the_t_factor_is_that_of_the_printed_tables(freedom, published):
    assert round(statistics.t_factor(freedom + 1), 3) == published


def test_the_interval_of_a_gap_covers_the_truth_95_times_in_100():
    random = np.random.default_rng(0)
    base = random.gamma(20, 5, (4000, 30))
    gap = statistics.excess(1.5 * base + random.normal(0, 10, base.shape), base)
    assert np.mean((gap.low < 0.5) & (gap.high > 0.5)) == pytest.approx(0.95, abs=0.015)


def test_the_curves_follow_from_the_steps():
    scenario = SMALL.changed(replications=1)
    (instance,), comparison = generate(scenario), compare(scenario)
    steps = simulate(instance, 100, "wbd", steps=True).steps
    running = np.cumsum([0] + [2 * instance.sizes[list(step.removed)].sum() for step in steps])
    cumulative, rolling = (
        each.query("policy == 'wbd'") for each in (comparison.cumulative, comparison.rolling)
    )
    span = comparison.rolling_periods
    assert {0, 166, 333} <= set(cumulative["x"])
    np.testing.assert_array_equal(cumulative["value"], running[cumulative["x"]])
    np.testing.assert_allclose(
        rolling["value"], (running[rolling["x"]] - running[rolling["x"] - span]) / span
    )


def test_a_long_log_has_thin_curves_and_exact_totals():
    random = np.random.default_rng(0)
    instance = Instance(random.integers(1, 4, 30), random.integers(0, 30, 100_003))
    comparison = compare(SMALL.changed(data=OwnData(instance, "log"), capacity=20))
    row = comparison.table.set_index("policy").loc["wbd"]
    assert len(comparison.cumulative) < 400
    assert row["cost_low"] < row["cost"] == simulate(instance, 20, "wbd").cost


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"variance": 0.002, "phases": 1}, r"^Frequency wins: .* more than noise"),
        ({"replications": 1}, "wins this one run.* One run cannot tell"),
        ({"capacity": 375}, "No tool ever has to leave, so 2 policies tie"),
        (
            {"policies": ["wbd"]},
            r"^Recency costs [\d,]+ slots moved, \d+% above the static heuristic",
        ),
        ({"benchmark": "optimal", "periods": 60}, "above the proven optimum"),
        ({"policies": ["wbd", "lru"], "size_max": 5}, "Recency and Least recently used tie"),
    ],
)
def test_the_finding_fits_the_case(settings, words):
    exhibit = comparison_exhibit(compare(SMALL.changed(**settings)))
    assert re.search(words, f"{exhibit.finding} {exhibit.detail}")


@pytest.mark.parametrize(("lead", "verdict"), [(8, "within noise"), (9, "more than noise")])
def test_a_lead_counts_only_beyond_the_paired_interval(lead, verdict):
    # Differences of lead ± 9 over 8 replications have a margin of 2.365 * 9 / sqrt(7) = 8.04.
    comparison = compare(SMALL)
    slots = {name: each.tallies["slots_removed"] for name, each in comparison.samples.items()}
    slots["wbd"][:] = slots["wp"] + lead + np.array([9, -9] * 4)
    exhibit = comparison_exhibit(comparison)
    assert verdict in exhibit.detail
    assert exhibit.finding.startswith(
        "No clear winner" if "within" in verdict else "Frequency wins"
    )


def test_an_unproven_schedule_is_never_called_the_optimum():
    scenario = SMALL.changed(benchmark="optimal", time_limit=0, sweep=Axis(points=3))
    for exhibit in (comparison_exhibit(compare(scenario)), sweep_exhibit(sweep(scenario))):
        names = [trace.get("name") for trace in exhibit.charts[0].figure["data"]]
        assert "optimum" not in exhibit.finding + exhibit.detail
        assert "Optimum" not in names
        assert {"Best schedule found", "Where the optimum lies"} <= set(names)
        assert "lies between" in exhibit.warnings[0]


def test_the_optimum_is_the_default_only_where_it_is_quick():
    assert benchmark_of(PRESETS["shift"].scenario) == "optimal"
    assert benchmark_of(Scenario(periods=5000)) == "forward"
    assert benchmark_of(Scenario(periods=5000, size_min=15)) == "optimal"


@pytest.mark.parametrize("parameter", parameters_of(SMALL))
def test_each_point_of_a_sweep_equals_its_own_runs(parameter):
    scenario = SMALL.changed(
        policies=("exp", "lookahead"), sweep=Axis(parameter=parameter, points=3)
    )
    frame = sweep(scenario).frame("per-period")
    assert len(frame) == 9
    for row in frame.itertuples():
        point = scenario.changed(**{parameter: row.x})
        assert row.value == pytest.approx(costs(point, row.policy).mean() / point.periods)


def test_infeasible_points_are_left_out_and_said_so():
    result = sweep(SMALL.changed(sweep=Axis(first=5, last=25, points=5)))
    assert result.values == [15, 20, 25]
    assert "Left out as infeasible: 5 and 10" in sweep_exhibit(result).warnings[0]
    with pytest.raises(ToolswitchError, match="No point of this range is feasible"):
        sweep(SMALL.changed(sweep=Axis(first=1, last=4)))


def test_the_map_names_the_cheapest_policy_of_each_cell():
    scenario = SMALL.changed(sweep=Axis(first=50, last=375, points=3))
    cells = winner_map(scenario, Axis(parameter="variance", points=3)).cells
    assert len(cells) == 9
    for cell in cells.itertuples():
        point = scenario.changed(capacity=cell.x, variance=cell.y)
        wbd, wp = costs(point, "wbd").mean(), costs(point, "wp").mean()
        assert cell.policy == ("tie" if wbd == wp else "wbd" if wbd < wp else "wp")


@pytest.mark.parametrize(
    "executor",
    [
        lambda: ThreadPoolExecutor(3),
        lambda: ProcessPoolExecutor(1, multiprocessing.get_context("spawn")),
    ],
    ids=["threads", "processes"],
)
def test_results_depend_on_neither_the_executor_nor_the_other_policies(executor, monkeypatch):
    scenario = SMALL.changed(policies=("random", "marking"), sweep=Axis(points=3))
    alone = sweep(scenario).frame()
    monkeypatch.setattr(work, "TASK_SECONDS", 1e-4)  # cuts the replications apart
    with executor() as pool:
        together = sweep(
            scenario.changed(policies=("exp", "random", "marking")), Work(pool)
        ).frame()
    pd.testing.assert_frame_equal(
        together[together["policy"] != "exp"].reset_index(drop=True), alone
    )


def test_work_reports_progress_can_be_stopped_and_is_refused_past_a_limit():
    shares = []
    sweep(SMALL, Work(progress=shares.append))
    assert shares == sorted(shares)
    assert shares[-1] == pytest.approx(1)
    with pytest.raises(Stopped):
        sweep(SMALL, Work(stop=lambda: True))
    with pytest.raises(TooMuchWork, match=r"about \d+ seconds; the limit is 5"):
        sweep(SMALL.changed(periods=300_000, sweep=Axis(points=200)), Work(limit=5))
