"""The order in which the methods are tried on a packing: cheapest first, until one is a proof.

The order never depends on the clock, so a proof always comes with the same schedule.
"""

from itertools import zip_longest

import numpy as np

from toolswitch_core.offline.bracket import Bracket
from toolswitch_core.offline.deadline import Deadline
from toolswitch_core.offline.milp import branch_and_cut, suits_highs
from toolswitch_core.offline.prices import Prices, Stretches, price_rows
from toolswitch_core.offline.relaxation import Relaxation, relax
from toolswitch_core.offline.search import search

WIDTHS = (8, 128, 2048, 32768)
PIECE_ROWS = (128, 512, 2048)  # pieces of these lengths follow the passes of those widths
PRICED_PIECE_ROWS = (64, 128, 256)  # shorter, since prices cut off fewer states
MIN_PIECES = 8  # a packing with fewer is as quick to prove whole


def tighten(bracket: Bracket, deadline: Deadline, relaxation_deadline: Deadline) -> None:
    """Close `bracket` as far as time allows. The relaxation gains most, so may be given longer."""
    relaxation = _start_from_relaxation(bracket, relaxation_deadline)
    if relaxation is None:
        return
    lengths = PRICED_PIECE_ROWS if bracket.packing.grain else PIECE_ROWS
    for width, piece_rows in zip_longest(WIDTHS, lengths):
        if bracket.closed or deadline.passed():
            return
        search(bracket, relaxation, width, deadline)
        if piece_rows and not bracket.closed and bracket.packing.rows >= MIN_PIECES * piece_rows:
            bracket.offer_bound(bound_by_pieces(bracket, relaxation, piece_rows, deadline))
    if not (bracket.closed or deadline.passed()) and suits_highs(bracket.packing):
        branch_and_cut(bracket, deadline)


def bound_by_pieces(
    bracket: Bracket, relaxation: Relaxation | Prices, rows: int, deadline: Deadline
) -> int:
    """Search pieces of about `rows` rows, cut so that the relaxation's bound loses nothing."""
    if isinstance(relaxation, Prices):
        return _bound_by_shared_costs(bracket, relaxation, rows, deadline)
    return _bound_by_binding_rows(bracket, relaxation, rows, deadline)


def _bound_by_binding_rows(
    bracket: Bracket, relaxation: Relaxation, rows: int, deadline: Deadline
) -> int:
    """Add up the bounds of pieces of about `rows` rows, each starting with an empty magazine.

    Cuts are made just after binding rows. There they cost the relaxation nothing, so whatever a
    piece gains by keeping tools whole is a gain on the relaxation's bound.
    """
    packing, cuts = bracket.packing, relaxation.binding + 1
    bound = first = 0
    while first < packing.rows and not deadline.passed():
        cut = cuts.searchsorted(cuts.dtype.type(first + rows))
        last = int(cuts[cut]) if cut < len(cuts) else packing.rows
        inside = packing.starting_in(first, last)
        piece = Bracket(packing.piece(first, last, inside), bracket.keep[inside])
        piece_relaxation = _start_from_relaxation(piece, deadline)
        if piece_relaxation is None:
            break
        _search_piece(piece, piece_relaxation, deadline)
        bound, first = bound + piece.lower, last
    return bound + int(relaxation.lost[packing.starting_in(first, packing.rows)].sum())


def _bound_by_shared_costs(bracket: Bracket, prices: Prices, rows: int, deadline: Deadline) -> int:
    """Share each interval's cost among the pieces that it crosses, and add up their gains.

    A piece gets the interval's rent in its rows, while the cost lasts; the last piece gets the
    rest. The pieces' bounds by prices then add up to the whole's.
    """
    packing, bound = bracket.packing, prices.bound(bracket.packing)
    stretches = Stretches(packing)
    while stretches.first < packing.rows and not deadline.passed():
        last = min(stretches.first + rows, packing.rows)
        own_prices = Prices(prices.totals[stretches.first : last + 1])
        part, inside = stretches.pass_on(last, own_prices)
        by_prices = own_prices.bound(part)
        costly = np.flatnonzero(part.cost)  # the others may as well go, and would only add states
        part = part.piece(0, part.rows, costly)
        piece = Bracket(part, bracket.keep[inside[costly]], max(by_prices, 0))
        _search_piece(piece, own_prices, deadline)
        bound += piece.lower - by_prices
    return bound


def _search_piece(piece: Bracket, relaxation: Relaxation | Prices, deadline: Deadline) -> None:
    for width in WIDTHS:
        if not piece.closed:
            search(piece, relaxation, width, deadline)


def _start_from_relaxation(bracket: Bracket, deadline: Deadline) -> Relaxation | Prices | None:
    if bracket.packing.grain:
        prices, kept_whole = price_rows(bracket.packing, bracket.keep, deadline)
        bracket.offer_bound(prices.bound(bracket.packing))
        bracket.offer_schedule(kept_whole)
        return prices
    bound, relaxation = relax(bracket.packing, deadline)
    bracket.offer_bound(bound)
    if relaxation is not None:
        bracket.offer_schedule(relaxation.lost == 0)
    return relaxation
