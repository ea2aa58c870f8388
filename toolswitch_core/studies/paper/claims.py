"""The paper's claims, in our words, each with a verdict computed from one reading's run."""

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from toolswitch_core.policies import HEURISTIC, OPTIMUM
from toolswitch_core.studies import statistics
from toolswitch_core.studies.floor import FEWEST_REPLICATIONS, split_gap
from toolswitch_core.studies.grid import Samples
from toolswitch_core.studies.paper.readings import EMPTY
from toolswitch_core.studies.paper.reproduce import PROOF_CAPACITIES, Result

HOLDS, FAILS, UNCLEAR, UNTESTED = "Holds", "Does not hold", "Within noise", "Not tested"
NEARLY, UNTESTABLE = "Holds to within", "Cannot be tested here"
IN_PART = "Holds in part"
CLAIMED_GAP = 0.02
SLIGHT = 0.05  # an advantage that the paper's ten instances, or its figure, would hardly show


class Claim(NamedTuple):
    claim: str
    verdict: str
    evidence: str


def claims(results: list[Result], proofs: dict[str, Samples] | None) -> list[Claim]:
    capacity, periods, variance, changing, alpha, length = results
    return [
        _ordering(capacity),
        _learning(periods),
        _zero_variance(variance),
        _recency_under_change(changing),
        _smoothing(changing, alpha, length),
        _near_optimum(proofs),
        _unavoidable_gap(capacity),
    ]


def _above(dearer: Any, cheaper: Any) -> str:
    """The verdict on `dearer` costing more, at every point given."""
    if np.any(statistics.clearly_above(cheaper, dearer)):
        return FAILS
    return HOLDS if np.all(statistics.clearly_above(dearer, cheaper)) else UNCLEAR


def _ordering(result: Result) -> Claim:
    order = ("naive", "random", "wbd", "wp", HEURISTIC)
    # At the last capacity the paper has all but naive at zero.
    pairs = [(result.costs[a][:-1], result.costs[b][:-1]) for a, b in pairwise(order)]
    dearer, cheaper = np.array(pairs).swapaxes(0, 1)
    clear = statistics.clearly_above(dearer, cheaper)
    return Claim(
        "From dearest to cheapest: naive, random, wbd, wp, static heuristic.",
        _above(dearer, cheaper),
        (
            f"{clear.sum()} of {clear.size} neighbouring pairs are in that order beyond noise, for "
            "K = 20 to 200."
        ),
    )


def _learning(result: Result) -> Claim:
    costs, values = result.costs["wp"], result.experiment.values
    short, long = costs[0], costs[-1]
    shares = (costs.mean(axis=1) / result.costs["random"].mean(axis=1))[[0, -1]]
    evidence = (
        f"It goes from {short.mean():.1f} at T = {values[0]} to {long.mean():.1f} at "
        f"T = {values[-1]}, or from {shares[0]:.0%} to {shares[1]:.0%} of random's cost."
    )
    if result.start == EMPTY:
        evidence += " The free first fill makes short runs look cheap."
    return Claim(
        "The cost per period of wp falls as the run gets longer.", _above(short, long), evidence
    )


def _zero_variance(result: Result) -> Claim:
    random = result.costs["random"][0]
    rules = np.array([result.costs[name][0] for name in ("wbd", "wp")])
    wbd, wp = statistics.excess(rules, random).value
    verdict, advantage = HOLDS, -min(wbd, wp)
    if statistics.clearly_above(random, rules).any():
        verdict = f"{NEARLY} {math.ceil(100 * advantage)}%" if advantage <= SLIGHT else FAILS
    return Claim(
        "With equally popular tools, wbd and wp have no advantage over random.",
        verdict,
        f"wbd costs {_more_or_less(wbd)} than random, and wp {_more_or_less(wp)}. "
        "Unlike random, both weigh sizes.",
    )


def _more_or_less(share: float) -> str:
    return f"{abs(share):.1%} {'less' if share < 0 else 'more'}"


def _recency_under_change(result: Result) -> Claim:
    wbd, wp = result.costs["wbd"], result.costs["wp"]
    return Claim(
        "Under changing demand, wbd beats wp.",
        _above(wp, wbd),
        f"wbd costs {wbd.mean():.0f} and wp {wp.mean():.0f} on set 4.",
    )


def _smoothing(changing: Result, *sweeps: Result) -> Claim:
    rival = min((changing.costs[name] for name in ("wbd", "wp", "random")), key=np.mean)
    wins = [statistics.clearly_above(rival, result.costs["exp"]) for result in sweeps]
    losses = [statistics.clearly_above(result.costs["exp"], rival) for result in sweeps]
    verdict = HOLDS if all(each.mean() > 0.5 for each in wins) else UNCLEAR
    return Claim(
        "Under changing demand, exp is the best online rule for most alpha and length.",
        FAILS if any(each.mean() >= 0.5 for each in losses) else verdict,
        f"It is ahead beyond noise for {wins[0].sum()} of {wins[0].size} values of alpha "
        f"and {wins[1].sum()} of {wins[1].size} lengths.",
    )


def _near_optimum(proofs: dict[str, Samples] | None) -> Claim:
    claim = f"The static heuristic is within {CLAIMED_GAP:.0%} of the optimum on average."
    reason = "The paper only outlines it, so we have just our own reconstruction."
    if proofs is None:
        return Claim(claim, UNTESTABLE, reason)
    heuristic, best = proofs[HEURISTIC].cost, proofs[OPTIMUM]
    gaps = statistics.excess(heuristic, best.cost).value
    by_capacity = ", ".join(
        f"{gap:.1%} at K = {size}" for gap, size in zip(gaps, PROOF_CAPACITIES, strict=True)
    )
    against = "the proven optimum" if best.proven else "the best schedule found"
    figure = f"Ours costs {np.nanmean(gaps):.1%} more than {against}: {by_capacity}."
    return Claim(claim, UNTESTABLE, f"{reason} {figure}")


def _unavoidable_gap(result: Result) -> Claim:
    claim = "The authors' guess: the gap to the static solution may be unavoidable online."
    shares = {}
    for size, floor in result.floor.items():
        point = result.experiment.values.index(size)
        if split := split_gap(result.costs["wp"][point], floor, result.costs[HEURISTIC][point]):
            shares[size] = split.share
    if not shares:
        return Claim(claim, UNTESTED, f"It takes {FEWEST_REPLICATIONS} replications or more.")
    clear = {size: share for size, share in shares.items() if share.low > 0}
    if not clear:
        return Claim(claim, UNCLEAR, "The online floor is not clearly above the static heuristic.")
    parts = ", ".join(f"{min(share.value, 1):.0%} at K = {size}" for size, share in clear.items())
    return Claim(
        claim,
        IN_PART,
        "By the online floor, at least this share of the gap from wp to the static heuristic in "
        f"set 1 is unavoidable: {parts}. "
        "A better rule might win the rest.",
    )
