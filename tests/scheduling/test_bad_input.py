"""What cannot be scheduled is refused, with the job or tool that is at fault."""

import pytest

from toolswitch_core import Instance
from toolswitch_core.errors import CapacityError, ToolswitchError
from toolswitch_core.scheduling import MAX_JOBS, MAX_POCKETS, MAX_REQUESTS, PocketError, schedule
from toolswitch_core.switch_times import SwitchTimes

JOBS = ["bracket", "flange", "housing"]


def solve(capacity=5, resident=(), loaded=(), **options):
    names = ["drill", "mill", "probe", "saw"]
    jobs = Instance([1, 2, 1, 3], [[0], [0, 1], [3]], names=names, resident=resident, loaded=loaded)
    return schedule(jobs, capacity, **{"job_names": JOBS, "effort": 0.01} | options)


def test_a_job_that_cannot_fit():
    with pytest.raises(CapacityError, match=r'"flange" needs 3 slots, but .* has 2.* at least 3'):
        solve(2)
    with pytest.raises(CapacityError, match=r"Job 2 needs 3 slots and resident tools hold 1"):
        solve(3, resident=[2], job_names=None)


def test_a_job_that_cannot_be_laid_out_beside_the_resident_tools():
    middle = {"resident": [2], "start_pockets": {2: 3}}
    with pytest.raises(CapacityError, match=r'"housing" cannot be laid out.* 3 in runs of 2, 2'):
        solve(pockets="row", **middle)
    assert solve(pockets="ring", **middle).final[2] == (3,)


@pytest.mark.parametrize(
    ("pockets", "shape", "message"),
    [
        ({0: 1, 1: 1}, "any", '"drill" and "mill" are both in pocket 1'),
        ({0: 2, 1: 1}, "row", '"drill" and "mill" are both in pocket 2'),
        ({0: 1, 1: 5}, "ring", '"drill" and "mill" are both in pocket 1'),
        ({1: 6}, "any", '"mill" is in pocket 6, .* from 1 to 5'),
        ({1: 0}, "ring", '"mill" is in pocket 0'),
        ({1: 1.5}, "any", '"mill" is in pocket 1.5'),
        ({1: 5}, "row", '"mill" takes 2 pockets from pocket 5, past the end'),
        ({1: [1, 3]}, "row", '"mill" is in pockets that are not adjacent'),
        ({1: [1, 2, 3]}, "any", '"mill" has size 2 but is in 3 pockets'),
    ],
)
def test_a_tool_that_cannot_be_where_it_is_said_to_be(pockets, shape, message):
    with pytest.raises(PocketError, match=message) as refusal:
        solve(loaded=[0, 1], start_pockets=pockets, pockets=shape)
    assert refusal.value.tool == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fixed": {0: 2}, "max_delay": 1}, '"bracket" is fixed at place 3.* Allow a delay of 2'),
        ({"fixed": {2: 0}}, '"bracket" is pushed by the fixed jobs to place 2'),
        ({"fixed": {0: 1, 1: 1}, "max_delay": 2}, '"flange" is fixed at place 2.*"bracket" is'),
        ({"fixed": {1: 3}, "max_delay": "any"}, '"flange" is fixed at a place that a list of 3'),
        ({"fixed": [3]}, "include 3. Give job numbers from 0 to 2"),
        ({"fixed": 1}, "fixed is not a list or dict"),
        ({"loaded": [0, 1, 3]}, "take 6 pockets, but the magazine has 5"),
        ({"start_pockets": {0: 1}}, "neither loaded nor resident"),
        ({"loaded": [0, 3], "start_pockets": {0: 3}, "pockets": "row"}, '"saw" among them'),
        ({"tool_seconds": {1: -1}}, 'The time of tool "mill" is -1'),
        ({"tool_seconds": {"mill": 5}}, "Give tool numbers from 0 to 3"),
        ({"switch_seconds": float("nan")}, "switch_seconds is nan"),
        ({"stop_seconds": -1}, "stop_seconds is -1"),
        ({"switch_times": 60}, "switch_times is not a SwitchTimes"),
        ({"switch_times": SwitchTimes(), "slot_seconds": 1}, "Put all the times in switch_times"),
        ({"switch_times": SwitchTimes(own={9: 1})}, "a time for tool 9"),
        ({"time_limit": -1}, "time_limit is -1"),
        ({"max_delay": -1}, "The maximum delay is -1"),
        ({"max_delay": "all"}, "The maximum delay is 'all'"),
        ({"pockets": "chain"}, 'Give "any", "row" or "ring"'),
        ({"history": [0, 1]}, "history is not an Instance"),
        ({"job_names": ["one"]}, "do not match the jobs. Give 3"),
        ({"capacity": MAX_POCKETS + 1}, "from 1 to 10,000"),
        ({"capacity": 4.5}, "The capacity is 4.5"),
        ({"delay": 2}, 'no option "delay".* max_delay'),
    ],
)
def test_options_that_make_no_sense(options, message):
    with pytest.raises(ToolswitchError, match=message):
        solve(**options)


def test_jobs_that_are_no_instance():
    with pytest.raises(ToolswitchError, match=r"Give Instance\(sizes, jobs\)"):
        schedule([[0, 1], [1, 2]], 2)


def test_a_list_past_a_limit():
    with pytest.raises(ToolswitchError, match=r"20,001 jobs; .* at most 20,000"):
        schedule(Instance([1], [0] * (MAX_JOBS + 1)), 1)
    job = list(range(500))
    with pytest.raises(ToolswitchError, match=r"250,500 times; .* at most 250,000"):
        schedule(Instance([1] * 500, [job] * (MAX_REQUESTS // 500 + 1)), 500)
    with pytest.raises(ToolswitchError, match="on a row of 10,000 pockets takes at most 20,000"):
        schedule(Instance([1] * 500, [job] * 41), MAX_POCKETS, pockets="row")
