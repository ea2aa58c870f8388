"""What a student can do. The server checks each action, and stores it before it answers."""

import json
import unicodedata
from dataclasses import replace
from sqlite3 import Connection
from typing import Literal, NamedTuple

from toolswitch_core import limits
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.policies import POLICIES
from toolswitch_core.studies.benchmark import UNPROVEN_TITLE
from toolswitch_core.studies.class_round.database import transaction
from toolswitch_core.studies.class_round.records import Player, Round, hashed

Action = Literal["remove", "undo", "hint"]
_JOINERS = "\u200c\u200d"  # invisible, but part of Persian words and of emoji


class Seat(NamedTuple):
    """A round, and the player that a student's key stands for if they have joined it."""

    round: Round
    player: Player | None


def look(code: str, key: str) -> Seat:
    with transaction() as store:
        return _seat(store, code, key)


def join(code: str, key: str, name: str) -> Seat:
    """The student's browser makes up `key`, so joining again after a lost answer does no harm."""
    with transaction() as store:
        seat = _seat(store, code, key)
        if seat.player:
            return seat
        if seat.round.closed:
            raise ToolswitchError("This round is closed. Ask the teacher for a new code.")
        if not seat.round.joining:
            raise ToolswitchError("This round takes no new players. Ask the teacher to let you in.")
        others = _players(store, seat.round)
        if len(others) >= limits.MAX_PLAYERS:
            raise ToolswitchError(
                f"This round is full: it takes {limits.MAX_PLAYERS} players. Play with a neighbour."
            )
        store.execute(
            "INSERT INTO players (code, key_hash, name) VALUES (?, ?, ?)",
            [seat.round.code, hashed(key), _checked_name(name, others)],
        )
        return _seat(store, code, key)


def act(code: str, key: str, turn: int, action: Action, tool: int | None = None) -> Seat:
    """Carry out an action that the student chose on `turn`. One for another turn is ignored."""
    with transaction() as store:
        seat = _seat(store, code, key)
        if seat.player is None or turn != seat.player.turn:
            return seat
        player = replace(_after(seat.round, seat.player, action, tool), turn=turn + 1)
        store.execute(
            "UPDATE players SET removals = ?, turn = ?, hints = ?, undos = ? WHERE number = ?",
            [json.dumps(player.removals), player.turn, player.hints, player.undos, player.number],
        )
        return Seat(seat.round, player)


def classmates(round_: Round) -> list[Player]:
    with transaction() as store:
        return _players(store, round_)


def _after(round_: Round, player: Player, action: Action, tool: int | None) -> Player:
    if round_.closed:
        raise ToolswitchError("The teacher has closed the round, so that move did not count.")
    if action == "undo":
        if not round_.undo:
            raise ToolswitchError("The teacher has not allowed undo in this round.")
        undone = bool(player.removals)
        return replace(player, removals=player.removals[:-1], undos=player.undos + undone)
    position = round_.game.position(player.removals)
    if position.wanted is None:
        raise ToolswitchError("You have finished, so there is nothing left to remove.")
    if action == "hint":
        if not round_.hints:
            raise ToolswitchError("The teacher has not allowed hints in this round.")
        return replace(player, hints=player.hints + 1)
    if tool is None or tool not in position.removable:
        raise ToolswitchError("That tool cannot be removed now. Choose another.")
    return replace(player, removals=(*player.removals, tool))


def _seat(store: Connection, code: str, key: str) -> Seat:
    code = "".join(code.split()).upper()
    row = store.execute("SELECT * FROM rounds WHERE code = ?", [code]).fetchone()
    if row is None:
        raise ToolswitchError(
            "No round has this code. Check it on the teacher's screen: "
            "the round may also have been deleted."
        )
    query = "SELECT * FROM players WHERE code = ? AND key_hash = ?"
    own = store.execute(query, [code, hashed(key)]).fetchone()
    return Seat(Round.from_row(row), Player.from_row(own) if own else None)


def _players(store: Connection, round_: Round) -> list[Player]:
    rows = store.execute("SELECT * FROM players WHERE code = ? ORDER BY number", [round_.code])
    return [Player.from_row(row) for row in rows]


def _checked_name(typed: str, others: list[Player]) -> str:
    """Return the name without control characters, which could reverse the text around it."""
    spaced = " ".join(unicodedata.normalize("NFC", typed).split())
    kept = (c for c in spaced if c in _JOINERS or unicodedata.category(c) not in ("Cc", "Cf", "Cs"))
    name = " ".join("".join(kept).split())
    if not _compared(name):
        raise ToolswitchError("Type a name, so that you can find yourself in the ranking.")
    if len(name) > limits.MAX_NAME_LENGTH:
        raise ToolswitchError(
            f"That name has {len(name)} characters. Shorten it to {limits.MAX_NAME_LENGTH}."
        )
    if _compared(name) in {_compared(other.name) for other in others}:
        raise ToolswitchError(
            "Someone in this round has that name. Choose another. If it was you, go back to the "
            "phone and browser that you joined with."
        )
    rules = [UNPROVEN_TITLE, *(policy.title for policy in POLICIES.values())]
    if _compared(name) in map(_compared, rules):
        raise ToolswitchError("That is the name of a policy in the ranking. Choose another.")
    return name


def _compared(name: str) -> str:
    """Names that differ only in case, width or invisible characters count as the same."""
    folded = unicodedata.normalize("NFKC", name).casefold()
    return "".join(char for char in folded if char not in _JOINERS).strip()
