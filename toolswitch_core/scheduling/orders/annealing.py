"""Simulated annealing over orders.

Most moves are far worse, so they are filtered before they are costed. Each gets a hint, a cheap
estimate of its gain, and is costed with a chance that follows how often moves with that hint have
been accepted lately.
"""

from typing import NamedTuple

import numpy as np

from toolswitch_core.compiled import hot_helper, hot_kernel
from toolswitch_core.engine.layouts import Struct, dtype_of
from toolswitch_core.scheduling.budget import SLICE_SECONDS, Budget
from toolswitch_core.scheduling.orders import moves
from toolswitch_core.scheduling.orders.greedy_cost import CostTables, greedy_cost, new_cost_tables
from toolswitch_core.scheduling.orders.kept_slots import Tour, bits_of, new_tour, rewrite
from toolswitch_core.scheduling.orders.moves import Menu, Move
from toolswitch_core.scheduling.orders.random_numbers import first_state, random_bits, random_share
from toolswitch_core.scheduling.position_windows import Windows
from toolswitch_core.scheduling.problem import Floats, Ints, Problem, Records

HINTS = 64
LEAST_CHANCE = 0.002
MEMORY = 0.8  # the share of the counts that carries over to the next slice of work
# Work is counted in looks: one look reads one rule of `kept_slots`.
LOOK_SECONDS, WORD_SECONDS = 2.7e-9, 1.9e-10
DRAW_LOOKS, TRIAL_LOOKS, REQUEST_SECONDS = 12, 30, 1.2e-8


class Walk(Struct):
    cost: float
    lowest: float
    temperature: float
    hint_scale: float
    bit_cost: float  # of a slot that is not kept
    greedy_looks: int  # 0 while costs come from the tour
    hint: int  # of the move in hand
    random: np.uint64


Walks = Records


class _Chain(NamedTuple):
    """The state of a walk. Its three orders have the dummy jobs at their ends.

    Attributes:
        walk: one record.
        chances: for each hint, the chance that a move is costed, learnt from the next two counts.
    """

    walk: Walks
    order: Ints
    trial: Ints
    best: Ints
    restricted: bool
    earliest: Ints
    latest: Ints
    chances: Floats
    tried: Floats
    accepted: Floats


class Found(NamedTuple):
    cost: float
    order: Ints


