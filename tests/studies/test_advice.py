"""Advice to act on: the yearly work, repeats, own times, planning ahead, thresholds, rounding."""

import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.studies.test_planning import LONG_CIRCLE, scenario
from toolswitch_core import Instance, SwitchTimes, simulate
from toolswitch_core.demand.coming_jobs import one_job_an_order
from toolswitch_core.demand.files import own_data
from toolswitch_core.errors import SettingError
from toolswitch_core.exhibits.advice.amounts import payback_period
from toolswitch_core.exhibits.advice.headline import lead
from toolswitch_core.exhibits.capacity import capacity_exhibit
from toolswitch_core.policies import get_policy
from toolswitch_core.readers import ReadOptions, Source, load_sources, read
from toolswitch_core.scenario import OwnData, Planner, Scenario
from toolswitch_core.scenario.file import save
from toolswitch_core.scenario.planner import same_year
from toolswitch_core.studies.planning import plan_capacity
from toolswitch_core.studies.planning.batches import batches_of
from toolswitch_core.studies.planning.economics import yearly_volume
from toolswitch_core.studies.planning.outlook import Option
from toolswitch_core.studies.planning.plan_ahead import plan_ahead
from toolswitch_core.studies.work import INLINE

PROGRAMS = {"O1.nc": (1, 2, 3), "O2.nc": (3, 4, 5), "O3.nc": (5, 6, 1)}
ORDERS = (("O1", 200), ("O2", 50), ("O3", 300), ("O1", 50))
SENTENCE = r"[^.]+(?:\.\d[^.]*)*\.(?: |$)"


def order_book(orders=ORDERS, *, together=True, **how):
    rows = "".join(f"W{at},{name},{parts}\n" for at, (name, parts) in enumerate(orders))
    files = {name: "".join(f"T{t} M6\nG1 X1\n" for t in tools) for name, tools in PROGRAMS.items()}
    files["orders.csv"] = f"order,program,qty\n{rows}"
    sources = [Source(name, text.encode()) for name, text in files.items()]
    return own_data(read(sources, options=ReadOptions(job_per_file=together), **how))


def planned(data, capacity, **planner):
    case = Scenario(data=data, capacity=capacity, benchmark="forward", planner=Planner(**planner))
    return plan_capacity(case)


@pytest.fixture
def week(shared_data):
    files = [shared_data / "week" / name for name in ("orders.csv", "programs", "tools.csv")]
    data = own_data(read(load_sources(files), options=ReadOptions(job_per_file=True)))
    return lambda **planner: planned(data, 24, switch_seconds=180, hourly_rate=95, **planner)


def test_the_week_gives_one_answer_as_runs_and_as_parts(week):
    runs, parts = week(yearly_runs=52), week(yearly_jobs=40_040)
    one, other = capacity_exhibit(runs), capacity_exhibit(parts)
    assert (one.finding, one.warnings, one.detail) == (other.finding, other.warnings, other.detail)
    assert runs.total.equals(parts.total) and runs.details.options.equals(parts.details.options)
    assert "780 orders, 40,040 parts a year" in one.finding
    assert runs.capacity > 24
    assert "A log of 15 orders is too short" in " ".join(one.warnings)
    assert (runs.details.ahead.switches_by_rule, runs.details.ahead.switches) == (84, 50)
    assert {"slots", "ahead", "reorder"} <= set(runs.details.options["option"])


def test_orders_entered_as_parts_are_pointed_out():
    exhibit = capacity_exhibit(planned(order_book(), 4, yearly_jobs=208))
    assert "about a year's work or more" in exhibit.finding
    assert "If you meant 208 orders, this work runs 52 times a year" in exhibit.warnings[0]
    for meant in ({"yearly_runs": 1}, {"yearly_runs": 52}, {"yearly_jobs": 31_200}):
        assert not planned(order_book(), 4, **meant).volume.files_fill_a_year


@pytest.mark.parametrize(("days", "doubted"), [(5, True), (360, False)])
def test_dates_can_say_that_the_files_are_a_year(days, doubted):
    times = np.datetime64("2026-01-01") + np.linspace(0, days, 10).astype("timedelta64[D]")
    log = scenario(Instance([1, 1], [0, 1] * 5, times=times), yearly_jobs=10)
    assert yearly_volume(log).files_fill_a_year == doubted


def test_runs_and_jobs_a_year_are_one_question():
    with pytest.raises(SettingError, match="Give one of them"):
        Planner(yearly_runs=52, yearly_jobs=780)


def test_a_year_stays_as_long_when_the_files_are_cut_into_other_jobs():
    parts, orders = order_book(), order_book(coming_jobs=True)
    assert same_year(31_200, parts, orders) == 52
    assert same_year(31_200, parts, order_book(ORDERS[:3])) is None


