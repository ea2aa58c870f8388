"""The rules written the slow, obvious way, in exact fractions, to test the engine against."""

from fractions import Fraction
from functools import cache
from itertools import combinations

from hypothesis import strategies as st

from toolswitch_core import Instance, SwitchTimes


@st.composite
def problems(
    draw, most_tools=7, most_periods=25, largest=6, longest_job=3, equal=False, loaded=False
):
    """An instance, maybe with longer jobs and a resident tool, and a capacity that works."""
    count = draw(st.integers(2, most_tools))
    size = st.integers(1, largest)
    sizes = [draw(size)] * count if equal else draw(st.lists(size, min_size=count, max_size=count))
    tool = st.integers(0, count - 1)
    job = st.lists(tool, min_size=1, max_size=draw(st.integers(1, longest_job)), unique=True)
    jobs = draw(st.lists(job, min_size=most_periods // 2, max_size=most_periods))
    instance = Instance(sizes, jobs, resident=draw(st.lists(tool, max_size=1)))
    if loaded:
        instance = instance.with_loaded(draw(st.lists(tool, unique=True, max_size=count - 1)))
    least = max(instance.min_capacity, 1)
    return instance, draw(st.integers(least, max(least, sum(sizes) - 1)))


def switch_times(tool_count):
    """Whole seconds, decimals, zeros and numbers with no short form, for some tools or all."""
    seconds = st.one_of(
        st.sampled_from([60, 5, 0, 600, 0.1, 12.25, 100 / 3]),
        st.integers(0, 900),
        st.floats(1, 900),
    )
    own = st.dictionaries(st.integers(0, tool_count - 1), seconds)
    return st.builds(SwitchTimes, seconds, seconds, own)


def uses(jobs, tool, upto):
    return sum(tool in job for job in jobs[:upto])


def wbd(jobs, tool, t):
    return t - max([period for period in range(1, t) if tool in jobs[period - 1]], default=0)


def wp(jobs, tool, t):
    return Fraction(t, uses(jobs, tool, t) or Fraction(1, 2))


def forward(jobs, tool, t):
    later = (period for period in range(t + 1, len(jobs) + 1) if tool in jobs[period - 1])
    return next(later, 2 * len(jobs)) - t


def exp(alpha, length):
    def probability(jobs, tool, t):
        if t <= length:
            return Fraction(uses(jobs, tool, t - 1), max(t - 1, 1))
        end = (t - 1) // length * length
        in_block = Fraction(uses(jobs, tool, end) - uses(jobs, tool, end - length), length)
        return (1 - alpha) * probability(jobs, tool, end) + alpha * in_block

    return lambda jobs, tool, t: 1 / max(probability(jobs, tool, t), Fraction(1, 10**9))


def feasible_sets(tools, sizes, need, limit):
    def up_to(most):
        sets = (each for count in range(1, most + 1) for each in combinations(tools, count))
        return [each for each in sets if sum(sizes[tool] for tool in each) >= need]

    while not up_to(limit):
        limit += 1
    return up_to(limit)


def score(tools, distances, sizes):
    total = sum(Fraction(distances[tool]) for tool in tools)
    return total / len(tools) / sum(sizes[tool] for tool in tools)


def losses(weights, sizes, need):
    """`time-saver`'s loss for each set that frees enough with no tool to spare."""
    worth = min(weight / sizes[tool] for tool, weight in weights.items())
    losses = {}
    for count in range(1, need + 1):
        for tools in combinations(sorted(weights), count):
            slots = [sizes[tool] for tool in tools]
            if sum(slots) - min(slots) < need <= sum(slots):
                losses[tools] = sum(map(weights.get, tools)) - 0.9 * worth * (sum(slots) - need)
    return losses


def decisions(instance, capacity, steps):
    """Replay steps, checking that they are legal; yield (t, removable, need, removed) for each."""
    sizes, held = instance.sizes.tolist(), {*instance.resident, *instance.loaded}
    for t, (job, step) in enumerate(zip(instance.jobs(), steps, strict=True), 1):
        assert list(step.loaded) == [tool for tool in job if tool not in held]
        leaving = list(step.removed)
        for tool in step.loaded:
            need = sum(sizes[other] for other in held) + sizes[tool] - capacity
            removable, removed = held - {*job, *instance.resident}, []
            while sum(sizes[other] for other in removed) < need:
                removed.append(leaving.pop(0))
            assert set(removed) <= removable
            assert len(set(removed)) == len(removed)
            if removed:
                yield t, sorted(removable), need, removed
            held = held - set(removed) | {tool}
        assert not leaving, "a tool left although nothing needed its room"


def optimum(instance, capacity, start=None, first=0):
    """The least cost over every sequence of magazines."""
    sizes, jobs = instance.sizes.tolist(), instance.jobs()

    @cache
    def rest(index, held):
        if index == len(jobs):
            return 0
        needed = frozenset({*jobs[index], *instance.resident})
        spare = held - needed
        return min(
            2 * sum(sizes[tool] for tool in spare - set(kept)) + rest(index + 1, needed | set(kept))
            for count in range(len(spare) + 1)
            for kept in combinations(spare, count)
            if sum(sizes[tool] for tool in needed | set(kept)) <= capacity
        )

    return rest(first, frozenset(start or instance.loaded))


def queue_rule(instance, capacity, name):
    """The removals of lru, fifo or sieve, for one tool a period."""
    sizes, queue, visited, hand, removals = (
        instance.sizes.tolist(),
        [*instance.loaded],
        set(),
        0,
        [],
    )
    for tool in instance.requests.tolist():
        if tool in queue:
            visited.add(tool)
            if name == "lru":
                queue.append(queue.pop(queue.index(tool)))
            continue
        while sum(sizes[other] for other in queue) + sizes[tool] > capacity:
            while name == "sieve" and queue[hand] in visited:
                visited.remove(queue[hand])
                hand = (hand + 1) % len(queue)
            removals.append(queue.pop(hand))
            hand = hand if hand < len(queue) else 0
        queue.append(tool)
    return removals
