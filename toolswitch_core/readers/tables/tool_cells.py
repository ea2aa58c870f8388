"""The cells that name tools. One may name none ("-", "#N/A") or several ("T1, T2")."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from enum import Enum, auto

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from toolswitch_core.errors import NeedsChoice
from toolswitch_core.readers.arrays import Indices, matches
from toolswitch_core.readers.calls import Calls
from toolswitch_core.readers.messages import Notes, check_request_count, quoted, some_quoted
from toolswitch_core.readers.options import CELL_TOOLS, ReadOptions
from toolswitch_core.readers.tables.grid import distinct_tools
from toolswitch_core.readers.tables.headings import names_several_tools
from toolswitch_core.readers.tables.marks import NOTHING, PERHAPS_NOTHING
from toolswitch_core.readers.tables.table import Table
from toolswitch_core.readers.times import TIME_LIKE

# From the plainest to the most doubtful. A comma within "Drill 8,5" is none of them.
_SEMICOLON, _COMMA, _PLUS, _SLASH, _SPACE = _SEPARATORS = (
    r"[;|\n、；]",
    r"[,，](?![0-9])|(?<![0-9])[,，]",
    r"[+&]| (?:and|und) ",
    "/",
    " ",
)
# What a cell needs for a separator to be worth trying: most spaces are within a name.
_SIGNS = {_COMMA: "[,，]", _SPACE: r"^\S*[0-9] \S*[0-9]"}
_NUMBERS = re.compile("[0-9]+(?:, ?[0-9]+)+")
_CODE = re.compile(r"([^\W\d]{0,3})-? ?[0-9]+")
_NOTHING = re.compile(NOTHING, re.IGNORECASE)
_PERHAPS_A_LIST = r"[;\n]|, | \+ |(?<=[0-9]) ?(?:[-–]|\.\.|to|bis) ?(?=T[0-9])"
_LOST_DIGITS = r"[0-9][.,][0-9]+e\+[0-9]+|[0-9]{16,}"
_MOST_MARKS_TOLD = 12


class _Evidence(Enum):
    NONE = auto()
    SOME = auto()
    SURE = auto()


def tools_by_row(table: Table, columns: Sequence[int], options: ReadOptions, notes: Notes) -> Calls:
    """Read each row's tools as one job, which is empty if the row names no tool."""
    body = table.body
    wanted = np.isin(body.columns, columns)
    texts, text_of = distinct_tools(table.name, body.cells.filter(wanted))
    rows = body.rows[wanted]
    twice_in_a_row = text_of[1:][(np.diff(text_of) == 0) & (np.diff(rows) == 0)]
    empty = _placeholders(table, texts, twice_in_a_row, notes)
    if empty.any():
        marks = ", ".join(quoted(texts[i]) for i in np.flatnonzero(empty)[:_MOST_MARKS_TOLD])
        lines = body.lines[np.unique(rows[empty[text_of]])]
        notes.warn(f"A placeholder or error ({marks}) is no tool.", table.name, lines)
    names = ["" if nothing else text for text, nothing in zip(texts, empty, strict=True)]
    listed = len(columns) == 1 and names_several_tools(table.heading(columns[0]))
    separators = _separators(table, names, listed, options, notes)
    kinds = Calls.of_jobs(table.name, [_split(name, separators) for name in names])
    check_request_count(table.name, int(np.diff(kinds.job_starts)[text_of].sum()))
    cells = kinds.take_jobs(text_of)
    first_cells = np.append(0, np.bincount(rows, minlength=len(body)).cumsum())
    for column in columns:
        table.use(column, "tools" if separators else "tool")
    return replace(cells, job_starts=cells.job_starts[first_cells])


def hold_lists(texts: Sequence[str]) -> bool:
    """Under a heading such as "Tools", whether any cell has several."""
    return bool(_first_separator(texts, (_SEMICOLON, _COMMA, _SPACE)))


def _placeholders(
    table: Table, texts: list[str], padding: Indices, notes: Notes
) -> NDArray[np.bool_]:
    """Beside plain placeholders, "T0" and "none" are placeholders too. Alone they may be names.

    So they are where they are `padding`: the same in two neighbouring cells of a row.
    """
    array = pa.array(texts, pa.string())
    sure, perhaps = matches(array, NOTHING), matches(array, PERHAPS_NOTHING)
    if table.is_board:  # where 0 is a resistor, and KiCad writes ~ for no value
        return sure | matches(array, "~")
    marks_nothing = sure.any() or perhaps[padding].any()
    doubts = {
        "A name that may mean no tool was read as a tool: {}. If it is none, leave its rows out.": (
            perhaps & ~marks_nothing
        ),
        "Spreadsheets keep only 15 digits, so tools such as {} may have been merged. "
        "Format the column as text.": matches(array, _LOST_DIGITS),
        "A spreadsheet may have turned a tool's name into a date: {}.": matches(array, TIME_LIKE),
    }
    for remark, found in doubts.items():
        if found.any():
            notes.warn(remark.format(some_quoted(array.filter(found).to_pylist())), table.name)
    return sure | perhaps if marks_nothing else sure


