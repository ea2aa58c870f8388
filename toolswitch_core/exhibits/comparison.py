"""Which policy wins, by how much, and whether that is more than noise."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd
from numpy.typing import NDArray

from toolswitch_core.charts.labels import shortened
from toolswitch_core.charts.lines import highlighted, lines_chart
from toolswitch_core.exhibits.floor import MEANING, floor_detail, gap_in_words
from toolswitch_core.exhibits.parts import Chart, Exhibit, Table
from toolswitch_core.exhibits.words import (
    PAIRED,
    caption,
    cost_with_margin,
    count,
    difference,
    gap_with_margin,
    hover_format,
    interval_note,
    listed,
    number,
    policy_name,
    sentences,
    times_note,
    told_apart,
    with_margin,
    with_unit,
)
from toolswitch_core.policies import OPTIMUM
from toolswitch_core.studies import statistics
from toolswitch_core.studies.benchmark import phrase
from toolswitch_core.studies.compare import Comparison
from toolswitch_core.studies.floor import FLOOR, FLOOR_TITLE, bound_by_floor
from toolswitch_core.studies.units import MINUTES, cost_unit, decimals, is_tiny
from toolswitch_core.studies.verdict import judge

MOST_LABELLED_CHANGES = 4
_ENDS = ("", "_low", "_high")  # of the names of a mean's column and its interval's
SMALLEST_SHARE = 0.001  # a smaller lead would be printed as 0.0%


def comparison_exhibit(comparison: Comparison, highlight: Sequence[str] | None = None) -> Exhibit:
    """The highlight is the scenario's, unless one is given. It also chooses what is said."""
    scenario, verdict = comparison.scenario, comparison.verdict
    highlight = scenario.view.highlight if highlight is None else highlight
    highlight = [name for name in highlight if name in comparison.samples]
    pair = _pair(comparison, highlight)
    answer = _duel(comparison, *pair) if pair else finding(comparison)
    subjects = pair or [verdict.cheapest, *(verdict.close or verdict.ranking[1:])[:1]]
    shown = highlighted(_with_totals(comparison), highlight)
    return Exhibit(
        title="Compare",
        finding=answer,
        caption=caption(scenario),
        charts=(
            _cumulative_chart(comparison, shown, "Cumulative cost", answer),
            _rolling_chart(comparison, highlight),
            *([_difference_chart(comparison, *pair)] if pair else []),
        ),
        tables=(_table(comparison),),
        warnings=_warnings(comparison),
        detail=sentences(
            _detail(comparison, *subjects),
            _floor_detail(comparison, subjects[0]),
            told_apart(comparison.samples),
            times_note(scenario),
        ),
    )


def floor_exhibit(comparison: Comparison) -> Exhibit | None:
    """Show the floor between the best rule and the benchmark, if it has something to say."""
    scenario, benchmark = comparison.scenario, comparison.benchmark
    rules = bound_by_floor(scenario, comparison.ranking)
    if comparison.floor is None or not rules:
        return None
    said = gap_in_words(scenario, rules[0], benchmark, lambda name: _costs(comparison, name))
    if not said:
        return None
    curves = _with_totals(comparison)
    shown = curves[curves["policy"].isin([rules[0], FLOOR, benchmark])]
    title = "The gap from the best rule down to the benchmark, split by the online floor"
    chart = _cumulative_chart(comparison, shown, title, said)
    return Exhibit(
        title=FLOOR_TITLE,
        finding=said,
        caption=caption(scenario),
        charts=(chart,),
        warnings=_warnings(comparison),
        detail=sentences(MEANING, times_note(scenario)),
    )


