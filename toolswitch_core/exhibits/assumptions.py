"""What a report's or a deck's figures rest on."""

from collections.abc import Sequence

import pandas as pd

from toolswitch_core.exhibits.floor import MEANING
from toolswitch_core.exhibits.parts import Exhibit, Table
from toolswitch_core.exhibits.words import COST_RULE, TIME_RULE, sentences, times_note
from toolswitch_core.policies import get_policy
from toolswitch_core.scenario import Planner, Scenario
from toolswitch_core.scenario.flat import OWNERS, flatten, to_text
from toolswitch_core.scenario.idle import idle_settings
from toolswitch_core.scenario.planner import EXAMPLES

_BENCHMARK = "The benchmark knows every request in advance, so a machine cannot follow it."
MODEL = f"{COST_RULE} {_BENCHMARK}"
_TIMES = ("switch_seconds", "slot_seconds")


def assumptions(scenario: Scenario, exhibits: Sequence[Exhibit]) -> list[str]:
    """As paragraphs."""
    policies = map(get_policy, scenario.policies)
    settings = (": ".join(row.values()) for row in settings_table(scenario, exhibits).rows)
    return [
        f"Assumptions. {model_of(scenario, exhibits)}",
        *(f"{policy.label}: {policy.rule}" for policy in policies),
        f"Settings. {'; '.join(settings)}.",
    ]


def model_of(scenario: Scenario, exhibits: Sequence[Exhibit]) -> str:
    """Say how cost is counted, and what the benchmark and any floor in these exhibits are."""
    rule = f"{TIME_RULE} {times_note(scenario)}" if scenario.cost == "seconds" else COST_RULE
    traces = (trace for each in exhibits for chart in each.charts for trace in chart.figure["data"])
    has_floor = any(trace.get("meta", {}).get("kind") == "floor" for trace in traces)
    return sentences(rule, _BENCHMARK, MEANING * has_floor)


def settings_table(scenario: Scenario, exhibits: Sequence[Exhibit]) -> Table:
    """Those that bear on these exhibits."""
    planned = any(exhibit.title == "Capacity" for exhibit in exhibits)
    groups = (Scenario, Planner) if planned else (Scenario,)
    idle = {
        "game_length",
        "entered",
        *idle_settings(scenario, ["compare", *["capacity"] * planned]),
    }
    shown = {name for name, owner in OWNERS.items() if owner in groups or name in _TIMES} - idle
    rows = [
        {"Setting": OWNERS[name].title(name), "Value": _shown(scenario, name, value)}
        for name, value in flatten(scenario).items()
        if name in shown and value not in ((), "")
    ]
    return Table("Settings", rows, pd.DataFrame(rows))


def _shown(scenario: Scenario, name: str, value: object) -> str:
    ours = name in EXAMPLES and scenario.planner.is_example(name)
    return to_text(name, value).replace(",", ", ") + " (our example)" * ours
