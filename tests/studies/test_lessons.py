"""At each position of each lesson's slider, the figures and claims are checked by fresh runs."""

import re
from collections import Counter
from functools import cache
from itertools import pairwise, permutations

import numpy as np
import pytest

from tests import reference
from toolswitch_core import Instance, simulate
from toolswitch_core.demand import generate
from toolswitch_core.exhibits.lessons import question_picture
from toolswitch_core.studies.classroom.lessons import COURSE, LESSONS, lesson_film, worked_answer
from toolswitch_core.studies.floor import online_floor


class Said:
    """What a lesson says at one position, and the means to check it without its own code."""

    def __init__(self, link, value):
        (self.choice, evidence, self.study), reason = worked_answer(link, value)
        self.value, self.scenario = value, COURSE[link].scenario(value)
        self.text = f"{evidence} {reason}"
        self.instances = generate(self.scenario)

    @property
    def numbers(self):
        text = self.text.replace("once", "1").replace("twice", "2")
        return [float(each.replace(",", "")) for each in re.findall(r"\d[\d,]*(?:\.\d+)?", text)]

    def runs(self, policy, capacity=None, **options):
        slots, length = capacity or self.scenario.capacity, self.scenario.length
        return [simulate(each, slots, policy, length=length, **options) for each in self.instances]

    def costs(self, policy, **options):
        return np.array([run.cost for run in self.runs(policy, **options)])

    def only_if(self, words, fact):
        assert (words in self.text) == bool(fact), self.text


def mean(costs):
    return round(np.mean(costs))


def beats(first, second):
    """By a paired t-test at 5%, with the published critical values."""
    lead = second - first
    if len(lead) == 1:
        return lead[0] > 0
    return lead.mean() > {10: 2.262, 30: 2.045}[len(lead)] * lead.std(ddof=1) / len(lead) ** 0.5


def check_duel(said, first, second):
    assert said.choice == (0 if beats(first, second) else 1 if beats(second, first) else 2)
    said.only_if("within noise", said.choice == 2 and (first != second).any())
    return [mean(first), mean(second)]


def problem(said):
    (rule,), best = said.costs("lru"), reference.optimum(said.instances[0], said.value)
    assert said.choice == int(rule > best) + int(rule >= 2 * best > 0)
    said.only_if("All the tools fit", said.value >= said.instances[0].sizes.sum())
    said.only_if("never a choice", said.value == 1)
    said.only_if("because it knows", rule > best)
    return [rule, best, *dict.fromkeys(cost / 2 for cost in (rule, best) if cost)]


def size(said):
    plain, weighed = said.costs("lru"), said.costs("wbd")
    steps = [said.runs(name, steps=True)[0].steps for name in ("lru", "wbd")]
    said.only_if("the same size", said.value == 1)
    said.only_if("the same choices", steps[0] == steps[1])
    said.only_if("size pays", weighed < plain)
    said.only_if("size backfires", weighed > plain)
    moves = [Counter(tool == 0 for step in each for tool in step.removed) for each in steps]
    said.only_if("Recency never removes A", not moves[1][True])
    counts = [each[large] for each in moves for large in (True, False) if each[large]]
    return check_duel(said, plain, weighed) + counts * (said.value > 1)


def frequency(said):
    figures = check_duel(said, said.costs("wbd"), said.costs("wp"))
    said.only_if("equally popular", said.value == 0)
    said.only_if("Frequency finds them", said.choice == 1)
    if not said.value:
        return figures
    # The lesson goes by the true chances, and this by the requests that were drawn.
    top = [np.sort(np.bincount(each.requests))[-5:].sum() / 400 for each in said.instances]
    return [*figures, 5, 25, pytest.approx(100 * np.mean(top), abs=2.5)]


def memory(said):
    short, long, fading = map(said.costs, ("wbd", "wp", "exp"))
    figures = check_duel(said, short, long)
    said.only_if("never shifts", said.value == 1)
    said.only_if("less than either", beats(fading, short) and beats(fading, long))
    if said.value == 1:
        return [*figures, mean(fading)]
    first_phases = [Instance(each.sizes, each.requests[:200]) for each in said.instances]
    before = [
        mean([simulate(each, 3, name).cost for each in first_phases]) for name in ("wbd", "wp")
    ]
    after = [whole - part for whole, part in zip(figures, before, strict=True)]
    said.only_if("protecting old favourites", after[1] > after[0])
    return [*figures, *before, *after, mean(fading)]


def programs(said):
    counting, learning = said.costs("wp"), said.costs("adaptive")
    wins, saved = beats(learning, counting), 1 - mean(learning) / mean(counting)
    assert not beats(counting, learning)
    assert said.choice == wins * (1 + (saved >= 0.15))
    said.only_if("within noise", not wins)
    said.only_if("about to come", wins)
    said.only_if("tells Adaptive nothing", said.value == 100)
    right = np.zeros(2)
    for instance in said.instances:
        uses = np.zeros((31, 30))  # by the call before, and in the last row after any call
        for place, (last, call) in enumerate(pairwise(instance.requests)):
            for guess, row in enumerate((uses[-1], uses[last])):
                right[guess] += row.any() and row.argmax() == call
                row[call] += 1 if row[call] else 1 - place / 1e6  # a tie goes to the first seen
    guessed = [pytest.approx(100 * each / (10 * 1000), abs=0.7) for each in right]
    return [mean(counting), mean(learning), *[round(100 * saved)] * int(wins), *guessed]


