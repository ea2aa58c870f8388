"""Every sentence of Compare and Trade-offs, checked against the numbers that it came from.

Each sentence must match a pattern here, so a new wording cannot go unchecked. The checks use the
raw tallies, and their own arithmetic.
"""

import random
import re

import numpy as np
import pytest

from toolswitch_core import Instance
from toolswitch_core.exhibits.comparison import comparison_exhibit
from toolswitch_core.exhibits.tradeoffs import map_exhibit, sweep_exhibit
from toolswitch_core.policies import POLICIES, online
from toolswitch_core.scenario import OPENING, Axis, OwnData, Planner, Scenario, View
from toolswitch_core.studies.compare import compare
from toolswitch_core.studies.sweep import parameters_of, sweep, sweep_points, within_limit

STUDENT = {2: 12.7062, 3: 4.30265, 10: 2.26216, 12: 2.20099}
NAMES = {policy.title: name for name, policy in POLICIES.items()}
PARTS = {
    "P": f"({'|'.join(sorted(NAMES, key=len, reverse=True))})",
    "N": r"([\d,]*\d(?:\.\d+)?)",
    "U": "(?:slots? moved|minutes?)",
    "B": "the (?:static heuristic(?: for time)?|proven optimum)",
    "X": r"((?:[\w() ]+ = )?[\d,.e-]*\d(?:% unevenness)?)",
    "D": r"((?:under |over )?[\d,.]+(?:%| slots? moved| minutes?))",
    "R": r"(.+)",
}


def extreme(seed):
    one_of = random.Random(seed).choice
    smallest, largest = one_of([(5, 15), (1, 1), (1, 3), (1, 20)])
    tools, periods = one_of([1, 2, 5, 12, 12, 25, 25, 200]), one_of([1, 2, 10, 60, 60, 150, 150])
    total = tools * (smallest + largest) // 2
    pool = random.Random(seed).sample([*online(), "forward"], one_of([1, 2, 2, 3, 4]))
    scenario = Scenario(
        seed=seed,
        tools=tools,
        periods=periods,
        size_min=smallest,
        size_max=largest,
        capacity=max(largest, round(total * one_of([0, 0.2, 0.4, 0.4, 0.6, 0.9, 1.5]))),
        phases=min(one_of([1, 2, 2, 5]), periods),
        unevenness=one_of([None, 0, 0.7, 1]),
        demand=one_of(["independent"] * 4 + ["programs"]),
        start=one_of(["empty", "full"]),
        replications=one_of([1, 2, 3, 12, 12, 12]),
        policies=tuple(pool),
        benchmark=one_of(["forward", "optimal"]) if tools <= 5 else "forward",
        cost=one_of(["slots", "seconds"]),
        planner=Planner(switch_seconds=one_of([60, 60, 0, 0.1, 3600]), slot_seconds=one_of([5, 0])),
        view=View(highlight=tuple(pool[: one_of([0, 0, 0, 1, 2])])),
    )
    if seed % 10 == 0:
        draws = np.random.default_rng(seed)
        log = Instance(draws.integers(1, 4, 9), draws.integers(0, 9, one_of([20, 300])))
        data = OwnData(log, "log", tool_seconds=(600.7, *[None] * 8))
        scenario = scenario.changed(data=data, capacity=one_of([3, 9, 40]))
    parameter = one_of(["capacity", one_of(parameters_of(scenario))])
    return scenario.changed(sweep=Axis(parameter=parameter))


def raw_costs(study):
    """By policy, point and sample."""
    return {
        name: each.tallies["seconds"].round(4) / 60
        if study.scenario.cost == "seconds"
        else 2 * each.tallies["slots_removed"]
        for name, each in study.samples.items()
    }


def margin(samples):
    count = samples.shape[-1]
    return STUDENT[count] * samples.std(-1, ddof=1) / count**0.5 if count > 1 else 0


def beats(cheaper, dearer):
    return (dearer - cheaper).mean(-1) > margin(dearer - cheaper)


