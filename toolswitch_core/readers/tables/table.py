"""A grid with its headings found and its decoration (titles, units, totals) set aside."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np
import pyarrow.compute as pc

from toolswitch_core import limits
from toolswitch_core.errors import NeedsChoice
from toolswitch_core.readers.arrays import is_filled, matches
from toolswitch_core.readers.messages import Notes, problem, quoted, some, some_quoted
from toolswitch_core.readers.names import name_key, number_key
from toolswitch_core.readers.options import NONE, ReadOptions
from toolswitch_core.readers.tables import decoration, stacked
from toolswitch_core.readers.tables.grid import Grid
from toolswitch_core.readers.tables.headings import (
    CLEAR,
    POSSIBLE,
    SURE_SCORE,
    Role,
    best_columns,
    heading_score,
    heads_a_board,
    is_known,
)
from toolswitch_core.readers.tables.marks import (
    NUMBER,
    blanked,
    with_plain_characters,
    without_dittos,
)
from toolswitch_core.readers.times import TIME_LIKE

HEADER_SEARCH_ROWS = 60
SAMPLE_ROWS = 200  # enough to tell what a column holds
REPEATED_HEADINGS = "A repeat of the headings"
TEXT_ABOVE = "Text above the headings was skipped."
MAX_COLUMNS = 100  # searched for headings and offered as choices; ragged rows may be longer


@dataclass(frozen=True, eq=False)
class Table:
    """Rows under headings.

    Attributes:
        headings: empty when there are none.
        remarks: what was set aside or filled in, each with its lines.
        units: the row of units under the headings, if there was one.
        hidden_lines: the rows that the sheet does not show.
        roles: what each column has been read as. A selection of the rows shares it.
        answered: the options that have chosen one of its columns. It is shared likewise.
        joined: an answer such as "Val+Package", and the column that holds the joined cells.
    """

    name: str
    headings: tuple[str, ...]
    body: Grid
    sheet: str | None = None
    remarks: tuple[tuple[str, Sequence[int]], ...] = ()
    units: tuple[str, ...] = ()
    hidden_lines: Sequence[int] = ()
    roles: dict[int, str] = field(default_factory=dict)
    answered: set[str] = field(default_factory=set)
    joined: tuple[str, int] | None = None

    @cached_property
    def is_board(self) -> bool:
        """Whether it is a circuit board's bill of materials or pick-and-place file."""
        return heads_a_board(self.headings[:MAX_COLUMNS]) and not self.headed(Role.TOOL, CLEAR)

    @cached_property
    def filled_columns(self) -> list[int]:
        return np.flatnonzero(np.bincount(self.body.columns))[:MAX_COLUMNS].tolist()

    @cached_property
    def time_like_columns(self) -> list[int]:
        return [column for column in self.filled_columns if self.holds(column, TIME_LIKE)]

    @cached_property
    def _sample(self) -> Grid:
        first_rows = self.body.between(0, SAMPLE_ROWS)
        return first_rows.keep_cells(first_rows.columns < MAX_COLUMNS)

    @cached_property
    def _headings_with_units(self) -> list[str]:
        return [self.with_unit(column) for column in range(min(len(self.headings), MAX_COLUMNS))]

    def headed(self, role: Role, worst: int = POSSIBLE) -> list[int]:
        return best_columns(self._headings_with_units, role, worst)

    def use(self, column: int, role: str) -> None:
        self.roles[column] = role

    def with_unit(self, column: int) -> str:
        """The heading, with what the row of units says."""
        unit = self.units[column].strip("()[]") if column < len(self.units) else ""
        return f"{self.heading(column)} ({unit})" if unit else self.heading(column)

    def heading(self, column: int) -> str:
        return self.headings[column] if column < len(self.headings) else ""

    def label(self, column: int) -> str:
        """How the user names the column: by its heading where that is enough, else by number."""
        heading = self.heading(column)
        return heading if heading and self.columns_called(heading) == [column] else str(column + 1)

    def holds(self, column: int, pattern: str) -> bool:
        """Whether the first filled cells of a column nearly all match."""
        cells = self._sample.column(column)
        filled = is_filled(cells)
        return bool(filled.any() and matches(cells, pattern)[filled].mean() >= 0.9)

    def first_values(self, column: int) -> list[str]:
        """The different texts in a column's first rows."""
        return [cell for cell in self._sample.column(column).unique().to_pylist() if cell]

    def numbers_rows(self, column: int) -> bool:
        return self.first_values(column) == [str(row + 1) for row in range(len(self._sample))]

    def keys(self, column: int) -> set[str]:
        """The names in a column's first rows, for comparing one table with another."""
        cells = self.body.between(0, 2 * limits.MAX_TOOLS).column(column)
        return {number_key(cell) for cell in cells.unique().to_pylist() if cell}

    def columns_called(self, heading: str) -> list[int]:
        if self.joined and heading == self.joined[0]:
            return [self.joined[1]]
        key = name_key(heading)
        return [i for i, each in enumerate(self.headings[:MAX_COLUMNS]) if name_key(each) == key]

    def numbered(self, number: str) -> list[int]:
        """The column with that number from 1, if there is one."""
        return [column for column in self.filled_columns if str(column + 1) == number.lstrip("0")]

    def with_joined(self, answer: str | None) -> "Table":
        """For an answer "A+B", the table whose column A holds both cells, joined by a space."""
        if not answer or "+" not in answer or self.joined or self.columns_called(answer):
            return self
        found = [
            self.columns_called(name) or self.numbered(name.strip()) for name in answer.split("+")
        ]
        if not all(found) or not len(self.body):
            return self
        first, *others = columns = [each[0] for each in found]
        cells = [blanked(self.body.column(column)) for column in columns]
        texts = pc.utf8_trim_whitespace(pc.binary_join_element_wise(*cells, " "))
        for column in others:
            self.use(column, "part of the tool's name")
        remarks = list(self.remarks)
        if len(lines := self.body.lines[is_filled(texts) & ~is_filled(cells[0])]):
            empty = quoted(self.label(first))
            remarks.append(
                (f"Where {empty} is empty, the rest alone names the tool.", lines.tolist())
            )
        body = self.body.with_column(first, texts)
        return replace(self, body=body, remarks=tuple(remarks), joined=(answer, first))

    def chosen(self, option: str, answer: str) -> int | None:
        """The column that the user named by heading or number."""
        self.answered.add(option)
        if called := self.columns_called(answer):
            return called[0]
        if answer.lower() == NONE:
            return None
        if numbered := self.numbered(answer):
            return numbered[0]
        raise self.ask(option, f"there is no column {quoted(answer)}.", self.filled_columns)

    def optional_column(self, option: str, answer: str | None, found: list[int]) -> int | None:
        """The one that the user chose, or else the one that was `found` by its heading."""
        if answer:
            return self.chosen(option, answer)
        if len(found) > 1:
            raise self.ask(option, f"several headings could mean the {_subject(option)}.", found)
        return found[0] if found else None

    def ask(self, option: str, cause: str, columns: Sequence[int]) -> NeedsChoice:
        what = _subject(option)
        choices = [self.label(column) for column in columns] + [NONE] * (what != "tool")
        question = f"{self.name}: {cause} Which column holds the {what}?"
        if not self.headings:
            question += f" Line {self.body.lines[0]} holds {some_quoted(self.body.row(0))}."
        return NeedsChoice(question, option, choices)

    def tell_remarks(self, notes: Notes) -> None:
        for remark, lines in self.remarks:
            notes.add(remark, self.name, lines)

    def check_row_lengths(self, used: Sequence[int | None], notes: Notes) -> None:
        """Cells beyond the last heading mostly come from a separator inside a name."""
        beyond = self.body.columns >= len(self.headings)
        if not self.headings or not beyond.any():
            return
        lines = self.body.lines[np.unique(self.body.rows[beyond])]
        if len(self.headings) - 1 in used:
            raise problem(
                self.name,
                "the row has more cells than there are headings. Put quotes round a name "
                "that holds the separator, or give the extra column a heading.",
                lines[0],
            )
        notes.add("Cells beyond the last heading were not used.", self.name, lines)


