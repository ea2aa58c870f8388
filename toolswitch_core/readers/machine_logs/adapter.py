"""MTConnect's adapter protocol: `timestamp|item|value|item|value...`, commands and assets.

Logs run to hundreds of megabytes, so lines are sifted and cut in Arrow, not in Python.
"""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from toolswitch_core.readers.arrays import (
    Indices,
    Times,
    distinct,
    flags,
    is_filled,
    last_known,
    matches,
)
from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.messages import Notes
from toolswitch_core.readers.options import DAY_FIRST
from toolswitch_core.readers.tables.odd_times import stray_years
from toolswitch_core.readers.times import parse_times

STAMP = r"[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}:[0-9]{2}"
NUMBER = r"[-+]?[0-9]{1,15}(?:\.[0-9]*)?"

_MULTILINE = "--multiline--"
_ASSET = r"\|\s*@[A-Z_]+@\s*\|.*"
# Level, native code, severity, qualifier and text. No item is named "", "HIGH" or "LOW".
_CONDITION = r"(?i)\|(normal|warning|fault|unavailable)\|[^|]*\|[^|]*\|(high|low)?\|[^|]*"
_QUOTED = re.compile(r'(?<=\|)\s*"((?:[^"\\|]|\\.)*)"\s*(?=\||$)')
_ESCAPED_BAR = "\x01"  # decoded text never holds it
_MESSAGE_ITEM = r"[^ ]*(msg|message)[^ ]*"
_NO_WORD = r"[-+0-9.:@ TZ]*"  # a timestamp, a number or nothing
_LINE_APART = np.timedelta64(400, "ms")  # without times, only neighbouring lines are near in time


def reports(text: Text, sieve: str, is_wanted: Callable[[str], bool], notes: Notes) -> pd.DataFrame:
    """The reports of wanted items, from the lines that match `sieve`.

    Columns: `item`, `value`, `device` (as last set by a command), `time`, and `dated`, which is
    false where the log has no calendar and `time` only tells how far apart two reports are.
    """
    text = _unwrapped(text)
    numbers, lines = text.lines_matching(rf"{sieve}|^\s*\* *device *:|{_MULTILINE}")
    kept = ~_in_assets(text.name, numbers, lines, notes)
    numbers, lines = numbers[kept], pc.ascii_trim_whitespace(lines.filter(kept))
    devices = _devices(lines)
    rows = pc.split_pattern(_one_field_a_value(lines), "|")
    cells, starts = pc.ascii_trim_whitespace(rows.flatten()), rows.offsets.to_numpy()
    items, row_of = _item_positions(cells, starts, is_wanted)
    stamps = pc.if_else(items == starts[row_of], "", cells.take(starts[row_of]))
    times, dated = _times(text.name, stamps, numbers[row_of], notes)
    values = pc.replace_substring(cells.take(items + 1), _ESCAPED_BAR, "|")
    return pd.DataFrame(
        {
            "item": cells.take(items).to_pandas(),
            "value": values.to_pandas(),
            "device": devices[row_of],
            "time": times,
            "dated": dated,
        }
    )


def _unwrapped(text: Text) -> Text:
    """Rejoin the lines of a log that was copied from a terminal and broken at its edge."""
    if _MULTILINE in text.head or not re.search(f"(?m)^{STAMP}", text.head):
        return text
    lengths = [len(line) for line in text.head.split("\n")]
    broken = len(re.findall(rf"(?m)^(?!{STAMP}|\*|\||$)", text.head))
    if max(lengths) < 72 or not broken or lengths.count(max(lengths)) < broken / 4:
        return text
    if max(lengths) not in (72, 79, 80, 100, 120, 132) and lengths.count(max(lengths)) < 5:
        return text
    joined = text.data.replace(b"\n", b"")
    return replace(text, data=re.sub(f"(?={STAMP})".encode(), b"\n", joined))


def _in_assets(file: str, numbers: Indices, lines: pa.Array, notes: Notes) -> NDArray[np.bool_]:
    """Mark the lines of assets, which run from `--multiline--TAG` to a line of just that."""
    inside = np.zeros(len(lines), bool)
    marks = np.flatnonzero(flags(pc.match_substring(lines, _MULTILINE)))
    opened: dict[str, int] = {}
    unclosed: list[int] = []
    for index, line in zip(marks.tolist(), lines.take(marks).to_pylist(), strict=True):
        before, _, tag = line.strip().partition(_MULTILINE)
        if before:
            unclosed += opened.values()
            opened = {tag: index}
        elif tag in opened:
            inside[opened.pop(tag) + 1 : index + 1] = True
    if unclosed := [*unclosed, *opened.values()]:
        remark = "An asset's text has no end, so the lines after it were read as reports."
        notes.add(remark, file, numbers[unclosed])
    return inside


