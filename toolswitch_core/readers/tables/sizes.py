"""A column of tool sizes: slots as they stand, or lengths by the user's rule."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from toolswitch_core import limits
from toolswitch_core.errors import NeedsChoice
from toolswitch_core.readers.arrays import Indices, distinct
from toolswitch_core.readers.calls import Calls, StatedSize
from toolswitch_core.readers.messages import Notes, problem, quoted, some_quoted
from toolswitch_core.readers.options import NONE, ReadOptions
from toolswitch_core.readers.tables.grid import Grid
from toolswitch_core.readers.tables.headings import (
    CLEAR,
    EXACT,
    Role,
    length_unit,
    names_bare_width,
    names_slots,
    rank,
)
from toolswitch_core.readers.tables.marks import NOTHING, NUMBER
from toolswitch_core.readers.tables.size_rule import PLAINLY_A_LENGTH, SizeRule
from toolswitch_core.readers.tables.table import Table

_NOT_STATED = re.compile(f"|na|nan|null|none|{NOTHING}")
_SLOTS = re.compile(rf"({NUMBER}) ?(?:slots?|pockets?|pots?|platz|plätze)?")
_MOST_LIKELY_SLOTS = 20


def size_candidates(table: Table, options: ReadOptions) -> list[int]:
    """The columns that may give the size. With a size rule, diameters and widths come first."""
    if table.is_board and options.size_rule in (None, NONE):  # its "size" is a package, as 0603
        return [c for c in table.headed(Role.SIZE) if names_slots(table.heading(c))]
    if options.size_rule not in (None, NONE):
        plain_sizes = [c for c in table.headed(Role.SIZE) if not names_slots(table.heading(c))]
        lengths = table.headed(Role.LENGTH, CLEAR)
        return lengths or plain_sizes or table.headed(Role.SIZE) or table.headed(Role.LENGTH)
    slots = [column for column in table.headed(Role.SIZE) if not is_length(table, column)]
    return slots or table.headed(Role.SIZE) or table.headed(Role.LENGTH, EXACT)


def read_sizes(
    table: Table,
    column: int | None,
    by_row: Calls,
    options: ReadOptions,
    notes: Notes,
) -> list[StatedSize]:
    """Read the sizes in a column. `by_row` has each row's tools as one job.

    Only a row with exactly one tool states a size.
    """
    if column is None or (options.size_rule == NONE and is_length(table, column)):
        if options.size_rule == NONE and (column is not None or table.headed(Role.LENGTH)):
            notes.applied("size_rule")
        if not options.size_rule and (lengths := table.headed(Role.LENGTH, CLEAR)):
            remark = (
                f"Column {quoted(table.label(lengths[0]))} holds lengths, not slots. To use it, "
                'give a size rule such as "over 80 mm takes 3".'
            )
            notes.add(remark, table.name)
        return []
    counts = np.diff(by_row.job_starts)
    if (counts > 1).any():
        remark = "The size in a row with several tools was not used."
        notes.warn(remark, table.name, table.body.lines[counts > 1])
    rows = table.body.keep_rows(counts == 1)
    whose = by_row.tools, by_row.requests[by_row.job_starts[:-1][counts == 1]]
    says_slots = names_slots(table.heading(column))
    if is_length(table, column) or (not says_slots and _is_for_rule(table, column, options, notes)):
        sizes = _stated(table.name, rows, column, whose, _by_rule(table, column, options, notes))
        return [replace(size, by_rule=True) for size in sizes]
    table.use(column, "size in slots")
    sizes = _stated(table.name, rows, column, whose, _slots)
    largest = max((size.slots for size in sizes), default=0)
    if largest > _MOST_LIKELY_SLOTS and not says_slots:
        remark = (
            f"Column {quoted(table.label(column))} was read as slots, up to {largest} for one "
            'tool. If these are millimetres, give a size rule such as "over 80 mm takes 3".'
        )
        notes.warn(remark, table.name)
    return sizes


def _is_for_rule(table: Table, column: int, options: ReadOptions, notes: Notes) -> bool:
    """Whether a plain "size" holds lengths. Small counts below the rule's steps do not."""
    if not options.size_rule or options.size_rule == NONE:
        return False
    rule, values = SizeRule.parse(options.size_rule), table.body.column(column).unique().to_pylist()
    values = [value for value in values if not _NOT_STATED.fullmatch(value.lower())]
    counts = r"[1-9](?:[.,]0)?" if "1" in values else r"[1-4](?:[.,]0)?"
    if not all(re.fullmatch(counts, value) and rule.slots(value, "") == 1 for value in values):
        return True
    label = quoted(table.label(column))
    remark = f'Column {label} was read as slots. If it holds lengths, add "(mm)" to its heading.'
    notes.warn(remark, table.name)
    return False


