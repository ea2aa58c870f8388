"""The conditions under which a setting has an effect. A setting names its own with `needs=`."""

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, NamedTuple

from toolswitch_core.engine import Policy
from toolswitch_core.policies import OPTIMUM, get_policy, heuristic_for, online

if TYPE_CHECKING:
    from toolswitch_core.scenario.settings import Scenario


class Use(NamedTuple):
    """A scenario, and what is asked of it.

    `asked` holds a report's sections or a command's name, and the command's own flags that matter:
    "as_json", "gif" and "loaded".
    """

    scenario: "Scenario"
    asked: Collection[str]

    def asks_for(self, *names: str) -> bool:
        return any(name in self.asked for name in names)

    @property
    def policies(self) -> list[Policy]:
        """Those that may run. A capacity plan tries every online rule."""
        scenario = self.scenario
        benchmarks = {"forward": [heuristic_for(scenario.cost)], "optimal": [OPTIMUM]}
        names = [
            *scenario.policies,
            *benchmarks.get(scenario.benchmark, [heuristic_for(scenario.cost), OPTIMUM]),
            *(online() if self.asks_for("capacity") else ()),
        ]
        return [get_policy(name) for name in names]


class Need(NamedTuple):
    """`otherwise` says why the setting does nothing when the condition does not hold."""

    holds: Callable[[Use], object]
    otherwise: str


def read_by_a_policy(name: str) -> Need:
    return Need(
        lambda use: (
            any(name in policy.parameters for policy in use.policies)
            or (use.asks_for("trade-offs") and use.scenario.view.together_with == name)
        ),
        "None of the chosen policies has this parameter",
    )


GENERATED = Need(lambda use: not use.scenario.data, "Your data replaces generated demand")
INDEPENDENT = Need(
    lambda use: use.scenario.demand == "independent", "Demand comes from part programs"
)
PROGRAMS = Need(
    lambda use: use.scenario.demand == "programs", "Demand is independent, not part programs"
)
NO_PHASE_TABLE = Need(lambda use: not use.scenario.phase_table, "The phase table sets the demand")
DRAWN = (GENERATED, INDEPENDENT, NO_PHASE_TABLE)
SEVERAL_PHASES = Need(lambda use: use.scenario.phases > 1, "There is only one phase")
NOT_LOADED = Need(
    lambda use: (
        not (
            use.asks_for("schedule") and (use.asks_for("loaded") or use.scenario.scheduling.loaded)
        )
    ),
    "The magazine file says what is loaded at the start",
)
SIMULATED = Need(
    lambda use: set(use.asked) - {"capacity", "as_json"},
    "A capacity plan counts minutes, from a magazine that is already in use",
)
SEARCHED = Need(
    lambda use: use.asks_for("schedule") or any(policy.search_seconds for policy in use.policies),
    "The optimum is not searched for",
)
TIMED = Need(
    lambda use: (
        use.scenario.cost == "seconds"
        or use.asks_for("capacity", "schedule", "as_json")
        or any(policy.weighs_time(use.scenario.options) for policy in use.policies)
    ),
    "Cost is counted in slots, not in seconds",
)
NO_OFFERS = Need(
    lambda use: not use.scenario.planner.offers, "The offers give the capacities and their prices"
)
PLANNED = Need(lambda use: use.asks_for("capacity"), "There is no capacity section")
SWEPT = Need(lambda use: use.asks_for("trade-offs"), "There is no trade-offs section")