def rounds_to(value, text, steps=0.5):
    unit = 10.0 ** -len(text.partition(".")[2])
    return abs(float(text.replace(",", "")) - value) <= steps * unit + 1e-9


class Checker:
    """A method's docstring is a pattern, with {P} for a policy and so on, that it checks."""

    def __init__(self, study):
        self.study, self.scenario = study, study.scenario
        self.costs, self.used = raw_costs(study), set()
        self.rules = online(self.costs) or list(self.costs)

    def check(self, text):
        for name, method in self.checks():
            pattern = re.sub(r"\{(\w)\}", lambda key: PARTS[key[1]], method.__doc__)
            if match := re.fullmatch(pattern, text):
                self.used.add(name)
                found = [NAMES.get(each, each) for each in match.groups()]
                assert method(self, *found), f"{text!r} is false for {self.scenario!r}"
                return True
        pytest.fail(f"No check knows {text!r}")

    @classmethod
    def checks(cls):
        return [(name, getattr(cls, name)) for name in dir(cls) if name.startswith("says_")]

    def check_all(self, *texts):
        for text in filter(None, texts):
            for sentence in re.split(r"(?<=\.) (?=[A-Z])", text):
                self.check(sentence.removesuffix("."))

    def is_off_by(self, cost, base, text):
        """A percentage is right, under 1,000%, and of a cost of several switches."""
        if not text.endswith("%"):
            return rounds_to(abs(cost - base), text.partition(" ")[0], steps=1)
        scenario, share = self.scenario, 100 * abs(cost - base) / base
        smallest = 1 if scenario.data else scenario.size_min
        planner = scenario.planner
        switch = (planner.switch_seconds + 2 * smallest * planner.slot_seconds) / 60
        if base < 4.99 * (switch if scenario.cost == "seconds" else 2 * smallest) or share >= 1000:
            return False
        ends = {"under 0.1%": share < 0.1, "over 99.9%": share > 99.9}
        return ends[text] if text in ends else rounds_to(share, text[:-1])

    def says_method(self):
        """(?:Bands and|A lead counts as|Differences are paired|Recency weighs each) .*"""
        return True

    def says_one_run(self):
        """One run.*"""
        return self.costs[self.rules[0]].shape[-1] == 1

    def says_times(self, times):
        """Minutes rest on {R}"""
        planner = self.scenario.planner
        ours = planner.switch_seconds == 60 or planner.slot_seconds == 5
        return self.scenario.cost == "seconds" and ("our example" in times) == ours

    def says_too_few(self):
        """The online floor bounds only a mean.*"""
        return self.scenario.replications < 10

    def says_exempt(self, name):
        """[Tt]he floor does not hold for {P}, which can see ahead"""
        return name == "lookahead"

    def says_split(self, name, gap, lost, share, rest):
        r"""[Oo]f {P}'s gap of {N} {U}, at least {N}(?: \({N}%.*\))? is the price .* most {N}"""
        own, floor, best = (each.mean() for each in self.around_the_floor(name))
        parts = [float(each.replace(",", "")) for each in (lost, rest, gap)]
        return (
            self.scenario.replications >= 10
            and min(parts) > 0
            and parts[0] + parts[1] == pytest.approx(parts[2])
            and rounds_to(floor - best, lost, steps=1)
            and rounds_to(own - floor, rest, steps=1)
            and (share is None or rounds_to(100 * (floor - best) / (own - best), share))
        )

    def says_low_floor(self, name):
        """[Tt]he online floor is not clearly above the benchmark, .* of {P}'s gap is unavoidable"""
        _, floor, best = self.around_the_floor(name)
        return not beats(best, floor)

    def says_at_floor(self, name, most):
        """{P} is not clearly above the online floor(?:: a better .* at most {N} {U})?"""
        own, floor, _ = self.around_the_floor(name)
        high = (own - floor).mean() + margin(own - floor)
        return not beats(floor, own) and (rounds_to(high, most, 0.6) if most else high <= 0)