def finding(comparison: Comparison) -> str:
    """At most 20 words. A policy wins only if it beats every other by more than noise."""
    verdict, unit = comparison.verdict, cost_unit(comparison.scenario)
    best, *others = verdict.ranking
    cost, name = comparison.costs(best).mean(), _name(comparison, best)
    if not others:
        return f"{name} costs {unit.say(cost)}{_against_benchmark(comparison, best, brief=True)}."
    idle = [n for n in verdict.ranking if not comparison.samples[n].tallies["removals"].any()]
    if len(idle) > 1 and idle == [best, *verdict.close]:
        return f"No tool ever has to leave, so {len(idle)} policies tie at no cost."
    if verdict.close:
        names = listed([name, *(_name(comparison, other) for other in verdict.close)], 2)
        if verdict.tied == verdict.close:
            return f"{names} tie for cheapest."
        return f"No clear winner: {names} are too close to call."
    wins = "wins" if verdict.repeated else "wins this one run"
    next_cost = comparison.costs(others[0]).mean()
    saved = difference(comparison.scenario, cost, next_cost)
    runner_up = "the runner-up, " * verdict.repeated + _name(comparison, others[0])
    return f"{name} {wins}: it costs {saved} less than {runner_up}."


def _pair(comparison: Comparison, highlight: Sequence[str]) -> list[str]:
    """Two highlighted policies, or one and the winner; the cheaper first. Otherwise none."""
    pair = list(dict.fromkeys([*highlight, comparison.winner]))[:2]
    return sorted(pair, key=lambda name: comparison.costs(name).mean()) * (len(pair) > 1)


def _duel(comparison: Comparison, cheaper: str, dearer: str) -> str:
    verdict = judge({name: comparison.costs(name) for name in (cheaper, dearer)})
    first, second = _name(comparison, cheaper), _name(comparison, dearer)
    if verdict.tied:
        return f"{first} and {second} cost the same."
    if verdict.close:
        return f"{first} and {second} are too close to call."
    low, high = (comparison.costs(name).mean() for name in (cheaper, dearer))
    saved = difference(comparison.scenario, low, high)
    run = "" if verdict.repeated else " on this one run"
    return f"{first} costs {saved} less than {second}{run}."


def _detail(comparison: Comparison, name: str, rival: str | None = None) -> str:
    scenario, cost = comparison.scenario, comparison.costs(name)
    unit = cost_unit(scenario)
    if rival is None:
        return interval_note(scenario)
    against = _against_benchmark(comparison, name)
    text = f"{_name(comparison, name)} costs {unit.say(cost.mean())}{against}."
    other = comparison.costs(rival)
    if cost.mean() == other.mean():
        return text
    verdict, lead = judge({name: cost, rival: other}), statistics.mean(other - cost)
    if not verdict.repeated:
        return f"{text} One run cannot tell its lead from noise."
    size = f"{cost_with_margin(lead.value, lead.high)} {unit.name}"
    if not is_tiny(scenario, other.mean()) and lead.value >= SMALLEST_SHARE * other.mean():
        size = with_margin(lead.value / other.mean(), lead.high / other.mean(), ".1%")
    if verdict.beyond_noise:
        return f"{text} Its lead of {size} is more than noise."
    return f"{text} Its lead over {_name(comparison, rival)} of {size} is within noise."


def _against_benchmark(comparison: Comparison, name: str, brief: bool = False) -> str:
    if name == comparison.benchmark:
        return ""
    cost, base = comparison.costs(name).mean(), comparison.costs(comparison.benchmark).mean()
    benchmark = phrase(comparison.benchmark, comparison.samples[comparison.benchmark].proven)
    if cost == base:
        return f", level with {benchmark}"
    if base == 0:
        return f", while {benchmark} costs nothing"
    gap = difference(comparison.scenario, cost, base)
    side = "above" if cost > base else "below"
    return f", {gap} {side} {benchmark}" + ", which knows the future" * (not brief)


def _floor_detail(comparison: Comparison, subject: str) -> str:
    if comparison.floor is None:
        return ""
    ranking = list(dict.fromkeys([subject, *comparison.ranking]))
    return floor_detail(
        comparison.scenario, ranking, comparison.benchmark, lambda name: _costs(comparison, name)
    )


def _open_range(comparison: Comparison) -> tuple[float, float] | None:
    """The bound and the best total, if the search for the optimum did not finish."""
    best = comparison.samples.get(OPTIMUM)
    if best is None or best.lower_bound is None or best.proven:
        return None
    return float(best.unit.scale(best.lower_bound[0])), float(best.amount.mean())


def _warnings(comparison: Comparison) -> tuple[str, ...]:
    if (ends := _open_range(comparison)) is None:
        return ()
    places = max(decimals(ends[1] - ends[0]), 1)
    return (
        f"The search reached its time limit: the optimum lies between {ends[0]:,.{places}f} and "
        f"{ends[1]:,.{places}f} {cost_unit(comparison.scenario).name}. "
        "Allow more seconds for a proof to narrow that.",
    )


