"""A policy's decision in words and then in figures: for the player, hints and answer keys."""

from collections.abc import Callable, Iterable, Sequence
from math import inf, isclose

from toolswitch_core.engine import Options, Policy, Removal, Voice
from toolswitch_core.exhibits.words import count, listed
from toolswitch_core.model import Instance
from toolswitch_core.studies.classroom.candidates import Candidate
from toolswitch_core.studies.classroom.replay import Decision, Scene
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
        ranked = sorted(marks, key=lambda t: (t not in decision.removed, -decision.distances[t]))
        shown = ", ".join(f"{self._names[t]}: {marks[t]}" for t in ranked[:MOST_DISTANCES])
        more = ", …" * (len(ranked) > MOST_DISTANCES)
        heading = self.measure[0].upper() + self.measure[1:]
        return [f"{heading}: {shown}{more}.", *self.sums(decision)]

    def sums(self, decision: Decision) -> list[str]:
        """The best sets' scores, and whatever a class would ask about them."""
        if not decision.candidates:
            return []
        scores = " · ".join(
            f"{' + '.join(self._names[tool] for tool in each.tools)}: {self._score(each)}"
            for each in decision.candidates
        )
        lines = [f"To free {count(decision.need, 'slot')}, mean distance ÷ slots: ✓ {scores}."]
        spare = min(decision.removed, key=self._sizes.__getitem__)
        if decision.candidates[0].slots - self._sizes[spare] >= decision.need:
            lines.append(f"{self._names[spare]} need not go, but the set scores higher with it.")
        shown = {tool for each in decision.candidates for tool in each.tools}
        if any(self._mark(t, decision.distances[t], decision.period) == NEVER for t in shown):
            lines.append(f"Never counts as period {2 * self._periods:,}.")
        if trusted := sorted(decision.trust.items(), key=lambda item: -item[1]):
            shares = (f"{source} {share:.0%}" for source, share in trusted if share >= 0.005)
            lines.append(f"It trusts {', '.join(shares)}.")
        return lines

    def _mark(self, tool: int, distance: float, period: int) -> str:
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

    def _picked(self, decision: Decision) -> str:
        flagged = any(map(decision.distances.get, decision.removed))
        reason = (flagged and self._policy.reset_reason) or self._policy.pick_reason
        return reason.format(self._listed(decision.removed))

    def _listed(self, tools: Iterable[int]) -> str:
        return listed((self._names[tool] for tool in tools), MOST_NAMES)


def _brief(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:z.3g}"
