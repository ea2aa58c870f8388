"""A state of the search: one row of a table of integers.

After the fields named here come the words of a bit set, which says which of the open intervals
are still in the magazine. Bit 0 stands for the interval that ends last.
"""

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.compiled import hot_helper, wide

Longs = NDArray[np.int64]

COST = 0  # of the removals so far
BOUND = 1  # no schedule through this state costs less in all
AT_STAKE = 2  # the cost of removing all that it holds
ORIGIN = 3  # a state's latest entry in the trail; a candidate's parent state
WORDS = 4
WORD_BITS = 63  # words stay positive
_FULL_WORD = (1 << WORD_BITS) - 1


def empty_states(count: int, bits: int) -> Longs:
    return np.empty((count, WORDS + bits // WORD_BITS + 1), np.int64)


@hot_helper
def lowest_position(column: int, word: int) -> int:
    """The position of the lowest bit set in a word from that column."""
    # That bit alone is a power of two, so as a float it has its position for an exponent.
    exponent = (wide(np.float64(word & -word).view(np.int64)) >> 52) - 1023
    return (column - WORDS) * WORD_BITS + exponent


@hot_helper
def clear_bit(states: Longs, state: int, position: int) -> None:
    states[state, WORDS + position // WORD_BITS] &= ~(1 << position % WORD_BITS)


@hot_helper
def insert_bit(states: Longs, count: int, position: int) -> None:
    """In the first `count` states, set a new bit at `position` and move the later ones up."""
    first = WORDS + position // WORD_BITS
    bit = 1 << position % WORD_BITS
    for state in range(count):
        below, carry = bit - 1, bit
        for column in range(first, states.shape[1]):
            word = states[state, column]
            states[state, column] = (word & below) | carry | ((word & ~below) << 1 & _FULL_WORD)
            below, carry = 0, word >> (WORD_BITS - 1)
