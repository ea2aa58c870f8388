"""The ways in which one state can make room for a row.

Some optimal schedule removes only when it must, removes nothing it could spare, and among tools of
one size never keeps one that is needed later and costs no more. So only such sets are tried.
"""

from typing import NamedTuple

import numpy as np

from toolswitch_core import limits
from toolswitch_core.compiled import hot_helper
from toolswitch_core.offline.candidates import COUNT, CUTOFF, Pool, free_rows
from toolswitch_core.offline.lookahead import SIZE_BITS, SIZE_MASK, Lookahead
from toolswitch_core.offline.states import (
    AT_STAKE,
    BOUND,
    COST,
    ORIGIN,
    WORDS,
    Longs,
    clear_bit,
    lowest_position,
)

# Columns of `held`, which has a row for each interval in the magazine, the last to end first.
_POSITION = 0
_SIZE = 1
_BEFORE = 2  # the size of those listed earlier
_EXCESS = 3  # by how much it and those listed earlier exceed its headroom
_WORST = 4  # the largest excess from here on
_TWIN = 5  # the nearest earlier one of its size that costs no more
_SAME_SIZE = 6  # the previous one of its size
_COST = 7
_PENALTY = 8  # what its removal adds to a bound: its cost, less the rent that it would pay
_REMOVED = 9
# Columns of `chosen`, which has a row for each removal being tried.
_INDEX, _OVERFLOW, _SMALLEST = 0, 1, 2


class Scratch(NamedTuple):
    held: Longs
    chosen: Longs
    last_of_size: Longs


def empty_scratch(bits: int) -> Scratch:
    return Scratch(
        np.empty((bits + 1, _REMOVED + 1), np.int64),
        np.empty((bits + 1, _SMALLEST + 1), np.int64),
        np.full(limits.MAX_TOOL_SIZE + 1, -1, np.int64),
    )


@hot_helper
def branch(
    states: Longs,
    parent: int,
    ahead: Lookahead,
    room: int,
    future_loss: int,
    step_limit: int,
    scratch: Scratch,
    pool: Pool,
) -> int:
    """Offer the parent's children to the pool. Returns the steps taken: `step_limit` if cut short.

    A child's bound is its cost, the loss of the intervals yet to start, and the rents or the
    largest excess of what it holds.
    """
    held, chosen, _ = scratch
    count, load, at_stake, rents = _list_held(states, parent, ahead, scratch)
    base, needed = states[parent, COST] + future_loss + rents, load - room
    if needed <= 0:
        if base + held[0, _WORST] < pool.tally[CUTOFF]:
            _offer(states, parent, base + held[0, _WORST], at_stake, pool)
        return 0

    # Depth first: each step decides on the interval at `index`, or takes back the last removal.
    depth = index = freed = paid = overflow = 0
    smallest = load
    for step in range(step_limit):
        cutoff, size = pool.tally[CUTOFF], held[index, _SIZE]
        bound = base + max(paid + held[index, _PENALTY] + overflow, held[index, _WORST])
        can_free_enough = index < count and freed + load - held[index, _BEFORE] >= needed
        if not can_free_enough or base + paid + overflow >= cutoff:
            if depth == 0:
                return step
            depth -= 1
            index = chosen[depth, _INDEX]
            overflow, smallest = chosen[depth, _OVERFLOW], chosen[depth, _SMALLEST]
            held[index, _REMOVED] = 0
            freed, paid = freed - held[index, _SIZE], paid - held[index, _PENALTY]
        elif bound < cutoff and _is_last_of_its_size(held, index):
            chosen[depth, _INDEX] = index
            if freed + size < needed:
                chosen[depth, _OVERFLOW], chosen[depth, _SMALLEST] = overflow, smallest
                held[index, _REMOVED] = 1
                depth, freed, smallest = depth + 1, freed + size, min(smallest, size)
                paid += held[index, _PENALTY]
            # Short of steps, take a wasteful set rather than leave the parent childless.
            elif freed + size - smallest < needed or 2 * step > step_limit:
                if free_rows(pool) == 0:
                    break
                child = _offer(states, parent, bound, at_stake, pool)
                _remove_chosen(pool.states, child, scratch, depth + 1)
        overflow = max(overflow, held[index, _EXCESS] - freed)
        index += 1
    return step_limit


@hot_helper
def _is_last_of_its_size(held: Longs, index: int) -> bool:
    """Whether its twin, which ends later and costs no more, has been removed or does not exist."""
    twin = held[index, _TWIN]
    return twin < 0 or held[twin, _REMOVED] == 1


@hot_helper
def _remove_chosen(states: Longs, state: int, scratch: Scratch, count: int) -> None:
    held, chosen, _ = scratch
    for depth in range(count):
        index = chosen[depth, _INDEX]
        clear_bit(states, state, held[index, _POSITION])
        states[state, COST] += held[index, _COST]
        states[state, AT_STAKE] -= held[index, _COST]


@hot_helper
def _list_held(
    states: Longs, state: int, ahead: Lookahead, scratch: Scratch
) -> tuple[int, int, int, int]:
    """Fill in `held`; return the number of intervals and their total size, cost and rent."""
    held, _, last_of_size = scratch
    count = load = at_stake = rents = 0
    for column in range(WORDS, states.shape[1]):
        word = states[state, column]
        while word:
            position = lowest_position(column, word)
            stake, rent = ahead.stake[position], ahead.rent[position]
            size, cost = stake & SIZE_MASK, stake >> SIZE_BITS
            held[count, _POSITION], held[count, _SIZE] = position, size
            held[count, _BEFORE], held[count, _REMOVED] = load, 0
            held[count, _EXCESS] = load + size - ahead.headroom[position]
            held[count, _COST], held[count, _PENALTY] = cost, cost - rent
            twin = held[count, _SAME_SIZE] = last_of_size[size]
            while twin >= 0 and held[twin, _COST] > cost:
                twin = held[twin, _SAME_SIZE]
            held[count, _TWIN], last_of_size[size] = twin, count
            at_stake, rents = at_stake + cost, rents + rent
            count, load, word = count + 1, load + size, word & (word - 1)
    held[count, _SIZE], held[count, _BEFORE], held[count, _WORST] = 0, load, 0
    held[count, _PENALTY] = 0
    for index in range(count - 1, -1, -1):
        held[index, _WORST] = max(held[index, _EXCESS], held[index + 1, _WORST])
        last_of_size[held[index, _SIZE]] = -1
    return count, load, at_stake, rents


@hot_helper
def _offer(states: Longs, parent: int, bound: int, at_stake: int, pool: Pool) -> int:
    child = pool.order[pool.tally[COUNT]]
    pool.tally[COUNT] += 1
    for column in range(states.shape[1]):
        pool.states[child, column] = states[parent, column]
    pool.states[child, BOUND], pool.states[child, AT_STAKE] = bound, at_stake
    pool.states[child, ORIGIN] = parent
    return child
