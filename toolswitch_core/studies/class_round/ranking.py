"""Students and policies ranked by their cost on the same requests."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from toolswitch_core.studies.class_round.records import Player
from toolswitch_core.studies.classroom.game import Game, PolicyCost

# Steps of one would give a request away: the naive policy's cost rises by twice its size.
CHECKPOINT_STEP = 5


class Standing(NamedTuple):
    """`place` is among the students, and equal costs share one. Whoever is behind has none."""

    player: Player
    served: int
    cost: int
    place: int | None = None


@dataclass(frozen=True)
class Ranking:
    """Everyone's cost for the first `checkpoint` requests. At 0, nobody is ranked yet.

    Attributes:
        ranked: the students who have come that far, cheapest first.
        behind: the others, furthest first, each with the cost of what they have served.
        policies: each policy's cost for those requests alone; the optimum is last.
    """

    checkpoint: int
    periods: int
    ranked: list[Standing]
    behind: list[Standing]
    policies: list[PolicyCost]


def rank(game: Game, players: Sequence[Player], checkpoint: int | None = None) -> Ranking:
    """Rank at `checkpoint`, by default the one that suits how far the class has come."""
    if checkpoint is None:
        checkpoint = class_checkpoint(game, players)
    costs = {player: running_costs(game, player.removals) for player in players}
    there = {
        player: own[checkpoint - 1] for player, own in costs.items() if 0 < checkpoint <= len(own)
    }
    ordered = sorted(there.values())
    ranked = [
        Standing(player, len(costs[player]), cost, ordered.index(cost) + 1)
        for player, cost in there.items()
    ]
    behind = [
        Standing(player, len(own), own[-1] if own else 0)
        for player, own in costs.items()
        if player not in there
    ]
    return Ranking(
        checkpoint,
        game.instance.periods,
        sorted(ranked, key=lambda standing: standing.cost),
        sorted(behind, key=lambda standing: -standing.served),
        _policy_costs(game, checkpoint) if checkpoint else [],
    )


def class_checkpoint(game: Game, players: Sequence[Player], closed: bool = False) -> int:
    """The end once half the class is there, and until then what three in four have served.

    Students who have not got past their first decision do not count. The result is 0 as long as
    it would lie before that decision, where all costs are nothing.
    """
    free = len(running_costs(game, ()))
    served = sorted(len(running_costs(game, each.removals)) for each in players)
    served = [count for count in served if count > free]
    if not served:
        return 0
    if served[len(served) // 2] == game.instance.periods:
        return game.instance.periods
    checkpoint = served[len(served) // 4]
    if not closed:
        checkpoint -= checkpoint % CHECKPOINT_STEP
    return checkpoint if checkpoint > free else 0


@lru_cache(2_000)
def running_costs(game: Game, removals: tuple[int, ...]) -> tuple[int, ...]:
    """The cost up to the end of each request that these removals serve."""
    return tuple(game.position(removals).costs)


@lru_cache(200)
def _policy_costs(game: Game, checkpoint: int) -> list[PolicyCost]:
    return game.shortened(checkpoint).policy_costs()
