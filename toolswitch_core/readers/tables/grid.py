"""Rows of text cells from a delimited file or a sheet, held in arrays for speed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from toolswitch_core import limits
from toolswitch_core.readers.arrays import Indices, changes, distinct, is_filled
from toolswitch_core.readers.messages import problem, quoted, too_many_tools
from toolswitch_core.readers.names import INVISIBLE

_BLANKS = INVISIBLE + "".join(filter(str.isspace, map(chr, range(0x3001))))
_SPELLINGS_A_TOOL = 4
_LONGEST_NAME = 1000


@dataclass(frozen=True)
class Grid:
    """Only filled cells are kept, so empty rows vanish and ragged ones cost nothing.

    Cell i is in row `rows[i]` and column `columns[i]`. Row r is line `lines[r]` of the file.
    """

    cells: pa.Array
    rows: Indices
    columns: Indices
    lines: Indices

    @classmethod
    def of_cells(cls, cells: pa.Array, row_starts: Indices, lines: Indices) -> "Grid":
        cells = pc.utf8_trim(cells, _BLANKS)
        rows = np.repeat(np.arange(len(lines), dtype=np.int32), np.diff(row_starts))
        columns = np.arange(len(cells), dtype=np.int32) - row_starts.astype(np.int32)[rows]
        grid, filled = cls(cells, rows, columns, lines), is_filled(cells)
        return grid if filled.all() and np.diff(row_starts).all() else grid.keep_cells(filled)

    @classmethod
    def of_rows(cls, numbered_rows: Iterable[tuple[int, Sequence[str]]]) -> "Grid":
        cells: list[str] = []
        lines, starts = [], [0]
        for line, row in numbered_rows:
            cells += row
            lines.append(line)
            starts.append(len(cells))
        return cls.of_cells(pa.array(cells, pa.string()), np.array(starts), np.array(lines, int))

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def width(self) -> int:
        return int(self.columns.max(initial=-1)) + 1

    @cached_property
    def row_starts(self) -> Indices:
        return np.append(0, np.bincount(self.rows, minlength=len(self)).cumsum())

    def row(self, index: int) -> list[str]:
        start, end = self.row_starts[index : index + 2]
        filled = dict(
            zip(self.columns[start:end].tolist(), self.cells[start:end].to_pylist(), strict=True)
        )
        return [filled.get(column, "") for column in range(max(filled) + 1)]

    def column(self, index: int) -> pa.Array:
        """One text a row, "" where the cell is empty."""
        found = np.flatnonzero(self.columns == index)
        if len(found) == len(self):
            return self.cells.take(found)
        positions = np.full(len(self), -1)
        positions[self.rows[found]] = found
        return self.cells.take(pa.array(positions, mask=positions < 0)).fill_null("")

    def with_column(self, index: int, texts: pa.Array) -> "Grid":
        """The grid with one text a row in place of a column."""
        kept = self.columns != index
        rows = np.append(self.rows[kept], np.arange(len(self), dtype=np.int32))
        columns = np.append(self.columns[kept], np.full(len(self), index, np.int32))
        order = np.lexsort((columns, rows))
        cells = pa.concat_arrays([self.cells.filter(kept), texts]).take(order)
        return Grid(cells, rows[order], columns[order], self.lines).keep_cells(is_filled(cells))

    def between(self, first: int, last: int | None = None) -> "Grid":
        """The rows from `first` up to, and without, `last`."""
        first, last, _ = slice(first, last).indices(len(self))
        cells = slice(self.row_starts[first], self.row_starts[last])
        rows = self.rows[cells] - first
        return Grid(self.cells[cells], rows, self.columns[cells], self.lines[first:last])

    def keep_rows(self, keep: NDArray[np.bool_]) -> "Grid":
        return self if keep.all() else self.keep_cells(keep[self.rows])

    def keep_cells(self, keep: NDArray[np.bool_]) -> "Grid":
        rows = self.rows[keep]
        opens_row = changes(rows)
        renumbered = opens_row.cumsum(dtype=np.int32) - 1
        return Grid(
            self.cells.filter(keep), renumbered, self.columns[keep], self.lines[rows[opens_row]]
        )


def distinct_tools(file: str, texts: pa.Array) -> tuple[list[str], Indices]:
    """Like `distinct`, refusing at once a column that cannot be one machine's tools."""
    spellings, spelling_of = distinct(texts)
    if len(spellings) > _SPELLINGS_A_TOOL * limits.MAX_TOOLS:
        raise too_many_tools(file)
    if (too_long := pc.greater(pc.utf8_length(spellings), _LONGEST_NAME)).true_count:
        name = quoted(spellings.filter(too_long)[0].as_py())
        cause = f"{name} is longer than {_LONGEST_NAME} characters, so no tool's name."
        raise problem(file, f"{cause} Check which column names the tools.")
    return spellings.to_pylist(), spelling_of
