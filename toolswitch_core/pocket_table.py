"""What is in a magazine, as a planner's file says it: tools by name, with their pockets."""

from dataclasses import dataclass
from typing import Literal

WidePocket = Literal["first", "middle"]
"""Which of its pockets a wide tool sits in."""


@dataclass(frozen=True)
class PocketRow:
    """One tool.

    Attributes:
        pockets: all of them, or only the one it sits in, counted from 1; empty if not known.
        size, seconds: its slots and its own switch time, if the file gives them.
        line: where the file names it.
    """

    tool: str
    pockets: tuple[int, ...] = ()
    size: int | None = None
    seconds: float | None = None
    resident: bool = False
    line: int = 0


@dataclass(frozen=True)
class PocketTable:
    """A magazine file.

    Attributes:
        rows: the tool unused for longest comes first.
        notes: what was said on reading the file.
        caveats: those of the notes that state a guess, and so belong on a setup sheet.
        wide_pocket: which pocket the file gives for a wide tool, if it says so itself.
    """

    name: str
    rows: tuple[PocketRow, ...]
    notes: tuple[str, ...] = ()
    caveats: tuple[str, ...] = ()
    wide_pocket: WidePocket | None = None