class Annealer:
    """Walks among orders. Costs are in the problem's units, temperatures in mean removals."""

    def __init__(self, problem: Problem, windows: Windows, seed: int) -> None:
        self.tour = new_tour(problem, len(windows.order))
        self.tables = new_cost_tables(problem)
        self.menu = moves.new_menu(windows)
        self.look_seconds = LOOK_SECONDS + WORD_SECONDS * self.tour.needs.shape[1]
        requests = np.concatenate([problem.loaded, *(problem.jobs[job] for job in windows.order)])
        self.request_count = len(requests)
        self.usual_cost = float(problem.costs[requests].mean())
        self.bit_count = int(bits_of(problem)[0][problem.tools.searchsorted(requests)].sum())
        order = np.concatenate(([len(problem.jobs)], windows.order, [len(problem.jobs) + 1]))
        self.chain = _Chain(
            np.zeros(1, dtype_of(Walk)),
            order,
            order.copy(),
            order.copy(),
            windows.restricted,
            windows.earliest,
            windows.latest,
            *np.ones((3, HINTS)),
        )
        self.walk = self.chain.walk[0]
        self.walk["random"] = first_state(seed)
        self.walk["hint_scale"] = min(1, 30 * len(windows.order) / self.bit_count)
        self.walk["bit_cost"] = self.usual_cost * self.request_count / self.bit_count

    @property
    def greedy_seconds(self) -> float:
        return REQUEST_SECONDS * (self.request_count + len(self.tables.sizes) + 30)

    def use_greedy_cost(self, greedy: bool) -> None:
        """Choose between the greedy plan's cost and the quicker count of kept slots."""
        self.walk["greedy_looks"] = greedy * (1 + self.greedy_seconds / self.look_seconds)
        self.chain.chances[:] = self.chain.tried[:] = self.chain.accepted[:] = 1

    def walk_from(
        self, order: Ints, temperature: float, seconds: float, budget: Budget
    ) -> tuple[Found, Found]:
        """Walk for so much work. Return the order at the end, and the best one on the way."""
        chain, walk = self.chain, self.walk
        self._begin(order, budget)
        walk["temperature"] = temperature * self.usual_cost
        looks = int(seconds / (1 + seconds // SLICE_SECONDS) / self.look_seconds)
        until = budget.clock.spent + seconds
        while budget.clock.spent < until and not budget.interrupted():
            self.tour.work[0] = 0
            budget.run(_walk, chain, self.tour, self.tables, self.menu, looks)
            budget.spend(1.5e-4 + self.look_seconds * self.tour.work[0])
            self._learn()
        end = Found(float(walk["cost"]), chain.order[1:-1].copy())
        return end, Found(float(walk["lowest"]), chain.best[1:-1].copy())

    def _begin(self, order: Ints, budget: Budget) -> None:
        chain, tour = self.chain, self.tour
        chain.order[1:-1] = chain.trial[1:-1] = chain.best[1:-1] = order
        tour.work[0] = 0
        budget.run(rewrite, tour, chain.order, 0, len(chain.order) - 1)
        budget.spend(self.look_seconds * (tour.work[0] + self.walk["greedy_looks"]))
        if self.walk["greedy_looks"]:
            cost = budget.run(greedy_cost, self.tables, chain.order)
        else:
            kept = tour.kept[tour.state[1 : len(chain.order)]].sum()
            cost = self.walk["bit_cost"] * (self.bit_count - kept)
        self.walk["cost"] = self.walk["lowest"] = cost

    def _learn(self) -> None:
        chances, tried, accepted = self.chain.chances, self.chain.tried, self.chain.accepted
        usual = (accepted.sum() + 1) / (tried.sum() + 1)
        chances[:] = ((accepted + 0.3) / (usual * tried + 0.3)).clip(LEAST_CHANCE, 1)
        tried *= MEMORY
        accepted *= MEMORY


@hot_kernel
def _walk(chain: _Chain, tour: Tour, tables: CostTables, menu: Menu, looks: int) -> None:
    walk = chain.walk[0]
    greedy = walk.greedy_looks > 0
    while tour.work[0] < looks:
        tour.work[0] += DRAW_LOOKS
        move = moves.draw_move(menu, tour, random_bits(chain.walk))
        if chain.restricted and not moves.is_allowed(move, tour, chain.earliest, chain.latest):
            continue
        if not greedy and not _passes_sieve(chain, moves.gain_next_door(move, tour)):
            continue
        gain = moves.gain_at_seams(move, tour)
        if greedy and not _passes_sieve(chain, gain):
            continue
        tour.work[0] += TRIAL_LOOKS + walk.greedy_looks
        highest_cost = walk.cost - walk.temperature * np.log(random_share(chain.walk))
        if not greedy and walk.cost - walk.bit_cost * gain > highest_cost:
            continue
        chain.accepted[walk.hint] += _make_if_below(chain, tour, tables, move, highest_cost)


@hot_helper
def _make_if_below(
    chain: _Chain, tour: Tour, tables: CostTables, move: Move, highest: float
) -> bool:
    walk, first, last = chain.walk[0], move.first, move.last
    moves.carry_out(move, tour, chain.trial)
    if walk.greedy_looks:
        cost = greedy_cost(tables, chain.trial)
    else:
        cost = walk.cost - walk.bit_cost * rewrite(tour, chain.trial, first, last)
    accepted = cost <= highest
    source, target = (chain.trial, chain.order) if accepted else (chain.order, chain.trial)
    copy_places(source, target, first, last + 1)
    if accepted == (walk.greedy_looks > 0):  # the tour has yet to follow, or must go back
        rewrite(tour, chain.order, first, last)
    if accepted:
        walk.cost = cost
    if walk.cost < walk.lowest - 1e-6:
        walk.lowest = cost
        copy_places(chain.order, chain.best, 0, len(chain.order))
    return accepted


@hot_helper
def copy_places(source: Ints, target: Ints, start: int, end: int) -> None:
    for place in range(start, end):
        target[place] = source[place]


@hot_helper
def _passes_sieve(chain: _Chain, gain: int) -> bool:
    walk = chain.walk[0]
    walk.hint = min(max(0, int(HINTS * 0.75 + gain * walk.hint_scale)), HINTS - 1)
    passes = random_share(chain.walk) < chain.chances[walk.hint]
    chain.tried[walk.hint] += passes
    return passes
