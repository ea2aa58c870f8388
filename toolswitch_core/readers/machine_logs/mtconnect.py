"""Raw MTConnect adapter logs: which item names the tool in the spindle, and when it changes."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from toolswitch_core.errors import NeedsChoice
from toolswitch_core.readers.arrays import changes
from toolswitch_core.readers.calls import Calls
from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.machine_logs import adapter
from toolswitch_core.readers.messages import Notes, problem, quoted, some
from toolswitch_core.readers.names import machine_name
from toolswitch_core.readers.options import ReadOptions
from toolswitch_core.readers.tables.headings import heading_score

DESCRIPTION = "MTConnect log"

_DATED_RECORD = re.compile(rf"(?m)^ *{adapter.STAMP}[^|\n]{{0,30}}\|[^|\n]+\|")
_UNDATED_RECORD = re.compile(r"(?m)^ *(?:[0-9.@]*\|)? *[A-Za-z@][^|\n]*\|.*")
_COMMAND = re.compile(
    r"(?m)^\* *(?:PONG|(?:shdrVersion|relativeTime|device|uuid|adapterVersion) *:)"
)
_TOOL_ITEMS = (  # the surest first
    re.compile(
        r"(?i)(tool[_ ]?(number|num|no|in[_ ]?spindle)|(current|active|spindle)[_ ]?tool)_?[0-9]*$"
    ),
    re.compile(r"(?i)(tool[_ ]?id|(^|[_:])(tool|tid))_?[0-9]*$"),
    re.compile(r"(?i)tool[_ ]?(asset[_ ]?id|name)_?[0-9]*$"),
)
_NOT_IN_SPINDLE = re.compile(
    r"(?i)(next|prev|last|standby|wait|presel|total|max|count|broken|expired)[^:]*$| .* "
)
_SUFFIX_ITEM = re.compile(r"(?i)(tool[_ ]?)suffix")
_NO_VALUE = ("", "0", "-1", "UNAVAILABLE")
_SAME_CHANGE = np.timedelta64(500, "ms")  # a number and its suffix may be stamped a little apart


def recognises(text: Text) -> bool:
    if "|" not in text.head:
        return False
    if _DATED_RECORD.search(text.head):
        first = next(line for line in text.head.split("\n") if "|" in line and line[0] != "*")
        is_headed = not re.search("[0-9]{2}", first) and heading_score(first.split("|")) > 0
        return not is_headed or _reports_a_tool(first)
    records = _UNDATED_RECORD.findall(text.head)
    if _COMMAND.search(text.head) or "|@ASSET@|" in text.head:
        return bool(records)
    # Without timestamps it could be any table with bars, but there a heading comes only once.
    is_log = len(records) > len(text.head.split("\n")) / 4
    naming = [line for line in records if any(map(_is_tool_item, line.split("|")))]
    repeats_item = len(naming) > 1 and len(set(naming)) > 1
    return is_log and (repeats_item or any(map(_reports_a_tool, records)) or _is_live(records))


def read_reports(text: Text, options: ReadOptions, notes: Notes) -> pd.DataFrame:
    """One file's reports about tools. Only these are kept in memory."""
    chosen = (options.tool_item or "").lower().rpartition(":")[2]

    def is_wanted(item: str) -> bool:
        named = item.lower().rpartition(":")[2] == chosen != ""
        return named or _is_tool_item(item) or bool(_SUFFIX_ITEM.search(item))

    sieve = "|".join(["tool", "tid", *re.findall(r"[a-z0-9_]+", chosen)[-1:]])
    return adapter.reports(text, sieve, is_wanted, notes).assign(file=text.name)


def read(
    files: Sequence[str], reports: Sequence[pd.DataFrame], options: ReadOptions, notes: Notes
) -> Calls:
    """The requests in the reports of one machine, whatever the order of its files."""
    notes.applied("tool_item")
    name, log = some(files), pd.concat(reports, ignore_index=True)
    if dated := bool(log["dated"].all()):
        log = log.sort_values("time", kind="stable")
    else:
        notes.add("Not every report has a date, so the log was read in the order given.", name)
    spellings = {value: machine_name(value) for value in log["value"].unique()}
    values = {old: "" if new.upper() in _NO_VALUE else new for old, new in spellings.items()}
    log = log.assign(item=_full_names(log), value=log["value"].map(values).astype(object))
    item = _tool_item(name, log, options)
    if item is None:
        return Calls.of_jobs(name, [])
    _check_one_machine(log, item, dated, notes)
    tools, times = _tools_in_spindle(log, item)
    tools, times = tools[tools != ""], times[tools != ""]
    new = changes(tools)
    requests, names = pd.factorize(tools[new])
    starts = np.arange(len(requests) + 1)
    return Calls(name, list(names), requests, starts, times[new] if dated else None)


