"""A round and a player, as read from the store."""

import json
from dataclasses import dataclass
from functools import lru_cache
from hashlib import sha256
from sqlite3 import Row
from typing import Self

from toolswitch_core import limits
from toolswitch_core.engine import Removal
from toolswitch_core.policies import get_policy
from toolswitch_core.scenario.file import load
from toolswitch_core.studies.class_round.secret_game import FALLBACK_POLICY
from toolswitch_core.studies.classroom.game import Game


@dataclass(frozen=True)
class Round:
    """Times are in seconds since 1970.

    Attributes:
        code: what students type to join. It is shown to the class, and gives no other right.
        caption: the scenario that the requests were drawn from, without any seed.
        hints, undo, joining: what the teacher allows at present.
    """

    code: str
    game: Game
    caption: str
    started: float
    expires: float
    hints: bool
    undo: bool
    joining: bool
    closed: bool

    @classmethod
    def from_row(cls, row: Row) -> Self:
        flags = {name: bool(row[name]) for name in ("hints", "undo", "joining", "closed")}
        game = _game(row["scenario"])
        return cls(row["code"], game, row["caption"], row["started"], row["expires"], **flags)

    @property
    def hint_policy(self) -> str:
        """The first of the round's policies that ranks tools and sees no coming request."""
        scenario = self.game.scenario
        for policy in map(get_policy, scenario.policies):
            blind = not (policy.offline or policy.window(scenario.options))
            if blind and policy.measure and policy.removal is not Removal.EVERYTHING:
                return policy.name
        return FALLBACK_POLICY


@dataclass(frozen=True)
class Player:
    """`turn` counts the player's actions, so that one that arrives twice is carried out once."""

    number: int
    name: str
    removals: tuple[int, ...]
    turn: int
    hints: int
    undos: int

    @classmethod
    def from_row(cls, row: Row) -> Self:
        removals = tuple(json.loads(row["removals"]))
        return cls(row["number"], row["name"], removals, row["turn"], row["hints"], row["undos"])


def hashed(key: str) -> str:
    """Only this is stored of a teacher's or a student's key, so the file gives nobody's away."""
    return sha256(key.encode(errors="replace")).hexdigest()


@lru_cache(limits.MAX_ROUNDS)
def _game(saved: bytes) -> Game:
    return Game(load(saved, "The stored round"))