@pytest.mark.parametrize("together", [True, False])
@pytest.mark.parametrize("weeks", [1, 120])
def test_repeats_are_no_evidence(together, weeks):
    orders = [(name, parts // 50) for name, parts in ORDERS[:3]] * weeks
    plan = planned(order_book(orders, together=together), 4, yearly_runs=52)
    assert batches_of(plan.scenario).different == 3
    assert "A log of 3 orders" in " ".join(capacity_exhibit(plan).warnings)
    assert plan.details.backtest is None


def test_saved_parts_are_joined_into_the_orders_that_schedule_reads():
    orders = order_book(coming_jobs=True)
    assert replace(one_job_an_order(order_book()), notes=orders.notes) == orders
    assert one_job_an_order(orders) is orders


def test_the_command_schedules_a_saved_plan_by_its_orders(toolswitch, tmp_path):
    parts = order_book()
    (tmp_path / "plan.json").write_bytes(save(Scenario(capacity=20, data=parts)))
    _, document, _ = toolswitch("schedule --scenario plan.json --effort 0.05 --json")
    assert len(document["order"]) == len(ORDERS) < parts.instance.periods


def test_a_repeated_program_is_one_batch():
    files = [Source(f"{n}.nc", f"T{n} M6\nT9 M6\n".encode(), repeat=n) for n in (1, 500)]
    batches = batches_of(Scenario(data=own_data(read(files)), capacity=1))
    assert (batches.starts.tolist(), batches.requests) == ([0, 1, 2, 1002], 4)


def test_own_times_are_counted_in_every_figure():
    # Each of the three tools is switched 400 times a year: (36 + 36 + 828) s x 400 = 100 hours.
    case = scenario(largest=1)
    case = case.changed(data=replace(case.data, tool_seconds=(None, None, 828)))
    plan = plan_capacity(case)
    assert plan.yearly_cost.value == pytest.approx(100 * 50)
    assert plan.details.sensitivity.set_index("input")["money_raised"]["switch_seconds"] == 6250


def quickest(jobs, seconds, start, capacity):
    """By listing every magazine after every job. Sizes are 1."""
    costs = {frozenset(start): 0.0}
    for job in map(frozenset, jobs):
        ways = [
            (job.union(kept), cost + sum(seconds[tool] for tool in held - job - set(kept)))
            for held, cost in costs.items()
            for count in range(capacity - len(job) + 1)
            for kept in combinations(held - job, count)
        ]
        costs = dict(sorted(ways, key=lambda way: -way[1]))
    return min(costs.values())


@pytest.mark.parametrize("seed", range(3))
def test_planning_ahead_is_priced_from_the_rules_own_start(seed):
    draw = np.random.default_rng(seed)
    jobs = [draw.choice(7, 2, replace=False).tolist() for _ in range(14)]
    own = draw.integers(30, 600, 7).tolist()
    start = list(dict.fromkeys(tool for job in jobs[::-1] for tool in job[::-1]))[:4]
    data = OwnData(Instance([1] * 7, jobs), "jobs", tool_seconds=tuple(own))
    ahead = plan_ahead(Scenario(data=data, capacity=4), Option(4, "lru"), INLINE)
    times = SwitchTimes(own=dict(enumerate(own)))
    by_rule = simulate(data.instance.with_loaded(start[::-1]), 4, "lru", switch_times=times)
    assert ahead.seconds_by_rule == pytest.approx(by_rule.seconds)
    assert ahead.seconds == pytest.approx(quickest(jobs, own, start, 4))
    assert not ahead.known


def test_planning_ahead_is_advised_where_slots_are_too_dear(week):
    plan = week(yearly_runs=52, slot_price=4000)
    options = plan.details.options.set_index("option")
    assert lead(plan).action == "Keep your 24 slots and plan ahead with Schedule."
    assert options["recommended"].idxmax() == options["saving"].idxmax() == "ahead"
    assert plan.saving.value == pytest.approx(options["saving"]["ahead"])
    assert plan.yearly_cost.value == pytest.approx(options["total"]["ahead"])


def test_slots_are_bought_only_above_the_threshold():
    # The plan worked by hand saves 400 a year, which is 8 hours at 50.
    assert plan_capacity(scenario(min_saving_hours=8)).capacity == 3
    plan = plan_capacity(scenario(min_saving_hours=8.1))
    assert lead(plan).action.endswith("change nothing.")
    assert "more slots would save too little" in lead(plan).result
    assert plan.details.options.set_index("option")["saving"]["slots"] == pytest.approx(400)


def test_slots_are_not_bought_for_a_saving_within_noise():
    # Only one of ten stretches needs the third slot.
    log = Instance([1] * 3, [0, 1] * 270 + [0, 1, 2] * 20)
    plan = plan_capacity(scenario(log, 2, yearly_jobs=60_000, rules=["lru"]))
    assert plan.capacity == 2
    assert plan.details.options.set_index("option")["saving"]["slots"] > 2000
    assert "cannot show that more slots" in lead(plan).result


def test_a_computer_has_to_save_more():
    # In this circle lru loses 12 hours a year, and a rule that learns saves most of them.
    inputs = {"largest": 5, "rules": ["adaptive"]}
    plan = plan_capacity(scenario(LONG_CIRCLE, 5, **inputs))
    assert plan.policy == "lru"
    assert "a computer at the machine would save too little" in lead(plan).result
    keen = scenario(LONG_CIRCLE, 5, **inputs, min_computer_saving_hours=4)
    assert plan_capacity(keen).policy == "adaptive"


def test_nobody_is_told_to_draw_lots():
    inputs = {"largest": 5, "yearly_jobs": 10**6, "rules": ["random", "marking"]}
    plan = plan_capacity(scenario(LONG_CIRCLE, 5, **inputs))
    hours = plan.downtime.query("x == 5").set_index("policy")["value"]
    assert hours["random"] < hours["lru"] / 2
    assert set(plan.details.options["policy"]) == {"lru"}


def test_time_saver_is_advised_where_some_tools_are_slow():
    log = Instance([1] * 12, np.random.default_rng(0).integers(12, size=600))
    data = OwnData(log, "log", tool_seconds=(900, 900, 900, *[None] * 9))
    plan = planned(data, 5, largest=5)
    assert plan.policy == "time-saver" and get_policy(plan.policy).needs_computer
    assert "let a computer at the machine choose" in lead(plan).action


def test_the_mazak_is_left_as_it_is(shared_data):
    log = own_data(read(load_sources([shared_data / "nist" / "mazak01-calls.csv"])))
    plan = planned(log, 12, smallest=12, largest=16)
    assert (plan.capacity, plan.policy, plan.saving.value) == (12, "wbd", 0)
    assert plan.details.options["saving"].max() > 0


def figure(cell):
    return float(re.sub(r"[€,*]", "", cell).replace("−", "-").replace("–", "0"))


@settings(max_examples=15)
@given(
    st.sampled_from(["owned", "new"]),
    st.floats(0.5, 5000),
    st.floats(1, 50_000),
    st.floats(0.5, 30),
)
def test_printed_figures_add_up(magazine, hourly_rate, slot_price, years):
    log = Instance([1] * 9, (np.random.default_rng(1).random(300) ** 2 * 9).astype(int))
    prices = {"hourly_rate": hourly_rate, "slot_price": round(slot_price, 2), "years": years}
    plan = plan_capacity(scenario(log, 3, magazine=magazine, yearly_jobs=21_700, **prices))
    exhibit = capacity_exhibit(plan)
    rows = exhibit.tables[0].rows
    base = rows[0] if magazine == "owned" else next(r for r in rows if "(rec" in r["Option"])
    for row in rows:
        cost = figure(row["Cost a year"])
        assert figure(base["Cost a year"]) - cost == pytest.approx(figure(row["Saves a year"]))
        if "Write-off" in row:
            assert figure(row["Downtime"]) + figure(row["Write-off"]) == pytest.approx(cost)
    assert len(re.findall(SENTENCE, exhibit.finding)) == 3
    if plan.extra_price:
        saved, price = map(figure, re.findall(r"€[\d,.]+\d|€\d", lead(plan).result)[:2])
        assert f"paid back in {payback_period(price / saved)}" in exhibit.finding
        assert price / saved == pytest.approx(plan.payback_years, rel=0.1)


def test_money_without_a_currency_says_what_it_is_in():
    exhibit = capacity_exhibit(plan_capacity(scenario(currency="")))
    texts = (
        exhibit.finding,
        exhibit.tables[0].note,
        str(exhibit.charts[0].figure["layout"]["yaxis"]),
    )
    assert all("your currency" in text for text in texts)


def test_files_read_as_single_requests_are_said_to_be():
    files = [Source(f"{n}.nc", f"T{n} M6\nT8 M6\nT9 M6\n".encode()) for n in (1, 2)]
    apart, together = (
        capacity_exhibit(planned(own_data(read(files, options=ReadOptions(each))), 3))
        for each in (False, True)
    )
    assert "2 files read as 6 single requests" in apart.finding
    assert "--job-per-file" in apart.warnings[0]
    assert "single requests" not in together.finding


def test_the_command_leads_with_three_sentences(toolswitch):
    _, printed, _ = toolswitch("plan log.csv --capacity 2 --yearly-runs 5000")
    first, blank, title = printed.splitlines()[:3]
    assert (len(re.findall(SENTENCE, first)), blank, title) == (3, "", "Your options")
