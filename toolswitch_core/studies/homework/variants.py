"""Picking a class's variants. More variants add to the set, and leave the first as they were."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from statistics import median_high

from toolswitch_core import limits
from toolswitch_core.engine import Policy, record
from toolswitch_core.errors import SettingError, ToolswitchError
from toolswitch_core.model import COST_PER_SLOT_REMOVED, Instance
from toolswitch_core.policies import POLICIES
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.classroom.replay import Replay
from toolswitch_core.studies.homework.draws import distinct_instances
from toolswitch_core.studies.homework.fairness import Flaw, Variant, assess

COST_SPREAD = 0.25  # either side of the typical variant's cost
FEWEST_TOOLS = 3  # one that is needed, and two to choose between
_SAMPLE = 200  # fair instances that show what is typical
_NOT_RARE = 2  # in that sample
_PATIENCE = 1_000  # flawed instances before the first fair one


@dataclass(frozen=True)
class Homework:
    scenario: Scenario
    policy: Policy
    variants: tuple[Variant, ...]


def homework_policies() -> list[str]:
    """Those that can be followed by hand and have decisions to make."""
    return [name for name, policy in POLICIES.items() if policy.by_hand and policy.on_paper]


def whole_replay(scenario: Scenario, policy: Policy, instance: Instance) -> Replay:
    periods = range(1, instance.periods + 1)
    return Replay(instance, scenario.capacity, policy, scenario.options, periods)


def make_homework(scenario: Scenario, name: str, count: int, periods: int) -> Homework:
    """Pick `count` variants of `periods` jobs from a scenario that `sizing` has cut down."""
    policy = homework_policy(name)
    if not 1 <= count <= limits.MAX_VARIANTS:
        remedy = f"Give a number from 1 to {limits.MAX_VARIANTS}."
        raise SettingError({"variants": f"There cannot be {count:,} variants. {remedy}"})
    if periods > limits.MAX_SHEET_PERIODS:
        remedy = f"Give {limits.MAX_SHEET_PERIODS} or fewer."
        raise SettingError({"periods": f"{periods:,} periods are too many by hand. {remedy}"})
    if scenario.tool_count < FEWEST_TOOLS:
        remedy = f"Use at least {FEWEST_TOOLS}."
        raise ToolswitchError(f"With so few tools, a student has no choice to make. {remedy}")
    if scenario.data:
        periods = min(periods, scenario.job_count)
        scenario = scenario.changed(cost="slots")
    else:
        scenario = scenario.changed(cost="slots", replications=1, periods=periods)
    flaws: Counter[Flaw] = Counter()
    fair = _fair_variants(scenario, policy, periods, flaws)
    variants = tuple(islice(_equally_hard(scenario, policy, fair), count))
    if len(variants) < count:
        raise ToolswitchError(_shortage(scenario, periods, len(variants), flaws))
    return Homework(scenario, policy, variants)


def homework_policy(name: str) -> Policy:
    if name in homework_policies():
        return POLICIES[name]
    if name not in POLICIES:
        cause = f'There is no policy "{name:.60}"'
    elif POLICIES[name].by_hand:
        cause = f"{POLICIES[name].label} leaves a student nothing to decide"
    else:
        cause = f"{POLICIES[name].label} cannot be followed by hand to one right answer"
    raise SettingError({"policy": f"{cause}. Choose from {', '.join(homework_policies())}."})


def _fair_variants(
    scenario: Scenario, policy: Policy, periods: int, flaws: Counter[Flaw]
) -> Iterator[Variant]:
    """Yield the fair instances, and count the others in `flaws`."""
    for drawn, instance in enumerate(distinct_instances(scenario, periods)):
        if drawn == flaws.total() == _PATIENCE:
            return
        outcome = assess(whole_replay(scenario, policy, instance))
        if isinstance(outcome, Flaw):
            flaws[outcome] += 1
        else:
            yield outcome


class _Typical:
    """The median variant of a sample, which the others are measured against."""

    def __init__(self, sample: list[Variant]) -> None:
        self.choices = median_high(each.choices for each in sample)
        alike = [each for each in sample if each.choices == self.choices]
        self.decisions = median_high(each.decisions for each in alike)
        self.cost = median_high(each.cost for each in alike if each.decisions == self.decisions)
        self.tools = median_high(each.instance.tool_count for each in alike)
        # With tools of one size, equally many choices would give the whole class one answer.
        self.leeway = int(all(len(set(each.instance.movable_sizes) - {0}) == 1 for each in alike))

    def is_near(self, variant: Variant) -> bool:
        return (
            abs(variant.choices - self.choices) <= 1
            and abs(variant.decisions - self.decisions) <= 1
            and abs(variant.cost - self.cost) <= COST_SPREAD * self.cost
        )

    def differences(self, variant: Variant) -> tuple[bool, bool]:
        return (
            abs(variant.choices - self.choices) > self.leeway,
            abs(variant.instance.tool_count - self.tools) > 1,
        )


def _equally_hard(scenario: Scenario, policy: Policy, fair: Iterator[Variant]) -> Iterator[Variant]:
    """Yield those near the typical variant: the best that are not rare, and then the rest."""
    sample = list(islice(fair, _SAMPLE))
    if not sample:
        return
    typical = _Typical(sample)

    def rated(variants: Iterable[Variant]) -> Iterator[tuple[tuple[bool, ...], Variant]]:
        """Each with its drawbacks, the gravest first."""
        for each in filter(typical.is_near, variants):
            lucky = _wrong_rule_scores(scenario, policy, each)
            yield (each.has_tie, *typical.differences(each), lucky), each

    first = list(rated(sample))
    acceptable = sorted(drawbacks for drawbacks, _ in first)[:_NOT_RARE][-1]
    reserve = []
    for drawbacks, variant in chain(first, rated(fair)):
        if drawbacks <= acceptable:
            yield variant
        else:
            reserve.append((drawbacks, variant))
    yield from (variant for _, variant in sorted(reserve, key=lambda pair: pair[0]))


def _wrong_rule_scores(scenario: Scenario, policy: Policy, variant: Variant) -> bool:
    """Whether a student who took the plainest other rule would reach the same total."""
    other = next(POLICIES[name] for name in ("fifo", "lru") if name != policy.name)
    moves = record(variant.instance, scenario.capacity, other, scenario.options).moves
    slots = variant.instance.sizes[moves["tool"][moves["removed"]]].sum()
    return bool(COST_PER_SLOT_REMOVED * slots == variant.cost)


def _shortage(scenario: Scenario, periods: int, found: int, flaws: Counter[Flaw]) -> str:
    setting = f"{periods} period{'s' * (periods != 1)} and a capacity of {scenario.capacity:,}"
    if not found:
        flaw = flaws.most_common(1)[0][0]
        return f"No fair variant was found with {setting}: in most draws, {flaw.value}."
    remedy = "give a longer log, or change the periods" if scenario.data else "change the periods"
    return (
        f"With {setting}, only {found} fair variant{' was' if found == 1 else 's were'} found "
        f"of about the same difficulty. Ask for no more than that, or {remedy} or the capacity."
    )
