"""Numbers and scenarios in words."""

import math
from collections.abc import Iterable, Sequence

from toolswitch_core.policies import OPTIMUM, POLICIES
from toolswitch_core.scenario import Scenario
from toolswitch_core.scenario.settings import displaced
from toolswitch_core.studies.benchmark import label
from toolswitch_core.studies.grid import sample_basis

NOTHING = "–"
COST_UNIT = "slots moved"
PAIRED = "Differences are paired: all policies meet the same requests."
COST_RULE = (
    "Cost is twice the total size of the tools removed: each removal plus a load to match. "
    "Filling the empty magazine is free, and position in the magazine has no cost."
)


def number(value: float, style: str = ",.0f") -> str:
    if math.isnan(value):
        return NOTHING
    return format(value, style.replace("+", "+z") if "+" in style else f"z{style}")


def setting_value(value: float) -> str:
    return f"{value:,.0f}" if value >= 1 else f"{value:.4g}"


def setting_at(parameter: str, value: float) -> str:
    """Such as "K = 100"."""
    if parameter == "unevenness":
        return f"{100 * value:.4g}% unevenness"
    title = Scenario.title(parameter)
    return f"{title.split(', ')[-1] if ',' in title else title.lower()} = {setting_value(value)}"


def share(value: float) -> str:
    """A percentage as one would say it; never rounded to none or all."""
    digits = 1 if abs(value) < 0.01 or 0.99 < value < 1 else 0
    if 0 < value < 0.001 or 0.999 < value < 1:
        return "under 0.1%" if value < 0.5 else "over 99.9%"
    return f"{value:,.{digits}%}"


def with_margin(value: float, high: float, style: str = ",.0f") -> str:
    """A mean and half the width of its interval, if it has one."""
    if math.isnan(high) or high == value:
        return number(value, style)
    return f"{number(value, style)} ± {number(high - value, style.lstrip('+'))}"


def count(amount: float, thing: str) -> str:
    return f"{amount:,.0f} {thing}{'' if amount == 1 else 's'}"


def listed(items: Iterable[str], most: int = 8) -> str:
    names: Sequence[str] = list(items)
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def policy_name(name: str, proven: bool = True) -> str:
    """For a sentence: plain words, without the short name that tables add."""
    return label(name, proven) if name == OPTIMUM else POLICIES[name].title


def interval_note(scenario: Scenario) -> str:
    basis = sample_basis(scenario)
    return (
        f"Bands and ± are 95% confidence intervals over {basis}."
        if basis
        else "One run, so there are no intervals."
    )


def times_note(scenario: Scenario) -> str:
    """Say in a sentence which times the minutes rest on. Empty where cost is in slots moved."""
    if scenario.cost != "seconds":
        return ""
    return f"Minutes rest on {_times(scenario)}."


def _times(scenario: Scenario) -> str:
    """Each time that is still our example is called so."""
    planner, own = scenario.planner, len(scenario.switch_times.own)
    if own == scenario.tool_count:
        return "each tool's own time"
    times = {
        "switch_seconds": f"{planner.switch_seconds:,g} s a switch",
        "slot_seconds": f"{planner.slot_seconds:,g} s a slot moved",
    }
    if all(map(planner.is_example, times)):
        text = f"our example times of {' plus '.join(times.values())}"
    else:
        text = " plus ".join(
            words + " (our example)" * planner.is_example(name) for name, words in times.items()
        )
    return f"{text}, except for {count(own, 'tool')} with a time in the tool list" if own else text


def caption(scenario: Scenario, varied: Sequence[str] = ()) -> str:
    """The settings that a reader needs to repeat a result, less those on the axes."""
    parts = {"capacity": f"K = {scenario.capacity:,}"}
    if scenario.data:
        parts["data"] = (
            f"{scenario.data.label}: {count(scenario.job_count, 'job')}, "
            f"{count(scenario.tool_count, 'tool')}"
        )
    else:
        parts |= _generated_demand(scenario)
    if scenario.start == "full":
        parts["start"] = "starts full"
    if scenario.cost == "seconds":
        parts["cost"] = f"minutes at {_times(scenario)}"
    for name, symbol in (
        ("max_set", "L"),
        ("alpha", "alpha"),
        ("length", "length"),
        ("window", "W"),
    ):
        if getattr(scenario, name) != Scenario.model_fields[name].default:
            parts[name] = f"{symbol} = {getattr(scenario, name):g}"
    parts["seed"] = f"seed {scenario.seed}"
    varied = [*varied, *displaced(dict.fromkeys(varied, 0))]
    return " · ".join(text for name, text in parts.items() if name not in varied)


def _generated_demand(scenario: Scenario) -> dict[str, str]:
    parts = {
        "tools": f"N = {scenario.tools:,}",
        "periods": f"T = {scenario.periods:,}",
        "size_max": f"sizes {scenario.size_min}–{scenario.size_max}",
    }
    if not scenario.draws_independently:
        parts["demand"] = (
            f"{count(scenario.programs, 'program')} of {scenario.program_length} calls, "
            f"batches of {scenario.batch_size}, {scenario.surprises:.1%} surprises"
        )
    elif scenario.phase_table:
        parts["demand"] = f"{count(len(scenario.phase_table), 'phase')} from a table"
    else:
        if scenario.variance is not None:
            parts["variance"] = f"variance {scenario.variance:g}"
        elif scenario.unevenness is not None:
            parts["unevenness"] = f"unevenness {100 * scenario.unevenness:.4g}%"
        if scenario.phases > 1:
            gradual = f" of sharpness {scenario.sharpness:g}" if scenario.sharpness < 1 else ""
            parts["demand"] = f"{scenario.phases} phases{gradual}"
    return parts | {"replications": count(scenario.replications, "replication")}
