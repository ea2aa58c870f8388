"""What a slot is worth at each place in an order, from the linear relaxation of its gaps."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from toolswitch_core.scheduling.budget import Budget
from toolswitch_core.scheduling.plans.gaps import Gaps
from toolswitch_core.scheduling.problem import Floats

if TYPE_CHECKING:
    from highspy import Highs

ROUND_SECONDS = 0.1
FIRST_STEP = 2.0  # of an estimate: the power of e by which a whole magazine's excess raises a price
PIVOTS_A_GAP = 0.4  # about what the simplex method takes


class Relaxation(NamedTuple):
    prices: Floats
    kept: Floats  # the share of each gap


def estimate(gaps: Gaps, rounds: int, budget: Budget) -> Relaxation:
    """Start from one price for all places, then raise it where overbooked and lower it elsewhere.

    These prices change smoothly from place to place, and the more so the fewer the rounds.
    """
    slots = gaps.size * (gaps.end - gaps.start)
    worth = gaps.cost / np.maximum(slots, gaps.size)
    best_first = np.argsort(-worth, kind="stable")
    last = min(len(gaps) - 1, slots[best_first].cumsum().searchsorted(gaps.slack.sum()))
    first_price = max(worth[best_first[last]], worth[worth > 0].min(initial=1))
    prices, kept = np.full(len(gaps.slack), first_price), np.zeros(len(gaps))
    for done in range(rounds):
        keep = gaps.gains(prices) > 0
        excess = (gaps.slots_waiting(keep) - gaps.slack) / (gaps.slack.max() + 1)
        prices = prices * np.exp(FIRST_STEP * (1 - done / rounds) * excess.clip(-1, 1))
        kept += keep * (2 * done >= rounds)
    budget.spend((rounds + 10) * round_seconds(gaps))
    return Relaxation(prices, kept / (rounds // 2))


def round_seconds(gaps: Gaps) -> float:
    return 2.5e-5 + 1.6e-8 * len(gaps)


def relax(gaps: Gaps, budget: Budget) -> Relaxation | None:
    """Solve the relaxation by the dual simplex method, or return None if that takes too long."""
    setting_up = 1e-3 + 1e-6 * len(gaps)
    pivot = 3e-6 + 1e-9 * len(gaps) + 5e-9 * len(gaps.slack)
    if not budget.allows(2 * setting_up + PIVOTS_A_GAP * len(gaps) * pivot):
        return None
    highs = budget.run(_new_solver)
    scale = max(1.0, gaps.cost.max())
    _add_flow(highs, gaps, scale)
    highs.setOptionValue("simplex_iteration_limit", int(ROUND_SECONDS / pivot))
    while True:
        highs.run()
        budget.spend(setting_up + pivot * highs.getInfo().simplex_iteration_count)
        if highs.getModelStatus().name != "kIterationLimit":
            break
        if not budget.allows():
            return None
    if highs.getModelStatus().name != "kOptimal":
        return None
    solution = highs.getSolution()
    prices = scale * np.diff(solution.row_dual).clip(0)
    return Relaxation(prices, np.array(solution.col_value[: len(gaps)]) / gaps.size)


def _new_solver() -> "Highs":
    import highspy  # slow to import, and not needed for tools that are alike

    highs = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "solver": "simplex", "presolve": "off"}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    return highs


def _add_flow(highs: "Highs", gaps: Gaps, scale: float) -> None:
    """Slots flow from place to place, along a gap or idle, so a column has only two entries."""
    places = np.arange(len(gaps.slack))
    supply = np.diff(gaps.slack, prepend=0, append=0).astype(float)
    highs.addRows(len(supply), supply, supply, 0, [], [], [])
    tails, heads = np.append(gaps.start, places), np.append(gaps.end, places + 1)
    arcs = tails < heads
    highs.addCols(
        len(tails),
        np.append(-gaps.cost / gaps.size / scale, 0.0 * places),
        np.zeros(len(tails)),
        np.append(gaps.size, np.full(len(places), np.inf)),
        2 * arcs.sum(),
        2 * (arcs.cumsum() - arcs),
        np.column_stack((tails, heads))[arcs].ravel(),
        np.tile([1.0, -1.0], arcs.sum()),
    )
