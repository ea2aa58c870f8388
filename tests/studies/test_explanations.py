"""Each sentence about a decision is read back, and held against facts worked out here."""

import re
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import reference
from toolswitch_core import Instance, SwitchTimes
from toolswitch_core.engine import Options
from toolswitch_core.exhibits.decisions import Narrator
from toolswitch_core.policies import POLICIES
from toolswitch_core.studies.classroom.candidates import least_losses
from toolswitch_core.studies.classroom.replay import Replay


def told(instance, capacity, name, **options):
    policy, options = POLICIES[name], Options(**options)
    narrator = Narrator(policy, instance, options)
    replay = Replay(instance, capacity, policy, options, range(1, instance.periods + 1))
    return narrator, [each for scene in replay.scenes() for each in scene.decisions]


def uses(instance, tool):
    return [period for period, job in enumerate(instance.jobs(), 1) if tool in job]


def waited(instance, tool, period):
    return period - max([0, *(use for use in uses(instance, tool) if use < period)])


def gap(instance, tool, period):
    return period / (Fraction(sum(use < period for use in uses(instance, tool))) or Fraction(1, 2))


def wait_ahead(instance, tool, period):
    return min([2 * instance.periods, *(u for u in uses(instance, tool) if u > period)]) - period


@st.composite
def started(draw):
    instance, capacity = draw(reference.problems())
    loaded, free = [], capacity - instance.resident_slots
    for tool in draw(st.lists(st.integers(0, instance.tool_count - 1), unique=True)):
        if tool not in instance.resident and instance.sizes[tool] <= free:
            loaded, free = [*loaded, tool], free - instance.sizes[tool]
    return instance.with_loaded(loaded), capacity


def rivals(sentence, decision, sizes, in_magazine):
    """The sets that the sentence says the chosen one beats or equals."""
    if most := re.search(r"sets of up to (\d+)", sentence):
        sets = (s for n in range(int(most[1])) for s in combinations(decision.removable, n + 1))
        return [each for each in sets if sum(sizes[tool] for tool in each) >= decision.need]
    pool = decision.removable if "that may go" in sentence else in_magazine
    least = decision.need if "large enough" in sentence else 0
    return [(tool,) for tool in pool if tool not in decision.removed and sizes[tool] >= least]


@pytest.mark.parametrize(
    ("name", "distance"), [("wbd", waited), ("lru", waited), ("wp", gap), ("forward", wait_ahead)]
)
@settings(max_examples=60)
@given(started(), st.sampled_from([None, 1, 2]))
def test_what_is_said_of_a_ranking_is_true(name, distance, problem, max_set):
    instance, sizes = problem[0], problem[0].sizes.tolist()
    narrator, decisions = told(*problem, name, max_set=max_set)
    for decision in decisions:
        sentence, period, removed = narrator.why(decision), decision.period, decision.removed

        def score(tools, sentence=sentence, period=period):
            mean = Fraction(sum(distance(instance, tool, period) for tool in tools)) / len(tools)
            return mean / sum(sizes[tool] for tool in tools) if " size" in sentence else mean

        if sentence.startswith("No choice"):
            fewer = combinations(decision.removable, len(decision.removable) - 1)
            assert set(removed) == set(decision.removable)
            assert all(sum(sizes[tool] for tool in each) < decision.need for each in fewer)
        elif "never needed again" in sentence:
            for number in re.findall(r"T(\d+)", sentence.partition("never")[0]):
                assert max([0, *uses(instance, int(number) - 1)]) < period
        else:
            unprotected = () if decision.some_must_stay else decision.removable
            assert unprotected or re.search("may go|sets of", sentence)
            others = list(map(score, rivals(sentence, decision, sizes, unprotected)))
            if "sets of" in sentence:
                assert score(removed) == max(others)
                continue
            chosen = min(score([tool]) for tool in removed)
            assert all(other <= chosen for other in others)
            assert ("a tie" in sentence) == (chosen in others)


@pytest.mark.parametrize("name", ["optimal", "forward", "lookahead"])
@settings(max_examples=20)
@given(started())
def test_next_needs_are_true_and_given_only_as_far_as_the_policy_sees(name, problem):
    instance = problem[0]
    narrator, decisions = told(*problem, name, window=3)
    sight = 3 if name == "lookahead" else instance.periods
    for decision in decisions:
        for tool, mark in narrator.marks(decision).items():
            later = [use - decision.period for use in uses(instance, tool) if use > decision.period]
            if later and later[0] <= sight:
                assert mark == f"in {later[0]}"
            else:
                assert not mark.startswith("in ")
                assert mark != "never again" or not later


