"""Bills of materials and pick-and-place files, where a feeder is a value in a package."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from toolswitch_core.readers.arrays import matches
from toolswitch_core.readers.messages import Notes, quoted, some, some_quoted
from toolswitch_core.readers.names import name_key
from toolswitch_core.readers.tables.headings import CLEAR, EXACT, POSSIBLE, Role, rank
from toolswitch_core.readers.tables.table import Table

_NOT_FITTED = r"dn[pfi]|n[cfm]|do not (?:place|populate|fit|install)|not (?:fitted|populated)"
_VAGUE_HEADINGS = ("item", "component", "material", "bauteil")
_ROW_NUMBER = r"[0-9]{1,3}(?:\.[0-9]{0,2})?"
_SIDE = r"(?:top|bot(?:tom)?) ?(?:layer)?|[tb]|[fb]\.cu"


def names_no_feeder(table: Table, column: int) -> bool:
    """Whether a parts list's "Item" or "Component" holds row numbers, designators or kinds."""
    if table.is_board and column in table.headed(Role.DESIGNATOR):
        return True
    heading, values = table.heading(column).lower(), table.headed(Role.VALUE, CLEAR)
    lists_parts = table.is_board or table.headed(Role.VALUE) or table.headed(Role.DESIGNATOR, EXACT)
    if not lists_parts or not heading.startswith(_VAGUE_HEADINGS):
        return False
    names = table.first_values(column)
    numbers = sum(bool(re.fullmatch(_ROW_NUMBER, name)) for name in names)
    if heading.startswith("item") and 2 * numbers >= len(names):
        return True
    if not (table.is_board or (values and table.headed(Role.QUANTITY))) or table.time_like_columns:
        return False
    # One feeder holds one value, so a name that covers several is a kind, such as "Capacitor".
    is_a_kind = any(len(table.first_values(value)) > len(names) for value in values)
    return is_a_kind or names[:2] == ["1", "2"]


def feeder_choices(table: Table) -> list[str]:
    """The answers to offer for the tool column, the likeliest first."""
    values, packages = _filled(table, Role.VALUE), _filled(table, Role.PACKAGE)
    both = [f"{table.label(value)}+{table.label(p)}" for value in values[:1] for p in packages[:1]]
    others = [c for c in table.filled_columns if c not in (*values, *table.headed(Role.PLACEMENT))]
    return [*both, *map(table.label, values + others)]


def _filled(table: Table, role: Role) -> list[int]:
    columns = table.headed(role)
    if role is Role.VALUE and table.headed(role, CLEAR):
        # Of a "Value" and a "Comment", the one that tells more parts apart comes first.
        columns += [c for c in table.filled_columns if rank(table.heading(c), role) == CLEAR]
        columns = sorted(dict.fromkeys(columns), key=lambda c: -len(table.first_values(c)))
    elif role is Role.VALUE and table.headed(Role.DESIGNATOR, EXACT):
        columns = table.columns_called("name") + columns  # as in EasyEDA's bill of materials
    return [column for column in columns if column in table.filled_columns]


def in_own_words(table: Table, answer: str | None) -> Table:
    """Let "Val+Package" choose the columns of a board that calls them Comment and Footprint."""
    names = (answer or "").split("+")
    if not answer or not table.is_board or table.joined or all(map(table.columns_called, names)):
        return table
    columns = []
    for name in names:
        roles = [role for role in (Role.VALUE, Role.PACKAGE) if rank(name, role) in (EXACT, CLEAR)]
        alike = [c for role in roles for c in _filled(table, role)]
        # A maker's part number is no stand-in for a value.
        alike = [c for c in alike if rank(table.heading(c), Role.VALUE) != POSSIBLE]
        if not (found := table.columns_called(name) or alike):
            return table
        columns.append(found[0])
    own = "+".join(map(table.label, columns))
    remark = (
        f"{quoted(own)} was read for {quoted(answer)}. A part that two CAD programs spell "
        "differently counts as two feeders."
    )
    table = table.with_joined(own)
    return replace(table, joined=(answer, columns[0]), remarks=(*table.remarks, (remark, ())))


def remark_on_rows(table: Table, notes: Notes) -> None:
    """Point out rows that the line may not place in this pass."""
    body = table.body
    if (spare := matches(body.cells, _NOT_FITTED)).any():
        first = int(spare.argmax())
        condition = f"{table.label(int(body.columns[first]))}!={body.cells[first].as_py()}"
        caveat = (
            "A part that is marked as not fitted was read too. Leave it out with "
            f"--where {quoted(condition)}."
        )
        notes.warn(caveat, table.name, list(dict.fromkeys(body.lines[body.rows[spare]])))
    for column in table.filled_columns:
        if table.holds(column, _SIDE) and len(sides := table.first_values(column)) > 1:
            condition = f"{table.label(column)}={sides[0]}"
            caveat = f"Both sides of the board were read. For one side, add --where {condition}."
            notes.warn(caveat, table.name)


def check_packages(tables: Sequence[Table], notes: Notes) -> str | None:
    """Warn where one name comes in two packages, and return the tool column that parts them."""
    packages: dict[str, dict[str, str]] = defaultdict(dict)
    spellings, answer = {}, None
    for table in tables:
        tools = [column for column, role in table.roles.items() if role == "tool"]
        free = [column for column in table.headed(Role.PACKAGE) if column not in table.roles]
        if len(tools) != 1 or not free:
            continue
        answer = answer or f"{table.label(tools[0])}+{table.label(free[0])}"
        columns = (table.body.column(column).to_pylist() for column in (tools[0], free[0]))
        for name, package in filter(all, dict.fromkeys(zip(*columns, strict=True))):
            spellings[name_key(name)] = name
            packages[name_key(name)][name_key(package)] = package
    mixed = [
        f"{quoted(spellings[key])} ({some_quoted(each.values())})"
        for key, each in packages.items()
        if len(each) > 1
    ]
    if not mixed:
        return None
    notes.warn(
        f"A value that comes in several packages was taken as one feeder: {some(mixed, '; ')}. "
        f"To give each package its own, set the tool column to "
        f"{quoted(str(answer))} (--tool-column)."
    )
    return answer