def _costs(comparison: Comparison, name: str) -> NDArray[Any]:
    floor = comparison.floor
    return floor if name == FLOOR and floor is not None else comparison.costs(name)


def _name(comparison: Comparison, policy: str) -> str:
    if policy == FLOOR:
        return FLOOR_TITLE
    return policy_name(policy, comparison.samples[policy].proven)


def _phase_marks(comparison: Comparison) -> list[tuple[float, str]]:
    changes = comparison.scenario.phase_changes
    if len(changes) == 1:
        return [(changes[0], "demand shifts")]
    labelled = len(changes) <= MOST_LABELLED_CHANGES
    return [(period, f"phase {n}" * labelled) for n, period in enumerate(changes, 2)]


def _with_totals(comparison: Comparison) -> pd.DataFrame:
    """The cumulative curves, the floor's among them, each labelled with its total."""
    curves, unit = comparison.cumulative, cost_unit(comparison.scenario)
    if comparison.floor is not None:
        curves = pd.concat([curves, comparison.floor_curve()], ignore_index=True)
    names = curves["policy"].tolist()
    texts = {
        name: f"{shortened(_name(comparison, name))} {unit.number(_costs(comparison, name).mean())}"
        for name in set(names)
    }
    return curves.assign(end_label=[texts[name] for name in names])


def _cumulative_chart(comparison: Comparison, curves: pd.DataFrame, title: str, said: str) -> Chart:
    unit = cost_unit(comparison.scenario)
    figure = lines_chart(
        curves,
        "Period",
        f"Cost so far ({unit.name})",
        number_format=hover_format(comparison.scenario),
        marks=_phase_marks(comparison),
        final_range=_open_range(comparison),
        x_is="period",
    )
    figure["layout"]["meta"]["totals"] = True  # which a narrow page leaves off the names
    data = curves[list(comparison.cumulative)]
    return Chart(title, figure, with_unit(comparison.scenario, data), said)


def _rolling_chart(comparison: Comparison, highlight: Sequence[str]) -> Chart:
    scenario, curves, span = comparison.scenario, comparison.rolling, comparison.rolling_periods
    figure = lines_chart(
        highlighted(curves, highlight),
        "Period",
        f"Cost per period ({cost_unit(scenario).name})",
        number_format=",.2f",
        marks=_phase_marks(comparison),
        x_is="period",
    )
    title = f"Rolling cost, over the last {count(span, 'period')}"
    policy = [*highlight, comparison.winner][0]
    rise = _rise(comparison, policy)
    said = rise or _level(comparison, policy)
    return Chart(title, figure, with_unit(scenario, curves), said, aside=not rise)


def _rise(comparison: Comparison, policy: str) -> str:
    """Report a rise of the rolling cost after the first change of phase, beyond both intervals."""
    scenario, span = comparison.scenario, comparison.rolling_periods
    own = comparison.rolling["policy"].to_numpy() == policy
    x, cost, low, high = (
        comparison.rolling[c].to_numpy()[own] for c in ("x", "value", "low", "high")
    )
    # Early in a run the cost rises anyway, as the free first fill ends.
    if not scenario.phase_changes or (change := scenario.phase_changes[0]) < 2 * span:
        return ""
    earlier, before, after = x.searchsorted([change - span, change, change + span], "right") - 1
    if not (low[after] > high[before] and low[before] <= high[max(earlier, 0)]):
        return ""
    unit = cost_unit(scenario)
    if unit.number(cost[before]) == unit.number(cost[after]):
        return ""
    return (
        f"When demand shifts, {_name(comparison, policy)}'s cost rises from "
        f"{unit.number(cost[before])} to {unit.say(cost[after])} a period."
    )


