"""A closed round: the class against the policies, and where it lost the optimum."""

import json
from collections.abc import Mapping
from statistics import median

import numpy as np
import pandas as pd

from toolswitch_core.charts.class_costs import class_costs_chart
from toolswitch_core.charts.theme import VERMILION
from toolswitch_core.exhibits.class_round.standings import best_rule, first_requests, yardsticks
from toolswitch_core.exhibits.decisions import tool_names
from toolswitch_core.exhibits.film import film_json
from toolswitch_core.exhibits.parts import Chart, Exhibit
from toolswitch_core.exhibits.words import count, policy_name
from toolswitch_core.studies.class_round.debrief import CommonMistake
from toolswitch_core.studies.class_round.ranking import Ranking, running_costs
from toolswitch_core.studies.class_round.records import Player, Round
from toolswitch_core.studies.classroom.film import Film, reel_of
from toolswitch_core.studies.classroom.game import Game, Mistake

Mistakes = Mapping[Player, Mistake | None]


def spread_exhibit(round_: Round, ranking: Ranking) -> Exhibit:
    """The ranking must hold at least one student."""
    costs = [each.cost for each in ranking.ranked]
    if costs[0] == costs[-1]:
        finding = f"{'Everyone' if costs[1:] else 'The one student ranked'} paid {costs[0]:,}"
    else:
        finding = f"The class paid from {costs[0]:,} to {costs[-1]:,}"
    finding += f" for {first_requests(ranking)}."
    if rule := best_rule(ranking):
        beat, level = sum(cost < rule.cost for cost in costs), costs.count(rule.cost)
        who = f"{beat} of {count(len(costs), 'student')}" if beat else "Nobody"
        matched = f", {'and' if beat else 'but'} {level} matched it" if level else ""
        finding += f" {who} beat {policy_name(rule.policy)}{matched}."
    middle = f"The median was {median(costs):,.0f}. " if costs[0] < costs[-1] else ""
    detail = f"{middle}{yardsticks(ranking)} In one short game, luck plays a large part."
    if ranking.behind:
        detail += f" Left out: {count(len(ranking.behind), 'student')} who did not get that far."
    rows = [("", each.player.name, each.cost) for each in ranking.ranked]
    rows += [(name, policy_name(name, proven), cost) for name, cost, proven in ranking.policies]
    frame = pd.DataFrame(rows, columns=["policy", "name", "cost"])
    chart = Chart("The class and the policies", class_costs_chart(frame), frame, finding)
    caption = round_.caption
    if ranking.checkpoint < ranking.periods:
        caption = f"Costs up to request {ranking.checkpoint} only. {caption}"
    return Exhibit("Debrief", finding, caption, (chart,), detail=detail)


def mistake_words(
    game: Game, players: tuple[Player, ...], mistakes: Mistakes, common: CommonMistake | None
) -> tuple[str, str]:
    """Return where the class lost the optimum, and a quieter line on what that means."""
    if not game.proven:
        return (
            "No decision can be named as the one that lost the optimum.",
            "The optimum of this game could not be proven in time. A shorter game is easier.",
        )
    skipped = sum(bool(player.removals) for player in players) - len(mistakes)
    unexamined = f" {count(skipped, 'student')} could not be examined in time: reload to go on."
    partly = unexamined if skipped else ""
    if common is None:
        return "No student's moves were shown to have lost the optimum.", partly.strip()
    mistake, instance = common.mistake, game.instance
    finding = (
        f"The optimum was most often lost at request {mistake.period}, by {common.students} of "
        f"{count(len(mistakes), 'student')}."
        if common.students > 1
        else f"The optimum was first lost at request {mistake.period}."
    )
    who = "One student" if common.alike == 1 else f"{common.alike} of them"
    return finding, (
        f"{who} removed {instance.names[mistake.tool]} from the magazine below, which raised the "
        f"best possible total from {mistake.before:,} to {mistake.after:,}. Removing "
        f"{tool_names(instance, mistake.better)} would have kept it. Only the optimum knew what "
        f"was coming, so ask whether the choice was bad or just unlucky.{partly}"
    )


def mistake_film(game: Game, common: CommonMistake) -> str:
    """For the player: two magazines that part at that decision, and play perfectly after it."""
    mistake, instance = common.mistake, game.instance
    replays = [
        game.best_completion([*common.earlier, mistake.tool]),
        game.best_completion(common.earlier),
    ]
    reels = [reel_of(replay, explained=False) for replay in replays]
    pairs = list(zip(*(reel.scenes for reel in reels), strict=True))
    removals = np.array([one.period for one, other in pairs if one.removed or other.removed])
    differing = np.array([a.period for a, b in pairs if set(a.removed) != set(b.removed)], int)
    film = Film(game.scenario, instance, 0, replays[0].window, reels, removals, differing)
    shown = json.loads(film_json(film))
    name = "Their choice"
    shown["reels"][0] |= {
        "label": name,
        "name": name,
        "rule": f"The students' moves up to removing {instance.names[mistake.tool]} at request "
        f"{mistake.period}, and the best possible ones after that.",
        "style": {"colour": VERMILION, "dash": "solid"},
    }
    future = "Future: the students could not see it"
    return json.dumps(shown | {"openOn": mistake.period, "step": "Request", "future": future})


def results_frame(game: Game, ranking: Ranking, mistakes: Mistakes) -> pd.DataFrame:
    """One row for each student and each policy. `cost` is that of the first `ranked_after`."""
    rows: list[dict[str, object]] = []
    for player, served, cost, place in [*ranking.ranked, *ranking.behind]:
        mistake = mistakes.get(player)
        rows.append(
            {
                "kind": "student",
                "name": player.name,
                "place": place,
                "cost": cost if place else None,
                "requests_served": served,
                "cost_of_served": (0, *running_costs(game, player.removals))[-1],
                "lost_optimum_at": mistake.period if mistake else None,
                "hints": player.hints,
                "undos": player.undos,
            }
        )
    for name, cost, proven in ranking.policies:
        rows.append({"kind": "policy", "name": policy_name(name, proven), "cost": cost})
    numbers = [
        *("place", "ranked_after", "cost", "requests_served", "cost_of_served"),
        *("lost_optimum_at", "hints", "undos"),
    ]
    frame = pd.DataFrame(rows, columns=["kind", "name", *numbers])
    return frame.assign(ranked_after=ranking.checkpoint).astype(dict.fromkeys(numbers, "Int64"))
