"""The rows of a table that are no data: repeated headings, units, totals and lines of text."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from toolswitch_core.readers.arrays import changes, distinct, flags, is_filled, matches, mentions
from toolswitch_core.readers.tables.grid import Grid
from toolswitch_core.readers.times import TIME_LIKE

Rows = NDArray[np.bool_]

_UNIT = re.compile(
    r"(?i)[(\[].*[)\]]|-*|slots?|pockets?|pcs|units?|text|[mc]m|inch|sec|min|utc|[ymdhs:./ -]{8,}"
)
_SURELY_TOTAL = (
    "sub[- ]?totale?s?|grand (?:total|count|average)|zwischensumme|teilsumme|teilergebnis"
    "|gesamt(?:ergebnis|summe|anzahl)|sous[- ]total|subtotaal|[小合总總][计計]|汇总|集計|итого?"
)
_TOTAL = "totals?|totale|totaal|sum|summe|summa|suma|somme|gesamt|insgesamt|razem|всего|σ|∑"
# What spreadsheets append to a group's name. They are common words, so they need that name.
_OTHER_SUMMARY = "count|average|anzahl|ergebnis|mittelwert|result|résultat|nombre|cuenta|计数"
_WORD = f"(?:{_SURELY_TOTAL}|{_TOTAL}|{_OTHER_SUMMARY})"
_LABEL = re.compile(
    rf"(?i)[-*= ]*(?:{_WORD}(?:[ :(](?P<after>.*))?|(?P<before>.*) {_WORD})[-*=:. ]*"
)
_MACHINE_WORD = "machine|maschine|work ?cent(?:er|re)|arbeitsplatz"
# Without a colon the name must be a code, since a "Machine reamer" is a tool.
MACHINE_TITLE = re.compile(rf"(?i:{_MACHINE_WORD}) ?: *(.+)|Mas?chine ([A-Z0-9-]+)")
_REPORT_LINE = (
    r"(?:page|seite) [0-9]+(?: ?(?:of|von|/) ?[0-9]+)?|end of (?:report|file|list)|#+ end|\[end\]"
    r"|[0-9][0-9,.]* (?:row|record|line|tool|zeile|werkzeug)(?:s|\(s\)|n|e)?(?: [a-z]+ed)?"
    r"|(?:printed|exported|generated|created|gedruckt|erstellt)(?::| (?:on|at|by|am|von)\b).*"
    rf"|(?:{_MACHINE_WORD}) ?:.*"
)
_MOST_TITLES = 1000
_FIGURE = re.compile(
    rf"(?i)[-+€$]?[0-9][0-9.,:' ]*(?:e[-+]?[0-9]+|%|€|[^\W\d]+\.?)?|{TIME_LIKE}|-+|#\S+"
)


def units_under(headings: Sequence[str], body: Grid) -> tuple[str, ...]:
    """The first row, if it holds the units of the columns."""
    row = body.row(0) if len(body) > 1 and len(headings) > 1 else []
    return tuple(row) if all(_UNIT.fullmatch(cell) for cell in row) else ()


def repeated_headings(headings: Sequence[str], body: Grid) -> Rows:
    repeated = np.ones(len(body), bool)
    for column, heading in [each for each in enumerate(headings) if each[1]][:3]:
        if repeated.any():
            repeated &= flags(pc.equal(pc.utf8_lower(body.column(column)), heading.lower()))
    return repeated


def totals(body: Grid) -> Rows:
    """Rows such as "Subtotal 101, 2", "101 Count, 2" and "Total, 7"."""
    found = np.zeros(len(body), bool)
    if not mentions(body.cells, _WORD):
        return found
    labels = np.flatnonzero(matches(body.cells, _LABEL.pattern))
    text_of = distinct(body.cells.take(labels))[1]
    # The same words in row after row are a remark or a name.
    labels = labels[changes(text_of) | (np.diff(body.rows[labels], prepend=-2) > 1)]
    first_row = body.row(0)
    for row, column in zip(body.rows[labels].tolist(), body.columns[labels].tolist(), strict=True):
        cells = body.row(row)
        if row == 0 or cells[column] in first_row:  # a tool or job may be called "Total"
            found[row] |= bool(re.search(f"(?i){_SURELY_TOTAL}", cells[column]))
        else:
            found[row] |= _is_total(cells, column, body.row(row - 1))
    return found


def _is_total(row: list[str], column: int, above: list[str]) -> bool:
    label, others = row[column], row[:column] + row[column + 1 :]
    parts = _LABEL.fullmatch(label)
    if not parts or not all(_FIGURE.fullmatch(cell) or cell in above for cell in others if cell):
        return False
    if re.search(f"(?i){_SURELY_TOTAL}", label):
        return True
    says_total = re.search(rf"(?i)\b(?:{_TOTAL})\b", label)
    if not (group := (parts["after"] or parts["before"] or "").strip(" :()-*=")):
        leads = not any(row[:column])
        return bool((leads and len(row) > 1) or (says_total and (leads or row[column + 1 :])))
    if any(f" {group}".endswith(f" {cell}") for cell in above if cell):
        return True
    pairs = list(zip([*row, *[""] * len(above)], above, strict=False))
    counts_names = any(cell[:1].isdigit() and name[:1].isalpha() for cell, name in pairs)
    thinner = any(name and not cell for cell, name in pairs)
    return counts_names or bool(says_total and (thinner or group.isdigit()))


def text_among_times(body: Grid) -> Rows:
    """Rows that hold only a text such as "March", where the other rows start with a date."""
    alone = np.diff(body.row_starts) == 1
    if not alone.any():
        return alone
    first = body.column(0)
    dated = matches(first, TIME_LIKE)
    in_full_rows = dated[~alone & is_filled(first)]
    return alone & is_filled(first) & ~dated & bool(len(in_full_rows) and in_full_rows.all())


def report_lines(body: Grid) -> Rows:
    """Rows that hold only a text such as "Page 1 of 3" or "12 rows selected"."""
    found = np.diff(body.row_starts) == 1
    if found.any():
        texts, text_of = distinct(body.cells.take(body.row_starts[:-1][found]))
        found[found] = matches(texts, f"[-*=( ]*(?:{_REPORT_LINE})[-*=). ]*")[text_of]
    return found | _machine_labels(body)


def _machine_labels(grid: Grid) -> Rows:
    """Rows of two cells, of which the first is "Machine:"."""
    found = np.diff(grid.row_starts) == 2
    firsts = grid.cells.take(grid.row_starts[:-1][found])
    found[found] = mentions(firsts, ":") and matches(firsts, f"(?:{_MACHINE_WORD}) ?:")
    return found


def machine_titles(grid: Grid, header: int) -> dict[int, str]:
    """The machine that each line such as "Machine: VF2" names, as the title of the rows below."""
    lengths = np.diff(grid.row_starts)
    rows = np.flatnonzero((lengths <= 2) & (lengths < lengths[header]) | _machine_labels(grid))
    rows = rows[matches(grid.cells.take(grid.row_starts[rows]), f"(?:{_MACHINE_WORD}).*")]
    texts = {int(grid.lines[row]): " ".join(grid.row(row)).strip() for row in rows[:_MOST_TITLES]}
    titles = {line: MACHINE_TITLE.fullmatch(text) for line, text in texts.items()}
    return {line: title[1] or title[2] for line, title in titles.items() if title}
