"""A plan that is dropped half way, and the scenario file that carries its orders."""

import json
from dataclasses import replace
from datetime import date

import pytest

from toolswitch_core import Instance, ToolswitchError
from toolswitch_core.exhibits.schedule_notes import sheet_notes
from toolswitch_core.readers import Source
from toolswitch_core.readers.contents.pocket_table import read_pocket_table
from toolswitch_core.scenario import OwnData, Scenario, Scheduling
from toolswitch_core.scenario.file import load, save
from toolswitch_core.studies.schedule import plan_schedule
from toolswitch_core.studies.schedule.replan import Replan, RushOrder, magazine_after

MONDAY, TUESDAY = date(2027, 1, 4), date(2027, 1, 5)
ORDERS = OwnData(
    Instance([1, 1, 2], [[2], [0, 1], [2], [0]], names=["A", "B", "Wide"]),
    "orders.csv",
    notes=("A remark.", "A guess."),
    caveats=("A guess.",),
    job_names=("1", "2", "3", "4"),
    job_due_dates=(MONDAY, MONDAY, MONDAY, TUESDAY),
    job_programs=("lid", "base", "lid", "cap"),
    job_quantities=(5, None, 7, 1),
    tool_descriptions=("Drill", "", "Face mill"),
)
SCENARIO = Scenario(capacity=2, data=ORDERS, scheduling=Scheduling(order_within="day", effort=0.1))


def test_the_rest_is_planned_from_the_magazine_as_it_stands():
    result = plan_schedule(SCENARIO)
    second = result.plan.order[1]
    replan = Replan.of(ORDERS).done_up_to(result, second)
    assert (set(replan.done), replan.left) == ({"1", "3"}, ("2", "4"))
    rules = SCENARIO.scheduling.changed(loaded=magazine_after(result, second))
    rest = plan_schedule(SCENARIO.changed(data=replan.data(), scheduling=rules))
    assert (rest.plan.start, rest.plan.seconds) == ({2: (1, 2)}, 80)
    assert [job.program for job in rest.workload.details] == ["base", "cap"]
    assert sheet_notes(rest) == ("A guess.",)


def test_a_replan_does_not_warn_about_a_tool_that_has_left():
    loaded = read_pocket_table(Source("now.csv", b"pocket,tool\n1,A\n2,Stranger\n"))
    result = plan_schedule(SCENARIO.changed(scheduling=SCENARIO.scheduling.changed(loaded=loaded)))
    assert 'no size for "Stranger"' in sheet_notes(result)[-1]
    assert magazine_after(result, result.plan.order[1]).caveats == ()


@pytest.mark.parametrize(
    ("due", "runs_next", "place"), [(MONDAY, False, 0), (TUESDAY, False, 3), (TUESDAY, True, 0)]
)
def test_a_rush_order_is_listed_as_early_as_its_date_allows(due, runs_next, place):
    data = Replan.of(ORDERS).with_rush(RushOrder("R", "2", 9, due, runs_next)).data()
    assert data.job_names.index("R") == place
    assert (data.instance.job(place), data.job_programs[place]) == ([0, 1], "base")
    assert (data.job_quantities[place], data.job_due_dates[place]) == (9, due)


@pytest.mark.parametrize("name", ["", "03"])
def test_a_rush_order_needs_a_name_of_its_own(name):
    with pytest.raises(ToolswitchError, match="name"):
        Replan.of(ORDERS).with_rush(RushOrder(name, "2"))


def test_a_newer_order_book_keeps_what_is_done_and_lists_no_order_twice():
    replan = Replan(ORDERS, ("2", "4"), ("1", "3"))
    replan = replan.with_rush(RushOrder("R", "2")).with_rush(RushOrder("S", "2"))
    newer = replace(ORDERS, job_names=("1", "2", "3", "S"))
    assert replan.with_files(newer).left == ("R", "2", "S")


def test_a_scenario_file_carries_the_orders():
    assert load(save(SCENARIO)) == SCENARIO
    document = json.loads(save(SCENARIO))
    document["data"]["job_due_dates"].pop()
    with pytest.raises(ToolswitchError, match="due dates do not match the jobs"):
        load(json.dumps(document).encode())


def test_every_note_of_an_older_file_goes_on_the_sheet():
    document = json.loads(save(SCENARIO))
    del document["data"]["caveats"]
    assert sheet_notes(plan_schedule(load(json.dumps(document).encode()))) == ORDERS.notes


def test_ordering_by_due_date_lifts_only_the_default_delay():
    assert Scheduling().changed(order_within="day").max_delay == "any"
    assert Scheduling(max_delay=2).changed(order_within="day").max_delay == 2
    assert Scheduling(order_within="day", max_delay=0).changed(effort=1).max_delay == 0
