"""A checker and an exhaustive search, which share no code with the solver."""

from dataclasses import dataclass, field
from functools import cache
from itertools import combinations, permutations, product
from math import inf

from pytest import approx

from toolswitch_core import Instance
from toolswitch_core.scheduling import schedule


@dataclass
class Case:
    sizes: list
    jobs: list
    capacity: int
    loaded: list = field(default_factory=list)
    resident: list = field(default_factory=list)
    options: dict = field(default_factory=dict)

    @property
    def instance(self):
        return Instance(self.sizes, self.jobs, loaded=self.loaded, resident=self.resident)

    @property
    def shape(self):
        return self.options.get("pockets", "any")

    @property
    def stop_seconds(self):
        return self.options.get("stop_seconds", 0)

    def solve(self, **more):
        """Work alone ends the search, so that a busy machine changes nothing."""
        options = {"effort": 0.5, "time_limit": 600} | self.options | more
        return schedule(self.instance, self.capacity, **options)

    def seconds(self, tool):
        usual = self.options.get("switch_seconds", 60)
        usual += 2 * self.sizes[tool] * self.options.get("slot_seconds", 5)
        return self.options.get("tool_seconds", {}).get(tool, usual)

    def span(self, tool, first):
        """A tool's pockets from its first, or None where it would stick out of a row."""
        last = first + self.sizes[tool] - 1
        if last > self.capacity and self.shape != "ring":
            return None
        return tuple((pocket - 1) % self.capacity + 1 for pocket in range(first, last + 1))

    def allows(self, order):
        delay, fixed = self.options.get("max_delay", 0), self.options.get("fixed", {})
        on_time = delay == "any" or all(place - job <= delay for place, job in enumerate(order))
        groups = self.options.get("due_groups") or [0] * len(order)
        due = [inf if groups[job] is None else groups[job] for job in order]
        return (
            on_time
            and due == sorted(due)
            and all(order[place] == job for job, place in fixed.items())
        )


def carry_out(case, plan):
    """Follow a plan as the operator would, and return the seconds that it took."""
    assert sorted(plan.order) == list(range(len(case.jobs)))
    assert set(plan.start) == {*case.loaded, *case.resident}
    for tool, first in case.options.get("start_pockets", {}).items():
        assert plan.start[tool][0] == first
    magazine, total, removals = {}, 0, 0
    for tool, pockets in plan.start.items():
        put(case, magazine, tool, pockets)
    stops, work = 0, 0
    for place, step in enumerate(plan.steps):
        is_stop = place > 0 and bool(step.removed or step.loaded)
        for tool in step.removed:
            assert tool not in case.resident
            assert magazine.pop(tool) == step.freed[tool]
        for tool in step.loaded:
            setup = plan.setups[stops + is_stop] if case.stop_seconds else [step]
            assert any(tool in case.jobs[each.job] for each in setup)
            put(case, magazine, tool, step.pockets[tool])
        assert set(case.jobs[step.job]) <= set(magazine)
        assert step.loaded or not step.removed
        stop = case.stop_seconds * is_stop
        assert step.seconds == approx(sum(map(case.seconds, step.removed)) + stop)
        handled = sum(map(case.seconds, step.removed + step.loaded))
        assert (step.is_stop, step.work_seconds) == (is_stop, approx(handled / 2 + stop))
        assert plan.magazine_after(place) == magazine
        stops, work = stops + is_stop, work + step.work_seconds
        total, removals = total + step.seconds, removals + len(step.removed)
    assert (plan.final, plan.removals, plan.seconds) == (magazine, removals, approx(total))
    assert (plan.stops, plan.work_seconds) == (stops, approx(work))
    return total


def put(case, magazine, tool, pockets):
    assert tool not in magazine
    assert len(set(pockets)) == len(pockets) == case.sizes[tool]
    assert all(1 <= pocket <= case.capacity for pocket in pockets)
    assert set(pockets).isdisjoint(pocket for taken in magazine.values() for pocket in taken)
    assert case.shape == "any" or pockets == case.span(tool, pockets[0])
    magazine[tool] = pockets


def check(case, result):
    """Everything that must hold of any schedule, optimal or not."""
    seconds, given = carry_out(case, result), carry_out(case, result.given)
    assert case.allows(result.order)
    assert result.given.order == tuple(range(len(case.jobs)))
    assert seconds <= given + 1e-6 or not case.allows(result.given.order)
    assert 0 <= result.lower_bound <= result.seconds
    assert not result.proven or result.lower_bound == result.seconds


def fewest_seconds(case, start):
    """Over every allowed order, and every content of the magazine at every job."""
    contents = all_contents(case, start)
    fitting = [
        [held for held in contents if set(job) <= {tool for tool, _ in held}] for job in case.jobs
    ]
    first = frozenset((tool, None if case.shape == "any" else at) for tool, at in start.items())
    after = {(): {first: 0}}
    orders = list(filter(case.allows, permutations(range(len(case.jobs)))))
    for order in orders:
        for length in range(1, len(order) + 1):
            if order[:length] not in after:
                before = after[order[: length - 1]]
                stop = case.stop_seconds * (length > 1)
                after[order[:length]] = onward(case, before, fitting[order[length - 1]], stop)
    return min((cost for order in orders for cost in after[order].values()), default=inf)


def onward(case, costs, contents, stop):
    """The least cost of each content: stay as it is, or stop, take out any tools and put any in."""
    emptied = {}
    for held, cost in costs.items():
        for left in parts(held):
            total = cost + sum(case.seconds(tool) for tool, _ in held - left)
            emptied[left] = min(total, emptied.get(left, inf))
    changed = {held: min(emptied.get(left, inf) for left in parts(held)) for held in contents}
    return {held: min(costs.get(held, inf), cost + stop) for held, cost in changed.items()}


@cache
def parts(held):
    return [frozenset(part) for count in range(len(held) + 1) for part in combinations(held, count)]


def all_contents(case, start):
    """Each is a set of (tool, pockets), with None for the pockets where they do not matter."""
    tools = range(len(case.sizes))
    sets = [
        chosen
        for count in range(len(tools) + 1)
        for chosen in combinations(tools, count)
        if set(case.resident) <= set(chosen)
        and sum(case.sizes[tool] for tool in chosen) <= case.capacity
    ]
    if case.shape == "any":
        return [frozenset((tool, None) for tool in chosen) for chosen in sets]
    spans = {
        tool: [start[tool]]
        if tool in case.resident
        else [span for first in range(1, case.capacity + 1) if (span := case.span(tool, first))]
        for tool in tools
    }
    return [
        frozenset(zip(chosen, places, strict=True))
        for chosen in sets
        for places in product(*(spans[tool] for tool in chosen))
        if len(set().union(*places)) == sum(map(len, places))
    ]


def fewest_removals(jobs, capacity):
    """Tools of one slot in this order, from empty: remove the one that is needed latest."""
    held, removals = set(), 0
    for place, job in enumerate(jobs):
        held |= set(job)
        ahead = [tool for later in jobs[place:] for tool in later] + list(held)
        removals += max(0, len(held) - capacity)
        held = set(sorted(held, key=ahead.index)[:capacity])
    return removals
