"""The two readings of how the paper's runs began, on which its text and its tables disagree."""

from collections.abc import Sequence
from itertools import count, islice
from typing import Final, Literal

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.demand import one_instance
from toolswitch_core.policies import HEURISTIC
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.floor import floor_at_points
from toolswitch_core.studies.grid import run_grid
from toolswitch_core.studies.work import Work

Start = Literal["empty", "full"]
EMPTY: Final = "empty"
FULL: Final = "full"
STARTS: tuple[Start, ...] = (FULL, EMPTY)
ALL_TOOLS_FIT = 250  # the capacity at which the paper reports that they did
# The heuristic chooses its own first tools, and naive never holds any.
_ALWAYS_EMPTY = (HEURISTIC, "naive")
_SIZE_SETTINGS = ("seed", "tools", "size_min", "size_max")


def costs_under(
    start: Start, points: Sequence[Scenario], policies: Sequence[str], work: Work
) -> dict[str, NDArray[np.int64]]:
    """Each policy's costs, by point and replication."""
    if start == EMPTY:
        return {name: each.cost for name, each in run_grid(points, policies, work).items()}
    chosen, costs = _replications_that_fit(points[0]), {}
    for number, name in enumerate(policies):
        # Copied unchecked, as the instances passed over do not count towards the user's limit.
        changes = {
            "replications": chosen[-1] + 1,
            "start": EMPTY if name in _ALWAYS_EMPTY else FULL,
        }
        drawn = [point.model_copy(update=changes) for point in points]
        costs[name] = run_grid(drawn, [name], work.part(number, len(policies)))[name].cost[
            :, chosen
        ]
    return costs


def floor_under(start: Start, points: Sequence[Scenario], work: Work) -> NDArray[np.float64]:
    """The online floor on the instances of `costs_under`, by point and replication."""
    if start == EMPTY:
        return floor_at_points(points, work)
    chosen = _replications_that_fit(points[0])
    changes = {"replications": chosen[-1] + 1, "start": FULL}
    return floor_at_points([point.model_copy(update=changes) for point in points], work)[:, chosen]


def _replications_that_fit(scenario: Scenario) -> list[int]:
    brief = Scenario(**{name: getattr(scenario, name) for name in _SIZE_SETTINGS}, periods=1)
    fitting = (n for n in count() if one_instance(brief, n).sizes.sum() <= ALL_TOOLS_FIT)
    return list(islice(fitting, scenario.replications))
