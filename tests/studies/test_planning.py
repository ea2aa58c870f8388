"""A plan worked by hand.

Three one-slot tools are called in a circle, 12 calls in all, run by lru. In a magazine in use,
every call misses with 1 or 2 slots, and none with 3. A switch takes 30 s + 2 slots x 3 s = 36 s, or
0.01 h, so 1,200 jobs a year take 12, 12 and 0 hours. At 50 an hour, with one slot owned and more at
400 written off over 4 years, the totals are 600, 600 + 100 and 0 + 200.
"""

import math

import numpy as np
import pytest
from openpyxl import load_workbook

from toolswitch_core import Instance, ToolswitchError
from toolswitch_core.demand.example_shop import EXAMPLE_CAPACITY, example_shop
from toolswitch_core.exhibits.advice.amounts import about, money, period
from toolswitch_core.exhibits.capacity import capacity_exhibit
from toolswitch_core.policies import online
from toolswitch_core.readers import load_sources, read
from toolswitch_core.scenario import OwnData, Planner, Scenario
from toolswitch_core.scenario.file import load, save
from toolswitch_core.scenario.flat import build
from toolswitch_core.scenario.link import from_link
from toolswitch_core.studies.classroom.lessons import LESSONS
from toolswitch_core.studies.planning import operator_list, plan_capacity
from toolswitch_core.studies.planning.economics import examples_in_use, yearly_volume

PLANNER = Planner(
    switch_seconds=30,
    slot_seconds=3,
    hourly_rate=50,
    yearly_jobs=1200,
    years=4,
    target_hit_rate=75,
    todays_policy="lru",
    currency="€",
    entered=["slot_price"],
)
CIRCLE = Instance([1, 1, 1], [0, 1, 2] * 4, names="ABC")
LONG_CIRCLE = Instance([1] * 6, list(range(6)) * 100)


def scenario(instance=CIRCLE, capacity=1, **planner):
    return Scenario(
        data=OwnData(instance, "log"),
        capacity=capacity,
        benchmark="forward",
        planner=PLANNER.changed(**planner),
    )


def of_lru(curves):
    return curves.query("policy == 'lru'")["value"].tolist()


def words(plan):
    exhibit = capacity_exhibit(plan)
    return " ".join([exhibit.finding, exhibit.detail, *exhibit.warnings])


def test_the_plan_worked_by_hand():
    plan = plan_capacity(scenario())
    curves = [of_lru(each) for each in (plan.switches, plan.downtime, plan.total, plan.hit_rate)]
    np.testing.assert_allclose(curves, [[1200, 1200, 0], [12, 12, 0], [600, 700, 200], [0, 0, 1]])
    assert (plan.capacity, plan.policy, plan.target_capacity) == (3, "lru", 3)
    assert (plan.saving.value, plan.payback_years) == pytest.approx((400, 800 / 600))
    assert plan.rates == pytest.approx((200 / 12, math.inf))
    assert plan.next_slot.value == 0
    assert capacity_exhibit(plan).finding == (
        "Go from 1 to 3 slots. That saves about €600 a year in downtime and costs €800 once, so it "
        "is paid back in 16 months. This rests on 1,200 tool calls a year and on too short a log "
        "(12 tool calls)."
    )


def test_cheap_hours_keep_the_small_magazine():
    plan = plan_capacity(scenario(hourly_rate=10))
    assert (plan.capacity, plan.saving.value, plan.payback_years) == (1, 0, 0)
    assert plan.rates == pytest.approx((0, 200 / 12))
    assert capacity_exhibit(plan).finding.startswith("Keep your 1 slot and today's rule")


def test_offers_are_compared_with_the_magazine_already_owned():
    plan = plan_capacity(scenario(offers=[(1, 999), (2, 100), (3, 2000), (5, 1600)]))
    assert of_lru(plan.total) == pytest.approx([600, 625, 500, 400])
    assert (plan.capacity, plan.extra_price) == (5, 1600)


@pytest.mark.parametrize("choice", [{}, {"offers": [(3, 1)]}, {"largest": 3}])
def test_an_owned_magazine_is_never_shrunk(choice):
    plan = plan_capacity(scenario(capacity=9, **choice))
    assert (plan.capacity, plan.extra_price, plan.yearly_cost.value) == (9, 0, 0)


