"""What a table looks like on its own: a list of tools, or a count of their uses."""

import re

from toolswitch_core.readers.calls import Calls
from toolswitch_core.readers.messages import Notes, Unrecognised, quoted
from toolswitch_core.readers.names import number_key
from toolswitch_core.readers.tables.headings import CLEAR, EXACT, Role
from toolswitch_core.readers.tables.marks import NUMBER
from toolswitch_core.readers.tables.table import Table
from toolswitch_core.readers.tables.tool_list import switch_time_columns

_LIST_NAME = re.compile(
    r"(?i)catalog|katalog|library|master|sizes|tool.?(list|table)|werkzeugliste|\btools\b"
)
_LENGTH = rf"{NUMBER}|[-+]?\.[0-9]+"
_ADD_REQUESTS = "Add a log with one request a row, the programs, or a list of jobs."


def is_named_as_list(table: Table) -> bool:
    return bool(_LIST_NAME.search(table.name))


def sizes_tools(table: Table) -> bool:
    """Whether the table lists tools with their sizes, each tool about once."""
    columns = table.filled_columns
    if not table.headings:
        sized = len(columns) == 2 and table.holds(columns[1], NUMBER) and len(table.body) > 1
        return sized and not table.time_like_columns and _share_of_new_tools(table) == 1
    sizes = table.headed(Role.SIZE) or table.headed(Role.LENGTH, EXACT)
    return bool(sizes or table.headed(Role.RESIDENT)) and _has_tool_a_row(table)


def describes_tools(table: Table) -> bool:
    """Whether it lists tools with diameters, switch times, names or pockets, each about once."""
    tool = _tool_column(table)
    details = [column for column in table.headed(Role.DETAIL) if column != tool]
    detailed = details and table.headed(Role.TOOL, CLEAR) and _share_of_new_tools(table) == 1
    if len(table.body) < 2 or table.headed(Role.STEP):  # a setup sheet has an order
        return False
    return bool(detailed or _measures_tools(table)) and _has_tool_a_row(table)


def refuse_summary(table: Table, alone: bool) -> None:
    """Refuse a table that gives each tool once, with a count of its uses.

    Unless the table is `alone` of its kind, a plain "count" may be a board's count of parts.
    """
    counts = table.headed(Role.USES) if alone else table.headed(Role.USES, EXACT)
    tool = _tool_column(table)
    counts = [c for c in counts if c != tool and table.holds(c, r"[0-9][0-9.,' ]*%?")]
    dated = set(table.headed(Role.TIME)) & set(table.time_like_columns)
    if (
        not counts
        or dated
        or table.is_board
        or _names_jobs(table)
        or _share_of_new_tools(table) < 1
    ):
        return
    if not table.numbers_rows(counts[0]) or table.headed(Role.USES, EXACT):
        raise Unrecognised(
            f"{table.name}: this is a usage summary. Column {quoted(table.label(counts[0]))} says "
            "how often each tool was used, but not in which order, and the switches depend on "
            f"the order. {_ADD_REQUESTS}"
        )


def refuse_tool_list(table: Table, beside_machine_files: bool) -> None:
    """Refuse a supposed log that in fact describes each tool once."""
    if not _may_list_tools(table) or _share_of_new_tools(table) < 1:
        return
    if _measures_tools(table) or table.headed(Role.RESIDENT):
        insist = "If its rows are the requests, choose the format request-log."
        raise Unrecognised(f"{no_requests_in(table.name)} {insist}")
    if beside_machine_files and len(table.filled_columns) > 1:
        raise Unrecognised(
            f"{table.name}: it names each tool once, with no times or jobs, as a tool list or a "
            'summary does. If its rows are requests, add a column "job" or "time".'
        )


def remark_on_single_uses(table: Table, calls: Calls, notes: Notes) -> None:
    """Warn of a log in which no tool recurs, since it may be a tool list."""
    once_each = len(set(map(number_key, calls.tools))) == len(calls.requests) > 2
    if once_each and len(table.filled_columns) > 1 and _may_list_tools(table):
        remark = "No tool comes twice. If this is a tool list or a summary, it has no order of use."
        notes.warn(f"{remark} {_ADD_REQUESTS}", table.name)


def _may_list_tools(table: Table) -> bool:
    has_order = table.time_like_columns or table.headed(Role.STEP)
    return len(table.body) > 1 and bool(table.headings) and _has_tool_a_row(table) and not has_order


def no_requests_in(tool_lists: str) -> Unrecognised:
    return Unrecognised(
        f"{tool_lists}: this is a tool list, and holds no requests. {_ADD_REQUESTS}"
    )


def tools_named(table: Table) -> set[str]:
    return table.keys(_tool_column(table))


def _measures_tools(table: Table) -> bool:
    lengths = [column for column in table.headed(Role.LENGTH) if table.holds(column, _LENGTH)]
    measured = table.headed(Role.LENGTH, CLEAR) or (lengths and table.headed(Role.TOOL))
    return bool(measured or switch_time_columns(table))


def _names_jobs(table: Table) -> bool:
    return bool(
        table.headed(Role.JOB, CLEAR) if table.headed(Role.TOOL) else table.headed(Role.JOB)
    )


def _has_tool_a_row(table: Table) -> bool:
    if not table.filled_columns or table.headed(Role.JOB, CLEAR):
        return False
    if table.is_board and not is_named_as_list(table):
        return False
    times = set(table.time_like_columns).difference(
        switch_time_columns(table), table.headed(Role.DURATION)
    )
    return is_named_as_list(table) or (not times and _share_of_new_tools(table) >= 0.75)


def _tool_column(table: Table) -> int:
    if table.joined:
        return table.joined[1]
    return (table.headed(Role.TOOL) or table.filled_columns or [0])[0]


def _share_of_new_tools(table: Table) -> float:
    return len(table.body.column(_tool_column(table)).unique()) / max(1, len(table.body))
