"""What a lesson is made of, and the kinds of answer that several lessons share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from toolswitch_core.policies import get_policy
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.classroom.orders import Reordering
from toolswitch_core.studies.compare import Comparison, compare
from toolswitch_core.studies.sweep import Sweep
from toolswitch_core.studies.verdict import judge

Subject = Literal["tools", "requests", "window", "popularity", "jobs"]
NEITHER = "Neither, or too close to call"
THIRDS = ("Less than a third", "One to two thirds", "More than two thirds")


class Knob(NamedTuple):
    """The one setting that a student may turn."""

    label: str
    values: tuple[float, ...]
    default: float


class Answer(NamedTuple):
    """`choice` is the index of the right choice, and `evidence` gives the figures for it."""

    choice: int
    evidence: str
    study: Comparison | Sweep | Reordering


@dataclass(frozen=True)
class Lesson:
    """A question that the class answers first, and a scenario then.

    The fixed texts must hold at every value of the knob, and only `moral` may hint at the answer.
    Whatever depends on the value is said by `answer` and `explain`, from the result.

    Attributes:
        moral: the general point, shown after the answer.
        link: its name in an address, /learn?lesson=...
        picture: what is drawn before the question.
        capacities: if the point is to compare magazines, their slots.
        opens_after: the player opens on a removal after this period.
        explain: says why the answer came out as it did, given the answer's study.
    """

    title: str
    setting: str
    formula: str
    question: str
    choices: tuple[str, ...]
    knob: Knob
    scenario: Callable[[float], Scenario]
    answer: Callable[[Scenario], Answer]
    moral: str
    link: str = ""
    picture: tuple[Subject, ...] = ()
    capacities: tuple[int, ...] = ()
    opens_after: int = 0
    explain: Callable[[Any], str] = lambda study: ""


def cost(comparison: Comparison, policy: str) -> int:
    """The mean cost as it is printed. Differences are taken between these, so that they add up."""
    return round(comparison.costs(policy).mean())


def removals(comparison: Comparison, policy: str) -> int:
    return round(comparison.samples[policy].tallies["removals"].mean())


def winner_of(comparison: Comparison, *policies: str) -> str | None:
    return judge({name: comparison.costs(name) for name in policies}).winner


def duel(scenario: Scenario) -> Answer:
    """Whether the first policy beats the second, the second the first, or neither."""
    comparison, pair = compare(scenario), scenario.policies[:2]
    first, second = (get_policy(name).title for name in pair)
    winner = winner_of(comparison, *pair)
    noise = winner is None and cost(comparison, pair[0]) != cost(comparison, pair[1])
    evidence = (
        f"{first} costs {cost(comparison, pair[0]):,} and {second} {cost(comparison, pair[1]):,}"
        f"{', a difference within noise' * noise}."
    )
    return Answer([*pair, None].index(winner), evidence, comparison)


def third_of(share: float) -> int:
    """The index in `THIRDS`."""
    return int(np.digitize(share, [1 / 3, 2 / 3]))


def times(count: int) -> str:
    return {0: "never", 1: "once", 2: "twice"}.get(count, f"{count:,} times")
