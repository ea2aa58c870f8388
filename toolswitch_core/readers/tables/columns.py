"""An account of a table's columns: what each was read as, and which were not used."""

from dataclasses import dataclass

from toolswitch_core.readers.arrays import matches, mentions
from toolswitch_core.readers.messages import Notes, quoted, some_quoted
from toolswitch_core.readers.tables.headings import Role
from toolswitch_core.readers.tables.marks import ERROR
from toolswitch_core.readers.tables.table import MAX_COLUMNS, Table

_EXAMPLES, _LONGEST_EXAMPLE = 3, 24


@dataclass(frozen=True)
class Column:
    """One column of a table, and what it was read as.

    `label` is its heading, or its number if the heading is not unique. `role` is None if unused.
    """

    file: str
    label: str
    role: str | None
    examples: tuple[str, ...]
    is_length: bool = False


def account_for(table: Table, notes: Notes) -> list[Column]:
    """List a table's columns with their roles, and note the unused ones."""
    if not table.roles or not len(table.body):
        return []
    headed = [column for column, heading in enumerate(table.headings[:MAX_COLUMNS]) if heading]
    lengths = table.headed(Role.LENGTH)
    columns = [
        Column(table.name, table.label(c), table.roles.get(c), _examples(table, c), c in lengths)
        for c in sorted({*headed, *table.filled_columns})
    ]
    if unused := [quoted(column.label) for column in columns if column.role is None]:
        remark = "Columns {} were not used." if unused[1:] else "Column {} was not used."
        notes.add(remark.format(", ".join(unused)), table.name)
    if len(table.headings) > MAX_COLUMNS and MAX_COLUMNS not in table.roles:
        notes.add(f"Columns after the first {MAX_COLUMNS} were not used.", table.name)
    _tell_errors(table, notes)
    return columns


def _tell_errors(table: Table, notes: Notes) -> None:
    """Warn of spreadsheet errors such as #N/A in the used columns, other than the tools'."""
    body = table.body
    if not mentions(body.cells, "#|err:"):
        return
    for column, role in table.roles.items():
        cells = body.column(column)
        if not role.startswith("tool") and (errors := matches(cells, ERROR)).any():
            marks = some_quoted(cells.filter(errors).unique().to_pylist())
            remark = f"An error ({marks}) in column {quoted(table.label(column))} counts as empty."
            notes.warn(remark, table.name, body.lines[errors])


def _examples(table: Table, column: int) -> tuple[str, ...]:
    texts = [" ".join(text.split()) for text in table.first_values(column)[:_EXAMPLES]]
    return tuple(t if len(t) <= _LONGEST_EXAMPLE else f"{t[:_LONGEST_EXAMPLE]}…" for t in texts)
