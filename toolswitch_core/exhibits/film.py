"""A film, or a plan, as the JSON that the player in the browser reads."""

import json
from collections.abc import Sequence
from colorsys import hls_to_rgb
from itertools import accumulate

import numpy as np

from toolswitch_core.charts.occupancy import occupancy_chart
from toolswitch_core.charts.theme import BLUE, GREY, style
from toolswitch_core.exhibits.decisions import MOST_NAMES, Narrator
from toolswitch_core.exhibits.parts import Chart
from toolswitch_core.exhibits.words import caption, count, listed, policy_name
from toolswitch_core.model import Instance
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.benchmark import label
from toolswitch_core.studies.classroom.film import Film, Reel
from toolswitch_core.studies.classroom.plan import PlanFilm, PlanStep
from toolswitch_core.studies.classroom.replay import Scene
from toolswitch_core.studies.units import cost_unit

Json = dict[str, object]
TAPE_MARGIN = 16  # jobs sent from either side of the window, for the tape
MOST_DECIMALS = 3


def reel_label(reel: Reel) -> str:
    return label(reel.policy.name, reel.proven)


def film_decimals(film: Film) -> int:
    """The decimal places of its running totals: in minutes, enough for every switch to show."""
    if film.scenario.cost != "seconds":
        return 0
    minutes = _switch_minutes(film)
    quickest = min(minutes[minutes > 0], default=1)
    return int(np.clip(-np.floor(np.log10(quickest)), 1, MOST_DECIMALS))


def _switch_minutes(film: Film) -> np.ndarray:
    return cost_unit(film.scenario).scale(film.scenario.options.switch_costs(film.instance.sizes))


def total_wording(scenario: Scenario) -> str:
    """How a running total is written, with # for the number."""
    return "# min" if scenario.cost == "seconds" else "Cost #"


def film_caption(film: Film, omitted: Sequence[str] = ()) -> str:
    """The settings that repeat this one run."""
    settings = caption(film.scenario, ["replications", *omitted])
    return settings if film.scenario.data else f"{settings} · replication {film.replication + 1}"


def open_ranges(film: Film) -> list[str]:
    """A warning for each search that ended without a proof."""
    unit = cost_unit(film.scenario)
    return [
        "The search reached its time limit: the optimum lies between "
        f"{unit.number(unit.scale(reel.lower_bound))} and {unit.say(unit.scale(reel.total))}."
        for reel in film.reels
        if not reel.proven
    ]


def occupancy(film: Film, index: int) -> Chart:
    reel, spells = film.reels[index], film.occupancy(index)
    hits, misses = ((spells["kind"] == kind).sum() for kind in ("hit", "miss"))
    finding = (
        f"Under {policy_name(reel.policy.name, reel.proven)}, {hits:,} of "
        f"{count(hits + misses, 'request')} found their tool in the magazine."
    )
    figure = occupancy_chart(spells, reel.policy.name)
    return Chart(f"Occupancy: {reel_label(reel)}", figure, spells, finding)


def tool_colour(tool: int) -> str:
    """The golden angle keeps neighbouring tools apart; names, not colours, identify them."""
    shares = hls_to_rgb((tool * 137.5 + 200) % 360 / 360, 0.72 if tool % 2 else 0.82, 0.62)
    return "#" + bytes(round(255 * share) for share in shares).hex()


def tools_json(instance: Instance, tools: set[int]) -> dict[int, Json]:
    return {
        tool: {
            "name": instance.names[tool],
            "size": int(instance.sizes[tool]),
            "resident": tool in instance.resident,
            "colour": tool_colour(tool),
        }
        for tool in tools
    }


def job_names(scenario: Scenario, periods: range) -> Sequence[str]:
    """Empty unless the user's files name them; where a job is one tool, the tool says more."""
    if not scenario.data or scenario.request_count <= scenario.job_count:
        return ()
    return scenario.data.job_names[periods.start - 1 : periods.stop - 1]


def future_in_words(film: Film) -> str:
    """Who can see the jobs to come: the caption of that part of the tape."""
    options, reels = film.scenario.options, film.reels
    all_seeing = [policy_name(r.policy.name, r.proven) for r in reels if r.policy.offline]
    told = [
        f"{policy_name(reel.policy.name)} sees the next {sight:,}"
        for reel in reels
        if not reel.policy.offline and (sight := reel.policy.window(options))
    ]
    if all_seeing:
        verb = "see" if all_seeing[1:] else "sees"
        told.insert(0, f"{'' if told else 'only '}{listed(all_seeing)} {verb} it")
    return f"Future: {'; '.join(told) or 'no rule here can see it'}"


def past_in_words(film: Film, period: int) -> str:
    """The caption of the tape's past, which names a shift in demand for a while after it."""
    recent = [last for last in film.scenario.phase_changes if 0 < period - last <= TAPE_MARGIN]
    return f"Past: demand shifted after period {recent[-1]:,}" if recent else "Past"