def _subject(option: str) -> str:
    return option.removeprefix("list_").removesuffix("_column")


def _named_columns(options: ReadOptions) -> set[str]:
    """The keys of the headings that the user has named."""
    answers = (options.tool_column, options.job_column, options.size_column, options.time_column)
    return {
        name_key(name)
        for answer in filter(None, (*answers, options.list_tool_column, options.list_size_column))
        for name in (answer, *answer.split("+"))
        if name and not name.isdecimal() and name != NONE
    }


def find_header(rows: Sequence[Sequence[str]], options: ReadOptions) -> tuple[int, int] | None:
    """The score and index of the row with the best-known headings."""
    named = _named_columns(options)
    ranked = []
    for index, row in enumerate(rows):
        cells = [cell for cell in row[:MAX_COLUMNS] if cell]
        score = heading_score(cells) + sum(5 for cell in cells if named and name_key(cell) in named)
        # A lone "T" or "Cutter" is as likely to be a tool as a heading.
        hinted = score > 0 and cells != ["T"] and all(len(each) < len(row) for each in rows[:index])
        below = rows[index + 1 :]
        hints = [*cells[:1], *(cell for cell in cells if hinted and heading_score([cell]))]
        known = score >= SURE_SCORE or (hinted and not _recurs(hints, below))
        if known and not _is_dated_like(row, [*rows[:index][-1:], *below[:1]]):
            ranked.append((score, len(cells), -index))
    if not ranked:
        return None
    score, _, index = max(ranked)
    return score, -index


