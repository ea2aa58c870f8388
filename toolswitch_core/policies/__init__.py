"""The registry. A new policy is one file and one line here."""

from collections.abc import Iterable
from typing import Final

from toolswitch_core.engine import Policy
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.policies import (
    adaptive,
    exp,
    fifo,
    forward,
    forward_time,
    greedy_dual,
    lfu,
    lookahead,
    lru,
    marking,
    naive,
    optimal,
    random,
    sieve,
    time_saver,
    wbd,
    wp,
)

# The order fixes each policy's colour and line style, so add at the end.
POLICIES: dict[str, Policy] = {
    policy.name: policy
    for policy in (
        forward.POLICY,
        optimal.POLICY,
        wbd.POLICY,
        wp.POLICY,
        exp.POLICY,
        adaptive.POLICY,
        random.POLICY,
        naive.POLICY,
        lookahead.POLICY,
        lru.POLICY,
        fifo.POLICY,
        lfu.POLICY,
        greedy_dual.POLICY,
        marking.POLICY,
        sieve.POLICY,
        time_saver.POLICY,
        forward_time.POLICY,
    )
}
HEURISTIC: Final = "forward"
OPTIMUM: Final = "optimal"
DEFAULT_POLICIES = ("wbd", "wp", "exp", "adaptive", "random", "naive")


def get_policy(name: str) -> Policy:
    if not isinstance(name, str) or name not in POLICIES:
        raise ToolswitchError(f"There is no policy {name!r}. Choose from {', '.join(POLICIES)}.")
    return POLICIES[name]


def heuristic_for(cost: str) -> str:
    """The quick offline benchmark when cost is counted in "slots" or in "seconds"."""
    return forward_time.POLICY.name if cost == "seconds" else HEURISTIC


def online(names: Iterable[str] = POLICIES) -> list[str]:
    """Those of `names` that are not offline benchmarks."""
    return [name for name in names if not get_policy(name).offline]
