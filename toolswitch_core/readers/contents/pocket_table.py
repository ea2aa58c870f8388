"""The magazine file: which tool is in which pocket."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import get_args

from toolswitch_core import limits
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.pocket_table import PocketRow, PocketTable, WidePocket
from toolswitch_core.readers.contents.intake import open_tables
from toolswitch_core.readers.files.sources import Source
from toolswitch_core.readers.messages import Notes, problem, quoted, some
from toolswitch_core.readers.names import name_key, number_key, tidy
from toolswitch_core.readers.options import ReadOptions
from toolswitch_core.readers.tables import pocket_columns
from toolswitch_core.readers.tables.marks import ERROR, NO, NOTHING, YES
from toolswitch_core.readers.tables.pocket_columns import POCKET, Columns
from toolswitch_core.readers.tables.table import Table
from toolswitch_core.readers.tables.tool_list import switch_times

TEMPLATE = "pocket,tool,size,resident\n1,Probe,1,yes\n2,T12,1,no\n3,T31,2,no\n"

_RUN = re.compile(rf"{POCKET}(?: ?(?:[-–—]|\.\.|to|bis) ?{POCKET})?")
_BETWEEN_RUNS = re.compile(r" ?(?:[+/&;]|,(?!0+$)|\band\b|\bund\b) ?|(?<=[0-9]) (?=[0-9])")
_EMPTY = re.compile(
    r"[-–—_]*|t?0+|no tool|\(?(?:empty|free|none|vacant|n/a|leer|frei|vide|libre)\)?"
)
_NOTHING, _ERROR = re.compile(NOTHING), re.compile(ERROR)
_BLOCKED = re.compile(r"\(?(?:x+|blocked|reserved|locked|occupied|broken|gesperrt|belegt)\)?")
_DEFUSED = re.compile(r"^'(?= *[-=+@])")  # as our CSV files write a name that looks like a formula
_AMOUNT = re.compile(r"([0-9]{1,9}(?:[.,][0-9]+)?) ?(?:slots?|pockets?)?")


@dataclass(frozen=True)
class _Line:
    """One row's cells, by what they mean."""

    file: str
    number: int
    cells: dict[str, str]

    def plain(self, role: str) -> str:
        return tidy(unicodedata.normalize("NFKC", self.cells.get(role, ""))).lower()

    def value(self, role: str) -> str:
        """The plain text, or "" for a placeholder such as - or #N/A."""
        return "" if _NOTHING.fullmatch(self.plain(role)) else self.plain(role)

    def fault(self, role: str, cause_and_remedy: str) -> ToolswitchError:
        return problem(self.file, f"{quoted(self.cells[role])} {cause_and_remedy}", self.number)

    def amount(self, role: str, what: str) -> float | None:
        if not self.value(role):
            return None
        if not (found := _AMOUNT.fullmatch(self.plain(role))):
            raise self.fault(role, f"is not {what}. Correct it, or leave the cell empty.")
        return float(found[1].replace(",", "."))


def read_pocket_table(
    source: Source, known_tools: Iterable[str] = (), encoding: str | None = None
) -> PocketTable:
    """`known_tools` tell which column names the tools, if there are both numbers and names."""
    notes, known = Notes(), set(known_tools)
    tables = [
        entry.table
        for entry in open_tables(source, ReadOptions(encoding=encoding), notes)
        if entry.table
    ]
    table = pocket_columns.choose_sheet(source.name, tables)
    table.tell_remarks(notes)
    if len(table.body) > limits.MAX_TOOLS:
        cause = f"there are more than {limits.MAX_TOOLS:,} rows."
        raise problem(table.name, f"{cause} Give a table of the magazine's pockets and tools.")
    rows, wide_pocket = [], None
    if len(table.body):
        columns = pocket_columns.find(table, known, notes)
        rows, wide_pocket = _rows(table, columns, notes), _wide_pocket(table, columns)
    if not rows:
        notes.add("No tool is listed, so the magazine starts empty.", table.name)
    return PocketTable(source.name, tuple(rows), notes.sentences(), notes.caveats(), wide_pocket)


def _rows(table: Table, columns: Columns, notes: Notes) -> list[PocketRow]:
    lines = list(_lines(table, columns))
    placed = any(line.plain("pocket") for line in lines)
    highest = 0
    times = {}
    if "seconds" in columns:
        times = switch_times(table, table.body, columns["tool"], columns["seconds"], notes)
    mentions: dict[str, list[PocketRow]] = defaultdict(list)
    last_use: dict[str, float] = {}
    skipped: dict[str, list[int]] = defaultdict(list)
    for line in lines:
        tool = _tool(line)
        if not tool and line.plain("tool") and not _EMPTY.fullmatch(line.plain("tool")):
            cause = f"{quoted(line.cells['tool'])} is no tool, so its pocket counts as empty."
            skipped[cause].append(line.number)
        elif tool and placed and not line.value("pocket"):
            skipped["A tool without a pocket counts as not loaded."].append(line.number)
        elif tool:
            row = _row(line, tool, times.get(number_key(line.cells["tool"])))
            highest = max(highest, *row.pockets, 0)
            mentions[name_key(tool)].append(row)
            last_use[name_key(tool)] = line.amount("last use", "a rank") or 0
    for caveat, numbers in skipped.items():
        notes.warn(caveat, table.name, numbers)
    return [
        _merged(table.name, mentions[key], highest)
        for key in sorted(mentions, key=last_use.__getitem__)
    ]


