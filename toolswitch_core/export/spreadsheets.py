"""Tables as CSV and XLSX."""

import re
from collections.abc import Iterable
from io import BytesIO

import pandas as pd

from toolswitch_core.exhibits.parts import Exhibit

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_SHEET_NAME_LENGTH = 31
_NOTE_BOX = {"width": 480, "height": 260}  # pixels


def to_csv(frame: pd.DataFrame) -> bytes:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""

    def defused(cell: object) -> object:
        return (
            f"'{cell}"
            if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS)
            else cell
        )

    safe = frame.rename(columns=defused)
    for name in safe.select_dtypes(exclude=["number", "bool", "datetime"]):
        safe[name] = safe[name].map(defused)
    return safe.to_csv(index=False).encode("utf-8-sig")  # Excel needs the mark to assume UTF-8


def to_workbook(exhibits: Iterable[Exhibit]) -> bytes:
    """A sheet of findings, then a sheet for each table, with what it rests on beside it."""
    exhibits = list(exhibits)
    findings = [
        (each.title, each.finding, each.caption, " ".join(each.warnings), each.detail)
        for each in exhibits
    ]
    columns = ["section", "finding", "scenario", "notes", "detail"]
    sheets = [("Findings", pd.DataFrame(findings, columns=columns), "")]
    sheets += [
        (table.title, table.data, f"{table.title}\n{each.caption}\n{table.note}".strip())
        for each in exhibits
        for table in each.tables
    ]
    content = BytesIO()
    with pd.ExcelWriter(content, engine="xlsxwriter") as writer:
        for number, (title, frame, basis) in enumerate(sheets, 1):
            name = re.sub(r"[\[\]:*?/\\']", "", f"{number} {title}")[:_SHEET_NAME_LENGTH].strip()
            sheet = writer.book.add_worksheet(name)
            # Left to itself, XlsxWriter turns some text into formulas and links.
            sheet.add_write_handler(
                str, lambda sheet, *cell: sheet.write_string(*cell) if cell[2] else 0
            )
            frame.to_excel(writer, sheet_name=name, index=False, freeze_panes=(1, 0))
            sheet.autofit(500)
            if basis:  # beside the data and not in its cells, so that programs can still read it
                sheet.insert_textbox(1, len(frame.columns) + 1, basis, _NOTE_BOX)
    return content.getvalue()
