"""A dynamic program over the magazine's contents, row by row, with at most `width` states a row.

Narrow, it finds good schedules fast. Wide enough to hold every state that could still beat the best
schedule, it is a proof.
"""

from typing import NamedTuple

import numpy as np

from toolswitch_core.compiled import hot_helper, hot_kernel, wide
from toolswitch_core.model import Ints
from toolswitch_core.offline.bracket import Bracket
from toolswitch_core.offline.branching import Scratch, branch, empty_scratch
from toolswitch_core.offline.candidates import (
    COUNT,
    CUTOFF,
    Pool,
    empty_pool,
    free_rows,
    shed,
    sort_best_first,
)
from toolswitch_core.offline.deadline import Deadline
from toolswitch_core.offline.lookahead import (
    Lookahead,
    measure_headroom,
    measure_rents,
    open_interval,
)
from toolswitch_core.offline.packing import Packing
from toolswitch_core.offline.prices import Prices, rent
from toolswitch_core.offline.pruning import RIVALS, prune
from toolswitch_core.offline.relaxation import Relaxation
from toolswitch_core.offline.states import BOUND, Longs, clear_bit, empty_states, insert_bit
from toolswitch_core.offline.trail import INTERVAL, ROOT, compact, empty_trail, record

WORK_PER_CALL = 1 << 21  # inner steps between looks at the deadline: some 10 ms
MAX_BITS_PER_ROW = 1 << 20  # width x tools, which limits the time and memory of one row
MAX_SIDE_TRAIL = 1 << 19  # trail entries beyond those that one schedule can need
CANDIDATES_PER_STATE = 4
ROWS_FOR_ONE_PARENT = 128
STEPS_PER_STATE = 128
_UNLIMITED = 1 << 40  # slots


class _Progress(NamedTuple):
    row: int
    started: int  # intervals that start before this row
    open_count: int
    state_count: int
    trail_length: int
    future_loss: int  # the relaxation's bound on the rows and intervals not yet reached
    least_shed: int  # no schedule through a discarded state drops less


class _Tables(NamedTuple):
    """All the memory of a pass but its trail. The kernel allocates nothing."""

    states: Longs
    lost: Ints  # empty if there are prices
    totals: Longs  # the prices, or empty
    ahead: Lookahead
    pool: Pool
    scratch: Scratch
    seen: Longs
    gaps: Longs


def _allocate(relaxation: Relaxation | Prices, width: int, bits: int) -> _Tables:
    candidates = CANDIDATES_PER_STATE * width + ROWS_FOR_ONE_PARENT
    interval, stake, rents, gaps = np.zeros((4, bits), np.int64)
    lost, spare = np.empty((2, 0), np.int32)
    if isinstance(relaxation, Prices):
        totals = relaxation.totals
    else:
        lost, spare, totals = relaxation.lost, relaxation.spare.copy(), np.empty(0, np.int64)
    return _Tables(
        states=empty_states(width, bits),
        lost=lost,
        totals=totals,
        ahead=Lookahead(interval, stake, rents, np.full(bits, _UNLIMITED), spare),
        pool=empty_pool(candidates, bits),
        scratch=empty_scratch(bits),
        seen=np.empty(4 * candidates, np.int64),
        gaps=gaps,
    )


