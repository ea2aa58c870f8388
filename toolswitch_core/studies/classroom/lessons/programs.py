"""Frequency against Adaptive on part programs, whose calls come in a fixed order."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from toolswitch_core.demand import generate
from toolswitch_core.scenario import PRESETS, Scenario
from toolswitch_core.studies.classroom.lessons.lesson import Answer, Knob, Lesson, cost, winner_of
from toolswitch_core.studies.compare import Comparison, compare

_SHOP = PRESETS["programs"].scenario.changed(policies=("wp", "adaptive"), benchmark="forward")
_MUCH = 0.15


def _answer(scenario: Scenario) -> Answer:
    comparison = compare(scenario)
    counting, learning = cost(comparison, "wp"), cost(comparison, "adaptive")
    evidence = f"Frequency costs {counting:,} and Adaptive {learning:,}"
    winner, saved = winner_of(comparison, "wp", "adaptive"), 1 - learning / counting
    if winner == "adaptive":
        return Answer(1 + (saved >= _MUCH), f"{evidence}, which is {saved:.0%} less.", comparison)
    return Answer(0, f"{evidence}{', a difference within noise' * (not winner)}.", comparison)


def _share_guessed(calls: Sequence[int], context: int) -> float:
    """Of guesses that the next call is the one that has most often followed the last few."""
    followers: dict[tuple[int, ...], Counter[int]] = {}
    right = 0
    for place in range(context, len(calls)):
        seen = followers.setdefault(tuple(calls[place - context : place]), Counter())
        right += bool(seen) and seen.most_common(1)[0][0] == calls[place]
        seen[calls[place]] += 1
    return right / len(calls)


def _explain(comparison: Comparison) -> str:
    runs = [instance.requests.tolist() for instance in generate(comparison.scenario)]
    by_count, by_order = (np.mean([_share_guessed(run, n) for run in runs]) for n in (0, 1))
    if winner_of(comparison, "wp", "adaptive") == "adaptive":
        conclusion = "So Adaptive can keep the tools that are about to come, even rare ones."
    else:
        conclusion = "So the order tells Adaptive nothing that it can use."
    return (
        f"The tool used most so far is the next one {by_count:.0%} of the time. The tool that "
        f"most often followed the present one is next {by_order:.0%} of the time. {conclusion}"
    )


LESSON = Lesson(
    title="Requests that come from part programs",
    setting=(
        "The last two lessons drew requests at random. A real machine runs part programs, each a "
        "fixed list of tool calls, for a batch of parts at a time. Here six programs share 30 "
        "tools, and the slider sets how many calls are for a random tool instead. Frequency only "
        "counts uses. Adaptive also notes which tools followed which."
    ),
    formula="",
    question="How much does Adaptive save, compared with Frequency?",
    choices=("Nothing, or too little to tell", f"Less than {_MUCH:.0%}", f"{_MUCH:.0%} or more"),
    knob=Knob("Calls that are random, %", (0, 2, 10, 25, 50, 100), 2),
    scenario=lambda percent: _SHOP.changed(surprises=percent / 100),
    answer=_answer,
    explain=_explain,
    moral=(
        "A count says how often a tool is needed, but not when. Where calls keep an order, a rule "
        "that learns it can partly see ahead."
    ),
    link="programs",
    picture=("requests",),
    opens_after=300,
)
