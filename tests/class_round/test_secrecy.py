"""Nothing that a student can see holds a coming request."""

import json
import random

import pytest

from tests.class_round.classroom import Room
from toolswitch_core import Instance
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.exhibits.class_round.standings import progress, ranked_lines
from toolswitch_core.policies import POLICIES
from toolswitch_core.scenario import OPENING, OwnData, Scenario
from toolswitch_core.studies.class_round.ranking import rank
from toolswitch_core.studies.class_round.secret_game import secret_game
from toolswitch_core.studies.classroom.game import opening_jobs

SIZES = [1, 2, 3, 1, 2, 3, 1, 2]
PAST = [0, 1, 2, 3, 4, 0, 5, 1, 0, 2, 4, 3, 5]
FUTURES = [[0, 1, 0, 1, 0, 1, 2], [7, 6, 5, 4, 7, 3, 6]]  # the second has tools not seen before


def all_that_is_shown(future, policies, last_period):
    """Every answer, refusals included, and the projected ranking, up to that period."""
    room = Room(PAST + future, SIZES, 6, policies=policies, hints=True, undo=True)
    student, shown = room.join("Ada"), []
    while student.removable and len(PAST + future) - student.view["board"]["ahead"] <= last_period:
        tool = student.removable[0]
        shown += [student.send("look"), student.send("hint")]
        shown += [student.send("remove", tool=unseen) for unseen in (6, 7, 99)]
        ranking = rank(room.game, room.players)
        shown.append([progress(ranking), ranked_lines(ranking)])
        student.send("remove", tool=tool)
        shown.append(student.send("undo"))
        student.send("remove", tool=tool)
    return json.dumps(shown).replace(room.code, "CODE")


@pytest.mark.parametrize(
    "policies", [("optimal", "forward", "lookahead", "naive"), ("adaptive", "exp"), ("wp",)]
)
def test_rounds_that_differ_only_in_their_future_look_the_same(policies):
    one, other = (all_that_is_shown(future, policies, len(PAST)) for future in FUTURES)
    assert one == other
    assert "would remove" in one and "the first 10 requests" in one
    one, other = (all_that_is_shown(future, policies, 20) for future in FUTURES)
    assert one != other


@pytest.mark.parametrize("name", POLICIES)
def test_hints_never_come_from_a_policy_that_sees_ahead(name):
    round_ = Room(policies=(name,)).round
    hinting = POLICIES[round_.hint_policy]
    assert not hinting.offline and not hinting.window(round_.game.scenario.options)


@pytest.mark.parametrize("demand", ["independent", "programs"])
def test_neither_the_scenarios_seed_nor_the_stored_one_gives_the_requests(demand):
    scenario = OPENING.changed(demand=demand, start="full")
    first, second = secret_game(scenario), secret_game(scenario)
    games = [first, second, scenario, scenario.changed(seed=first.seed)]
    assert len({tuple(opening_jobs(game).requests) for game in games}) == 4
    instance = opening_jobs(first)
    assert (instance.periods, instance.tool_count, first.capacity) == (60, 25, 80)
    assert 65 < instance.loaded_slots <= 80


def shop():
    chance = random.Random(1)
    jobs = [chance.sample(range(30), 2) for _ in range(300)]
    instance = Instance([1 + tool % 3 for tool in range(30)], jobs, resident=[4], loaded=[7, 2])
    names = tuple(f"Part {number}" for number in range(300))
    return Scenario(capacity=14, data=OwnData(instance, "shop.csv", job_names=names))


def named_jobs(data):
    names, sizes = data.instance.names, data.instance.sizes
    jobs = [[(names[tool], sizes[tool]) for tool in job] for job in data.instance.jobs()]
    return list(zip(data.job_names, jobs, strict=True))


def test_own_data_gives_its_jobs_in_a_secret_order_unless_told_otherwise():
    source = shop()
    jobs = named_jobs(source.data)
    picked = named_jobs(secret_game(source).data)
    assert len(picked) == 60 and all(job in jobs for job in picked)
    assert picked not in [jobs[first : first + 60] for first in range(300)]

    real = secret_game(source, real_order=True).data
    assert named_jobs(real) == jobs[:60]
    names = real.instance.names
    assert [names[tool] for tool in (*real.instance.resident, *real.instance.loaded)] == [
        *("T5", "T8", "T3")
    ]
    assert names != source.data.instance.names  # a tool's number must not tell when it first comes


def test_a_round_without_a_decision_or_with_huge_jobs_is_refused():
    with pytest.raises(ToolswitchError, match=r"nothing to decide.*Lower the capacity"):
        secret_game(Scenario(capacity=400))
    huge = OwnData(Instance([1] * 80, [range(40), range(40, 80)] * 30), "huge")
    with pytest.raises(ToolswitchError, match=r"2,400 tools.*fewer requests"):
        secret_game(Scenario(capacity=40, data=huge))
