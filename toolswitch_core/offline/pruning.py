"""Which candidates are worth carrying to the next row."""

from toolswitch_core.compiled import hot_helper
from toolswitch_core.offline.candidates import COUNT, CUTOFF, Pool
from toolswitch_core.offline.lookahead import SIZE_BITS
from toolswitch_core.offline.states import AT_STAKE, BOUND, COST, WORDS, Longs, lowest_position

RIVALS = 32  # each candidate is tested against this many of the best; more repay no time
_UNLIMITED = (1 << 63) - 1
_SHORTFALL = ~_UNLIMITED | 1 << SIZE_BITS - 1  # in a difference of stakes: of cost, or of size
_HASH_MULTIPLIER = 0x5851F42D4C957F2D


@hot_helper
def prune(pool: Pool, stakes: Longs, width: int, seen: Longs, gaps: Longs) -> int:
    """Move the first `width` distinct, undominated candidates to the front, and count them.

    The pool must be sorted. Its cutoff falls to the bound of the first left out for lack of width.
    """
    states, order = pool.states, pool.order
    buckets = 2
    while buckets < 2 * pool.tally[COUNT]:
        buckets *= 2
    for bucket in range(buckets):
        seen[bucket] = -1
    survivors = 0
    for rank in range(pool.tally[COUNT]):
        candidate = order[rank]
        if _is_repeat(states, candidate, seen, buckets):
            continue
        cost = states[candidate, COST]
        at_worst = cost + states[candidate, AT_STAKE]
        for place in range(min(survivors, RIVALS)):
            rival = order[place]
            paid = states[rival, COST]
            may_dominate = (paid <= cost) & (paid + states[rival, AT_STAKE] <= at_worst)
            if may_dominate and _dominates(states, rival, candidate, stakes, gaps):
                break
        else:
            if survivors == width:
                pool.tally[CUTOFF] = min(pool.tally[CUTOFF], states[candidate, BOUND])
                break
            order[rank], order[survivors] = order[survivors], candidate
            survivors += 1
    return survivors


@hot_helper
def _is_repeat(states: Longs, state: int, seen: Longs, buckets: int) -> bool:
    """Whether a state with the same contents is in the hash table `seen`; if not, add this one."""
    bucket = 0
    for column in range(WORDS, states.shape[1]):
        word = states[state, column]
        bucket = (bucket ^ word ^ word >> 31) * _HASH_MULTIPLIER >> 32
    while seen[bucket & buckets - 1] >= 0:
        other, difference = seen[bucket & buckets - 1], 0
        for column in range(WORDS, states.shape[1]):
            difference |= states[state, column] ^ states[other, column]
        if difference == 0:
            return True
        bucket += 1
    seen[bucket & buckets - 1] = state
    return False


@hot_helper
def _dominates(states: Longs, rival: int, state: int, stakes: Longs, gaps: Longs) -> bool:
    """Whether `rival` can copy whatever `state` goes on to do, and pay no more in all.

    A tool that only `state` holds leaves a gap in `rival`. Tools that only `rival` holds can sit in
    a gap if they are needed sooner and together cost no more, and go when its tool does. The others
    it must pay to remove.
    """
    lead = states[state, COST] - states[rival, COST]
    gap_count = 0
    for column in range(WORDS, states.shape[1]):
        difference = states[state, column] ^ states[rival, column]
        while difference:
            stake = stakes[lowest_position(column, difference)]
            if states[state, column] & difference & -difference:
                gaps[gap_count] = stake
                gap_count += 1
            elif not _fill_gap(gaps, gap_count, stake):
                lead -= stake >> SIZE_BITS
            if lead < 0:
                return False
            difference &= difference - 1
    return True


@hot_helper
def _fill_gap(gaps: Longs, count: int, stake: int) -> bool:
    """Put a tool in the cheapest gap that has both its size and its cost, if there is one."""
    tightest, least_left = -1, _UNLIMITED
    for gap in range(count):
        left = gaps[gap] - stake
        if left & _SHORTFALL == 0 and left < least_left:
            tightest, least_left = gap, left
    if tightest >= 0:
        gaps[tightest] = least_left
    return tightest >= 0
