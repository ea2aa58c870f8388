"""What "Slots needed" says, floor included, against fresh runs at the capacities that it names."""

import re
from itertools import product

from tests.studies.test_claims import extreme
from toolswitch_core.exhibits.slots import slots_exhibit
from toolswitch_core.exhibits.tradeoffs import sweep_exhibit
from toolswitch_core.policies import online
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.floor import online_floor
from toolswitch_core.studies.slots_needed import slots_needed
from toolswitch_core.studies.sweep import sweep

SET_1 = Scenario(policies=("wp", "lookahead"), replications=100)


def floor_at(scenario, capacity):
    return online_floor(scenario.changed(capacity=capacity)).mean()


def test_the_floor_needs_the_slots_at_which_it_is_known_to_cost_that_much():
    # An independent implementation's floor for K = 100 is 1,427, and a slot is worth about 19.
    needed = slots_needed(SET_1, 1427, floor=True)
    assert abs(needed.floor - 100) <= 3
    assert needed.slots["lookahead"] < needed.floor < needed.slots["wp"]
    exhibit = slots_exhibit(needed)
    assert list(exhibit.charts[0].data["policy"]) == ["lookahead", "floor", "wp"]
    spare = needed.slots["wp"] - needed.floor
    assert f"a better rule than Frequency could save about {spare} slots at most" in exhibit.detail
    assert slots_needed(SET_1, 1427).floor is None


def test_the_floor_of_extreme_scenarios_is_where_it_is_said_to_be():
    said = 0
    for scenario, cost in product(map(extreme, range(40)), [None, 0]):
        if not online(scenario.policies):
            continue
        needed = slots_needed(scenario, cost, floor=True)
        claim = re.search(r"floor needs ([\d,]+) slot", slots_exhibit(needed).detail)
        if needed.floor is None:
            assert not claim
            continue
        assert scenario.draws_independently
        assert floor_at(scenario, needed.floor) <= needed.cost
        if needed.floor > scenario.min_capacity:
            assert floor_at(scenario, needed.floor - 1) > needed.cost
        if claim:
            said += 1
            assert scenario.replications >= 10
            assert claim[1] == f"{needed.floor:,}"
    assert said


def test_a_short_sweep_of_capacities_has_no_ticks_between_slots():
    few = Scenario(tools=5, size_min=1, size_max=1, capacity=3, replications=2, policies=("wp",))
    assert sweep_exhibit(sweep(few)).charts[0].figure["layout"]["xaxis"]["dtick"] == 1
