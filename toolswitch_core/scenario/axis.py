"""Which setting a sweep varies, and over what range."""

from typing import Literal, get_args

from toolswitch_core import limits
from toolswitch_core.scenario import needs
from toolswitch_core.scenario.base import Settings, setting

Parameter = Literal[
    "capacity",
    "periods",
    "tools",
    "variance",
    "unevenness",
    "size_max",
    "alpha",
    "length",
    "window",
]
PARAMETERS: tuple[Parameter, ...] = get_args(Parameter)
USUAL_POINTS = 13


class Axis(Settings):
    group_needs = (needs.SWEPT,)

    parameter: Parameter = setting(
        "capacity", "Vary", "The setting on the horizontal axis; all others stay as they are."
    )
    first: float | None = setting(
        None, "From", "Blank: a range that suits the scenario.", 0, 1_000_000_000
    )
    last: float | None = setting(
        None, "To", "Blank: a range that suits the scenario.", 0, 1_000_000_000
    )
    points: int = setting(
        USUAL_POINTS, "Points", "How many values to try.", 2, limits.MAX_SWEEP_POINTS
    )
    spacing: Literal["auto", "round", "even"] = setting(
        "auto",
        "Spacing",
        "round: about that many round values. even: exactly that many, evenly spaced. "
        "auto: round, unless the range or the points are given.",
    )

    @property
    def rounded(self) -> bool:
        untouched = (self.first, self.last, self.points) == (None, None, USUAL_POINTS)
        return untouched if self.spacing == "auto" else self.spacing == "round"

    def conflicts(self) -> dict[str, str]:
        if self.first is not None and self.last is not None and self.first > self.last:
            return {"last": f"The range ends before it starts. End it at {self.first:g} or more."}
        return {}