class CompareChecker(Checker):
    def __init__(self, study):
        super().__init__(study)
        self.costs = {name: each[0] for name, each in self.costs.items()}
        self.means = {name: each.mean() for name, each in self.costs.items()}
        self.best = min(self.rules, key=self.means.get)
        self.close = [n for n in self.rules if not beats(self.costs[self.best], self.costs[n])]

    def around_the_floor(self, name):
        return self.costs[name], self.study.floor, self.costs[self.study.benchmark]

    def names_the_close(self, name, other, more):
        count = int(more) + 1 if more else 2
        return name == self.best and other in (None, *self.close) and count == len(self.close)

    def says_winner(self, name, one_run, saved, rival):
        """{P} wins( this one run)?: it costs {D} less than (?:the runner-up, )?{P}"""
        return (
            self.close == [name]
            and self.study.verdict.winner == name
            and bool(one_run) == (len(self.costs[name]) == 1)
            and self.means[rival] == sorted(self.means[n] for n in self.rules)[1]
            and self.is_off_by(self.means[name], self.means[rival], saved)
        )

    def says_no_winner(self, *names):
        """No clear winner: {P} and (?:{P}|{N} more) are too close to call"""
        return self.names_the_close(*names) and self.study.verdict.winner is None

    def says_tie(self, *names):
        """{P} and (?:{P}|{N} more) tie for cheapest"""
        same = all((self.costs[name] == self.costs[self.best]).all() for name in self.close)
        return self.names_the_close(*names) and same

    def says_nothing_leaves(self, count):
        """No tool ever has to leave, so {N} policies tie at no cost"""
        idle = [n for n in self.rules if not self.study.samples[n].tallies["removals"].any()]
        return len(idle) == int(count)

    def says_same(self, name, other):
        """{P} and {P} cost the same"""
        return (self.costs[name] == self.costs[other]).all()

    def says_close(self, name, other):
        """{P} and {P} are too close to call"""
        own, rival = self.costs[name], self.costs[other]
        return not beats(own, rival) and not beats(rival, own)

    def says_less(self, name, saved, other):
        """{P} costs {D} less than {P}(?: on this one run)?"""
        cheaper = beats(self.costs[name], self.costs[other])
        return cheaper and self.is_off_by(self.means[name], self.means[other], saved)

    def says_cost(self, name, cost, gap, side, level, nothing):
        """{P} costs {N} {U}(?:, {D} (above|below) {B}.*|(, level with) {B}|(, while) .*)?"""
        self.subject = name
        own, base = self.means[name], self.means[self.study.benchmark]
        if gap and ((own > base) != (side == "above") or not self.is_off_by(own, base, gap)):
            return False
        return rounds_to(own, cost) and (not level or own == base) and (not nothing or base == 0)

    def says_lead(self, rival, lead, percent, noise):
        """Its lead(?: over {P})? of {N}(%)?.* is (more than|within) noise"""
        chosen = [*self.scenario.view.highlight, self.best]
        others = [n for n in chosen if n != self.subject] or set(self.rules) - {self.subject}
        rival = rival or (others[0] if len(set(chosen)) > 1 else min(others, key=self.means.get))
        saved = self.means[rival] - self.means[self.subject]
        clear = beats(self.costs[self.subject], self.costs[rival])
        size = 100 * saved / self.means[rival] if percent else saved
        return (
            clear == (noise == "more than")
            and rounds_to(size, lead)
            and float(lead.replace(",", "")) > 0
        )

    def cost_between(self, name, first, last):
        curve = self.study.cumulative.query("policy == @name").set_index("x")["value"]
        return (curve[last] - curve[first]) / (last - first)

    def says_level(self, periods, name, level):
        """Over the last {N} periods?.*, {P} (?:averages {N}.* a period|costs nothing)"""
        end, length = self.scenario.job_count, int(periods)
        pace = self.cost_between(name, end - length, end)
        return 2 * length >= end and (rounds_to(pace, level) if level else pace == 0)

    def says_rise(self, name, before, after):
        """When demand shifts, {P}'s cost rises from {N} to {N} {U} a period"""
        change, span = self.scenario.phase_changes[0], self.study.rolling_periods
        rolling = self.study.rolling.query("policy == @name").set_index("x")["value"]
        old, new = rolling.loc[:change].iloc[-1], rolling.loc[: change + span].iloc[-1]
        return new > old and rounds_to(old, before) and rounds_to(new, after)

    def says_extra(self, name, extra, other):
        """By the end, {P} has cost {N}.* more than {P}"""
        dearer = beats(self.costs[other], self.costs[name])
        return dearer and rounds_to(self.means[name] - self.means[other], extra)


