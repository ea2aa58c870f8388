"""The ranking in words and rows. While a round is open, they depend on no later request."""

from typing import NamedTuple

from toolswitch_core.charts.theme import style
from toolswitch_core.exhibits.words import COST_UNIT, count, policy_name
from toolswitch_core.policies import OPTIMUM, get_policy
from toolswitch_core.studies.class_round.ranking import Ranking
from toolswitch_core.studies.classroom.game import PolicyCost


class Line(NamedTuple):
    """One line of the ranking. A student has `served`, and a policy has a `colour`."""

    name: str
    cost: int | None
    place: int | None = None
    served: int | None = None
    colour: str = ""


def ranked_lines(ranking: Ranking) -> list[Line]:
    """Students and policies together, cheapest first; at equal cost the optimum leads."""
    policies = [
        Line(policy_name(name, proven), cost, colour=style(name).colour)
        for name, cost, proven in sorted(ranking.policies, key=lambda each: each.policy != OPTIMUM)
    ]
    students = [Line(s.player.name, s.cost, s.place, s.served) for s in ranking.ranked]
    return sorted([*policies, *students], key=lambda line: line.cost or 0)


def waiting_lines(ranking: Ranking) -> list[Line]:
    """Those who are behind. Their costs are left out, since they cover fewer requests."""
    return [Line(each.player.name, None, served=each.served) for each in ranking.behind]


def first_requests(ranking: Ranking) -> str:
    if ranking.checkpoint == ranking.periods:
        return f"all {count(ranking.periods, 'request')}"
    return f"the first {count(ranking.checkpoint, 'request')}"


def best_rule(ranking: Ranking) -> PolicyCost | None:
    """The cheapest of the round's policies that a machine could follow."""
    rules = [each for each in ranking.policies if not get_policy(each.policy).offline]
    return min(rules, key=lambda each: each.cost, default=None)


def yardsticks(ranking: Ranking) -> str:
    optimum = ranking.policies[-1]
    best = f"The {policy_name(OPTIMUM, optimum.proven).lower()}, which knows every request, paid"
    rule = best_rule(ranking)
    ruled = (
        f"No rule here paid less than {policy_name(rule.policy)}, at {rule.cost:,}. "
        if rule
        else ""
    )
    return f"{ruled}{best} {optimum.cost:,}."


def progress(ranking: Ranking) -> tuple[str, str]:
    """Return who is how far, and how the ranking is made."""
    everyone = [*ranking.ranked, *ranking.behind]
    if not everyone:
        return "Nobody has joined yet.", "Names appear here as students join."
    finished = sum(each.served == ranking.periods for each in everyone)
    joined = f"{count(len(everyone), 'student')} joined, {finished} finished."
    if not ranking.checkpoint:
        return joined, "The ranking starts once most have made their first few moves."
    return joined, (
        f"Everyone is ranked by the cost of {first_requests(ranking)}, in {COST_UNIT}. "
        f"The bars count the requests that each has served, of {ranking.periods}."
    )
