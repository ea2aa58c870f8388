"""An exercise in words: the task with its rule in full, and the worked answer."""

from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import sha256

from toolswitch_core.engine import Removal, set_limit
from toolswitch_core.exhibits.decisions import VERY_LARGE, Narrator
from toolswitch_core.exhibits.words import COST_RULE, count
from toolswitch_core.studies.benchmark import label
from toolswitch_core.studies.classroom.replay import Decision, Replay
from toolswitch_core.studies.homework.variants import Homework, whole_replay

FEW_TOTALS = 3


@dataclass(frozen=True)
class Row:
    """One period of the answer. `cost` is the total so far."""

    period: int
    request: str
    outcome: str
    removed: str
    magazine: str
    cost: int
    why: list[str]


@dataclass(frozen=True)
class Exercise:
    """`tools` has each tool's name, its size and whether it is resident."""

    capacity: int
    start: str
    rule_name: str
    rule: list[str]
    tools: list[tuple[str, int, bool]]
    rows: list[Row]

    @property
    def cost(self) -> int:
        return self.rows[-1].cost


def exercise_of(replay: Replay) -> Exercise:
    instance, policy = replay.instance, replay.policy

    def named(tools: Iterable[int]) -> str:
        return ", ".join(instance.names[tool] for tool in tools)

    narrator = Narrator(policy, instance, replay.options)
    held, rows = set(replay.opening), []
    for scene in replay.scenes():
        held = (held | set(scene.loaded)) - set(scene.removed)
        rows.append(
            Row(
                scene.period,
                named(instance.job(scene.period - 1)),
                "miss" if scene.loaded else "hit",
                named(scene.removed),
                named(sorted(held)),
                scene.cost,
                [line for decision in scene.decisions for line in _why(narrator, decision)],
            )
        )
    start = f"with {named(instance.loaded)}" if instance.loaded else "empty"
    if instance.resident:
        start += f", apart from the resident {named(instance.resident)}, which never leave"
        start += "" if instance.resident[1:] else "s"
    used = sorted({*instance.requests.tolist(), *replay.opening})
    return Exercise(
        replay.capacity,
        start,
        label(policy.name, replay.record.lower_bound in (None, replay.cost)),
        _rule(replay),
        [(instance.names[t], int(instance.sizes[t]), t in instance.resident) for t in used],
        rows,
    )


def _why(narrator: Narrator, decision: Decision) -> list[str]:
    lines = [narrator.why(decision), *narrator.figures(decision)]
    if any(f"{VERY_LARGE} ÷" in line for line in lines):  # a student has worked with the numbers
        scores = "; ".join(f"{each.score:,.2f}".removesuffix(".00") for each in decision.candidates)
        lines.append(f"In full, those scores are {scores}.")
    return lines


def exercises(homework: Homework) -> list[Exercise]:
    return [
        exercise_of(whole_replay(homework.scenario, homework.policy, variant.instance))
        for variant in homework.variants
    ]


def set_code(homework: Homework) -> str:
    """Pairs sheets with their key. Unlike the seed, it does not help to make the key again."""
    scenario, first = homework.scenario, homework.variants[0].instance
    parameters = [getattr(scenario, name) for name in homework.policy.parameters]
    facts = homework.policy.name, scenario.capacity, scenario.seed, parameters, first.fingerprint
    return sha256(repr(facts).encode()).hexdigest()[:4].upper()


def summary(homework: Homework) -> tuple[str, str]:
    """Return what the set is, and how alike its variants are."""
    scenario, variants = homework.scenario, homework.variants
    instances = [variant.instance for variant in variants]
    sizes = _span(size for each in instances for size in each.sizes.tolist())
    source = f" The requests are stretches of {scenario.data.label}." if scenario.data else ""
    totals = len({variant.cost for variant in variants})
    caution = " Few totals are possible, so a guess may be right: mark the table too." * (
        totals <= FEW_TOTALS < len(variants) // 2
    )
    return (
        f"{count(len(variants), 'variant')} of {count(instances[0].periods, 'period')}, "
        f"to be worked by {homework.policy.label}.",
        f"Each has {_span(each.tool_count for each in instances)} tools of size {sizes}, "
        f"a magazine of {count(scenario.capacity, 'slot')} and "
        f"{_span(each.choices for each in variants)} real choices, "
        f"and costs {_span(each.cost for each in variants)}.{source}{caution}",
    )


def _span(values: Iterable[int]) -> str:
    ordered = sorted(set(values))
    return f"{ordered[0]:,}" + f" to {ordered[-1]:,}" * (len(ordered) > 1)


def _rule(replay: Replay) -> list[str]:
    """The paragraphs from which a student can reach the key's answer and no other."""
    instance, policy, options = replay.instance, replay.policy, replay.options
    text = policy.on_paper.format(
        alpha=options.alpha,
        length=options.length or 2 * instance.tool_count,
        never=2 * instance.periods,
    )
    paragraphs = [text or policy.rule]
    if policy.removal is Removal.WEIGHTED:
        distance = text or f"{policy.rule} A tool's distance is: {policy.measure}."
        paragraphs = [f"{distance} {_weighted_rule(replay)}"]
    if not instance.one_tool_each:
        paragraphs.append(
            "A period's tools are needed together, so none of them may be removed in it. Load the "
            "missing ones one at a time, as listed, making room for each in turn. Of two tools in "
            "one period, the one listed first counts as used earlier."
        )
    if instance.loaded:
        unused = policy.unused_at_start
        paragraphs.append(
            "The tools at the start were loaded and last used in the order listed, and cost "
            "nothing until removed."
            + f" Until it is first needed, such a tool {unused}."
            * bool(unused)
        )
    return [*paragraphs, COST_RULE]


def _weighted_rule(replay: Replay) -> str:
    sizes = replay.instance.movable_sizes
    most = int(set_limit(replay.instance.sizes, replay.options))
    if most == 1 and len(set(sizes.tolist()) - {0}) == 1:
        return (
            "When a tool does not fit, remove the tool with the greatest distance. In a tie, take "
            "the one unused for longest."
        )
    return (
        f"When a tool does not fit, list every set of at most {count(most, 'tool')} that makes "
        "enough room with the slots already free, even a set with a tool to spare. If there is "
        "none, allow the fewest tools that do. Remove the set with the highest score: its mean "
        "distance ÷ its total size. In a tie, take fewer slots, then fewer tools, then the set "
        "whose least distant tool is the more distant; of equally distant tools, take the one "
        "unused for longest."
    )
