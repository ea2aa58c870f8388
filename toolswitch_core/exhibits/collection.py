"""The exhibits that go into a report, a workbook or a deck."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from toolswitch_core.errors import ToolswitchError
from toolswitch_core.exhibits.capacity import capacity_exhibit
from toolswitch_core.exhibits.comparison import comparison_exhibit, floor_exhibit
from toolswitch_core.exhibits.data import data_exhibit
from toolswitch_core.exhibits.paper import claims_exhibit, experiment_exhibit
from toolswitch_core.exhibits.parts import Exhibit, Part, Statement
from toolswitch_core.exhibits.talk.basis import PAPER_SETTINGS, times_and_prices
from toolswitch_core.exhibits.talk.conclusions import room_to_improve, which_rule
from toolswitch_core.exhibits.talk.rules import introducing
from toolswitch_core.exhibits.tradeoffs import tradeoff_exhibits
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies import paper
from toolswitch_core.studies.compare import compare_as_viewed
from toolswitch_core.studies.planning import plan_capacity
from toolswitch_core.studies.work import INLINE, Work


def _compare(scenario: Scenario, work: Work) -> list[Exhibit]:
    comparison = compare_as_viewed(scenario, work)
    floor = floor_exhibit(comparison)
    room = Statement("Room for a better rule", floor.finding) if floor else None
    conclusions = filter(None, [which_rule(comparison), room or room_to_improve(comparison)])
    compared = replace(comparison_exhibit(comparison), conclusions=tuple(conclusions))
    return [compared, floor] if floor else [compared]


def _trade_offs(scenario: Scenario, work: Work) -> list[Exhibit]:
    """Only the exhibit that the view leads with adds a conclusion."""
    first, *others = tradeoff_exhibits(scenario, work)
    return [first if first.conclusions else _concluding(first), *others]


def _capacity(scenario: Scenario, work: Work) -> list[Exhibit]:
    exhibit = capacity_exhibit(plan_capacity(scenario, work))
    exhibit = replace(exhibit, tables=tuple(introducing(t, scenario) for t in exhibit.tables))
    advice, prices = Statement("What to do", exhibit.finding), times_and_prices(scenario)
    return [replace(exhibit, conclusions=(advice,), assumptions=(prices,))]


def _concluding(exhibit: Exhibit) -> Exhibit:
    """For an exhibit whose finding is also its conclusion."""
    return replace(exhibit, conclusions=(Statement(exhibit.title, exhibit.finding),))


def _paper(scenario: Scenario, work: Work) -> list[Exhibit]:
    seed = scenario.seed
    readings = paper.both_readings(seed=seed, work=work)
    results = readings[scenario.start]
    claims = paper.verdicts(readings, paper.heuristic_and_optimum(seed, work), scenario.start)
    return [
        replace(_concluding(claims_exhibit(results, claims, seed)), assumptions=(PAPER_SETTINGS,)),
        *(experiment_exhibit(each, seed) for each in results),
    ]


SECTIONS: dict[str, Callable[[Scenario, Work], list[Exhibit]]] = {
    "compare": _compare,
    "trade-offs": _trade_offs,
    "capacity": _capacity,
    "data": lambda scenario, work: [data_exhibit(scenario.data)] if scenario.data else [],
    "paper": _paper,
}
USUAL_SECTIONS = ("compare", "trade-offs", "capacity", "data")


def part_of(section: str, scenario: Scenario) -> Part:
    """Advice and a description of the data say nothing of a real shop if demand is generated."""
    if section in ("capacity", "data") and not scenario.data:
        return "appendix"
    return "context" if section == "data" else "findings"


def collect(
    scenario: Scenario, sections: Iterable[str] = USUAL_SECTIONS, work: Work = INLINE
) -> list[Exhibit]:
    if unknown := [name for name in sections if name not in SECTIONS]:
        raise ToolswitchError(
            f'There is no section "{unknown[0]}". Choose from {", ".join(SECTIONS)}.'
        )
    return [
        replace(exhibit, part=part_of(name, scenario))
        for name in sections
        for exhibit in SECTIONS[name](scenario, work)
    ]