class SweepChecker(Checker):
    def __init__(self, study, metric):
        super().__init__(study)
        self.totals = self.costs
        if metric == "per-period":
            self.costs = {n: each / np.c_[study.periods] for n, each in self.totals.items()}
        chosen = self.scenario.view.highlight
        self.rules = online(chosen) or list(chosen) or online(self.costs) or [study.benchmark]
        self.means = {name: each.mean(-1) for name, each in self.costs.items()}

    def point(self, text):
        value = float(text.rpartition("= ")[2].partition("%")[0].replace(",", ""))
        value /= 100 if "%" in text else 1
        return int(np.abs(np.subtract(self.study.values, value)).argmin())

    def around_the_floor(self, name):
        costs = self.totals[name], self.study.floor, self.totals[self.study.benchmark]
        return [each[self.at] for each in costs]

    def wins(self, name, other):
        return beats(self.costs[name], self.costs[other])

    def unbeaten(self):
        return {n for n in self.rules if not any(self.wins(o, n).any() for o in self.rules)}

    def says_amounts(self, name, amounts):
        """{P} costs ((?:[\\d,.]+) .*at .*)"""
        self.subject, self.own, self.curve = name, self.costs[name], self.means[name]
        pairs = re.findall(
            f"{PARTS['N']}(?: {PARTS['U']})?(?: a period)? at (.+?)(?:, | and |$)", amounts
        )
        return pairs and all(rounds_to(self.curve[self.point(x)], cost) for cost, x in pairs)

    def says_both(self, leader, course):
        """((?!At |From ).+); (?:its )?((?:cost|gap) .+)"""
        return self.check(leader) and self.check(course)

    def says_course_of(self, name, course):
        """{P}'s ((?:cost|gap) .+)"""
        return name == self.subject and self.check(course)

    def says_at(self, where, text):
        """At {X}, ((?!the benchmark costs).+floor.*|of .+|the online floor.*)"""
        self.at = self.point(where)
        return self.check(text)

    def says_best(self, name, over_range):
        """{P} is the best policy( over this range)?(?: in this one run)?"""
        assert bool(over_range) == (len(self.means[name]) > 1)
        rivals = set(self.rules) - {name}
        lowest = min(self.rules, key=lambda n: self.means[n].sum()) == name
        return (
            self.unbeaten() == {name} and lowest and all(self.wins(name, n).any() for n in rivals)
        )

    def says_beats(self, name, other):
        """{P} beats {P}(?: in this one run)?"""
        return self.wins(name, other).any() and not self.wins(other, name).any()

    def says_only_unbeaten(self, name):
        """Only {P} is never clearly beaten"""
        return self.unbeaten() == {name}

    def says_unbeaten(self, names, more):
        """Never beaten by more than noise: (.+?)(?: and {N} more)?"""
        named = {NAMES[title] for title in re.findall(PARTS["P"], names)} or {names}
        return named <= self.unbeaten() and len(named) + int(more or 0) == len(self.unbeaten())

    def says_level(self, name, other, more, how):
        """{P} and (?:{P}|{N} more) (tie for cheapest|are too close to call)"""
        level = self.unbeaten()
        same = all((self.costs[n] == self.costs[name]).all() for n in level)
        named = {name, other or name} <= level and len(level) == (int(more) + 1 if more else 2)
        return named and same == how.startswith("tie")

    def marks_one_run(self, marked):
        return bool(marked) == (self.costs[self.rules[0]].shape[-1] == 1)

    def says_no_best(self, one_run):
        """No policy is best over the whole range( in this one run)?"""
        assert self.marks_one_run(one_run)
        return not self.unbeaten()

    def says_overtakes(self, name, other, where, one_run):
        """{P} overtakes {P} at {X}( in this one run)?"""
        assert self.marks_one_run(one_run)
        point, saved = self.point(where), self.means[other] - self.means[name]
        return saved[point] > 0 > saved[:point].min() and self.wins(name, other)[point:].any()

    def says_changes(self, one_run, name, where):
        """The lead changes \\d+ times( in this one run)?, last to {P} at {X}"""
        assert self.marks_one_run(one_run)
        since = self.point(where)
        return not self.unbeaten() and not any(self.wins(n, name)[since:].any() for n in self.rules)

    def says_duel(self, name, other, wins, tried, losses):
        """{P} (?:clearly )?beats {P} at {N} of {N} values tried, and .*loses(?: at {N})?"""
        counts = self.wins(name, other).sum(), len(self.study.values), self.wins(other, name).sum()
        return counts == (int(wins), int(tried), int(losses or 0))

    def says_no_duel(self, name, other, how):
        """{P} and {P} (cost the same|are too close to call) at every value tried"""
        same = (self.costs[name] == self.costs[other]).all()
        decided = self.wins(name, other).any() or self.wins(other, name).any()
        return not decided and same == how.startswith("cost")

    def says_only_value(self, cost):
        """cost(?: per period)? is {N} {U} at .*, the only value tried"""
        return len(self.curve) == 1 and rounds_to(self.curve[0], cost)

    def says_knee(self, where, then):
        """cost(?: per period)? falls fast up to {X}, then (slowly|no further)"""
        knee, x, y = self.point(where), self.study.values, self.curve
        before, after = (y[0] - y[knee]) / (x[knee] - x[0]), (y[knee] - y[-1]) / (x[-1] - x[knee])
        falls = beats(self.own[-1], self.own[0])
        return falls and before > 1.5 * after and (after > 0) == (then == "slowly")

    def says_lowest(self, where):
        """cost(?: per period)? is lowest near {X}"""
        point = self.point(where)
        return (
            self.curve[point] == self.curve.min()
            and beats(self.own[point], self.own[[0, -1]]).all()
        )

    def says_direction(self, way, by, first, last):
        """cost(?: per period)? (falls|rises) (?:by {D}|from {N} to {N} {U}) over the range"""
        ends = self.own[[-1, 0]] if way == "falls" else self.own[[0, -1]]
        if by and by.endswith("%"):
            return beats(*ends) and rounds_to(
                100 - 100 * self.curve[-1] / self.curve[0], by.split()[-1][:-1], 1
            )
        if by:
            return beats(*ends) and self.is_off_by(self.curve[-1], self.curve[0], by)
        return beats(*ends) and rounds_to(self.curve[0], first) and rounds_to(self.curve[-1], last)

    def says_flat(self, cost):
        """cost(?: per period)? stays at {N} {U}"""
        return all(rounds_to(each, cost) for each in self.curve)

    def says_no_trend(self):
        """cost(?: per period)? shows no clear trend"""
        return not beats(self.own[0], self.own[-1]) and not beats(self.own[-1], self.own[0])

    def says_is_benchmark(self):
        """gap is zero, as it is the benchmark"""
        return self.subject == self.study.benchmark

    def says_never_above(self):
        """cost is never above {B}"""
        return (self.curve <= self.means[self.study.benchmark] + 1e-9).all()

    def says_gap(self, verb, gap, where):
        """gap to {B} (peaks at|reaches) {D}, at {X}"""
        point, base = self.point(where), self.means[self.study.benchmark]
        gaps = self.curve - base
        if verb == "peaks at" and gap.endswith("%"):
            gaps = gaps / base
        peak = verb == "reaches" or gaps[point] == pytest.approx(gaps.max())
        return peak and gaps[point] > 0 and self.is_off_by(self.curve[point], base[point], gap)

    def says_tiny(self, some, first, last, name, most):
        """(At some .*?m|At|From) {X}(?: to {X})?, .*; {P}(?:'s gap is at most {N} {U}| is not.*)"""
        part = slice(self.point(first), self.point(last or first) + 1)
        extra = (self.means[name] - self.means[self.study.benchmark])[part]
        if some.startswith("At some"):
            return any(rounds_to(each, most) for each in extra) if most else extra[0] <= 1e-9
        return rounds_to(extra.max(), most) if most else extra.max() <= 1e-9


