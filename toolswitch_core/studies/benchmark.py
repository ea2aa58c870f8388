"""Which offline schedule the policies are measured against, and what it may be called."""

from toolswitch_core.policies import HEURISTIC, OPTIMUM, get_policy, heuristic_for
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.work import seconds_per_run

QUICK_SECONDS = 5.0
QUICK_RUN_SECONDS = 0.3
UNPROVEN_TITLE = "Best schedule found"


def benchmark_of(scenario: Scenario, points: int = 1) -> str:
    """The user's choice, or else the optimum if `points` studies of this size are quick.

    Where cost is in minutes, the static heuristic is the one that saves time.
    """
    heuristic = heuristic_for(scenario.cost)
    if scenario.benchmark != "auto":
        return OPTIMUM if scenario.benchmark == OPTIMUM else heuristic
    if OPTIMUM in scenario.policies:
        return OPTIMUM
    if scenario.time_limit < QUICK_RUN_SECONDS:
        return heuristic
    each = seconds_per_run(scenario, OPTIMUM)
    quick = each <= QUICK_RUN_SECONDS and each * scenario.run_count * points <= QUICK_SECONDS
    return OPTIMUM if quick else heuristic


def lineup(scenario: Scenario, benchmark: str) -> list[str]:
    """The selected policies, then the benchmark."""
    return [name for name in scenario.policies if name != benchmark] + [benchmark]


def needs_proof(scenario: Scenario, points: int = 1) -> bool:
    return OPTIMUM in lineup(scenario, benchmark_of(scenario, points))


def without_proof(scenario: Scenario) -> Scenario:
    """What a page can draw at once, while the optimum is on its way."""
    policies = tuple(name for name in scenario.policies if name != OPTIMUM)
    policies = policies or (heuristic_for(scenario.cost),)
    return scenario.model_copy(update={"policies": policies, "benchmark": HEURISTIC})


def label(name: str, proven: bool = True) -> str:
    """Nothing is called optimal unless it is proven."""
    if name == OPTIMUM:
        return get_policy(name).title if proven else UNPROVEN_TITLE
    return get_policy(name).label


def phrase(benchmark: str, proven: bool) -> str:
    """The benchmark as it reads inside a sentence."""
    if benchmark == OPTIMUM and proven:
        return "the proven optimum"
    return (
        f"the {(UNPROVEN_TITLE if benchmark == OPTIMUM else get_policy(benchmark).title).lower()}"
    )
