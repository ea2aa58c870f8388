"""The exact search for short lists: best first, over the jobs done and the magazine's contents.

Nothing is lost by loading a tool only for a job that needs it, and removing one only to make room.
Tools that are not needed again differ only in size and cost, so one of each kind stands for all.
When stops cost time, a step runs a whole setup instead of one job.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from heapq import heappop, heappush
from itertools import count
from math import ceil

from toolswitch_core.scheduling.budget import Budget
from toolswitch_core.scheduling.plans.layouts import Placements
from toolswitch_core.scheduling.position_windows import Windows
from toolswitch_core.scheduling.problem import Problem, Setups

MAX_REQUESTS = 250  # beyond this, a search of any bearable length proves nothing
MAX_STATES = 500_000
STEP_SECONDS, TOOL_SECONDS = 2.5e-6, 2.5e-7  # of work for one successor, and for each tool in it

Held = tuple[tuple[int, int], ...]  # each tool with its pockets as bits, or 0 if they do not matter
State = tuple[int, Held]  # the jobs done, as bits
Jobs = tuple[int, ...]
Reached = dict[State, tuple[int, State, Jobs, Held]]  # the cost, and the step that led here


@dataclass(frozen=True)
class Verdict:
    """A bound on the cost, and a plan that meets it if one was found below the cost to beat."""

    bound: int
    setups: Setups | None = None
    placements: Placements | None = None  # for each setup


class _Exhausted(Exception):
    """The budget has run out."""


def is_small(problem: Problem, windows: Windows) -> bool:
    return sum(len(problem.jobs[job]) for job in windows.order) <= MAX_REQUESTS


def settle(
    problem: Problem, windows: Windows, to_beat: int, positions: bool, budget: Budget
) -> Verdict:
    rules = _Rules(problem, windows, positions, budget)
    start: State = (0, rules.start)
    reached: Reached = {start: (0, start, (), ())}
    numbers = count()
    queue, bound = [(0, 0, next(numbers), start)], 0
    try:
        while queue and len(reached) < MAX_STATES:
            promise, negative_cost, _, state = heappop(queue)
            bound, cost = max(bound, promise), -negative_cost
            if cost > reached[state][0]:
                continue
            if state[0] == rules.all_done:
                return _traced(problem, reached, state)
            for step, jobs, done, held in rules.successors(state, to_beat - cost):
                after, least = rules.settled(done, held)
                total = cost + step
                if total + least < to_beat and total < reached.get(after, (to_beat,))[0]:
                    reached[after] = total, state, jobs, held
                    heappush(queue, (total + least, -total, -next(numbers), after))
    except _Exhausted:
        return Verdict(bound)
    return Verdict(bound if queue else to_beat)


def _traced(problem: Problem, reached: Reached, state: State) -> Verdict:
    cost, setups, placements = reached[state][0], [], []
    while state[0]:
        _, state, jobs, held = reached[state]
        used = {tool for job in jobs for tool in problem.jobs[job].tolist()}
        setups.append(list(jobs))
        placements.append({tool: _first(problem, at) for tool, at in held if tool in used})
    return Verdict(cost, setups[::-1], placements[::-1])


def _first(problem: Problem, pockets: int) -> int:
    """Return the first of these adjacent pockets, which may wrap round a ring."""
    followers = pockets << 1 | pockets >> (problem.rack.capacity - 1)
    return max(0, (pockets & ~followers).bit_length() - 1)


class _Rules:
    """The steps of the search and their bounds.

    A tool that is not needed again is replaced by its kind: a negative number for size and cost.
    """

    def __init__(self, problem: Problem, windows: Windows, positions: bool, budget: Budget) -> None:
        self.problem, self.positions, self.budget, self.steps = problem, positions, budget, 0
        self.size = {tool: int(problem.sizes[tool]) for tool in problem.tools.tolist()}
        self.cost = {tool: int(problem.costs[tool]) for tool in self.size}
        kinds: dict[tuple[int, int], int] = {}
        self.kind = {
            tool: kinds.setdefault((size, self.cost[tool]), -1 - len(kinds))
            for tool, size in self.size.items()
        }
        for (size, cost), kind in kinds.items():
            self.size[kind], self.cost[kind], self.kind[kind] = size, cost, kind
        self.jobs = {
            job: sorted(problem.jobs[job].tolist(), key=lambda tool: -self.size[tool])
            for job in windows.order.tolist()
        }
        self.windows = {job: (windows.earliest[job], windows.latest[job]) for job in self.jobs}
        self.all_done = sum(1 << job for job in self.jobs)
        self.start = tuple((tool, self._bits(at)) for tool, at in problem.start.items())
        self.next_jobs, self.needed = cache(self._next_jobs), cache(self._needed)
        self.least, self.spans = cache(self._least), cache(self._spans)
        self.next_setups, self.least_stops = cache(self._next_setups), cache(self._least_stops)

    def successors(self, state: State, limit: int) -> Iterator[tuple[int, Jobs, int, Held]]:
        """Yield each next step under `limit`: its cost, its jobs, all jobs done, and the tools."""
        done, held = state
        stop = self.problem.stop_cost if done else 0
        for jobs, now_done, tools in self.next_setups(done):
            left = limit - stop - self.least_stops(now_done)
            ways = (
                self._placings(tools, held, 0, left)
                if self.positions
                else self._swaps(tools, held, left)
            )
            for cost, after in ways:
                yield stop + cost, jobs, now_done, after

    def settled(self, done: int, held: Held) -> tuple[State, int]:
        """Return the state in canonical form, and a lower bound on its remaining cost."""
        needed = self.needed(done)
        named = sorted([(tool if tool in needed else self.kind[tool], at) for tool, at in held])
        idle = tuple([tool for tool, _ in named if tool < 0])
        return (done, tuple(named)), self.least(needed, idle) + self.least_stops(done)

    def _swaps(self, tools: list[int], held: Held, limit: int) -> Iterator[tuple[int, Held]]:
        idle = [item for item in held if item[0] not in tools]
        wanted = tuple([(tool, 0) for tool in tools])
        excess = sum([self.size[tool] for tool, _ in (*idle, *wanted)]) - self.problem.room
        for cost, kept in self._sheddings(idle, excess, limit):
            yield cost, wanted + kept

    def _sheddings(
        self, idle: list[tuple[int, int]], excess: int, limit: int
    ) -> Iterator[tuple[int, Held]]:
        """Yield each way to free `excess` slots, as its cost and the tools that it keeps."""
        self._count_step()
        if excess <= 0:
            yield 0, tuple(idle)
            return
        passed: list[int] = []  # kinds kept so far: no narrower, dearer tool should go instead
        for index, (tool, _) in enumerate(idle):
            size, cost = self.size[tool], self.cost[tool]
            if any(self.size[kind] >= size and self.cost[kind] <= cost for kind in passed):
                continue
            if cost < limit:
                for more, kept in self._sheddings(idle[index + 1 :], excess - size, limit - cost):
                    yield cost + more, (*idle[:index], *kept)
            if tool < 0:
                passed.append(tool)

    def _placings(
        self, tools: list[int], held: Held, locked: int, limit: int
    ) -> Iterator[tuple[int, Held]]:
        """Try each missing tool, widest first, in every position, removing what is in its way."""
        self._count_step()
        present = dict(held)
        missing = next((tool for tool in tools if tool not in present), None)
        if missing is None:
            yield 0, held
            return
        for span in self.spans(self.size[missing]):
            cost = sum([self.cost[tool] for tool, at in held if at & span])
            if not span & locked and cost < limit:
                placed = (*[item for item in held if not item[1] & span], (missing, span))
                for more, after in self._placings(tools, placed, locked | span, limit - cost):
                    yield cost + more, after

    def _next_setups(self, done: int) -> list[tuple[Jobs, int, list[int]]]:
        """List each set of jobs that can run next together, with all jobs done and its tools."""
        if not self.problem.stop_cost:
            return [((job,), done | 1 << job, self.jobs[job]) for job in self.next_jobs(done)]
        setups, seen = [], {done}
        stack: list[tuple[Jobs, int, set[int]]] = [((), done, set())]
        while stack:
            jobs, now_done, tools = stack.pop()
            choices = self.next_jobs(now_done)
            self._count_step(2 + len(choices))
            served = (job for job in choices if tools.issuperset(self.jobs[job]))
            if (job := next((j for j in served if self._can_lead(j, now_done)), None)) is not None:
                choices = [job]  # leaving it for a later setup gains nothing
            elif jobs:
                setups.append((jobs, now_done, sorted(tools, key=lambda t: (-self.size[t], t))))
            for job in choices:
                more = tools.union(self.jobs[job])
                if now_done | 1 << job not in seen and self._slots(more) <= self.problem.room:
                    seen.add(now_done | 1 << job)
                    stack.append(((*jobs, job), now_done | 1 << job, more))
        return setups

    def _can_lead(self, job: int, done: int) -> bool:
        """Tell whether every job that could run before this one may as well run a place later."""
        last = min(self.windows[job][1], len(self.jobs) - 1)
        return all(
            done >> other & 1 or latest >= last for other, (_, latest) in self.windows.items()
        )

    def _least_stops(self, done: int) -> int:
        """Bound the cost of the stops to come: every tool still needed is in some later setup."""
        if not self.problem.stop_cost or done == self.all_done:
            return 0
        setups = ceil(self._slots(self.needed(done)) / max(1, self.problem.room))
        return self.problem.stop_cost * max(1, setups)

    def _slots(self, tools: Iterable[int]) -> int:
        return sum(map(self.size.__getitem__, tools))

    def _next_jobs(self, done: int) -> list[int]:
        place = done.bit_count()
        waiting = {job: window for job, window in self.windows.items() if not done >> job & 1}
        due = [job for job, (_, latest) in waiting.items() if latest <= place]
        if due:
            return due if len(due) == 1 else []
        return [job for job, (earliest, _) in waiting.items() if earliest <= place]

    def _needed(self, done: int) -> frozenset[int]:
        self._count_step(len(self.jobs) // 3)
        return frozenset().union(
            *(tools for job, tools in self.jobs.items() if not done >> job & 1)
        )

    def _least(self, needed: frozenset[int], idle: tuple[int, ...]) -> int:
        """Bound the removals to come: of these tools, all that exceed the magazine must go."""
        self._count_step(2 + len(needed) // 8)
        tools = sorted((*needed, *idle), key=lambda tool: self.cost[tool] / self.size[tool])
        excess, cost = self._slots(tools) - self.problem.room, 0.0
        for tool in tools:
            if excess <= 0:
                break
            cost += self.cost[tool] * min(1, excess / self.size[tool])
            excess -= self.size[tool]
        return ceil(cost - 1e-6)

    def _spans(self, size: int) -> list[int]:
        rack, blocked = self.problem.rack, sum(map(self._bits, self.problem.resident.values()))
        firsts = range(rack.capacity - (size - 1) * (rack.shape == "row"))
        spans = dict.fromkeys(self._bits(rack.span(first, size)) for first in firsts)
        return [span for span in spans if not span & blocked]

    def _bits(self, pockets: tuple[int, ...]) -> int:
        return sum(1 << pocket for pocket in pockets) * self.positions

    def _count_step(self, steps: int = 1) -> None:
        self.steps += steps
        if self.steps >= 500:
            self.budget.spend(self.steps * (STEP_SECONDS + TOOL_SECONDS * self.problem.room))
            self.steps = 0
            if not self.budget.allows():
                raise _Exhausted
