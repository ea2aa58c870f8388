"""First divisions of the jobs into setups, for the annealing to improve."""

import numpy as np

from toolswitch_core.scheduling.budget import Budget
from toolswitch_core.scheduling.position_windows import Windows
from toolswitch_core.scheduling.problem import Ints, Problem, Setups

MAX_CELLS = 20_000_000  # jobs x tools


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

    A setup starts with the job that shares most with the setup before.
    """
    count = len(windows.order)
    work = count * (5e-5 + 2e-8 * count + 1e-9 * problem.request_count)
    if len(problem.jobs) * len(problem.tools) > MAX_CELLS or not budget.allows(work):
        return None
    users, sizes = problem.needs(problem.jobs).T.copy(), problem.sizes[problem.tools]
    order, slots = windows.order.copy(), problem.job_slots
    free = windows.free_places
    setups: Setups = [[]]
    held, shared, spare = np.zeros(len(sizes), np.bool_), 0 * slots, problem.room
    for place in range(count):
        budget.spend(work / count)
        if budget.interrupted():
            return None
        places = _places_within_reach(order, place, free[free >= place], windows.latest)
        jobs = order[places]
        fits = slots[jobs] - shared[jobs] <= spare
        chosen = int((2 * fits + (shared[jobs] + 0.5) / (slots[jobs] + 0.5)).argmax())
        order[places[: chosen + 1]] = np.roll(jobs[: chosen + 1], 1)
        if not fits[chosen]:
            setups.append([])
            held[:], shared[:], spare = False, 0, problem.room
        setups[-1].append(int(jobs[chosen]))
        tools = problem.tools.searchsorted(problem.jobs[jobs[chosen]])
        tools = tools[~held[tools]]
        held[tools], spare = True, spare - sizes[tools].sum()
        shared += sizes[tools] @ users[tools]
    return setups


def _places_within_reach(order: Ints, place: int, free: Ints, latest: Ints) -> Ints:
    """Return the places whose job can be brought forward to `place`, as those between can wait."""
    if not len(free) or free[0] != place:
        return np.array([place])
    can_wait = np.append(latest[order[free[:-1]]] >= free[1:], False)
    return free[: can_wait.argmin() + 1]
