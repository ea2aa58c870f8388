"""A window of one run, step by step, with the engine's numbers behind each removal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.engine import Options, Policy, Record, Removal, record, set_limit
from toolswitch_core.model import COST_PER_SLOT_REMOVED, Instance
from toolswitch_core.studies.classroom.candidates import Candidate, best_candidates, candidate
from toolswitch_core.studies.classroom.layout import Layout

CANDIDATES_SHOWN = 3


@dataclass(frozen=True)
class Decision:
    """Room for one tool. Under a weighted-distance rule the first candidate is the chosen set.

    Attributes:
        removable: the tools that the choice was made from.
        some_must_stay: whether others were loaded too: the job's own, or resident ones.
    """

    tool: int
    need: int
    removed: list[int]
    distances: dict[int, float]
    candidates: list[Candidate]
    trust: dict[str, float]
    period: int = 0
    removable: Sequence[int] = ()
    some_must_stay: bool = False
    max_set: int = 1


@dataclass
class Scene:
    """One period. `placed` has the first slot of each tool that came or slid.

    `cost` (in slots moved) and `seconds` are the run's totals at the end of the period.
    """

    period: int
    cost: int
    loaded: list[int] = field(default_factory=list)
    removed: list[int] = field(default_factory=list)
    placed: dict[int, int] = field(default_factory=dict)
    decisions: list[Decision] = field(default_factory=list)
    seconds: float = 0.0


def first_jobs(whole: Instance, most: int) -> Instance:
    if whole.periods <= most:
        return whole
    starts = whole.job_starts[: most + 1]
    return Instance(
        whole.sizes,
        whole.requests[: starts[-1]],
        names=whole.names,
        resident=whole.resident,
        loaded=whole.loaded,
        job_starts=starts,
    )


class Replay:
    """`opening`, `opening_cost` and `opening_seconds` describe the run just before the window."""

    def __init__(
        self,
        instance: Instance,
        capacity: int,
        policy: Policy,
        options: Options,
        window: range,
        replication: int = 0,
        forced: Sequence[int] = (),
    ) -> None:
        self.instance, self.capacity, self.policy, self.window = instance, capacity, policy, window
        self.options = options
        self.record: Record = record(
            instance,
            capacity,
            policy,
            options,
            replication=replication,
            explain=window,
            forced=forced,
        )
        self._sizes: list[int] = instance.sizes.tolist()
        self._seconds = options.switch_times.per_tool(instance.sizes)
        self._max_set = int(set_limit(instance.sizes, options))
        self._noted_moves = self.record.notes["move"].astype(np.int64)
        moves = self.record.moves
        self._first, self._end = np.searchsorted(moves["period"], [window.start, window.stop])
        before = moves[: self._first]
        moved = np.append(before["tool"], np.array(instance.loaded, np.int32))
        on_board = np.flatnonzero(np.bincount(moved, minlength=instance.tool_count) % 2)
        self.opening = [*instance.resident, *on_board.tolist()]
        self.opening_cost = self._cost(before)
        self.opening_seconds = float(self._seconds[before["tool"][before["removed"]]].sum())

    @property
    def cost(self) -> int:
        return self._cost(self.record.moves)

    @property
    def seconds(self) -> float:
        return float(self.record.timed_tally["seconds"])

    def layout(self) -> Layout:
        return Layout(self._sizes, self.capacity, self.opening)

    def scenes(self, explained: bool = True) -> Iterator[Scene]:
        layout, cost, seconds = self.layout(), self.opening_cost, self.opening_seconds
        moves = enumerate(self.record.moves[self._first : self._end].tolist(), int(self._first))
        by_period = {period: list(each) for period, each in groupby(moves, lambda move: move[1][0])}
        for period in self.window:
            scene = Scene(period, cost)
            leaving: list[int] = []
            for number, (_, tool, removed) in by_period.get(period, ()):
                if removed:
                    leaving.append(tool)
                    scene.removed.append(tool)
                    layout.remove(tool)
                    continue
                if leaving and explained:
                    decision = self._decision(period, tool, leaving, layout)
                    scene.decisions.append(self._with_figures(decision, number - len(leaving)))
                leaving = []
                scene.loaded.append(tool)
                scene.placed |= layout.load(tool)
            cost += COST_PER_SLOT_REMOVED * sum(self._sizes[tool] for tool in scene.removed)
            seconds += sum(float(self._seconds[tool]) for tool in scene.removed)
            scene.cost, scene.seconds = cost, seconds
            yield scene

    def stays(self) -> list[tuple[int, int, int]]:
        """Each spell in the magazine during the window: tool, first period, last period."""
        since, spells = dict.fromkeys(self.opening, self.window.start), []
        for period, tool, removed in self.record.moves[self._first : self._end].tolist():
            if not removed:
                since[tool] = period
                continue
            first = since.pop(tool)
            last = period if tool in self.instance.job(period - 1) else period - 1
            spells += [(tool, first, last)] * (last >= first)
        return spells + [(tool, first, self.window[-1]) for tool, first in since.items()]

    def _cost(self, moves: NDArray[Any]) -> int:
        return COST_PER_SLOT_REMOVED * int(
            self.instance.sizes[moves["tool"][moves["removed"]]].sum()
        )

    def _decision(self, period: int, tool: int, removed: list[int], after: Layout) -> Decision:
        need = self._sizes[tool] - after.free + sum(self._sizes[gone] for gone in removed)
        fixed = {*self.instance.job(period - 1), *self.instance.resident}
        return Decision(
            *(tool, need, removed, {}, [], {}),
            period=period,
            removable=[*removed, *(other for other in after.positions if other not in fixed)],
            some_must_stay=not fixed.isdisjoint(after.positions),
            max_set=self._max_set,
        )

    def _with_figures(self, decision: Decision, move: int) -> Decision:
        """Add what the engine noted on the way to this decision's first move."""
        moves = [move, move + len(decision.removed)]
        notes = self.record.notes[slice(*np.searchsorted(self._noted_moves, moves))]
        if not (self.policy.measure and len(notes)):
            return decision
        distances = dict(zip(notes["tool"].tolist(), notes["distance"].tolist(), strict=True))
        # Removals forced before the policy took over are no part of its choice.
        removed = [gone for gone in decision.removed if gone in distances]
        need = decision.need - sum(self._sizes[t] for t in decision.removed if t not in distances)
        candidates = []
        if self.policy.removal is Removal.WEIGHTED:
            best = best_candidates(distances, self._sizes, need, self._max_set, CANDIDATES_SHOWN)
            rivals = [each for each in best if set(each.tools) != set(removed)]
            candidates = [candidate(removed, distances, self._sizes), *rivals][:CANDIDATES_SHOWN]
        return replace(
            decision,
            need=need,
            removed=removed,
            distances=distances,
            candidates=candidates,
            trust=dict(zip(self.policy.sources, notes["trust"][0].tolist(), strict=False)),
        )
