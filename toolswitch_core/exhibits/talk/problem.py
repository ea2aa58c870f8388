"""The problem for an audience that is new to it, shown by one real decision."""

from dataclasses import dataclass
from typing import NamedTuple

from toolswitch_core.engine import Removal
from toolswitch_core.exhibits.decisions import Narrator
from toolswitch_core.exhibits.talk.basis import sizes_vary
from toolswitch_core.exhibits.words import caption, count
from toolswitch_core.policies import get_policy, online
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.classroom.film import OPENINGS_TRIED, SOME_PAST, Film, shoot
from toolswitch_core.studies.classroom.replay import Scene
from toolswitch_core.studies.planning.rules import instruction
from toolswitch_core.studies.units import cost_unit

PLAIN_RULE = "wbd"


class Tile(NamedTuple):
    name: str
    size: int
    leaves: bool = False


@dataclass(frozen=True)
class Problem:
    """A magazine just before one period, and what to say about it.

    Attributes:
        setting: what a magazine is, and how this one compares with the tools.
        request: what the period needs; `arriving` are those of its tools that are missing.
        choice: what one rule does about it, and why.
        price: what that costs.
    """

    headline: str
    setting: str
    request: str
    choice: str
    price: str
    caption: str
    loaded: tuple[Tile, ...]
    arriving: tuple[Tile, ...]
    free: int


def problem_of(scenario: Scenario) -> Problem:
    run = scenario.changed(policies=(_simplest_rule(scenario),))
    film = shoot(run, period=_period_to_show(run), steps=1)
    (reel,), instance = film.reels, film.instance
    (scene,) = reel.scenes

    def tiles(tools: list[int]) -> tuple[Tile, ...]:
        return tuple(
            Tile(instance.names[tool], int(instance.sizes[tool]), tool in scene.removed)
            for tool in tools
        )

    loaded, arriving = tiles(list(reel.opening)), tiles(scene.loaded)
    if not scene.removed:
        loaded, arriving = loaded + arriving, ()
    free = scenario.capacity - sum(tile.size for tile in loaded)
    run_note = " in this run" * sizes_vary(scenario)
    setting = (
        "A machine can use only the tools in its magazine. This one has "
        f"K = {count(scenario.capacity, 'slot')}, and the {count(instance.tool_count, 'tool')} "
        f"would take {instance.sizes.sum():,}{run_note}. One job comes in each period."
    )
    source = "A decision" if scene.removed else "The magazine"
    source += " from the first replication" if scenario.run_count > 1 else " from this run"
    where = f"{source} · {caption(scenario)}"
    if not scene.removed:
        headline = "The problem: a full magazine must give up a tool. This one never has to"
        request = "By the end of the run, every tool that was needed has found room."
        return Problem(headline, setting, request, "", "", where, loaded, arriving, free)
    headline = "The problem: which tool should leave to make room?"
    rule, marked = reel.policy, "the marked tool" + "s" * (len(scene.removed) > 1)
    reason = f'It says: "{instruction(rule.name, scenario)}"'
    if len(scene.decisions) == 1:
        names = [_spoken(name) for name in instance.names]
        reason = Narrator(rule, instance, run.options, names).step(scene)
    choice = f"One rule, {rule.title}, takes out {marked}. {reason}"
    request = _request(scene.period, arriving, free)
    return Problem(headline, setting, request, choice, _price(film), where, loaded, arriving, free)


def _simplest_rule(scenario: Scenario) -> str:
    """The first one compared that a person can follow, so that its reason is quickly told."""
    policies = map(get_policy, online(scenario.policies))
    simple = (p for p in policies if p.removal is not Removal.EVERYTHING and not p.needs_computer)
    return next((policy.name for policy in simple), PLAIN_RULE)


def _period_to_show(run: Scenario) -> int:
    """An early period with a real choice, or the last one if no tool ever leaves."""
    removals = shoot(run, steps=1).removals
    if not len(removals):
        return run.job_count
    first = int(next(iter(removals[removals > SOME_PAST]), removals[0]))
    scenes = shoot(run, period=first, steps=OPENINGS_TRIED).reels[0].scenes
    return min((scene for scene in scenes if scene.removed), key=_hard_to_follow).period


def _hard_to_follow(scene: Scene) -> tuple[bool, int]:
    choice = any(len(each.removable) > len(each.removed) for each in scene.decisions)
    return not choice, len(scene.loaded) + len(scene.removed)


def _spoken(name: str) -> str:
    """A bare number would be read as an amount."""
    return f"Tool {name}" if name.isdigit() else name


def _request(period: int, arriving: tuple[Tile, ...], free: int) -> str:
    size = count(sum(tile.size for tile in arriving), "slot")
    needed = f"{_spoken(arriving[0].name)}, which takes"
    if len(arriving) > 1:
        needed = f"{len(arriving):,} more tools, which take"
    room = f"only {free:,} {'is' if free == 1 else 'are'}" if free else "none is"
    return f"The job in period {period:,} needs {needed} {size}; {room} free."


def _price(film: Film) -> str:
    unit = cost_unit(film.scenario)
    before, after = film.reels[0].totals
    what = "of standstill" if film.scenario.cost == "seconds" else "(half out, half in)"
    return (
        f"That costs {unit.say(unit.scale(after - before))} {what}. A good rule keeps the "
        "total low, without knowing what is needed next."
    )
