"""Changes to an order: reversing a stretch, moving a block, and swapping two jobs.

Each cuts a stretch into at most three pieces and puts them back in another way. A piece is read
from the tour, where a reversed one is simply a piece of the mirror image.
"""

from typing import NamedTuple

import numpy as np

from toolswitch_core.compiled import hot_helper
from toolswitch_core.scheduling.orders.kept_slots import (
    Tour,
    common,
    crossing,
    mirror,
    seam_before,
    serve,
)
from toolswitch_core.scheduling.orders.random_numbers import below
from toolswitch_core.scheduling.position_windows import Windows
from toolswitch_core.scheduling.problem import Ints

REVERSAL, SWAP, ANY_BLOCK = 0, -1, -2  # a positive kind moves a block of that length
KINDS = (*[REVERSAL] * 5, 1, 1, 1, 1, 2, 2, 3, ANY_BLOCK, ANY_BLOCK, SWAP, SWAP)
SPAN_CHOICES = 1024
SHORT = 4  # a piece this short is served job by job, since its two seams affect each other

Piece = tuple[int, int]  # its first place and its length


class Move(NamedTuple):
    first: int
    last: int
    pieces: tuple[Piece, Piece, Piece]


class Menu(NamedTuple):
    """The tables from which a move's kind and its span of places are drawn evenly."""

    kinds: Ints
    spans: Ints


def new_menu(windows: Windows) -> Menu:
    """Make all pairs of places equally likely, or favour near ones if the windows are narrow."""
    longest = len(windows.order) - 1
    shares = (np.arange(SPAN_CHOICES) + 0.5) / SPAN_CHOICES
    spans = 1 + longest * (1 - np.sqrt(1 - shares))
    if windows.reach < longest:
        near = np.arange(SPAN_CHOICES) % 4 > 0
        spans[near] = 1 + (windows.reach * shares[near])
    return Menu(np.array(KINDS), spans.astype(np.int64))


@hot_helper
def draw_move(menu: Menu, tour: Tour, bits: np.uint64) -> Move:
    span = menu.spans[below(bits, 0, len(menu.spans))]
    first = 1 + below(bits, 16, len(tour.jobs) // 2 - 2 - span)
    last, kind = first + span, menu.kinds[below(bits, 46, len(menu.kinds))]
    if kind == REVERSAL:
        return Move(first, last, ((mirror(tour, last), span + 1), (first, 0), (first, 0)))
    if kind == SWAP:
        return Move(first, last, ((last, 1), (first + 1, span - 1), (first, 1)))
    length = 1 + below(bits, 32, span) if kind == ANY_BLOCK else min(kind, span)
    onward, turned = (bits >> 62) & np.uint64(1), bits >> 63
    start = first if onward else last + 1 - length
    block = (mirror(tour, start + length - 1) if turned else start, length)
    rest = (first + length if onward else first, span + 1 - length)
    return Move(first, last, (rest, block, (first, 0)) if onward else (block, rest, (first, 0)))


@hot_helper
def is_allowed(move: Move, tour: Tour, earliest: Ints, latest: Ints) -> bool:
    place = move.first - 1
    for start, length in move.pieces:
        for job in tour.jobs[start : start + length]:
            if not earliest[job] <= place <= latest[job]:
                return False
            place += 1
        tour.work[0] += length // 8
    return True


@hot_helper
def carry_out(move: Move, tour: Tour, order: Ints) -> None:
    place = move.first
    for start, length in move.pieces:
        for offset in range(length):
            order[place + offset] = tour.jobs[start + offset]
        place += length


@hot_helper
def gain_next_door(move: Move, tour: Tour) -> int:
    """The change in the slots that neighbouring jobs share: a rough sign of a move's worth."""
    gain, before = -_shared(tour, move.last, move.last + 1), move.first - 1
    for start, length in move.pieces:
        if length:
            old = _old_place(tour, start, length)
            gain += _shared(tour, before, start) - _shared(tour, old - 1, old)
            before = start + length - 1
    return gain + _shared(tour, before, move.last + 1)


@hot_helper
def gain_at_seams(move: Move, tour: Tour) -> int:
    """The change in the slots kept. It is exact unless a tool waits through a whole long piece."""
    gain, state = 0, tour.state[move.first - 1]
    scratch = len(tour.kept) - 1
    # No starred tuple here: from Python 3.14 that builds a list, which kernels cannot allocate.
    for start, length in (move.pieces[0], move.pieces[1], move.pieces[2], (move.last + 1, 1)):
        old = _old_place(tour, start, length)
        if length > SHORT or start == move.last + 1:
            gain += crossing(tour, state, start) - seam_before(tour, old)
            state = tour.state[start + length - 1]
            continue
        for offset in range(length):
            gain += serve(tour, tour.jobs[start + offset], state, scratch)
            gain -= tour.kept[tour.state[old + offset]]
            state, scratch = scratch, scratch ^ 1
    return gain


@hot_helper
def _old_place(tour: Tour, start: int, length: int) -> int:
    """Where a piece begins in the present order."""
    return start if 2 * start < len(tour.jobs) else mirror(tour, start + length - 1)


@hot_helper
def _shared(tour: Tour, place: int, other: int) -> int:
    return common(tour.needs[tour.jobs[place]], tour.needs[tour.jobs[other]])
