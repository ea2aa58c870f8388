"""How readers speak to the user: errors that name a place, and a bounded list of notes."""

from collections.abc import Iterable, Sequence
from typing import Any

from toolswitch_core import limits
from toolswitch_core.errors import ToolswitchError

MAX_NOTES = 30
_EXAMPLES = 4
_LONGEST_QUOTE = 60


class Unrecognised(ToolswitchError):
    """A file in no format that we read. Beside readable files, it is left out with a note."""


class Notes:
    """Collects what the user must be told. A note about many files is told once, with its places.

    `warn` is for a caveat: the result is incomplete or rests on a guess. `add` is for a remark.
    """

    def __init__(self) -> None:
        self._places: dict[str, dict[str, None]] = {}
        self._caveats: set[str] = set()
        self.applied_options: set[str] = set()

    def applied(self, *options: str) -> None:
        """Record that these files have a use for some fields of `ReadOptions`."""
        self.applied_options.update(options)

    def warn(self, caveat: str, file: str = "", lines: Any = ()) -> None:
        self._caveats.add(caveat)
        self.add(caveat, file, lines)

    def add(self, remark: str, file: str = "", lines: Any = ()) -> None:
        places = self._places.setdefault(remark, {})
        if len(lines):
            places[f"{file}, line{'s' * (len(lines) > 1)} {some(lines)}"] = None
        elif file:
            places[file] = None

    def forget(self, file: str) -> None:
        """Drops the remarks on a file that turns out not to be used."""
        for remark, places in list(self._places.items()):
            own = [place for place in places if place == file or place.startswith(f"{file}, line")]
            for place in own:
                del places[place]
            if own and not places:
                del self._places[remark]

    def sentences(self) -> tuple[str, ...]:
        """At most `MAX_NOTES`. Where there are more, remarks are dropped before caveats."""
        return tuple(self._told().values())

    def caveats(self) -> tuple[str, ...]:
        return tuple(text for note, text in self._told().items() if note in self._caveats)

    def _told(self) -> dict[str, str]:
        told = {
            note: f"{some(list(places), '; ')}: {note}" if places else note
            for note, places in self._places.items()
        }
        if len(told) > MAX_NOTES:
            dropped = sorted(told, key=lambda note: note not in self._caveats)[MAX_NOTES - 1 :]
            for note in dropped:
                del told[note]
            more = f"There are {len(dropped):,} more notes. Read fewer files at once to see them."
            told[dropped[0]] = more  # a caveat itself if it stands for one
        return told


def problem(file: str, cause_and_remedy: str, line: Any = None) -> ToolswitchError:
    place = file if line is None else f"{file}, line {line}"
    return ToolswitchError(f"{place}: {cause_and_remedy}")


def some(items: Sequence[object], separator: str = ", ") -> str:
    """The first few items, and how many more there are."""
    shown = separator.join(map(str, items[:_EXAMPLES]))
    return f"{shown} and {len(items) - _EXAMPLES:,} more" if len(items) > _EXAMPLES else shown


def quoted(text: str) -> str:
    return f'"{text}"' if len(text) <= _LONGEST_QUOTE else f'"{text[:_LONGEST_QUOTE]}..."'


def some_quoted(texts: Iterable[str]) -> str:
    return some([quoted(text) for text in texts])


def check_request_count(file: str, count: int) -> None:
    if count > limits.MAX_FILE_REQUESTS:
        raise problem(
            file,
            f"there are more than the limit of {limits.MAX_FILE_REQUESTS:,} requests, "
            "counting repeats. Give a shorter period, or fewer repeats.",
        )


def too_many_tools(file: str) -> ToolswitchError:
    return problem(
        file,
        f"there are more than the limit of {limits.MAX_TOOLS:,} tools. "
        "Check which column names the tools, or give one machine's data.",
    )
