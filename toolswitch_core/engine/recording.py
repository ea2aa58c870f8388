"""One run with every move, the distances behind its decisions, and a student's own removals."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from toolswitch_core.compiled import hot_kernel
from toolswitch_core.engine.batch import Batch
from toolswitch_core.engine.driver import Driver, Records
from toolswitch_core.engine.entries import entry_point
from toolswitch_core.engine.jobs import Jobs, job_at
from toolswitch_core.engine.magazine import Magazine, holds, load, protect, remove
from toolswitch_core.engine.protocol import Options, Plan, Policy
from toolswitch_core.engine.runner import counts_of, make_plan, runs_of, settled_bound
from toolswitch_core.engine.runs import TALLY
from toolswitch_core.engine.state import MAX_SOURCES, ToolList
from toolswitch_core.model import Instance

# A removable tool's distance at the decision that preceded move number `move`.
NOTE = np.dtype(
    [("move", "i4"), ("tool", "i4"), ("distance", "f8"), ("trust", "f4", (MAX_SOURCES,))],
    align=True,
)


@dataclass(frozen=True)
class Record:
    """One run with every move, and the distances behind the decisions that were asked about.

    `lower_bound` is in the unit of `Options.cost`. It and `proven` belong to `optimal`.
    `timed_tally` is `tally` with the seconds of the switches as well.
    """

    tally: np.void
    moves: Records
    notes: Records
    lower_bound: float | None
    proven: bool | None = None
    timed_tally: Any = None


def record(
    instance: Instance,
    capacity: int,
    policy: Policy,
    options: Options,
    *,
    replication: int = 0,
    explain: range = range(0),
    plan: Plan | None = None,
    forced: Sequence[int] = (),
) -> Record:
    """Play one run and keep its moves, with the distances in the periods of `explain`.

    The policy takes over after the removals in `forced`, which must be legal.
    """
    instance.check_capacity(capacity)
    plan = plan or make_plan(instance, capacity, policy, options)
    most_moves = 2 * len(instance.requests) + len(instance.loaded)
    driver = started(instance, capacity, policy, options, plan, most_moves, replication)
    state, removals, notes = driver.state, np.array(forced, np.int32), [np.empty(0, NOTE)]
    free_at_start = state["free"]

    def serve_until(period: int) -> None:
        last = min(period, instance.periods)
        while state["removals"] < len(removals) and state["period"] <= last:
            entry_point(_overrule)(driver.magazine, driver.jobs, removals)
            driver.serve(int(state["period"]))
        driver.serve(last)

    if explain:
        serve_until(explain.start - 1)
        driver.observe(lambda: notes.append(_distances(driver)))
        serve_until(explain.stop - 1)
        driver.observe(None)
    serve_until(instance.periods)
    slots_loaded = state["slots_removed"] + free_at_start - state["free"]
    totals = state["loads"], state["removals"], slots_loaded, state["slots_removed"]
    tallies = np.array([(*totals, state["seconds"])], TALLY)
    moves = driver.moves[: state["loads"] + state["removals"]]
    tally, bound, proven = tallies[0], None, None
    if plan.lower_bound is not None:
        bound = settled_bound(plan.lower_bound, tally, options)
        proven = bool(bound == options.cost_of(tally))
    return Record(counts_of(tallies)[0], moves, np.concatenate(notes), bound, proven, tally)


def started(
    instance: Instance,
    capacity: int,
    policy: Policy,
    options: Options,
    plan: Plan,
    moves_kept: int,
    replication: int = 0,
) -> Driver:
    """A magazine that is ready for period 1."""
    batch = Batch([instance])
    driver = Driver(batch, policy, options, plan, moves_kept)
    runs = runs_of(batch, [capacity], options, replication).ravel()
    driver.play(runs, batch.offers, np.empty(0, np.int64))
    return driver


def _distances(driver: Driver) -> Records:
    state, tools, loaded = driver.state, driver.tools, driver.loaded
    removable = loaded[tools["last_used"][loaded] != state["period"]]
    notes = np.empty(len(removable), NOTE)
    notes["move"], notes["tool"] = state["loads"] + state["removals"], removable
    notes["distance"] = tools["key"][removable] * state["scale"] + state["offset"]
    notes["trust"] = state["trust"]
    return notes


@hot_kernel
def _overrule(magazine: Magazine, jobs: Jobs, forced: ToolList) -> None:
    """Load the coming job's tools for as long as `forced` says what leaves. `serve` ends it."""
    state, job = magazine.state, job_at(jobs, magazine.state.period - 1)
    protect(magazine, job)
    for tool in job:
        if holds(magazine, tool):
            continue
        while magazine.tools[tool].size > state.free:
            if state.removals == len(forced):
                return
            remove(magazine, forced[state.removals])
        load(magazine, tool)
