"""Up to four policies on the same requests, a window at a time: what the player shows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from toolswitch_core.demand.start import starting_instance
from toolswitch_core.engine import Policy, record
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.model import Instance
from toolswitch_core.plugins import plugin_names
from toolswitch_core.policies import OPTIMUM, get_policy, heuristic_for, online
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.caches import remembering
from toolswitch_core.studies.classroom.replay import Replay, Scene, first_jobs
from toolswitch_core.studies.compare import Comparison
from toolswitch_core.studies.work import INLINE, Stopped, Work

MOST_POLICIES = 4
LONGEST_WINDOW = 500
SHORTEST_WINDOW = 5
DISTANCES_A_WINDOW = 20_000  # for one policy; bounds what is sent to the browser
SOME_PAST = 8  # periods; before that a rule has little to go on
OPENINGS_TRIED = 30
GLIMPSE_STEPS = 40
GLIMPSE_REQUESTS, GLIMPSE_REACH = 300, 3_000  # shown, and searched for a removal


@dataclass(frozen=True)
class Reel:
    """One policy's part of a film.

    Attributes:
        opening: its magazine just before the window.
        cost: the whole run's, in slots moved; `seconds` is the time of the same switches.
        lower_bound: on the optimum, in what the scenario counts: slots moved or seconds.
        capacity: given only where magazines of several sizes are compared.
        counts_seconds: whether the scenario counts seconds.
    """

    policy: Policy
    opening: dict[int, int]
    opening_cost: int
    scenes: list[Scene]
    stays: list[tuple[int, int, int]]
    cost: int
    lower_bound: float | None
    capacity: int | None = None
    opening_seconds: float = 0.0
    seconds: float = 0.0
    counts_seconds: bool = False

    @property
    def total(self) -> float:
        """The whole run's cost in what the scenario counts."""
        return self.seconds if self.counts_seconds else self.cost

    @property
    def totals(self) -> list[float]:
        """Likewise just before the window, and after each of its periods."""
        if self.counts_seconds:
            return [self.opening_seconds, *(scene.seconds for scene in self.scenes)]
        return [self.opening_cost, *(scene.cost for scene in self.scenes)]

    @property
    def proven(self) -> bool:
        return self.lower_bound in (None, self.total)


