"""The exhibits that go into a report, a workbook or a deck."""

from collections.abc import Callable, Iterable

from toolswitch_core.errors import ToolswitchError
from toolswitch_core.exhibits.capacity import capacity_exhibit
from toolswitch_core.exhibits.comparison import comparison_exhibit, floor_exhibit
from toolswitch_core.exhibits.data import data_exhibit
from toolswitch_core.exhibits.paper import claims_exhibit, experiment_exhibit
from toolswitch_core.exhibits.parts import Exhibit
from toolswitch_core.exhibits.tradeoffs import tradeoff_exhibits
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies import paper
from toolswitch_core.studies.compare import compare_as_viewed
from toolswitch_core.studies.planning import plan_capacity
from toolswitch_core.studies.work import INLINE, Work


def _compare(scenario: Scenario, work: Work) -> list[Exhibit]:
    comparison = compare_as_viewed(scenario, work)
    return [comparison_exhibit(comparison), *filter(None, [floor_exhibit(comparison)])]


def _paper(scenario: Scenario, work: Work) -> list[Exhibit]:
    seed = scenario.seed
    readings = paper.both_readings(seed=seed, work=work)
    results = readings[scenario.start]
    claims = paper.verdicts(readings, paper.heuristic_and_optimum(seed, work), scenario.start)
    return [
        claims_exhibit(results, claims, seed),
        *(experiment_exhibit(each, seed) for each in results),
    ]


SECTIONS: dict[str, Callable[[Scenario, Work], list[Exhibit]]] = {
    "compare": _compare,
    "trade-offs": tradeoff_exhibits,
    "capacity": lambda scenario, work: [capacity_exhibit(plan_capacity(scenario, work))],
    "data": lambda scenario, work: [data_exhibit(scenario.data)] if scenario.data else [],
    "paper": _paper,
}
USUAL_SECTIONS = ("compare", "trade-offs", "capacity", "data")


def collect(
    scenario: Scenario, sections: Iterable[str] = USUAL_SECTIONS, work: Work = INLINE
) -> list[Exhibit]:
    if unknown := [name for name in sections if name not in SECTIONS]:
        raise ToolswitchError(
            f'There is no section "{unknown[0]}". Choose from {", ".join(SECTIONS)}.'
        )
    return [exhibit for name in sections for exhibit in SECTIONS[name](scenario, work)]
