"""A board's parts in columns padded with spaces, as KiCad, Altium and Eagle write them."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.messages import problem
from toolswitch_core.readers.tables.grid import Grid
from toolswitch_core.readers.tables.headings import (
    Role,
    best_columns,
    heads_a_board,
    is_known,
    rank,
)
from toolswitch_core.readers.tables.table import HEADER_SEARCH_ROWS

_HEADING = re.compile(r"[^\s#]+(?: [XY]\b| \(\w+\))*")  # "Mid X" and "Position (mm)" are one each
_WORD = re.compile(r'"[^"]*"(?!\S)|\S+')
_COORDINATE = re.compile(r"-?[0-9]+(?:\.[0-9]+|(?:\.[0-9]+)?(?:mm|mil))")
_WIDEST = 2000


def heading_line(text: Text) -> int | None:
    """The index of the line with a board's headings, if only spaces separate them."""
    lines = [(at, line) for at, line in enumerate(text.head.split("\n")) if line.strip()]
    for index, line in lines[:HEADER_SEARCH_ROWS]:
        words = [] if re.search("[\t,;|=]", line) else _HEADING.findall(line[:_WIDEST])
        if len(words) > 2 and heads_a_board(words) and 2 * sum(map(is_known, words)) >= len(words):
            return index
    return None


def cut(text: Text, header: int) -> Grid:
    """The rows from the line of headings on, without those that are comments."""
    heading, *below = text.data.decode().split("\n")[header:]
    rows = {n: row for n, row in enumerate(below, header + 2) if row.strip() and row[0] != "#"}
    headings = _HEADING.findall(heading)
    cells = [_WORD.findall(row) for row in rows.values()]
    if any(len(row) != len(headings) for row in cells):  # some cells are empty, or hold spaces
        by_position = _by_position([heading.replace("#", " "), *rows.values()])
        if all(sum(map(is_known, _HEADING.findall(each))) < 2 for each in by_position[0]):
            headings, *cells = by_position
        else:
            cells = [_by_words(text.name, *row, headings) for row in rows.items()]
    unquoted = ([cell.strip(' "') for cell in row] for row in (headings, *cells))
    return Grid.of_rows(zip((header + 1, *rows), unquoted, strict=True))


def _by_position(lines: Sequence[str]) -> list[list[str]]:
    """Cut where every line has a space. A stretch without a heading joins the one to its left."""
    used = np.zeros(_WIDEST + 1, bool)
    for line in lines:
        for word in re.finditer(r"\S+", line[:_WIDEST]):
            used[word.start() : word.end()] = True
    for heading in _HEADING.finditer(lines[0][:_WIDEST]):
        used[heading.start() : heading.end()] = True
    edges = np.flatnonzero(np.diff(used, prepend=False)).reshape(-1, 2).tolist()
    starts = [start for start, end in edges if lines[0][start:end].strip()]
    spans = list(pairwise([0, *starts[1:], _WIDEST]))
    return [[line[start:end] for start, end in spans] for line in lines]


def _by_words(file: str, line: int, row: str, headings: Sequence[str]) -> list[str]:
    """Split a row that overflows its columns.

    Spaces may be in a last column of text, and in a lone one between designator and coordinates.
    """
    words, last = _WORD.findall(row), len(headings) - 1
    if best_columns(headings, Role.PLACEMENT)[:1] == [2]:
        placed = pairwise(map(_COORDINATE.fullmatch, words[2:]))
        x = next((index for index, pair in enumerate(placed, 2) if all(pair)), 2)
        words = [words[0], " ".join(words[1:x]), *words[x:]]
    is_text = any(rank(headings[last], role) is not None for role in (Role.VALUE, Role.DESCRIPTION))
    if len(words) != len(headings) and not (is_text and len(words) >= last):
        cause = "the row does not line up with the headings, so its columns cannot be told apart."
        raise problem(file, f"{cause} Export the file as CSV.", line)
    return [*words[:last], " ".join(words[last:])]
