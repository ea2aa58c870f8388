"""A table with one tool a row: its size, whether it is resident, and its own switch time."""

import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass

import numpy as np

from toolswitch_core.readers.arrays import distinct, is_filled
from toolswitch_core.readers.calls import Calls, StatedSize
from toolswitch_core.readers.messages import Notes, problem, quoted
from toolswitch_core.readers.names import number_key, shortened, tidy
from toolswitch_core.readers.options import NONE, ReadOptions
from toolswitch_core.readers.tables.grid import Grid
from toolswitch_core.readers.tables.headings import CLEAR, Role, best_columns, is_identifier
from toolswitch_core.readers.tables.marks import AMOUNT, NO, NUMBER, YES, blanked
from toolswitch_core.readers.tables.sizes import is_length, read_sizes, size_candidates
from toolswitch_core.readers.tables.table import Table

_LONGEST_SWITCH = 86_400
_MINUTES = re.compile(r"(?i)(?<![a-z])min(?:s|ute[ns]?)?(?![a-z])")
_SECONDS = re.compile(r"(?i)(?<![a-z])(?:s|se[ck]s?|seconds?|sekunden)(?![a-z])")
_SWITCH_TIME = re.compile(rf"({AMOUNT}) ?([a-z]*)\.?")


@dataclass(frozen=True)
class ToolList:
    """What the tool lists say.

    `seconds` and `descriptions` are keyed by `number_key`. A description comes with the tool's
    name.
    """

    sizes: list[StatedSize]
    resident: list[str]
    seconds: Mapping[str, float]
    descriptions: Mapping[str, tuple[str, str]]

    @classmethod
    def of_all(cls, lists: Sequence["ToolList"]) -> "ToolList":
        return cls(
            [size for each in lists for size in each.sizes],
            [tool for each in lists for tool in each.resident],
            {tool: seconds for each in lists for tool, seconds in each.seconds.items()},
            {tool: text for each in lists for tool, text in each.descriptions.items()},
        )

    def seconds_of(self, tool: str) -> float | None:
        return self.seconds.get(number_key(tool)) if self.seconds else None

    def spare_beside(self, tools: Sequence[str]) -> tuple[tuple[str, int, float | None], ...]:
        """The name, size and switch time of each tool here that is not among `tools`."""
        spare = dict.fromkeys(self.seconds, ("", 1))
        spare |= {number_key(size.tool): (size.tool, size.slots) for size in self.sizes}
        for tool in tools if spare else ():
            spare.pop(number_key(tool), None)
        return tuple(
            (name or key, size, self.seconds.get(key)) for key, (name, size) in spare.items()
        )


def read(
    table: Table, requested: Set[str], must_size: bool, options: ReadOptions, notes: Notes
) -> ToolList:
    """`requested` holds the `number_key` of each tool asked for, to find their column by.

    `must_size` says that the user gave the table for its sizes, so that none is a fault.
    """
    if not len(table.body):
        raise problem(table.name, "the tool list has no rows. Add a tool and its size a row.")
    tool = _tool_column(table, requested, options)
    size = _size_column(table, tool, must_size, options)
    resident, seconds = table.headed(Role.RESIDENT)[:1], switch_time_columns(table)[:1]
    table.check_row_lengths([tool, size, *resident, *seconds], notes)
    table.use(tool, "tool")
    cells = blanked(table.body.column(tool))
    if not (named := is_filled(cells)).all():
        notes.add("A row without a tool was skipped.", table.name, table.body.lines[~named])
    if not table.keys(tool) & requested:
        notes.warn("The tool list names none of the requested tools.", table.name)
    if size is None and not (resident or seconds or table.headed(Role.LENGTH, CLEAR)):
        notes.add("This was taken for a tool list, though it gives no sizes.", table.name)
    tools, tool_of_row = distinct(cells)
    by_row = Calls(table.name, tools.to_pylist(), tool_of_row[named], np.append(0, named.cumsum()))
    rows = table.body.keep_rows(named)
    for column in resident:
        table.use(column, "resident")
    return ToolList(
        read_sizes(table, size, by_row, options, notes),
        _resident_tools(table.name, rows, tool, resident[0]) if resident else [],
        switch_times(table, rows, tool, seconds[0], notes) if seconds else {},
        _descriptions(table, rows, tool),
    )


def _descriptions(table: Table, rows: Grid, tool: int) -> dict[str, tuple[str, str]]:
    free = [column for column in table.filled_columns if column not in table.roles]
    found = best_columns([table.heading(column) for column in free], Role.DESCRIPTION)
    if not found:
        return {}
    table.use(free[found[0]], "description")
    names, texts = rows.column(tool).to_pylist(), blanked(rows.column(free[found[0]])).to_pylist()
    return {
        number_key(name): (tidy(name), shortened(text))
        for name, text in zip(names, texts, strict=True)
        if text
    }


