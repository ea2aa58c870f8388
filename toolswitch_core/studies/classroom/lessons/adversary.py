"""The worst case of a deterministic rule, and what chance does about it."""

import numpy as np

from toolswitch_core.model import Instance
from toolswitch_core.scenario import OwnData, Scenario
from toolswitch_core.simulation import simulate
from toolswitch_core.studies.classroom.lessons.lesson import Answer, Knob, Lesson, cost, removals
from toolswitch_core.studies.compare import Comparison, compare


def _scenario(slots: float) -> Scenario:
    """Watch Recency, and always ask for the tool that it has just removed."""
    capacity = int(slots)
    sizes, requests = [1] * (capacity + 1), list(range(capacity + 1))
    while len(requests) < capacity * 13:
        steps = simulate(Instance(sizes, requests), capacity, "wbd", steps=True).steps or ()
        requests += steps[-1].removed
    data = OwnData(Instance(sizes, requests), "Lesson: the adversary")
    return Scenario(data=data, capacity=capacity, policies=("wbd", "marking"), benchmark="optimal")


def _answer(scenario: Scenario) -> Answer:
    comparison = compare(scenario)
    rule, best = cost(comparison, "wbd"), cost(comparison, "optimal")
    guesses = np.array([1, 2, scenario.capacity])
    evidence = f"Recency costs {rule:,} and the optimum {best:,}: {rule / best:.3g} times as much."
    return Answer(int(np.abs(guesses - rule / best).argmin()), evidence, comparison)


def _explain(comparison: Comparison) -> str:
    after_filling = comparison.scenario.job_count - comparison.scenario.capacity
    return (
        f"Of the {after_filling} requests after the magazine is full, Recency misses "
        f"{removals(comparison, 'wbd')} and the optimum {removals(comparison, 'optimal')}. "
        "Random marking chooses partly by chance, so no list of requests can be made to catch it "
        f"every time: it misses {removals(comparison, 'marking')}."
    )


LESSON = Lesson(
    title="The adversary",
    setting=(
        "How badly can an online rule do? There is one tool more than the magazine holds. An "
        "adversary who knows our rule, Recency, always asks for the tool that has just left."
    ),
    formula=r"\text{ratio}=\frac{\text{cost of the online rule}}{\text{cost of the optimum}}",
    question="How much does Recency pay, compared with the optimum?",
    choices=("About the same", "About twice as much", "About K times as much"),
    knob=Knob("Magazine capacity, K", (3, 4, 5, 6, 8), 5),
    scenario=_scenario,
    answer=_answer,
    explain=_explain,
    moral="The same trick works on every online rule that leaves nothing to chance.",
    link="adversary",
    picture=("requests", "tools"),
)
