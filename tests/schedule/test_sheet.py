"""The sheet and the final magazine, as files."""

from io import BytesIO

import plotly.graph_objects as go
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from tests.schedule.machinist import carry_out, read_csv, rows_of
from toolswitch_core import Instance
from toolswitch_core.demand.coming_jobs import example_schedule, generated_jobs
from toolswitch_core.exhibits.schedule import minutes, schedule_exhibit
from toolswitch_core.export.setup_sheet import magazine_csv, sheet_csv, sheet_html, sheet_xlsx
from toolswitch_core.readers import Source
from toolswitch_core.readers.contents.pocket_table import read_pocket_table
from toolswitch_core.scenario import OwnData, Scenario, Scheduling
from toolswitch_core.studies.schedule import job_labels, plan_schedule
from toolswitch_core.studies.work import Work

QUICK = 0.01


def scenario_of(jobs, sizes, capacity, **scheduling):
    """It knows only the tools that these jobs need."""
    names = list(dict.fromkeys(tool for job in jobs.values() for tool in job))
    numbered = [[names.index(tool) for tool in job] for job in jobs.values()]
    instance = Instance([sizes[name] for name in names], numbered, names=names)
    data = OwnData(instance, "jobs", job_names=tuple(jobs))
    return Scenario(capacity=capacity, data=data, scheduling=Scheduling(effort=QUICK, **scheduling))


a_day = st.lists(
    st.lists(st.sampled_from("ABCDEFG"), min_size=1, max_size=3), min_size=1, max_size=6
)


@settings(max_examples=40)
@given(
    st.lists(a_day, min_size=2, max_size=2),
    st.fixed_dictionaries(dict.fromkeys("ABCDEFG", st.integers(1, 3))),
    st.integers(0, 2),
    st.sampled_from(["any", "row", "ring"]),
    st.sampled_from([0, 1, "any"]),
)
def test_two_days_sheets_can_be_carried_out(days, sizes, spare, shape, delay):
    capacity = spare + max(sum(sizes[tool] for tool in set(job)) for day in days for job in day)
    loaded, overnight = None, {}
    for day in days:
        jobs = {f"J{number}": job for number, job in enumerate(day)}
        result = plan_schedule(
            scenario_of(jobs, sizes, capacity, pockets=shape, max_delay=delay, loaded=loaded)
        )
        words = read_csv(sheet_csv(result))
        run, taken, start, final, *_ = carry_out(words, jobs, sizes, capacity, shape)
        assert start == overnight
        assert sorted(run) == sorted(jobs)
        assert delay == "any" or all(at - int(job[1:]) <= delay for at, job in enumerate(run))
        assert result.plan.seconds == sum(60 + 10 * sizes[tool] for tool in taken)
        assert result.plan.lower_bound <= result.plan.seconds <= result.listed.seconds
        curve = [plan.seconds for plan in result.by_delay.values()]
        assert curve == sorted(curve, reverse=True)
        assert result.by_delay[delay].seconds == result.plan.seconds
        loaded, overnight = read_pocket_table(Source("final.csv", magazine_csv(result))), final


ODD = ["=1+1", "<script>x</script>", "@SUM(A1)", 'a,"b"', "empty", "0", "http://a.b", "-5"]


@pytest.fixture(scope="module")
def oddly_named():
    jobs = {"=cmd()": ODD, "<b>4711</b>": ["Z"], "+1": ODD}
    return plan_schedule(scenario_of(jobs, dict.fromkeys([*ODD, "Z"], 1), len(ODD)))


def test_names_stay_text(oddly_named):
    page = sheet_html(oddly_named).decode()
    assert "&lt;script&gt;x" in page
    assert "<script>" not in page
    assert "<b>4711" not in page
    cells = [cell for row in rows_of(sheet_csv(oddly_named)) for cell in row.values()]
    assert "'=cmd()" in cells
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]
    book = load_workbook(BytesIO(sheet_xlsx(oddly_named)))
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value is not None]
    assert {"=1+1", "=cmd()", "http://a.b"} <= {cell.value for cell in cells}
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None), ("n", None)}


def test_the_sheet_says_whose_times_its_minutes_rest_on(oddly_named):
    told = "Our example times: 60 s a switch and 5 s a slot moved."
    assert told in sheet_html(oddly_named).decode()
    assert told in load_workbook(BytesIO(sheet_xlsx(oddly_named))).active["A1"].value


@pytest.mark.parametrize("write", [magazine_csv, sheet_xlsx])
def test_odd_names_come_back_from_the_final_magazine(oddly_named, write):
    table = read_pocket_table(Source("final", write(oddly_named)))
    names = oddly_named.workload.instance.names
    assert [(row.tool, row.pockets) for row in table.rows] == [
        (names[tool], pockets) for tool, pockets in oddly_named.plan.final.items()
    ]


def test_the_example_gains_from_reordering_and_its_charts_are_valid():
    example = example_schedule()
    exhibit = schedule_exhibit(
        plan_schedule(example.changed(scheduling=example.scheduling.changed(effort=0.1)))
    )
    assert "reordering would save" in exhibit.finding
    assert "Our example times" in exhibit.detail
    assert exhibit.warnings == ()
    assert len([go.Figure(chart.figure) for chart in exhibit.charts]) == 3


def test_a_stopped_search_keeps_a_plan_and_claims_nothing_of_other_orders():
    scenario = Scenario(time_limit=600, scheduling=Scheduling(jobs=60, max_delay="any"))
    result = plan_schedule(scenario, Work(stop=lambda: True))
    exhibit = schedule_exhibit(result)
    assert sorted(result.plan.order) == list(range(60))
    assert "You stopped" in exhibit.warnings[-1]
    assert "no quicker" not in exhibit.finding


@given(st.integers(1, 30), st.integers(1, 40), st.integers(15, 100), st.integers(0, 9))
def test_generated_jobs_fit_and_follow_the_seed(jobs, tools, capacity, seed):
    scenario = Scenario(tools=tools, capacity=capacity, seed=seed, scheduling=Scheduling(jobs=jobs))
    instance = generated_jobs(scenario)
    assert instance == generated_jobs(scenario)
    assert instance.periods == jobs
    assert all(instance.jobs())
    assert instance.min_capacity <= capacity


@given(st.lists(st.sampled_from(["", "A", "A (1)", "2", "B"]), min_size=1, max_size=8))
def test_every_job_has_a_label_of_its_own(names):
    data = OwnData(Instance([1], [0] * len(names)), "jobs", job_names=tuple(names))
    labels = job_labels(Scenario(data=data))
    assert len(set(labels)) == len(names)
    assert all(label.startswith(name) for label, name in zip(labels, names, strict=True))


def test_minutes():
    assert list(map(minutes, (1, 45, 60, 90, 600, 138_000))) == [
        *("1 second", "45 seconds", "1 minute", "1.5 minutes", "10 minutes", "2,300 minutes")
    ]
