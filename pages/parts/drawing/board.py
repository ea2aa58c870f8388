"""The solo game's magazine, and the race. The browser is sent nothing of the future."""

from contextlib import suppress
from dataclasses import dataclass, field

import streamlit as st
from pydantic import BaseModel, ValidationError

from pages.parts.drawing.component import component
from pages.parts.session import record
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.exhibits.film import Json
from toolswitch_core.studies.classroom.game import Game

_board = component("board", "storage", "strip", "tape", "board", "solo")
_race = component("race", "curve", "race")


class Moves(BaseModel):
    """A game as the browser last reported it. The `stamp` goes back, to confirm the report."""

    game: str
    removals: list[int] = []
    hint: bool = False
    stamp: int = 0


@dataclass
class _Solo:
    reported: Moves = field(default_factory=lambda: Moves(game=""))


def moves_of(game: Game) -> Moves:
    """The moves made so far in this game; none if the browser's cannot be played."""
    name, moves = f"{game.instance.fingerprint}/{game.scenario.capacity}", record(_Solo).reported
    if moves.game != name:
        return Moves(game=name)
    try:
        game.position(moves.removals)
    except ToolswitchError:
        return Moves(game=name, stamp=moves.stamp)
    return moves


def board(shown: Json, moves: Moves) -> None:
    def receive() -> None:
        with suppress(ValidationError):
            record(_Solo).reported = Moves.model_validate(st.session_state.board.get("moves"))

    data = shown | moves.model_dump(exclude={"hint"})
    _board(key="board", data=data, on_moves_change=receive)


def race(shown: Json) -> None:
    _race(key="race", data=shown)
