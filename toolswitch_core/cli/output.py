"""Printing: results to standard output, everything else to standard error."""

import json
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Any

from toolswitch_core.cli.outputs import replace_file
from toolswitch_core.warm_up import NOTICE, is_compiled

if TYPE_CHECKING:
    import pandas as pd

    from toolswitch_core.exhibits.parts import Exhibit, Table
    from toolswitch_core.studies.work import Work


_held_notes: ContextVar[list[str] | None] = ContextVar("held_notes", default=None)


def warn(message: str) -> None:
    if (held := _held_notes.get()) is None:
        print(message, file=sys.stderr)
    else:
        held.append(message)


@contextmanager
def notes_last() -> Iterator[None]:
    """Hold back notes until the block ends, so that a command can lead with its answer."""
    held: list[str] = []
    token = _held_notes.set(held)
    try:
        yield
    finally:
        _held_notes.reset(token)
        sys.stdout.flush()
        for note in held:
            warn(note)


@contextmanager
def working(*, uses_engine: bool = True) -> Iterator["Work"]:
    """All the cores, and progress if someone is watching."""
    from toolswitch_core.studies.work import Work

    def show(text: str) -> None:
        if sys.stderr.isatty():
            print(f"\r{text:<14}\r", end="", file=sys.stderr)

    if uses_engine and not is_compiled():
        print(NOTICE, file=sys.stderr)
    finished = False
    with ThreadPoolExecutor(Work().width - 1) as threads:
        try:
            yield Work(
                threads, progress=lambda share: show(f"Working: {share:.0%}"), stop=lambda: finished
            )
        finally:
            finished = True  # lets Ctrl+C end a proof
            show("")


def records(frame: "pd.DataFrame") -> list[dict[str, Any]]:
    """Rows for JSON, which has null but no NaN."""
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def print_json(document: dict[str, Any]) -> None:
    print(json.dumps(document, allow_nan=False, default=lambda number: number.item()))


def print_exhibit(exhibit: "Exhibit") -> None:
    for warning in exhibit.warnings:
        warn(warning)
    print(*filter(None, [exhibit.finding, exhibit.detail, exhibit.caption]), sep="\n")
    for table in exhibit.tables:
        print("", table.title, *_lines(table), *filter(None, [table.note]), sep="\n")


def _lines(table: "Table") -> list[str]:
    if not table.rows:
        return []
    rows = [
        list(table.rows[0]),
        *([cell.replace("\n", " ") for cell in row.values()] for row in table.rows),
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def write_file(path: Path, content: bytes) -> None:
    replace_file(path, content)
    warn(f"Wrote {path}")
