"""Which rows to read: one machine's, one kind of event, and whether the hidden ones."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from toolswitch_core.errors import NeedsChoice, ToolswitchError
from toolswitch_core.readers.arrays import distinct, is_filled
from toolswitch_core.readers.messages import Notes, problem, quoted, some, some_quoted
from toolswitch_core.readers.names import name_key, tidy
from toolswitch_core.readers.options import HIDDEN_ROWS, ReadOptions
from toolswitch_core.readers.tables.headings import CLEAR, Role, rank
from toolswitch_core.readers.tables.marks import NUMBER, blanked, filled_down
from toolswitch_core.readers.tables.table import Table

EVERY_VALUE = "all"
_MOST_CHOICES = 50
_EVENT_WORD = re.compile(
    r"(?i)(?:tool[ _-]?|\w+_)?(?:(?:un)?load(?:ed)?|call(?:ed)?|change|alarm|error"
    r"|measure(?:d|ment)?|insert(?:ed)?|removed?|broken|breakage|in|out|start|end|stop"
    r"|[bei]\w+laden|aufruf|(?:ein|aus)?wechseln?|messen|störung)"
)
_MACHINE_NAME = (
    r"(?:machine|maschine|lathe|cnc|[vh]mc|baz|vf|umc|dm[ucg])[-_ ]?[0-9].*"
    r"|(?:machine|maschine) [a-z]"
    r"|(?:haas|mazak|hermle|okuma|makino|doosan|hurco|dmg|chiron|grob|matsuura|brother)\b.*"
)
_NO_MACHINE = f"{NUMBER}(?: ?(?:rpm|1?/min|%))?|n[0-9]+|c?cw|on|off"  # under "line" or "spindle"
_NEVER_RUN = re.compile(r"(?i)cancell?ed|deleted|void|storn\w+|gelöscht|annul\w+|cancelad[ao]")


class UnknownColumn(ToolswitchError):
    """`condition` is about a column that none of the tables has."""

    def __init__(self, message: str, condition: str) -> None:
        super().__init__(message)
        self.condition = condition


@dataclass(frozen=True)
class Condition:
    """One `COLUMN=VALUE` or `COLUMN!=VALUE`."""

    text: str
    column: str
    value: str
    excludes: bool

    @classmethod
    def parse(cls, text: str) -> "Condition":
        found = re.fullmatch(r"(?s)([^=]*?[^=!\s])\s*(!?)==?(.*)", text.strip())
        if not found:
            raise ToolswitchError(
                f"{quoted(text)} does not say which rows to read. "
                "Write COLUMN=VALUE, such as machine=VF2."
            )
        return cls(text, found[1], found[3].strip(), bool(found[2]))

    def column_in(self, table: Table) -> int | None:
        """Find the column by heading or number. "machine" also finds "Work center" and the like."""
        found = table.columns_called(self.column) or table.numbered(self.column)
        for role in (Role.MACHINE, Role.EVENT):
            if not found and rank(self.column, role) is not None:
                found = table.headed(role, CLEAR)
        return found[0] if found else None


def conditions(options: ReadOptions) -> list[Condition]:
    where = options.where or ()
    return [Condition.parse(text) for text in ([where] if isinstance(where, str) else where)]


def check_conditions(tables: Sequence[Table], wanted: Sequence[Condition]) -> None:
    """Refuse a condition with a misspelt column or value, which would select nothing."""
    for condition in wanted:
        places = [(t, c) for t in tables if (c := condition.column_in(t)) is not None]
        if not places:
            known = dict.fromkeys(quoted(h) for table in tables for h in table.headings[:20] if h)
            remedy = f"Use one of: {', '.join(known)}." if known else "Leave the condition out."
            cause = f"No table has the column that {quoted(condition.text)} names."
            raise UnknownColumn(f"{cause} {remedy}", condition.text)
        values = {key: text for place in places for key, text in _values(*place).items()}
        if not condition.excludes and name_key(condition.value) not in {*values, EVERY_VALUE, ""}:
            raise problem(
                some([table.name for table, _ in places]),
                f"no row has {quoted(condition.value)} in column {quoted(condition.column)}. "
                f"Use one of: {some_quoted(values.values())}.",
            )


def rows_meeting(table: Table, wanted: Sequence[Condition], notes: Notes) -> Table:
    """Keep the rows that meet the conditions.

    Several values for one column are alternatives. Conditions on different columns must all hold.
    """
    by_column = defaultdict(list)
    for condition in wanted:
        if (column := condition.column_in(table)) is not None:
            by_column[column].append(condition)
    keep = np.ones(len(table.body), bool)
    for column, own in by_column.items():
        texts, text_of = distinct(_cells(table, column, notes))
        keys = np.array([name_key(text) for text in texts.to_pylist()], object)
        chosen = [name_key(each.value) for each in own if not each.excludes]
        if not chosen or (EVERY_VALUE in chosen and EVERY_VALUE not in keys):
            chosen = list(keys)
        chosen = list(set(chosen).difference(name_key(c.value) for c in own if c.excludes))
        keep &= np.isin(keys, chosen)[text_of]
        table.use(column, "choice of rows")
    if keep.all():
        return table
    said = ", ".join(condition.text for own in by_column.values() for condition in own)
    notes.add(f"{keep.sum():,} of {len(keep):,} rows were read, by {said}.", table.name)
    return replace(table, body=table.body.keep_rows(keep))


def visible_rows(table: Table, options: ReadOptions, notes: Notes) -> Table:
    """Read or skip hidden rows as the user says, and ask if they have not said."""
    hidden = np.isin(table.body.lines, table.hidden_lines)
    if not hidden.any():
        return table
    lines = table.body.lines[hidden]
    if not options.hidden_rows:
        raise NeedsChoice(
            f"{table.name}: {len(lines):,} of {len(hidden):,} rows are hidden or filtered out "
            f"({some(lines.tolist())}). Are they to be read, or skipped?",
            "hidden_rows",
            HIDDEN_ROWS,
        )
    if options.hidden_rows == "read":
        notes.add("Hidden rows were read like the others.", table.name, lines)
        return table
    notes.warn("Hidden rows were skipped.", table.name, lines)
    return replace(table, body=table.body.keep_rows(~hidden))


def ask_about_mixtures(
    histories: Sequence[Table], lookups: Sequence[Table], wanted: Sequence[Condition]
) -> None:
    """Rows of two machines, or loads beside alarms, are not one magazine's requests.

    `histories` are logs and job lists. In the `lookups`, only machines can be mixed.
    """
    places = [(t, c, Role.MACHINE) for t in (*histories, *lookups) for c in _machine_columns(t)]
    places += [(t, c, Role.EVENT) for t in histories for c in _event_columns(t)]
    alike = defaultdict(list)  # January's file may hold one machine, and February's another
    for table, column, role in places:
        if all(condition.column_in(table) != column for condition in wanted):
            alike[role, name_key(table.label(column))].append((table, column))
    for (role, _), group in alike.items():
        values = {key: text for place in group for key, text in _values(*place).items()}
        if len(values) > 1:
            raise _question(group, role, list(values.values()))


def _question(places: Sequence[tuple[Table, int]], role: Role, values: list[str]) -> NeedsChoice:
    mixed = [table.name for table, column in places if len(_values(table, column)) > 1]
    files = some(mixed or [table.name for table, _ in places])
    label = places[0][0].label(places[0][1])
    if "=" in label:
        label = str(places[0][1] + 1)
    question = (
        "names several machines ({}), and each has its own magazine. Which is to be read?"
        if role is Role.MACHINE
        else "holds several kinds of row ({}). Which of them are requests for a tool?"
    )
    return NeedsChoice(
        f"{files}: column {quoted(label)} {question.format(some_quoted(values))}",
        "where",
        [f"{label}={value}" for value in (*values[:_MOST_CHOICES], EVERY_VALUE)],
    )


def _cells(table: Table, column: int, notes: Notes) -> pa.Array:
    """A column's cells. In a machine column, an empty cell takes the machine above it."""
    cells = table.body.column(column)
    named = is_filled(cells)
    if named.all() or not named[0] or rank(table.heading(column), Role.MACHINE) is None:
        return cells
    remark = "A row without a machine belongs to the machine above."
    notes.add(remark, table.name, table.body.lines[~named])
    return filled_down(cells)


