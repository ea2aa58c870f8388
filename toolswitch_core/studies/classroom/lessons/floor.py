"""The online floor: how much of a rule's gap is the price of not knowing the future."""

from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.classroom.lessons.lesson import (
    THIRDS,
    Answer,
    Knob,
    Lesson,
    cost,
    third_of,
)
from toolswitch_core.studies.compare import Comparison, compare

# The paper's set 1. The floor bounds only a mean, so it takes many replications.
_SET_1 = Scenario(policies=("wp",), benchmark="forward", replications=300)


def _levels(comparison: Comparison) -> tuple[int, int, int]:
    """The mean costs of the rule, the floor and the benchmark."""
    assert comparison.floor is not None
    return cost(comparison, "wp"), round(comparison.floor.mean()), cost(comparison, "forward")


def _answer(scenario: Scenario) -> Answer:
    comparison = compare(scenario, floor=True)
    rule, floor, benchmark = _levels(comparison)
    share = (floor - benchmark) / (rule - benchmark)
    evidence = (
        f"Frequency costs {rule:,} and the static heuristic {benchmark:,}. The imagined rule "
        f"costs {floor:,}, and so leaves about {share:.0%} of the gap."
    )
    return Answer(third_of(share), evidence, comparison)


def _explain(comparison: Comparison) -> str:
    rule, floor, benchmark = _levels(comparison)
    return (
        f"So at least {floor - benchmark:,} of the gap of {rule - benchmark:,} is the price of "
        f"not knowing the future. A better rule could win the other {rule - floor:,} at most."
    )


LESSON = Lesson(
    title="How good could a rule be?",
    setting=(
        "Back to 25 tools requested at random, which take about 250 slots in all. Frequency costs "
        "more than the static heuristic, a planner that knows every request. Is it a poor rule? "
        "Imagine one with unfair advantages: it is told each tool's true chance, and between "
        "requests it may swap tools that it has seen for free. It still cannot see ahead."
    ),
    formula="",
    question="How much of Frequency's gap to the static heuristic would the imagined rule leave?",
    choices=THIRDS,
    knob=Knob("Magazine capacity, K", (50, 100, 150, 200), 100),
    scenario=lambda slots: _SET_1.changed(capacity=int(slots)),
    answer=_answer,
    explain=_explain,
    moral=(
        "The imagined rule keeps the tools with the largest sum of chance × size that fit. Its "
        "cost is the online floor: while requests are independent, no online rule can average "
        "less, though one may be lucky in a single run."
    ),
    link="floor",
    picture=("popularity",),
    opens_after=50,
)
