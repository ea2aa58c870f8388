"""Cost against one setting, and the winner over two."""

from dataclasses import replace

import numpy as np
import pandas as pd

from toolswitch_core.charts.lines import highlighted, lines_chart
from toolswitch_core.charts.theme import Figure
from toolswitch_core.charts.winners import winners_chart
from toolswitch_core.exhibits.floor import MEANING
from toolswitch_core.exhibits.parts import Chart, Exhibit, Statement, Table
from toolswitch_core.exhibits.slots import slots_exhibit
from toolswitch_core.exhibits.sweep_findings import Story
from toolswitch_core.exhibits.words import (
    PAIRED,
    caption,
    cost_with_margin,
    gap_with_margin,
    hover_format,
    interval_note,
    listed,
    policy_name,
    sentences,
    setting_at,
    setting_value,
    times_note,
    told_apart,
    with_unit,
)
from toolswitch_core.policies import online
from toolswitch_core.scenario import Axis, Scenario, View
from toolswitch_core.studies.benchmark import phrase
from toolswitch_core.studies.floor import shows_floor
from toolswitch_core.studies.grid import sample_basis
from toolswitch_core.studies.slots_needed import slots_needed
from toolswitch_core.studies.sweep import (
    TIE,
    Metric,
    Sweep,
    WinnerMap,
    own_value,
    parameters_of,
    sweep_as_viewed,
    winner_map,
    within_limit,
)
from toolswitch_core.studies.units import cost_unit
from toolswitch_core.studies.work import INLINE, Work

MAP_POINTS = 7
METRICS: dict[Metric, str] = {
    "total": "Total cost",
    "per-period": "Cost per period",
    "gap": "Gap to benchmark",
}
_UNITS = {"capacity": "slots", "size_max": "slots", "length": "periods", "window": "jobs"}


def axis_title(parameter: str) -> str:
    return Scenario.title(parameter) + (f" ({_UNITS[parameter]})" if parameter in _UNITS else "")


def tradeoff_exhibits(scenario: Scenario, work: Work = INLINE) -> list[Exhibit]:
    """The sweep, the slots needed, and the map if it is shown; the view's choice comes first."""
    view = scenario.view
    swept = sweep_as_viewed(within_limit(scenario, work.limit), work.part(0, 2))
    exhibits = [chosen_sweep_exhibit(swept, view)]
    if online(scenario.policies):
        floor = shows_floor(scenario)
        needed = slots_needed(scenario, view.cost_to_reach, work.part(1, 2), floor=floor)
        exhibits.insert(view.show != "slots", slots_exhibit(needed, view.highlight))
    if view.show == "winners":
        second = second_parameter(scenario, scenario.sweep.parameter, view.together_with)
        exhibits.insert(0, map_exhibit(scenario, second, work))
    return exhibits


def chosen_sweep_exhibit(sweep: Sweep, view: View) -> Exhibit:
    """Led by the chart that the view names."""
    metric: Metric = next((name for name in METRICS if name == view.show), "total")
    exhibit = sweep_exhibit(sweep, metric, view.highlight)
    if view.show != "difference":
        return exhibit
    if len(exhibit.charts) < 2:
        alone = "A difference needs a rival. Select at least two online policies."
        return replace(exhibit, warnings=(alone, *exhibit.warnings))
    charts, scenario = exhibit.charts[::-1], sweep.scenario
    detail = sentences(
        PAIRED, interval_note(scenario), told_apart(sweep.samples), times_note(scenario)
    )
    return replace(exhibit, charts=charts, finding=charts[0].finding, detail=detail)


