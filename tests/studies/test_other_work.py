"""A short log flatters a large magazine, and the plan says by how much."""

import numpy as np
import pytest

from toolswitch_core import Instance, simulate
from toolswitch_core.exhibits.advice.caveats import caveats, without_flags
from toolswitch_core.exhibits.advice.headline import lead
from toolswitch_core.scenario import OwnData, Planner, Scenario
from toolswitch_core.scenario.own_data import SpareTool
from toolswitch_core.studies.planning import plan_capacity
from toolswitch_core.studies.planning.other_work import other_work
from toolswitch_core.studies.planning.outlook import Option, outlook_of
from toolswitch_core.studies.work import INLINE

# Tools 2 to 5 are needed by one job each. A switch takes an hour, and four slots hold no more.
JOBS = [[0, 1], [0, 2], [1, 3], [0, 4], [1, 5]]


def shop(jobs, capacity, spare=(), **planner):
    instance = Instance([1] * (max(map(max, jobs)) + 1), jobs)
    given = {"yearly_runs": 50, "switch_seconds": 3600, "slot_seconds": 0, "hourly_rate": 100}
    return Scenario(
        data=OwnData(instance, "week", spare_tools=spare),
        capacity=capacity,
        benchmark="forward",
        planner=Planner(**given | {"slot_price": 1000, "rules": ("wbd",)} | planner),
    )


def test_a_purchase_that_other_work_would_overturn_is_advised_on_condition():
    plan = plan_capacity(shop(JOBS, 4, spare=(SpareTool("Saw", 1),)))
    assert lead(plan).action == (
        "Go from 4 to 6 slots, but only if this same work recurs all year; otherwise buy none yet."
    )
    assert lead(plan).basis.endswith("the slots may save nothing.")
    said = " ".join(caveats(plan))
    assert "4 × 50 makes about 200 switches and 200 hours a year, even at 6 slots" in said
    assert "Your tool list has 1 tool that no job here uses" in said


def test_the_lesser_saving_and_its_payback_can_be_checked():
    # Two slots switch 8 times a run: (400 - 200) hours x 100 = 20,000, against 4,000 to pay.
    plan = plan_capacity(shop(JOBS, 2))
    assert plan.details.options["hours"].iloc[0] == 400
    assert lead(plan).action == "Go from 2 to 6 slots."
    assert lead(plan).basis.endswith("the saving is nearer 20,000 a year, paid back in 2 months.")


def test_tools_that_several_jobs_need_raise_no_doubt():
    plan = plan_capacity(shop([[0, 1], [2, 3], [0, 2], [1, 3]], 2))
    assert plan.capacity == 4 and plan.details.other_work is None


def test_a_week_forecasts_the_switches_of_the_year_that_follows():
    random, forecast, actual = np.random.default_rng(0), 0.0, 0
    for _ in range(10):
        year = [random.choice(110, 6, replace=False).tolist() for _ in range(12 * 50)]
        size = len({tool for job in year[:12] for tool in job})
        outlook = outlook_of(shop(year[:12], 10), [size], ["lru"], INLINE)
        forecast += other_work(outlook, Option(size, "lru")).switches
        actual += simulate(Instance([1] * 110, year), size, "lru").cost / 2
    assert forecast == pytest.approx(actual, rel=0.15)


def test_the_page_names_no_flag():
    assert without_flags("Say so (--yearly-runs 52 for one week's). A (b).") == "Say so. A (b)."
