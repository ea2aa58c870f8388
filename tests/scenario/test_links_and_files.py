import json
from contextlib import suppress
from urllib.parse import parse_qs, urlencode

import pytest
from hypothesis import given
from hypothesis import strategies as st

from toolswitch_core import Instance, ToolswitchError
from toolswitch_core.pocket_table import PocketRow, PocketTable
from toolswitch_core.scenario import PRESETS, OwnData, Planner, Scenario, Scheduling
from toolswitch_core.scenario.file import load, save
from toolswitch_core.scenario.flat import OWNERS, build, flatten, from_text
from toolswitch_core.scenario.link import from_link, to_link
from toolswitch_core.scenario.own_data import SpareTool

WITH_DATA = Scenario(
    data=OwnData(
        Instance(
            [2, 1, 3],
            [[0, 1], 2, []],
            names=["Fräser", "=1+1", "NA"],
            resident=[1],
            loaded=[2, 0],
            times=["2026-01-01", "2026-01-02T10:30", "2026-02-01"],
        ),
        "my log",
        ("A note.",),
        ("4711", "4712", "<b>"),
        (None, 12.5, 0.0),
        (SpareTool("Probe", 2, 9.5),),
        ("=1+1",),
    ),
    planner=Planner(offers=[(8, 1000.5)], yearly_jobs=7),
    scheduling=Scheduling(
        max_delay="any",
        fixed=[("4711", 2)],
        loaded=PocketTable("now.csv", (PocketRow("NA", (4, 5, 1), 3, 7.5, True, 2),), ("Hm.",)),
        history=OwnData(Instance([1, 1], [0, 1, 0]), "past"),
    ),
)


def through_a_link(scenario):
    values, problems = from_link(parse_qs(urlencode(to_link(flatten(scenario)))))
    assert problems == []
    return build(values)


@pytest.mark.parametrize("name", PRESETS)
def test_presets_survive_links_and_files(name):
    scenario = PRESETS[name].scenario
    assert through_a_link(scenario) == load(save(scenario)) == scenario


@given(
    st.lists(st.floats(1e-300, 1e300), min_size=3, max_size=3),
    st.floats(0, 1),
    st.integers(0, 2**53 - 1),
)
def test_a_link_loses_no_digit(probabilities, alpha, seed):
    planner = Planner(offers=[(20, alpha)])
    scenario = Scenario(
        tools=3, phase_table=[(200, probabilities)], alpha=alpha, seed=seed, planner=planner
    )
    assert through_a_link(scenario) == scenario


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("capacity=lots", '"lots"'),
        ("capacity=-3", "For now it is 100"),
        ("alpha=nan", '"nan"'),
        ("capasity=3", 'no setting "capasity"'),
        ("policies=wbd,best", 'no policy "best"'),
        ("phase_table=1:x", "Write it as"),
        ("tools=3&tools=4", "more than once"),
        ("v=99", 'version is "99"'),
        ("yearly_jobs=20.000", "Write 20000, or 20 if"),
        ("max_delay=-1", 'or "any"'),
        ("fixed=a=first", "Write it as job,job=place"),
        ("data=own", "own data"),
    ],
)
def test_a_bad_value_in_a_link_is_reported_and_the_rest_is_kept(query, message):
    values, (problem,) = from_link(parse_qs(f"{query}&seed=5"))
    assert message in problem
    assert values["seed"] == 5


@pytest.mark.parametrize(("length", "periods"), [(30, 30), (10**12, 3_000_000), (-5, 1)])
def test_a_phase_table_in_a_link_sets_n_and_t_within_their_limits(length, periods):
    values, _ = from_link({"phase_table": [f"{length}:1,2"]})
    assert (values["tools"], values["periods"]) == (2, periods)


@pytest.mark.parametrize(
    ("name", "text", "remedy"),
    [
        ("yearly_jobs", "20.000", "Write 20000, or 20 if"),
        ("yearly_jobs", "1.200.000", "Write 1200000."),
        ("offers", "4:8.000", "Write 8000, or 8 if"),
        ("offers", "4:900, 1.000:8000", "Write 1000, or 1 if"),
        ("slot_price", "1.250", "Write 1250, or 1.25 if"),
        ("hourly_rate", " 1.125 ", "Write 1125, or 1.1250 if"),
        ("capacity", "2.000", "Write 2000"),
        ("last", "5.000", "Write 5000"),
        ("phase_table", "1.000:1,2", "Write 1000"),
    ],
)
def test_what_may_be_a_thousands_point_is_refused(name, text, remedy):
    with pytest.raises(ToolswitchError, match=remedy):
        from_text(name, text)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("alpha", "0.125", 0.125),
        ("alpha", "1.000", 1),
        ("slot_seconds", "2.125", 2.125),
        ("slot_price", "0.125", 0.125),
        ("slot_price", "1.1250", 1.125),
        ("slot_price", "1250.125", 1250.125),
        ("offers", "4:8000.50", ((4, 8000.5),)),
        ("phase_table", "10:1.125,2.500", ((10, (1.125, 2.5)),)),
    ],
)
def test_a_plain_decimal_point_is_read(name, text, value):
    assert from_text(name, text) == value


@given(st.integers(0, 10**6))
def test_a_link_keeps_prices_with_three_decimals(thousandths):
    price = thousandths / 1000
    scenario = Scenario(planner=Planner(slot_price=price, offers=[(4, price)]))
    assert through_a_link(scenario) == scenario


@given(
    st.lists(
        st.tuples(st.text(' ,="a1', min_size=1).map(str.strip).filter(bool), st.none() | st.just(3))
    )
)
def test_a_link_keeps_fixed_jobs_whatever_their_names(fixed):
    scenario = Scenario(scheduling=Scheduling(fixed=fixed, max_delay=4))
    assert through_a_link(scenario) == scenario


def test_a_link_says_that_it_lacks_the_magazine_file():
    assert to_link(flatten(WITH_DATA.changed(data=None)))["data"] == "own"


def test_a_file_keeps_data_and_planner_inputs():
    opened = load(save(WITH_DATA))
    assert opened == WITH_DATA
    assert opened.data.instance.jobs() == [[0, 1], [2], []]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"tool\nA\n", "line 1: not a scenario file"),
        (b"\xff\xfe\x00", "not a scenario file"),
        (b"[]", "not a scenario file"),
        (b'{"format": "toolswitch-scenario", "version": 99}', "version 99"),
    ],
)
def test_other_files_are_refused(content, message):
    with pytest.raises(ToolswitchError, match=message):
        load(content)


junk = st.recursive(
    st.none() | st.integers() | st.floats() | st.text(max_size=3), st.lists, max_leaves=4
)


@given(
    st.sampled_from(
        [("settings", name) for name in OWNERS]
        + [("data", name) for name in json.loads(save(WITH_DATA))["data"]] * 5
        + [("loaded", name) for name in ("name", "rows", "notes")]
        + [("history", "requests")]
    ),
    junk,
)
def test_a_damaged_file_opens_whole_or_gives_our_error(where, value):
    document = json.loads(save(WITH_DATA))
    document[where[0]][where[1]] = value
    with suppress(ToolswitchError):
        opened = load(json.dumps(document).encode())
        assert load(save(opened)) == opened