def _devices(lines: pa.Array) -> NDArray[np.object_]:
    """For each line, the device that `* device: NAME` last chose."""
    is_command = matches(lines, r"\* *device *:.*")
    names = [line.partition(":")[2].strip() for line in lines.filter(is_command).to_pylist()]
    return np.array(["", *names], object)[is_command.cumsum()]


def _one_field_a_value(lines: pa.Array) -> pa.Array:
    """Remove commands, assets and quotes, and cut each condition down to one field."""
    quoted = flags(pc.match_substring(lines, '"'))
    if quoted.any():
        plain = [_QUOTED.sub(_unquoted, line) for line in lines.filter(quoted).to_pylist()]
        lines = pc.replace_with_mask(lines, quoted, pa.array(plain, pa.string()))
    lines = pc.replace_substring_regex(lines, rf"^\*.*|{_ASSET}", "")
    return pc.replace_substring_regex(lines, _CONDITION, "|")


def _unquoted(field: re.Match[str]) -> str:
    return re.sub(r"\\(.)", r"\1", field[1]).replace("|", _ESCAPED_BAR)


def _item_positions(
    cells: pa.Array, starts: Indices, is_wanted: Callable[[str], bool]
) -> tuple[Indices, Indices]:
    """The cells that name a wanted item, and their rows.

    Only the agent's device model says which items are messages, with two fields, so a name may
    stand in any column. It is an item, and no value, if a number follows it, as no item is named
    by a number. Failing that, the fields before or after it must pair up.
    """
    texts, text_of = distinct(cells)
    hopeful = np.flatnonzero(~matches(texts, _NO_WORD))
    wanted = [
        index
        for index, name in zip(hopeful, texts.take(hopeful).to_pylist(), strict=True)
        if is_wanted(name)
    ]
    found = np.flatnonzero(np.isin(text_of, wanted))
    rows = np.searchsorted(starts, found, side="right") - 1
    has_value = found + 1 < starts[rows + 1]
    found, rows = found[has_value], rows[has_value]
    column, last = found - starts[rows], starts[rows + 1] - 1

    def follows_message(distance: int) -> NDArray[np.bool_]:
        before = cells.take(np.maximum(found - distance, 0))
        return (column > distance) & matches(before, _MESSAGE_ITEM)

    numbered = matches(cells.take(found + 1), f"{NUMBER}|UNAVAILABLE")
    pairs_after = ((last - found) % 2 == 1) & (is_filled(cells.take(last)) | (last == found + 1))
    paired = ((column % 2 == 1) | pairs_after) & ~follows_message(2)
    is_item = (numbered | paired) & ~(follows_message(1) & (column % 2 == 0))
    is_item &= ~((column == 2) & matches(cells.take(starts[rows]), _NO_WORD))  # the first value
    return found[is_item], rows[is_item]


def _times(file: str, stamps: pa.Array, lines: Indices, notes: Notes) -> tuple[Times, bool]:
    """A timestamp may be empty, or milliseconds from any start, and may end with `@duration`."""
    stamps = pc.replace_substring_regex(stamps, "@.*", "")
    relative = matches(stamps, NUMBER)
    dated = is_filled(stamps) & ~relative
    start = np.datetime64(0, "ms")
    if dated.any():
        return _calendar(file, pc.if_else(dated, stamps, ""), lines, notes), True
    if relative.any():
        offsets = pc.cast(pc.if_else(relative, stamps, "0"), pa.float64()).to_numpy()
        return start + offsets[last_known(relative)].astype("timedelta64[ms]"), False
    return start + lines * _LINE_APART, False


def _calendar(file: str, stamps: pa.Array, lines: Indices, notes: Notes) -> Times:
    """Parse the timestamps, replacing any that are cut short or from a clock not yet set."""
    stamped, whole = is_filled(stamps), matches(stamps, f"{STAMP}.*")
    sound = whole if whole.any() else stamped.copy()
    times = parse_times(file, pc.if_else(sound, stamps, ""), lines, DAY_FIRST, notes)
    sound[sound] = ~stray_years(times[sound])
    if (faulty := stamped & ~sound).any():
        remark = "A timestamp is cut short, or years from the others. The one beside it was taken."
        notes.add(remark, file, np.unique(lines[faulty]))
    return times[last_known(sound)]