def _is_dated_like(row: Sequence[str], neighbours: Sequence[Sequence[str]]) -> bool:
    """Whether the row has a date where a neighbour has one, which makes it data, not headings."""
    pairs = (pair for other in neighbours for pair in zip(row, other, strict=False))
    return any(all(re.fullmatch(TIME_LIKE, cell) for cell in pair) for pair in pairs)


def _recurs(cells: Sequence[str], rows: Sequence[Sequence[str]]) -> bool:
    return any(cell in row for row in rows for cell in cells if cell)


def make_table(name: str, grid: Grid, options: ReadOptions, sheet: str | None = None) -> Table:
    grid = with_plain_characters(grid)
    index = _header_index(name, grid, options)
    if index is None:
        return Table(name, (), grid, sheet)
    end = min(find(name, grid, index, options) for find in (_end_of_machine, _end_of_table))
    skipped = {TEXT_ABOVE: grid.lines[:index], "Another table was skipped.": grid.lines[end:]}
    remarks = [(remark, at.tolist()) for remark, at in skipped.items() if len(at)]
    table = Table(name, tuple(grid.row(index)), grid.between(index + 1, end), sheet, tuple(remarks))
    return _without_decoration(table) if len(table.body) else table


def _end_of_table(name: str, grid: Grid, header: int, options: ReadOptions) -> int:
    """The row at which the next table starts. Only the user can choose among several."""
    others = stacked.other_headings(grid, header, _named_columns(options))
    if others and not options.header_line:
        lines = [str(line) for line in grid.lines[sorted([header, *others])]]
        raise NeedsChoice(
            f"{name}: the file holds several tables, with headings on lines {some(lines)}. Which "
            "is to be read? To use more than one, save each as a file of its own.",
            "header_line",
            lines[:10],
        )
    return next((stacked.start_of(grid, row) for row in others if row > header), len(grid))