def said_by(exhibit):
    """The detail comes first, since it names the subject."""
    return exhibit.detail, exhibit.finding, *(chart.finding for chart in exhibit.charts)


def test_every_claim_on_compare_is_true(seeds=range(150)):
    used = set()
    for seed in seeds:
        checker = CompareChecker(compare(extreme(seed), floor=True))
        exhibit = comparison_exhibit(checker.study)
        checker.check_all(*said_by(exhibit))
        assert len(exhibit.finding.split()) <= 20
        used |= checker.used
    assert {"says_winner", "says_no_winner", "says_tie", "says_split", "says_lead"} <= used


def test_every_claim_on_trade_offs_is_true(seeds=range(60)):
    used = set()
    for scenario in (OPENING.changed(benchmark="forward", replications=12), *map(extreme, seeds)):
        study = sweep(scenario, floor=True)
        for metric in ("total", "per-period", "gap"):
            checker, exhibit = SweepChecker(study, metric), sweep_exhibit(study, metric)
            checker.check_all(*said_by(exhibit))
            used |= checker.used
            figure = exhibit.charts[0].figure
            left, right = figure["layout"]["xaxis"]["range"]
            own = study.scenario.value_of(figure["layout"]["meta"]["x"])
            assert left <= own <= 1.005 * right  # a blank variance is known to three digits
            if "%" in figure["layout"]["yaxis"]["tickformat"]:
                lines = (each for each in figure["data"] if each["meta"]["role"] == "line")
                assert max(np.nanmax(line["y"], initial=0) for line in lines) < 10
    assert {"says_knee", "says_best", "says_overtakes", "says_direction", "says_gap"} <= used


