import json
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import reference
from toolswitch_core import Instance, simulate
from toolswitch_core.demand.start import starting_instance
from toolswitch_core.exhibits.film import film_json, plan_json
from toolswitch_core.exhibits.game import board_json, hint_text, race_json, result_exhibit
from toolswitch_core.export.exercise import exercise_html
from toolswitch_core.policies import POLICIES
from toolswitch_core.scenario import OwnData, Scenario
from toolswitch_core.studies.classroom.candidates import best_candidates
from toolswitch_core.studies.classroom.film import glimpse, shoot
from toolswitch_core.studies.classroom.game import Game
from toolswitch_core.studies.classroom.layout import Layout
from toolswitch_core.studies.classroom.plan import PlanFilm, PlanStep
from toolswitch_core.studies.compare import compare

few = settings(max_examples=40)


def on(problem, *policies):
    return Scenario(data=OwnData(problem[0], "test"), capacity=problem[1], policies=policies)


@given(
    st.lists(st.tuples(st.integers(1, 4), st.integers(0, 9)), min_size=1, max_size=11), st.data()
)
def test_the_candidates_are_the_best_few_of_all_sets(tools, data):
    sizes, distances = [size for size, _ in tools], dict(enumerate(far for _, far in tools))
    need, limit = data.draw(st.integers(1, sum(sizes))), data.draw(st.integers(1, 5))
    every = reference.feasible_sets(distances, sizes, need, limit)
    best = sorted((float(reference.score(each, distances, sizes)) for each in every), reverse=True)
    assert [
        each.score for each in best_candidates(distances, sizes, need, limit, 3)
    ] == pytest.approx(best[:3])


def test_tools_slide_only_when_no_gap_fits_and_then_as_few_as_can():
    layout = Layout([1, 2, 1, 1, 1, 1, 2, 1], 7, range(6))
    for tool in (0, 3, 5):
        layout.remove(tool)
    assert layout.load(6) == {4: 4, 6: 5}
    assert layout.load(7) == {7: 0}


@few
@given(reference.problems())
def test_the_film_shows_the_engines_steps_and_true_distances(problem):
    (instance, capacity), film = problem, shoot(on(problem, "wp", "naive"))
    sizes, reel = instance.sizes.tolist(), film.reels[0]
    steps = simulate(instance, capacity, "wp", steps=True).steps
    shown = [(scene.period, each) for scene in reel.scenes for each in scene.decisions]
    for (t, removable, need, removed), (period, decision) in zip(
        reference.decisions(*problem, steps), shown, strict=True
    ):
        assert (period, decision.need, list(decision.candidates[0].tools)) == (t, need, removed)
        assert decision.distances == pytest.approx(
            {tool: float(reference.wp(instance.jobs(), tool, t)) for tool in removable}
        )
    positions = dict(reel.opening)
    for scene in reel.scenes:
        positions = {
            tool: slot
            for tool, slot in (positions | scene.placed).items()
            if tool not in scene.removed
        }
        spans = sorted((slot, slot + sizes[tool]) for tool, slot in positions.items())
        assert all(
            end <= start for (_, end), (start, _) in pairwise([(0, 0), *spans, (capacity, 0)])
        )
        assert positions.keys() == {
            tool for tool, first, last in reel.stays if first <= scene.period <= last
        }


def test_a_later_window_continues_the_same_run():
    scenario = Scenario(
        periods=1200, replications=3, policies=("random", "wbd"), benchmark="forward"
    )
    first, second, last = (
        shoot(scenario, replication=2, period=period) for period in (1, 501, 1200)
    )
    assert (second.window, last.window) == (range(501, 1001), range(1001, 1201))
    assert second.reels[0].opening_cost == first.reels[0].scenes[-1].cost
    assert last.reels[0].scenes[-1].cost == compare(scenario).samples["random"].cost[0, 2]
    differ = [
        a.period
        for a, b in zip(*(reel.scenes for reel in first.reels), strict=True)
        if set(a.removed) != set(b.removed)
    ]
    assert first.disagreements[first.disagreements <= 500].tolist() == differ


@pytest.mark.parametrize(
    "name", ["wbd", "exp", "adaptive", "lru", "fifo", "lfu", "forward", "optimal"]
)
@settings(max_examples=15)
@given(reference.problems(most_periods=16))
def test_following_a_policys_hints_costs_what_the_policy_costs(name, problem):
    game, removals = Game(on(problem, "wbd")), []
    while game.position(removals).wanted is not None:
        removals += game.hint(removals, name).removed
    assert game.position(removals).cost == simulate(*problem, name).cost


