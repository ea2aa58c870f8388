"""CSV, TSV and pasted text, cut into cells."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from toolswitch_core import limits
from toolswitch_core.errors import NeedsChoice
from toolswitch_core.readers.arrays import matches
from toolswitch_core.readers.files.text import CODE_PAGES, HEAD_BYTES, Text
from toolswitch_core.readers.messages import Notes, check_request_count, problem
from toolswitch_core.readers.options import LIST_FORMATS, ReadOptions
from toolswitch_core.readers.tables import aligned
from toolswitch_core.readers.tables.decoration import MACHINE_TITLE
from toolswitch_core.readers.tables.grid import Grid
from toolswitch_core.readers.tables.table import (
    HEADER_SEARCH_ROWS,
    TEXT_ABOVE,
    Table,
    chosen_header_line,
    find_header,
    make_table,
)
from toolswitch_core.readers.times import TIME_LIKE

MAX_CELLS = 16 * limits.MAX_FILE_REQUESTS

_SEPARATORS = "\t;,|，"
_UNSPLIT, _SPACE, _GAP = "\0", " ", "  "  # decoded text never holds the first
_FENCE_OR_RULE = rb'```\w*|"?sep=."?|(?=.*---)[-|:+= ]++|_{10,}+'
_ARROW = "->|→".encode()
_DATE_THEN_CLOCK = re.compile(rb"(?:(?<=[-/.][0-9]{2})|(?<=[-/.][0-9]{4})) (?=[0-9]{1,2}:[0-9]{2})")
_PLACEMENT = re.compile(
    r"[^\W\d]\S*(?: +-?[0-9]+\.[0-9]+){2} +[0-9.]+ +\S"
)  # Eagle has no headings
_SHORT_CODE = re.compile(r"[^\W\d]{0,1}[0-9]*(\.0)?|[0-9]+[A-Z]")


def read_table(text: Text, options: ReadOptions, notes: Notes) -> Table:
    _check_readable(text, notes)
    line = chosen_header_line(options) or 1
    *above, rest = text.data.split(b"\n", line - 1)
    if not above or not re.match(rb"[^\S\n]*\S", rest):
        return _table(_without_framing(text), options, notes)
    # Any text may stand above the headings. Only a machine's title says something about the rows.
    filled = {n: row.decode().strip(f' "{_SEPARATORS}') for n, row in enumerate(above, 1) if row}
    kept = [b""] * len(above)
    for number in [n for n, row in filled.items() if MACHINE_TITLE.fullmatch(row)][-1:]:
        kept[number - 1] = filled[number].replace('"', "").encode()
    table = _table(_without_framing(replace(text, data=b"\n".join([*kept, rest]))), options, notes)
    skipped = {TEXT_ABOVE: [n for n, row in filled.items() if row]}
    remarks = dict(table.remarks) | skipped
    return replace(table, remarks=tuple(each for each in remarks.items() if len(each[1])))


def _table(text: Text, options: ReadOptions, notes: Notes) -> Table:
    if options.format not in LIST_FORMATS and (header := aligned.heading_line(text)) is not None:
        check_request_count(text.name, text.data.count(b"\n"))
        return make_table(text.name, aligned.cut(text, header), options)
    if b"\n" not in text.data.strip() and not options.format:
        text = replace(text, data=re.sub(_ARROW, b"\t", text.data))
    separator = _separator(text, options)
    if separator == _GAP:
        text, separator = replace(text, data=re.sub(rb"  +", b"\t", text.data)), "\t"
    elif separator == _SPACE:
        spaced = re.sub(rb"[ \t]+", b" ", text.data.replace("\u00a0".encode(), b" "))
        spaced = _DATE_THEN_CLOCK.sub(b"T", spaced)
        text = replace(text, data=spaced.replace(b"\n ", b"\n").lstrip(b" "))
    return make_table(text.name, _cut(text, separator, notes), options)


def _check_readable(text: Text, notes: Notes) -> None:
    if text.doubtful:
        raise NeedsChoice(
            f"{text.name}: the file is not Unicode, and too short to tell its encoding. "
            "Which is it? Saving the file as UTF-8 also settles this.",
            "encoding",
            list(dict.fromkeys([str(text.guessed_encoding), *CODE_PAGES])),
        )
    if text.guessed_encoding:
        remark = f"Read as {text.guessed_encoding}. If names look wrong, choose the encoding."
        notes.add(remark, text.name)


def _without_framing(text: Text) -> Text:
    """Blanks code fences, ruled lines and Excel's "sep=" line, keeping the line numbers."""
    if not re.search(rb"(?m)^(?:%b)$" % _FENCE_OR_RULE, text.data[:HEAD_BYTES]):
        return text
    return replace(text, data=re.sub(rb"(?m)^(?:%b)$" % _FENCE_OR_RULE, b"", text.data))