def sweep_exhibit(
    sweep: Sweep, metric: Metric = "total", highlight: tuple[str, ...] | None = None
) -> Exhibit:
    """The highlight is the scenario's, unless one is given."""
    highlight = sweep.scenario.view.highlight if highlight is None else highlight
    scenario, story = sweep.scenario, Story(sweep, metric, highlight)
    parameter = scenario.sweep.parameter
    name, data = Scenario.title(parameter), sweep.frame(metric)
    title = f"{METRICS[metric]} against {name[0].lower()}{name[1:]}"
    if metric == "gap":
        charts = _gap_charts(story, data, title, highlight)
    else:
        y_title = f"{METRICS[metric]} ({cost_unit(scenario).name})"
        figure = _figure(story, data, y_title, _format(story), highlight)
        data = with_unit(scenario, data)
        charts = [Chart(title, figure, data, story.finding())]
    note = sentences(
        f"Cost is in {cost_unit(scenario).name}." * (metric != "gap"),
        interval_note(scenario),
        MEANING * (sweep.floor is not None),
    )
    tried = f"From {story.at(0)} to {story.at(-1)}" if len(sweep.values) > 1 else name
    return Exhibit(
        title="Trade-offs",
        finding=charts[0].finding,
        caption=caption(scenario, [parameter]),
        charts=(*charts, *_difference_chart(story)),
        tables=(Table(title, _rows(story, data), data, note),),
        warnings=_left_out(sweep.left_out) + _unproven(data),
        detail=story.detail(),
        conclusions=(Statement(tried, story.conclusion()),),
    )


def _rows(story: Story, data: pd.DataFrame) -> list[dict[str, str]]:
    sweep, name = story.sweep, Scenario.title(story.sweep.scenario.sweep.parameter)
    rows = {x: {name: setting_value(x)} for x in sweep.values}
    for row in data.itertuples():
        if story.metric == "gap":
            point = sweep.values.index(row.x)
            own, base = (sweep.costs(each)[point] for each in (row.policy, sweep.benchmark))
            rows[row.x][row.label] = gap_with_margin(sweep.scenario, own, base)
        else:
            rows[row.x][row.label] = cost_with_margin(row.value, row.high)
    return list(rows.values())


def _gap_charts(
    story: Story, gaps: pd.DataFrame, title: str, highlight: tuple[str, ...]
) -> list[Chart]:
    """The gap in percent where that is fair, and in amounts if anywhere it is not."""
    sweep, scenario = story.sweep, story.sweep.scenario
    benchmark = phrase(sweep.benchmark, sweep.samples[sweep.benchmark].proven)
    names = list(dict.fromkeys(gaps["policy"]))
    fair, charts = story.gap_in_percent(story.subject), []
    if fair.sum() >= min(2, len(fair)):
        drawn = gaps.copy()
        unfair = ~np.concatenate([story.gap_in_percent(name) for name in names])
        drawn.loc[unfair, ["value", "low", "high", "bound"]] = np.nan
        figure = _figure(story, drawn, f"Gap to {benchmark}", "+.1%", highlight)
        charts.append(Chart(title, figure, gaps, story.finding()))
    if not fair.all():
        amounts = sweep.differences(sweep.benchmark, names)
        y_title = f"Gap to {benchmark} ({cost_unit(scenario).name})"
        figure = _figure(story, amounts, y_title, hover_format(scenario), highlight)
        said = story.tiny_costs() if charts else story.finding()
        charts.append(Chart(f"{title}, as an amount", figure, with_unit(scenario, amounts), said))
    return charts


def _format(story: Story) -> str:
    return ",.2f" if story.metric == "per-period" else hover_format(story.sweep.scenario)


def _figure(
    story: Story, data: pd.DataFrame, y_title: str, style: str, highlight: tuple[str, ...]
) -> Figure:
    sweep, knee = story.sweep, story.knee
    parameter = sweep.scenario.sweep.parameter
    now = own_value(sweep.scenario, parameter)
    figure = lines_chart(
        highlighted(data.assign(thin=data["policy"].isin(story.also_rans())), highlight),
        axis_title(parameter),
        y_title,
        number_format=style,
        marks=[*story.changes(), (now, f"now: {setting_at(parameter, now)}")],
        star=(sweep.values[knee], story.curve[knee], f"Knee: {story.at(knee)}") if knee else None,
        x_is=parameter,
    )
    return _with_ticks(figure, sweep)


def _difference_chart(story: Story) -> list[Chart]:
    reference, rivals = story.pairing()
    if not rivals:
        return []
    sweep, name, scenario = story.sweep, story.name(reference), story.sweep.scenario
    metric: Metric = "per-period" if story.metric == "per-period" else "total"
    data = sweep.differences(reference, rivals, metric)
    figure = lines_chart(
        data,
        axis_title(scenario.sweep.parameter),
        f"Extra cost{' per period' * (metric != 'total')} ({cost_unit(scenario).name})",
        number_format=_format(story),
        marks=story.changes(),
        show_all=True,
        x_is=scenario.sweep.parameter,
    )
    title = f"Extra cost over {name}, on the same requests"
    said = story.duel(reference, rivals[0])
    figure, data = _with_ticks(figure, sweep), with_unit(scenario, data)
    return [Chart(title, figure, data, said, aside=story.among_all)]


