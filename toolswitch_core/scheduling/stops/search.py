"""The best plan when stops cost time.

The search that ignores stops goes first. It gives a bound on the removals and a plan to start from,
which is hard to beat when stops are cheap. The jobs are then grouped into setups.
"""

import numpy as np

from toolswitch_core.scheduling import exact, search
from toolswitch_core.scheduling.bounds import stops_in_any_order
from toolswitch_core.scheduling.budget import Budget
from toolswitch_core.scheduling.plans.fixed_order import Draft, draft_for_setups, writing_seconds
from toolswitch_core.scheduling.plans.steps import loaded_ahead
from toolswitch_core.scheduling.position_windows import Windows, with_subsets_as_followers
from toolswitch_core.scheduling.problem import Problem, Setups
from toolswitch_core.scheduling.search import Incumbent
from toolswitch_core.scheduling.stops.construction import families, filled_in_turn
from toolswitch_core.scheduling.stops.grouping import Grouping

REMOVALS_SHARE = 0.3  # of the budget, for the search that ignores stops


def best_in_order(problem: Problem, windows: Windows, floor: int, budget: Budget) -> Incumbent:
    """Plan the one order of `windows`. `floor` bounds the cost of the problem without stops."""
    plain = search.best_in_order(problem.without_stops, windows, floor, budget.part(REMOVALS_SHARE))
    fewest_stops = len(filled_in_turn(problem, windows.order)) - 1
    best = _counting_stops(problem, plain, fewest_stops, budget)
    return _regrouped(problem, Windows.only(windows.order), best, [], budget)


def reorder(
    problem: Problem, windows: Windows, draft: Draft, floor: int, budget: Budget
) -> Incumbent:
    """Improve on a draft whose order is allowed. `floor` is as in `best_in_order`."""
    plain_problem, part = problem.without_stops, budget.part(REMOVALS_SHARE)
    plain = search.reorder(plain_problem, windows, Draft.of(plain_problem, draft.plan), floor, part)
    windows = with_subsets_as_followers(problem, windows)
    best = _counting_stops(problem, plain, stops_in_any_order(problem, budget), budget)
    drafts = [draft, best.draft]
    best = Incumbent(draft, best.bound).with_draft(best.draft)
    return _regrouped(problem, windows, best, drafts, budget)


def _counting_stops(problem: Problem, plain: Incumbent, stops: int, budget: Budget) -> Incumbent:
    """Convert a result that ignored stops, given a lower bound on their number."""
    budget.spend(writing_seconds(problem) / 2)
    bound = plain.bound * round(problem.without_stops.unit / problem.unit)
    draft = Draft.of(problem, loaded_ahead(problem, plain.draft.plan))
    return Incumbent(draft, bound + stops * problem.stop_cost)


def _regrouped(
    problem: Problem, windows: Windows, best: Incumbent, drafts: list[Draft], budget: Budget
) -> Incumbent:
    """Anneal from the best of several starts, plan the best results, and try for a proof."""
    writing = writing_seconds(problem)
    if best.closed or not budget.allows(writing):
        return best
    small = exact.is_small(problem, windows)
    grouping = budget.without(2.5 * writing).part(
        0.6 if small or problem.positions_matter else 0.85
    )
    starts = []
    for draft in drafts or [best.draft]:
        starts.append(_setups_of(draft, windows))
        starts.append(filled_in_turn(problem, windows.without_followers(draft.order)))
        budget.spend(writing / 10)
    if windows.has_choice and (built := families(problem, windows, grouping.part(0.6))):
        starts.append(built)
    # If removals take no time, all of them together count for less than one stop.
    plain, most_removals = problem.without_stops, problem.request_count + len(problem.loaded)
    scale = plain.unit / problem.unit or 1 / (most_removals + 1)
    found = Grouping(plain, windows, problem.stop_cost / scale).improved(
        starts, best.bound / scale, grouping
    )
    drafting = budget.part(0.5 if small else 1)
    for rank, (estimate, setups) in enumerate(found):
        if rank and (estimate * scale >= best.draft.cost or not drafting.allows(writing)):
            break
        part = drafting.part(0.5 if rank + 1 < len(found) else 1)
        setups = [windows.with_followers(np.array(jobs)).tolist() for jobs in setups]
        best = best.with_draft(draft_for_setups(problem, setups, part))
    return search.proven_if_small(problem, windows, best, budget)


def _setups_of(draft: Draft, windows: Windows) -> Setups:
    hosts = set(windows.order.tolist())
    setups = [[step.job for step in steps if step.job in hosts] for steps in draft.plan.setups]
    return [jobs for jobs in setups if jobs]
