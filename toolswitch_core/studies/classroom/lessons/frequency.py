"""Recency against Frequency, while the tools' popularity stays the same."""

import numpy as np

from toolswitch_core.demand.independent import probabilities
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.classroom.lessons.lesson import NEITHER, Knob, Lesson, duel, winner_of
from toolswitch_core.studies.compare import Comparison

_STEADY = Scenario(periods=400, policies=("wbd", "wp"), benchmark="forward")
_FAVOURITES = 5


def _explain(comparison: Comparison) -> str:
    scenario = comparison.scenario
    if not scenario.variance:
        return (
            "All tools are equally popular, so neither a count nor a last use says anything "
            "about the next request."
        )
    chances = probabilities(scenario, range(scenario.replications))[:, 0]
    share = np.sort(chances)[:, -_FAVOURITES:].sum(axis=1).mean()
    found = winner_of(comparison, "wbd", "wp") == "wp"
    return (
        f"The {_FAVOURITES} most popular of the {scenario.tools} tools get {share:.0%} of the "
        "requests."
        + " Frequency finds them by counting, while Recency takes one chance use of a rare tool "
        "for a sign that it is in demand." * found
    )


LESSON = Lesson(
    title="The last use, or all of them?",
    setting=(
        "What in the past tells a rule most? Recency looks at a tool's last use, and Frequency "
        "counts all its uses; both weigh size. 25 tools are requested at random, and their "
        "popularity never changes. The slider sets how uneven it is: at 0 all are alike."
    ),
    formula=(
        r"\begin{aligned}\text{Recency}&:\ \text{periods since the last use}\\"
        r"\text{Frequency}&:\ \text{periods so far}\div\text{uses so far}\end{aligned}"
    ),
    question="Which costs less?",
    choices=("Recency (wbd)", "Frequency (wp)", NEITHER),
    knob=Knob("How uneven demand is, Var(Pr)", (0, 0.0005, 0.001, 0.002, 0.004), 0.001),
    scenario=lambda variance: _STEADY.changed(variance=variance),
    answer=duel,
    explain=_explain,
    moral=(
        "If some tools really are more popular than others, a count of all uses shows it better "
        "than the last use alone."
    ),
    link="frequency",
    picture=("popularity",),
    opens_after=100,
)
