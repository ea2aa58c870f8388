"""Turns a search's decisions into the operator's steps."""

from collections.abc import Iterable
from heapq import heappop, heappush
from itertools import count, islice
from math import fsum
from operator import itemgetter

import numpy as np

from toolswitch_core.scheduling.plans.layouts import Placements
from toolswitch_core.scheduling.plans.tool_retention import Retention
from toolswitch_core.scheduling.pockets import Places, Vacancies
from toolswitch_core.scheduling.problem import Ints, Problem, Setups
from toolswitch_core.scheduling.results import Layout, Plan, Setup

REQUEST_SECONDS = 2e-6  # of work, for each request of a plan
JOB_SECONDS = 1e-5


class _Magazine:
    """Carries out removals and loads, and writes them down."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.places = dict(problem.start)
        self.vacancies = Vacancies(problem.rack.capacity, problem.resident | problem.start)
        self.holders = {pocket: tool for tool, places in self.places.items() for pocket in places}
        self.steps: list[Setup] = []
        self.freed: Places = {}
        self.filled: Places = {}

    def remove(self, tool: int) -> None:
        self.freed[tool] = self.places.pop(tool)
        self.vacancies.release(self.freed[tool])
        for pocket in self.freed[tool]:
            del self.holders[pocket]

    def load(self, tool: int, pockets: tuple[int, ...]) -> None:
        self.places[tool] = self.filled[tool] = pockets
        self.vacancies.take(pockets)
        self.holders.update(dict.fromkeys(pockets, tool))

    def run(self, job: int) -> None:
        for tool in self.problem.jobs[job].tolist():
            self.places[tool] = self.places.pop(tool)  # the longest unused stays first
        freed, filled = _by_pocket(self.freed), _by_pocket(self.filled)
        self.steps.append(timed_step(self.problem, job, freed, filled, first=not self.steps))
        self.freed, self.filled = {}, {}

    def plan(self) -> Plan:
        resident = self.problem.resident
        start, final = self.problem.start | resident, self.places | resident
        return Plan(tuple(self.steps), _from_one(start.items()), _from_one(final.items()))


def timed_step(problem: Problem, job: int, freed: Layout, filled: Layout, first: bool) -> Setup:
    is_stop = not first and bool(freed or filled)
    stop = problem.stop_seconds * is_stop
    removing, loading = (fsum(problem.seconds[list(tools)]) for tools in (freed, filled))
    return Setup(job, freed, filled, removing + stop, (removing + loading) / 2 + stop, is_stop)


def plan_from_placements(problem: Problem, order: Ints, placements: Placements) -> Plan:
    """Remove a tool when another is placed in its pockets, or when it is placed elsewhere."""
    magazine, sizes = _Magazine(problem), problem.sizes.tolist()
    for job, firsts in zip(order.tolist(), placements, strict=True):
        spans = {tool: problem.rack.span(first, sizes[tool]) for tool, first in firsts.items()}
        spans = {tool: span for tool, span in spans.items() if magazine.places.get(tool) != span}
        in_the_way = {
            magazine.holders.get(pocket, -1) for span in spans.values() for pocket in span
        }
        for tool in (in_the_way | spans.keys()) & magazine.places.keys():
            magazine.remove(tool)
        for tool, span in spans.items():
            magazine.load(tool, span)
        magazine.run(job)
    return magazine.plan()


def plan_from_retention(problem: Problem, order: Ints, retention: Retention) -> Plan:
    """Remove the tools that are not kept only when room is needed, the one needed latest first."""
    magazine, sizes, gaps = _Magazine(problem), problem.sizes.tolist(), retention.gaps
    dropped = np.flatnonzero(~retention.keep)
    entries = zip(
        (-gaps.end[dropped]).tolist(),
        problem.tie_breaks[gaps.tool[dropped]].tolist(),
        count(),
        gaps.tool[dropped].tolist(),
    )
    newly_dropped = np.bincount(gaps.start[dropped], minlength=len(order)).tolist()
    may_go: list[tuple[int, float, int, int]] = []
    for place, job in enumerate(order.tolist()):
        for entry in islice(entries, newly_dropped[place]):
            heappush(may_go, entry)
        missing = [tool for tool in problem.jobs[job].tolist() if tool not in magazine.places]
        spare = problem.room - len(magazine.holders) - sum(sizes[tool] for tool in missing)
        going = []
        while spare < 0:
            going.append(heappop(may_go))
            spare += sizes[going[-1][-1]]
        for entry in reversed(going):
            if sizes[entry[-1]] <= spare:  # a later, wider tool has made room enough
                spare -= sizes[entry[-1]]
                heappush(may_go, entry)
            else:
                magazine.remove(entry[-1])
        for tool in sorted(missing, key=lambda tool: -sizes[tool]):
            magazine.load(tool, magazine.vacancies.pick(sizes[tool]))
        magazine.run(job)
    return magazine.plan()


def plan_for_jobs(problem: Problem, setups: Setups, merged: Plan) -> Plan:
    """Turn a plan with one step for each setup into one with a step for each job."""
    return _plan_of(problem, setups, [(step.freed, step.pockets) for step in merged.steps], merged)


def loaded_ahead(problem: Problem, plan: Plan) -> Plan:
    """Make each stop's changes at the stop before, unless they take out a tool used in between."""
    setups: Setups = []
    changes: list[tuple[Layout, Layout]] = []
    in_use: set[int] = set()
    for step in plan.steps:
        if not setups or not in_use.isdisjoint(step.freed):
            setups.append([])
            changes.append(({}, {}))
            in_use = set()
        freed, filled = changes[-1]
        freed |= step.freed
        for tool, pockets in step.pockets.items():
            if freed.get(tool) == pockets:
                del freed[tool]
            else:
                filled[tool] = pockets
        setups[-1].append(step.job)
        in_use.update(problem.jobs[step.job].tolist(), step.pockets)
    return _plan_of(problem, setups, changes, plan)


def _plan_of(
    problem: Problem, setups: Setups, changes: list[tuple[Layout, Layout]], ends: Plan
) -> Plan:
    """Give each setup's changes to its first job. `ends` has the start and final layouts."""
    steps: list[Setup] = []
    last_use = np.full(len(problem.sizes), -1)
    for (first, *others), layouts in zip(setups, changes, strict=True):
        freed, filled = (dict(sorted(layout.items(), key=itemgetter(1))) for layout in layouts)
        steps.append(timed_step(problem, first, freed, filled, first=not steps))
        steps += [Setup(job, {}, {}, 0.0) for job in others]
    for place, step in enumerate(steps):
        last_use[problem.jobs[step.job]] = place
    last_use[list(problem.resident)] = len(steps)
    final = dict(sorted(ends.final.items(), key=lambda item: last_use[item[0]]))
    return Plan(tuple(steps), ends.start, final)


def _by_pocket(places: Places) -> Layout:
    """Sort the tools as an operator passes them, and number the pockets from 1."""
    return _from_one(sorted(places.items(), key=lambda item: item[1]))


def _from_one(places: Iterable[tuple[int, tuple[int, ...]]]) -> Layout:
    return {tool: tuple([pocket + 1 for pocket in pockets]) for tool, pockets in places}