@dataclass(frozen=True)
class Film:
    """`removals` and `disagreements` list such periods of the whole run."""

    scenario: Scenario
    instance: Instance
    replication: int
    window: range
    reels: list[Reel]
    removals: np.ndarray
    disagreements: np.ndarray
    opens_after: int = SOME_PAST

    @property
    def telling_period(self) -> int:
        """One to open on: an early removal on which the policies differ most."""
        removals = self.removals
        settled = removals[removals > min(self.opens_after, self.instance.periods // 3)]
        early = (settled if len(settled) else removals)[:OPENINGS_TRIED].tolist()

        def choices(period: int) -> int:
            if period not in self.window:
                return 0
            scenes = (reel.scenes[period - self.window.start] for reel in self.reels)
            return len({frozenset(scene.removed) for scene in scenes if scene.removed})

        return max(early, key=choices, default=self.instance.periods)

    def occupancy(self, index: int) -> pd.DataFrame:
        """One policy's `tool, kind, first, last`: spells "loaded", and each "hit" or "miss"."""
        rows = [(tool, "loaded", first, last) for tool, first, last in self.reels[index].stays]
        for scene in self.reels[index].scenes:
            for tool in self.instance.job(scene.period - 1):
                rows.append(
                    (tool, "miss" if tool in scene.loaded else "hit", scene.period, scene.period)
                )
        named = [(self.instance.names[tool], *rest) for tool, *rest in sorted(rows)]
        return pd.DataFrame(named, columns=["tool", "kind", "first", "last"])


def sole_winner(comparison: Comparison) -> str | None:
    """The policy to star: the online one that Compare calls the winner, if there is one."""
    return comparison.verdict.winner if online(comparison.samples) else None


def cast(scenario: Scenario, winner: str | None, most: int) -> list[str]:
    """The online policies to show unless told otherwise.

    First comes the winner, then the user's own, then those that weigh time if minutes are counted.
    """

    def rank(name: str) -> tuple[bool, ...]:
        saves_time = scenario.cost == "seconds" and get_policy(name).weighs_time(scenario.options)
        return name != winner, name not in plugin_names(), not saves_time

    return sorted(online(scenario.policies), key=rank)[:most]


def window_around(scenario: Scenario, period: int) -> range:
    """The window that holds `period`; it is shorter where each step has more to show."""
    sizes = scenario.total_size / scenario.tool_count
    loaded = min(scenario.tool_count, scenario.capacity / sizes)
    per_step = loaded * scenario.request_count / scenario.job_count
    length = int(np.clip(DISTANCES_A_WINDOW / per_step // 5 * 5, SHORTEST_WINDOW, LONGEST_WINDOW))
    first = (min(max(period, 1), scenario.job_count) - 1) // length * length + 1
    return range(first, min(first + length, scenario.job_count + 1))


def shoot(
    scenario: Scenario,
    work: Work = INLINE,
    *,
    replication: int = 0,
    period: int = 1,
    steps: int = 0,
    capacities: Sequence[int] = (),
) -> Film:
    """The scenario's policies in the window around `period`, or for `steps` from there on.

    With `capacities`, each policy runs a magazine of each size.
    """
    if len(scenario.policies) > MOST_POLICIES:
        raise ToolswitchError(f"The player shows {MOST_POLICIES} policies at most. Choose fewer.")
    instance = starting_instance(scenario, replication=replication)
    window = range(period, min(period + steps, instance.periods + 1))
    window = window or window_around(scenario, period)
    options = replace(scenario.options, stop=work.stop)
    reels, moves = [], []
    own: Sequence[int | None] = capacities
    runs = list(product(scenario.policies, own or [None]))
    for number, (name, capacity) in enumerate(runs):
        slots = capacity or scenario.capacity
        replay = Replay(instance, slots, remembering(name), options, window, replication)
        if work.stop():
            raise Stopped
        moves.append(replay.record.moves)
        reels.append(replace(reel_of(replay), capacity=capacity))
        work.progress((number + 1) / len(runs))
    return Film(scenario, instance, replication, window, reels, *_eventful_periods(moves, instance))


def glimpse(scenario: Scenario, name: str) -> Film:
    """A few steps of one policy from its first removal on, unexplained and so quick."""
    per_job = -(-scenario.request_count // scenario.job_count)
    steps = min(max(GLIMPSE_REQUESTS // per_job, SHORTEST_WINDOW), GLIMPSE_STEPS)
    instance = first_jobs(starting_instance(scenario), max(GLIMPSE_REACH // per_job, steps))
    # There is no time to search for the optimum.
    policy = get_policy(heuristic_for(scenario.cost) if name == OPTIMUM else name)
    run = instance, scenario.capacity, policy, scenario.options
    moves = record(*run).moves
    removals, disagreements = _eventful_periods([moves], instance)
    first = max(int(removals[0]) - 2, 1) if len(removals) else 1
    window = range(first, min(first + steps, instance.periods + 1))
    reel = reel_of(Replay(*run, window), explained=False)
    return Film(scenario, instance, 0, window, [reel], removals, disagreements)


def reel_of(replay: Replay, explained: bool = True) -> Reel:
    return Reel(
        replay.policy,
        replay.layout().positions,
        replay.opening_cost,
        list(replay.scenes(explained)),
        replay.stays(),
        replay.cost,
        replay.record.lower_bound,
        opening_seconds=replay.opening_seconds,
        seconds=replay.seconds,
        counts_seconds=replay.options.cost == "seconds",
    )


def _eventful_periods(all_moves: list[Any], instance: Instance) -> tuple[np.ndarray, np.ndarray]:
    """Periods in which some policy removes a tool, and those in which not all remove the same."""
    tools = np.int64(instance.tool_count)
    codes = [(moves["period"] * tools + moves["tool"])[moves["removed"]] for moves in all_moves]
    removal, policies = np.unique(np.concatenate(codes), return_counts=True)
    periods = (removal // tools).astype(np.int32)
    return np.unique(periods), np.unique(periods[policies < len(all_moves)])
