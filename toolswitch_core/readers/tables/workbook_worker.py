"""A script that turns the workbook on standard input into JSON rows of text.

It runs in a process of its own because the parser fills in the whole rectangle around a sheet's
cells and aborts when that fails, which would take a server and all its users down.
"""

import contextlib
import io
import json
import re
import sys
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MEMORY_BYTES = 2 * 2**30
UNCALCULATED = "#UNCALCULATED!"

_MOST_ROWS = 2**20
_XLSX_SIGNS = re.compile(
    rb"""hidden=["'][1t]|t=["']e["']|(?:</f>|<f [^<>]*/>)(?:</c>|<v ?/>|<v></)"""
)
_ODS_SIGNS = re.compile(rb'visibility="(?:filter|collapse)"|value-type="error"')


@dataclass
class Unseen:
    """What the parser passes over in a sheet: it shows hidden rows, and errors as empty cells."""

    hidden_lines: list[int] = field(default_factory=list)
    errors: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))


def _rows(sheet: CalamineSheet, unseen: Unseen) -> Iterator[tuple[int, list[str]]]:
    rows = dict(enumerate(sheet.to_python(skip_empty_area=False), start=1))
    for line in sorted({*rows, *unseen.errors}):
        row = rows.get(line, [])
        for column, error in unseen.errors.get(line, {}).items():
            row += [""] * (column + 1 - len(row))
            row[column] = error
        while row and row[-1] == "":
            row.pop()
        if row:
            yield line, [_text(cell) for cell in row]


def _text(cell: object) -> str:
    if not isinstance(cell, float):
        return str(cell)
    return str(int(cell)) if cell.is_integer() and abs(cell) < 2**63 else f"{cell:.15g}"


def _unseen(data: bytes) -> dict[str, Unseen]:
    """The hidden rows and error cells of each sheet, by name. Empty for the binary formats."""
    if not data.startswith(b"PK"):
        return {}
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        return dict(_unseen_in_ods(archive.read("content.xml")))
    return {name: _unseen_in_xlsx(archive.read(path)) for name, path in _xlsx_sheets(archive)}


def _xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    if "xl/workbook.xml" not in members:
        return
    book, links = (
        ElementTree.fromstring(archive.read(members[name]))
        for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    )
    targets = {link.get("Id"): link.get("Target", "").lower() for link in links}
    for sheet in map(_attributes, book.iterfind(".//{*}sheet")):
        path = "xl/" + targets.get(sheet.get("id"), "").lstrip("/").removeprefix("xl/")
        if path in members:
            yield sheet["name"], members[path]


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    """An element's attributes, without their namespaces."""
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _unseen_in_xlsx(sheet: bytes) -> Unseen:
    unseen, line = Unseen(), 0
    for _, row in ElementTree.iterparse(io.BytesIO(sheet)) if _XLSX_SIGNS.search(sheet) else ():
        if not row.tag.endswith("}row"):
            continue
        line, column = int(row.get("r", line + 1)), -1
        if row.get("hidden") in ("1", "true"):
            unseen.hidden_lines.append(line)
        for cell in row:
            column = _column_number(cell.get("r", "")) if "r" in cell.attrib else column + 1
            if error := _xlsx_error(cell):
                unseen.errors[line][column] = error
        row.clear()
    return unseen


def _column_number(reference: str) -> int:
    letters = reference.rstrip("0123456789").upper()[::-1]
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters)) - 1


def _xlsx_error(cell: ElementTree.Element) -> str | None:
    if cell.get("t") == "e":
        return cell.findtext("{*}v") or "#N/A"
    is_formula = len(cell) and cell[0].tag.endswith("}f") and cell.get("t", "n") == "n"
    return UNCALCULATED if is_formula and not cell.findtext("{*}v") else None


def _unseen_in_ods(content: bytes) -> Iterator[tuple[str, Unseen]]:
    unseen, line = Unseen(), 1
    for _, part in ElementTree.iterparse(io.BytesIO(content)) if _ODS_SIGNS.search(content) else ():
        if part.tag.endswith("}table"):
            yield _attributes(part).get("name", ""), unseen
            unseen, line = Unseen(), 1
        elif part.tag.endswith("}table-row"):
            row = _attributes(part)
            lines = range(line, min(line + int(row.get("number-rows-repeated", 1)), _MOST_ROWS))
            if row.get("visibility", "visible") != "visible" and any(map(len, part)):
                unseen.hidden_lines += lines
            if errors := dict(_ods_errors(part)):
                unseen.errors.update(dict.fromkeys(lines, errors))
            line = lines.stop
            part.clear()


def _ods_errors(row: ElementTree.Element) -> Iterator[tuple[int, str]]:
    column = 0
    for cell in row:
        width = int(_attributes(cell).get("number-columns-repeated", 1))
        if "error" in cell.attrib.values():
            yield from ((column + n, "".join(cell.itertext()).strip()) for n in range(width))
        column += width


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # some systems refuse
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))


def main() -> None:
    _limit_memory()
    data = sys.stdin.buffer.read()
    workbook, unseen = CalamineWorkbook.from_filelike(io.BytesIO(data)), _unseen(data)
    for sheet in workbook.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet:
            own = unseen.get(sheet.name, Unseen())
            rows = list(_rows(workbook.get_sheet_by_name(sheet.name), own))
            hidden = sheet.visible != SheetVisibleEnum.Visible
            print(json.dumps([sheet.name, hidden, rows, own.hidden_lines]))


if __name__ == "__main__":
    main()
