"""The fallback: HiGHS's branch and cut, for packings with too many states to search."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from toolswitch_core.offline.bracket import Bracket
from toolswitch_core.offline.deadline import Deadline
from toolswitch_core.offline.packing import Flags, Packing

MAX_NONZEROS = 200_000  # beyond this HiGHS needs much memory and seldom proves anything
_POLL_SECONDS = 0.02
_TOLERANCE = 1e-3  # taken off HiGHS's floating-point bound before rounding it up
_LARGEST_COST = 10_000  # in HiGHS's model, whose tolerances are absolute


def suits_highs(packing: Packing) -> bool:
    return int((packing.end - packing.start).sum()) <= MAX_NONZEROS


def branch_and_cut(bracket: Bracket, deadline: Deadline) -> None:
    """Tighten `bracket`, starting from its schedule.

    HiGHS can be deaf to an interruption for half a second, so it works on a thread of its own while
    this one watches the deadline and leaves with what has been reported so far.
    """
    reports, cancelled = Bracket(bracket.packing, bracket.keep, bracket.lower), Event()
    executor = ThreadPoolExecutor(max_workers=1, thread_name_prefix="highs")
    run = executor.submit(_run_highs, reports, deadline.seconds_left, cancelled)
    try:
        while not run.done() and not deadline.passed():
            wait([run], _POLL_SECONDS)
    finally:
        cancelled.set()
        executor.shutdown(wait=False)
    if run.done():
        run.result()  # passes on any error
    # Read first, the bound cannot be a proof of a schedule that we have yet to see.
    bracket.offer_bound(reports.lower)
    bracket.offer_schedule(reports.keep)


def _run_highs(reports: Bracket, seconds: float, cancelled: Event) -> None:
    import highspy  # slow to import, and seldom needed

    packing = reports.packing
    unit = max(packing.grain, 1, packing.cost.max() / _LARGEST_COST)

    def report_schedule(dropped: ArrayLike) -> None:
        keep = np.asarray(dropped) < 0.5
        if (_loads(packing, keep) <= packing.room).all():
            reports.offer_schedule(keep)

    def report_bound(bound: float) -> None:
        if math.isfinite(bound):
            reports.offer_bound(min(reports.upper, math.ceil((bound - _TOLERANCE) * unit)))

    def check_in(event: Any) -> None:
        report_bound(event.data_out.mip_dual_bound)
        event.interrupt(cancelled.is_set() or reports.closed)

    highs = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "time_limit": seconds}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    _add_model(highs, packing, unit)
    columns = np.arange(len(reports.keep), dtype=np.int32)
    highs.setSolution(len(columns), columns, (~reports.keep).astype(float))
    highs.cbMipImprovingSolution += lambda event: report_schedule(event.data_out.mip_solution)
    highs.cbMipInterrupt += check_in
    highs.run()
    if highs.getSolution().value_valid:
        report_schedule(highs.getSolution().col_value)
        report_bound(highs.getInfo().mip_dual_bound)
        # With a fine grain no rounding makes up for the tolerance, so HiGHS's proof must do.
        solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        if solved and reports.upper / unit <= highs.getInfo().mip_dual_bound + _TOLERANCE:
            reports.offer_bound(reports.upper)


def _add_model(highs: Any, packing: Packing, unit: float) -> None:
    """One binary variable an interval, 1 if it is dropped; each row must shed its excess."""
    count, lengths = len(packing.size), packing.end - packing.start
    excess = _loads(packing, np.ones(count, np.bool_)) - packing.room
    highs.addRows(packing.rows, excess, np.full(packing.rows, np.inf), 0, [], [], [])
    firsts = lengths.cumsum() - lengths
    rows = np.arange(lengths.sum()) + np.repeat(packing.start - firsts, lengths)
    sizes = np.repeat(packing.size, lengths)
    highs.addCols(
        count, packing.cost / unit, np.zeros(count), np.ones(count), len(rows), firsts, rows, sizes
    )
    highs.changeColsIntegrality(count, np.arange(count), np.ones(count, np.uint8))


def _loads(packing: Packing, keep: Flags) -> NDArray[Any]:
    kept, bins = packing.size * keep, packing.rows + 1
    change = np.bincount(packing.start, kept, bins) - np.bincount(packing.end, kept, bins)
    return change.cumsum()[:-1]
