"""XLSX, XLS and ODS workbooks: one table a sheet."""

import io
import json
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

from toolswitch_core import limits
from toolswitch_core.readers.files.sources import Source
from toolswitch_core.readers.messages import Notes, Unrecognised, problem
from toolswitch_core.readers.options import ReadOptions
from toolswitch_core.readers.tables.grid import Grid
from toolswitch_core.readers.tables.table import Table, make_table

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORKER = Path(__file__).with_name("workbook_worker.py")
_PATIENCE_SECONDS = 120
_UNREADABLE = (
    "the workbook is damaged, needs a password, or has cells far outside its table. "
    "Copy the table into a new workbook, or save it as CSV."
)


def recognises(source: Source) -> bool:
    return source.data.startswith((_ZIP, _OLD_EXCEL))


def read_tables(source: Source, options: ReadOptions, notes: Notes) -> list[Table]:
    if source.data.startswith(_ZIP):
        _check_archive(source)
    tables = []
    sheets = [sheet for sheet in map(json.loads, _run_worker(source).splitlines()) if sheet[2]]
    if source.data.startswith(_OLD_EXCEL) or b"xl/workbook.bin" in source.data:
        remark = "Hidden rows and error cells cannot be told in this format. XLSX shows them."
        notes.warn(remark, source.name)
    for sheet, hidden, rows, hidden_lines in sheets:
        name = f"{source.name} [{sheet}]" if len(sheets) > 1 else source.name
        if hidden and sheet != options.sheet:
            notes.add("A hidden sheet was not read.", name)
        else:
            table = make_table(name, Grid.of_rows(rows), options, sheet)
            tables.append(replace(table, hidden_lines=hidden_lines))
    if not tables:
        raise problem(source.name, "the workbook has no visible cells. Check that it was saved.")
    return tables


def _check_archive(source: Source) -> None:
    try:
        members = zipfile.ZipFile(io.BytesIO(source.data)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise problem(source.name, _UNREADABLE) from None
    if sum(member.file_size for member in members) > limits.MAX_UNPACKED_BYTES:
        raise problem(
            source.name,
            f"it unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES // 2**20} MB. "
            "Save the sheet with the requests as CSV.",
        )
    if not any(member.filename.lower().startswith(("xl/", "content.xml")) for member in members):
        cause = "this is a document, not a workbook. Copy its table into a spreadsheet."
        raise Unrecognised(f"{source.name}: {cause}")


def _run_worker(source: Source) -> bytes:
    try:
        return subprocess.run(
            [sys.executable, "-P", _WORKER],
            input=source.data,
            capture_output=True,
            timeout=_PATIENCE_SECONDS,
            check=True,
        ).stdout
    except subprocess.SubprocessError:
        raise problem(source.name, _UNREADABLE) from None
