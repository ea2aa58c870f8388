"""Sweeps at round values, their landmarks, the slots needed, and what is said and drawn of them."""

from itertools import pairwise

import numpy as np
import plotly.graph_objects as go
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from toolswitch_core import simulate
from toolswitch_core.charts.labels import spread
from toolswitch_core.charts.slide import slide
from toolswitch_core.charts.theme import MUTED
from toolswitch_core.demand import generate
from toolswitch_core.errors import TooMuchWork
from toolswitch_core.exhibits.comparison import comparison_exhibit
from toolswitch_core.exhibits.tradeoffs import sweep_exhibit, tradeoff_exhibits
from toolswitch_core.policies import online
from toolswitch_core.scenario import OPENING, Axis, Scenario, View
from toolswitch_core.scenario.flat import build, flatten
from toolswitch_core.scenario.link import from_link, to_link
from toolswitch_core.studies.compare import compare
from toolswitch_core.studies.landmarks import Lead, knee, leads
from toolswitch_core.studies.slots_needed import slots_needed
from toolswitch_core.studies.sweep import parameters_of, sweep, values_of
from toolswitch_core.studies.work import Work

QUICK = OPENING.changed(benchmark="forward", replications=6, periods=120)


def costs(scenario, name, capacity):
    return np.array([simulate(each, capacity, name).cost for each in generate(scenario)])


@pytest.mark.parametrize(
    ("axis", "values"),
    [
        ({}, range(20, 261, 20)),
        ({"parameter": "alpha"}, [tenths / 10 for tenths in range(11)]),
        ({"parameter": "window"}, range(0, 46, 5)),
        ({"first": 15, "last": 62, "spacing": "round"}, [*range(15, 61, 5), 62]),
        # As release 1.0 swept them.
        ({"points": 5}, [15, 74, 132, 191, 250]),
        ({"first": 22}, range(22, 251, 19)),
        ({"spacing": "even"}, [15, 35, 54, 74, 93, 113, 132, 152, 172, 191, 211, 230, 250]),
    ],
)
def test_values_are_round_unless_others_were_asked_for(axis, values):
    assert values_of(Scenario(), Axis(**axis)) == list(values)


def noisy(*means):
    return np.array(means)[:, None] + np.array([1, -1] * 4)


def test_the_lead_changes_where_the_lines_cross_but_only_if_that_comes_to_exceed_noise():
    level = np.full((5, 8), 50)
    assert leads({"a": level, "b": noisy(60, 50.2, 49.8, 40, 40)}) == [
        Lead(0, ["a"]),
        Lead(2, ["b"]),
    ]
    assert leads({"a": level, "b": noisy(60, 50.2, 49.8, 49.8, 49.8)}) == [Lead(0, ["a"])]
    assert leads({"a": level, "b": noisy(*[49.8] * 5)}) == [Lead(0, ["b", "a"])]


@pytest.mark.parametrize(
    ("y", "point"),
    [([100, 60, 20, 10, 0], 2), ([100, 75, 50, 25, 0], None), ([100, 20, 0, 20, 60], None)],
)
def test_only_a_curve_that_bends_and_stays_down_has_a_knee(y, point):
    assert knee([1, 2, 3, 4, 5], np.array(y)) == point


def test_the_finding_and_the_marks_name_the_knee_and_the_change_of_lead():
    result = sweep(OPENING.changed(benchmark="forward"))
    exhibit = sweep_exhibit(result)
    notes = {note["text"]: note["x"] for note in exhibit.charts[0].figure["layout"]["annotations"]}
    change = notes["Recency takes the lead"]
    bend = next(x for text, x in notes.items() if text.startswith("Knee"))
    assert f"Recency overtakes Adaptive at K = {change}" in exhibit.finding
    assert f"falls fast up to K = {bend}" in exhibit.finding
    before, after = (
        costs(OPENING, "wbd", capacity).mean() - costs(OPENING, "adaptive", capacity).mean()
        for capacity in (change - 20, change)
    )
    assert before > 0 > after


