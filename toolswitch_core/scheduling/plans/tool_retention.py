"""The best tools to keep in one order, where positions do not matter.

For tools that are alike, keeping the gaps that end earliest is optimal. Otherwise the relaxation
gives a bound and a first answer, and a beam search over the slots left at each place closes in on
the optimum. A beam that never had to drop a state has proven its answer.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from toolswitch_core.compiled import hot_helper, hot_kernel
from toolswitch_core.scheduling.budget import SLICE_SECONDS, Budget
from toolswitch_core.scheduling.plans import beam as beams
from toolswitch_core.scheduling.plans.beam import Beam, Shorts, begin_step, narrow, offer
from toolswitch_core.scheduling.plans.gaps import Gaps, gaps_of
from toolswitch_core.scheduling.plans.relaxation import Relaxation, estimate, relax, round_seconds
from toolswitch_core.scheduling.problem import ROUNDING, Flags, Floats, Ints, Problem, Words, whole

MAX_WIDTH = 100_000
ROUNDS = 10, 150  # the fewest and the most, for an estimate of the prices


@dataclass(frozen=True)
class Retention:
    """The gaps kept, a bound on the cost of any choice, and the price of a slot at each place."""

    gaps: Gaps
    keep: Flags
    bound: float
    prices: Floats

    @property
    def cost(self) -> float:
        return self.gaps.cost_of(self.keep)

    def or_better(self, keep: Flags) -> "Retention":
        return replace(self, keep=keep) if self.gaps.cost_of(keep) < self.cost - ROUNDING else self


def first_retention(problem: Problem, order: Ints, budget: Budget) -> Retention:
    """Take the best of a greedy choice and of rounding the relaxation, estimated and solved."""
    gaps = gaps_of(problem, order)
    turns = np.lexsort((-np.arange(len(gaps)), -gaps.cost / gaps.size, gaps.end))
    keep = gaps.keep_in_turn(turns, budget)
    retention = Retention(gaps, keep, 0.0, np.zeros(len(order)))
    if problem.tools_alike or keep.all():
        return replace(retention, bound=retention.cost)
    rounds = int(np.clip(0.3 * budget.left / round_seconds(gaps), *ROUNDS))
    retention = _rounded(retention, estimate(gaps, rounds, budget), budget)
    relaxation = None if _settled(retention) else relax(gaps, budget.part(0.7))
    return _rounded(retention, relaxation, budget) if relaxation else retention


def _rounded(retention: Retention, relaxation: Relaxation, budget: Budget) -> Retention:
    gaps, (prices, kept) = retention.gaps, relaxation
    turns = np.lexsort((-np.arange(len(gaps)), -gaps.gains(prices).round(6), -kept.round(6)))
    priced = replace(retention, bound=max(retention.bound, gaps.bound(prices)), prices=prices)
    return priced.or_better(gaps.keep_in_turn(turns, budget))


def improve_retention(retention: Retention, budget: Budget) -> Retention:
    """Search with ever wider beams, until the answer is proven or the budget is spent."""
    width = 8
    while width <= MAX_WIDTH and not _settled(retention):
        better = _search(retention, width, budget)
        if better is None:
            break
        retention, width = better, 4 * width
    return retention


def _settled(retention: Retention) -> bool:
    if retention.cost != round(retention.cost):  # there are ties to break
        return retention.cost - retention.bound <= ROUNDING
    return whole(retention.bound) >= retention.cost


class _Choices(NamedTuple):
    """The undecided gaps, by their start. A state's score is its cost above the relaxation's.

    Attributes:
        horizon: the place from which no gap so far has changed a state.
        keys: running sums of a random key for each place.
        margin: the score from which a state cannot beat the answer in hand.
        slack: two layers of states, each with the slots left at every place.
    """

    start: Ints
    end: Ints
    size: Ints
    gain: Floats
    horizon: Ints
    prices: Floats
    keys: Words
    margin: float
    slack: Shorts
    states: beams.Candidates


def _search(retention: Retention, width: int, budget: Budget) -> Retention | None:
    gaps, prices = retention.gaps, retention.prices
    floor, gains = gaps.bound(prices), gaps.gains(prices)
    margin = retention.cost - floor - ROUNDING
    if retention.cost == round(retention.cost):
        margin -= 0.5  # a better answer is better by a whole unit
    # Only places that cannot hold every waiting tool matter, and only gaps that cross one.
    tight = (gaps.slots_waiting(gains > -margin) > gaps.slack) | (prices > 0)
    tight_before = np.append(0, tight.cumsum())
    start, end = tight_before[gaps.start], tight_before[gaps.end]
    keep = (gains >= margin) | ((start == end) & (gains > -margin))
    slack = (gaps.slack - gaps.slots_waiting(keep))[tight]
    if (slack < 0).any():
        return replace(retention, bound=retention.cost)
    open_gaps = np.flatnonzero(~keep & (gains > -margin))
    open_gaps = open_gaps[np.lexsort((-np.abs(gains[open_gaps]), start[open_gaps]))]
    # A last gap of no size closes the places that are left.
    start, end = np.append(start[open_gaps], len(slack)), np.append(end[open_gaps], len(slack))
    horizon = np.maximum.accumulate(end)
    work = 3e-4 + 1e-7 * len(gaps) + width * (7e-8 * len(start) + 6e-10 * (horizon - start).sum())
    if width * max(len(start), 2 * len(slack)) > beams.MAX_CELLS or not budget.allows(work):
        return None
    beam = beams.new_beam(width, len(start))
    choices = _Choices(
        start,
        end,
        np.append(gaps.size[open_gaps], 0),
        np.append(gains[open_gaps], 0.0),
        horizon,
        prices[tight],
        np.append(np.uint64(0), beams.random_keys(len(slack), seed=0).cumsum()),
        margin,
        np.tile(slack.astype(np.int16), (2, width, 1)),
        np.zeros(width, beams.CANDIDATE),
    )
    count, stride = 1, max(1, int(len(start) * SLICE_SECONDS / work))
    for first in range(0, len(start), stride):
        last = min(first + stride, len(start))
        count = budget.run(_advance, choices, beam, count, first, last)
        budget.spend(work * (last - first) / len(start))
        if budget.interrupted():
            return None
    if count:
        moves = beams.moves_to(beam, len(start), int(choices.states["score"][:count].argmin()))
        keep[open_gaps] = moves[:-1]
        retention = retention.or_better(keep)
    bound = min(retention.cost, floor + beam.tally["best_dropped"][0])
    return replace(retention, bound=max(retention.bound, bound))


@hot_kernel
def _advance(choices: _Choices, beam: Beam, count: int, first: int, last: int) -> int:
    """Decide the gaps from `first` to `last`, and return how many states are left."""
    for gap in range(first, last):
        begin_step(beam)
        for state in range(count):
            _branch(choices, beam, gap, state)
        count = narrow(beam, gap)
        before, after = choices.slack[gap % 2], choices.slack[1 - gap % 2]
        for state in range(count):
            chosen = beam.candidates[state]
            choices.states[state] = chosen
            taken = chosen.move * choices.size[gap]
            for place in range(choices.start[gap], choices.horizon[gap]):
                left = before[chosen.parent, place]
                after[state, place] = left - taken * (place < choices.end[gap])
    return count


@hot_helper
def _branch(choices: _Choices, beam: Beam, gap: int, state: int) -> None:
    """Offer the state without the gap, and with it if it fits."""
    slack, keys = choices.slack[gap % 2, state], choices.keys
    start, end, size = choices.start[gap], choices.end[gap], choices.size[gap]
    score, key = choices.states[state].score, choices.states[state].key
    # Slots left at the places now passed are rent wasted, and no longer tell states apart.
    for place in range(choices.start[gap - 1] if gap else 0, start):
        score += choices.prices[place] * slack[place]
        key += (keys[place + 1] - keys[place]) * np.uint64(slack[place])
    least = size
    for place in range(start, end):
        least = min(least, slack[place])
    for kept in range(1 + (least == size)):
        loss = max(0.0, choices.gain[gap] * (1 - 2 * kept))
        taken = np.uint64(kept * size) * (keys[end] - keys[start])
        if score + loss < choices.margin:
            offer(beam, score + loss, 0.0, key + taken, state, kept)
