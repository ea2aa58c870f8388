"""Diameters and widths, and the user's rule that turns them into slots."""

import re
from dataclasses import dataclass

from toolswitch_core import limits
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.readers.messages import quoted
from toolswitch_core.readers.tables.headings import length_unit
from toolswitch_core.readers.tables.marks import AMOUNT

_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "in": 25.4}
_UNIT = r'(?:mm|cm|inch(?:es)?|in\.?|zoll|"|″)'
_LENGTH = re.compile(
    rf"(?i)(?:[ø⌀φ]|dia\.?|d=?)? ?\+?"
    rf"(?:(?P<amount>{AMOUNT})|(?:(?P<whole>[0-9]{{1,3}})[ -])?"
    rf"(?P<over>[0-9]{{1,3}})/(?P<under>[1-9][0-9]{{0,2}})) ?(?P<unit>{_UNIT})?"
)
_STEP = re.compile(
    rf"(?i)(?:over|above|>)? ?(?P<limit>[0-9]{{1,9}}(?:\.[0-9]{{1,9}})?) ?(?P<unit>{_UNIT})? ?"
    r"(?::|=|takes?) ?(?P<slots>[0-9]{1,4})(?: slots?| pockets?)?\.?"
)
PLAINLY_A_LENGTH = rf"[ø⌀φ] ?[0-9].*|[0-9][0-9.,/ -]*{_UNIT}"


@dataclass(frozen=True)
class SizeRule:
    """A tool over a step's limit takes that step's slots. One over no limit takes 1.

    `steps` pair a limit with its slots, rising. `unit` is that of the limits, if they state one.
    """

    steps: tuple[tuple[float, int], ...]
    unit: str | None

    @classmethod
    def parse(cls, text: str) -> "SizeRule":
        """Read a rule such as "over 80 mm takes 3, over 150 mm takes 5" or "80:3,150:5"."""
        found = [_STEP.fullmatch(" ".join(each.split())) for each in re.split("[,;]| and ", text)]
        steps = sorted((float(step["limit"]), int(step["slots"])) for step in found if step)
        units = {_unit(step["unit"]) for step in found if step} - {None}
        slots = [1, *(size for _, size in steps), limits.MAX_TOOL_SIZE]
        if len(dict(steps)) < len(found) or len(units) > 1 or slots != sorted(slots):
            raise ToolswitchError(
                f'{quoted(text)} is no size rule. Write it like "over 80 mm takes 3" or '
                '"80:3,150:5", in one unit, with more slots for larger tools.'
            )
        return cls(tuple(steps), units.pop() if units else None)

    def slots(self, cell: str, heading: str) -> int | None:
        """The slots for a cell's length, or None if it is no length.

        A number without a unit has the heading's unit, or else the rule's.
        """
        if not (found := _LENGTH.fullmatch(cell)):
            return None
        if found["amount"]:
            length = float(found["amount"].replace(",", "."))
        else:
            length = int(found["whole"] or 0) + int(found["over"]) / int(found["under"])
        unit = _unit(found["unit"]) or length_unit(heading) or self.unit or "mm"
        length *= _MILLIMETRES[unit] / _MILLIMETRES[self.unit or length_unit(heading) or "mm"]
        return max((slots for limit, slots in self.steps if round(length, 6) > limit), default=1)

    def describe(self, heading: str) -> str:
        unit = self.unit or length_unit(heading)
        steps = [f"over {limit:g}{f' {unit}' * bool(unit)} takes {n}" for limit, n in self.steps]
        return ", ".join([*steps, "the rest 1"])


def _unit(text: str | None) -> str | None:
    return text and (length_unit(f"({text})") or "in")
