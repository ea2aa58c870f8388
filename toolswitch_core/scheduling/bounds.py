"""Lower bounds that hold for every order and every layout."""

from collections.abc import Sequence

import numpy as np

from toolswitch_core.scheduling.budget import Budget
from toolswitch_core.scheduling.problem import Flags, Floats, Ints, Problem, whole

MAX_TREE_JOBS = 300


def bound_on_any_order(problem: Problem, budget: Budget) -> int:
    budget.spend(1e-3 + 1e-5 * len(problem.jobs) + 2e-7 * problem.request_count)
    return max(_once_each(problem), _between_neighbours(problem))


def stops_in_any_order(problem: Problem, budget: Budget) -> int:
    """Bound the stops. Every tool is in some setup, and some jobs cannot share one."""
    if not problem.request_count:
        return 0
    slots = int(problem.sizes[np.unique(np.concatenate(problem.jobs))].sum())
    setups = -(-slots // problem.room)
    if len(problem.jobs) <= MAX_TREE_JOBS:
        budget.spend(2e-4 + 2e-5 * len(problem.jobs))
        setups = max(setups, _large_clique(_excess(problem, problem.jobs) > 0))
    return setups - 1


def _large_clique(clash: Flags) -> int:
    """Count jobs of which every two clash, always taking the one that clashes with most others."""
    left, size = np.arange(len(clash)), 0
    while len(left):
        job = left[clash[np.ix_(left, left)].sum(axis=1).argmax()]
        left, size = left[clash[job, left]], size + 1
    return size


def _excess(problem: Problem, jobs: Sequence[Ints]) -> Floats:
    """Return for every two jobs the slots by which their tools together overfill the magazine."""
    needs = problem.needs(jobs).astype(np.float32)
    shared = (needs * problem.sizes[problem.tools].astype(np.float32)) @ needs.T
    together = shared.diagonal()[:, None] + shared.diagonal() - shared
    return (together - problem.room).clip(0).astype(float)


def _once_each(problem: Problem) -> int:
    """Every tool is in the magazine at some time, and only those that fit at the end stay."""
    sizes, costs = problem.sizes[problem.tools], problem.costs[problem.tools]
    if sizes.sum() <= problem.room:
        return 0
    return whole(costs.sum() - _most_kept(sizes, costs, problem.room))


def _most_kept(sizes: Ints, costs: Floats, room: int) -> float:
    """Solve the knapsack problem. Of each size, only the dearest tools that fit can matter."""
    best = np.zeros(room + 1)
    for size in np.unique(sizes).tolist():
        for cost in np.sort(costs[sizes == size])[::-1][: room // size]:
            best[size:] = np.maximum(best[size:], best[:-size] + cost)
    return float(best[-1])


def _between_neighbours(problem: Problem) -> int:
    """What two jobs cannot hold together is removed between them (Tang and Denardo, 1988).

    An order is a path through the jobs, and no path is lighter than the lightest spanning tree.
    """
    if len(problem.jobs) > MAX_TREE_JOBS or not len(problem.tools):
        return 0
    sizes, costs = problem.sizes[problem.tools], problem.costs[problem.tools]
    excess = _excess(problem, [problem.loaded, *problem.jobs])
    least = np.maximum(excess * (costs / sizes).min(), np.ceil(excess / sizes.max()) * costs.min())
    return whole(least[0, 1:].min() + _lightest_tree(least[1:, 1:]))


def _lightest_tree(weights: Floats) -> float:
    """Return the weight of a minimum spanning tree, by Prim's method."""
    outside, nearest, total = np.arange(1, len(weights)), weights[0, 1:], 0.0
    while len(outside):
        index = int(nearest.argmin())
        total += nearest[index]
        nearest = np.delete(np.minimum(nearest, weights[outside[index], outside]), index)
        outside = np.delete(outside, index)
    return total
