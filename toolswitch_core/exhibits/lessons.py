"""The pictures of a lesson, as the JSON that the browser draws. Each is a list of blocks."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from toolswitch_core.demand import one_instance
from toolswitch_core.exhibits.comparison import comparison_exhibit
from toolswitch_core.exhibits.film import Json, tools_json
from toolswitch_core.exhibits.parts import Exhibit
from toolswitch_core.exhibits.tradeoffs import sweep_exhibit
from toolswitch_core.exhibits.words import count
from toolswitch_core.model import Instance
from toolswitch_core.policies import HEURISTIC
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.classroom.lessons import Lesson, Subject
from toolswitch_core.studies.classroom.orders import Reordering
from toolswitch_core.studies.classroom.plan import PlanFilm
from toolswitch_core.studies.compare import Comparison
from toolswitch_core.studies.sweep import Sweep

REQUESTS_DRAWN = 24
BEYOND_THE_WINDOW = 6


def question_picture(lesson: Lesson, scenario: Scenario) -> Json:
    """What the question is about. It gives nothing of the answer away."""
    instance = one_instance(scenario)
    blocks = [block for name in lesson.picture for block in _DRAWERS[name](scenario, instance)]
    blocks += [
        {"kind": "magazine", "title": f"A magazine of {count(slots, 'slot')}", "slots": slots}
        for slots in lesson.capacities or [scenario.capacity] * bool(scenario.data)
    ]
    return _picture(instance, blocks)


def orders_picture(reordering: Reordering) -> Json:
    """The listed order, and beside it the best, unless no other is allowed."""
    plans = (reordering.listed, reordering.best)[: reordering.tried]
    return _picture(reordering.listed.instance, [_plan_grid(plan) for plan in plans])


def runs_note(scenario: Scenario) -> str:
    """Say how many runs the answer rests on, and what the benchmark is. Empty if both are plain."""
    mean = f"The answer is the mean of {scenario.run_count} runs, and the player shows the first."
    heuristic = "The static heuristic knows every request, and is a quick stand-in for the optimum."
    said = [mean] * (scenario.run_count > 1) + [heuristic] * (scenario.benchmark == HEURISTIC)
    return " ".join(said)


def answer_exhibit(study: Comparison | Sweep) -> Exhibit | None:
    """None for a single run, whose cost curve the player draws."""
    if isinstance(study, Sweep):
        return sweep_exhibit(study)
    return comparison_exhibit(study) if study.scenario.run_count > 1 else None


def _picture(instance: Instance, blocks: list[Json]) -> Json:
    return {"tools": tools_json(instance, set(range(instance.tool_count))), "blocks": blocks}


def _tools(scenario: Scenario, instance: Instance) -> list[Json]:
    title = f"{count(instance.tool_count, 'tool')}, {count(instance.sizes.sum(), 'slot')} in all"
    return [{"kind": "tools", "title": title}]


def _requests(scenario: Scenario, instance: Instance) -> list[Json]:
    tools = instance.requests[:REQUESTS_DRAWN].tolist()
    first = f"first {len(tools)} of the " * (len(tools) < instance.periods)
    return [
        {"kind": "requests", "title": f"The {first}{instance.periods:,} requests", "tools": tools}
    ]


def _window(scenario: Scenario, instance: Instance) -> list[Json]:
    now, *known = instance.requests[: scenario.window + 1].tolist()
    return [
        {"kind": "requests", "title": "Needed now", "tools": [now]},
        {"kind": "requests", "title": f"Known: the next {scenario.window}", "tools": known},
        {"kind": "requests", "title": "Unknown", "tools": [None] * BEYOND_THE_WINDOW},
    ]


def _popularity(scenario: Scenario, instance: Instance) -> list[Json]:
    phases = list(pairwise([0, *scenario.phase_changes, instance.periods]))
    counts = [
        np.bincount(instance.requests[first:end], minlength=instance.tool_count)
        for first, end in phases
    ]
    return [
        {
            "kind": "bars",
            "title": f"Uses in periods {first + 1}–{end}",
            "counts": each.tolist(),
            "most": int(np.max(counts)),
        }
        for (first, end), each in zip(phases, counts, strict=True)
    ]


def _jobs(scenario: Scenario, instance: Instance) -> list[Json]:
    names = scenario.data.job_names if scenario.data else ()
    columns = [{"name": name, "needs": instance.job(job)} for job, name in enumerate(names)]
    return [{"kind": "grid", "title": "What each job needs, as listed", "jobs": columns}]


def _plan_grid(plan: PlanFilm) -> Json:
    held: set[int] = set()
    columns = []
    for step in plan.steps:
        held = held - set(step.removed) | set(step.loaded)
        name, needs = plan.job_names[step.job], plan.instance.job(step.job)
        columns.append({"name": name, "needs": needs, "held": sorted(held), "out": step.removed})
    removals = count(sum(len(step.removed) for step in plan.steps), "removal")
    return {"kind": "grid", "title": f"{plan.label}: {removals}", "jobs": columns}


_DRAWERS: dict[Subject, Callable[[Scenario, Instance], list[Json]]] = {
    "tools": _tools,
    "requests": _requests,
    "window": _window,
    "popularity": _popularity,
    "jobs": _jobs,
}