def search(
    bracket: Bracket, relaxation: Relaxation | Prices, width: int, deadline: Deadline
) -> None:
    """Tighten `bracket` from both sides by one pass over the rows."""
    packing = bracket.packing
    bits = int(np.count_nonzero(np.bincount(packing.tool)))  # a tool has one open interval at most
    tables = _allocate(relaxation, min(width, MAX_BITS_PER_ROW // bits), bits)
    states = tables.states
    states[0] = 0  # the empty magazine
    trail = empty_trail(32 * (len(states) + bits) + (1 << 14))

    at = _Progress(0, 0, 0, 1, ROOT + 1, relaxation.bound(packing), bracket.upper)
    while at.state_count and at.row < packing.rows and not deadline.passed():
        if 2 * at.trail_length > len(trail):
            at = at._replace(trail_length=compact(trail, at.trail_length, states[: at.state_count]))
            if at.trail_length > len(packing.size) + MAX_SIDE_TRAIL:
                break
            if 3 * at.trail_length > len(trail):
                trail = np.resize(trail, (3 * at.trail_length, 2))
        at = _Progress(*_advance(packing, at, bracket.cutoff, WORK_PER_CALL, tables, trail))

    if at.state_count == 0:
        bracket.offer_bound(at.least_shed)
        return
    bracket.offer_bound(min(at.least_shed, int(states[0, BOUND])))
    # If the pass ended early, the intervals still open follow the schedule we already had.
    keep = bracket.keep | (packing.end <= at.row)
    keep[trail[ROOT + 1 : compact(trail, at.trail_length, states[:1]), INTERVAL]] = False
    # Where a pass is cut short depends on the clock, and a proven schedule must not.
    if at.row == packing.rows or packing.dropped(keep) > bracket.lower:
        bracket.offer_schedule(keep)


@hot_kernel
def _advance(
    packing: Packing, at: _Progress, upper: int, work_limit: int, tables: _Tables, trail: Ints
) -> tuple[int, int, int, int, int, int, int]:
    """Go on from `at` until the rows, the states, the trail or this call's work run out."""
    row, started, open_count, state_count, trail_length, future_loss, least_shed = at
    work = 0
    while state_count and row < len(packing.room):
        if work > work_limit or 2 * trail_length > len(trail):
            break
        open_count = _close_ended(packing, tables, row, open_count, state_count)
        while started < len(packing.start) and packing.start[started] == row:
            steps, loss = _open(packing, tables, started, open_count, state_count)
            work, future_loss = work + steps, future_loss - loss
            started, open_count = started + 1, open_count + 1
        room = packing.room[row]
        if len(tables.totals):
            measure_rents(packing, tables.ahead, open_count, row, tables.totals)
            future_loss += room * (tables.totals[row + 1] - tables.totals[row])
        else:
            work += measure_headroom(packing, tables.ahead, open_count, row)

        steps, cut_short = _branch_all(tables, state_count, open_count, room, future_loss, upper)
        state_count, trail_length, left_out = _keep_best(tables, trail, trail_length)
        least_shed = min(least_shed, cut_short, left_out)
        work, row = work + steps, row + 1
    return row, started, open_count, state_count, trail_length, future_loss, least_shed


@hot_helper
def _close_ended(
    packing: Packing, tables: _Tables, row: int, open_count: int, state_count: int
) -> int:
    """Forget the intervals that end at this row, and count those still open."""
    while open_count and packing.end[tables.ahead.interval[open_count - 1]] == row:
        open_count -= 1
        for state in range(state_count):
            clear_bit(tables.states, state, open_count)
    return open_count


@hot_helper
def _open(
    packing: Packing, tables: _Tables, interval: int, open_count: int, state_count: int
) -> tuple[int, int]:
    """Let every state hold a new interval. Returns the work done, and its part of the bound."""
    start, end, size = packing.start[interval], packing.end[interval], wide(packing.size[interval])
    if len(tables.totals):
        kept, loss = (
            0,
            rent(packing.cost[interval], size, tables.totals[end] - tables.totals[start]),
        )
    else:
        kept, loss = size - tables.lost[interval], wide(tables.lost[interval])
    position = open_interval(packing, tables.ahead, open_count, interval, kept)
    insert_bit(tables.states, state_count, position)
    return open_count + (end - start if kept else 0), loss


@hot_helper
def _branch_all(
    tables: _Tables, state_count: int, open_count: int, room: int, future_loss: int, upper: int
) -> tuple[int, int]:
    """Fill the pool with the states' children, best first.

    Returns the work done, and the least bound of a state whose children were not all tried.
    """
    states, _, _, ahead, pool, scratch, _, _ = tables
    pool.tally[COUNT], pool.tally[CUTOFF] = 0, upper
    step_limit = STEPS_PER_STATE * len(states) // state_count + 4 * open_count
    work, cut_short = 0, upper
    for state in range(state_count):
        if states[state, BOUND] < pool.tally[CUTOFF]:
            steps = branch(states, state, ahead, room, future_loss, step_limit, scratch, pool)
            if steps == step_limit:
                cut_short = min(cut_short, states[state, BOUND])
            work += steps + open_count
        crowded = free_rows(pool) < ROWS_FOR_ONE_PARENT
        if crowded or state == state_count - 1:
            sort_best_first(pool)
        if crowded:
            shed(pool, CANDIDATES_PER_STATE * len(states) // 2)
    return work + pool.tally[COUNT] * RIVALS * (1 + open_count // 64), cut_short


@hot_helper
def _keep_best(tables: _Tables, trail: Ints, trail_length: int) -> tuple[int, int, int]:
    """Make the pool's best the new states.

    Returns their number, the trail's new length, and the least bound of those left out.
    """
    states, _, _, ahead, pool, _, seen, gaps = tables
    count = prune(pool, ahead.stake, len(states), seen, gaps)
    left_out = pool.tally[CUTOFF]
    for rank in range(count):
        child = pool.order[rank]
        length = record(trail, trail_length, states, pool.states, child, ahead.interval)
        if length == 0:
            count, left_out = rank, min(left_out, pool.states[child, BOUND])
            break
        trail_length = length
    for rank in range(count):
        for column in range(states.shape[1]):
            states[rank, column] = pool.states[pool.order[rank], column]
    return count, trail_length, left_out
