"""The settings that both a scenario and the Python functions take, each declared once.

They stand below `scenario/` because the engine and the scheduler cannot import it.
"""

from numbers import Integral, Real
from typing import Any, NamedTuple

from toolswitch_core import limits
from toolswitch_core.errors import ToolswitchError

MAX_SWITCH_SECONDS = 86_400
SEARCH_SHARE = 0.6  # of a schedule's time limit, when no effort is given


class Setting(NamedTuple):
    """The arguments of `scenario.base.setting`."""

    default: Any
    title: str
    help: str
    low: float
    high: float

    def check(self, name: str, value: Any, *, whole: bool = False) -> None:
        """Refuse a Python caller's value that is out of range; `name` is the argument's."""
        if value is self.default:
            return
        kind: Any = Integral if whole else Real
        if not (isinstance(value, kind) and self.low <= value <= self.high):
            number = "a whole number" if whole else "a number"
            raise ToolswitchError(
                f"{name} is {value!r}. Give {number} from {self.low} to {self.high:,}."
            )


SEED = Setting(1, "Seed", "The same seed gives the same requests and results.", 0, limits.MAX_SEED)
MAX_SET = Setting(
    None,
    "Most tools removed at once, L",
    "Blank: largest size ÷ smallest size, rounded up.",
    1,
    limits.MAX_TOOLS,
)
ALPHA = Setting(
    0.5, "Smoothing weight, alpha", "How much exp trusts the latest block of periods.", 0, 1
)
LENGTH = Setting(
    None, "Block length", "Periods between updates of exp. Blank: 2N.", 1, limits.MAX_REQUESTS
)
WINDOW = Setting(
    10,
    "Forecast window, W",
    "Jobs that lookahead knows beyond the present one.",
    0,
    limits.MAX_WINDOW,
)
TIME_LIMIT = Setting(
    10.0,
    "Seconds for one proof",
    "After this the optimum's search returns its best schedule and a bound.",
    0,
    limits.MAX_TIME_LIMIT,
)
EFFORT = Setting(
    None,
    "Effort",
    "Seconds of search on a usual computer. The same seed and effort give the same plan. "
    f"Blank: {SEARCH_SHARE:.0%} of the time limit.",
    0,
    limits.MAX_TIME_LIMIT,
)
SWITCH_SECONDS = Setting(
    60.0,
    "Seconds per switch",
    "Machine time lost for one removal and the load that matches it.",
    0,
    MAX_SWITCH_SECONDS,
)
SLOT_SECONDS = Setting(
    5.0, "Seconds per slot", "Further time for each slot moved, out or in.", 0, MAX_SWITCH_SECONDS
)
STOP_SECONDS = Setting(
    0.0,
    "Seconds per stop",
    "Time lost whenever the machine stops to change tools, however many are changed.",
    0,
    MAX_SWITCH_SECONDS,
)
