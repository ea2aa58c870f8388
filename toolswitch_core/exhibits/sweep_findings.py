"""What a sweep shows, in words: who leads, how the cost moves, and how close the rivals are."""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.exhibits.floor import floor_detail, too_few_replications
from toolswitch_core.exhibits.words import (
    listed,
    policy_name,
    sentences,
    setting_at,
    share,
    times_note,
    told_apart,
)
from toolswitch_core.policies import POLICIES, online
from toolswitch_core.studies import landmarks, statistics
from toolswitch_core.studies.benchmark import phrase
from toolswitch_core.studies.grid import sample_basis
from toolswitch_core.studies.sweep import Metric, Sweep
from toolswitch_core.studies.units import cost_unit, is_tiny, suits_percent


class Story:
    """About the highlighted policies if there are any, and otherwise about all online ones.

    Attributes:
        ranking: those policies, cheapest over the range first.
        subject: the one whose curve is described; where a policy's parameter varies, that policy.
        leaders: those that lead somewhere.
        knee: the point at which its cost stops falling fast, if there is one.
    """

    def __init__(self, sweep: Sweep, metric: Metric, highlight: tuple[str, ...]) -> None:
        self.sweep, self.metric = sweep, metric
        self.unit = cost_unit(sweep.scenario)
        chosen = [name for name in highlight if name in sweep.samples]
        names = online(chosen) or chosen or online(sweep.samples) or [sweep.benchmark]
        self.among_all = not chosen
        self.ranking = sorted(names, key=lambda name: self.costs(name).sum())
        self.leads = landmarks.leads({name: self.costs(name) for name in names})
        parameter = sweep.scenario.sweep.parameter
        readers = [name for name in self.ranking if parameter in POLICIES[name].parameters]
        leading = {lead.policies[0] for lead in self.leads}
        self.leaders = [name for name in self.ranking if name in leading]
        self.subject = (readers or self.leaders)[0]
        self.singled_out = bool(readers)
        own = self.costs(self.subject)
        self.curve = own.mean(axis=-1)
        falls = metric != "gap" and statistics.dearer(own[0], own[-1])
        self.knee = landmarks.knee(sweep.values, self.curve) if falls else None

    def costs(self, policy: str) -> NDArray[Any]:
        return self.sweep.costs(policy, self.metric)

    def name(self, policy: str) -> str:
        return policy_name(policy, self.sweep.samples[policy].proven)

    def at(self, point: int) -> str:
        return setting_at(self.sweep.scenario.sweep.parameter, self.sweep.values[point])

    def cost_at(self, point: int) -> str:
        return self.unit.number(self.curve[point])

    def finding(self) -> str:
        leader = self._leader()
        if self.leads == [landmarks.Lead(0, [self.subject])] and leader:
            return f"{leader}; its {self._course()}."
        if leader and len(self.leads) > 1 and not self.singled_out and self.metric != "gap":
            return f"{leader}; {self._course()}."
        course = f"{self.name(self.subject)}'s {self._course()}."
        return f"{leader}. {course}" if leader else course

    def conclusion(self) -> str:
        """What the setting does to the cost. It names a leader only if the lead changes."""
        course = f"{self.name(self.subject)}'s {self._course()}."
        return f"{course} {self._change_of_lead()}." if len(self.leads) > 1 else course

    def detail(self) -> str:
        return sentences(
            self._amounts(),
            self._rivals(),
            self.tiny_costs() if self.metric == "gap" else "",
            self._floor(),
            told_apart(self.sweep.samples),
            times_note(self.sweep.scenario),
        )

    def changes(self) -> list[tuple[float, str]]:
        """Where one policy overtakes another; the more often, the less is written there."""
        wording = {2: "{} takes the lead", 3: "{} leads", 4: "{}"}.get(len(self.leads), "")
        return [
            (self.sweep.values[lead.start], wording.format(self.name(lead.policies[0])))
            for before, lead in pairwise(self.leads)
            if self._overtakes(before, lead)
        ]

    def gap_in_percent(self, policy: str) -> NDArray[np.bool_]:
        """By point: whether the policy's gap to the benchmark is fairly given as a percentage."""
        own, base = (
            self.sweep.costs(name).mean(axis=-1) for name in (policy, self.sweep.benchmark)
        )
        return suits_percent(self.sweep.scenario, own - base, base)

    def tiny_costs(self) -> str:
        """Give the subject's gap as an amount for the points where a percentage would mislead."""
        tiny = ~self.gap_in_percent(self.subject)
        if not tiny.any() or tiny.all():
            return ""
        extra = self._extra()[tiny].max()
        first, last = np.flatnonzero(tiny)[[0, -1]]
        places = f"At {self.at(first)}"
        if last > first:
            between = f"{self.at(first)} to {self.at(last)}"
            places = (
                f"From {between}" if tiny[first:last].all() else f"At some points from {between}"
            )
        name = self.name(self.subject)
        gap = f"{name}'s gap is at most {self.unit.say(extra)}"
        gap = gap if extra > 0 else f"{name} is not above it"
        return f"{places}, the benchmark costs too little for percentages; {gap}."

    def also_rans(self) -> list[str]:
        """Online policies that the finding does not speak of."""
        named = {self.subject, *self.leaders, *self.leads[0].policies[:2]}
        return [name for name in self.ranking if name not in named and self.among_all]

    def _amounts(self) -> str:
        first, *rest = dict.fromkeys([0, *filter(None, [self.knee]), len(self.curve) - 1])
        unit = self.unit.say(self.curve[first]) + " a period" * (self.metric == "per-period")
        costs = [f"{unit} at {self.at(first)}"]
        costs += [f"{self.cost_at(point)} at {self.at(point)}" for point in rest]
        return f"{self.name(self.subject)} costs {listed(costs)}."

    def _rivals(self) -> str:
        if len(self.ranking) < 2:
            return ""
        if not sample_basis(self.sweep.scenario):
            return "One run cannot tell a lead from noise."
        if len(self.leads) > 1:
            return "A lead counts as lost only if that is more than noise."
        unbeaten = listed(map(self.name, self.leads[0].policies), 4)
        return f"Never beaten by more than noise: {unbeaten}."

    def _floor(self) -> str:
        """Split the gap at the point nearest to the scenario's own."""
        sweep, scenario = self.sweep, self.sweep.scenario
        if sweep.floor is None:
            return ""
        parameter = scenario.sweep.parameter
        point = int(np.abs(np.subtract(sweep.values, scenario.value_of(parameter))).argmin())
        there = scenario.model_copy(update={parameter: sweep.values[point]})
        ranking = sorted(self.ranking, key=lambda name: sweep.costs(name)[point].mean())
        said = floor_detail(there, ranking, sweep.benchmark, lambda name: sweep.costs(name)[point])
        if not said or too_few_replications(scenario):
            return said
        opening = said.partition(" ")[0]
        said = said.replace(opening, opening.lower(), 1) if opening in ("Of", "The") else said
        return f"At {self.at(point)}, {said}"

    def _overtakes(self, before: landmarks.Lead, after: landmarks.Lead) -> bool:
        """Whether the new leader was behind the old, is ahead at its start and then beats it."""
        old, new = self.costs(before.policies[0]), self.costs(after.policies[0])
        saving = (old - new).mean(axis=-1)
        was_behind = (saving[before.start : after.start] < 0).any()
        beats = statistics.dearer(old, new)[after.start :].any()
        return bool(was_behind and saving[after.start] > 0 and beats)

    def _leader(self) -> str:
        if len(self.ranking) < 2:
            return ""
        if len(self.leads) > 1:
            return self._change_of_lead()
        best, *level = self.leads[0].policies
        own, name = self.costs(best), self.name(best)
        if level:
            same = all((self.costs(other) == own).all() for other in level)
            names = listed([name, *map(self.name, level)], 2)
            return f"{names} tie for cheapest" if same else f"{names} are too close to call"
        rivals = [policy for policy in self.ranking if policy != best]
        beats_all = all(statistics.dearer(self.costs(rival), own).any() for rival in rivals)
        if not beats_all or self.ranking[0] != best:
            return f"Only {name} is never clearly beaten"
        run = " in this one run" * (own.shape[-1] == 1)
        if self.among_all:
            # At one setting it may well be too close to call, and Compare then says so.
            return f"{name} is the best policy{' over this range' * (len(own) > 1)}{run}"
        return f"{name} beats {self.name(rivals[0])}{run}"

    def _change_of_lead(self) -> str:
        first, last = self.leads[0], self.leads[-1]
        run = " in this one run" * (not sample_basis(self.sweep.scenario))
        if len(self.changes()) < len(self.leads) - 1:
            return f"No policy is best over the whole range{run}"
        heir, since = self.name(last.policies[0]), self.at(last.start)
        if len(self.leads) > 2:
            return f"The lead changes {len(self.leads) - 1} times{run}, last to {heir} at {since}"
        return f"{heir} overtakes {self.name(first.policies[0])} at {since}{run}"

    def _course(self) -> str:
        if self.metric == "gap":
            return self._gap()
        own, lowest = self.costs(self.subject), int(self.curve.argmin())
        cost = "cost per period" if self.metric == "per-period" else "cost"
        if len(own) == 1:
            return f"{cost} is {self.unit.say(self.curve[0])} at {self.at(0)}, the only value tried"
        if self.knee:
            then = "slowly" if self.curve[-1] < self.curve[self.knee] else "no further"
            return f"{cost} falls fast up to {self.at(self.knee)}, then {then}"
        if statistics.dearer(own[[0, -1]], own[lowest]).all():
            return f"{cost} is lowest near {self.at(lowest)}"
        if statistics.dearer(own[0], own[-1]):
            return f"{cost} falls {self._fall()} over the range"
        if statistics.dearer(own[-1], own[0]):
            return f"{cost} rises {self._from_to()} over the range"
        highest = int(self.curve.argmax())
        if self.curve[highest] == self.curve[lowest]:
            return f"{cost} stays at {self.unit.say(self.curve[0])}"
        return f"{cost} shows no clear trend"

    def _fall(self) -> str:
        start = self.sweep.costs(self.subject)[0].mean()
        if is_tiny(self.sweep.scenario, start) or self.curve[-1] == 0:
            return self._from_to()
        return f"by {share(1 - self.curve[-1] / self.curve[0])}"

    def _from_to(self) -> str:
        if self.cost_at(0) == self.cost_at(-1):
            return f"by {self.unit.say(abs(self.curve[-1] - self.curve[0]))}"
        return f"from {self.cost_at(0)} to {self.unit.say(self.curve[-1])}"

    def _extra(self) -> NDArray[np.float64]:
        """By point: what the subject costs more than the benchmark."""
        return (self.costs(self.subject) - self.costs(self.sweep.benchmark)).mean(axis=-1)

    def _gap(self) -> str:
        benchmark = self.sweep.benchmark
        against = phrase(benchmark, self.sweep.samples[benchmark].proven)
        if self.subject == benchmark:
            return "gap is zero, as it is the benchmark"
        extra, in_percent = self._extra(), self.gap_in_percent(self.subject)
        if extra.max() <= 0:
            return f"cost is never above {against}"
        if not (extra[in_percent] > 0).any():
            widest = int(extra.argmax())
            return f"gap to {against} peaks at {self.unit.say(extra[widest])}, at {self.at(widest)}"
        base = np.where(in_percent, self.costs(benchmark).mean(axis=-1), np.nan)
        widest = int(np.nanargmax(extra / base))
        verb = "peaks at" if in_percent.all() else "reaches"
        size = share(extra[widest] / base[widest])
        return f"gap to {against} {verb} {size}, at {self.at(widest)}"

    def pairing(self) -> tuple[str, list[str]]:
        """The policy that differences are taken from, and its closest rivals."""
        highlighted = [] if self.among_all else self.ranking
        reference = (highlighted or self.leaders)[0]
        rivals = highlighted[1:] or [n for n in online(self.sweep.samples) if n != reference]
        own = self.costs(reference).mean(axis=-1)
        rivals.sort(key=lambda name: abs(self.costs(name).mean(axis=-1) - own).sum())
        rivals.sort(key=lambda name: name not in self.leaders)
        return reference, rivals[:2]

    def duel(self, policy: str, rival: str) -> str:
        own, other = self.costs(policy), self.costs(rival)
        wins, losses = statistics.dearer(other, own).sum(), statistics.dearer(own, other).sum()
        names, tried = (self.name(policy), self.name(rival)), len(own)
        if wins < losses:
            return self.duel(rival, policy)
        if (own == other).all():
            return f"{names[0]} and {names[1]} cost the same at every value tried."
        if not wins:
            return f"{names[0]} and {names[1]} are too close to call at every value tried."
        clearly = "clearly " * (own.shape[-1] > 1)
        lost = f"{clearly}loses at {losses}" if losses else f"never {clearly}loses"
        return (
            f"{names[0]} {clearly}beats {names[1]} at {wins} of {tried} values tried, and {lost}."
        )
