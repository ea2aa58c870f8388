"""How results are shown. None of this changes a cost."""

from typing import Literal

from toolswitch_core.policies import POLICIES
from toolswitch_core.scenario import needs
from toolswitch_core.scenario.axis import Parameter
from toolswitch_core.scenario.base import Settings, setting

MOST_HIGHLIGHTED = 2
Show = Literal["total", "per-period", "gap", "difference", "slots", "winners"]
_MAPPED = needs.Need(lambda use: use.scenario.view.show == "winners", "No map of winners is shown")


class View(Settings):
    highlight: tuple[str, ...] = setting(
        (), "Highlight", "One or two policies to draw in colour; the rest turn grey."
    )
    show: Show = setting(
        "total", "Show", "The chart that Trade-offs leads with.", needs=[needs.SWEPT]
    )
    together_with: Parameter | None = setting(
        None,
        "Together with",
        "The second setting in the map of who wins where.",
        needs=[needs.SWEPT, _MAPPED],
    )
    cost_to_reach: float | None = setting(
        None,
        "Cost to reach",
        "For the chart of slots needed, in slots moved or in minutes, as cost is counted. "
        "Blank: about what the best policy costs now.",
        0,
        10**12,
        needs=[needs.SWEPT],
    )
    floor: bool = setting(
        True, "Show the online floor", "The mean cost that no rule can beat without seeing ahead."
    )

    def conflicts(self) -> dict[str, str]:
        if unknown := [name for name in self.highlight if name not in POLICIES]:
            return {
                "highlight": f'There is no policy "{unknown[0]:.60}" to highlight. '
                f"Choose from {', '.join(POLICIES)}."
            }
        if len(self.highlight) > MOST_HIGHLIGHTED:
            return {"highlight": "More than two policies are highlighted. Choose one or two."}
        return {}
