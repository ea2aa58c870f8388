"""One policy on one instance."""

from typing import Any

from numpy.typing import NDArray

from toolswitch_core.engine import NO_BOUND, Batch, Options, Policy, record, run_batch
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.model import Instance, Run, Step
from toolswitch_core.policies import get_policy
from toolswitch_core.switch_times import SwitchTimes


def simulate(
    instance: Instance,
    capacity: int,
    policy: str | Policy = "wbd",
    *,
    steps: bool = False,
    switch_times: SwitchTimes | None = None,
    **options: Any,
) -> Run:
    """Run a policy on a magazine of `capacity` slots (K in the paper).

    Args:
        steps: also record what moved in each period.
        switch_times: what a switch takes, for `Run.seconds` and the policies that save time. If it
            is given, `optimal` is the quickest schedule, unless `cost="slots"` is given too.
        options: fields of `Options`: max_set, alpha, length, window, seed, time_limit, cost.

    >>> simulate(Instance(sizes=[2, 1, 3], requests=[0, 1, 2, 0]), capacity=4, policy="wbd").cost
    12
    """
    if not isinstance(instance, Instance):
        raise ToolswitchError(
            f"simulate got a {type(instance).__name__} where it needs an Instance. "
            "Give Instance(sizes, requests), or a reading's .instance."
        )
    rule = policy if isinstance(policy, Policy) else get_policy(policy)
    settings = Options.named(options | {"switch_times": switch_times})
    if steps:
        kept = record(instance, capacity, rule, settings)
        tally, bound = kept.timed_tally, kept.lower_bound
    else:
        outcome = run_batch(Batch([instance]), [capacity], rule, settings, timed=True)
        tally, bound = outcome.tallies[0, 0, 0], outcome.lower_bounds[0, 0].item()
        bound = None if bound == NO_BOUND else bound
    counts = dict(zip(tally.dtype.names or (), tally.tolist(), strict=True))
    return Run(
        policy=rule.name,
        capacity=int(capacity),
        requests=len(instance.requests),
        steps=steps_of(kept.moves, instance.periods) if steps else None,
        lower_bound=bound,
        proven=None if bound is None else bool(bound == settings.cost_of(tally)),
        loaded_at_start=len(instance.loaded),
        **counts,
    )


def steps_of(moves: NDArray[Any], periods: int) -> tuple[Step, ...]:
    """Group the engine's moves by period."""
    moved: dict[int, tuple[list[int], list[int]]] = {}
    for period, tool, removed in moves.tolist():
        moved.setdefault(period, ([], []))[removed].append(tool)
    steps = [Step((), ())] * periods
    for period, (loads, removals) in moved.items():
        steps[period - 1] = Step(tuple(loads), tuple(removals))
    return tuple(steps)
