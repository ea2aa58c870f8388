"""A policy's decision in words and then in figures: for the player, hints and answer keys."""

from collections.abc import Callable, Iterable, Sequence
from math import inf, isclose

from toolswitch_core.engine import Options, Policy, Removal, Voice
from toolswitch_core.exhibits.words import count, listed
from toolswitch_core.model import Instance
from toolswitch_core.studies.classroom.candidates import Candidate, Loss, least_losses
from toolswitch_core.studies.classroom.replay import CANDIDATES_SHOWN, Decision, Scene
from toolswitch_core.studies.classroom.uses import Uses

MOST_DISTANCES = 12
MOST_NAMES = 4
NEVER, NOT_LATELY, UNCOUNTED = "never again", "not needed lately", "latest use not counted yet"
VERY_LARGE = "very large"
_ON_A_TILE = {NEVER: "never", NOT_LATELY: "not lately", UNCOUNTED: "uncounted", VERY_LARGE: "huge"}
_ANY_RULE = Voice("has the greatest distance", "have the greatest distance")


def tool_names(instance: Instance, tools: Iterable[int]) -> str:
    return " + ".join(instance.names[tool] for tool in tools)


def reasons(decision: Decision, policy: Policy, instance: Instance) -> list[str]:
    """The figures behind a decision, or else the rule."""
    return Narrator(policy, instance).figures(decision) or [policy.rule]