def test_differences_are_paired():
    row = sweep(QUICK).differences("wbd", ["wp"]).query("policy == 'wp' and x == 100").iloc[0]
    extra = costs(QUICK, "wp", 100) - costs(QUICK, "wbd", 100)
    half = 2.570581836 * extra.std(ddof=1) / 6**0.5  # Student's t for 5 degrees of freedom
    assert (row["value"], row["high"]) == pytest.approx((extra.mean(), extra.mean() + half))
    end = compare(QUICK.changed(capacity=100)).differences("wbd", "wp").iloc[-1]
    assert (end["value"], end["high"]) == pytest.approx((row["value"], row["high"]))


@pytest.mark.parametrize("cost", [0, 500, 10**6])
def test_the_slots_needed_reach_the_cost_and_one_fewer_does_not(cost):
    scenario = QUICK.changed(policies=("wbd", "wp", "naive"))
    needed = slots_needed(scenario, cost)
    assert needed.never == ([] if cost == 10**6 else ["naive"])
    assert len(needed.slots) + len(needed.never) == 3
    for name, slots in needed.slots.items():
        assert costs(scenario, name, slots).mean() <= cost
        assert slots == scenario.size_max or costs(scenario, name, slots - 1).mean() > cost


def test_a_long_search_for_slots_is_refused_at_once():
    with pytest.raises(TooMuchWork, match="slots needed would take"):
        slots_needed(QUICK.changed(periods=400_000), work=Work(limit=5))


def test_a_highlight_travels_in_a_link_greys_the_rest_and_sets_the_subject():
    chosen = QUICK.changed(view=View(highlight=("wp", "random"), show="difference"))
    scenario = build(from_link({k: [v] for k, v in to_link(flatten(chosen)).items()})[0])
    comparison, differences = comparison_exhibit(compare(scenario)), tradeoff_exhibits(scenario)[0]
    for exhibit, chart in ((comparison, 0), (differences, 1)):
        lines = [t for t in exhibit.charts[chart].figure["data"] if t["meta"]["role"] == "line"]
        lines = [line for line in lines if line["meta"]["kind"] != "floor"]
        coloured = {line["meta"]["policy"] for line in lines if line["line"]["color"] != MUTED}
        assert (len(lines), coloured) == (7, {"wp", "random"})
        assert "Frequency" in exhibit.finding
        assert "Random" in exhibit.finding
    assert differences.charts[0].title.startswith("Extra cost")


@given(st.lists(st.floats(-5, 15), min_size=1, max_size=10))
def test_labels_keep_their_order_a_gap_apart_and_in_bounds(wanted):
    places = spread(sorted(wanted), 1, 0, 10)
    assert 0 <= places[0] <= places[-1] <= 10
    assert all(upper - lower > 0.999 for lower, upper in pairwise(places))


def test_labels_move_no_more_than_they_must():
    assert spread([1, 5, 5, 9], 1, 0, 10) == [1, 4.5, 5.5, 9]


@st.composite
def scenarios(draw):
    def one_of(*values):
        return draw(st.sampled_from(values))

    names = st.lists(st.sampled_from([*online(), "forward"]), min_size=1, max_size=4, unique=True)
    scenario = Scenario(
        tools=one_of(12, 1, 2),
        periods=one_of(60, 2, 9),
        phases=one_of(1, 2),
        capacity=one_of(40, 15, 400),
        replications=one_of(3, 1),
        unevenness=one_of(None, 0, 0.6, 1),
        start=one_of("empty", "full"),
        policies=tuple(draw(names)),
        benchmark="forward",
    )
    view = View(
        show=one_of("total", "per-period", "gap", "difference", "slots"),
        highlight=scenario.policies[: one_of(0, 1, 2)],
        cost_to_reach=one_of(None, 0, 100),
    )
    return scenario.changed(view=view, sweep=Axis(parameter=one_of(*parameters_of(scenario))))


@settings(max_examples=25, deadline=None, derandomize=True)
@given(scenarios())
def test_any_scenario_gets_short_findings_and_figures_that_plotly_accepts(scenario):
    exhibits = [comparison_exhibit(compare(scenario)), *tradeoff_exhibits(scenario)]
    assert len(exhibits[0].finding.split()) <= 20
    for exhibit in exhibits:
        said = " ".join([exhibit.finding, exhibit.detail, *(c.finding for c in exhibit.charts)])
        assert not {"nan", "nan%", "inf", "inf%"} & set(said.replace(".", " ").split())
        for chart in exhibit.charts[:1]:
            go.Figure(slide(chart.figure, chart.headline, exhibit.caption))