@pytest.mark.parametrize("name", POLICIES)
@settings(max_examples=8)
@given(started())
def test_every_policy_names_what_leaves_without_the_engines_stand_ins(name, problem):
    narrator, decisions = told(*problem, name, length=3)
    for decision in decisions:
        words = " ".join([narrator.why(decision), *narrator.figures(decision)])
        assert not re.search(r"\de\+?\d|000,000|nan|\binf\b|1 if the schedule", words)
        if len(decision.removed) <= 4:
            named = set(re.findall(r"T\d+", narrator.why(decision)))
            assert named >= {problem[0].names[tool] for tool in decision.removed}


@pytest.mark.parametrize("name", ["time-saver", "forward-time"])
@settings(max_examples=30)
@given(started(), st.data())
def test_the_sets_shown_beside_a_time_saving_choice_are_the_best(name, problem, data):
    sizes, times = (
        problem[0].sizes.tolist(),
        data.draw(reference.switch_times(problem[0].tool_count)),
    )
    narrator, decisions = told(*problem, name, switch_times=times)
    for each in decisions:
        shown = least_losses(each.removed, each.distances, sizes, each.need, 3)
        listed = sorted(reference.losses(each.distances, sizes, each.need).values())
        assert [one.loss for one in shown] == pytest.approx(listed[:3])
        words = " ".join([narrator.why(each), *narrator.figures(each)])
        assert not re.search(r"\de[+-]?\d|nan|\binf\b", words)
        if said := re.search(r"([\d,.]+) s to switch", words):
            seconds = times.per_tool(sizes)[each.removed].sum()
            assert float(said[1].replace(",", "")) == pytest.approx(seconds, rel=0.006)


def test_the_sums_of_a_time_saving_choice_worked_by_hand():
    # A slot is worth 90 / 3 / 3 = 10, so T3's spare slot counts for 9.
    instance = Instance([1, 1, 3, 2], [0, 1, 2, 3, 0, 1, 2])
    narrator, (first, *_) = told(instance, 5, "forward-time")
    assert narrator.why(first) == (
        "T3 costs the least time to give up for the room needed: 90 s to switch, and next needed "
        "in 3 periods."
    )
    assert narrator.sums(first)[0] == (
        "To free 2 slots, seconds ÷ periods away: "
        "✓ T3: 90 ÷ 3 − 9 = 21 · T2 + T1: 70 ÷ 2 + 70 ÷ 1 = 105."
    )


@pytest.mark.parametrize(
    ("case", "options", "sentence"),
    [
        (
            ([2, 1, 1], [0, 1, 2], 3, "wbd"),
            {},
            "T2 has waited longest for its size (a tie with T1).",
        ),
        (([1, 1, 1], [0, 1, 2], 2, "wbd"), {}, "T1 has waited longest."),
        (
            ([1, 1, 1], [0, 1, 2], 2, "time-saver"),
            {"switch_times": SwitchTimes(own={1: 0})},
            "T2 takes no time to switch.",
        ),
        (
            ([1, 3, 2], [0, 1, 2], 4, "wbd"),
            {"max_set": 1},
            "T2 has waited longest for its size, of the tools large enough.",
        ),
        (
            ([1, 1, 1, 1], [0, 1, 2, [0, 3]], 3, "lru"),
            {},
            "T2 has waited longest, of the tools that may go.",
        ),
        (([1, 1, 2], [0, 1, 2], 2, "wp"), {}, "No choice: only removing T1 and T2 makes room."),
        (
            ([1, 1, 1], [0, 1, 1, 1, 1, 1, 2], 2, "exp"),
            {"alpha": 1, "length": 2},
            "T1 has not been needed lately.",
        ),
        (
            ([1, 1, 1], [0, 0, 0, 0, 1, 2], 2, "exp"),
            {"length": 4},
            "T2 seems unneeded (latest use not counted yet).",
        ),
        (
            ([1, 1, 1], [0, 1, 2, 0, 2, 2, 1], 2, "optimal"),
            {},
            "Its plan for the whole run lets T2 go: next needed in 4 periods.",
        ),
    ],
)
def test_sentences_for_cases_worked_by_hand(case, options, sentence):
    sizes, requests, capacity, name = case
    narrator, decisions = told(Instance(sizes, requests), capacity, name, **options)
    assert narrator.why(decisions[0]) == sentence
