"""One order as a packing problem: after each use, a tool is kept through a gap or is removed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from toolswitch_core.compiled import hot_kernel
from toolswitch_core.scheduling.budget import Budget
from toolswitch_core.scheduling.problem import Flags, Floats, Ints, Problem


@dataclass(frozen=True)
class Gaps:
    """One gap for each tool loaded at the start, then one for each request in running order.

    Attributes:
        start: the first place in the order at which the tool waits.
        end: the place of its next use, or the number of places if there is none.
        cost: of not keeping it.
        slack: for each place, the slots that its job leaves for waiting tools.
    """

    tool: Ints
    start: Ints
    end: Ints
    size: Ints
    cost: Floats
    slack: Ints

    def __len__(self) -> int:
        return len(self.tool)

    @cached_property
    def length(self) -> int:
        return int((self.end - self.start).sum())

    def cost_of(self, keep: Flags) -> float:
        return float(self.cost[~keep].sum())

    def slots_waiting(self, keep: Flags) -> Ints:
        """Return the slots that the kept gaps take at each place."""
        sizes, bins = self.size * keep, len(self.slack) + 1
        change = np.bincount(self.start, sizes, bins) - np.bincount(self.end, sizes, bins)
        return change.cumsum()[:-1].astype(np.int64)

    def gains(self, prices: Floats) -> Floats:
        """What keeping each gap saves, less the rent of its slots at a price for each place."""
        rent = np.append(0, prices.cumsum())
        return self.cost - self.size * (rent[self.end] - rent[self.start])

    def bound(self, prices: Floats) -> float:
        """Return the Lagrangian bound: whatever the prices, no choice that fits costs less."""
        return float(self.cost.sum() - self.gains(prices).clip(0).sum() - prices @ self.slack)

    def keep_in_turn(self, turns: Ints, budget: Budget) -> Flags:
        """Keep each gap that still fits when its turn comes."""
        keep = np.zeros(len(self), np.bool_)
        budget.run(_keep_in_turn, turns, self.start, self.end, self.size, self.slack.copy(), keep)
        budget.spend(1e-4 + 3e-7 * len(self) + 3e-10 * self.length)
        return keep


def gaps_of(problem: Problem, order: Ints) -> Gaps:
    uses = [problem.loaded, *(problem.jobs[job] for job in order)]
    tool = np.concatenate(uses)
    start = np.repeat(np.arange(len(uses)), [len(tools) for tools in uses])
    end = np.full(len(tool), len(order))
    by_tool = np.argsort(tool, kind="stable")
    again = tool[by_tool[1:]] == tool[by_tool[:-1]]
    end[by_tool[:-1][again]] = start[by_tool[1:][again]] - 1
    cost = problem.costs[tool] + problem.tie_breaks[tool] * (end == len(order))
    # Slots that no sum of sizes can fill are of no use, and would weaken the bound.
    step = max(1, int(np.gcd.reduce(problem.sizes[tool])))
    slack = (problem.room - problem.job_slots[order]) // step * step
    return Gaps(tool, start, end, problem.sizes[tool], cost, slack)


@hot_kernel
def _keep_in_turn(
    turns: Ints, start: Ints, end: Ints, size: Ints, slack: Ints, keep: Flags
) -> None:
    for gap in turns:
        place = end[gap]
        while place > start[gap] and slack[place - 1] >= size[gap]:
            place -= 1
        if place == start[gap]:
            keep[gap] = True
            for waiting in range(start[gap], end[gap]):
                slack[waiting] -= size[gap]
