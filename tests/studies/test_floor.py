"""The online floor, against published figures, a plain listing and the exact best online rule."""

from functools import cache
from itertools import combinations, product
from math import prod

import numpy as np
import pytest

from toolswitch_core import Instance
from toolswitch_core.demand.independent import probabilities
from toolswitch_core.demand.start import starting_instance
from toolswitch_core.engine import Batch
from toolswitch_core.exhibits.collection import collect
from toolswitch_core.exhibits.comparison import comparison_exhibit
from toolswitch_core.scenario import PRESETS, Axis, OwnData, Phase, Scenario, View
from toolswitch_core.studies import floor as study
from toolswitch_core.studies import knapsacks
from toolswitch_core.studies.compare import compare
from toolswitch_core.studies.floor import online_floor, why_no_floor
from toolswitch_core.studies.sweep import sweep

QUICK = Scenario(policies=("wp", "wbd"), benchmark="forward", replications=12, periods=120)


def subsets(tools):
    return (set(each) for n in range(len(tools) + 1) for each in combinations(tools, n))


def switch_cost(scenario, size):
    return 2 * size if scenario.cost == "slots" else (60 + 2 * size * 5) / 60


@pytest.mark.parametrize(
    ("scenario", "independent", "error"),
    [
        *(
            (Scenario(capacity=capacity, replications=1000), floor, error)
            for capacity, floor, error in [
                (50, 2611, 11),
                (100, 1427, 9),
                (150, 635, 7),
                (200, 175, 5),
            ]
        ),
        (PRESETS["set4"].scenario.changed(replications=400), 320, 1),
    ],
)
def test_the_floor_agrees_with_an_independent_implementation(scenario, independent, error):
    (ours,) = online_floor(scenario)
    assert abs(ours.mean() - independent) < 3 * np.hypot(error, ours.std() / len(ours) ** 0.5)


def listed_floor(scenario, replication):
    """The definition, with every set of tools listed."""
    instance = starting_instance(scenario, replication=replication)
    sizes, requests = instance.sizes.tolist(), instance.requests.tolist()
    costs = [switch_cost(scenario, size) for size in sizes]
    chances = probabilities(scenario, range(replication, replication + 1))[0]
    chances = chances.repeat(scenario.phase_lengths, axis=0)
    held, seen, floors = set(instance.loaded), set(instance.loaded), []
    paid = sum(costs[tool] for tool in held)
    for period, tool in enumerate(requests):
        paid += costs[tool] * (tool not in held)
        seen.add(tool)
        fitting = [
            each
            for each in subsets(seen)
            if tool in each and sum(sizes[t] for t in each) <= scenario.capacity
        ]
        floors.append(paid - max(sum(costs[t] for t in each) for each in fitting))
        if period + 1 < len(requests):
            held = max(
                fitting, key=lambda each: sum(chances[period + 1, t] * costs[t] for t in each)
            )
    return floors


@pytest.mark.parametrize("cost", ["slots", "seconds"])
@pytest.mark.parametrize("start", ["empty", "full"])
@pytest.mark.parametrize("capacity", [6, 13, 19, 60])
def test_each_run_follows_the_definition_in_every_period(cost, start, capacity, monkeypatch):
    monkeypatch.setattr(knapsacks, "TABLE_CELLS", 500)  # several tables in turn
    monkeypatch.setattr(study, "TASK_SECONDS", 1e-4)
    sizes = {"tools": 7, "size_min": 1, "size_max": 6, "periods": 30, "phases": 3}
    scenario = Scenario(**sizes, capacity=capacity, cost=cost, start=start, replications=12)
    expected = np.transpose([listed_floor(scenario, number) for number in range(12)])
    np.testing.assert_allclose(online_floor(scenario, range(1, 31)), expected, atol=1e-6)


def best_online_cost(sizes, costs, capacity, chances, loaded):
    """By backward induction over the magazine's contents."""

    @cache
    def still_to_pay(period, held):
        if period == len(chances):
            return 0
        return sum(
            chance
            * min(
                sum(costs[t] for t in held - kept)
                + still_to_pay(period + 1, frozenset({tool, *kept}))
                for kept in subsets(held)
                if sum(sizes[t] for t in {tool, *kept}) <= capacity
                and (tool in kept) == (tool in held)
            )
            for tool, chance in enumerate(chances[period])
        )

    return still_to_pay(0, frozenset(loaded))


