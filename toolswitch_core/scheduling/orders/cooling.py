"""The search for a better order, as if positions did not matter.

A small population of orders is cooled together. After every second temperature the worst walk
restarts from the best one's order, so that the work goes to the most promising orders.
"""

from dataclasses import dataclass
from math import sqrt
from typing import Protocol

import numpy as np

from toolswitch_core.scheduling.budget import Budget
from toolswitch_core.scheduling.orders.annealing import Annealer, Found
from toolswitch_core.scheduling.orders.construction import greedy_order
from toolswitch_core.scheduling.position_windows import Windows
from toolswitch_core.scheduling.problem import Ints, Problem

STAGES = 24
HOT = 0.1  # times the root of a job's number of tools, which is how far a move's gain scatters
COLD, COLD_GREEDY = 0.14, 0.06
WALK_SECONDS = 1e-6  # times the jobs cubed: enough for one walk to cool down well
MAX_WALKS = 16
GREEDY_HOT = 0.8  # of the first heat, when the order is annealed again at its true costs
MELTING = -3.5, -1.5  # log10 of the walks affordable: from no heat at all to the full heat


def useful_seconds(windows: Windows) -> float:
    """Estimate the work beyond which a search hardly ever finds more."""
    count = len(windows.order)
    return 6e-5 * count * min(count, 2 * windows.reach + 2) ** 2


def better_orders(
    problem: Problem, windows: Windows, start: Ints, floor: int, budget: Budget
) -> list[Found]:
    """Return distinct orders with their estimated costs, the best first. End early at `floor`."""
    annealer = Annealer(problem, windows, budget.clock.options.seed)
    budget.spend(1e-3 + 4e-7 * problem.request_count + 5e-6 * len(problem.jobs))
    greedy = greedy_order(annealer, windows, budget.part(0.2))
    starts = [annealer.walk_from(order, 0, 0, budget)[0] for order in (start, greedy)]
    first = min(starts, key=lambda found: found.cost)
    count = len(windows.order)
    enough = WALK_SECONDS * count * min(count, 2 * windows.reach + 2) ** 2
    hot = max(2 * COLD, HOT * sqrt(annealer.request_count / count))
    if problem.tools_alike:
        return Cooling(annealer, hot, COLD, enough, floor).run(first.order, budget)
    # The greedy cost gets most of the work only if it can be run some thousand times a job.
    evaluations = budget.left / annealer.greedy_seconds / count
    share = float(np.interp(np.log10(evaluations + 1), [1.5, 3.5], [0.8, 0.1]))
    rough = Cooling(annealer, hot, COLD, enough, -1).run(first.order, budget.part(share))
    annealer.use_greedy_cost(True)
    return Cooling(annealer, GREEDY_HOT * hot, COLD_GREEDY, 8 * enough, floor).run(
        rough[0].order, budget
    )


class Walker(Protocol):
    def walk_from(
        self, order: Ints, temperature: float, seconds: float, budget: Budget
    ) -> tuple[Found, Found]:
        """Walk for so much work. Return the order at the end, and the best one on the way."""


@dataclass(frozen=True)
class Cooling:
    """Cools from `hot` to `cold`, with as many walks as can have `enough` work each."""

    annealer: Walker
    hot: float
    cold: float
    enough: float
    floor: float

    def run(self, start: Ints, budget: Budget) -> list[Found]:
        plenty = budget.left / self.enough
        # A short walk starts cooler, since it could not make up for losing a good first order.
        heat = np.interp(np.log10(plenty + 1e-9), MELTING, [0, 1])
        hot = self.cold * (self.hot / self.cold) ** heat
        walks = int(np.clip(plenty, 1, min(MAX_WALKS, 1 + budget.left / 0.02)))
        stages = int(np.clip(budget.left / 1e-3, 2, STAGES))
        ends = bests = [self.annealer.walk_from(start, 0, 0, budget)[0]] * walks
        for stage, temperature in enumerate(np.geomspace(hot, self.cold, stages)):
            if min(found.cost for found in bests) <= self.floor + 1e-6 or not budget.allows():
                break
            seconds = budget.left / (stages - stage) / walks
            results = [
                self.annealer.walk_from(end.order, temperature, seconds, budget) for end in ends
            ]
            bests = [_lower(old, new) for old, (_, new) in zip(bests, results, strict=True)]
            results.sort(key=lambda result: result[0].cost + result[1].cost)
            ends = [end for end, _ in results]
            if stage % 2 == 0:
                ends[-1] = ends[0]
        distinct = {found.order.tobytes(): found for found in bests}
        return sorted(distinct.values(), key=lambda found: found.cost)


def _lower(old: Found, new: Found) -> Found:
    return new if new.cost < old.cost - 1e-6 else old