def _with_ticks(figure: Figure, sweep: Sweep) -> Figure:
    if sweep.scenario.sweep.parameter == "unevenness":
        figure["layout"]["xaxis"]["tickformat"] = "~%"
    elif all(isinstance(x, int) for x in sweep.values) and np.ptp(sweep.values) < 10:
        figure["layout"]["xaxis"]["dtick"] = 1  # there are no half slots or tools
    return figure


def _unproven(data: pd.DataFrame) -> tuple[str, ...]:
    if data["bound"].isna().all():
        return ()
    return (
        "Some searches reached their time limit: the optimum lies between the bound and "
        "the best schedule found.",
    )


def second_parameters(scenario: Scenario, first: str) -> list[str]:
    """What can vary together with `first`, the most telling first."""
    same = {"variance", "unevenness"} if first in ("variance", "unevenness") else {first}
    names = [name for name in parameters_of(scenario) if name not in same]
    return sorted(names, key=lambda name: name not in ("capacity", "unevenness"))


def second_parameter(scenario: Scenario, first: str, chosen: str | None) -> str:
    names = second_parameters(scenario, first)
    return chosen if chosen and chosen in names else names[0]


def map_exhibit(scenario: Scenario, second: str, work: Work = INLINE) -> Exhibit:
    """Who wins where, on a grid coarse enough to read."""
    spacing = "round" if scenario.sweep.rounded else "even"
    coarse = scenario.changed(sweep=scenario.sweep.changed(points=MAP_POINTS, spacing=spacing))
    up = Axis().changed(parameter=second, points=MAP_POINTS, spacing="round")
    return winners_exhibit(winner_map(coarse, up, work))


def winners_exhibit(winners: WinnerMap) -> Exhibit:
    cells, varied = winners.cells, [winners.scenario.sweep.parameter, winners.second.parameter]
    finding, detail = _map_finding(winners)
    chart = Chart(
        "The cheapest policy (? is within noise; framed is nearest to the present settings)",
        winners_chart(
            cells,
            axis_title(varied[0]),
            axis_title(varied[1]),
            now=(winners.scenario.value_of(varied[0]), winners.scenario.value_of(varied[1])),
            in_percent=[
                side for side, name in zip("xy", varied, strict=True) if name == "unevenness"
            ],
        ),
        with_unit(winners.scenario, cells),
        finding,
    )
    return Exhibit(
        title="Who wins where",
        finding=finding,
        caption=caption(winners.scenario, varied),
        charts=(chart,),
        warnings=_left_out(winners.left_out),
        detail=sentences(detail, told_apart(set(cells["policy"])), times_note(winners.scenario)),
    )


def _map_finding(winners: WinnerMap) -> tuple[str, str]:
    """The finding and its detail. Where noise can be told, only clear wins count."""
    cells, repeated = winners.cells, bool(sample_basis(winners.scenario))
    cheapest = cells.loc[cells["policy"] != TIE, "policy"].value_counts()
    if cheapest.empty:
        return "The best policies tie in every cell.", ""
    often = (
        f"{policy_name(cheapest.index[0])} is cheapest in {cheapest.iloc[0]} of {len(cells)} cells"
    )
    if not repeated:
        return f"{often}.", "One run cannot tell a lead from noise."
    clear = cells.loc[cells["clear"], "policy"].value_counts()
    if clear.empty:
        return "No policy is a clear winner anywhere on this map.", f"{often}, but within noise."
    wins = listed([f"{policy_name(name)} in {won}" for name, won in clear.items()][1:], 4)
    return (
        f"{policy_name(clear.index[0])} clearly wins in {clear.iloc[0]} of {len(cells)} cells.",
        f"Also clear: {wins}. " * bool(wins) + "A win is clear if its lead is more than noise.",
    )


def _left_out(reasons: dict[str, str]) -> tuple[str, ...]:
    if not reasons:
        return ()
    first, why = next(iter(reasons.items()))
    return (f"Left out as infeasible: {listed(reasons)}. At {first}: {why}",)