@pytest.mark.parametrize("magazine", ["new", "unknown"])
def test_a_new_magazine_is_paid_in_full_and_saves_against_nothing(magazine):
    plan = plan_capacity(scenario(capacity=9, magazine=magazine))
    assert (plan.capacities, plan.capacity, plan.saving.value) == ([1, 2, 3], 3, 0)
    assert of_lru(plan.total) == pytest.approx([700, 800, 300])
    assert "today" not in words(plan)


def test_a_slot_that_raises_the_cost_is_not_bought_even_when_free():
    anomaly = LESSONS[3].scenario(6).data.instance
    anomaly = Instance(anomaly.sizes, np.tile(anomaly.requests, 3))
    choice = {"smallest": 3, "largest": 4, "todays_policy": "fifo", "rules": ["fifo"]}
    plan = plan_capacity(scenario(anomaly, 3, slot_price=0, **choice))
    assert plan.capacity == 3
    assert plan.next_slot.value < 0


def test_candidates_that_are_too_small_are_left_out_or_refused():
    jobs = Instance([1, 1, 1], [[0, 1], 2])
    assert plan_capacity(scenario(jobs, 2, smallest=1)).left_out == [1]
    with pytest.raises(ToolswitchError, match="Include one of 2 slots or more"):
        plan_capacity(scenario(jobs, 2, largest=1))


def test_a_thinned_range_still_finds_the_exact_size():
    sizes = [7] * 19 + [4]  # 137 slots end all switches; the range goes in steps of 8
    circle = Instance([*sizes, 250], list(range(20)) * 2)
    assert plan_capacity(scenario(circle, 7, slot_price=1)).capacity == 137


def test_every_online_rule_is_tried_and_a_clearly_better_one_wins():
    busy = {"largest": 5, "yearly_jobs": 12_000}
    plan = plan_capacity(scenario(LONG_CIRCLE, 5, **busy).changed(policies=["lru"]))
    assert set(online()) <= set(plan.total["policy"])
    assert plan.policy == "adaptive"
    assert "Keep your 5 slots and change the rule" in words(plan)
    assert plan_capacity(scenario(LONG_CIRCLE, 5, **busy, rules=["lru"])).policy == "lru"


def test_where_no_rule_can_be_better_the_simplest_is_advised_or_the_shops_own_is_kept():
    uniform = Instance([1] * 10, np.random.default_rng(0).integers(10, size=400))
    size = {"smallest": 5, "largest": 5, "todays_policy": "sieve"}
    plan = plan_capacity(scenario(uniform, 5, magazine="new", **size))
    assert plan.policy == "lru"
    assert "take out the tool that has gone unused longest" in words(plan)
    assert plan_capacity(scenario(uniform, 5, **size)).policy == "sieve"


def test_an_erratic_rule_does_not_win_by_its_noise(shared_data):
    # At 20 slots lfu happens to look good on this log, where at 8 it needs twice lru's switches.
    log = read(load_sources([shared_data / "nist" / "mazak01-calls.csv"])).instance
    prices = Planner(switch_seconds=180, hourly_rate=120, smallest=18, largest=22)
    plan = plan_capacity(scenario(log, 8).changed(planner=prices))
    assert plan.policy in ("wbd", "adaptive")


def test_a_rule_that_keeps_nothing_is_replaced_even_on_a_short_log():
    assert plan_capacity(scenario(capacity=3, todays_policy="naive")).policy == "lru"


def test_a_resident_tool_is_listed_only_with_a_saving():
    # With A resident in 2 slots, only B and C swap: 8 switches instead of 12, or 4 hours.
    residents = plan_capacity(scenario(capacity=2, smallest=2, largest=2)).residents
    assert residents[["tool", "saving"]].to_numpy().tolist() == [["A", pytest.approx(200)]]
    titles = [table.title for table in capacity_exhibit(plan_capacity(scenario())).tables]
    assert not {"Tools worth keeping resident", "What a forecast is worth"} & set(titles)


def test_a_longer_forecast_is_worth_more_slots():
    case = Scenario(
        replications=10, benchmark="forward", planner=Planner(largest=100, smallest=100)
    )
    slots = plan_capacity(case).forecast["slots"]
    assert slots.is_monotonic_increasing
    assert 0 < slots.iloc[0] < slots.iloc[-1] < 100


def test_reordering_is_an_option_where_jobs_have_several_tools():
    # Two families take turns in 2 slots: 16 switches, or 4 in family order, like 3.5 slots would.
    families = Instance([1] * 4, [[0, 1], [2, 3]] * 4)
    plan = plan_capacity(scenario(families, 2))
    options = plan.details.options.set_index("option")["switches"]
    assert (options["nothing"], options["reorder"]) == pytest.approx((2400, 600))
    assert 1 < plan.details.reordering.slots < 2
    assert plan_capacity(scenario()).details.reordering is None


