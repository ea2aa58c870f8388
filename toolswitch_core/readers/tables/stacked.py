"""Finds the headings of further tables that stand above or below a file's main table."""

import re
from collections.abc import Sequence, Set

import numpy as np
import pyarrow.compute as pc

from toolswitch_core.readers.arrays import distinct, flags, matches
from toolswitch_core.readers.names import name_key
from toolswitch_core.readers.tables.decoration import report_lines
from toolswitch_core.readers.tables.grid import Grid
from toolswitch_core.readers.tables.headings import (
    SURE_SCORE,
    Role,
    best_columns,
    heading_score,
    heads_a_board,
    is_known,
)
from toolswitch_core.readers.tables.marks import NUMBER
from toolswitch_core.readers.times import TIME_LIKE

_MOST_ROWS, _MOST_WORDS, _SAMPLE_ROWS = 1000, 5000, 50
_FIGURE = "(?:[-+]|T ?)?[0-9].*"


def other_headings(grid: Grid, header: int, named: Set[str]) -> list[int]:
    """The rows that head another table. `named` are the keys of the columns that the user chose.

    A title block above the main table is no other table, unless it has a column of tools.
    """
    own = [name_key(cell) for cell in grid.row(header) if cell]
    known, unknown = _rows_of_words(grid, own)
    found = [
        index
        for index in unknown
        if index > header + 1 and _breaks_the_pattern(grid, header, index)
    ]
    for index in known:
        row, below = grid.row(index), grid.row(index + 1)
        keys = [name_key(cell) for cell in row if cell]
        is_data = any(cell and cell == under for cell, under in zip(row, below, strict=False))
        if abs(index - header) < 2 or is_data or len(below) < 2:
            continue
        if keys[: len(own)] == own[: len(keys)]:
            # A log goes on under repeated headings. KiCad lists a board twice, under two titles.
            found += [index] * (heads_a_board(row) and start_of(grid, index) < index)
            continue
        is_chosen = not named.isdisjoint(keys)
        if index < header and not (is_chosen or best_columns(row, Role.TOOL) or heads_a_board(row)):
            continue
        shares_headings = len(set(keys).intersection(own)) > 1
        if is_chosen or shares_headings or _are_headings(row, _follows_a_gap(grid, index)):
            found.append(index)
    return sorted(found)


def start_of(grid: Grid, headings: int) -> int:
    """The row of a table's title, which stands alone after a gap, or else of its headings."""
    above = grid.between(max(headings - 1, 0), headings)
    is_title = above.width == 1 and _follows_a_gap(grid, headings - 1)
    return headings - bool(is_title and not report_lines(above).any())


def _follows_a_gap(grid: Grid, index: int) -> bool:
    return bool(grid.lines[index] > grid.lines[index - 1] + 1)


def _rows_of_words(grid: Grid, own: Sequence[str]) -> tuple[list[int], list[int]]:
    """The rows without figures that may be headings. The last row heads nothing.

    First those with two known headings, then those near a gap whose words stand nowhere else.
    """
    if grid.width < 2:
        return [], []
    # Comparing is ten times as quick as matching, and rules out nearly every row of a long log.
    digits = flags(pc.greater_equal(grid.cells, "0")) & flags(pc.less(grid.cells, ":"))
    wordy = np.ones(len(grid), bool)
    wordy[grid.rows[digits]] = wordy[-1] = False
    texts, text_of = distinct(grid.cells.filter(kept := wordy[grid.rows]))
    rows, figures = grid.rows[kept], matches(texts, _FIGURE)
    wordy[rows[figures[text_of]]] = False
    rows, text_of = rows[wordy[rows]], text_of[wordy[rows]]
    uses = np.bincount(text_of, minlength=len(texts))
    if len(words := np.flatnonzero(uses)) > _MOST_WORDS:
        return [], []
    known = np.zeros(len(texts), bool)
    known[words] = [is_known(w) or name_key(w) in own for w in texts.take(words).to_pylist()]
    headed = np.bincount(rows[known[text_of]], minlength=len(grid)) > 1
    wordy[rows[uses[text_of] > 1]] = False
    novel = np.flatnonzero(wordy & ~headed & (np.diff(grid.row_starts) > 1))
    novel = novel[grid.lines[novel] > grid.lines[np.maximum(novel - 2, 0)] + 2]
    return np.flatnonzero(headed)[:_MOST_ROWS].tolist(), novel[:_SAMPLE_ROWS].tolist()


def _breaks_the_pattern(grid: Grid, header: int, index: int) -> bool:
    """Whether unknown words head rows that are unlike the main table's.

    They must stand where it has dates, or else under a title and above a number.
    """
    start = start_of(grid, index)
    shapes = [_shape(grid.row(row)) for row in range(header + 1, min(start, header + _SAMPLE_ROWS))]
    row, below = grid.row(index), grid.row(index + 1)
    if not shapes or _shape(row) in shapes or _shape(below) in shapes:
        return False
    undated = any(kind == "time" and cell for kind, cell in zip(shapes[0], row, strict=False))
    if start == index:
        return undated and _follows_a_gap(grid, index)
    return undated or (all(row) and any(re.fullmatch(f"{NUMBER}|{TIME_LIKE}", c) for c in below))


def _shape(row: Sequence[str]) -> tuple[str, ...]:
    return tuple(
        "time" if re.fullmatch(TIME_LIKE, cell) else "figure" if re.match(_FIGURE, cell) else "word"
        for cell in row
    )


def _are_headings(row: Sequence[str], after_a_gap: bool) -> bool:
    cells = list(filter(None, row))
    mostly_known = sum(map(is_known, cells)) > len(cells) / 2
    return mostly_known and (after_a_gap or heading_score(cells) >= SURE_SCORE)
