"""The rules of a round, and its store."""

import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from tests.class_round.classroom import Room, Student
from toolswitch_core import limits
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.exhibits.class_round.student_view import answer
from toolswitch_core.studies.class_round import database, teacher


def stored_bytes(folder):
    return b"".join(path.read_bytes() for path in folder.iterdir())


def test_a_move_that_arrives_many_times_counts_once():
    room = Room()
    ada = room.join("Ada")
    with ThreadPoolExecutor(8) as threads:
        list(threads.map(lambda _: ada.send("remove", tool=0, turn=0), range(16)))
    ada.send("join", name="Ada again")
    assert [(each.name, each.removals) for each in room.players] == [("Ada", (0,))]


@pytest.mark.parametrize("tool", [3, 4, -1, 99, None])
def test_only_a_tool_in_the_magazine_can_be_removed(tool):
    room = Room()
    view = room.join("Ada").send("remove", tool=tool)
    assert "cannot be removed" in view["problem"] and view["board"]["cost"] == 0
    assert room.players[0].removals == ()


def test_nobody_moves_for_another_or_acts_as_the_teacher():
    room, other = Room(), Room()
    ada, eve = room.join("Ada"), Student(room.code)
    assert "has that name" in eve.send("join", name=" ａDA\u200b")["problem"]
    assert eve.send("remove", tool=0, name="Ada") == {}
    for key in (ada.key, room.code, "", other.key):
        teacher.remove_player(key, room.players[0].number)
        teacher.allow(key, "hints", True)
        teacher.close_round(key)
        teacher.delete_round(key)
        assert teacher.players_of(key) == [] and teacher.rounds_of([key]) == {}
    assert not (room.round.closed or room.round.hints)
    assert [(each.name, each.removals) for each in room.players] == [("Ada", ())]


def test_hints_and_undo_are_off_until_the_teacher_allows_them():
    room = Room()
    ada = room.join("Ada").play(moves=1)
    assert ada.view["board"]["actions"] == {} and ada.view["board"]["known"] == {}
    for action in ("hint", "undo"):
        assert "not allowed" in ada.send(action)["problem"]
        assert "hint" not in ada.view["board"]
    assert "hint" not in ada.send("hint", turn=0)["board"]  # nor as if it were a repeat
    teacher.allow(room.key, "hints", True)
    teacher.allow(room.key, "undo", True)
    assert ada.send("undo")["board"]["cost"] == 0
    assert ada.send("hint")["board"]["hint"]["tools"] == room.game.hint([], "wbd").removed
    assert (room.players[0].hints, room.players[0].undos) == (1, 1)


def test_the_teacher_stops_newcomers_removes_a_name_and_closes():
    room = Room()
    ada, bob = room.join("Ada"), room.join("Bob")
    teacher.allow(room.key, "joining", False)
    assert "no new players" in room.join("Cy").view["problem"]
    teacher.remove_player(room.key, room.players[1].number)
    assert bob.send("remove", tool=0) == {}
    teacher.close_round(room.key)
    assert "did not count" in ada.send("remove", tool=0)["problem"]
    assert ada.removable == [] and room.players[0].removals == ()
    assert "closed" in room.join("Di").view["problem"]


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        (" Ada \n L. ", "Ada L."),
        ("\u202eAda\x00", "Ada"),
        ("<b>李</b>", "<b>李</b>"),
        ("é" * 24,) * 2,
    ],
)
def test_a_name_is_kept_as_text(typed, kept):
    assert Room().join(typed).view["name"] == kept


@pytest.mark.parametrize(
    ("typed", "why"),
    [("", "Type a"), ("\u200d \u200b", "Type a"), ("x" * 25, "to 24"), ("optimum", "a policy")],
)
def test_a_name_is_refused_with_the_reason(typed, why):
    assert why in Room().join(typed).view["problem"]


def test_a_code_may_be_typed_loosely_and_a_wrong_one_is_explained():
    code = Room().code
    assert Student(f" {code[:2]} {code[2:]}".lower()).send("join", name="Ada")["code"] == code
    assert "No round has this code" in Student("AAAAA").send("look")["problem"]


@pytest.mark.parametrize("text", [b"\xff", "", "[]", '{"do":"look","code":"A","key":""}'])
def test_an_unreadable_message_gets_an_answer(text):
    assert "could not read" in answer(text)["problem"]


def test_rounds_and_players_are_limited(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROUNDS", 2)
    monkeypatch.setattr(limits, "MAX_PLAYERS", 2)
    room, _ = Room(), Room()
    problems = [room.join(name).view.get("problem") for name in "ABC"]
    assert problems[:2] == [None, None] and "full" in problems[2]
    with pytest.raises(ToolswitchError, match=r"holds 2 rounds.*Delete one"):
        Room()
    teacher.delete_round(room.key)
    Room()


@pytest.mark.parametrize("how", ["removed", "deleted", "expired"])
def test_the_file_holds_no_key_and_forgets_a_name(how, data_folder, monkeypatch):
    room = Room()
    student = room.join("Wilhelmina").play()
    stored = stored_bytes(data_folder)
    assert b"Wilhelmina" in stored
    assert room.key.encode() not in stored and student.key.encode() not in stored
    if how == "expired":
        started = room.round.started
        monkeypatch.setattr(time, "time", lambda: started + 29.9 * 86_400)
        assert "board" in student.send("look")
        monkeypatch.setattr(time, "time", lambda: started + 30.1 * 86_400)
        database.delete_expired()
    elif how == "removed":
        teacher.remove_player(room.key, room.players[0].number)
    else:
        teacher.delete_round(room.key)
    assert b"Wilhelmina" not in stored_bytes(data_folder)
    assert "board" not in student.send("look")


def test_no_file_is_made_until_a_round_needs_it(data_folder):
    database.delete_expired()
    assert teacher.rounds_of([]) == {} and list(data_folder.iterdir()) == []


@pytest.mark.parametrize("fault", ["newer", "damaged"])
def test_a_file_that_cannot_be_used_is_explained_and_left_alone(fault):
    path = database.database_path()
    if fault == "newer":
        with closing(sqlite3.connect(path)) as connection:
            connection.execute("PRAGMA user_version = 2")
    else:
        path.write_text("This is no database. " * 100)
    before = path.read_bytes()
    with pytest.raises(ToolswitchError, match={"newer": "version 2", "damaged": "Move"}[fault]):
        Room()
    view = Student("BCDFG").send("look")
    assert list(view) == ["unsaved"] and path.name not in view["unsaved"]
    assert path.read_bytes() == before
