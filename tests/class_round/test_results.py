"""The ranking and the debrief, against a plain count and a brute-force optimum."""

import csv
import json
import random
from collections import Counter
from functools import cache

import pandas as pd
import plotly.graph_objects as go
import pytest

from tests.class_round.classroom import CAPACITY, REQUESTS, SIZES, Room
from toolswitch_core import Instance, simulate
from toolswitch_core.charts.class_costs import class_costs_chart
from toolswitch_core.exhibits.class_round import debrief, standings
from toolswitch_core.exhibits.game import rules_of_play
from toolswitch_core.export.spreadsheets import to_csv
from toolswitch_core.scenario import OwnData, Scenario
from toolswitch_core.studies.class_round import teacher
from toolswitch_core.studies.class_round.debrief import common_mistake, first_mistakes
from toolswitch_core.studies.class_round.ranking import class_checkpoint, rank
from toolswitch_core.studies.classroom.game import Game


@cache
def cheapest(requests, held=frozenset()):
    if not requests:
        return 0
    if sum(SIZES[tool] for tool in held | {requests[0]}) <= CAPACITY:
        return cheapest(requests[1:], held | {requests[0]})
    return min(2 * SIZES[tool] + cheapest(requests, held - {tool}) for tool in held)


def followed(removals):
    """The cost after each request served, and the request at which the optimum was lost."""
    held, waiting, cost, costs, lost = frozenset(), list(removals), 0, [], None
    for period, wanted in enumerate(REQUESTS, 1):
        while sum(SIZES[tool] for tool in held | {wanted}) > CAPACITY:
            if not waiting:
                return costs, lost
            cost, held = cost + 2 * SIZES[waiting[0]], held - {waiting.pop(0)}
            if cost + cheapest(tuple(REQUESTS[period - 1 :]), held) > cheapest(tuple(REQUESTS)):
                lost = lost or period
        held |= {wanted}
        costs.append(cost)
    return costs, lost


def played(moves, seed=0):
    room, chance = Room(), random.Random(seed)
    students = [room.join(f"={number}") for number in range(len(moves))]
    for student, count in zip(students, moves, strict=True):
        student.play(chance.choice, count)
    return room, students


@pytest.mark.parametrize("seed", range(3))
def test_everyone_is_ranked_on_the_same_requests(seed):
    room, _ = played([0, 1, 4, 4, 5, 5, 99], seed)
    ranking = rank(room.game, room.players)
    costs = {player: followed(player.removals)[0] for player in room.players}
    assert ranking.checkpoint == 5
    there = {player: own[4] for player, own in costs.items() if len(own) >= 5}
    assert {each.player: each.cost for each in ranking.ranked} == there
    for each in ranking.ranked:
        assert each.place == 1 + sum(cost < each.cost for cost in there.values())
        assert each.served == len(costs[each.player])
    assert {each.player for each in ranking.behind} == costs.keys() - there.keys() != set()
    opening = Instance(SIZES, REQUESTS[:5])
    assert {each.policy: each.cost for each in ranking.policies} == {
        "wbd": simulate(opening, CAPACITY, "wbd").cost,
        "naive": 2 * sum(SIZES[tool] for tool in REQUESTS[:5]),
        "optimal": cheapest(tuple(REQUESTS[:5])),
    }
    lines = standings.ranked_lines(ranking)
    assert lines[0].name == "Optimum" and len(lines) == len(there) + 3
    assert [line.cost for line in lines] == sorted(line.cost for line in lines)


@pytest.mark.parametrize(("moves", "expected"), [([], 0), ([0, 0], 0), ([0, 0, 2, 99], 12)])
def test_the_checkpoint_ignores_those_who_have_not_begun(moves, expected):
    room, _ = played(moves)
    assert class_checkpoint(room.game, room.players) == expected


