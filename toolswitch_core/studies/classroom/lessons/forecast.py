"""What it is worth to know the next few requests."""

from toolswitch_core.scenario import Axis, Scenario
from toolswitch_core.studies.classroom.lessons.lesson import (
    THIRDS,
    Answer,
    Knob,
    Lesson,
    cost,
    third_of,
)
from toolswitch_core.studies.compare import compare
from toolswitch_core.studies.sweep import Sweep, sweep


def _scenario(window: float) -> Scenario:
    axis = Axis(parameter="window", first=0, last=40, points=21)
    return Scenario(window=int(window), policies=("lookahead",), benchmark="forward", sweep=axis)


def _cost_seeing(scenario: Scenario, window: int) -> int:
    return cost(compare(scenario.changed(window=window)), "lookahead")


def _answer(scenario: Scenario) -> Answer:
    comparison, blind = compare(scenario), _cost_seeing(scenario, 0)
    informed, benchmark = cost(comparison, "lookahead"), cost(comparison, "forward")
    share = (blind - informed) / (blind - benchmark)
    evidence = (
        f"The cost falls from {blind:,} to {informed:,}, against {benchmark:,} for the static "
        f"heuristic: {f'{share:.0%} of the gap' if share < 1 else 'the whole gap'}."
    )
    if informed < benchmark:
        evidence += " The heuristic is not the optimum, so it can be beaten."
    return Answer(third_of(share), evidence, sweep(scenario))


def _explain(study: Sweep) -> str:
    scenario = study.scenario
    half = scenario.window // 2
    blind, halfway, informed = (_cost_seeing(scenario, n) for n in (0, half, scenario.window))
    return (
        f"A window of {half} saves {blind - halfway:,}, and widening it to {scenario.window} "
        f"saves another {halfway - informed:,}."
    )


LESSON = Lesson(
    title="What a forecast buys",
    setting=(
        "To get below the floor, a rule has to see ahead, and a shop often knows its next few "
        "jobs. Lookahead is told the next requests, its window, and estimates the rest. The static "
        "heuristic knows all 200 requests for the 25 tools."
    ),
    formula=(
        r"\text{wait}=\begin{cases}\text{the true wait}&\text{if at most }W\\"
        r"W+\text{an estimate}&\text{otherwise}\end{cases}"
    ),
    question="How much of the gap between no forecast and the static heuristic does it close?",
    choices=THIRDS,
    knob=Knob("Forecast window, W", (2, 6, 10, 20, 40), 20),
    scenario=_scenario,
    answer=_answer,
    explain=_explain,
    moral=(
        "A decision only needs to find a tool that is not wanted soon. Once a window shows the "
        "next use of most loaded tools, seeing further adds little."
    ),
    link="forecast",
    picture=("window",),
    opens_after=30,
)
