"""Heidenhain's TOOL.T and its pocket table: columns of fixed width between BEGIN and [END]."""

import re
from itertools import pairwise

from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.tables.table import Table
from toolswitch_core.readers.tool_tables.listed import MM_AN_INCH, Listed, measure, table_of

DESCRIPTION = "Heidenhain tool table"

_BEGIN = re.compile(r"(?i)\s*BEGIN\s+(?!PGM\b)[^\n.]*\.(?:T|TCH)\b(.*)")
_HEADINGS = re.compile(r"\s*(?:T\s+(?:NAME|L)|P\s+T)\s")


def recognises(text: Text) -> bool:
    return bool(_BEGIN.match(text.head))


def read_table(text: Text) -> Table:
    begin = _BEGIN.match(text.head)
    to_mm = MM_AN_INCH if begin and "INCH" in begin[1].upper() else 1
    headings, tools = "", []
    for line, content in enumerate(text.data.decode().split("\n"), 1):
        if not headings:
            headings = content if _HEADINGS.match(content + " ") else ""
            continue
        cells = _cells(content, headings)
        number, name = cells.get("T", ""), cells.get("NAME") or cells.get("TNAME", "")
        if number.isdecimal() and number.strip("0"):  # 4.1 is only another edge of tool 4
            tools.append(Listed(line, number, name, measure(cells.get("R"), 2 * to_mm)))
    return table_of(text.name, tools, "mm")


def _cells(row: str, headings: str) -> dict[str, str]:
    """Cut a row where the headings start, since a cell may be blank or hold spaces."""
    names = headings.split()
    if "\t" in headings:
        return dict(zip(headings.split("\t"), map(str.strip, row.split("\t")), strict=False))
    starts = [heading.start() for heading in re.finditer(r"\S+", headings)]
    if any(row[start - 1 : start].strip() for start in starts[1:4]):  # not laid out by a control
        return dict(zip(names, row.split(), strict=False))
    spans = pairwise([0, *starts[1:], len(row)])
    return {name: row[start:end].strip() for name, (start, end) in zip(names, spans, strict=True)}
