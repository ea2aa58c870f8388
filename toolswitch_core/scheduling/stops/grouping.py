"""The search for a better division into setups, as if positions did not matter.

Costing a move takes as long as the list is. So a long list is annealed in sections of a few setups,
each of which starts and must end with the tools that the present plan has there.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from math import sqrt

import numpy as np

from toolswitch_core.scheduling.budget import Budget
from toolswitch_core.scheduling.orders.cooling import Cooling, better_orders, useful_seconds
from toolswitch_core.scheduling.orders.greedy_cost import greedy_cost, new_cost_tables
from toolswitch_core.scheduling.plans.gaps import gaps_of
from toolswitch_core.scheduling.position_windows import Windows
from toolswitch_core.scheduling.problem import Ints, Problem, Setups
from toolswitch_core.scheduling.stops.annealing import SetupAnnealer, labelled, setups_in

HOT, COLD = 0.35, 0.12  # the first is multiplied by the root of a job's number of tools
MOVE_SECONDS = 1e-8  # of work on a usual move, for each request in its section
ENOUGH_MOVES = 30  # times the jobs and the places that each can reach: for a walk to cool well
SECTION_MOVES = 1500  # for each job: sections are as long as can be given so many
FEWEST_JOBS, FEWEST_SETUPS = 12, 4  # in a section
SWEEPS = 2, 5  # the fewest and most passes over all sections, each with other borders
SWEEP_SECONDS = 2e-3  # for each setup: the least work that makes a further sweep pay

Costed = tuple[float, Setups]


@dataclass(frozen=True)
class Grouping:
    """Searches among the divisions that `windows` allows.

    Attributes:
        problem: without its stops.
        stop_cost: in that problem's units.
    """

    problem: Problem
    windows: Windows
    stop_cost: float

    def improved(self, starts: list[Setups], floor: float, budget: Budget) -> list[Costed]:
        """Return divisions with their estimated costs, the best first. End early at `floor`."""
        best = min((self._costed(setups, budget) for setups in starts), key=lambda each: each[0])
        count = len(self.windows.order)
        if count == 1 or not budget.allows() or best[0] <= floor:
            return [best]
        requests = sum(len(self.problem.jobs[job]) for job in self.windows.order)
        section_jobs = budget.left / (SECTION_MOVES * MOVE_SECONDS * max(1, requests))
        if section_jobs >= count or len(best[1]) <= FEWEST_SETUPS:
            return self._annealed(best[1], 0, self.problem.loaded, None, floor, budget)
        section_jobs = max(FEWEST_JOBS, section_jobs)
        sweeps = int(np.clip(budget.left / (SWEEP_SECONDS * len(best[1])), *SWEEPS))
        for sweep in range(sweeps):
            if not budget.allows():
                break
            part = budget.part(1 / (sweeps - sweep))
            if not self.windows.restricted:
                best = self._lower(best, self._reordered(best[1], part.part(0.3)), budget)
            length = max(FEWEST_SETUPS, round(section_jobs * len(best[1]) / count))
            swept = self._swept(best[1], length, sweep * length // sweeps, part)
            best = self._lower(best, [setup for section in swept for setup in section], budget)
        return [best]

    def _costed(self, setups: Setups, budget: Budget) -> Costed:
        merged, count = self.problem.merged(setups), len(setups)
        order = np.array([count, *range(count), count + 1])
        removals = budget.run(greedy_cost, new_cost_tables(merged), order)
        budget.spend(_merging_seconds(self.problem, setups))
        return removals + self.stop_cost * (count - 1), setups

    def _lower(self, old: Costed, setups: Setups, budget: Budget) -> Costed:
        new = self._costed(setups, budget)
        return new if new[0] < old[0] else old

    def _reordered(self, setups: Setups, budget: Budget) -> Setups:
        """Order whole setups as if they were jobs, which is far quicker for each move."""
        if len(setups) == 1 or not budget.allows(_merging_seconds(self.problem, setups)):
            return setups
        budget.spend(_merging_seconds(self.problem, setups))
        start = np.arange(len(setups))
        anywhere = Windows(start, 0 * start, np.full(len(start), len(start)))
        part = budget.part(1, at_most=useful_seconds(anywhere))
        found = better_orders(self.problem.merged(setups), anywhere, start, 0, part)
        return [setups[number] for number in found[0].order]

    def _swept(self, setups: Setups, length: int, shift: int, budget: Budget) -> Iterator[Setups]:
        """Anneal one section after another."""
        gaps = gaps_of(self.problem.merged(setups), np.arange(len(setups)))
        keep = gaps.keep_in_turn(np.lexsort((-gaps.cost / gaps.size, gaps.end)), budget)
        budget.spend(_merging_seconds(self.problem, setups))

        def kept_until(setup: int) -> Ints:
            return gaps.tool[keep & (gaps.start <= setup) & (setup <= gaps.end)]

        place, count = 0, len(self.windows.order)
        for first, end in pairwise([0, *range(shift or length, len(setups), length), len(setups)]):
            section = setups[first:end]
            jobs = sum(map(len, section))
            if jobs > 1 and budget.allows():
                loaded = kept_until(first) if first else self.problem.loaded
                final = kept_until(end) if end < len(setups) else None
                part = budget.part(jobs / (count - place))
                section = self._annealed(section, place, loaded, final, 0, part)[0][1]
            place += jobs
            yield section

    def _annealed(
        self,
        setups: Setups,
        place: int,
        loaded: Ints,
        final: Ints | None,
        floor: float,
        budget: Budget,
    ) -> list[Costed]:
        """Anneal the setups that begin at `place`, between two contents of the magazine."""
        jobs = np.concatenate(setups)
        section = replace(
            self.problem,
            jobs=tuple(self.problem.jobs[job] for job in jobs),
            start=dict.fromkeys(loaded.tolist(), ()),
        )
        if not len(section.tools):
            return [(0, [jobs.tolist()])]
        numbers = np.arange(len(jobs))
        windows = Windows(
            numbers, self.windows.earliest[jobs] - place, self.windows.latest[jobs] - place
        )
        seed = budget.clock.options.seed + place
        annealer = SetupAnnealer(section, windows, self.stop_cost, final, seed)
        budget.spend(5e-4 + 5e-7 * section.request_count)
        reach = windows.reach if windows.has_choice else 1
        move_seconds = MOVE_SECONDS * (section.request_count + 30)
        enough = ENOUGH_MOVES * len(jobs) * (reach + 4) * move_seconds
        hot = max(2 * COLD, HOT * sqrt(section.request_count / len(jobs)))
        start = labelled(setups) - jobs + numbers
        found = Cooling(annealer, hot, COLD, enough, floor).run(
            start, budget.part(1, at_most=100 * enough * budget.clock.patience)
        )
        return [
            (cost, [jobs[setup].tolist() for setup in setups_in(order)]) for cost, order in found
        ]


def _merging_seconds(problem: Problem, setups: Setups) -> float:
    return 2e-4 + 1e-5 * len(setups) + 2e-7 * problem.request_count
