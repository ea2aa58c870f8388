"""Many 0/1 knapsacks, solved together with NumPy. The online floor needs one for each request.

A problem is a row of values and a row of sizes. A question about it may use only its first few
items, so that one table serves every stage of a run in which new tools keep appearing.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from toolswitch_core.stopping import check_in

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
TABLE_CELLS = 4_000_000  # filled at a time, unless one problem alone has more


class Answers(NamedTuple):
    """`sets[rows[q], item]` says whether the answer to question q takes the item."""

    sets: Bools
    rows: Integers


def best_beside(
    values: Floats,
    sizes: Integers,
    capacity: int,
    problem: Integers,
    items: Integers,
    kept: Integers,
) -> Answers:
    """For each question, find the most valuable set that fits together with the item `kept`.

    `problem`, `items` and `kept` have one entry for each question. A set may leave `kept` out,
    in which case it leaves room for it.
    """
    room = capacity - sizes[problem, kept]
    rooms = np.append(np.full_like(room, capacity), room)
    sets, rows = best_sets(values, sizes, np.tile(problem, 2), np.tile(items, 2), rooms)
    in_all, in_rest = np.split(rows, 2)
    rows = np.where(sets[in_all, kept], in_all, in_rest)
    # Rarely, the item is in the best set for the remaining room but not in that for all of it.
    # It would then count twice, so those questions are asked again with its value at zero.
    twice = ~sets[in_all, kept] & sets[in_rest, kept]
    if not twice.any():
        return Answers(sets, rows)
    pairs, again = np.unique(problem[twice] * values.shape[1] + kept[twice], return_inverse=True)
    original, item = np.divmod(pairs, values.shape[1])
    without = values[original]
    without[np.arange(len(pairs)), item] = 0
    more = best_sets(without, sizes[original], again, items[twice], room[twice])
    rows[twice] = len(sets) + more.rows
    return Answers(np.concatenate([sets, more.sets]), rows)


def best_sets(
    values: Floats, sizes: Integers, problem: Integers, items: Integers, room: Integers
) -> Answers:
    """For each question, find the most valuable set of its first `items` that fits in `room`.

    Of equally valuable sets it takes the one that does without the later items.
    """
    shape = len(values), values.shape[1] + 1, int(room.max()) + 1
    distinct, rows = np.unique(
        np.ravel_multi_index((problem, items, room), shape), return_inverse=True
    )
    problem, items, room = np.unravel_index(distinct, shape)
    sets = np.zeros((values.shape[1], len(distinct)), bool)
    step = max(TABLE_CELLS // (shape[1] * shape[2]), 1)
    for first in range(0, len(values), step):
        check_in()
        asked = slice(*np.searchsorted(problem, [first, first + step]))
        if asked.start == asked.stop:
            continue
        own, left, most = problem[asked] - first, room[asked].copy(), items[asked].max()
        part = np.s_[first : first + step, :most]
        takes, own_sizes = _table(values[part], sizes[part], left.max()), sizes[part].T
        for item in reversed(range(most)):
            sets[item, asked] = taken = takes[item][own, left] & (item < items[asked])
            left -= taken * own_sizes[item][own]
    return Answers(sets.T, rows)


def _table(values: Floats, sizes: Integers, most_room: int) -> Bools:
    """By item, problem and room: whether the best set of the items so far takes this one."""
    (count, items), margin = values.shape, int(sizes.max())
    padded = np.full((count, margin + most_room + 1), -np.inf)  # nothing fits in negative room
    best, shifted = padded[:, margin:], sliding_window_view(padded, most_room + 1, axis=1)
    best[:] = 0
    takes, problems = np.empty((items, *best.shape), bool), np.arange(count)
    for item in range(items):
        with_item = shifted[problems, margin - sizes[:, item]]
        with_item += values[:, item, None]
        np.greater(with_item, best, out=takes[item])
        np.maximum(best, with_item, out=best)
    return takes