def switch_time_columns(table: Table) -> list[int]:
    """The columns of switch times, without a "change time" that says when a tool was changed."""
    return [
        column
        for column in table.headed(Role.SECONDS)
        if column not in table.time_like_columns or table.holds(column, "0?[0-9]:[0-9:.,]+")
    ]


def _also_called(table: Table, option: str, options: ReadOptions) -> list[int]:
    """The column that was chosen for the requests, if the tool list has it too."""
    if found := table.columns_called(getattr(options, option) or NONE):
        table.answered.add(option)
    return found


def _tool_column(table: Table, requested: Set[str], options: ReadOptions) -> int:
    option = "list_tool_column"
    if options.list_tool_column:
        if (chosen := table.chosen(option, options.list_tool_column)) is not None:
            return chosen
        raise table.ask(option, "a tool list needs a tool column.", table.filled_columns)
    other = [c for role in (Role.SIZE, Role.RESIDENT, Role.LENGTH) for c in table.headed(role)]
    other += switch_time_columns(table)
    free = [column for column in table.filled_columns if column not in other]
    headed = _also_called(table, "tool_column", options) or table.headed(Role.TOOL)
    headed += [c for c in free if is_identifier(table.heading(c))] if table.headings else free[:1]
    # A list often has both numbers and names; the requests show which they use. A column of
    # numbers that is not headed as the tool may be pockets, and match by chance.
    candidates = headed + [c for c in free if c not in headed and not table.holds(c, NUMBER)]
    if not candidates:
        candidates = free
        if len(free) != 1:
            raise table.ask(option, "no heading names the tool.", table.filled_columns)
    return max(candidates, key=lambda column: len(table.keys(column) & requested))


def _size_column(table: Table, tool: int, must_size: bool, options: ReadOptions) -> int | None:
    option = "list_size_column"
    found = _also_called(table, "size_column", options) or size_candidates(table, options)
    if options.list_size_column or found:
        return table.optional_column(option, options.list_size_column, found)
    known = [*table.headed(Role.RESIDENT), *switch_time_columns(table)]
    numeric = [
        column
        for column in table.filled_columns
        if column not in (tool, *known, *table.headed(Role.TOOL), *table.headed(Role.USES))
        and (table.holds(column, NUMBER) or column in table.headed(Role.LENGTH))
    ]
    if len(numeric) == 1 and not table.headings:
        return numeric[0]
    if not must_size and table.headings and not table.headed(Role.RESIDENT):
        return None
    if not all(is_length(table, column) for column in numeric):
        raise table.ask(option, "the size in slots has no clear heading.", numeric)
    if known:
        return None
    if not numeric:
        raise problem(table.name, 'the tool list has no sizes. Add a column headed "size".')
    return table.optional_column(option, None, table.headed(Role.LENGTH, CLEAR) or numeric)


def _resident_tools(file: str, rows: Grid, tool: int, resident: int) -> list[str]:
    marks = [mark.lower() for mark in blanked(rows.column(resident)).to_pylist()]
    for mark, line in zip(marks, rows.lines, strict=True):
        if mark not in YES and mark not in NO:
            cause = f"{quoted(mark)} does not say whether the tool is resident."
            raise problem(file, f"{cause} Write yes or no.", line)
    names = rows.column(tool).to_pylist()
    return [name for name, mark in zip(names, marks, strict=True) if mark in YES]


def switch_times(
    table: Table, rows: Grid, tool: int, column: int, notes: Notes
) -> dict[str, float]:
    heading = table.with_unit(column)
    in_minutes = bool(_MINUTES.search(heading))
    table.use(column, "switch time")
    if not in_minutes and not _SECONDS.search(heading) and table.holds(column, NUMBER):
        remark = 'Column {} was read as seconds. Add "(min)" to its heading for minutes.'
        notes.warn(remark.format(quoted(table.label(column))), table.name)
    times = {}
    names, texts = rows.column(tool).to_pylist(), blanked(rows.column(column)).to_pylist()
    for name, text, line in zip(names, texts, rows.lines, strict=True):
        if not text:
            continue
        if (seconds := _seconds(text.lower(), in_minutes)) is None or seconds > _LONGEST_SWITCH:
            cause = f"{quoted(text)} is no switch time of up to a day."
            raise problem(table.name, f"{cause} Write it like 45, 1.5 min or 1:30.", line)
        times[number_key(name)] = seconds
    return times


def _seconds(text: str, in_minutes: bool) -> float | None:
    """Read a switch time in lower case, such as 45, "1.5 min" or 1:30. None if it is none."""
    if re.fullmatch(r"[0-9]{1,3}(?::[0-5][0-9]){1,2}", text):  # 1:30 is a minute and a half
        return float(sum(int(part) * 60**n for n, part in enumerate(text.split(":")[::-1])))
    if not (found := _SWITCH_TIME.fullmatch(text)):
        return None
    amount, unit = float(found[1].replace(",", ".")), found[2]
    if _MINUTES.fullmatch(unit) or (in_minutes and not unit):
        return amount * 60
    return amount if not unit or _SECONDS.fullmatch(unit) else None