def _values(table: Table, column: int) -> dict[str, str]:
    """A column's different values, by their keys."""
    texts = blanked(table.body.column(column).unique()).to_pylist()
    values: dict[str, str] = {}
    for text in filter(None, texts):
        values.setdefault(name_key(text), tidy(text))
    return values


def _machine_columns(table: Table) -> list[int]:
    """The column that names the machine, if there is one.

    A "line" or "station" that holds numbers is more often an order's line or a turret's station.
    """
    if table.is_board:  # whose "device" is a part
        return []
    if len(table.filled_columns) - len(table.time_like_columns) < 2:
        return []  # a lone "resource" is what is asked for
    if clear := table.headed(Role.MACHINE, CLEAR):
        return [column for column in clear if not table.holds(column, "yes|no|ja|nein|x")][:1]
    possible = [c for c in table.headed(Role.MACHINE) if not table.holds(c, _NO_MACHINE)]
    if table.headings:
        others = set(table.filled_columns).difference(
            table.headed(Role.TOOL), table.headed(Role.JOB)
        )
        possible += [column for column in sorted(others) if table.holds(column, _MACHINE_NAME)]
    return [c for c in possible if len(table.first_values(c)) <= _MOST_CHOICES][:1]


def _event_columns(table: Table) -> Iterator[int]:
    """The columns of events, told by their heading or by words such as LOAD and ALARM."""
    if not table.headings or table.is_board:
        return
    taken = [*table.headed(Role.TOOL), *table.headed(Role.JOB, CLEAR)]
    for column in table.filled_columns:
        values = table.first_values(column)
        if column in taken or len(values) > _MOST_CHOICES:
            continue
        if column in table.headed(Role.EVENT):
            counts_rows = table.holds(column, NUMBER) and len(values) == len(table.body)
            if not counts_rows:
                yield column
        elif _are_events(values) or any(map(_NEVER_RUN.fullmatch, values)):
            yield column


def _are_events(values: Sequence[str]) -> bool:
    return sum(bool(_EVENT_WORD.fullmatch(value)) for value in values) >= max(2, len(values) / 2)
