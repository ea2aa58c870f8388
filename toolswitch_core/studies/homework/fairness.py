"""Whether one instance makes a fair exercise, and how hard it is."""

from dataclasses import dataclass
from enum import Enum
from math import comb

from toolswitch_core import limits
from toolswitch_core.model import Instance
from toolswitch_core.studies.classroom.candidates import Candidate, best_candidates
from toolswitch_core.studies.classroom.replay import Decision, Replay

FEWEST_CHOICES = 3
CLEAR_LEAD = 1.02  # of the best score over the next, so that rounding to three digits is safe


class Flaw(Enum):
    """Why an instance is no exercise. Each value gives the cause and the remedy."""

    FEW_CHOICES = (
        f"the rule has fewer than {FEWEST_CHOICES} real choices to make. Use more periods, and a "
        "capacity that holds about half of the tools, and at least two"
    )
    TOO_LARGE = (
        f"a decision has more than {limits.MAX_SHEET_TOOLS} tools or {limits.MAX_SHEET_SETS} sets "
        "to compare, which is too many by hand. Lower the capacity, or use jobs that need fewer "
        "tools"
    )
    CLOSE_CALL = (
        "two sets score too nearly the same to tell apart by hand. Use fewer periods or a lower "
        "capacity, or another policy"
    )


@dataclass(frozen=True)
class Variant:
    """One student's exercise.

    Attributes:
        decisions: how often room must be made.
        choices: how many of those decisions could go more than one way.
        has_tie: whether one falls to the sheet's rule for tools of equal size and distance.
    """

    instance: Instance
    cost: int
    decisions: int
    choices: int
    has_tie: bool


def assess(replay: Replay) -> Variant | Flaw:
    sizes = replay.instance.sizes.tolist()
    decisions = choices = 0
    has_tie = False
    for decision in (each for scene in replay.scenes() for each in scene.decisions):
        decisions += 1
        removable = [sizes[tool] for tool in decision.removable]
        if sum(removable) - min(removable) < decision.need:
            continue
        choices += 1
        sets = _set_count(decision)
        if len(removable) > limits.MAX_SHEET_TOOLS or sets > limits.MAX_SHEET_SETS:
            return Flaw.TOO_LARGE
        if decision.candidates[1:] and _is_close(decision, decision.candidates[1]):
            if not _only_equal_tools_tie(decision, sizes):
                return Flaw.CLOSE_CALL
            has_tie = True
    if choices < FEWEST_CHOICES:
        return Flaw.FEW_CHOICES
    return Variant(replay.instance, replay.cost, decisions, choices, has_tie)


def _set_count(decision: Decision) -> int:
    if not decision.candidates:
        return 0
    most = max(decision.max_set, len(decision.removed))
    tools = len(decision.removable)
    return sum(comb(tools, count) for count in range(1, min(most, tools) + 1))


def _is_close(decision: Decision, rival: Candidate) -> bool:
    return rival.score * CLEAR_LEAD > decision.candidates[0].score


def _only_equal_tools_tie(decision: Decision, sizes: list[int]) -> bool:
    """Whether every close rival is the chosen set with tools swapped for their equals."""

    def figures(option: Candidate) -> list[tuple[int, float]]:
        return sorted((sizes[tool], decision.distances[tool]) for tool in option.tools)

    chosen = figures(decision.candidates[0])
    for rival in best_candidates(
        decision.distances, sizes, decision.need, decision.max_set, limits.MAX_SHEET_SETS
    ):
        if not _is_close(decision, rival):
            break
        if figures(rival) != chosen:
            return False
    return True
