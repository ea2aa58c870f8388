"""The best plan when stops take no time: annealing for the order, a full search if it is short."""

from dataclasses import dataclass, replace

import numpy as np

from toolswitch_core.scheduling import exact
from toolswitch_core.scheduling.budget import Budget
from toolswitch_core.scheduling.orders.cooling import better_orders, useful_seconds
from toolswitch_core.scheduling.plans.fixed_order import (
    Draft,
    draft_for,
    draft_for_setups,
    writing_seconds,
)
from toolswitch_core.scheduling.plans.steps import plan_from_placements
from toolswitch_core.scheduling.position_windows import Windows, with_subsets_as_followers
from toolswitch_core.scheduling.problem import Problem


@dataclass(frozen=True)
class Incumbent:
    """The best draft so far, and a bound on the cost of any allowed plan."""

    draft: Draft
    bound: int

    @property
    def closed(self) -> bool:
        return self.bound >= self.draft.cost

    def with_draft(self, draft: Draft) -> "Incumbent":
        return replace(self, draft=draft) if draft.cost < self.draft.cost else self


def best_in_order(problem: Problem, windows: Windows, floor: int, budget: Budget) -> Incumbent:
    """Plan the one order of `windows`. No plan costs less than `floor`."""
    provable = problem.positions_matter and problem.request_count <= exact.MAX_REQUESTS // 4
    draft = draft_for(problem, windows.order, budget.part(0.6 if provable else 1))
    best = Incumbent(draft, max(floor, draft.bound))
    return _settle(problem, Windows.only(windows.order), best, True, budget) if provable else best


def reorder(
    problem: Problem, windows: Windows, draft: Draft, floor: int, budget: Budget
) -> Incumbent:
    """Improve on a draft whose order is allowed. No plan costs less than `floor`."""
    best = Incumbent(draft, floor)
    if best.closed or not budget.allows(writing_seconds(problem)):
        return best
    windows = with_subsets_as_followers(problem, windows)
    start = windows.without_followers(best.draft.order)
    share = 0.5 if problem.positions_matter else 1 if problem.tools_alike else 0.85
    useful = useful_seconds(windows) * budget.clock.patience * (1 if problem.tools_alike else 3)
    ordering = budget.without(1.5 * writing_seconds(problem)).part(share, at_most=useful)
    found = (
        better_orders(problem, windows, start, best.bound, ordering)
        if windows.has_choice
        else [(0.0, start)]
    )
    drafting = budget.part(0.5 if exact.is_small(problem, windows) else 1)
    for rank, (estimate, order) in enumerate(found):
        if rank and (estimate >= best.draft.cost or not drafting.allows(writing_seconds(problem))):
            break
        part = drafting.part(0.5 if rank + 1 < len(found) else 1)
        best = best.with_draft(draft_for(problem, windows.with_followers(order), part))
    return proven_if_small(problem, windows, best, budget)


def proven_if_small(
    problem: Problem, windows: Windows, best: Incumbent, budget: Budget
) -> Incumbent:
    """Search a short list in full: with free positions first, which is quicker and may suffice."""
    if not exact.is_small(problem, windows):
        return best
    if not problem.positions_matter:
        return _settle(problem, windows, best, False, budget.part(1))
    best = _settle(problem, windows, best, False, budget.part(0.5))
    return _settle(problem, windows, best, True, budget)


def _settle(
    problem: Problem, windows: Windows, best: Incumbent, positions: bool, budget: Budget
) -> Incumbent:
    if best.closed or not budget.allows():
        return best
    proving = budget.part(0.9, at_most=budget.clock.patience)
    verdict = exact.settle(problem, windows, best.draft.cost, positions, proving)
    best = replace(best, bound=max(best.bound, verdict.bound))
    if verdict.setups is None or verdict.placements is None:
        return best
    setups = [windows.with_followers(np.array(jobs)).tolist() for jobs in verdict.setups]
    if problem.stop_cost:
        best = best.with_draft(draft_for_setups(problem, setups, budget.part(0.5)))
    else:
        best = best.with_draft(draft_for(problem, np.concatenate(setups), budget.part(0.5)))
    if positions:
        of_first = {jobs[0]: at for jobs, at in zip(setups, verdict.placements, strict=True)}
        order = np.concatenate(setups)
        plan = plan_from_placements(problem, order, [of_first.get(job, {}) for job in order])
        best = best.with_draft(Draft.of(problem, plan, verdict.bound))
    return best
