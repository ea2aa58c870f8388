"""What to take away from a comparison."""

from toolswitch_core.engine import Removal
from toolswitch_core.exhibits.comparison import finding
from toolswitch_core.exhibits.parts import Statement
from toolswitch_core.exhibits.talk.rules import needs_of
from toolswitch_core.exhibits.words import difference, listed, policy_name, sentences
from toolswitch_core.policies import get_policy
from toolswitch_core.studies.benchmark import phrase
from toolswitch_core.studies.compare import Comparison

MOST_NAMED = 6  # all of the usual rules, since the next sentence picks some of them by name
TOPIC = "Cheapest rule"


def which_rule(comparison: Comparison) -> Statement:
    verdict, scenario = comparison.verdict, comparison.scenario
    best, leaders = verdict.cheapest, [verdict.cheapest, *verdict.close]
    if len(verdict.ranking) < 2 or get_policy(best).offline or not comparison.costs(best).any():
        return Statement(TOPIC, finding(comparison))
    if verdict.winner:
        run = "" if verdict.repeated else ", on this one run"
        said = f"{policy_name(best)}{run}. {_saving(comparison, 'It')}"
        return Statement(TOPIC, f"{said} It needs {needs_of(scenario, best)}.")
    level = "tie" if verdict.tied == verdict.close else "are too close to call"
    by_hand = [name for name in leaders if not get_policy(name).needs_computer]
    simplest = ""
    if 0 < len(by_hand) < len(leaders):
        simplest = f"Of these, {_names(by_hand)} need{'s' * (len(by_hand) == 1)} no computer."
    said = sentences(
        f"{_names(leaders)} {level}.", simplest, _saving(comparison, policy_name(best))
    )
    return Statement(TOPIC, said)


def room_to_improve(comparison: Comparison) -> Statement | None:
    """The cheapest rule against the benchmark, for a talk that has no online floor."""
    best, benchmark = comparison.winner, comparison.benchmark
    cost, base = (comparison.costs(name).mean() for name in (best, benchmark))
    if get_policy(best).offline or cost <= base:
        return None
    gap = difference(comparison.scenario, cost, base)
    against = phrase(benchmark, comparison.samples[benchmark].proven)
    said = f"{policy_name(best)} costs {gap} more than {against}, which knows every request."
    return Statement("Value of foresight", said)


def _saving(comparison: Comparison, subject: str) -> str:
    """Against the nearest and the dearest of the rules that the cheapest one beats."""
    verdict = comparison.verdict
    beaten = [name for name in verdict.ranking[1:] if name not in verdict.close]
    # Beating a rule that keeps no tool is no news.
    beaten = [n for n in beaten if get_policy(n).removal is not Removal.EVERYTHING] or beaten
    cost = comparison.costs(verdict.cheapest).mean()
    savings = [
        f"{difference(comparison.scenario, cost, comparison.costs(name).mean())} less than "
        f"{policy_name(name)}"
        for name in dict.fromkeys(beaten[:1] + beaten[-1:])
    ]
    return f"{subject} costs {listed(savings)}." if savings else ""


def _names(policies: list[str]) -> str:
    return listed(map(policy_name, policies), MOST_NAMED)