def _end_of_machine(name: str, grid: Grid, header: int, options: ReadOptions) -> int:
    """The row of the next machine's title. Only the user can choose among several machines."""
    titles = decoration.machine_titles(grid, header)
    keys = {int(grid.lines.searchsorted(line)): name_key(title) for line, title in titles.items()}
    if len(set(keys.values())) < 2:
        return len(grid)
    if options.header_line and (above := [key for row, key in keys.items() if row < header]):
        return next((r for r, key in keys.items() if r > header and key != above[-1]), len(grid))
    machines = some_quoted(dict.fromkeys(titles.values()))
    raise problem(
        name,
        f"the rows stand under the titles of several machines ({machines}), and each has its own "
        'magazine. Give one machine\'s rows, add a column "machine", or name the line of one '
        "machine's headings (--header-line).",
        next(iter(titles)),
    )


def chosen_header_line(options: ReadOptions) -> int | None:
    answer = (options.header_line or "").strip()
    return int(answer) if answer.isdecimal() and len(answer) < 10 else None


def _header_index(name: str, grid: Grid, options: ReadOptions) -> int | None:
    if options.header_line == NONE or not len(grid):
        return None
    if (line := chosen_header_line(options)) and line in grid.lines:
        return int(grid.lines.searchsorted(line))
    if options.header_line:
        question = f"{name}: line {options.header_line} is empty. Which holds the headings?"
        raise NeedsChoice(question, "header_line", [*map(str, grid.lines[:10]), NONE])
    rows = [grid.row(index) for index in range(min(len(grid), HEADER_SEARCH_ROWS))]
    if len(rows) == 1:
        return 0 if _is_all_headings(list(filter(None, rows[0]))) else None
    found = find_header(rows, options)
    return found[1] if found else _unknown_header_index(grid, rows)


def _is_all_headings(cells: Sequence[str]) -> bool:
    """Whether a file's only line is headings without rows, rather than a list of names."""
    words = [cell for cell in cells[:MAX_COLUMNS] if len(cell) > 1]
    known = sum(map(is_known, words))
    mostly = heading_score(words) >= SURE_SCORE and (known > len(cells) * 2 / 3 or known >= 3)
    return mostly or all(heading_score([cell]) for cell in cells)


def _unknown_header_index(grid: Grid, rows: Sequence[Sequence[str]]) -> int | None:
    """Find headings in unknown words: a row of text above numbers, times or recurring names."""
    index = next((i for i, row in enumerate(rows[:-1]) if len(row) == grid.width > 1), None)
    if index is None or any(len(row) > 2 for row in rows[:index]):
        return None
    value = f"{NUMBER}|{TIME_LIKE}"
    if matches(grid.between(index, index + 1).cells, value).any():
        return None
    below = Table("", (), grid.between(index + 1, index + SAMPLE_ROWS))
    if any(len(row) < grid.width - 1 for row in rows[index:]):
        return None
    columns = below.filled_columns
    repeating = all(len(below.keys(column)) < len(below.body) for column in columns)
    stands_out = repeating and not _recurs(rows[index], rows[index + 1 :])
    return index if stands_out or any(below.holds(column, value) for column in columns) else None


def _without_decoration(table: Table) -> Table:
    body, remarks = table.body, list(table.remarks)
    units = decoration.units_under(table.headings, body)
    finders: dict[str, Callable[[Grid], decoration.Rows]] = {
        "A row of units": lambda rows: np.arange(len(rows)) < bool(units),
        REPEATED_HEADINGS: partial(decoration.repeated_headings, table.headings),
        "A row of totals": decoration.totals,
        "A line of text": decoration.text_among_times,
        "A report's own line": decoration.report_lines,
    }
    for what, find in finders.items():
        if len(body) and (found := find(body)).any():
            remarks.append((f"{what} was skipped.", body.lines[found].tolist()))
            body = body.keep_rows(~found)
    body, lines = without_dittos(body)
    if len(lines):
        remarks.append(("A ditto mark was read as the value above it.", lines.tolist()))
    return replace(table, body=body, remarks=tuple(remarks), units=units)