def _separator(text: Text, options: ReadOptions) -> str:
    lines = [line.strip(" ") for line in text.head.split("\n") if line.strip()]
    lines = lines[:HEADER_SEARCH_ROWS]
    if options.format == "one-a-line" or not lines:
        return _UNSPLIT
    if options.format in LIST_FORMATS or len(lines) == 1:
        outside_quotes = re.sub(r'"[^"\n]*"', "", text.head)
        return next((each for each in _SEPARATORS if each in outside_quotes), _SPACE)
    return _separator_of_headings(lines, options) or _separator_of_bare_rows(lines)


def _separator_of_headings(lines: list[str], options: ReadOptions) -> str | None:
    """The separator that yields the best-known headings, if any does."""
    ranked = []
    padded = False  # columns that are padded to a width may have spaces in their cells
    for order, separator in enumerate([_UNSPLIT, *_SEPARATORS, _GAP, _SPACE]):
        rows = [_split(line, separator) for line in lines]
        if not (found := find_header(rows, options)):
            continue
        score, index = found
        width = len(rows[index])
        fitting = float(np.mean([len(row) >= width for row in rows[index:]]))
        splits_cells = padded and any(len(row) > width for row in rows[index:])
        if separator == _SPACE and (splits_cells or score < 6 or fitting < 0.9):
            continue  # a title such as "Tool calls in March"
        padded |= separator == _GAP and width > 2 and fitting > 0.5
        if width > 1 or separator == _UNSPLIT:
            ranked.append((score, fitting > 0.5 and separator != _SPACE, width, -order, separator))
    return max(ranked)[-1] if ranked else None


def _separator_of_bare_rows(lines: list[str]) -> str:
    for separator in _SEPARATORS:
        share = np.mean([len(_split(line, separator)) > 1 for line in lines])
        in_decimals = separator == "," and not any(
            re.search(r"\D,|,\D|^[0-9,]+$|,.*,|:", line) for line in lines
        )
        measurements = in_decimals and all(re.search(r"[ Ø][0-9]+,[0-9]", line) for line in lines)
        if (share == 1 and not measurements) or (share >= 0.5 and not in_decimals):
            return separator
    if all(re.fullmatch(TIME_LIKE, line) for line in lines):  # a date, and something after it
        return _SPACE
    if all(map(_PLACEMENT.match, lines)):
        return _SPACE
    words = " ".join(lines).split()
    numbered_names = all(re.fullmatch(r"T ?[0-9]+", line) for line in lines)
    return _SPACE if all(map(_SHORT_CODE.fullmatch, words)) and not numbered_names else _UNSPLIT


def _split(line: str, separator: str) -> list[str]:
    """A rough cut, good enough to judge a separator by."""
    masked = re.sub(r'"[^"]*"', lambda cell: cell[0].replace(separator, "_"), line)
    cells = re.split(f"{separator}+" if " " in separator else re.escape(separator), masked)
    return [cell.strip(' "\t') for cell in cells]


def _cut(text: Text, separator: str, notes: Notes) -> Grid:
    line_count = text.data.count(b"\n")
    if line_count > limits.MAX_FILE_REQUESTS + HEADER_SEARCH_ROWS:
        check_request_count(text.name, line_count - text.data.count(b"\n\n"))
    if line_count + text.data.count(separator.encode()) > MAX_CELLS:
        cause = f"there are more than the limit of {MAX_CELLS:,} cells."
        raise problem(text.name, f"{cause} Delete the columns that are not needed.")
    rows = pc.split_pattern(text.lines(), separator)
    check_request_count(text.name, pc.max(pc.list_value_length(rows)).as_py())
    cells, starts = rows.flatten(), rows.offsets.to_numpy()
    if b'"' in text.data:
        cells = pc.ascii_trim_whitespace(cells)
        opens_quote = pc.starts_with(cells, '"')
        if not matches(cells, '[^"].*[^0-9]"|[^"0-9]"').any():  # so a lone one closes nothing
            opens_quote = pc.and_(opens_quote, pc.not_equal(cells, '"'))  # and is a ditto mark
        if not matches(cells.filter(opens_quote), '"[^"]*"').all():
            return Grid.of_rows(_quoted_rows(text, separator, notes))
        cells = pc.if_else(opens_quote, pc.ascii_trim(cells, '"'), cells)
    return Grid.of_cells(cells, starts, np.arange(1, len(rows) + 1))


def _quoted_rows(text: Text, separator: str, notes: Notes) -> Iterator[tuple[int, list[str]]]:
    """Parse with the slower csv module, for quotes that hold separators, line ends or quotes."""
    content = text.data.decode()
    if separator != _SPACE:
        content = re.sub(f'" +(?=[{separator}\n])', '"', content)
    reader = csv.reader(
        io.StringIO(content), delimiter=separator, skipinitialspace=True, strict=True
    )
    line, spanning = 1, []
    try:
        for row in reader:
            if reader.line_num > line:
                spanning.append(line)
            yield line, row
            line = reader.line_num + 1
    except csv.Error:
        cause = "a cell opens with a quotation mark and does not end with one."
        raise problem(text.name, f"{cause} Close the quote, or remove it.", line) from None
    if spanning:
        notes.add("A quoted cell runs over several lines, read as one row.", text.name, spanning)
