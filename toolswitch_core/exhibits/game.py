"""What the game says to the student."""

from collections.abc import Sequence

from toolswitch_core.charts.scores import scores_chart
from toolswitch_core.charts.theme import style
from toolswitch_core.exhibits.decisions import Narrator, tool_names
from toolswitch_core.exhibits.film import TAPE_MARGIN, Json, job_names, tools_json
from toolswitch_core.exhibits.parts import Chart, Exhibit
from toolswitch_core.exhibits.words import COST_UNIT, caption, count, policy_name
from toolswitch_core.policies import OPTIMUM, get_policy
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.classroom.game import Game, Position
from toolswitch_core.studies.classroom.replay import Decision
from toolswitch_core.studies.classroom.uses import Uses


def prompt(game: Game, position: Position) -> str:
    instance = game.instance
    if position.wanted is None:
        hint = (
            ""
            if position.cost
            else " Nothing had to be removed: lower the capacity for a real game."
        )
        return (
            f"Finished: {count(instance.periods, 'request')} at a cost of {position.cost:,}.{hint}"
        )
    size = count(instance.sizes[position.wanted], "slot")
    return (
        f"Request {position.period} of {instance.periods} needs {instance.names[position.wanted]} "
        f"({size}). "
        f"Choose tools to free {count(position.need, 'more slot')}. Cost so far: {position.cost:,}."
    )


def rules_of_play(scenario: Scenario) -> str:
    rules = "Removing a tool costs twice its size. Hits and loads into free slots play themselves."
    if scenario.cost == "slots":
        return rules
    return f"{rules} The game and its optimum count slots moved, though other pages count minutes."


def hint_text(game: Game, name: str, decision: Decision | None) -> str:
    policy = get_policy(name)
    if decision is None:
        return f"{policy.label} has no choice to make. {policy.rule}"
    who = rival_name(game, name) + ", which sees the future," * policy.offline
    why = Narrator(policy, game.instance, game.scenario.options).why(decision)
    return f"{who} would remove {tool_names(game.instance, decision.removed)}. {why}"


def hint_json(game: Game, removals: Sequence[int], name: str) -> Json:
    decision = game.hint(removals, name)
    narrator = Narrator(get_policy(name), game.instance, game.scenario.options)
    return {
        "words": hint_text(game, name, decision),
        "tools": decision.removed if decision else [],
        "figures": " ".join(narrator.figures(decision) if decision else []),
    }


def board_json(game: Game, position: Position, informed: bool) -> Json:
    """If `informed`, it shows what the rules know. It holds nothing of the future."""
    instance, uses = game.instance, Uses(game.instance)
    over = position.wanted is None
    periods = range(max(position.period - TAPE_MARGIN, 1), position.period + 1)
    jobs = [instance.job(period - 1) for period in periods]

    def known(tool: int) -> str:
        waited = uses.since_last(tool, position.period + over)
        times = uses.count(tool, position.period + over)
        return f"{waited} ago\n{times}×" if waited else "not yet\n0×"

    def spoken(tool: int) -> str:
        waited = uses.since_last(tool, position.period + over)
        if not waited:
            return "not needed yet"
        times = uses.count(tool, position.period + over)
        return f"last needed {count(waited, 'request')} ago, {count(times, 'time')} so far"

    return {
        "prompt": prompt(game, position),
        "capacity": game.scenario.capacity,
        "tools": tools_json(instance, set(position.positions).union(*jobs)),
        "positions": position.positions,
        "removable": position.removable,
        "known": {tool: known(tool) for tool in position.positions} if informed else {},
        "spoken": {tool: spoken(tool) for tool in position.positions} if informed else {},
        "tape": {
            "jobs": jobs,
            "names": job_names(game.scenario, periods),
            "marks": [" ✓" if hit else " ✗" for hit in position.hits[periods.start - 1 :]],
        },
        "over": over,
        "ahead": instance.periods - position.period,
        "cost": position.cost,
    }


def race_json(game: Game, position: Position, rival: str) -> Json:
    """The student's cost and a policy's, over the requests that both have served."""
    served, name = len(position.costs), rival_name(game, rival)
    yours, theirs = position.costs, game.rival_costs(rival)[:served]
    standing = f"You and {name} start level."
    if served:
        lead = theirs[-1] - yours[-1]
        how = f"have paid {abs(lead):,} {'less' if lead > 0 else 'more'} than"
        standing = (
            f"After {count(served, 'request')} you {how if lead else 'are level with'} {name}."
        )

    def runner(name: str, costs: list[int], colour: str, dash: str) -> Json:
        scenes, look = [{"cost": cost} for cost in costs], {"colour": colour, "dash": dash}
        return {"name": name, "style": look, "openingCost": 0, "scenes": scenes}

    return {
        "standing": standing,
        "first": 1,
        "steps": game.instance.periods,
        "step": "Request",
        "unit": COST_UNIT,
        "reels": [
            runner("You", yours, "currentColor", "solid"),
            runner(name, theirs, style(rival).colour, style(rival).dash),
        ],
    }


def rival_name(game: Game, name: str) -> str:
    return policy_name(name, name != OPTIMUM or game.proven)


def result_exhibit(game: Game, removals: Sequence[int]) -> Exhibit:
    scores, instance = game.scores(removals), game.instance
    yours, best = (scores.set_index("policy").loc[name] for name in ("", OPTIMUM))
    target = f"the {best['label'].lower()}, {best['cost']:,}"
    if mistake := game.first_mistake(removals):
        finding = (
            f"You paid {yours['cost']:,} against {target}. "
            f"It went out of reach at request {mistake.period}, "
            f"when you removed {instance.names[mistake.tool]}: "
            f"the best total left became {mistake.after:,}. "
            f"Removing {tool_names(instance, mistake.better)} would have kept it."
        )
    else:
        finding = (
            f"You paid {yours['cost']:,} and so matched {target}."
            if yours["cost"] == best["cost"]
            else f"You paid {yours['cost']:,} against {target}."
        )
    source = (
        f"First {count(instance.periods, 'request')} of: {caption(game.scenario, ['replications'])}"
    )
    return Exhibit(
        "Your result",
        finding,
        source,
        (
            Chart(
                "You and the policies",
                scores_chart(scores),
                scores,
                f"You paid {yours['cost']:,} against {target}.",
            ),
        ),
    )
