"""Excellon drill files for circuit boards: a header defines the drills, and a T word takes one."""

import re

from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.programs import scanning
from toolswitch_core.readers.programs.steps import Do, Step, tool_name

DESCRIPTION = "Excellon drill file"

_DEFINITION = re.compile(r"T[0-9]+(?:[FSBHZ][0-9.]+)*C[0-9]*\.[0-9]+(?:[FSBHZ][-0-9.]+)*$")
_UNITS = re.compile(r"(?:METRIC|INCH)(?:,|$)|FMAT,|M7[12]$")
_HOLE = re.compile(r"[XY][-+]?[0-9]")


def recognises(text: Text) -> bool:
    blocks = scanning.first_blocks(text, lambda line: line.partition(";")[0], most=40)
    if "M48" in blocks[:5]:  # which in G-code enables the overrides
        return any(_DEFINITION.match(block) or _UNITS.match(block) for block in blocks)
    return any(map(_DEFINITION.match, blocks[:10])) and any(map(_HOLE.match, blocks))


def steps(text: Text) -> list[Step]:
    in_header = False
    header_ends = bool(re.search(r"(?ims)^M48.*^\s*(?:%|M95)", text.head))
    defined: set[str | None] = set()

    def line_steps(line: str) -> list[Step]:
        nonlocal in_header
        block = line.partition(";")[0].strip().upper()
        if block in ("M48", "%", "M95"):
            in_header = block == "M48"
        elif block == "M30":
            return [Step(Do.END)]
        elif tool := re.match(r"T([0-9]+)(.?)", block):
            if not in_header or not (header_ends or tool[2]):
                return [Step(Do.LOAD, _drill(tool[1], defined))]
            defined.add(tool_name(tool[1]))
        return []

    return scanning.scan(text, r"^\s*[TM%]", line_steps, has_memory=True)


def _drill(digits: str, defined: set[str | None]) -> str | None:
    """T0103 is drill 1 with the cutter compensation 3, unless the header defines drill 103."""
    whole, first = tool_name(digits), tool_name(digits[:2])
    return first if len(digits) == 4 and whole not in defined and first in defined else whole