class Narrator:
    """Tells one policy's decisions on one instance. Each claim is checked against the decision."""

    def __init__(
        self,
        policy: Policy,
        instance: Instance,
        options: Options | None = None,
        names: Sequence[str] = (),
    ) -> None:
        options = options or Options()
        self._policy, self._instance, self._uses = policy, instance, Uses(instance)
        self._names = names or instance.names
        self._sizes: list[int] = instance.sizes.tolist()
        self._periods = instance.periods
        # No count of periods comes near this: such a distance stands for "no chance".
        self._very_large = max(1e6, 10 * instance.periods)
        self._block = options.length or 2 * instance.tool_count
        self._follows_plan = policy.offline and not policy.chooses_sets
        self._weighs_losses = policy.removal is Removal.LEAST_LOSS
        self._seconds: list[float] = options.switch_times.per_tool(instance.sizes).tolist()
        self.voice = policy.voice or _ANY_RULE
        self.on_a_tile = _ON_A_TILE | ({"0": "", "1": policy.flag} if policy.flag else {})
        self.sight = instance.periods if policy.offline else policy.window(options)  # jobs ahead
        self.measure = "periods until next needed" if self._follows_plan else policy.measure

    def step(self, scene: Scene) -> str:
        """What happened in one period, and why."""
        came, left = self._listed(scene.loaded), self._listed(scene.removed)
        if not (came or left):
            job = self._instance.job(scene.period - 1)
            there = f"{self._names[job[0]]} is" if len(job) == 1 else "All the job's tools are"
            return f"{there} there already."
        if self._policy.removal is Removal.EVERYTHING:
            return f"It keeps no tool that it has used. Out with {left}."
        if not left:
            return f"There is room for {came}, so nothing leaves."
        if not scene.decisions:
            return f"{left} leave{'' if scene.removed[1:] else 's'} to make room for {came}."
        first, *later = scene.decisions
        then = self._listed(tool for each in later for tool in each.removed)
        return self.why(first) + f" Then out with {then}." * bool(later)

    def why(self, decision: Decision) -> str:
        """One sentence."""
        sizes = [self._sizes[tool] for tool in decision.removable]
        if sizes and sum(sizes) - min(sizes) < decision.need:
            return f"No choice: only removing {self._listed(decision.removed)} makes room."
        if self._follows_plan:
            return self._planned(decision)
        if self._weighs_losses:
            return self._cheapest(decision)
        if self._policy.voice or self._policy.chooses_sets:
            return self._unneeded(decision) or self._ranked(decision)
        return self._picked(decision)

    def marks(self, decision: Decision) -> dict[int, str]:
        """What the policy holds against each tool that may go, in the terms of `measure`."""
        return {
            tool: self._mark(tool, distance, decision.period)
            for tool, distance in decision.distances.items()
        }

    def figures(self, decision: Decision) -> list[str]:
        """The distances, then the sums."""
        marks = self.marks(decision)
        if not marks:
            return []
        sign = 1 if self._weighs_losses else -1  # those nearest to leaving come first
        ranked = sorted(
            marks, key=lambda t: (t not in decision.removed, sign * decision.distances[t])
        )
        shown = ", ".join(f"{self._names[t]}: {marks[t]}" for t in ranked[:MOST_DISTANCES])
        more = ", …" * (len(ranked) > MOST_DISTANCES)
        heading = self.measure[0].upper() + self.measure[1:]
        return [f"{heading}: {shown}{more}.", *self.sums(decision)]

    def sums(self, decision: Decision) -> list[str]:
        """The best sets' scores, and whatever a class would ask about them."""
        if self._weighs_losses and decision.distances:
            return [*self._loss_sums(decision), *_trust(decision)]
        if not decision.candidates:
            return []
        scores = " · ".join(
            f"{self._set(each.tools)}: {self._score(each)}" for each in decision.candidates
        )
        lines = [f"To free {count(decision.need, 'slot')}, mean distance ÷ slots: ✓ {scores}."]
        spare = min(decision.removed, key=self._sizes.__getitem__)
        if decision.candidates[0].slots - self._sizes[spare] >= decision.need:
            lines.append(f"{self._names[spare]} need not go, but the set scores higher with it.")
        shown = {tool for each in decision.candidates for tool in each.tools}
        if any(self._mark(t, decision.distances[t], decision.period) == NEVER for t in shown):
            lines.append(f"Never counts as period {2 * self._periods:,}.")
        return lines + _trust(decision)

    def _mark(self, tool: int, distance: float, period: int) -> str:
        if self._weighs_losses:
            return _brief_weight(distance)
        if self.sight:
            wait = self._uses.until_next(tool, period)
            if wait is not None and wait <= self.sight:
                return f"in {wait:,}"
            if period + self.sight > self._periods:
                return NEVER
        if distance < self._very_large:
            return _brief(distance)
        if "length" not in self._policy.parameters:
            return VERY_LARGE
        # A tool's uses count only once their block has ended.
        waited = self._uses.since_last(tool, period)
        return UNCOUNTED if waited is not None and waited <= self._block else NOT_LATELY

    def _score(self, option: Candidate) -> str:
        if option.mean_distance >= self._very_large:
            return f"{VERY_LARGE} ÷ {option.slots}"
        return f"{_brief(option.mean_distance)} ÷ {option.slots} = {_brief(option.score)}"

    def _planned(self, decision: Decision) -> str:
        waits = [self._uses.until_next(tool, decision.period) for tool in decision.removed]
        names = self._listed(decision.removed)
        if not any(waits):
            return f"{names} {'are' if waits[1:] else 'is'} never needed again."
        soonest = count(min(filter(None, waits)), "period")
        when = (
            f"the first is needed again in {soonest}" if waits[1:] else f"next needed in {soonest}"
        )
        return f"Its plan for the whole run lets {names} go: {when}."

    def _unneeded(self, decision: Decision) -> str:
        """Where a distance stands for "no chance", that is the reason."""
        marks = {
            tool: self._mark(tool, decision.distances[tool], decision.period)
            for tool in decision.removed
        }
        for mark, one, many in (
            (NEVER, "is never needed again", "are never needed again"),
            (NOT_LATELY, "has not been needed lately", "have not been needed lately"),
            (UNCOUNTED, f"seems unneeded ({UNCOUNTED})", f"seem unneeded ({UNCOUNTED})"),
        ):
            if such := [tool for tool in marks if marks[tool] == mark]:
                others = self._listed(tool for tool in marks if tool not in such)
                along = f", and leave{'' if such[1:] else 's'} with {others}" if others else ""
                return f"{self._listed(such)} {many if such[1:] else one}{along}."
        return ""

    def _ranked(self, decision: Decision) -> str:
        removed, several, voice = decision.removed, len(decision.removed) > 1, self.voice
        claim = f"{self._listed(removed)} {voice.several if several else voice.one}"
        kept = [tool for tool in decision.distances if tool not in removed]
        field = "the tools that may go" * decision.some_must_stay
        rank: Callable[[int], float] = decision.distances.__getitem__
        if decision.candidates and len({self._sizes[tool] for tool in decision.distances}) > 1:
            if several:
                most = max(decision.max_set, len(removed))
                return f"{claim} for their size, of all sets of up to {most} that make room."
            claim += " for its size"

            def rank(tool: int) -> float:
                return decision.distances[tool] / self._sizes[tool]

            small = [tool for tool in kept if self._sizes[tool] < decision.need]
            kept = [tool for tool in kept if tool not in small]
            rival = max(map(rank, small), default=-inf)
            if rival > rank(removed[0]) or isclose(rival, rank(removed[0])):
                field = "the tools large enough" + " that may go" * decision.some_must_stay
        last = min(map(rank, removed)) if decision.candidates else rank(removed[-1])
        level = self._listed(tool for tool in kept if isclose(rank(tool), last))
        return claim + f", of {field}" * bool(field) + f" (a tie with {level})" * bool(level) + "."

    def _losses(self, decision: Decision) -> list[Loss]:
        weights = decision.distances
        return least_losses(decision.removed, weights, self._sizes, decision.need, CANDIDATES_SHOWN)

    def _cheapest(self, decision: Decision) -> str:
        removed, several = decision.removed, len(decision.removed) > 1
        names, seconds = self._listed(removed), sum(self._seconds[tool] for tool in removed)
        if not seconds:
            return f"{names} {'take' if several else 'takes'} no time to switch."
        chosen, *rivals = self._losses(decision)
        tied = [self._set(each.tools) for each in rivals if isclose(each.loss, chosen.loss)]
        claim = self.voice.several if several else self.voice.one
        if any(self._sizes[tool] != self._sizes[removed[0]] for tool in decision.removable):
            claim += " for the room needed"
        claim += f" (a tie with {tied[0]})" if tied else ""
        time = f"{_brief(seconds)} s to switch{' in all' * several}"
        return f"{names} {claim}: {time}, and {self._due_back(decision)}."

    def _due_back(self, decision: Decision) -> str:
        """When the first of the removed tools is needed again, as far as the policy knows."""
        first = "the first is " * (len(decision.removed) > 1)
        if self._policy.offline:
            waits = [self._uses.until_next(tool, decision.period) for tool in decision.removed]
            if not any(waits):
                return "never needed again"
            return f"{first}next needed in {count(min(filter(None, waits)), 'period')}"
        timed = (tool for tool in decision.removed if self._seconds[tool])
        wait = min(self._seconds[tool] / decision.distances[tool] for tool in timed)
        if wait >= self._very_large:
            return "not expected back"
        return f"{first}expected back in about {count(max(round(wait), 1), 'period')}"

    def _loss_sums(self, decision: Decision) -> list[str]:
        losses = self._losses(decision)
        sums = " · ".join(
            f"{self._set(each.tools)}: {self._loss(each, decision)}" for each in losses
        )
        lines = [f"To free {count(decision.need, 'slot')}, seconds ÷ periods away: ✓ {sums}."]
        if any(each.credit for each in losses):
            lines.append("What is subtracted is the worth of the slots freed beyond the need.")
        if self._policy.offline and not all(
            self._uses.until_next(tool, decision.period) for each in losses for tool in each.tools
        ):
            lines.append(f"Never counts as period {self._periods + 1:,}.")
        return lines

    def _loss(self, option: Loss, decision: Decision) -> str:
        def term(tool: int) -> str:
            seconds, weight = self._seconds[tool], decision.distances[tool]
            return f"{_brief(seconds)} ÷ {_brief(seconds / weight)}" if weight else "0"

        terms = " + ".join(map(term, option.tools))
        if len(option.tools) > MOST_NAMES:
            terms = _brief_weight(option.weight)
        terms += f" − {_brief_weight(option.credit)}" if option.credit else ""
        total = _brief_weight(option.loss)
        return total if terms == total else f"{terms} = {total}"

    def _set(self, tools: Iterable[int]) -> str:
        return " + ".join(self._names[tool] for tool in tools)

    def _picked(self, decision: Decision) -> str:
        flagged = any(map(decision.distances.get, decision.removed))
        reason = (flagged and self._policy.reset_reason) or self._policy.pick_reason
        return reason.format(self._listed(decision.removed))

    def _listed(self, tools: Iterable[int]) -> str:
        return listed((self._names[tool] for tool in tools), MOST_NAMES)


def _trust(decision: Decision) -> list[str]:
    trusted = sorted(decision.trust.items(), key=lambda item: -item[1])
    shares = (f"{source} {share:.0%}" for source, share in trusted if share >= 0.005)
    return [f"It trusts {', '.join(shares)}."] if trusted else []


def _brief_weight(value: float) -> str:
    return _brief(value if value >= 0.001 else 0)


def _brief(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:z.3g}"
