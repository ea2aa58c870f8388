"""Numbers and scenarios in words."""

import math
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise
from typing import Any

import pandas as pd
from numpy.typing import NDArray

from toolswitch_core.policies import OPTIMUM, POLICIES
from toolswitch_core.scenario import Scenario
from toolswitch_core.scenario.settings import displaced
from toolswitch_core.studies import statistics
from toolswitch_core.studies.benchmark import label
from toolswitch_core.studies.grid import sample_basis
from toolswitch_core.studies.units import SLOTS, cost_unit, decimals, suits_percent

NOTHING = "–"
COST_UNIT = SLOTS.name
PAIRED = "Differences are paired: all policies meet the same requests."
COST_RULE = (
    "Cost is twice the total size of the tools removed: each removal plus a load to match. "
    "Filling the empty magazine is free, and position in the magazine has no cost."
)

TIME_RULE = (
    "Cost is the time that the switches take; a switch is a removal with a load to match. "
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


def cost_with_margin(value: float, high: float, sign: str = "") -> str:
    """Like `with_margin`, with enough decimals that neither figure is rounded away."""
    margin = high - value if 1e-9 * abs(value) < high - value else 0
    places = decimals(max(abs(value), margin))
    if margin and not round(margin, places):
        places = decimals(margin)
    return with_margin(value, value + margin, f"{sign},.{places}f")


def gap_with_margin(scenario: Scenario, own: NDArray[Any], benchmark: NDArray[Any]) -> str:
    """A table's cell: the gap as a percentage, or as an amount where that would mislead."""
    if suits_percent(scenario, own.mean() - benchmark.mean(), benchmark.mean()):
        gap = statistics.excess(own, benchmark)
        return with_margin(gap.value, gap.high, "+.1%")
    extra = statistics.mean(own - benchmark)
    (shown,), places = steps_between(benchmark.mean(), own.mean())
    margin = round(extra.high - extra.value, places)
    amount = with_margin(shown, shown + margin, f"+,.{places}f")
    return f"{amount} {cost_unit(scenario).name}"


def difference(scenario: Scenario, cost: float, base: float) -> str:
    """How far a cost is from `base`: a share of it, or an amount if it is next to nothing."""
    if suits_percent(scenario, cost - base, base):
        return share(abs(cost - base) / base)
    (step,), places = steps_between(base, cost)
    return cost_unit(scenario).say(abs(step), places)


def steps_between(*totals: float) -> tuple[list[float], int]:
    """Return the difference from each total to the next, and the decimal places to show.

    They are taken from the totals as rounded, so that a reader's subtractions agree, unless
    that would hide one.
    """
    places = min((decimals(total) for total in totals if total != round(total)), default=0)
    exact = [float(after - before) for before, after in pairwise(totals)]
    if any(0 < abs(step) < 2 * 10.0**-places for step in exact):
        places = max(map(decimals, exact))
    rounded = pairwise(round(float(total), places) for total in totals)
    return [round(after - before, places) for before, after in rounded], places


def hover_format(scenario: Scenario) -> str:
    """The format of a total cost in a chart's hover label."""
    return ",.1f" if scenario.cost == "seconds" else ",.0f"


def with_unit(scenario: Scenario, curves: pd.DataFrame) -> pd.DataFrame:
    """Name the unit in a chart's data if it is minutes, since a CSV file has no axis to say so."""
    if scenario.cost != "seconds":
        return curves
    return curves.assign(unit=f"minutes at {_times(scenario)}")


def told_apart(names: Collection[str]) -> str:
    """A sentence for two policies whose names sound alike, if both are shown."""
    if not {"wbd", "lru"} <= set(names):
        return ""
    return f"{policy_name('wbd')} weighs each tool's size; {policy_name('lru')} does not."


def sentences(*texts: str) -> str:
    return " ".join(filter(None, texts))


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
    elif any(POLICIES[name].weighs_time(scenario.options) for name in scenario.policies):
        parts["cost"] = f"time is weighed at {_times(scenario)}"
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
