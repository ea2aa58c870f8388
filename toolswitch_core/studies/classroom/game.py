"""A student runs the magazine. A game is its scenario and the list of removals so far."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import pandas as pd

from toolswitch_core.demand.start import starting_instance
from toolswitch_core.engine import Removal
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.model import COST_PER_SLOT_REMOVED, Instance
from toolswitch_core.policies import OPTIMUM, get_policy
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.benchmark import label, lineup
from toolswitch_core.studies.caches import remembering
from toolswitch_core.studies.classroom.layout import Layout
from toolswitch_core.studies.classroom.replay import Decision, Replay, first_jobs

PROOF_SECONDS = 2.0  # a game is short; the page must not wait longer for one position


@dataclass(frozen=True)
class Position:
    """The game where the student must next remove a tool; `wanted` is None once it is over.

    For each finished period, `hits` says whether all its tools were there, and `costs` has the cost
    up to its end.
    """

    period: int
    wanted: int | None
    need: int
    positions: dict[int, int]
    removable: list[int]
    cost: int
    hits: list[bool]
    costs: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class Mistake:
    """The first removal after which the best possible total rose, from `before` to `after`."""

    period: int
    tool: int
    better: list[int]
    before: int
    after: int
    earlier_removals: int = 0  # how many the student had made before it


class PolicyCost(NamedTuple):
    """`proven` is false only for an optimum whose search ran out of time."""

    policy: str
    cost: int
    proven: bool


def opening_jobs(scenario: Scenario) -> Instance:
    """The first jobs of the first replication: those of the game and of the exercise."""
    return first_jobs(starting_instance(scenario), scenario.game_length)


class Game:
    """It counts slots moved, also where the scenario counts time, and so does its optimum."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario.model_copy(update={"cost": "slots"})
        self.instance = opening_jobs(scenario)
        self._options = replace(self.scenario.options, time_limit=PROOF_SECONDS)

    def shortened(self, periods: int) -> "Game":
        """The same game as if it ended after `periods`, so that nothing later can affect it."""
        return Game(self.scenario.model_copy(update={"game_length": periods}))

    @property
    def proven(self) -> bool:
        """Whether the best schedule found for the whole game is the optimum."""
        best = self._replay(self.instance, OPTIMUM, range(1, 1))
        return best.record.lower_bound == best.cost

    def position(self, removals: Sequence[int]) -> Position:
        """Play on through hits and free loads, using up `removals`, to the next choice."""
        instance, sizes = self.instance, self.instance.sizes.tolist()
        layout = Layout(
            sizes, self.scenario.capacity, [*instance.resident, *sorted(instance.loaded)]
        )
        waiting, cost = list(reversed(removals)), 0
        hits: list[bool] = []
        costs: list[int] = []
        for period, job in enumerate(instance.jobs(), 1):
            missing = [tool for tool in job if tool not in layout.positions]
            for tool in missing:
                while (need := sizes[tool] - layout.free) > 0:
                    removable = sorted(layout.positions.keys() - {*job, *instance.resident})
                    if not waiting:
                        here = period, tool, need, layout.positions, removable
                        return Position(*here, cost, hits, costs)
                    if waiting[-1] not in removable:
                        raise ToolswitchError("That tool cannot be removed now. Choose another.")
                    cost += COST_PER_SLOT_REMOVED * sizes[waiting[-1]]
                    layout.remove(waiting.pop())
                layout.load(tool)
            hits.append(not missing)
            costs.append(cost)
        return Position(instance.periods, None, 0, layout.positions, [], cost, hits, costs)

    def hint(self, removals: Sequence[int], name: str) -> Decision | None:
        """What a policy would remove from the student's magazine; None if it makes no choices."""
        position = self.position(removals)
        if get_policy(name).removal is Removal.EVERYTHING:
            return None
        if name == OPTIMUM:
            replay = self._best_finish(position)
        else:
            window = range(position.period, position.period + 1)
            replay = self._replay(self.instance, name, window, removals)
        decisions = [each for scene in replay.scenes() for each in scene.decisions]
        decision = next((each for each in decisions if each.tool == position.wanted), None)
        return decision and replace(
            decision,
            need=position.need,
            removed=[tool for tool in decision.removed if tool in position.removable],
            period=position.period,
            removable=position.removable,
        )

    def rival_costs(self, name: str) -> list[int]:
        """A policy's own cost up to the end of each period."""
        replay = self._replay(self.instance, name, range(1, self.instance.periods + 1))
        return [scene.cost for scene in replay.scenes(explained=False)]

    def scores(self, removals: Sequence[int]) -> pd.DataFrame:
        """`policy, label, cost`, cheapest first; the student's policy is empty."""
        rows = [("", "You", self.position(removals).cost)]
        rows += [(name, label(name, proven), cost) for name, cost, proven in self.policy_costs()]
        return pd.DataFrame(rows, columns=["policy", "label", "cost"]).sort_values(
            "cost", kind="stable"
        )

    def policy_costs(self) -> list[PolicyCost]:
        """The total of each of the scenario's policies, and last that of the optimum."""
        replays = {
            name: self._replay(self.instance, name, range(1, 1))
            for name in lineup(self.scenario, OPTIMUM)
        }
        return [
            PolicyCost(name, replay.cost, replay.record.lower_bound in (None, replay.cost))
            for name, replay in replays.items()
        ]

    def best_completion(self, removals: Sequence[int]) -> Replay:
        """The whole game, with these removals first and the cheapest ones after them."""
        position, forced = self.position(removals), list(removals)
        if position.wanted is not None:
            moves = self._best_finish(position).record.moves
            forced += moves["tool"][moves["removed"]].tolist()
        return self._replay(self.instance, OPTIMUM, range(1, self.instance.periods + 1), forced)

    def first_mistake(self, removals: Sequence[int]) -> Mistake | None:
        """None if no removal is proven to have put the optimum out of reach."""

        def best_total(count: int) -> tuple[int, int]:
            position = self.position(removals[:count])
            if position.wanted is None:
                return position.cost, position.cost
            finish = self._best_finish(position)
            bound = int(finish.record.lower_bound or 0)
            return position.cost + bound, position.cost + finish.cost

        optimum = best_total(0)[1]
        # The best possible total never falls, so the first rise can be found by bisection.
        count = bisect_right(range(len(removals) + 1), optimum, key=lambda n: best_total(n)[0])
        if count > len(removals):
            return None
        earlier = removals[: count - 1]
        better = self.hint(earlier, OPTIMUM)
        period, after = self.position(earlier).period, best_total(count)[0]
        instead = better.removed if better else []
        return Mistake(period, removals[count - 1], instead, optimum, after, len(earlier))

    def _best_finish(self, position: Position) -> Replay:
        """The optimum of what is left, starting from the student's magazine."""
        instance = self.instance
        jobs, held = instance.jobs()[position.period - 1 :], sorted(position.positions)
        rest = Instance(instance.sizes, jobs, resident=instance.resident, loaded=held)
        return self._replay(rest, OPTIMUM, range(1, 2))

    def _replay(
        self, instance: Instance, name: str, window: range, forced: Sequence[int] = ()
    ) -> Replay:
        return Replay(
            instance,
            self.scenario.capacity,
            remembering(name),
            self._options,
            window,
            forced=forced,
        )