def anomaly(said):
    (small,), (large,) = said.runs("fifo", 3), said.runs("fifo", 4)
    assert said.choice == 1 + np.sign(large.cost - small.cost)
    said.only_if("one extra miss", large.loads == small.loads + 1)
    assert large.loads > small.loads
    return [small.cost, 3, large.cost, 4, small.loads, 3, large.loads, 4]


def adversary(said):
    (rule,), (chance,) = said.runs("wbd"), said.runs("marking")
    (best,), later = said.costs("forward"), 12 * said.value  # optimal, as sizes are equal
    assert (said.choice, rule.cost, rule.removals) == (2, said.value * best, later)
    assert chance.removals < later
    return [rule.cost, best, said.value, later, later, best / 2, chance.removals]


def floor(said):
    rule, benchmark = mean(said.costs("wp")), mean(said.costs("forward"))
    bound = mean(online_floor(said.scenario)[-1])
    assert benchmark < bound < rule
    share = (bound - benchmark) / (rule - benchmark)
    assert said.choice == int(3 * share)
    # An independent implementation's means for the floor, and the static heuristic's.
    known = {50: (2611, 2082), 100: (1427, 1026), 150: (635, 447), 200: (175, 123)}[said.value]
    assert (bound, benchmark) == pytest.approx(known, rel=0.02, abs=15)
    parts = bound - benchmark, rule - benchmark, rule - bound
    return [rule, benchmark, bound, round(100 * share), *parts]


def forecast(said):
    windows = 0, said.value // 2, said.value
    blind, halfway, informed = (mean(said.costs("lookahead", window=each)) for each in windows)
    benchmark = mean(said.costs("forward"))
    share = (blind - informed) / (blind - benchmark)
    assert blind > halfway > informed
    assert said.choice == min(int(3 * share), 2)
    said.only_if("the whole gap", share >= 1)
    said.only_if("can be beaten", informed < benchmark)
    savings = windows[1], blind - halfway, windows[2], halfway - informed
    return [blind, informed, benchmark, *[round(100 * share)] * (share < 1), *savings]


@cache
def removals_in(jobs):
    return simulate(Instance([1] * 8, jobs), 4, "forward").removals


def job_order(said):
    jobs = [tuple(job) for job in said.instances[0].jobs()]
    allowed = [
        tuple(jobs[job] for job in order)
        for order in permutations(range(6))
        if all(place - job <= said.value for place, job in enumerate(order))
    ]
    listed, best = removals_in(allowed[0]), min(map(removals_in, allowed))
    shown = tuple(jobs[step.job] for step in said.study.best.steps)
    assert shown in allowed
    assert reference.optimum(Instance([1] * 8, shown), 4) == 2 * best
    assert said.choice == (0 if best == listed else 1 if best > listed / 2 else 2)
    said.only_if("no other order", len(allowed) == 1)
    breaks = [sum(not set(a) & set(b) for a, b in pairwise(each)) for each in (jobs, shown)]
    return [listed, len(allowed), best, *breaks] if said.value else [listed, breaks[0]]


CHECKS = {
    check.__name__.replace("_", "-"): check
    for check in (
        *(problem, size, frequency, memory, programs),
        *(anomaly, adversary, floor, forecast, job_order),
    )
}


@pytest.mark.parametrize(
    ("link", "value"), [(link, value) for link in COURSE for value in COURSE[link].knob.values]
)
def test_every_figure_and_claim_holds_at_every_position(link, value):
    said = Said(link, value)
    assert said.numbers == CHECKS[link](said), said.text
    assert all(float(share) <= 100 for share in re.findall(r"(\d+)%", said.text))
    assert question_picture(COURSE[link], said.scenario)["blocks"]


def test_each_lesson_opens_on_the_case_that_it_is_meant_to_teach():
    answers = {
        link: lesson.choices[worked_answer(link, lesson.knob.default)[0].choice]
        for link, lesson in COURSE.items()
    }
    assert answers == {
        "problem": "More, but less than twice as much",
        "size": "Recency, which weighs it",
        "frequency": "Frequency (wp)",
        "memory": "Recency, the short memory",
        "programs": "15% or more",
        "anomaly": "It rises",
        "adversary": "About K times as much",
        "floor": "One to two thirds",
        "forecast": "More than two thirds",
        "job-order": "Half or more",
    }


def test_released_lessons_keep_their_places():
    assert [lesson.link for lesson in LESSONS[:7]] == [
        *("size", "frequency", "memory", "anomaly", "adversary", "forecast", "job-order")
    ]
    assert len(LESSONS) == len(COURSE)


@pytest.mark.parametrize("link", [link for link in COURSE if link != "job-order"])
def test_a_lessons_player_opens_on_a_removal(link):
    lesson = COURSE[link]
    film = lesson_film(link, lesson.scenario(lesson.knob.default), 1)
    assert film.telling_period > lesson.opens_after
    assert any(reel.scenes[film.telling_period - 1].removed for reel in film.reels)
    if link == "anomaly":
        assert [(reel.capacity, reel.cost) for reel in film.reels] == [(3, 102), (4, 112)]
