"""The opening lesson: a magazine, requests, a cost, and a future that nobody knows."""

from toolswitch_core.model import Instance
from toolswitch_core.scenario import OwnData, Scenario
from toolswitch_core.studies.classroom.lessons.lesson import (
    Answer,
    Knob,
    Lesson,
    cost,
    removals,
    times,
)
from toolswitch_core.studies.compare import Comparison, compare

_TOOLS, _REQUESTS = "ABCDE", "ABCDABEABCDEACBD"


def _scenario(slots: float) -> Scenario:
    requests = [_TOOLS.index(name) for name in _REQUESTS]
    data = OwnData(Instance([1] * len(_TOOLS), requests, names=list(_TOOLS)), "Lesson: the problem")
    return Scenario(data=data, capacity=int(slots), policies=("lru",), benchmark="optimal")


def _answer(scenario: Scenario) -> Answer:
    comparison = compare(scenario)
    rule, best = cost(comparison, "lru"), cost(comparison, "optimal")
    evidence = f"The rule costs {rule} and the best plan {best}."
    return Answer(0 if rule == best else 1 if rule < 2 * best else 2, evidence, comparison)


def _explain(comparison: Comparison) -> str:
    rule, best = removals(comparison, "lru"), removals(comparison, "optimal")
    if not rule:
        return "All the tools fit, so none ever has to leave. Take a slot away, and one must."
    if comparison.scenario.capacity == 1:
        return (
            f"With one slot there is never a choice of which tool to remove, so both switch "
            f"{times(rule)}."
        )
    return (
        f"The rule switches {times(rule)}, going by the past. The plan switches {times(best)}, "
        "because it knows which tools will be needed soon."
    )


LESSON = Lesson(
    title="The problem: which tool should leave?",
    setting=(
        "A machine takes its tools from a magazine with only so many slots. Requests come one at "
        "a time. If the tool is missing and there is no room, another must leave. Such a switch "
        "costs 2 for each slot freed, out and back in; filling empty slots is free. "
        "Our first rule, Least recently used, removes the tool that has waited longest."
    ),
    formula=r"\text{cost}=2\times\text{total size of the tools removed}",
    question=(
        "The rule cannot see the coming requests. What does it cost, compared with the best plan "
        "of someone who can?"
    ),
    choices=("The same", "More, but less than twice as much", "Twice as much or more"),
    knob=Knob("Slots in the magazine", (1, 2, 3, 4, 5), 3),
    scenario=_scenario,
    answer=_answer,
    explain=_explain,
    moral=(
        "A rule that must choose without seeing ahead is called online. The best plan for known "
        "requests is the optimum, and no rule costs less."
    ),
    link="problem",
    picture=("requests", "tools"),
    opens_after=1,
)