def _separators(
    table: Table, texts: list[str], listed: bool, options: ReadOptions, notes: Notes
) -> list[str]:
    """The separators between several tools in one cell. `listed` means a plural heading."""
    notes.applied("cell_tools")
    is_one_name = table.is_board or table.joined  # such as "10k, 1%"
    if options.cell_tools == "one" or (is_one_name and not options.cell_tools):
        return []
    alone = {text.casefold() for text in texts}
    evidence = {separator: _evidence(texts, separator, alone) for separator in _SEPARATORS}
    found = [separator for separator, kind in evidence.items() if kind is _Evidence.SURE]
    doubted = [separator for separator, kind in evidence.items() if kind is _Evidence.SOME]
    if options.cell_tools:
        found = found + doubted or _first_separator(texts, _SEPARATORS)
    elif listed:
        found += _first_separator(texts, (_SEMICOLON, _COMMA, _SPACE))
    elif doubted:
        raise NeedsChoice(
            f"{table.name}: does a cell such as {_example(texts, doubted)} name several tools, "
            "or one?",
            "cell_tools",
            CELL_TOOLS,
        )
    if found:
        remark = f"A cell such as {_example(texts, found)} was read as several tools of one job."
        notes.add(remark, table.name)
    elif example := _example(texts, [_PERHAPS_A_LIST]):
        remark = f"A cell such as {example} was read as one tool. Say so if it names several."
        notes.warn(remark, table.name)
    return found


def _first_separator(texts: Sequence[str], separators: Iterable[str]) -> list[str]:
    """The first separator that splits a cell. A space counts only between codes such as T1 T2."""
    for separator in separators:
        if _example(texts, [separator]) and (separator != _SPACE or _only_codes(texts)):
            return [separator]
    return []


def _only_codes(texts: Sequence[str]) -> bool:
    return all(len(w) == 1 or re.search("[0-9]", w) for text in texts for w in text.split())


def _example(texts: Sequence[str], separators: Sequence[str]) -> str:
    holders = filter(re.compile("|".join([*separators, ","])).search, texts)
    return next((quoted(text) for text in holders if len(_split(text, separators)) > 1), "")


def _split(text: str, separators: Sequence[str]) -> list[str]:
    if not separators:
        return [text] if text else []
    if _COMMA in separators and _NUMBERS.fullmatch(text):
        text = text.replace(",", ", ")
    pieces = map(str.strip, re.split("|".join(separators), text))
    return [piece for piece in pieces if piece and not _NOTHING.fullmatch(piece)]


def _evidence(texts: Sequence[str], separator: str, alone: set[str]) -> _Evidence:
    """How sure it is that the separator splits cells into tools.

    Pieces are likely tools if they look like tool numbers, or also stand alone in other cells.
    """
    holds = re.compile(_SIGNS.get(separator, separator)).search
    lists = {t: p for t in filter(holds, texts) if len(p := _split(t, [separator])) > 1}
    kinds = {_evidence_of_cell(text, pieces, separator, alone) for text, pieces in lists.items()}
    if _Evidence.SURE in kinds:
        return _Evidence.SURE
    if separator in (_SEMICOLON, _COMMA, _PLUS):
        names = [pieces for text, pieces in lists.items() if not _NUMBERS.fullmatch(text)]
        if {pieces[0] for pieces in names} & {piece for pieces in names for piece in pieces[1:]}:
            return _Evidence.SOME
    return _Evidence.SOME if _Evidence.SOME in kinds else _Evidence.NONE


def _evidence_of_cell(text: str, pieces: list[str], separator: str, alone: set[str]) -> _Evidence:
    codes = [_CODE.fullmatch(piece) for piece in pieces]
    prefixes = {code and code[1].upper() for code in codes}
    if prefixes == {"T"}:
        return _Evidence.SURE
    if separator == _SPACE and None in prefixes:  # "Face mill" beside "Face" and "Mill"
        return _Evidence.NONE
    known = [piece.casefold() in alone for piece in pieces]
    if separator in (_SLASH, _SPACE) or re.fullmatch("[0-9]+,[0-9]+", text):  # or 1/2, or 8,5
        return _Evidence.SOME if all(known) else _Evidence.NONE
    if all(known) or (len(prefixes) == 1 and None not in prefixes):
        return _Evidence.SURE
    return _Evidence.SOME if any(known) else _Evidence.NONE
