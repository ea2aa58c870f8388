"""The best plan for one order."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from toolswitch_core.scheduling.budget import Budget
from toolswitch_core.scheduling.plans import steps
from toolswitch_core.scheduling.plans.history import with_tie_breaks
from toolswitch_core.scheduling.plans.layouts import BeamSettings, place_tools, widest_beam
from toolswitch_core.scheduling.plans.relaxation import estimate
from toolswitch_core.scheduling.plans.tool_retention import (
    Retention,
    first_retention,
    improve_retention,
)
from toolswitch_core.scheduling.problem import ROUNDING, Ints, Problem, Setups, whole
from toolswitch_core.scheduling.results import Plan

TRIAL_WIDTH = 16  # of a beam that shows what wider ones will cost
SMOOTH_ROUNDS = 10
# The weights of rent and roughness in `layout_scores`. No pair suits every list, so all are tried.
WEIGHTS = ((0.85, 0.15), (0.8, 0.15), *product((0.8, 0.92, 0.68), (0.16, 0.08, 0.26)))


@dataclass(frozen=True)
class Draft:
    """A plan, its cost in whole units, and a bound on the cost of any plan for its order."""

    plan: Plan
    cost: int
    bound: int

    @classmethod
    def of(cls, problem: Problem, plan: Plan, bound: int = 0) -> "Draft":
        removed = [tool for step in plan.steps for tool in step.freed]
        return cls(plan, int(problem.costs[removed].sum()) + problem.stop_cost * plan.stops, bound)

    @property
    def order(self) -> Ints:
        return np.array(self.plan.order)


def writing_seconds(problem: Problem) -> float:
    """Estimate the work of turning decisions into a plan."""
    return steps.JOB_SECONDS * len(problem.jobs) + steps.REQUEST_SECONDS * problem.request_count


def draft_for(problem: Problem, order: Ints, budget: Budget) -> Draft:
    """Plan the jobs in this order. A plan is returned even if the budget is spent."""
    writing = writing_seconds(problem)
    searching = budget.without(writing)
    problem = with_tie_breaks(problem, order, searching)
    if problem.positions_matter:
        retention = first_retention(problem, order, searching.part(0.7))
        retention = improve_retention(retention, searching.part(0.1))
        plan = _best_layouts(problem, order, retention, searching)
    else:
        retention = improve_retention(first_retention(problem, order, searching), searching)
        plan = steps.plan_from_retention(problem, order, retention)
        budget.spend(writing)
    return Draft.of(problem, plan, whole(retention.bound))


def draft_for_setups(problem: Problem, setups: Setups, budget: Budget) -> Draft:
    """Plan these setups, loading all the tools of each before its first job."""
    if problem.positions_matter and len(problem.stretches) > 1:
        setups = [part for jobs in setups for part in _packable_parts(problem, jobs)]
    merged = problem.without_stops.merged(setups)
    writing = writing_seconds(problem) / 2
    plan = draft_for(merged, np.arange(len(setups)), budget.without(writing)).plan
    budget.spend(writing)
    return Draft.of(problem, steps.plan_for_jobs(problem, setups, plan))


def _packable_parts(problem: Problem, jobs: list[int]) -> Setups:
    """Split a setup whose tools cannot all be laid out between the resident tools."""
    if problem.merged([jobs]).packed(0) is not None:
        return [jobs]
    parts = [jobs[:1]]
    for job in jobs[1:]:
        if problem.merged([[*parts[-1], job]]).packed(0) is None:
            parts.append([])
        parts[-1].append(job)
    return parts


def _best_layouts(problem: Problem, order: Ints, retention: Retention, budget: Budget) -> Plan:
    """Run two narrow beams, then wider ones, until one costs no more than free positions do."""
    # The relaxation's own prices are 0 at most places, and guide a beam far worse.
    prices = estimate(retention.gaps, SMOOTH_ROUNDS, budget).prices
    plans, width, writing = [], 1, writing_seconds(problem)
    for turn, (rent, roughness) in enumerate(WEIGHTS):
        spent, settings = budget.clock.spent, BeamSettings(width, rent * prices, roughness)
        placements = place_tools(problem, order, retention, settings, budget)
        if placements is None:
            break
        each = (budget.clock.spent - spent) / width
        plans.append(steps.plan_from_placements(problem, order, placements))
        budget.spend(writing)
        if _cost(problem, plans[-1]) <= retention.cost + ROUNDING or not budget.allows(2 * each):
            break
        # Narrow beams gain more from width than from variety.
        turns = min(len(WEIGHTS) - 1 - turn, int(budget.left / (TRIAL_WIDTH * each + writing)))
        affordable = int((budget.left - turns * writing) / each / max(1, turns))
        width = max(1, min(affordable, widest_beam(problem) if turn else TRIAL_WIDTH))
    return min(plans, key=lambda plan: _cost(problem, plan))


def _cost(problem: Problem, plan: Plan) -> float:
    """Return a plan's cost, tie-breaks included."""
    gone = np.setdiff1d(problem.tools, list(plan.final))
    return Draft.of(problem, plan).cost + float(problem.tie_breaks[gone].sum())
