"""Least recently used against Recency, which differs from it only in weighing size."""

from toolswitch_core.demand import one_instance
from toolswitch_core.model import Instance
from toolswitch_core.scenario import OwnData, Scenario
from toolswitch_core.simulation import simulate
from toolswitch_core.studies.classroom.lessons.lesson import (
    NEITHER,
    Knob,
    Lesson,
    duel,
    times,
    winner_of,
)
from toolswitch_core.studies.compare import Comparison


def _scenario(size: float) -> Scenario:
    instance = Instance([int(size), 1, 1], [0, 1, 2, 1, 2] * 6, names=["A", "B", "C"])
    data = OwnData(instance, "Lesson: tools of different sizes")
    return Scenario(data=data, capacity=int(size) + 1, policies=("lru", "wbd"), benchmark="optimal")


def _explain(comparison: Comparison) -> str:
    scenario = comparison.scenario
    instance = one_instance(scenario)
    if len(set(instance.sizes.tolist())) == 1:
        return "All three tools are the same size, so the two rules make the same choices."

    def removed(policy: str) -> str:
        steps = simulate(instance, scenario.capacity, policy, steps=True).steps or ()
        tools = [tool for step in steps for tool in step.removed]
        large, small = tools.count(0), len(tools) - tools.count(0)
        if not large:
            return f"never removes A, and removes a small tool {times(small)}"
        return f"removes A {times(large)} and a small tool {times(small)}"

    outcome = {"wbd": "pays", "lru": "backfires", None: "gains nothing"}
    return (
        f"Least recently used {removed('lru')}. Recency {removed('wbd')}. "
        f"Here weighing size {outcome[winner_of(comparison, 'lru', 'wbd')]}."
    )


LESSON = Lesson(
    title="When tools differ in size",
    setting=(
        "A wide tool takes several slots, and costs more to move. Least recently used ignores "
        "that: it removes whatever has waited longest. Recency, the paper's rule, weighs size: it "
        "divides each wait by the tool's slots. Three tools take turns, the magazine is one slot "
        "short, and the slider sets the size of A."
    ),
    formula=r"\text{score of a set of tools}=\frac{\text{their mean wait}}{\text{their slots}}",
    question="Which costs less?",
    choices=("Least recently used, which ignores size", "Recency, which weighs it", NEITHER),
    knob=Knob("Slots taken by tool A", (1, 2, 3, 4, 6, 8), 6),
    scenario=_scenario,
    answer=duel,
    explain=_explain,
    moral=(
        "Weighing size is a rule of thumb. It pays only if it spares enough moves of large tools "
        "to make up for the extra moves of small ones."
    ),
    link="size",
    picture=("requests", "tools"),
    opens_after=5,
)
