"""What the online floor says about the gap between a rule and the benchmark."""

from collections.abc import Callable, Sequence
from typing import Any

from numpy.typing import NDArray

from toolswitch_core.exhibits.words import count, listed, policy_name, steps_between, with_margin
from toolswitch_core.policies import online
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.floor import (
    FEWEST_REPLICATIONS,
    FLOOR,
    bound_by_floor,
    split_gap,
    why_no_floor,
)
from toolswitch_core.studies.units import cost_unit, is_tiny

MEANING = (
    "The online floor is a mean cost that no rule can beat without seeing ahead, even if it is "
    "told the true chance of every request. A single run can fall below it."
)
Costs = Callable[[str], NDArray[Any]]  # of a policy or of `FLOOR`, by replication


def why_not_shown(scenario: Scenario, points: Sequence[Scenario] = ()) -> str:
    """Say why pages and reports leave the floor out. Empty if they can show it."""
    one_run = "The online floor bounds a mean, not a single run. Use more replications to see it."
    return why_no_floor(scenario, points) or (one_run if scenario.run_count == 1 else "")


def too_few_replications(scenario: Scenario) -> str:
    """Caution against conclusions, if the replications cannot carry any."""
    if scenario.run_count >= FEWEST_REPLICATIONS:
        return ""
    runs = count(scenario.run_count, "replication")
    return f"The online floor bounds only a mean, so draw no conclusion from {runs}."


def floor_detail(scenario: Scenario, ranking: Sequence[str], benchmark: str, costs: Costs) -> str:
    """Split the gap of the first policy in `ranking` for which the floor holds."""
    if caution := too_few_replications(scenario):
        return caution
    bound = bound_by_floor(scenario, ranking)
    said = [gap_in_words(scenario, bound[0], benchmark, costs)] if bound else []
    if exempt := [name for name in online(ranking) if name not in bound]:
        names = listed(map(policy_name, exempt))
        said.append(f"The floor does not hold for {names}, which can see ahead.")
    return " ".join(filter(None, said))


def gap_in_words(scenario: Scenario, policy: str, benchmark: str, costs: Costs) -> str:
    """Say how much of a policy's gap nobody can avoid, and how much a better rule might win.

    Empty if there is no clear gap, or if the replications are too few to split it.
    """
    own, floor, best = costs(policy), costs(FLOOR), costs(benchmark)
    split, name, unit = split_gap(own, floor, best), policy_name(policy), cost_unit(scenario)
    if split is None:
        return ""
    if split.unavoidable.low <= 0:
        return (
            "The online floor is not clearly above the benchmark, so it does not show that any "
            f"of {name}'s gap is unavoidable."
        )
    if split.avoidable.low <= 0:
        most = split.avoidable.high
        rest = f": a better rule could win at most {unit.say(most)}" if most > 0 else ""
        return f"{name} is not clearly above the online floor{rest}."
    parts, places = steps_between(best.mean(), floor.mean(), own.mean())
    lost, open_to_win, gap = (f"{each:,.{places}f}" for each in (*parts, sum(parts)))
    if not is_tiny(scenario, sum(parts)):
        lost += f" ({with_margin(split.share.value, split.share.high, '.0%')})"
    return (
        f"Of {name}'s gap of {gap} {unit.name}, at least {lost} is the price of not knowing the "
        f"future; a better rule could win at most {open_to_win}."
    )
