"""Slow, obvious answers to check the solver against, and instances to check it on."""

from itertools import chain, combinations
from math import inf

import numpy as np
from hypothesis import strategies as st

from toolswitch_core.model import Instance
from toolswitch_core.offline import solve
from toolswitch_core.offline.bracket import Bracket
from toolswitch_core.offline.deadline import Deadline
from toolswitch_core.offline.packing import reduce_jobs
from toolswitch_core.offline.relaxation import relax
from toolswitch_core.policies.optimal import forward_keeps
from toolswitch_core.switch_times import SwitchTimes

NEVER = Deadline(inf)


def exhaustive_cost(instance, capacity, times=SwitchTimes(0, 1)):  # noqa: B008 (it is frozen)
    """The optimum, from every way of moving between every content of the magazine.

    By default a switch takes as many seconds as it moves slots.
    """
    sizes, resident = instance.sizes.tolist(), frozenset(instance.resident)
    seconds = times.per_tool(sizes).tolist()

    def slots(tools):
        return sum(sizes[tool] for tool in tools)

    def subsets(tools):
        return chain.from_iterable(combinations(tools, count) for count in range(len(tools) + 1))

    costs = {resident | frozenset(instance.loaded): 0}
    for job in instance.jobs():
        needed, reached = resident | set(job), {}
        for held, cost in costs.items():
            for removed in subsets(held - needed):
                after = (held | needed) - set(removed)
                if slots(after) <= capacity:
                    reached[after] = min(
                        reached.get(after, inf), cost + sum(seconds[tool] for tool in removed)
                    )
        costs = reached
    return min(costs.values())


def replayed_cost(instance, capacity, keep):
    """What `keep` costs if each tool not kept leaves at once. Fails if the magazine overflows."""
    assert keep.shape == instance.requests.shape
    held, cost, kept = set(instance.resident), 0, iter(keep)
    for job in instance.jobs():
        held.update(job)
        assert instance.sizes[list(held)].sum() <= capacity
        leaving = [tool for tool in job if not next(kept)]
        assert not set(leaving) & set(instance.resident)
        held.difference_update(leaving)
        cost += 2 * int(instance.sizes[leaving].sum())
    return cost


def checked_solve(instance, capacity, time_limit=inf, **options):
    """Solve from `forward`'s schedule, and check what must hold of every answer."""
    incumbent = forward_keeps(instance, capacity)
    solution = solve(instance, capacity, incumbent, time_limit=time_limit, **options)
    assert replayed_cost(instance, capacity, solution.keep) == solution.cost
    assert (
        0 <= solution.lower_bound <= solution.cost <= replayed_cost(instance, capacity, incumbent)
    )
    return solution


def relaxed_bracket(instance, capacity):
    """A bracket with nothing kept and no bound, and its packing's relaxation."""
    packing = reduce_jobs(instance, capacity, 1, 0, instance.periods).packing
    return Bracket(packing, np.zeros(len(packing.size), bool)), relax(packing, NEVER)[1]


def loads(packing, amounts):
    load = np.zeros(packing.rows, int)
    for start, end, amount in zip(packing.start, packing.end, amounts, strict=True):
        load[start:end] += amount
    return load


def fits(bracket):
    packing = bracket.packing
    return (loads(packing, packing.size * bracket.keep) <= packing.room).all()


def random_instance(seed, tools=25, periods=200, sizes=(5, 15), job_sizes=(1, 1), resident=()):
    rng = np.random.default_rng(seed)
    slots = rng.integers(*sizes, tools, endpoint=True)
    chances = rng.dirichlet(np.full(tools, 3))
    counts = rng.integers(*job_sizes, periods, endpoint=True)
    jobs = [rng.choice(tools, count, p=chances) for count in counts]
    return Instance(slots, jobs, resident=resident)


@st.composite
def small_cases(draw):
    """An instance and a capacity: with empty and multi-tool jobs, residents and common factors."""
    tools = draw(st.integers(3, 8))
    rng = np.random.default_rng(draw(st.integers(0, 10_000)))
    sizes = rng.integers(1, draw(st.sampled_from([9, 3, 300, 1])), tools, endpoint=True)
    counts = rng.choice(draw(st.sampled_from([[1], [0, 1, 2, 3]])), draw(st.integers(1, 30)))
    jobs = [[0], *(rng.choice(tools, count) for count in counts)]
    resident = draw(st.sets(st.integers(0, tools - 1), max_size=2))
    instance = Instance(sizes * draw(st.sampled_from([1, 3])), jobs, resident=resident)
    return instance, int(rng.integers(instance.min_capacity, instance.sizes.sum(), endpoint=True))
