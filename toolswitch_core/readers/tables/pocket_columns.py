"""Which column of a magazine file means what."""

import re
import unicodedata
from collections.abc import Sequence, Set
from dataclasses import replace

from toolswitch_core.readers.messages import Notes, problem, quoted, some_quoted
from toolswitch_core.readers.names import number_key
from toolswitch_core.readers.tables.headings import Role, is_identifier
from toolswitch_core.readers.tables.marks import without_dittos
from toolswitch_core.readers.tables.table import Table
from toolswitch_core.readers.tables.tool_list import switch_time_columns

Columns = dict[str, int]
POCKET = r"(?:(?:pockets?|pot|slots?|platz|p|no\.?) ?)?#?([0-9]{1,9})(?:[.,]0+)?"

_NUMBER = "(?:id|no|nr|num|number|nummer|index)?"
_PLACE = "(?:pocket|pot|slot|position|pos|station|place|platz|emplacement|posto|bolsillo)"
# Best first. "Pockets" is a tool's size if another column says where it is.
_POCKET_HEADINGS = (
    f"(?:first|start|from|tool|mag|magazine?)?{_PLACE}{_NUMBER}(?:from|von)?",
    "p|from|von|location|magazine?",
    "pockets|pots|slots|positions|platze",
)
_OTHER_HEADINGS = {
    "last pocket": f"(?:last|end|to){_PLACE}|{_PLACE}(?:to|bis)|to|bis",
    "last use": "lastuserank",
    "seconds": "(?:switch)?seconds",
    "wide pocket": "widepocket",
}
_ROLES = {"size": Role.SIZE, "resident": Role.RESIDENT}
_REMEDY = 'Give it two columns headed "pocket" and "tool".'


def choose_sheet(file: str, tables: Sequence[Table]) -> Table:
    """Of a workbook's sheets, the one with pockets."""
    if not any(table.headings or len(table.body) for table in tables):
        raise problem(file, f"the file is empty. {_REMEDY}")
    tables = [_with_headings(t) for t in tables if not {"action", "instruction"} <= {*t.headings}]
    if not tables:
        raise problem(file, "this is a setup sheet. Give the final magazine instead.")
    if len(tables) > 1:
        tables = [table for table in tables if _pocket_columns(table)]
    if len(tables) != 1:
        cause = "several sheets list pockets" if tables else "no sheet lists pockets"
        raise problem(file, f"{cause}. Save the magazine's sheet as a file of its own. {_REMEDY}")
    return tables[0]


def find(table: Table, known_tools: Set[str], notes: Notes) -> Columns:
    known = set(map(number_key, known_tools))
    if not table.headings:
        return _without_headings(table, notes)
    pockets = _pocket_columns(table)
    if len(pockets) > 1:
        headings = some_quoted(map(table.heading, pockets))
        raise problem(table.name, f"each of {headings} may give the pocket. Rename all but one.")
    columns = {"pocket": pockets[0]} if pockets else {}
    candidates = [(role, _headed(table, pattern)) for role, pattern in _OTHER_HEADINGS.items()]
    candidates.append(("seconds", switch_time_columns(table)))
    for role, found in candidates + [(role, table.headed(kind)) for role, kind in _ROLES.items()]:
        for column in found:
            if column not in (*columns.values(), *table.headed(Role.LENGTH)):
                columns.setdefault(role, column)
    columns["tool"] = _tool_column(table, known, taken=set(columns.values()))
    table.check_row_lengths(list(columns.values()), notes)
    if unused := [column for column in table.filled_columns if column not in columns.values()]:
        if not pockets:
            headings = some_quoted(map(table.label, unused))
            raise problem(
                table.name, f"no column is headed as the pocket, only {headings}. {_REMEDY}"
            )
        notes.add(f"Columns not used: {some_quoted(map(table.label, unused))}.", table.name)
    return columns


def _with_headings(table: Table) -> Table:
    """Logs have no pockets, so the search for a log's headings may have missed these."""
    if table.headings or not len(table.body):
        return table
    body, _ = without_dittos(table.body.between(1))
    headed = replace(table, headings=tuple(table.body.row(0)), body=body)
    return headed if _pocket_columns(headed) else table


def _headed(table: Table, pattern: str) -> list[int]:
    def letters(heading: str) -> str:
        without_units = re.sub(r"(?<=.)[(\[].*[)\]]", "", heading[:80])
        return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", without_units))).lower()

    return [at for at, text in enumerate(table.headings) if re.fullmatch(pattern, letters(text))]


def _pocket_columns(table: Table) -> list[int]:
    return next(filter(None, (_headed(table, pattern) for pattern in _POCKET_HEADINGS)), [])


def _tool_column(table: Table, known: Set[str], taken: Set[int]) -> int:
    free = [column for column in range(len(table.headings)) if column not in taken]
    headed = [column for column in table.headed(Role.TOOL) if column in free]
    headed += [column for column in free if is_identifier(table.heading(column))]
    if not headed and len(free) != 1:
        raise problem(table.name, f"no heading names the tool. {_REMEDY}")
    # Numbers under another heading may match the jobs' tools by chance; names do not.
    named = [column for column in free if not table.holds(column, r"[-+0-9.,]+")]
    return max((headed or free) + named, key=lambda column: len(table.keys(column) & known))


def _without_headings(table: Table, notes: Notes) -> Columns:
    filled = table.filled_columns
    if len(filled) == 1:
        return {"tool": filled[0]}
    pockets = [column for column in filled if table.holds(column, r"[0-9][-–+0-9., ]*")]
    if len(filled) != 2 or len(pockets) != 1:
        cause = f"without headings it is unclear what {quoted(table.body.row(0)[-1])} is."
        raise problem(table.name, f"{cause} {_REMEDY}", table.body.lines[0])
    notes.warn("There are no headings, so the numbers were taken for pockets.", table.name)
    return {"pocket": pockets[0], "tool": sum(filled) - pockets[0]}
