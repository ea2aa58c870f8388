"""Names without columns: `A B C A`, `A, B, C`, one a line, or one job a line."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from toolswitch_core.errors import NeedsChoice
from toolswitch_core.readers.arrays import all_match, is_filled
from toolswitch_core.readers.calls import Calls
from toolswitch_core.readers.messages import Notes, Unrecognised
from toolswitch_core.readers.options import LIST_FORMATS, ReadOptions
from toolswitch_core.readers.tables.grid import Grid, distinct_tools
from toolswitch_core.readers.tables.headings import CLEAR, EXACT, Role, rank
from toolswitch_core.readers.tables.list_evidence import is_matrix, unlike_a_list
from toolswitch_core.readers.tables.marks import NUMBER, blanked
from toolswitch_core.readers.tables.table import Table

_BULLET = r"(?:[-*•]|[0-9]+[.)]) +"
_WIDEST_BARE_LOG = 3  # job, tool and size


class UnknownMatrix(NeedsChoice, Unrecognised):
    """Rows of numbers: asked about when alone, and left out among other files."""


def recognises(table: Table, options: ReadOptions) -> bool:
    if options.format:
        return options.format in LIST_FORMATS
    if table.headings:
        return len(table.headings) == 1 and bool(_line_under_heading(table))
    if options.tool_column or table.time_like_columns:
        return False
    if len(table.body) == 1 or len(table.filled_columns) == 1:
        return True
    if table.body.width > _WIDEST_BARE_LOG and is_matrix(table.body):
        return True  # to be refused by name
    if sum(table.holds(column, r"-?[0-9]+\.[0-9]{2,}") for column in table.filled_columns) > 1:
        return False  # coordinates
    ragged = len(np.unique(np.diff(table.body.row_starts))) > 1
    numbers = {table.holds(column, NUMBER) for column in table.filled_columns}
    return ragged or (len(numbers) == 1 and _first_names_recur(table))


def read(table: Table, options: ReadOptions, notes: Notes) -> Calls:
    body = table.body
    if table.headings and (names := _line_under_heading(table)):
        body = Grid.of_rows([(body.lines[0], names)])
    else:
        table = replace(table, body=_without_placeholders(table, notes))
        if not len(table.body):
            return Calls.of_jobs(table.name, [])
        if not options.format:
            table = replace(table, body=_without_bullets(table.body))
            _check_guess(table, notes)
        body = without_label(table.body)
    if options.format == "named-job-a-line":
        body = body.keep_cells(body.columns > 0)
    by_line = options.format in ("job-a-line", "named-job-a-line")
    starts = body.row_starts if by_line else np.arange(len(body.cells) + 1)
    return Calls(table.name, *distinct_tools(table.name, body.cells), starts)


def without_label(body: Grid) -> Grid:
    """Drops the first word of `tools A B C` or `Tools: A, B, C`."""
    label, _, rest = body.cells[0].as_py().partition(":")
    if not any(rank(label, role) in (EXACT, CLEAR) for role in (Role.TOOL, Role.JOB)):
        return body
    cells = pa.concat_arrays([pa.array([rest.strip()]), body.cells[1:]])
    return replace(body, cells=cells).keep_cells(is_filled(cells))


def _without_bullets(body: Grid) -> Grid:
    if len(body) < 2 or body.width > 1 or not all_match(body.cells, rf"{_BULLET}\S.*"):
        return body
    return replace(body, cells=pc.replace_substring_regex(body.cells, f"^{_BULLET}(.*)", r"\1"))


def _without_placeholders(table: Table, notes: Notes) -> Grid:
    body = table.body
    named = is_filled(blanked(body.cells))
    if not named.all():
        lines = body.lines[np.unique(body.rows[~named])]
        notes.warn("A placeholder or error is no tool.", table.name, lines)
    return body.keep_cells(named)


def _line_under_heading(table: Table) -> list[str]:
    """The names on a heading's only line, if that is a list rather than one long name."""
    if len(table.body) != 1:
        return []
    line = table.body.cells[0].as_py()
    if len(names := re.split(r"[;\t]|,(?![0-9])|(?<![0-9]),", line)) > 1:
        return names
    words = re.split("[ ,]+", line)
    return words if len(set(words)) < len(words) or max(map(len, words)) <= 3 < len(line) else []


def _first_names_recur(table: Table) -> bool:
    """Whether names in the first column turn up in others, as they do in a wrapped list."""
    first, *others = (table.keys(column) for column in table.filled_columns)
    return any(first & other for other in others)


def _check_guess(table: Table, notes: Notes) -> None:
    body = table.body
    if is_matrix(body):
        raise UnknownMatrix(
            f"{table.name}: this is a matrix of numbers, and was not recognised as a job-by-tool "
            "matrix. Leave it out, or if the numbers are tools, say how they are laid out.",
            "format",
            LIST_FORMATS,
        )
    if what := unlike_a_list(without_label(body)):
        raise Unrecognised(
            f"{table.name}: this was not recognised as a log, a list of tools or a program: "
            f'{what}. If it lists requests, put the heading "tool" above them, or choose the '
            "format (--format)."
        )
    if len(body) == 1:
        return
    if len(table.filled_columns) == 1:
        notes.add("No heading was found, so every line is a request.", table.name)
    elif _first_names_recur(table) or len(table.keys(0)) < len(body):
        remark = "Every name is a request of its own. Choose the format if each line is one job."
        notes.warn(remark, table.name)
    else:
        raise NeedsChoice(
            f"{table.name}: there are no headings, and several names on a line. Are they one "
            "sequence, one name a line, one job a line, or a job's name and then its tools?",
            "format",
            LIST_FORMATS,
        )
