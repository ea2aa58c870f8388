"""A policy on many replications and capacities at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.engine.batch import Batch
from toolswitch_core.engine.driver import Driver, Records
from toolswitch_core.engine.protocol import Options, Plan, Policy
from toolswitch_core.engine.runs import RUN, TALLY
from toolswitch_core.errors import CapacityError, ToolswitchError
from toolswitch_core.model import Instance, Ints
from toolswitch_core.switch_times import settled

NO_BOUND = -1
_ABSENT = np.iinfo(np.int32).max


@dataclass(frozen=True)
class Outcome:
    """`tallies[capacity, replication, checkpoint]` and `lower_bounds[capacity, replication]`.

    The bounds are in the unit of `Options.cost`: whole slots moved, or seconds as floats.

    If asked for, `contents[capacity, replication]` is a tuple of the tools loaded at the end,
    longest unused first and without the resident ones: what `loaded` takes.
    """

    tallies: Records
    lower_bounds: NDArray[Any]
    contents: NDArray[np.object_] | None = None


def run_batch(  # noqa: PLR0913 - all but four are optional
    batch: Batch,
    capacities: Sequence[int],
    policy: Policy,
    options: Options,
    checkpoints: Sequence[int] | NDArray[np.int64] | None = None,
    replications: slice = slice(None),
    *,
    loaded: Sequence[Sequence[Sequence[int]]] | None = None,
    contents: bool = False,
    timed: bool = False,
) -> Outcome:
    """Play these replications at every capacity. Checkpoints are rising periods ending with T.

    `loaded[capacity][replication]`, indexed like the outcome, replaces each run's start.
    With `timed`, each tally has the `seconds` of its switches after its four counts.
    """
    for capacity in capacities:
        batch.tightest.check_capacity(capacity)
    marks, grid = _checked(checkpoints, batch), runs_of(batch, capacities, options)[:, replications]
    runs, numbers = grid.ravel(), range(len(batch.instances))[replications]

    def instance(row: int, column: int) -> Instance:
        if loaded is None:
            return batch.instance_at(numbers[column], capacities[row])
        return batch.instances[numbers[column]].with_loaded(loaded[row][column])

    offers = batch.offers[replications] * len(capacities)
    if loaded is not None:
        offers = [
            np.asarray(loaded[row][column], np.int32) for row, column in np.ndindex(grid.shape)
        ]
        _check_starts(batch, runs, offers)
    last_requests = np.full((len(runs) * contents, batch.sizes.shape[1]), _ABSENT, np.int32)
    tallies = np.zeros((len(runs), len(marks)), TALLY)
    bounds = np.full(grid.shape, NO_BOUND, options.cost_of(tallies).dtype)
    if policy.plan is None and len(runs):
        driver = Driver(batch, policy, options, Plan(policy.memory(batch.sizes.shape[1])))
        tallies = driver.play(runs, offers, marks, last_requests)
    else:
        for number, (row, column) in enumerate(np.ndindex(grid.shape)):
            plan = make_plan(instance(row, column), capacities[row], policy, options)
            driver, one = Driver(batch, policy, options, plan), slice(number, number + 1)
            tallies[one] = driver.play(runs[one], offers[one], marks, last_requests[one])
            if plan.lower_bound is not None:
                bounds[row, column] = settled_bound(plan.lower_bound, tallies[number, -1], options)
    held = np.fromiter(map(_oldest_first, last_requests), object)
    tallies = (tallies if timed else counts_of(tallies)).reshape(*grid.shape, len(marks))
    return Outcome(tallies, bounds, held.reshape(grid.shape) if contents else None)


def counts_of(tallies: Records) -> Records:
    """Tallies without their seconds, which is the form that released callers unpack."""
    counts = [name for name in TALLY.names or () if name != "seconds"]
    return tallies[counts].astype([(name, TALLY[name]) for name in counts])


def make_plan(instance: Instance, capacity: int, policy: Policy, options: Options) -> Plan:
    instance.check_capacity(capacity)
    if policy.plan is None:
        return Plan(policy.memory(instance.tool_count))
    return policy.plan(instance, capacity, options)


def settled_bound(bound: float, tally: np.void, options: Options) -> float:
    """The bound, equal to the run's cost if it proves that cost the least."""
    return settled(bound, tally["seconds"]) if options.cost == "seconds" else bound


def set_limit(sizes: Ints, options: Options) -> int | Ints:
    """L for each row of sizes."""
    return options.max_set or -(-sizes.max(axis=-1) // sizes.min(axis=-1))


def runs_of(
    batch: Batch, capacities: Sequence[int], options: Options, first_replication: int = 0
) -> Records:
    """By capacity and replication."""
    runs = np.zeros((len(capacities), len(batch.instances)), RUN)
    runs["replication"] = np.arange(len(batch.instances))
    runs["room"] = np.array(capacities, np.int64)[:, None] - batch.resident_slots
    runs["max_set"] = set_limit(batch.sizes, options)
    # A run's draws depend on the seed and its replication alone, not on what runs beside it.
    numbers = runs["replication"].astype(np.uint64) + np.uint64(first_replication)
    runs["seed"] = numbers * np.uint64(0xD1342543DE82EF95) + np.uint64(options.seed)
    return runs


def _checked(
    checkpoints: Sequence[int] | NDArray[np.int64] | None, batch: Batch
) -> NDArray[np.int64]:
    marks = np.array([batch.periods] if checkpoints is None else checkpoints, np.int64)
    if marks.max(initial=0) > batch.periods:
        raise ToolswitchError(f"A checkpoint lies past the end. Keep to {batch.periods} or less.")
    return marks


def _check_starts(batch: Batch, runs: Records, starts: list[Ints]) -> None:
    """All at once: a plan has tens of thousands."""
    tools = np.concatenate([np.empty(0, np.int32), *starts])
    if tools.min(initial=0) < 0 or tools.max(initial=0) >= batch.sizes.shape[1]:
        raise ToolswitchError("A start names an unknown tool. Give the instance's tool numbers.")
    run_of = np.repeat(np.arange(len(runs)), list(map(len, starts)))
    sizes = batch.unsorted.tools["size"][runs["replication"][run_of], tools + 1]
    if (np.bincount(run_of, sizes, len(runs)) > runs["room"]).any():
        raise CapacityError("A start does not fit its magazine. Load fewer tools.")


def _oldest_first(last_requests: Ints) -> tuple[int, ...]:
    return tuple(last_requests.argsort()[: np.count_nonzero(last_requests != _ABSENT)].tolist())