def _is_tool_item(item: str) -> bool:
    return len(item) < 200 and any(pattern.search(item) for pattern in _TOOL_ITEMS)


def _reports_a_tool(line: str) -> bool:
    pairs = pairwise(cell.strip(' "') for cell in line.split("|"))
    return any(
        _is_tool_item(item) and re.fullmatch(f"{adapter.NUMBER}|UNAVAILABLE", value)
        for item, value in pairs
    )


def _is_live(records: Sequence[str]) -> bool:
    return any(re.search(r"\|(?:UN)?AVAILABLE\b|\|execution\|[A-Z]", line) for line in records)


def _full_names(log: pd.DataFrame) -> pd.Series:
    """Where a log is about several devices, an item is named `device:item`."""
    items, devices = log["item"].astype(object), log["device"]
    named = set(devices.unique()) - {""}
    if len(named) < 2:
        prefix = f"{named.pop()}:" if named else ""
        return items.map({item: item.removeprefix(prefix) for item in items.unique()})
    return items.where(items.str.contains(":") | (devices == ""), devices + ":" + items)


def _tool_item(name: str, log: pd.DataFrame, options: ReadOptions) -> str | None:
    if options.tool_item:
        found = _items_called(options.tool_item.lower(), log)
        if not found:
            cause = f"no data item is called {quoted(options.tool_item)}."
            raise problem(name, f"{cause} Check its spelling in the log.")
    else:
        reported = log["item"][log["value"] != ""].unique()
        items = [item for item in reported if not _NOT_IN_SPINDLE.search(item)]
        found = next(filter(None, (_rivals(items, pattern) for pattern in _TOOL_ITEMS)), [])
    if len(found) > 1:
        question = f"{name}: several items report a tool ({some(found)}). Which is this magazine's?"
        raise NeedsChoice(question, "tool_item", found)
    return found[0] if found else None


def _items_called(wanted: str, log: pd.DataFrame) -> list[str]:
    """The items that the user's answer means. It may name the device or leave it out."""
    items, devices = list(log["item"].unique()), log["device"].unique()
    exact = [item for item in items if item.lower() == wanted]
    return exact or [
        item
        for item in items
        if item.lower().endswith(f":{wanted}")
        or any(f"{device}:{item}".lower() == wanted for device in devices)
    ]


def _rivals(items: Sequence[str], pattern: re.Pattern[str]) -> list[str]:
    """The items that match, and those by which other devices report their tools."""
    found = [item for item in items if pattern.search(item)]
    devices = {item.rpartition(":")[0] for item in found}
    others = [i for i in items if _is_tool_item(i) and i.rpartition(":")[0] not in devices]
    return found and found + others


def _check_one_machine(log: pd.DataFrame, item: str, dated: bool, notes: Notes) -> None:
    spans = log[log["item"] == item].groupby("file")["time"].agg(["min", "max"]).sort_values("min")
    if dated and (spans["min"].to_numpy()[1:] < spans["max"].to_numpy()[:-1]).any():
        remark = "The logs overlap in time and were interleaved. Check that they are one machine's."
        notes.add(remark, some(list(spans.index)))
    for file in log["file"][log["value"] != ""].unique():
        if file not in spans.index:
            notes.add(f"The log never reports {quoted(item)}, so it gave no requests.", file)


def _tools_in_spindle(log: pd.DataFrame, item: str) -> tuple[np.ndarray, np.ndarray]:
    """The tool after each report, "" for none, and when. Its suffix is part of its name."""
    suffix_item = re.sub(r"(?i)(tool[_ ]?)(number|num|no|id)", r"\1suffix", item).lower()
    log = log[(log["item"] == item) | (log["item"].str.lower() == suffix_item)]
    times, is_number = log["time"].to_numpy(), (log["item"] == item).to_numpy()
    if is_number.all():
        return log["value"].to_numpy(), times
    numbers = log["value"].where(is_number).ffill().fillna("").to_numpy()
    suffixes = log["value"].where(~is_number).ffill().fillna("").to_numpy()
    half_done = (abs(np.diff(times)) <= _SAME_CHANGE) & (is_number[1:] != is_number[:-1])
    for index in np.flatnonzero(half_done[1:] & half_done[:-1]):  # a report has one partner
        half_done[index + 1] = not half_done[index]
    settled = np.append(~half_done, True)
    return np.where(numbers == "", "", numbers + suffixes)[settled], times[settled]
