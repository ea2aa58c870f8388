"""Finds the headings of further tables that stand above or below a file's main table."""

from collections.abc import Sequence, Set

import numpy as np
import pyarrow.compute as pc

from toolswitch_core.readers.arrays import Indices, distinct, flags
from toolswitch_core.readers.names import name_key
from toolswitch_core.readers.tables.grid import Grid
from toolswitch_core.readers.tables.headings import (
    SURE_SCORE,
    Role,
    best_columns,
    heading_score,
    heads_a_board,
    is_known,
)

_MOST_ROWS, _MOST_WORDS = 1000, 5000


def other_headings(grid: Grid, header: int, named: Set[str]) -> list[int]:
    """The rows that head another table. `named` are the keys of the columns that the user chose.

    A title block above the main table is no other table, unless it has a column of tools.
    """
    own = [name_key(cell) for cell in grid.row(header) if cell]
    found = []
    for index in _rows_of_known_words(grid, own)[:_MOST_ROWS].tolist():
        row, below = grid.row(index), grid.row(index + 1)
        keys = [name_key(cell) for cell in row if cell]
        is_repeat = keys[: len(own)] == own[: len(keys)]
        is_data = any(cell and cell == under for cell, under in zip(row, below, strict=False))
        if abs(index - header) < 2 or is_repeat or is_data or len(below) < 2:
            continue
        is_chosen = not named.isdisjoint(keys)
        if index < header and not (is_chosen or best_columns(row, Role.TOOL) or heads_a_board(row)):
            continue
        after_a_gap = grid.lines[index] > grid.lines[index - 1] + 1
        if is_chosen or len(set(keys).intersection(own)) > 1 or _are_headings(row, after_a_gap):
            found.append(index)
    return found


def _rows_of_known_words(grid: Grid, own: Sequence[str]) -> Indices:
    """The rows without numbers that hold two known headings. The last row heads nothing."""
    figures = flags(pc.match_substring_regex(grid.cells, "^[-+]?[0-9]|^T ?[0-9]"))
    wordy = (np.bincount(grid.rows[figures], minlength=len(grid)) == 0)[grid.rows]
    texts, text_of = distinct(grid.cells.filter(wordy))
    if len(texts) > _MOST_WORDS or grid.width < 2:
        return np.zeros(0, int)
    known = np.array([is_known(text) or name_key(text) in own for text in texts.to_pylist()], bool)
    hits = np.bincount(grid.rows[wordy][known[text_of]], minlength=len(grid))
    return np.flatnonzero(hits[:-1] > 1)


def _are_headings(row: Sequence[str], after_a_gap: bool) -> bool:
    cells = list(filter(None, row))
    mostly_known = sum(map(is_known, cells)) > len(cells) / 2
    return mostly_known and (after_a_gap or heading_score(cells) >= SURE_SCORE)
