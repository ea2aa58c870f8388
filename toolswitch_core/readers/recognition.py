"""Telling a file's format from its content. Each format must show positive evidence."""

import re
from dataclasses import replace
from types import ModuleType

from toolswitch_core.errors import ToolswitchError
from toolswitch_core.readers.files import foreign
from toolswitch_core.readers.files.sources import Source
from toolswitch_core.readers.files.text import HEAD_BYTES, Text, decode
from toolswitch_core.readers.machine_logs import mtconnect
from toolswitch_core.readers.programs.dialects import (
    apt,
    excellon,
    gcode,
    heidenhain,
    heidenhain_iso,
    siemens,
)
from toolswitch_core.readers.tables import aligned, job_matrix, workbook
from toolswitch_core.readers.tables.headings import (
    CLEAR,
    SURE_SCORE,
    Role,
    best_columns,
    heading_score,
)
from toolswitch_core.readers.tool_tables import TOOL_TABLES

# In the order they are tried: G-code last, since the other dialects are made of its words.
_DIALECTS = {
    "heidenhain": heidenhain,
    "heidenhain-iso": heidenhain_iso,
    "excellon": excellon,
    "apt": apt,
    "siemens": siemens,
    "gcode": gcode,
}
_TEXT_FORMATS = {"mtconnect": mtconnect, **_DIALECTS, "matrix": job_matrix}
PROGRAMS = tuple(_DIALECTS.values())

_HEADING_LINES, _TITLE_LINES = 60, 5


def reader_of(text: Text, chosen_format: str | None = None) -> ModuleType | None:
    """The module that reads the text, or None for a table or list.

    Raises `Unrecognised` for text that is plainly something else.
    """
    if chosen_format:
        return _TEXT_FORMATS.get(chosen_format)
    foreign.refuse_scenario(text)
    if tool_table := tool_table_reader(text):
        return tool_table
    if not _has_tool_heading(text):
        foreign.refuse_look_alikes(text)
        if reader := next((each for each in _TEXT_FORMATS.values() if each.recognises(text)), None):
            return reader
    foreign.refuse_by_opening(text)
    foreign.refuse_by_lines(text.name, _lines_in_doubt(text))
    return None


def tool_table_reader(text: Text) -> ModuleType | None:
    return next((reader for reader in TOOL_TABLES if reader.recognises(text)), None)


def first_rows(text: Text) -> list[list[str]]:
    """A rough cut into cells, good enough to tell what a text is about."""
    lines = [line for line in text.head.split("\n") if line.strip()][:_HEADING_LINES]
    return [[cell.strip(' "') for cell in re.split("[\t,;|]|  +", line[:2000])] for line in lines]


def _has_tool_heading(text: Text) -> bool:
    """Whether a heading such as "tool" comes first, so that T1 and M6 below it are names."""
    first_lines = text.head[:2000].split("\n")[:5]
    wordy = [line for line in first_lines if not re.search(r"^\s*[;(%*$<]|[0-9]|PATH/", line)]
    return any(best_columns(re.split("[\t,;]", line), Role.TOOL, CLEAR) for line in wordy)


def _lines_in_doubt(text: Text) -> list[str]:
    """The lines to check for prose or code. Cells under known headings may hold any text."""
    lines, rows = [line for line in text.head.split("\n") if line.strip()], first_rows(text)
    widths = {len(row) for row in rows}
    if len(rows) > 2 and len(widths) == 1 and all(len(list(filter(None, r))) > 2 for r in rows[:3]):
        return []  # plainly columns, under headings that we do not know or under none
    if aligned.heading_line(text) is not None:
        return []
    for index, row in enumerate(rows):
        is_plain = not re.search(r"[={}<]|\w\((?![^()]*\))|:$", " ".join(row))
        if not is_plain or heading_score(row) < SURE_SCORE:
            continue
        below = rows[index + 1 :]
        if len(row) > 1 and sum(len(each) > 1 for each in below) >= 0.8 * len(below):
            return []
        if len(row) == 1 and index <= _TITLE_LINES:
            return [] if row[0].lower() == "tool" else lines[index + 1 :]
    return lines


def is_program(source: Source) -> bool:
    """Whether the source is a machine program. Looks only at its beginning."""
    if workbook.recognises(source):
        return False
    try:
        return reader_of(decode(replace(source, data=source.data[:HEAD_BYTES]))) in PROGRAMS
    except ToolswitchError:
        return False
