"""Belady's anomaly: first in, first out can cost more in a larger magazine."""

import numpy as np

from toolswitch_core.model import Instance
from toolswitch_core.scenario import Axis, OwnData, Scenario
from toolswitch_core.studies.classroom.lessons.lesson import Answer, Knob, Lesson
from toolswitch_core.studies.sweep import Sweep, sweep

_SMALL, _LARGE = 3, 4
_ROUND = np.array([0, 1, 2, 3, 0, 1, 4, 0, 1, 2, 3, 4])  # Belady, Nelson and Shedler's sequence


def _scenario(rounds: float) -> Scenario:
    requests = np.concatenate([_ROUND + 5 * (number % 2) for number in range(int(rounds))])
    data = OwnData(Instance([1] * (requests.max() + 1), requests), "Lesson: Belady's anomaly")
    axis = Axis(first=2, last=5, points=4)
    return Scenario(
        data=data, capacity=_LARGE, policies=("fifo", "lru"), benchmark="optimal", sweep=axis
    )


def _small_and_large(study: Sweep, by_point: np.ndarray) -> list[int]:
    means = dict(zip(study.values, by_point.mean(axis=-1), strict=True))
    return [round(means[slots]) for slots in (_SMALL, _LARGE)]


def _answer(scenario: Scenario) -> Answer:
    study = sweep(scenario)
    small, large = _small_and_large(study, study.samples["fifo"].cost)
    evidence = f"It costs {small:,} with {_SMALL} slots and {large:,} with {_LARGE}."
    return Answer(int(np.sign(large - small)) + 1, evidence, study)


def _explain(study: Sweep) -> str:
    small, large = _small_and_large(study, study.samples["fifo"].tallies["loads"])
    hidden = large - small == _LARGE - _SMALL
    return (
        f"The rule misses {small} times with {_SMALL} slots and {large} times with {_LARGE}: the "
        "extra slot changes the order in which tools leave."
        + " The one extra miss only fills that slot, which is free."
        * hidden
    )


LESSON = Lesson(
    title="One more slot",
    setting=(
        "Instead of a better rule, a shop could buy a larger magazine. Here all tools take one "
        "slot, and the rule is first in, first out: the tool loaded earliest leaves. A round is "
        "twelve requests for five tools, and two such sets of tools take turns from round to round."
    ),
    formula="",
    question=f"The magazine grows from {_SMALL} slots to {_LARGE}. What happens to the cost?",
    choices=("It falls", "It stays the same", "It rises"),
    knob=Knob("Rounds", (1, 2, 4, 6, 8), 6),
    scenario=_scenario,
    answer=_answer,
    explain=_explain,
    moral=(
        "Under some rules a larger magazine can miss more often, which is called Belady's "
        "anomaly. So try each capacity instead of assuming that more is better."
    ),
    link="anomaly",
    picture=("requests",),
    capacities=(_SMALL, _LARGE),
    opens_after=6,
)
