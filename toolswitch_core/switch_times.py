"""How long a switch takes: the one place that turns tools into seconds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike, NDArray

from toolswitch_core import shared_settings as shared
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.model import COST_PER_SLOT_REMOVED

ROUNDING = 1e-9  # relative; sums of the same seconds in another order differ by less


@dataclass(frozen=True)
class SwitchTimes:
    """The seconds that one switch takes, which is a removal with the load to match.

    A switch takes `switch_seconds` + 2 x size x `slot_seconds`, unless the tool has its own time.

    Attributes:
        switch_seconds: the part of a switch that is the same for every tool.
        slot_seconds: further time for each slot moved, out or in.
        own: the whole time of a switch, for the tools that have their own, by tool number.

    >>> SwitchTimes(60, 5, own={2: 600}).per_tool([1, 3, 1]).tolist()
    [70.0, 90.0, 600.0]
    """

    switch_seconds: float = shared.SWITCH_SECONDS.default
    slot_seconds: float = shared.SLOT_SECONDS.default
    own: Mapping[int, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        shared.SWITCH_SECONDS.check("switch_seconds", self.switch_seconds)
        shared.SLOT_SECONDS.check("slot_seconds", self.slot_seconds)
        if not isinstance(self.own, Mapping):
            raise ToolswitchError("own is not a dict. Give one with tool numbers as keys.")
        for tool, seconds in self.own.items():
            if not isinstance(tool, Integral) or int(tool) < 0:
                raise ToolswitchError(f"own names the tool {tool!r}. Give tool numbers, from 0.")
            shared.SWITCH_SECONDS.check(f"The time of tool {tool}", seconds)
        object.__setattr__(self, "own", dict(self.own))  # the caller may go on changing theirs

    def __hash__(self) -> int:
        return hash((self.switch_seconds, self.slot_seconds, frozenset(self.own.items())))

    def per_tool(self, sizes: ArrayLike) -> NDArray[np.float64]:
        """Return the seconds of one switch of each tool, given every tool's size.

        `sizes` may have a row for each of several instances.
        """
        slots_moved = COST_PER_SLOT_REMOVED * np.asarray(sizes, np.float64)
        seconds = self.switch_seconds + slots_moved * self.slot_seconds
        if self.own and max(self.own) >= seconds.shape[-1]:
            raise ToolswitchError(
                f"There is a time for tool {max(self.own)}, but the tools are numbered from 0 to "
                f"{seconds.shape[-1] - 1}. Remove it, or correct its number."
            )
        seconds[..., list(self.own)] = list(self.own.values())
        return seconds


def settled(bound: float, seconds: float) -> float:
    """A lower bound; or `seconds` if only rounding parts the two, so that `==` shows a proof."""
    return float(seconds if abs(seconds - bound) <= ROUNDING * bound else bound)