def test_a_map_calls_a_win_clear_only_if_it_beats_every_rival():
    scenario = Scenario(policies=("wbd", "wp", "random"), periods=40, replications=12)
    scenario = scenario.changed(benchmark="forward", cost="seconds")
    cells = map_exhibit(scenario, "unevenness").charts[0].data
    assert 0 < cells["clear"].sum() < len(cells)
    for cell in cells.itertuples():
        checker = CompareChecker(compare(scenario.changed(capacity=cell.x, unevenness=cell.y)))
        assert cell.clear == (checker.close == [cell.policy])


@pytest.mark.parametrize(
    "settings",
    [{"tools": 200}, {"capacity": 10, "size_max": 10}, {"capacity": 81}, {"capacity": 5000}],
)
def test_the_usual_sweep_has_the_scenarios_own_capacity(settings):
    scenario = Scenario(**settings)
    assert scenario in sweep_points(scenario)


def test_a_usual_sweep_that_would_take_too_long_is_thinned_but_a_chosen_one_is_not():
    long = Scenario(tools=2000, periods=100_000, benchmark="forward")
    points = [each.capacity for each in sweep_points(within_limit(long, 10))]
    assert 2 <= len(points) < len(sweep_points(long))
    assert points[0] <= long.capacity <= points[-1]
    chosen = long.changed(sweep=Axis(points=50))
    assert within_limit(chosen, 10) == chosen
