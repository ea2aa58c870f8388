"""Changes to an order that is divided into setups.

Each entry of an order is a job plus `LABEL` times a label. A run of entries with one label is a
setup, so jobs take their setup along when they move. The first and last entry are dummy jobs.
"""

import numpy as np

from toolswitch_core.compiled import hot_helper
from toolswitch_core.scheduling.orders.random_numbers import below
from toolswitch_core.scheduling.problem import Ints

LABEL = 2**16  # more than there can be jobs

REDIVIDE = 0  # the start or end of a setup goes to the neighbouring setup, or becomes a new one
TRANSFER = 1  # a job joins another setup
SWAP = 2  # two jobs exchange their places and setups
DETACH = 3  # a job becomes a setup of its own elsewhere
MOVE_SETUP = 4
MERGE_SETUP = 5
REVERSE_SETUPS = 6
KINDS = (
    *[REDIVIDE] * 2,
    *[TRANSFER] * 6,
    *[SWAP] * 4,
    DETACH,
    MOVE_SETUP,
    MERGE_SETUP,
    REVERSE_SETUPS,
)


@hot_helper
def draw_places(count: int, reach: int, bits: np.uint64) -> tuple[int, int]:
    """Draw two different places from 1 to `count`, three times in four within `reach`."""
    longest = reach if below(bits, 32, 4) else count - 1
    span = 1 + below(bits, 0, min(longest, count - 1))
    first = 1 + below(bits, 16, count - span)
    return (first, first + span) if bits & np.uint64(1 << 32) else (first + span, first)


@hot_helper
def change(order: Ints, kind: int, source: int, target: int, new_label: int) -> tuple[int, int]:
    """Make a move from one place to or towards another. Return the first and last place changed."""
    way = 1 if source < target else -1
    if kind == SWAP:
        difference = order[target] % LABEL - order[source] % LABEL
        order[source], order[target] = order[source] + difference, order[target] - difference
        return min(source, target), max(source, target)
    label, block_end = order[target] // LABEL, source
    if kind >= MOVE_SETUP:
        source, block_end = setup_end(order, source, -way), setup_end(order, source, way)
    if kind == REDIVIDE:
        block_end = end = setup_end(order, source, way)
        has_neighbour = 0 < end + way < len(order) - 1
        label = order[end + way] // LABEL if has_neighbour and new_label % 4 else new_label
    else:
        end = target if kind == TRANSFER else setup_end(order, target, way)
        label = label if kind in (TRANSFER, MERGE_SETUP) else new_label
    if kind != REVERSE_SETUPS:
        for place in range(source, block_end + way, way):
            order[place] = order[place] % LABEL + LABEL * label
        _reverse(order, source, block_end, way)  # with the next two, this moves the block to `end`
        _reverse(order, block_end + way, end, way)
    _reverse(order, source, end, way)
    return min(source, end), max(source, end)


@hot_helper
def setup_end(order: Ints, place: int, way: int) -> int:
    """Return the last (`way` 1) or first (-1) place of the setup at this place."""
    while order[place + way] // LABEL == order[place] // LABEL:
        place += way
    return place


@hot_helper
def _reverse(order: Ints, start: int, end: int, way: int) -> None:
    while (end - start) * way > 0:
        order[start], order[end] = order[end], order[start]
        start, end = start + way, end - way


@hot_helper
def is_allowed(order: Ints, first: int, last: int, earliest: Ints, latest: Ints) -> bool:
    for place in range(first, last + 1):
        job = order[place] % LABEL
        if not earliest[job] <= place - 1 <= latest[job]:
            return False
    return True