@pytest.mark.parametrize("cost", ["slots", "seconds"])
@pytest.mark.parametrize(
    ("sizes", "capacity", "loaded", "tight"),
    [
        ((1, 2, 3, 2), 5, (), False),
        ((1, 2, 3, 2), 4, (0, 2), False),
        ((3, 1, 1, 2), 4, (3,), False),
        ((2, 2, 2, 2), 2, (1,), True),  # with room for one tool there is nothing to choose
    ],
)
def test_the_best_online_rule_expects_no_less(cost, sizes, capacity, loaded, tight, monkeypatch):
    """Every sequence of requests is a replication, so that the floor's mean is exact."""
    phases = (Phase(2, (0.5, 0.25, 0.15, 0.1)), Phase(2, (0.1, 0.2, 0.3, 0.4)))
    chances = [phase.probabilities for phase in phases for _ in range(phase.length)]
    sequences = list(product(range(4), repeat=4))
    scenario = Scenario(
        tools=4, periods=4, size_min=1, size_max=2, capacity=capacity, phase_table=phases
    ).changed(cost=cost, replications=len(sequences))
    batch = Batch([Instance(sizes, list(each), loaded=loaded) for each in sequences])
    monkeypatch.setattr(study, "batch_of", lambda scenario: batch)
    weights = [
        prod(row[tool] for row, tool in zip(chances, each, strict=True)) for each in sequences
    ]
    floor = online_floor(scenario)[0] @ weights
    costs = [switch_cost(scenario, size) for size in sizes]
    best = best_online_cost(sizes, costs, capacity, chances, loaded)
    assert 0.5 * best < floor <= best + 1e-9
    assert (floor == pytest.approx(best)) == tight


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"demand": "programs"}, "independent requests only"),
        ({"data": OwnData(Instance([1, 1], [0, 1, 0]), "log")}, "your own data"),
        ({"policies": ("lookahead",)}, "cannot see ahead"),
    ],
)
def test_where_it_does_not_apply_it_is_absent_with_a_reason(changes, reason):
    scenario = QUICK.changed(**changes, sweep=Axis(points=2))
    assert reason in why_no_floor(scenario)
    assert compare(scenario, floor=True).floor is None
    assert sweep(scenario, floor=True).floor is None


def test_a_huge_floor_is_refused_before_any_work():
    huge = Scenario(tools=2000, periods=5000, size_max=1000, capacity=500_000)
    assert "too long" in why_no_floor(huge)


def test_compare_and_sweep_draw_the_same_floor_and_few_replications_conclude_nothing():
    comparison = compare(QUICK, floor=True)
    swept = sweep(QUICK.changed(sweep=Axis(first=100, last=150, points=2)), floor=True)
    np.testing.assert_array_equal(comparison.floor, swept.floor[0])
    exhibit = comparison_exhibit(comparison)
    kinds = {trace["meta"]["kind"]: trace for trace in exhibit.charts[0].figure["data"]}
    assert kinds.keys() == {"policy", "benchmark", "floor"}
    assert kinds["floor"]["y"][-1] == pytest.approx(comparison.floor.mean())
    assert "the price of not knowing the future" in exhibit.detail
    few = comparison_exhibit(compare(QUICK.changed(replications=9), floor=True)).detail
    assert "no conclusion from 9 replications" in few
    assert "price" not in few


def test_reports_have_the_floor_unless_the_view_turns_it_off():
    assert [each.title for each in collect(QUICK, ["compare"])] == ["Compare", "Online floor"]
    (plain,) = collect(QUICK.changed(view=View(floor=False)), ["compare"])
    assert "floor" not in set(plain.tables[0].data["policy"])


@pytest.mark.parametrize(("cost", "key"), [("slots", "cost"), ("seconds", "seconds")])
def test_the_commands_give_the_floor_in_the_unit_that_is_counted(toolswitch, cost, key):
    flags = f"--policies wp,forward-time --cost {cost} --switch-seconds 30 --floor --json"
    _, document, _ = toolswitch(f"compare {flags}")
    floor, (rule, benchmark) = document["floor"], document["results"]
    assert benchmark[key] < floor["mean"] < rule[key]
    assert floor["low"] < floor["mean"] < floor["high"]
    assert rule["seconds"] == pytest.approx(30 * rule["removals"] + 5 * rule["cost"])
    _, swept, _ = toolswitch(f"sweep {flags} --first 100 --last 150 --points 2")
    assert swept["floor"][0]["mean"] == pytest.approx(floor["mean"])
    assert swept["points"][0]["value"] == pytest.approx(rule[key])


def test_the_command_says_why_there_is_no_floor(toolswitch):
    status, document, notes = toolswitch("compare --preset programs --policies lru --floor --json")
    assert (status, "floor" in document) == (0, False)
    assert "independent requests only" in notes
