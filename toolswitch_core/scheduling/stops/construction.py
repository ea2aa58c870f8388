"""First divisions of the jobs into setups, for the annealing to improve."""

from collections.abc import Iterator

import numpy as np

from toolswitch_core.scheduling.budget import Budget
from toolswitch_core.scheduling.position_windows import Windows
from toolswitch_core.scheduling.problem import Ints, Problem, Setups

MAX_CELLS = 20_000_000  # jobs x tools, in one part
SHORTEST_PART = 20
JOB_SECONDS = 4e-5  # of work for each job, beside comparing it with the others


def filled_in_turn(problem: Problem, order: Ints) -> Setups:
    """Fill each setup with as many of the next jobs as fit, which gives an order's fewest stops."""
    setups: Setups = [[]]
    sizes, held, slots = problem.sizes.tolist(), set[int](), 0
    for job in order.tolist():
        tools = set(problem.jobs[job].tolist())
        slots += sum(sizes[tool] for tool in tools - held)
        if slots > problem.room:
            setups.append([])
            held, slots = set(), int(problem.job_slots[job])
        setups[-1].append(job)
        held |= tools
    return setups


def families(problem: Problem, windows: Windows, budget: Budget) -> Setups | None:
    """Fill each setup with the allowed jobs that share most with it. None if that takes too long.

    A very long list is taken in parts, as long as the budget allows.
    """
    count = len(windows.order)
    pair_seconds = 2e-8 + 1e-9 * problem.request_count / len(problem.jobs)
    affordable = int((budget.left / count - JOB_SECONDS) / pair_seconds)
    length = min(count, affordable, MAX_CELLS // len(problem.tools))
    if length < min(count, SHORTEST_PART):
        return None
    setups: Setups = []
    for first in range(0, count, length):
        for job, starts_setup in _most_alike(problem, windows, first, first + length):
            if starts_setup:
                setups.append([])
            setups[-1].append(job)
            budget.spend(JOB_SECONDS + pair_seconds * length)
            if budget.interrupted():
                return None
    return setups


def _most_alike(
    problem: Problem, windows: Windows, first: int, end: int
) -> Iterator[tuple[int, bool]]:
    """Yield the jobs of these places in their new order, and whether each starts a setup.

    A setup starts with the job that shares most with the setup before.
    """
    jobs = windows.order[first:end]
    users = problem.needs([problem.jobs[job] for job in jobs]).T.copy()
    sizes, slots = problem.sizes[problem.tools], problem.job_slots[jobs]
    free = np.flatnonzero(windows.earliest[jobs] < windows.latest[jobs])
    order, latest = np.arange(len(jobs)), windows.latest[jobs] - first
    held, shared, spare = np.zeros(len(sizes), np.bool_), 0 * slots, -1
    for place in range(len(jobs)):
        places = _places_within_reach(order, place, free[free >= place], latest)
        choices = order[places]
        fits = slots[choices] - shared[choices] <= spare
        best = int((2 * fits + (shared[choices] + 0.5) / (slots[choices] + 0.5)).argmax())
        order[places[1 : best + 1]] = choices[:best]
        if not fits[best]:
            held[:], shared[:], spare = False, 0, problem.room
        job = int(jobs[choices[best]])
        yield job, not fits[best]
        tools = problem.tools.searchsorted(problem.jobs[job])
        tools = tools[~held[tools]]
        held[tools], spare = True, spare - sizes[tools].sum()
        shared += sizes[tools] @ users[tools]


def _places_within_reach(order: Ints, place: int, free: Ints, latest: Ints) -> Ints:
    """Return the places whose job can be brought forward to `place`, as those between can wait."""
    if not len(free) or free[0] != place:
        return np.array([place])
    can_wait = np.append(latest[order[free[:-1]]] >= free[1:], False)
    return free[: can_wait.argmin() + 1]
