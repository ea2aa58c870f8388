"""Recency against Frequency, when the tools' popularity changes."""

from toolswitch_core.scenario import PRESETS, Scenario
from toolswitch_core.studies.classroom.lessons.lesson import (
    NEITHER,
    Knob,
    Lesson,
    cost,
    duel,
    winner_of,
)
from toolswitch_core.studies.compare import Comparison

_SET_4 = PRESETS["set4"].scenario


def _scenario(phases: float) -> Scenario:
    table = _SET_4.phase_table[: int(phases)]
    return _SET_4.changed(
        phase_table=table,
        periods=sum(phase.length for phase in table),
        replications=30,
        policies=("wbd", "wp", "exp"),
    )


def _explain(comparison: Comparison) -> str:
    return f"{_after_a_shift(comparison)} {_middle_way(comparison)}"


def _after_a_shift(comparison: Comparison) -> str:
    changes = comparison.scenario.phase_changes
    if not changes:
        return "With one phase, demand never shifts, and every old count stays a good guide."
    curves = comparison.cumulative
    at_the_shift = curves[curves["x"] == changes[0]].set_index("policy")["value"]
    short, long = (round(at_the_shift[name]) for name in ("wbd", "wp"))
    later_short, later_long = cost(comparison, "wbd") - short, cost(comparison, "wp") - long
    reason = ", because it goes on protecting old favourites" * (later_long > later_short)
    return (
        f"Until demand first shifts, Recency costs {short} and Frequency {long}. "
        f"From then on Recency costs {later_short} and Frequency {later_long}{reason}."
    )


def _middle_way(comparison: Comparison) -> str:
    best = winner_of(comparison, "wbd", "wp", "exp") == "exp"
    return f"Smoothed frequency costs {cost(comparison, 'exp')}{', less than either' * best}."


LESSON = Lesson(
    title="How much to remember",
    setting=(
        "In a shop, demand need not stay the same. Five tools share three slots, and each phase "
        "has another favourite. Frequency weighs the whole past equally, and Recency remembers "
        "only the last use. A third rule, Smoothed frequency, counts uses but lets old ones fade."
    ),
    formula=(
        r"\begin{aligned}\text{new chance}&=(1-\alpha)\times\text{old chance}\\"
        r"&+\alpha\times\text{share of the latest requests}\end{aligned}"
    ),
    question="Of Recency and Frequency, which costs less?",
    choices=("Recency, the short memory", "Frequency, the long memory", NEITHER),
    knob=Knob("Phases of 200 periods", (1, 2, 3, 4), 4),
    scenario=_scenario,
    answer=duel,
    explain=_explain,
    moral="A long memory helps while demand stays the same, and misleads once it has changed.",
    link="memory",
    picture=("popularity",),
    opens_after=215,
)
