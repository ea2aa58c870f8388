"""One set of tools from the jobs, the tool list, the magazine file and the past log."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from toolswitch_core.model import Instance
from toolswitch_core.pocket_table import PocketRow, PocketTable
from toolswitch_core.readers.messages import problem, quoted, some_quoted
from toolswitch_core.readers.names import name_key, number_key
from toolswitch_core.scenario import OwnData

ADD_SIZES = 'Add a column "size" if one is wider.'


@dataclass
class Tool:
    """`size` is None while no file has given one; `row` is where the magazine file has it."""

    name: str
    size: int | None = None
    seconds: float | None = None
    resident: bool = False
    row: PocketRow | None = None
    description: str = ""


class Finder:
    """Finds a name as it is, or else as it may be spelled in another file: t07 or 7 for T7."""

    def __init__(self, names: Sequence[str]) -> None:
        last_first = list(enumerate(names))[::-1]
        self._indexes = [
            (key, {key(name): number for number, name in last_first})
            for key in (str, name_key, number_key)
        ]

    def __call__(self, name: str) -> int | None:
        return next((index[key(name)] for key, index in self._indexes if key(name) in index), None)


@dataclass
class Toolset:
    """The jobs' tools under their own numbers, followed by loaded ones that no job needs."""

    tools: list[Tool]
    loaded: list[int]
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, data: OwnData) -> "Toolset":
        return cls(_tools_of(data), list(data.instance.loaded))

    def load(self, table: PocketTable, data: OwnData, history: OwnData | None) -> None:
        """The magazine holds what `table` says, and the resident tools."""
        others = [Tool(*spare) for spare in data.spare_tools]
        others += [tool for tool in _tools_of(history) if tool.size] if history else []
        find, find_other = (Finder([each.name for each in pool]) for pool in (self.tools, others))
        needed, self.loaded = len(self.tools), []
        for row in table.rows:
            if (number := find(row.tool)) is None:
                number, other = len(self.tools), find_other(row.tool)
                known = Tool("") if other is None else others[other]
                self.tools.append(replace(known, name=row.tool))
            _place(self.tools[number], row, table.name)
            self.loaded.append(number)
        described = Finder([name for name, _ in data.spare_descriptions])
        for tool in self.tools[needed:]:
            if (number := described(tool.name)) is not None:
                tool.description = data.spare_descriptions[number][1]
        if self.loaded and min(self.loaded) >= needed:
            self.warnings.append(
                f"No job needs any tool of {table.name}. Check that it names them as the jobs do."
            )
        sized = any(tool.size and tool.size > 1 for tool in self.tools + others)
        if sized and (unsized := [tool.name for tool in self.tools[needed:] if not tool.size]):
            self.warnings.append(
                f"{table.name} gives no size for {some_quoted(unsized)}, so each counts as 1 slot. "
                + ADD_SIZES
            )

    def instance(self, jobs: Instance) -> Instance:
        return Instance(
            [tool.size or 1 for tool in self.tools],
            jobs.requests,
            job_starts=jobs.job_starts,
            names=[tool.name for tool in self.tools],
            resident=[number for number, tool in enumerate(self.tools) if tool.resident],
            loaded=self.loaded,
        )

    def past(self, history: OwnData) -> Instance:
        """The log, with its tools spelled as they are here."""
        log, ours = history.instance, [tool.name for tool in self.tools]
        names, find = list(log.names), Finder(log.names)
        for name in ours:
            if (number := find(name)) is not None and names[number] not in ours:
                names[number] = name
        if set(names).isdisjoint(ours):
            self.warnings.append(
                f"The past log, {history.label}, names none of these tools, so it changes nothing."
            )
        return Instance(log.sizes, log.requests, job_starts=log.job_starts, names=names)


def _tools_of(data: OwnData) -> list[Tool]:
    instance, unsized = data.instance, set(data.unsized)
    seconds = data.tool_seconds or (None,) * instance.tool_count
    descriptions = data.tool_descriptions or ("",) * instance.tool_count
    return [
        Tool(
            name,
            None if size == 1 and name in unsized else size,
            seconds[tool],
            tool in instance.resident,
            description=descriptions[tool],
        )
        for tool, (name, size) in enumerate(
            zip(instance.names, instance.sizes.tolist(), strict=True)
        )
    ]


def _place(tool: Tool, row: PocketRow, file: str) -> None:
    if tool.row:
        cause = f"{quoted(row.tool)} is the tool that line {tool.row.line} has already."
        raise problem(file, f"{cause} List it once.", row.line)
    size = row.size or (len(row.pockets) if len(row.pockets) > 1 else None)
    if size and tool.size and size != tool.size:
        raise problem(
            file,
            f"{quoted(row.tool)} has size {size} here, and size {tool.size} in the other files. "
            "Correct one of them.",
            row.line,
        )
    tool.row, tool.size, tool.resident = row, tool.size or size, tool.resident or row.resident
    if tool.seconds is None:
        tool.seconds = row.seconds
