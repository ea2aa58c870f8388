"""What the search knows at a row: the open intervals, and the room the future leaves them."""

from typing import NamedTuple

from toolswitch_core import limits
from toolswitch_core.compiled import hot_helper, wide
from toolswitch_core.model import Ints
from toolswitch_core.offline.packing import Packing
from toolswitch_core.offline.prices import rent
from toolswitch_core.offline.states import Longs

SIZE_BITS = limits.MAX_TOOL_SIZE.bit_length() + 1  # the highest is set only by a borrow
SIZE_MASK = (1 << SIZE_BITS) - 1


class Lookahead(NamedTuple):
    """All but `spare` have one entry for each open interval, the last to end first.

    Costs that are sizes are bounded through `headroom`, and `rent` stays 0. Other costs are bounded
    through `rent`, and `headroom` stays unlimited.
    """

    interval: Longs
    stake: Longs  # cost << SIZE_BITS | size, so that one subtraction compares both
    rent: Longs  # with prices: what its slots cost in the rows still to come, up to its own cost
    headroom: Longs  # the least spare room from this row to the interval's end
    spare: Ints  # for each row, the room that the relaxation's later intervals leave


@hot_helper
def open_interval(packing: Packing, ahead: Lookahead, count: int, interval: int, kept: int) -> int:
    """Move an interval, of which the relaxation keeps `kept`, from the future to the open ones.

    Returns its position. Of two that end together the larger goes first, which helps dominance.
    """
    end, size = packing.end[interval], packing.size[interval]
    if kept > 0:
        for row in range(packing.start[interval], end):
            ahead.spare[row] += kept
    position = count
    while position > 0:
        other = ahead.interval[position - 1]
        other_end, other_size = packing.end[other], packing.size[other]
        if other_end > end or (other_end == end and other_size >= size):
            break
        ahead.interval[position], ahead.stake[position] = other, ahead.stake[position - 1]
        position -= 1
    ahead.interval[position] = interval
    ahead.stake[position] = packing.cost[interval] << SIZE_BITS | size
    return position


@hot_helper
def measure_headroom(packing: Packing, ahead: Lookahead, count: int, row: int) -> int:
    """Fill in `headroom`, and return the number of rows read."""
    least, reached = ahead.spare[row], row
    for position in range(count - 1, -1, -1):
        end = packing.end[ahead.interval[position]]
        while least > 0 and reached < end:
            least = min(least, ahead.spare[reached])
            reached += 1
        ahead.headroom[position] = least
    return reached - row


@hot_helper
def measure_rents(packing: Packing, ahead: Lookahead, count: int, row: int, totals: Longs) -> None:
    """Fill in `rent`, from the prices of the rows after this one."""
    for position in range(count):
        interval = ahead.interval[position]
        per_slot = totals[packing.end[interval]] - totals[row + 1]
        ahead.rent[position] = rent(packing.cost[interval], wide(packing.size[interval]), per_slot)