def test_the_headline_names_our_examples_until_they_are_replaced():
    ours = scenario(LONG_CIRCLE).changed(planner=Planner())
    assert capacity_exhibit(plan_capacity(ours)).finding == (
        "Go from 1 to 6 slots. That saves about 20,000 switches and 390 hours a year, for the "
        "price of 5 more slots. This rests on our example of 20,000 tool calls a year and on our "
        "example times and prices."
    )
    assert "example" not in capacity_exhibit(plan_capacity(scenario(LONG_CIRCLE))).finding


def test_a_value_typed_equal_to_the_example_is_the_users_own():
    typed = build(from_link({"hourly_rate": ["80"], "years": ["7"]})[0])
    assert {"hourly_rate", "years"}.isdisjoint(examples_in_use(load(save(typed))))
    listing_everything = build(from_link({})[0])
    assert {"hourly_rate", "years"} <= set(examples_in_use(load(save(listing_everything))))


def test_without_prices_the_target_decides_and_the_answer_is_in_hours():
    mostly_two = Instance([1] * 4, [0, 1] * 9 + [2, 3])
    plan = plan_capacity(scenario(mostly_two, hourly_rate=0, slot_price=0))
    assert plan.capacity == 2
    assert "saves about 960 switches and 9.6 hours a year" in words(plan)
    assert "€" not in words(plan)


def test_the_least_certain_input_is_named():
    plan = plan_capacity(scenario(LONG_CIRCLE, entered=[], rules=["lru"], min_saving_hours=0))
    first = plan.details.sensitivity.iloc[0]  # 5 slots at 100 a year against 600 of downtime
    assert (first.input, first.capacity_lowered, first.capacity_raised) == ("slot_price", 6, 1)


def test_the_example_shop_has_a_real_trade_off():
    shop = Scenario(data=example_shop(), capacity=EXAMPLE_CAPACITY, benchmark="forward")
    plan = plan_capacity(shop)
    assert EXAMPLE_CAPACITY < min(plan.as_good) < max(plan.as_good) < shop.total_size


def test_the_command_the_report_and_the_workbook_say_the_same(toolswitch):
    inputs = "log.csv --capacity 2 --hourly-rate 80 --currency <b>"
    finding = toolswitch(f"plan {inputs} --json")[1]["recommendation"]
    assert " <b> a year in downtime" in finding
    assert toolswitch(f"plan {inputs}")[1].startswith(finding)
    assert finding in toolswitch(f"report {inputs} --sections capacity --xlsx t.xlsx")[1]
    assert load_workbook("t.xlsx")["1 Findings"]["B2"].value == finding
    assert toolswitch("plan log.csv --json")[1]["today"] is None
    assert "give no magazine capacity" in toolswitch("plan log.csv --magazine owned")[2]


def test_amounts_are_rounded_to_what_is_known():
    values = (9_812.4, 64_044, 99.6, 4.89, 0.004, 0)
    assert [about(value) for value in values] == ["9,800", "64,000", "100", "4.9", "0", "0"]
    shown = [money(-1234, Planner(currency=each)) for each in ("€", "CHF", "")]
    assert shown == ["−€1,200", "−1,200 CHF", "−1,200"]
    assert [period(years) for years in (0.01, 1.17, 3.54)] == ["1 month", "14 months", "3.5 years"]


def test_the_yearly_volume_follows_the_timestamps():
    def volume(days):
        times = np.datetime64("2026-03-01") + np.array(days, "timedelta64[D]")
        return yearly_volume(
            scenario(Instance([1], [0] * len(days), times=times), yearly_jobs=None)
        )

    assert (volume(range(11)).jobs, volume(range(11)).doubt) == (pytest.approx(365.25), "")
    assert "less than a week" in volume([0, 1]).doubt
    assert "90% of the time" in volume([0, 10, 100]).doubt
    assert yearly_volume(scenario(yearly_jobs=None)).assumed


def test_the_operators_list_is_in_the_order_of_doing():
    case = scenario(Instance([1, 2, 1], [1, 0, 2], names="ABC", resident=[0]), 3)
    assert operator_list(case, 3, "lru").to_numpy().tolist() == [
        [0, "load and keep", "A", 1],
        [1, "load", "B", 2],
        [3, "unload", "B", 2],
        [3, "load", "C", 1],
    ]
