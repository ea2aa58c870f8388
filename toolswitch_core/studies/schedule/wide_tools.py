"""Tools that take several pockets: where a magazine file puts them, and where they sit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from toolswitch_core.errors import ToolswitchError
from toolswitch_core.model import Instance
from toolswitch_core.pocket_table import PocketRow, PocketTable, WidePocket
from toolswitch_core.readers.messages import problem, quoted
from toolswitch_core.scenario import Scheduling
from toolswitch_core.scheduling import PocketError
from toolswitch_core.scheduling.pockets import Rack, starting_places

_OTHER: dict[WidePocket, WidePocket] = {"first": "middle", "middle": "first"}


def wide_pocket_of(settings: Scheduling) -> WidePocket:
    """The user's choice, or else what the magazine file says of itself, or else "first"."""
    return settings.wide_pocket or (settings.loaded and settings.loaded.wide_pocket) or "first"


def pockets_before_middle(size: int) -> int:
    """A tool of even size has two middle pockets, and sits in the lower one."""
    return (size - 1) // 2


def is_split(pockets: Sequence[int], shape: str) -> bool:
    """Only free positions can split a tool. They do not make the last pocket adjoin the first."""
    return shape == "any" and any(high != low + 1 for low, high in pairwise(sorted(pockets)))


@dataclass(frozen=True)
class LoadedPockets:
    """The pockets of the tools in a magazine file, which often gives one pocket for a wide tool.

    Attributes:
        rows: the file's row of each tool that has a pocket, by the tool's number in `instance`.
    """

    table: PocketTable
    rows: Mapping[int, PocketRow]
    instance: Instance
    capacity: int
    settings: Scheduling

    def read(self) -> tuple[dict[int, tuple[int, ...]], list[str]]:
        """Return the scheduler's `start_pockets`, and a warning if they rest on a guess."""
        stated = self.table.wide_pocket or self.settings.wide_pocket
        reading = stated or "first"
        other = _OTHER[reading]
        in_doubt = [row for tool, row in self.rows.items() if self._overhang(tool, "middle")]
        if not in_doubt or self.table.wide_pocket or self._fault(other):
            return self._pockets_or_error(reading), []
        fault = self._fault(reading)
        if fault is None and stated:
            return self._pockets(reading), []
        if fault is None:
            example = f"{quoted(in_doubt[0].tool)} in pocket {in_doubt[0].pockets[0]}"
            return self._pockets(reading), [
                f"{self.table.name} has {example}, which was taken as the first of its pockets. "
                "If it sits there and blocks both neighbours, set a wide tool's pocket to middle "
                "(--wide-pocket middle) and plan again; if not, set it to first."
            ]
        hint = (
            f"makes sense only if it gives each wide tool's {other} pocket, not its {reading}. "
            f"If it does, set a wide tool's pocket to {other} (--wide-pocket {other})."
        )
        if reading == "first" and self.settings.pockets == "any":  # a kit may be split
            return self._pockets(reading), [f"For single wide tools, {self.table.name} {hint}"]
        raise self._located(fault, f" The file {hint}")

    def _overhang(self, tool: int, reading: WidePocket) -> int:
        """How many of the tool's pockets come before the one that the file gives."""
        if reading == "first" or len(self.rows[tool].pockets) > 1:
            return 0
        return pockets_before_middle(int(self.instance.sizes[tool]))

    def _pockets(self, reading: WidePocket) -> dict[int, tuple[int, ...]]:
        if reading == "first":
            return {tool: row.pockets for tool, row in self.rows.items()}
        return {tool: self._around_middle(tool) for tool in self.rows}

    def _around_middle(self, tool: int) -> tuple[int, ...]:
        (middle, *others), size = self.rows[tool].pockets, int(self.instance.sizes[tool])
        if others or not 1 <= middle <= self.capacity:
            return self.rows[tool].pockets
        first = middle - self._overhang(tool, "middle")
        if self.settings.pockets == "row" and not 1 <= first <= self.capacity - size + 1:
            raise PocketError(
                f'Tool "{self.instance.names[tool]}" takes {size} pockets around pocket {middle}, '
                f"past the end of a row of {self.capacity}. Correct its pocket, or choose a ring.",
                tool,
            )
        return tuple((first - 1 + step) % self.capacity + 1 for step in range(size))

    def _pockets_or_error(self, reading: WidePocket) -> dict[int, tuple[int, ...]]:
        try:
            return self._pockets(reading)
        except PocketError as error:
            raise self._located(error) from None

    def _fault(self, reading: WidePocket) -> ToolswitchError | None:
        """Return what keeps a wide tool from having adjacent pockets under this reading."""
        rack = Rack(self.capacity, "row" if self.settings.pockets == "row" else "ring")
        try:
            starting_places(self.instance, rack, self._pockets(reading))
        except ToolswitchError as error:
            return error
        return None

    def _located(self, error: ToolswitchError, hint: str = "") -> ToolswitchError:
        line = self.rows[error.tool].line if isinstance(error, PocketError) else None
        return problem(self.table.name, f"{error}{hint}", line)
