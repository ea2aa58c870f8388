"""The rules that a talk's charts compare, in a line each."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from toolswitch_core.charts.theme import style
from toolswitch_core.exhibits.parts import Exhibit, Table
from toolswitch_core.exhibits.words import count, policy_name, sentences
from toolswitch_core.policies import OPTIMUM, POLICIES, get_policy
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.floor import FLOOR_TITLE

_KINDS = ("policy", "floor", "benchmark")
_FLOOR = "A mean cost that no rule can beat without seeing ahead, even if it knows the odds."


class Rule(NamedTuple):
    """`kind` is that of its line in the charts: "policy", "floor" or "benchmark"."""

    name: str
    does: str
    needs: str
    colour: str
    kind: str


def rules_drawn(scenario: Scenario, exhibits: Sequence[Exhibit]) -> list[Rule]:
    """Every line that the audience will meet: the policies, then the floor and the benchmarks."""
    traces = (trace for each in exhibits for chart in each.charts for trace in chart.figure["data"])
    lines = (trace for trace in traces if trace.get("meta", {}).get("role") == "line")
    rules = dict.fromkeys(_rule(scenario, line["meta"], line["name"]) for line in lines)
    order = {policy_name(name): place for place, name in enumerate(scenario.policies)}
    return sorted(rules, key=lambda rule: (_KINDS.index(rule.kind), order.get(rule.name, 0)))


def rules_headline(rules: Sequence[Rule]) -> str:
    policies, benchmarks = (sum(r.kind == kind for r in rules) for kind in ("policy", "benchmark"))
    if not policies:
        return "We look at schedules that know every request in advance"
    against = "a benchmark that knows" if benchmarks == 1 else "benchmarks that know"
    if not benchmarks:
        return f"We compare {count(policies, 'rule')} for choosing the tool that leaves"
    return f"We compare {count(policies, 'rule')} with {against} the future"


def introducing(table: Table, scenario: Scenario) -> Table:
    """Advice may name rules that the talk does not compare. Its table then says what they do."""
    if not table.finding:
        return table
    named = {row.get("Rule") for row in table.rows} - set(map(policy_name, scenario.policies))
    lines = [f"{each.title}: {each.rule}" for each in POLICIES.values() if each.title in named]
    return replace(table, note=sentences(table.note, *lines))


def needs_of(scenario: Scenario, name: str) -> str:
    """What it takes to follow an online policy at the machine."""
    policy = get_policy(name)
    if sight := policy.window(scenario.options):
        return f"a computer and the next {count(sight, 'job')}"
    return "a computer" if policy.needs_computer else "no computer"


def _rule(scenario: Scenario, meaning: dict[str, str], label: str) -> Rule:
    name, kind = meaning["policy"], meaning["kind"]
    if kind == "floor":
        return Rule(FLOOR_TITLE, _FLOOR, "A limit, not a rule", style(name).colour, kind)
    title = label if name == OPTIMUM else policy_name(name)  # the label tells whether it is proven
    needs = "Benchmark" if kind == "benchmark" else f"Needs {needs_of(scenario, name)}"
    return Rule(title, get_policy(name).rule, needs, style(name).colour, kind)