def _stated(
    file: str,
    rows: Grid,
    column: int,
    whose: tuple[Sequence[str], Indices],
    to_slots: Callable[[str], int],
) -> list[StatedSize]:
    """Each different pair of tool and size, with the line that first states it."""
    tools, tool_of_row = whose
    array, text_of_row = distinct(rows.column(column))
    texts = [unicodedata.normalize("NFKC", text) for text in array.to_pylist()]
    pairs = tool_of_row.astype(np.int64) * len(texts) + text_of_row
    sizes, to_slots = [], cache(to_slots)
    for row in np.flatnonzero(~pd.Index(pairs).duplicated()):
        text, line = texts[text_of_row[row]], int(rows.lines[row])
        if not _NOT_STATED.fullmatch(text.lower()):
            try:
                sizes.append(StatedSize(tools[tool_of_row[row]], to_slots(text), file, line))
            except ValueError as fault:
                raise problem(file, f"the size {quoted(text)} {fault}", line) from None
    return sizes


def _slots(text: str) -> int:
    found = _SLOTS.fullmatch(text.lower())
    slots = float(found[1].replace(",", ".")) if found else 0.0
    if not (slots.is_integer() and 1 <= slots <= limits.MAX_TOOL_SIZE):
        raise ValueError(
            f"is not a whole number of slots from 1 to {limits.MAX_TOOL_SIZE:,}. Correct it, give "
            "a size rule if it is in mm, or say that this is not the size column."
        )
    return int(slots)


def is_length(table: Table, column: int) -> bool:
    """Whether a column holds lengths. A bare "width" of 1 to 7 is too narrow for millimetres."""
    heading = _with_unit(table, column)
    if names_bare_width(heading) and table.holds(column, "[1-7]"):
        return False
    return rank(heading, Role.LENGTH) is not None or table.holds(column, PLAINLY_A_LENGTH)


def _with_unit(table: Table, column: int) -> str:
    """The heading, with the unit of length that the next column may give."""
    beside = table.first_values(column + 1) if column + 1 in table.headed(Role.UNIT) else []
    units = {length_unit(f"({text})") for text in beside} - {None}
    if len(units) > 1:
        cause = f"column {quoted(table.label(column + 1))} holds several units of length."
        raise problem(table.name, f"{cause} Use one, or write each beside its number.")
    if not units:
        return table.with_unit(column)
    return f"{table.heading(column)} ({units.pop()})"


def _by_rule(table: Table, column: int, options: ReadOptions, notes: Notes) -> Callable[[str], int]:
    heading, label = _with_unit(table, column), quoted(table.label(column))
    if not options.size_rule:
        raise NeedsChoice(
            f"{table.name}: column {label} holds lengths ({some_quoted(table.first_values(column))}"
            '), not slots. Which tools take more than one slot? Give a rule such as "over 80 mm '
            'takes 3", or 80:3 for short. If they are slots, head the column "slots".',
            "size_rule",
            ["80:3", NONE],
        )
    rule = SizeRule.parse(options.size_rule)
    notes.applied("size_rule")
    table.use(column, "size, by your rule")
    if heading != table.with_unit(column):
        table.use(column + 1, "unit")
    notes.add(f"Column {label} gave the slots: {rule.describe(heading)}.", table.name)

    def to_slots(text: str) -> int:
        if slots := rule.slots(text, heading):
            return slots
        raise ValueError("is no length. Write it like 63, 8.5 mm or 1/2 in.")

    return to_slots
