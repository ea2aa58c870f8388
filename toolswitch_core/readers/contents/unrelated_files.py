"""Beside programs and machine logs, notes and setup sheets must not become requests."""

from collections.abc import Sequence

from toolswitch_core.readers.calls import Part
from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.messages import Unrecognised
from toolswitch_core.readers.names import number_key, program_key
from toolswitch_core.readers.recognition import first_rows
from toolswitch_core.readers.tables.headings import heading_score

_WEAK_HEADINGS = 2


class Subject:
    """The programs and tools named in machine files, to tell related text from unrelated."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self._programs = {
            program_key(name) for part in parts for name in (part.calls.file, *part.aliases)
        }
        self._tools = {number_key(tool) for part in parts for tool in part.calls.tools}

    def check(self, text: Text) -> None:
        """Raise `Unrecognised` unless the text has headings, or names those programs or tools."""
        rows = first_rows(text)
        if any(heading_score(row) > _WEAK_HEADINGS for row in rows):
            return
        names = rows[0][0].split() if len(rows) == 1 == len(rows[0]) else [row[0] for row in rows]
        recur = len(set(names)) <= 0.8 * len(names) and all(map(str.isalnum, names))
        if not recur and sum(map(self._is_in, rows)) < len(rows) / 2:
            raise Unrecognised(
                f"{text.name}: it has no known headings, and is not about the other files' "
                'programs or tools. If it lists requests, put the heading "tool" above them.'
            )

    def _is_in(self, row: list[str]) -> bool:
        cells = row if len(row) > 1 else [row[0], *row[0].split()[:1]]
        return (
            any(program_key(cell) in self._programs for cell in cells)
            or any(number_key(cell) in self._tools for cell in cells[:2])
            or all(number_key(word).isdecimal() for word in " ".join(row[:2]).split())
        )