def film_json(film: Film, winner: str | None = None) -> str:
    """`winner` is the policy to star, from `sole_winner`."""
    window, instance, scenario = film.window, film.instance, film.scenario
    periods = range(
        max(window.start - TAPE_MARGIN, 1), min(window.stop + TAPE_MARGIN, instance.periods + 1)
    )
    jobs = [instance.job(period - 1) for period in periods]
    seen = set().union(*jobs, *(reel.opening for reel in film.reels))
    tools = tools_json(instance, seen)
    if scenario.cost == "seconds":
        minutes = _switch_minutes(film)
        tools = {tool: facts | {"minutes": minutes[tool]} for tool, facts in tools.items()}
    return _dumped(
        story=instance.fingerprint,
        capacity=scenario.capacity,
        periods=instance.periods,
        first=window.start,
        openOn=film.telling_period,
        step="Period",
        unit=cost_unit(scenario).name,
        decimals=film_decimals(film),
        total=total_wording(scenario),
        shifts=scenario.phase_changes,
        past={p: text for p in window if (text := past_in_words(film, p)) != "Past"},
        tools=tools,
        future=future_in_words(film),
        tape={"first": periods.start, "jobs": jobs, "names": job_names(scenario, periods)},
        removals=_around(film.removals, window),
        disagreements=_around(film.disagreements, window),
        reels=[_reel(reel, film, winner) for reel in film.reels],
    )


def plan_json(plan: PlanFilm) -> str:
    instance, steps = plan.instance, plan.steps
    jobs = [instance.job(step.job) for step in steps]
    names = [plan.job_names[s.job] if plan.job_names else f"Job {s.job + 1}" for s in steps]
    opening, *places = plan.places()
    costs = accumulate(float(step.cost) for step in steps)
    scenes = [
        {
            "cost": cost,
            "loaded": list(step.loaded),
            "removed": list(step.removed),
            "placed": placed,
            "say": _instruction(plan, step),
        }
        for step, placed, cost in zip(steps, places, costs, strict=True)
    ]
    reel = {
        "label": plan.label,
        "name": plan.label,
        "sight": len(steps),
        "style": {"colour": BLUE, "dash": "solid"},
        "opening": opening,
        "openingCost": 0,
        "scenes": scenes,
    }
    removals = [place for place, step in enumerate(steps, 1) if step.removed]
    return _dumped(
        story=instance.fingerprint,
        capacity=plan.capacity,
        periods=len(steps),
        first=1,
        openOn=min(removals, default=1),
        step="Step",
        unit=plan.unit,
        total=f"# {plan.unit}",
        future="Next jobs",
        planned=True,
        numbered=plan.numbered,
        ring=plan.ring,
        tools=tools_json(instance, set(opening).union(*jobs, *places)),
        tape={"first": 1, "jobs": jobs, "names": names},
        removals=removals,
        disagreements=[],
        reels=[reel],
    )


def _instruction(plan: PlanFilm, step: PlanStep) -> str:
    groups = {
        "Take out": [tool for tool in step.removed if tool not in step.loaded],
        "Move": [tool for tool in step.removed if tool in step.loaded],
        "Put in": [tool for tool in step.loaded if tool not in step.removed],
    }
    said = [
        f"{verb} {listed((plan.instance.names[tool] for tool in tools), MOST_NAMES)}."
        for verb, tools in groups.items()
        if tools
    ]
    return " ".join(said) or "Nothing to change: all its tools are there."


def _dumped(**document: object) -> str:
    return json.dumps(document, separators=(",", ":"), check_circular=False, default=int)


def _around(periods: np.ndarray, window: range) -> Sequence[int]:
    """Those in the window, and the nearest on each side to jump to."""
    first, end = np.searchsorted(periods, [window.start, window.stop])
    return periods[max(first - 1, 0) : end + 1].tolist()


def _reel(reel: Reel, film: Film, winner: str | None) -> Json:
    opening, *totals = map(cost_unit(film.scenario).scale, reel.totals)
    narrator = Narrator(reel.policy, film.instance, film.scenario.options)
    shown: Json = {
        "label": reel_label(reel),
        "name": policy_name(reel.policy.name, reel.proven),
        "rule": reel.policy.rule,
        "measure": narrator.measure,
        "tag": narrator.voice.tag,
        "onATile": narrator.on_a_tile,
        "sight": narrator.sight,
        "style": style(reel.policy.name)._asdict(),
        "opening": reel.opening,
        "openingCost": opening,
        "winner": reel.policy.name == winner,
        "scenes": [
            {"cost": total} | _scene(narrator, scene, film.instance)
            for scene, total in zip(reel.scenes, totals, strict=True)
        ],
    }
    if reel.capacity is None:
        return shown
    # The same policy runs the other magazines, so their sizes must tell them apart.
    name = count(reel.capacity, "slot")
    colour = BLUE if reel.capacity == film.scenario.capacity else GREY
    look = {"colour": colour, "dash": "solid"}
    return shown | {"capacity": reel.capacity, "label": name, "name": name, "style": look}


def _scene(narrator: Narrator, scene: Scene, instance: Instance) -> Json:
    shown: Json = {
        "loaded": scene.loaded,
        "removed": scene.removed,
        "placed": {tool: at for tool, at in scene.placed.items() if tool not in scene.removed},
        "say": narrator.step(scene),
    }
    if not scene.decisions:
        return shown
    first, *later = scene.decisions
    sums = narrator.sums(first)
    for each in later:
        sums += [f"For {instance.names[each.tool]}: {narrator.why(each)}", *narrator.sums(each)]
    # The tools of one job all meet the same distances, so these are sent once.
    return shown | {"marks": narrator.marks(first), "sums": sums}
