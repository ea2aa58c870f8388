"""From jobs to a schedule: the listed order first, then better ones for each delay allowed."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from toolswitch_core.model import Instance
from toolswitch_core.scheduling import search
from toolswitch_core.scheduling.bounds import bound_on_any_order
from toolswitch_core.scheduling.budget import Budget
from toolswitch_core.scheduling.options import Delay, ScheduleOptions, check_delay, check_size
from toolswitch_core.scheduling.position_windows import DelayTooShort, Windows, windows_of
from toolswitch_core.scheduling.problem import Problem, problem_of
from toolswitch_core.scheduling.results import Plan, Schedule
from toolswitch_core.scheduling.search import Incumbent
from toolswitch_core.scheduling.stops import search as search_with_stops

USUAL_DELAYS = (0, 1, 2, 5, 10, 20)


def schedule(instance: Instance, capacity: int, **options: Any) -> Schedule:
    """Choose the order of the jobs and each tool's pockets, for the fewest seconds.

    Args:
        instance: the jobs as listed, with the tools that are loaded now and the resident ones.
        options: fields of `ScheduleOptions`. Without `max_delay` the order is kept.

    >>> jobs = Instance(sizes=[1, 1, 1], requests=[[0, 1], [1, 2], [0, 1]])
    >>> best = schedule(jobs, capacity=2, max_delay="any")
    >>> best.given.removals, best.removals, best.proven
    (2, 1, True)
    """
    chosen = ScheduleOptions.of(options)
    check_size(instance, capacity, chosen.pockets)
    windows = windows_of(instance.periods, chosen.max_delay, chosen)
    return _solve(instance, capacity, [windows], chosen)[0]


def schedules_by_delay(
    instance: Instance, capacity: int, delays: Iterable[Delay] | None = None, **options: Any
) -> dict[Delay, Schedule]:
    """A schedule for each maximum delay, rising. None is worse than the one before.

    They share one time limit. A delay that fixed places or due groups rule out is left out.
    """
    chosen = ScheduleOptions.of(options)
    check_size(instance, capacity, chosen.pockets)
    usual: list[Delay] = [delay for delay in USUAL_DELAYS if delay < instance.periods - 1]
    wanted = [*usual, "any"] if delays is None else list(delays)
    for delay in wanted:
        check_delay(delay)
    allowed = {}
    for delay in sorted(wanted, key=lambda delay: np.inf if delay == "any" else delay):
        with suppress(DelayTooShort):
            allowed[delay] = windows_of(instance.periods, delay, chosen)
    schedules = _solve(instance, capacity, list(allowed.values()), chosen)
    return dict(zip(allowed, schedules, strict=True))


def _solve(
    instance: Instance, capacity: int, allowed: list[Windows], options: ScheduleOptions
) -> list[Schedule]:
    """Solve for ever wider windows, starting each search from the plan of the one before."""
    budget = Budget.start(options, instance.periods)
    problem = problem_of(instance, capacity, options)
    method = search_with_stops if problem.stop_cost else search
    floor = bound_on_any_order(problem.without_stops, budget)
    listed = Windows.only(np.arange(instance.periods))
    searches = sum(windows.has_choice for windows in allowed)
    moved = bool(allowed) and bool((allowed[0].order != listed.order).any())
    first = given = method.best_in_order(
        problem, listed, floor, budget.part(0.25 if searches else 0.5 if moved else 1)
    )
    if moved:
        first = method.best_in_order(
            problem, allowed[0], floor, budget.part(0.25 if searches else 1)
        )
    incumbents, best = [], first
    for windows in allowed:
        if windows.has_choice:
            best = method.reorder(problem, windows, best.draft, floor, budget.part(1 / searches))
            searches -= 1
        incumbents.append(best)
    options.progress(1.0)
    notes = _notes(instance, problem, options)
    return [_finished(problem, best, given.draft.plan, budget, notes) for best in incumbents]


def _finished(
    problem: Problem, best: Incumbent, given: Plan, budget: Budget, notes: tuple[str, ...]
) -> Schedule:
    plan = best.draft.plan
    return Schedule(
        plan.steps,
        plan.start,
        plan.final,
        lower_bound=plan.seconds if best.closed else round(best.bound * problem.unit, 6),
        proven=best.closed,
        given=given,
        cut_short=budget.clock.cut_short,
        notes=notes,
        elapsed=budget.clock.elapsed,
    )


def _notes(instance: Instance, problem: Problem, options: ScheduleOptions) -> tuple[str, ...]:
    notes = []
    places = problem.resident | problem.start
    if guessed := [tool for tool in places if tool not in options.start_pockets]:
        shown = [
            f'"{instance.names[tool]}" in pocket {places[tool][0] + 1}' for tool in guessed[:3]
        ]
        more = f" and {len(guessed) - 3} more" if len(guessed) > 3 else ""
        notes.append(
            "Not every tool in the magazine has a stated pocket, so the plan assumes "
            f"{', '.join(shown)}{more}."
        )
    return tuple(notes)
