"""Timestamps as machines, spreadsheets and people write them, in UTC where a zone is given."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from toolswitch_core.errors import NeedsChoice
from toolswitch_core.readers.arrays import Indices, Times, distinct, is_filled
from toolswitch_core.readers.messages import Notes, problem, quoted
from toolswitch_core.readers.options import DATE_ORDERS, DAY_FIRST, MONTH_FIRST

CLOCK = "[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?(?:[ \u202f]?(?:[ap]m|uhr))?"
TIME_LIKE = (
    r"(?:[0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}"
    r"|[0-9]{1,2}(?:[-/.][0-9]{1,2}[-/.]|[- ][a-z]{3,9}[- ])(?:[0-9]{2}){1,2})(?:[ T,].*)?"
    f"|[0-9]{{4}}年[0-9]{{1,2}}月[0-9]{{1,2}}日.*|{CLOCK}"
)

Floats = NDArray[np.float64]
_HOUR, _DAY = 3600, 86400
_EPOCH = date(1970, 1, 1)
_SPREADSHEET_EPOCH_DAYS = 25569
_MONTHS = (
    "jan ene gen|feb fev fév|mar mär mrz|apr avr abr|may mai mag|jun juin giu|jul juil lug"
    "|aug aoû ago|sep set|oct okt ott out|nov|dec dez déc dic"
)
_MONTH_NUMBERS = {
    name: number for number, names in enumerate(_MONTHS.split("|"), 1) for name in names.split()
}
_ZONE_HOURS = {
    **dict.fromkeys(["", "z", "utc", "gmt", "uhr"], 0),
    **{"cet": 1, "mez": 1, "bst": 1, "cest": 2, "mesz": 2, "eet": 2, "eest": 3, "jst": 9},
    **{"edt": -4, "est": -5, "cdt": -5, "cst": -6, "mdt": -6, "mst": -7, "pdt": -7, "pst": -8},
}
_DATE_AND_HOUR = r"^(?P<date>.*?)[ T_,]*(?P<hour>[0-9]{1,2}):$"
_REST_OF_CLOCK = (
    r"(?i)^(?P<minute>[0-5][0-9])(?::(?P<second>[0-6][0-9](?:[.,][0-9]+)?))?"
    r"[^a-z0-9+-]?(?P<half>[ap]\.?m\.?)? ?(?P<zone>[a-z]* ?(?:[-+][0-9:]+)?)$"
)
_CLOCK_PARTS = (
    r"(?i)^(?P<hour>[0-9]{1,4}):(?P<minute>[0-5][0-9])(?::(?P<second>[0-6][0-9](?:[.,][0-9]+)?))?"
    r"[^a-z0-9]?(?:(?P<half>[ap])\.?m\.?|uhr|h)?$"
)
_YEAR_LAST = re.compile(r"\D*([0-9]{1,2})([-/. ]) ?([0-9]{1,2})[-/. ] ?[0-9]{2,4}(?![0-9])")


def parse_times(
    file: str, texts: pa.Array, lines: Indices, date_order: str | None, notes: Notes
) -> Times:
    """Parse each text as a date and time. An empty text gives NaT."""
    filled = is_filled(texts)
    if (times := _clean_iso_times(pc.if_else(filled, texts, None))) is not None:
        return times
    seconds = _seconds(file, texts, date_order, notes)
    if (unread := np.isnan(seconds) & filled).any():
        first = int(unread.argmax())
        raise problem(
            file,
            f"{quoted(texts[first].as_py())} is not a date and time. "
            "Write it like 2026-03-31 14:05, or say that there is no time column.",
            lines[first],
        )
    return _as_times(seconds)


def parse_days(file: str, texts: pa.Array, date_order: str | None, notes: Notes) -> Times:
    """The day of each text as it is written, whatever its clock and zone. NaT if it has none."""
    texts = pc.replace_substring_regex(texts, "[ T_,]*[0-9]{1,2}:[0-9]{2}.*", "")
    order = _date_order(file, texts.unique().to_pylist(), date_order, notes)
    return _each(texts, lambda text: _days(text, order)).astype("datetime64[D]")


def parse_clocks(texts: pa.Array) -> NDArray[np.timedelta64]:
    """The time since midnight, NaT where a text is no clock. Hours may run on past 24."""
    clocks, clock_of = distinct(texts)
    parts = pc.extract_regex(clocks, _CLOCK_PARTS)
    hours, minutes, seconds = (
        _each(_part(parts, name), lambda text: float(text.replace(",", ".") or "nan"))
        for name in ("hour", "minute", "second")
    )
    half = _each(_part(parts, "half"), _half_of_day)
    hours = np.where(half < 0, hours, hours % 12 + 12 * half)
    since_midnight = hours * _HOUR + minutes * 60 + np.nan_to_num(seconds)
    return np.round(since_midnight * 1000).astype("timedelta64[ms]")[clock_of]


def _half_of_day(text: str) -> int:
    """0 for am, 1 for pm, -1 for neither."""
    return "ap".find(text[:1].lower() or "-")


def times_of_numbers(numbers: Floats) -> Times | None:
    """Spreadsheet serial numbers or Unix time, if all are in a believable range."""
    low, high = np.nanmin(numbers), np.nanmax(numbers)
    if low > 30_000 and high < 60_000:
        return _as_times(np.round((numbers - _SPREADSHEET_EPOCH_DAYS) * _DAY, 2))
    for per_second in (1, 1e3, 1e6, 1e9):
        if low / per_second > 5e8 and high / per_second < 4e9:
            return _as_times(numbers / per_second)
    return None


def evident_date_order(texts: Iterable[str]) -> str | None:
    """The order that the first date with a day above 12 shows."""
    for found in filter(None, map(_YEAR_LAST.match, texts)):
        if max(int(found[1]), int(found[3])) > 12:
            return DAY_FIRST if int(found[1]) > 12 else MONTH_FIRST
    return None


def _clean_iso_times(texts: pa.Array) -> Times | None:
    """Parse plain ISO 8601 times with Arrow, which is much faster. None if any is not one."""
    for kind in (pa.timestamp("ns"), pa.timestamp("ns", "UTC")):
        with suppress(pa.ArrowInvalid):
            texts[:: len(texts) // 100 + 1].cast(kind)  # failing costs a second a million rows
            return texts.cast(kind).to_numpy(zero_copy_only=False).astype("datetime64[ms]")
    return None


def _as_times(seconds: Floats) -> Times:
    return np.round(seconds * 1000).astype("datetime64[ms]")


def _seconds(file: str, texts: pa.Array, date_order: str | None, notes: Notes) -> Floats:
    """Since 1970, NaN where unreadable.

    Cut at the first colon, a million stamps have few different halves, and each is parsed once.
    """
    if (timed := pc.match_substring(texts, ":")).false_count:
        texts = pc.if_else(timed, texts, pc.binary_join_element_wise(texts, " 0:00", ""))
    halves = pc.split_pattern(texts, ":", max_splits=1)
    heads, head_of = distinct(pc.list_element(halves, 0))
    tails, tail_of = distinct(pc.list_element(halves, 1))
    head = pc.extract_regex(pc.binary_join_element_wise(heads, ":", ""), _DATE_AND_HOUR)
    tail = pc.extract_regex(tails, _REST_OF_CLOCK)

    dates = _part(head, "date")
    order = _date_order(file, dates.unique().to_pylist(), date_order, notes)
    days = _each(dates, lambda text: _days(text, order))[head_of]
    hours = _each(_part(head, "hour"), lambda text: int(text) if text else np.nan)[head_of]
    half = _each(_part(tail, "half"), _half_of_day)[tail_of]
    hours = np.where(hours > 24, np.nan, np.where(half < 0, hours, hours % 12 + 12 * half))
    minutes = _each(_part(tail, "minute"), lambda text: int(text) if text else np.nan)
    second = pc.replace_substring(pc.utf8_lpad(_part(tail, "second"), 1, "0"), ",", ".")
    zones = _part(tail, "zone")
    if len({bool(zone) for zone in zones.take(tail_of[days == days]).unique().to_pylist()}) > 1:
        notes.add("Only some times state a zone. The others were taken as UTC.", file)
    past_hour = minutes * 60 + second.cast(pa.float64()).to_numpy() - _each(zones, _zone_seconds)
    return days * _DAY + hours * _HOUR + past_hour[tail_of]


def _part(parts: pa.StructArray, name: str) -> pa.Array:
    return pc.struct_field(parts, name).fill_null("")


def _each(texts: pa.Array, convert: Callable[[str], float]) -> Floats:
    values, value_of = distinct(texts)
    return np.array([convert(text) for text in values.to_pylist()], float)[value_of]


def _date_order(file: str, dates: list[str], answer: str | None, notes: Notes) -> str:
    if found := list(filter(None, map(_YEAR_LAST.match, dates))):
        notes.applied("date_order")
    if known := answer or evident_date_order(dates):
        return known
    unclear = [each for each in found if int(each[1]) != int(each[3])]
    if not unclear:
        return DAY_FIRST
    # Nobody writes the month first with dots, and within one day the order changes nothing.
    if unclear[0][2] == "." or len(found) == 1:
        tell = notes.add if unclear[0][2] == "." else notes.warn
        tell("Dates were read with the day first.", file)
        return DAY_FIRST
    raise NeedsChoice(
        f"{file}: a date such as {quoted(unclear[0][0])} can be read in two ways. "
        "Does the day or the month come first?",
        "date_order",
        DATE_ORDERS,
    )


def _days(text: str, order: str) -> float:
    text = re.sub(r"^([0-9]{4})([0-9]{2})([0-9]{2})$", r"\1-\2-\3", text)
    numbers = re.findall("[0-9]+", text)
    words = re.findall(r"[^\W\d]{3,}", text.lower())
    months = [_MONTH_NUMBERS.get(word[:4]) or _MONTH_NUMBERS.get(word[:3]) for word in words]
    if len(numbers) == 2 and any(months):
        numbers.insert(1, str([month for month in months if month][-1]))
        order = DAY_FIRST
    if len(numbers) != 3 or max(map(len, numbers)) > 4:
        return np.nan
    if len(numbers[0]) == 4:
        year, month, day = map(int, numbers)
    else:
        day, month, year = map(int, numbers)
        day, month = (day, month) if order == DAY_FIRST else (month, day)
        year += 0 if year > 99 else 2000 if year < 70 else 1900
    try:
        return (date(year, month, day) - _EPOCH).days
    except ValueError:
        return np.nan


def _zone_seconds(zone: str) -> float:
    offset = re.fullmatch(r"(?:utc|gmt)? ?([-+])([0-9]{1,2}):?([0-9]{2})?", zone.lower())
    if not offset:
        return _ZONE_HOURS.get(zone.lower().strip(), np.nan) * _HOUR
    return int(f"{offset[1]}1") * (int(offset[2]) * _HOUR + int(offset[3] or 0) * 60)
