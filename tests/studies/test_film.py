"""The film's totals in either unit, its star and its marks."""

import json
from dataclasses import replace
from itertools import accumulate

import pytest

from toolswitch_core import Instance, SwitchTimes, simulate
from toolswitch_core.demand import one_instance
from toolswitch_core.exhibits.comparison import finding
from toolswitch_core.exhibits.film import film_json, open_ranges
from toolswitch_core.export.animation import canvas, magazine_gif
from toolswitch_core.scenario import OwnData, Planner, Scenario
from toolswitch_core.studies.classroom.film import shoot, sole_winner
from toolswitch_core.studies.compare import compare

# Tool 0 is the one needed latest at period 3, but takes ten minutes to switch.
SLOW = Scenario(
    data=OwnData(Instance([1, 1, 1], [0, 1, 2, 1, 2, 0]), "test", tool_seconds=(600, None, None)),
    capacity=2,
    policies=("wbd", "optimal"),
    cost="seconds",
)


@pytest.fixture
def lettered(monkeypatch):
    """Every text that a GIF is given to write."""
    texts, write = [], canvas.Canvas.text

    def note(self, box, text, *rest, **options):
        texts.append(text)
        write(self, box, text, *rest, **options)

    monkeypatch.setattr(canvas.Canvas, "text", note)
    return texts


def test_minutes_follow_each_removed_tools_time_into_a_later_window():
    planner = Planner(switch_seconds=45, slot_seconds=1.5)
    scenario = Scenario(periods=700, policies=("wp", "time-saver"), cost="seconds", planner=planner)
    instance, shown = one_instance(scenario), json.loads(film_json(shoot(scenario, period=600)))
    assert (shown["unit"], shown["first"]) == ("minutes", 501)
    for name, reel in zip(scenario.policies, shown["reels"], strict=True):
        steps = simulate(instance, 100, name, steps=True, switch_times=SwitchTimes(45, 1.5)).steps
        seconds = (sum(45 + 3 * instance.sizes[tool] for tool in step.removed) for step in steps)
        minutes = [total / 60 for total in accumulate(seconds)]
        totals = [reel["openingCost"], *(scene["cost"] for scene in reel["scenes"])]
        assert totals == pytest.approx(minutes[499:])


def test_in_minutes_the_benchmark_is_the_quickest_schedule_with_own_times():
    quickest, fewest = (shoot(each).reels[1] for each in (SLOW, SLOW.changed(cost="slots")))
    assert (quickest.proven, quickest.total, quickest.cost) == (True, 3 * 70, 6)
    assert (fewest.proven, fewest.total, fewest.seconds) == (True, 4, 600 + 70)


def test_an_unproven_optimum_is_bracketed_in_the_unit_counted():
    film = shoot(SLOW)
    assert open_ranges(film) == []
    cut_short = replace(film, reels=[replace(film.reels[1], lower_bound=90)])
    assert open_ranges(cut_short)[0].endswith("between 1.5 and 3.5 minutes.")


@pytest.mark.parametrize(("seconds", "decimals"), [(600, 1), (6, 1), (3, 2), (0.1, 3), (0, 1)])
def test_a_quick_switch_still_moves_the_total(seconds, decimals):
    planner = Planner(switch_seconds=seconds, slot_seconds=0)
    film = shoot(Scenario(periods=20, policies=("wbd",), cost="seconds", planner=planner))
    assert json.loads(film_json(film))["decimals"] == decimals


def test_the_gif_counts_minutes_and_says_whose_times_they_are(lettered):
    magazine_gif(SLOW, policies=["wbd"], first=3, steps=1)
    assert {"0.0 min", "10.0 min"} <= set(lettered)
    assert any(text.startswith("Minutes rest on our example times") for text in lettered)


@pytest.mark.parametrize("periods", [10, 30, 200])
def test_a_policy_is_starred_only_where_compare_says_that_it_wins(periods, lettered):
    scenario = Scenario(periods=periods, policies=("wbd", "wp", "random"), benchmark="forward")
    comparison = compare(scenario)
    wins = " wins" in finding(comparison)
    assert wins == (periods == 200)
    reels = json.loads(film_json(shoot(scenario), sole_winner(comparison)))["reels"]
    assert [reel["name"] for reel in reels if reel["winner"]] == ["Frequency"] * wins
    magazine_gif(scenario, first=1, steps=1)
    assert ("Winner on Compare" in lettered) == wins


def test_a_shift_in_demand_is_named_only_once_it_has_happened(lettered):
    scenario = Scenario(periods=100, phases=2, policies=("wbd",))
    shown = json.loads(film_json(shoot(scenario)))
    assert (shown["shifts"], min(map(int, shown["past"]))) == ([50], 51)
    magazine_gif(scenario, policies=["wbd"], first=50, steps=2)
    captions = [text for text in lettered if text.startswith("Past")]
    assert captions == ["Past", "Past: demand shifted after period 50"]