def _level(comparison: Comparison, policy: str) -> str:
    """Report the mean cost per period over the second half of the run, with its interval."""
    scenario, periods = comparison.scenario, comparison.cumulative["x"].unique()
    if comparison.running is None:
        return ""
    running = comparison.running[list(comparison.samples).index(policy)]
    half = periods.searchsorted(periods[-1] / 2, "right") - 1
    length = periods[-1] - periods[half]
    pace = statistics.mean((running[-1] - running[half]) / length)
    stretch = f"Over the last {count(length, 'period')}"
    stretch += " of this one run" * (scenario.run_count == 1 and not scenario.data)
    if pace.value == 0:
        return f"{stretch}, {_name(comparison, policy)} costs nothing."
    amount = f"{cost_with_margin(pace.value, pace.high)} {cost_unit(scenario).name}"
    return f"{stretch}, {_name(comparison, policy)} averages {amount} a period."


def _difference_chart(comparison: Comparison, cheaper: str, dearer: str) -> Chart:
    scenario, data = comparison.scenario, comparison.differences(cheaper, dearer)
    unit = cost_unit(scenario)
    figure = lines_chart(
        data,
        "Period",
        f"Extra cost so far ({unit.name})",
        number_format=hover_format(scenario),
        marks=_phase_marks(comparison),
        x_is="period",
    )
    first, second, end = _name(comparison, cheaper), _name(comparison, dearer), data.iloc[-1]
    said = _duel(comparison, cheaper, dearer)
    if judge({name: comparison.costs(name) for name in (cheaper, dearer)}).winner:
        extra = f"{cost_with_margin(end['value'], end['high'])} {unit.name}"
        said = f"By the end, {second} has cost {extra} more than {first}."
    title = f"Extra cost over {first}, on the same requests"
    return Chart(title, figure, with_unit(scenario, data), said)


def _table(comparison: Comparison) -> Table:
    scenario, totals = comparison.scenario, _totals(comparison)
    in_minutes = cost_unit(scenario) == MINUTES
    cost, counts = "minutes" if in_minutes else "cost", ",.1f" if scenario.run_count > 1 else ",.0f"
    benchmark = comparison.costs(comparison.benchmark)
    rows = [
        {
            "Policy": row["label"],
            cost.capitalize(): cost_with_margin(row[cost], row[f"{cost}_high"]),
            "Gap to benchmark": "benchmark"
            if row["policy"] == comparison.benchmark
            else gap_with_margin(scenario, _costs(comparison, row["policy"]), benchmark),
            "Loads": number(row["loads"], counts),
            "Removals": number(row["removals"], counts),
            "Slots in and out": number(row["slots_moved"]),
            "Hit rate": with_margin(row["hit_rate"], row["hit_rate_high"], ".1%"),
        }
        for row in totals
    ]
    rule = "Minutes are the time of the switches" if in_minutes else "Cost is 2 × the slots removed"
    note = sentences(
        interval_note(scenario),
        PAIRED,
        f"{rule}; slots in and out also counts the first fill.",
        MEANING * (comparison.floor is not None),
    )
    return Table("Totals", rows, pd.DataFrame(totals), note)


def _totals(comparison: Comparison) -> list[dict[str, Any]]:
    """The study's table in the scenario's unit alone, with a row for the floor; cheapest first."""
    unit, totals = cost_unit(comparison.scenario), comparison.table
    # As plain rows, since each step in pandas would add a millisecond to a move of the slider.
    names = totals.columns.tolist()
    rows = [dict(zip(names, values, strict=True)) for values in totals.to_numpy().tolist()]
    for row in rows:
        seconds = [row.pop(f"seconds{end}", None) for end in _ENDS]
        if unit == MINUTES:
            row |= _columns("cost", map(unit.scale, seconds))
            row["lower_bound"] = unit.scale(row["lower_bound"])
    if (floor := comparison.floor) is not None:
        gap = statistics.excess(floor, comparison.costs(comparison.benchmark))
        row = dict.fromkeys(rows[0], math.nan) | {"policy": FLOOR, "label": FLOOR_TITLE}
        rows.append(row | _columns("cost", statistics.mean(floor)) | _columns("gap", gap))
    rows.sort(key=lambda row: row["cost"])
    if unit == MINUTES:
        return [{name.replace("cost", "minutes"): x for name, x in row.items()} for row in rows]
    return rows


def _columns(name: str, estimate: Iterable[float]) -> dict[str, float]:
    return {name + end: float(each) for end, each in zip(_ENDS, estimate, strict=True)}
