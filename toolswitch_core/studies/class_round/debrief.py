"""Where the students of a closed round lost the optimum."""

import math
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from toolswitch_core.studies.class_round.records import Player
from toolswitch_core.studies.classroom.game import Game, Mistake

SEARCH_SECONDS = 20.0  # for the whole class; each student takes several proofs


@dataclass(frozen=True)
class CommonMistake:
    """The request at which most students lost the optimum; of several such, the earliest.

    Attributes:
        students: how many lost it at that request.
        mistake: the removal that most of those made there.
        alike: how many made that very removal, from the same magazine.
        earlier: one such student's removals before it.
    """

    students: int
    mistake: Mistake
    alike: int
    earlier: tuple[int, ...]


def first_mistakes(game: Game, players: Sequence[Player]) -> dict[Player, Mistake | None]:
    """Each first mistake, or None for a student who made none.

    It leaves out those who never moved, and everybody if the optimum is not proven. If time runs
    out it leaves out the rest, and the next call goes on from there.
    """
    found: dict[Player, Mistake | None] = {}
    deadline = math.inf
    for player in players if game.proven else ():
        if player.removals and time.monotonic() < deadline:
            found[player] = _first_mistake(game, player.removals)
            # The clock starts after the first student, who may have had to wait for compiling.
            deadline = min(deadline, time.monotonic() + SEARCH_SECONDS)
    return found


@lru_cache(1_000)
def _first_mistake(game: Game, removals: tuple[int, ...]) -> Mistake | None:
    return game.first_mistake(removals)


def common_mistake(game: Game, mistakes: dict[Player, Mistake | None]) -> CommonMistake | None:
    made = [(mistake, player) for player, mistake in mistakes.items() if mistake]
    if not made:
        return None
    periods = Counter(sorted(mistake.period for mistake, _ in made))
    [(period, students)] = periods.most_common(1)
    alike: dict[object, list[tuple[Mistake, tuple[int, ...]]]] = {}
    for mistake, player in made:
        if mistake.period == period:
            earlier = player.removals[: mistake.earlier_removals]
            choice = mistake.tool, _magazine(game, earlier)
            alike.setdefault(choice, []).append((mistake, earlier))
    largest = max(alike.values(), key=len)
    mistake, earlier = largest[0]
    return CommonMistake(students, mistake, len(largest), earlier)


def _magazine(game: Game, removals: Sequence[int]) -> frozenset[int]:
    return frozenset(game.position(removals).positions)
