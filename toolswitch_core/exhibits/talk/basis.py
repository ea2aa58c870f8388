"""A talk's assumptions, few and short enough for one slide."""

from collections.abc import Sequence

from toolswitch_core.exhibits.advice.amounts import exact, money_unit, with_currency
from toolswitch_core.exhibits.parts import Exhibit, Statement
from toolswitch_core.exhibits.words import (
    COST_RULE,
    TIME_RULE,
    count,
    interval_note,
    listed,
    sentences,
    times_note,
)
from toolswitch_core.scenario import Scenario

PAPER_SETTINGS = Statement(
    "The paper", "Its experiments use its own settings, and count cost in slots moved."
)
APPENDIX_NOTE = (
    "An example of capacity advice. Demand is generated, so it says nothing about a real shop."
)


def main_assumptions(scenario: Scenario, exhibits: Sequence[Exhibit]) -> list[Statement]:
    cost = sentences(TIME_RULE, times_note(scenario)) if scenario.cost == "seconds" else COST_RULE
    start = "full" if scenario.start == "full" else "empty"
    if scenario.data and scenario.data.instance.loaded:
        start = "with the tools that your files give"
    magazine = (
        f"{count(scenario.capacity, 'slot')}, unless a chart varies that. It starts {start}, and "
        "tools never wear out."
    )
    return [
        Statement("Demand", sentences(demand_in_words(scenario), _sizes(scenario))),
        Statement("Magazine", magazine),
        Statement("Cost", cost),
        Statement("Noise", f"All rules meet the same requests. {interval_note(scenario)}"),
        *dict.fromkeys(each for exhibit in exhibits for each in exhibit.assumptions),
    ]


def sizes_vary(scenario: Scenario) -> bool:
    """Whether each of several runs draws its own tool sizes."""
    return not scenario.data and scenario.run_count > 1 and scenario.size_min < scenario.size_max


def _sizes(scenario: Scenario) -> str:
    span = f"{scenario.size_min:,} to {scenario.size_max:,} slots"
    return f"Each run draws new tool sizes, from {span}." * sizes_vary(scenario)


def times_and_prices(scenario: Scenario) -> Statement:
    """Those that capacity advice rests on, with ours told from the user's."""
    planner, own = scenario.planner, len(scenario.switch_times.own)
    inputs = {
        "switch_seconds": f"{exact(planner.switch_seconds)} s a switch",
        "slot_seconds": f"{exact(planner.slot_seconds)} s a slot moved",
        "hourly_rate": f"{with_currency(exact(planner.hourly_rate), planner)} a machine hour",
        "slot_price": f"{with_currency(exact(planner.slot_price), planner)} to buy a slot",
        "years": f"a {exact(planner.years)}-year write-off",
    }
    if planner.offers:
        del inputs["slot_price"]
    if own == scenario.tool_count:
        del inputs["switch_seconds"], inputs["slot_seconds"]
    ours = [text for name, text in inputs.items() if planner.is_example(name)]
    given = [text for text in inputs.values() if text not in ours]
    given += ["the vendor's offers"] * bool(planner.offers)
    given += [f"the switch times of {count(own, 'tool')}"] * bool(own)
    said = sentences(
        f"Given: {listed(given)}." * bool(given),
        f"Our examples: {listed(ours)}." * bool(ours),
        f"Money is in {money_unit(planner)}." * (not planner.currency.strip()),
    )
    return Statement("Times and prices", said)


def demand_in_words(scenario: Scenario) -> str:
    work = f"{count(scenario.job_count, 'job')} for {count(scenario.tool_count, 'tool')}"
    if scenario.data:
        return f"{work}, from {scenario.data.label}."
    changes = scenario.phase_changes
    if len(changes) > 1:
        work += f", with demand that shifts {len(changes):,} times"
    elif changes:
        work += f", with demand that shifts after period {changes[0]:,}"
    return f"Generated, not measured: {count(scenario.run_count, 'run')} of {work}."