@few
@given(reference.problems(most_tools=6, most_periods=14), st.data())
def test_the_first_mistake_is_where_exhaustive_search_puts_it(problem, data):
    game, removals, first = Game(on(problem, "wbd")), [], None
    best = reference.optimum(*problem)
    while (before := game.position(removals)).wanted is not None:
        removals.append(data.draw(st.sampled_from(before.removable)))
        held = before.positions.keys() - {removals[-1]}
        total = (
            before.cost
            + 2 * problem[0].sizes[removals[-1]]
            + reference.optimum(*problem, held, before.period - 1)
        )
        if first is None and total > best:
            first = before.period, removals[-1], total
    mistake = game.first_mistake(removals)
    assert first == (mistake and (mistake.period, mistake.tool, mistake.after))
    assert ("matched the optimum" in result_exhibit(game, removals).finding) == (first is None)


@pytest.mark.parametrize("name", POLICIES)
def test_every_policy_gives_a_hint_halfway_through_a_decision(name):
    game = Game(on((Instance([1, 1, 1, 1, 3], [0, 1, 2, 3, 4, 0, 1]), 4), "wbd"))
    hint = game.hint([3], name)
    assert name == "naive" or (len(hint.removed) == 2 and set(hint.removed) < {0, 1, 2})
    assert ("would remove" in hint_text(game, name, hint)) == (name != "naive")


FULL = Scenario(start="full", periods=60, game_length=30, replications=3, policies=("wbd",))


def test_the_player_the_game_and_the_exercise_start_as_compare_does():
    for replication in (0, 2):
        reel = shoot(FULL, replication=replication).reels[0]
        assert set(reel.opening) == set(starting_instance(FULL, replication=replication).loaded)
        assert reel.opening
        assert reel.cost == compare(FULL).samples["wbd"].cost[0, replication]
    costs = [scene.cost for scene in shoot(FULL).reels[0].scenes]
    brief = glimpse(FULL, "wbd").reels[0].scenes
    assert [scene.cost for scene in brief] == [costs[scene.period - 1] for scene in brief]

    game, removals = Game(FULL), []
    while game.position(removals).wanted is not None:
        removals += game.hint(removals, "wbd").removed
    assert game.position(removals).costs == game.rival_costs("wbd") == costs[:30]
    sheet = exercise_html(FULL, "wbd")
    assert f"total cost {costs[29]}" in sheet
    assert ", ".join(f"T{tool + 1}" for tool in game.instance.loaded) in sheet


def test_the_board_tells_the_past_and_nothing_of_the_future():
    def board(future):
        game = Game(on((Instance([1] * 4, [0, 1, 0, 2, *future]), 2), "wbd"))
        position = game.position([])
        return board_json(game, position, informed=True) | race_json(game, position, "wbd")

    assert board([0, 0, 0]) == board([3, 1, 2])
    assert board([0, 0, 0])["known"] == {0: "1 ago\n2×", 1: "2 ago\n1×"}


def test_the_race_is_over_the_requests_that_both_have_served():
    game = Game(on((Instance([1, 3, 1, 1], [0, 1, 2, 0, 3, 1]), 4), "lru"))
    shown = race_json(game, game.position([1]), "lru")
    assert shown["standing"] == "After 5 requests you have paid 2 less than Least recently used."
    assert [scene["cost"] for scene in shown["reels"][1]["scenes"]] == [0, 0, 2, 8, 8]


def test_the_player_opens_on_a_removal_even_beyond_its_first_window():
    late = Instance([1] * 3, [0, 1] * 400 + [2, 0])
    assert json.loads(film_json(shoot(on((late, 2), "wbd"))))["openOn"] == 801


def test_a_plan_is_shown_at_its_own_pockets_in_its_own_order():
    instance = Instance([2, 1, 1], [[0], [1, 2]], names=["Mill", "Tap", "Drill"])
    steps = [PlanStep(1, [0], {1: 1, 2: 2}, 30.5), PlanStep(0, [1, 2], {0: (3, 1), 1: 2}, 60)]
    shown = json.loads(plan_json(PlanFilm(instance, 3, steps, {0: 2}, True, job_names=["a", "b"])))
    reel = shown["reels"][0]
    assert (shown["tape"]["names"], reel["opening"]) == (["b", "a"], {"0": 1})
    assert (reel["scenes"][1]["placed"], reel["scenes"][1]["cost"]) == ({"0": [2, 0], "1": 1}, 90.5)
    assert reel["scenes"][1]["say"] == "Take out Drill. Move Tap. Put in Mill."
