"""LinuxCNC's tool.tbl: `T1 P1 Z-10.5 D6 ;end mill`, or columns under `POC FMS` before 2.4."""

import re

from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.tables.table import Table
from toolswitch_core.readers.tool_tables.listed import Listed, measure, table_of

DESCRIPTION = "LinuxCNC tool table"

_WORD = re.compile(r"([TPXYZABCUVWDIJQ])([-+]?[0-9.]+(?:E[-+][0-9]+)?)")
_OLD_HEADINGS = re.compile(r"(?i)\s*(?:POC\w*|TOOL\w*)\s+FMS\s")
_OLD_ROW = re.compile(r"\s*([0-9]+)\s+[0-9]+((?:\s+[-+]?[0-9.]+(?!\S))+)(.*)")


def recognises(text: Text) -> bool:
    if _OLD_HEADINGS.match(text.head):
        return True
    lines = text.head[:4000].upper().split("\n")[: -1 if len(text.head) > 4000 else None]
    rows = [row for line in lines if (row := re.split("[;(#]", line)[0].split())]
    if rows and not any(map(_WORD.fullmatch, rows[0])):  # a title, or headings
        del rows[0]
    once_each = len({row[0] for row in rows}) == len(rows) > 1
    measured = once_each and any(re.match(r"D.*\.", word) for row in rows for word in row)
    return bool(rows) and all(_describes_a_tool(row, measured) for row in rows)


def _describes_a_tool(row: list[str], measured: bool) -> bool:
    """Whether a row is a tool's entry, with a pocket or a decimal diameter, and no block."""
    letters = {word[0] for word in row if _WORD.fullmatch(word)}
    if len(letters) < len(row) or "T" not in letters:
        return False
    return "P" in letters or (measured and len(letters) > 1)


def read_table(text: Text) -> Table:
    row_of = _old_row if _OLD_HEADINGS.match(text.head) else _row
    rows = (row_of(*numbered) for numbered in enumerate(text.data.decode().split("\n"), 1))
    return table_of(text.name, [row for row in rows if row and row.number.strip("0")])


def _row(line: int, content: str) -> Listed:
    code, _, comment = content.partition(";")
    words = dict(_WORD.findall(re.split("[(#]", code.upper())[0]))
    return Listed(line, words.get("T", ""), comment.strip(), measure(words.get("D")))


def _old_row(line: int, content: str) -> Listed | None:
    if not (row := _OLD_ROW.match(content)):
        return None
    values = row[2].split()  # a mill has length and diameter; a lathe has two offsets first
    diameter = values[2] if len(values) >= 6 else values[1] if len(values) > 1 else None
    return Listed(line, row[1], row[3].strip(), measure(diameter))
