import re
from dataclasses import replace

import numpy as np
import pytest

from toolswitch_core.exhibits.paper import claims_exhibit
from toolswitch_core.studies import paper
from toolswitch_core.studies.paper.published import CHANGING

# Means from an independent brute-force implementation: 400 instances of set 1, 100 of set 4.
SET_1 = {
    "naive": [3998] * 6,
    "random": [3650, 2987, 1979, 1091, 382, 23],
    "wbd": [3639, 2943, 1899, 986, 298, 15],
    "wp": [3620, 2815, 1696, 830, 240, 13],
    "forward": [3535, 2082, 1026, 447, 123, 7],
}
SET_4 = {"forward": [257], "random": [457], "wbd": [411], "wp": [481]}
# The same with a full start, 400 instances: set 1 at K = 150 and 200, set 2 at T = 50 and 300.
FULL_START = {
    "random": ([1135, 476], [8.2, 7.6]),
    "wbd": ([990, 326], [7.5, 7.0]),
    "wp": ([865, 288], [7.3, 6.0]),
}


@pytest.fixture(scope="module")
def readings():
    return paper.both_readings(replications=300)


@pytest.fixture
def results(readings):
    return readings["empty"]


def assert_agrees(ours, theirs, their_count, rounding=0.5):
    error = ours.std(axis=-1) * np.sqrt(1 / ours.shape[-1] + 1 / their_count)
    np.testing.assert_array_less(np.abs(ours.mean(axis=-1) - theirs), 3.5 * error + rounding)


def test_means_agree_with_an_independent_implementation(results):
    for name, means in SET_1.items():
        assert_agrees(results[0].costs[name], means, 400)
    for name, means in SET_4.items():
        assert_agrees(results[3].costs[name], means, 100)
    assert_agrees(results[4].costs["exp"][5], 363, 100)


def test_the_range_holds_95_in_100_means_of_ten(results):
    cell = results[0].cells().query("policy == 'wp' and x == 100").iloc[0]
    means = np.random.default_rng(0).choice(results[0].costs["wp"][2], (5000, 10)).mean(axis=1)
    assert np.mean((cell["low"] <= means) & (means <= cell["high"])) == pytest.approx(
        0.95, abs=0.02
    )


def test_just_the_cells_outside_their_range_are_marked(results):
    cells = results[0].cells()
    assert 0 < cells["outside"].sum() < len(cells)
    assert (cells["outside"] == ~cells["paper"].between(cells["low"], cells["high"])).all()


def test_verdicts_follow_the_run(results):
    verdicts = [claim.verdict for claim in paper.claims(results, None)]
    assert (verdicts[0], verdicts[3], verdicts[4], verdicts[5]) == (
        "Holds",
        "Holds",
        "Holds",
        "Cannot be tested here",
    )
    costs = results[3].costs
    swapped = paper.Result(CHANGING, costs | {"wbd": costs["wp"], "wp": costs["wbd"]})
    assert paper.claims([*results[:3], swapped, *results[4:]], None)[3].verdict == "Does not hold"


def test_a_full_start_agrees_with_an_independent_implementation(readings):
    capacity, periods, *_ = readings["full"]
    for name, (totals, per_period) in FULL_START.items():
        assert_agrees(capacity.costs[name][[3, 4]], totals, 400)
        assert_agrees(periods.costs[name][[0, -1]], per_period, 400, rounding=0.05)


def test_with_a_full_start_all_tools_fit_at_250_as_the_paper_says(readings):
    costs = readings["full"][0].costs
    assert costs["wbd"].shape == (6, 300)
    assert [name for name in costs if costs[name][-1].any()] == ["naive"]


@pytest.mark.parametrize("shown", paper.STARTS)
def test_a_verdict_names_the_readings_whichever_is_shown(readings, shown):
    judged = paper.verdicts(readings, None, shown)
    ordering, learning, even, *_, heuristic, guess = (each.verdict for each in judged)
    assert ordering == "Holds under both readings"
    assert learning == "Holds with a full start; does not hold with an empty start"
    assert re.fullmatch("Holds to within [234]% under both readings", even)
    assert heuristic == "Cannot be tested here"
    assert guess == "Holds in part under both readings"
    assert claims_exhibit(readings[shown], judged, 1).finding == (
        "All 6 claims that we can test hold up, 1 only with a full start and 1 only in part."
    )


def test_a_claim_that_fails_under_both_readings_is_counted_against_the_paper(readings):
    def swapped(results):
        costs = results[3].costs
        wrong = replace(results[3], costs=costs | {"wbd": costs["wp"], "wp": costs["wbd"]})
        return [*results[:3], wrong, *results[4:]]

    judged = paper.verdicts(
        {start: swapped(each) for start, each in readings.items()}, None, "full"
    )
    assert judged[3].verdict == "Fails under both readings"
    assert "5 of the 6 claims" in claims_exhibit(readings["full"], judged, 1).finding


def test_the_guess_is_judged_by_the_floor_and_not_from_a_few_replications(results):
    def guess(floor):
        return paper.claims([replace(results[0], floor=floor), *results[1:]], None)[6]

    own, static = (results[0].costs[name][2] for name in ("wp", "forward"))
    assert "25% at K = 100" in guess({100: static + (own - static) / 4}).evidence
    assert guess({100: static}).verdict == "Within noise"
    assert paper.claims(paper.reproduce(3), None)[6].verdict == "Not tested"