@pytest.mark.parametrize("seed", range(3))
def test_the_debrief_names_the_decision_that_most_lost_the_optimum_at(seed):
    room, students = played([0, 3, *[99] * 7], seed)
    teacher.close_round(room.key)
    game, players = room.game, room.players
    facts = {player.name: followed(player.removals) for player in players}
    mistakes = first_mistakes(game, players)
    common = common_mistake(game, mistakes)
    counts = Counter(lost for _, lost in facts.values() if lost)
    assert common.students == counts[common.mistake.period] == max(counts.values())
    words = debrief.mistake_words(game, players, mistakes, common)[0]
    assert f"request {common.mistake.period}, by {common.students} of 8 students" in words

    film = json.loads(debrief.mistake_film(game, common))
    theirs, best = (reel["scenes"] for reel in film["reels"])
    assert film["openOn"] == common.mistake.period
    assert common.mistake.tool in theirs[film["openOn"] - 1]["removed"]
    assert theirs[: film["openOn"] - 1] == best[: film["openOn"] - 1]
    assert theirs[-1]["cost"] == common.mistake.after > best[-1]["cost"]
    assert best[-1]["cost"] == cheapest(tuple(REQUESTS))

    ranking = rank(game, players)
    totals = sorted(costs[-1] for costs, _ in facts.values() if len(costs) == 12)
    rule = simulate(game.instance, CAPACITY, "wbd").cost
    exhibit = debrief.spread_exhibit(room.round, ranking)
    assert f"from {totals[0]} to {totals[-1]} for all 12" in exhibit.finding
    beat = sum(total < rule for total in totals)
    assert (f" {beat} of 7 students beat" if beat else "Nobody beat") in exhibit.finding
    assert exhibit.caption == room.round.caption
    assert "request 8 only" in debrief.spread_exhibit(room.round, rank(game, players, 8)).caption
    assert "Left out: 2 students" in exhibit.detail
    assert sorted(go.Figure(exhibit.charts[0].figure).data[-1].x) == totals
    own = facts["=8"][0][-1]
    told = students[8].send("look")["board"]["prompt"]
    assert f"paid {own} for all 12 requests, which is place {totals.index(own) + 1} of 7" in told

    text = to_csv(debrief.results_frame(game, ranking, mistakes)).decode("utf-8-sig")
    rows = {row["name"]: row for row in csv.DictReader(text.splitlines())}
    assert rows["Optimum"]["cost"] == str(best[-1]["cost"])
    for name, (costs, lost) in facts.items():
        row = rows[f"'{name}"]  # a spreadsheet must not run it
        assert row["cost"] == (str(costs[-1]) if len(costs) == 12 else "")
        assert (row["requests_served"], row["lost_optimum_at"]) == (
            str(len(costs)),
            str(lost or ""),
        )


def test_the_game_and_its_optimum_count_slots_where_the_scenario_counts_minutes():
    data = OwnData(Instance(SIZES, REQUESTS), "test", tool_seconds=(900, 1, 900, 1, 900))
    scenario = Scenario(capacity=CAPACITY, cost="seconds", data=data, policies=("wbd",))
    assert Game(scenario).policy_costs()[-1] == ("optimal", cheapest(tuple(REQUESTS)), True)
    assert "count slots moved" in rules_of_play(scenario)


def test_a_search_cut_short_says_so_and_goes_on_next_time(monkeypatch):
    room, _ = played([99] * 3)
    with monkeypatch.context() as hurried:
        hurried.setattr("toolswitch_core.studies.class_round.debrief.SEARCH_SECONDS", 0)
        some = first_mistakes(room.game, room.players)
    words = debrief.mistake_words(room.game, room.players, some, common_mistake(room.game, some))
    assert "2 students could not be examined" in words[1]
    assert len(first_mistakes(room.game, room.players)) == 3


@pytest.mark.parametrize(("naive", "shown"), [(404, False), (90, True), (50, True)])
def test_a_policy_far_above_the_class_does_not_squash_it(naive, shown):
    rows = [("", "Ann", 20), ("", "Bo", 58), ("wbd", "Recency", 18), ("naive", "Naive", naive)]
    chart = go.Figure(class_costs_chart(pd.DataFrame(rows, columns=["policy", "name", "cost"])))
    low, high = chart.layout.xaxis.range
    assert low < 18 < 58 < high < 100
    assert (naive < high) == shown
    assert chart.layout.yaxis.ticktext[-1] == f"Naive: {naive}" + " (off the scale)" * (not shown)