def _wide_pocket(table: Table, columns: Columns) -> WidePocket | None:
    """A final magazine that gives middle pockets says so in a column of its own."""
    said: WidePocket | None = None
    for line in _lines(table, columns) if "wide pocket" in columns else ():
        for word in get_args(WidePocket):
            if line.value("wide pocket") == word and said in (None, word):
                said = word
        if line.value("wide pocket") not in ("", said):
            remedy = "Write first for all wide tools, or middle for all."
            raise line.fault("wide pocket", f"cannot stand under this heading. {remedy}")
    return said


def _lines(table: Table, columns: Columns) -> Iterator[_Line]:
    cells = [table.body.column(column).to_pylist() for column in columns.values()]
    for number, *row in zip(table.body.lines.tolist(), *cells, strict=True):
        yield _Line(table.name, number, dict(zip(columns, row, strict=True)))


def _tool(line: _Line) -> str:
    """Its name, or "" for an empty pocket. What has a last use is a tool, whatever it is called."""
    plain = line.plain("tool")
    if _ERROR.fullmatch(plain):
        return ""
    if not (plain and line.plain("last use")):
        if _EMPTY.fullmatch(plain) or _NOTHING.fullmatch(plain):
            return ""
        if _BLOCKED.fullmatch(plain) and line.plain("resident") not in YES:
            raise line.fault(
                "tool",
                "does not say what takes the pocket. Write the wide tool's name here too; or, "
                'for a pocket out of use, a name of its own and yes in a column "resident".',
            )
    return tidy(_DEFUSED.sub("", line.cells["tool"]))


def _row(line: _Line, tool: str, seconds: float | None) -> PocketRow:
    slots = f"a whole number of slots from 1 to {limits.MAX_TOOL_SIZE:,}"
    size = line.amount("size", slots)
    if size is not None and not (size.is_integer() and 1 <= size <= limits.MAX_TOOL_SIZE):
        raise line.fault("size", f"is not {slots}. Correct it, or leave the cell empty.")
    if line.value("resident") not in {*YES, *NO}:
        raise line.fault("resident", "does not say whether the tool is resident. Write yes or no.")
    return PocketRow(
        tool,
        _pockets(line),
        None if size is None else int(size),
        seconds,
        line.plain("resident") in YES,
        line.number,
    )


def _pockets(line: _Line) -> tuple[int, ...]:
    text = "-".join(filter(None, map(line.plain, ("pocket", "last pocket"))))
    pockets: list[int] = []
    for part in _BETWEEN_RUNS.split(text) if text else ():
        found = _RUN.fullmatch(part)
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
        if not 1 <= first <= last < first + limits.MAX_TOOL_SIZE:
            raise line.fault(
                "pocket",
                "is no pocket. Number the pockets from 1, and give one pocket of a wide tool, "
                "or all of them as 7-8 or 24+1.",
            )
        pockets += range(first, last + 1)
    return tuple(dict.fromkeys(pockets))


def _merged(file: str, rows: Sequence[PocketRow], highest: int) -> PocketRow:
    """A wide tool may have a row for each of its pockets, also round the end of a ring."""
    if len(rows) == 1:
        return rows[0]
    tool, line = quoted(rows[0].tool), rows[-1].line
    pockets = sorted({pocket for row in rows for pocket in row.pockets})
    gaps = [at for at, (low, high) in enumerate(pairwise(pockets), 1) if high > low + 1]
    if len(gaps) == 1 and (pockets[0], pockets[-1]) == (1, highest):
        pockets = pockets[gaps[0] :] + pockets[: gaps[0]]
    elif gaps:
        raise problem(
            file,
            f"{tool} is listed in pockets {some(pockets)}, which are not neighbours. Give a "
            "sister tool a name of its own, or delete the wrong row.",
            line,
        )
    sizes = {row.size for row in rows} - {None}
    if len(sizes) > 1:
        raise problem(file, f"{tool} is listed with different sizes. Keep one.", line)
    return replace(
        rows[0],
        pockets=tuple(pockets),
        size=next(iter(sizes), None),
        resident=any(row.resident for row in rows),
    )
