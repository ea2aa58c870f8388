"""When the rows of a table happened, and so in which order to read them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from toolswitch_core.errors import NeedsChoice
from toolswitch_core.readers.arrays import Indices, Times, all_match, changes, is_filled, last_known
from toolswitch_core.readers.messages import Notes, problem, quoted, some_quoted
from toolswitch_core.readers.options import NONE, ReadOptions
from toolswitch_core.readers.tables.headings import CLEAR, EXACT, Role, rank
from toolswitch_core.readers.tables.marks import NOTHING, NUMBER, blanked
from toolswitch_core.readers.tables.odd_times import (
    DAY,
    HOUR,
    Spans,
    disorder,
    past_midnight,
    stray_years,
)
from toolswitch_core.readers.tables.table import Table
from toolswitch_core.readers.times import (
    CLOCK,
    TIME_LIKE,
    evident_date_order,
    parse_clocks,
    parse_days,
    parse_times,
    times_of_numbers,
)

_COMPACT = r"((?:19|20)[0-9]{2}[01][0-9][0-3][0-9])(?:[T_ ]?([0-9]{2})([0-9]{2})([0-9]{2})(Z?))?"
_BARE_DATE = r"[^:]*(?:[ T]0?0:00(?::00(?:\.0+)?)?)?"  # spreadsheets append midnight
_DAY_ZERO = (
    "(?:0000-00-00|1900-01-00|00?[./]0?1[./]1900|0?1/00?/1900).*"  # an empty date, formatted
)
_NO_TIME = f"na|null|none|nat|nan|{_DAY_ZERO}|{NOTHING}"
_SPELLED_DURATION = (
    r"(?:[0-9][0-9.,]* ?(?:h|hrs?|hours?|std|m|mins?|minutes?|s|se[ck]s?|seconds?)\.? ?)+"
    r"|PT[0-9.HMS]+|(?:[0-9]+ days?,? )?[0-9]+:[0-9:.]+"
)
_SLIGHT_DISORDER, _MUCH_DISORDER = 0.1, 0.2
_DURATIONS_BELOW, _CLOCKS_BELOW = 3 * HOUR, 36 * HOUR  # night shifts may count on to 30:00


@dataclass(frozen=True)
class Timeline:
    """When each row happened. `times` is in the file's order, or None without a calendar."""

    times: Times | None = None
    newest_first: bool = False

    def order(self, rows: int) -> Indices:
        """The rows, oldest first. Equal times keep the direction of the file."""
        order = np.arange(rows)[:: -1 if self.newest_first else 1]
        return order if self.times is None else order[self.times[order].argsort(kind="stable")]


def time_columns(table: Table, options: ReadOptions) -> list[int]:
    """The columns that give a row's time: none, one, or a date column and a clock column."""
    if names := _chosen_pair(table, options):
        return [c for name in names if (c := table.chosen("time_column", name)) is not None]
    moments = [c for c in table.time_like_columns if rank(table.heading(c), Role.DURATION) is None]
    if not options.time_column:
        moments = _without_spare_due_dates(table, moments)
    if options.time_column:
        chosen = table.chosen("time_column", options.time_column)
        if chosen is None:
            return []
        found = [chosen]
    else:
        found = [column for column in table.headed(Role.TIME) if column in table.filled_columns]
        found = found or moments
    clocks = [column for column in moments if table.holds(column, CLOCK)]
    clocks.sort(key=lambda column: rank(table.heading(column), Role.TIME) is None)
    dates = [column for column in found if column not in clocks]
    if not options.time_column:
        dates = _likeliest_dates(table, dates, [c for c in moments if c not in clocks])
    if len(dates) > 1:
        raise table.ask("time_column", "several columns hold times.", dates)
    if dates and clocks and _holds_bare_dates(table, dates[0]):
        return dates + clocks[:1]
    return dates or found[:1]


def _without_spare_due_dates(table: Table, moments: list[int]) -> list[int]:
    """Drop the due dates from the time columns, unless the rows have no other date."""
    due = _due_columns(table)
    dates = [column for column in moments if not table.holds(column, CLOCK)]
    spare = due if set(dates).difference(due) else due[1:]
    return [column for column in moments if column not in spare]


def _due_columns(table: Table) -> list[int]:
    """The columns that may hold due dates, the likeliest first."""
    ranks = {c: rank(table.heading(c), Role.DEADLINE) for c in table.filled_columns}
    found = [
        column
        for column, sure in ranks.items()
        if sure in (EXACT, CLEAR) or (sure and column in table.time_like_columns)
        if not table.holds(column, CLOCK)
    ]
    return sorted(found, key=lambda c: (c not in table.time_like_columns, ranks[c]))


def read_due_dates(table: Table, options: ReadOptions, notes: Notes) -> Times | None:
    """Each row's due day, or NaT. Most studies need none, so a fault is a caveat and no error."""
    columns = [c for c in _due_columns(table) if table.roles.get(c, "time") in ("time", "date")]
    if not columns:
        return None
    column, label = columns[0], quoted(table.label(columns[0]))
    texts = _texts(table, column)
    try:
        days = parse_days(table.name, texts, options.date_order, notes)
    except NeedsChoice:
        notes.warn(
            f"The due dates in column {label} were not used, since the day or the month may come "
            "first. Give the date order (--date-order).",
            table.name,
        )
        return None
    if np.isnat(days).all() and is_filled(texts).any() and all_match(texts, NUMBER):
        moments, dated = _moments(table, texts, options, notes)
        days = moments.astype(days.dtype) if dated else days
    unread = np.isnat(days) & is_filled(texts)
    if unread.any() and (
        not np.isnat(days).all() or rank(table.heading(column), Role.DEADLINE) == EXACT
    ):
        examples = some_quoted(texts.filter(unread).unique().to_pylist())
        caveat = (
            f"A due date that is no date ({examples}) was not used, so ordering by due date would "
            "put its job last. Write it like 2026-03-31."
        )
        notes.warn(caveat, table.name, table.body.lines[unread])
    if np.isnat(days).all():
        return None
    if (stray := stray_years(days[~np.isnat(days)])).any():
        caveat = "A due date is a year or more from the others. Check its year."
        notes.warn(caveat, table.name, table.body.lines[~np.isnat(days)][stray])
    if set(columns[1:]).intersection(table.time_like_columns):
        notes.warn(f"Several columns may hold the due date, and {label} was taken.", table.name)
    table.use(column, "due date")
    return days


def _likeliest_dates(table: Table, headed: list[int], dated: list[int]) -> list[int]:
    """Pick the date columns by heading and content, since a "time" may hold clocks or minutes."""
    return (
        [column for column in headed if column in dated]
        or [column for column in headed if not table.holds(column, r"[0-9]{1,4}(?:[.,][0-9]*)?")]
        or [column for column in dated if rank(table.heading(column), Role.DEADLINE) is None]
        or headed
    )


def _chosen_pair(table: Table, options: ReadOptions) -> list[str]:
    """The two halves of an answer such as "date+time" or "date+none"."""
    answer = options.time_column or ""
    return answer.split("+", 1) if "+" in answer and not table.columns_called(answer) else []


def _holds_bare_dates(table: Table, column: int) -> bool:
    return table.holds(column, _BARE_DATE) and not table.holds(
        column, r"[0-9]+[.,][0-9]+|[0-9]{9,}"
    )


def shared_date_order(tables: Sequence[Table], options: ReadOptions) -> str | None:
    """The date order that the files show between them: 13/03 in one settles 02/03 in another."""
    if options.date_order or len(tables) < 2:
        return options.date_order
    orders = {
        evident_date_order(
            pc.utf8_slice_codeunits(table.body.column(c), 0, 10).unique().to_pylist()
        )
        for table in tables
        for c in table.time_like_columns
    } - {None}
    return orders.pop() if len(orders) == 1 else None


def read_timeline(table: Table, columns: list[int], options: ReadOptions, notes: Notes) -> Timeline:
    texts = _texts(table, columns[0]) if columns else None
    if texts is None or not (known := is_filled(texts)).any():
        return Timeline()
    due = rank(table.heading(columns[0]), Role.DEADLINE) is not None
    if (
        due
        and not options.time_column
        and not all_match(texts, f"{TIME_LIKE}|{NUMBER}|.*[0-9]{{4}}.*")
    ):
        return Timeline()  # such as "ASAP", which `read_due_dates` points out
    moments, dated = _moments(table, texts, options, notes)
    label = quoted(table.label(columns[0]))
    surely_times = options.time_column or table.headed(Role.TIME) or not table.headings
    rises, falls = _rises_and_falls(moments[known])
    if not dated or (falls and (rises or due) and not surely_times):
        brief = moments.dtype.kind == "m" and moments[known].max() < _DURATIONS_BELOW
        timeline = Timeline(newest_first=falls > 1 and not (rises or brief or due))
        if not due:
            remark = f"Column {label} gives no calendar of the requests, so none is used."
            notes.add(remark, table.name)
    else:
        timeline = _calendar(table, columns, moments, options, notes)
    if timeline.newest_first:
        table.roles.setdefault(columns[0], "order of the rows")
        notes.add("The newest row comes first, so the rows were read bottom up.", table.name)
    return timeline


def _rises_and_falls(moments: NDArray) -> tuple[int, int]:
    return int((moments[1:] > moments[:-1]).sum()), int((moments[1:] < moments[:-1]).sum())


def _calendar(
    table: Table, columns: list[int], stated: Times, options: ReadOptions, notes: Notes
) -> Timeline:
    known, stray = ~np.isnat(stated), _stray_rows(table, stated, notes)
    times = stated[last_known(known & ~stray)]
    table.use(columns[0], "time")
    if len(columns) == 2:
        times = _with_clocks(table, columns, (times, stray), options, notes)
    else:
        if not known.all():
            remark = "A row without a time was given that of the row above."
            notes.add(remark, table.name, table.body.lines[~known])
        if all(_rises_and_falls(times)):
            days = times.astype("datetime64[D]").astype(times.dtype)
            in_order = _in_order(table, days, times - days, 4 * HOUR, notes)
            times = times if in_order is None else in_order
    rises, falls = _rises_and_falls(times)
    if rises and falls:
        label = quoted(table.label(columns[0]))
        notes.add(f"Rows were out of order, and were sorted by column {label}.", table.name)
    return Timeline(times, falls > rises or bool(falls == rises and times[-1] < times[0]))


def _stray_rows(table: Table, stated: Times, notes: Notes) -> NDArray[np.bool_]:
    known = ~np.isnat(stated)
    stray = np.zeros_like(known)
    stray[known] = stray_years(stated[known])
    if stray.any():
        dates = some_quoted(np.unique(stated[stray].astype("datetime64[D]")).astype(str))
        remark = (
            f"A date far from the others ({dates}) was taken for a mistyped year. Its row was "
            "given the time of the row beside it."
        )
        notes.warn(remark, table.name, table.body.lines[stray])
    return stray


def _with_clocks(
    table: Table,
    columns: list[int],
    dates: tuple[Times, NDArray[np.bool_]],
    options: ReadOptions,
    notes: Notes,
) -> Times:
    """`dates` are each row's day, and whether that is borrowed from a neighbour.

    A column beside the dates may hold durations, and then it must not reorder a day's rows.
    """
    days, borrowed = dates
    date, clock = map(table.label, columns)
    clocks = _clocks(table, columns[1])
    known = ~np.isnat(clocks) & ~borrowed
    clocks = np.where(known, clocks, 0 * HOUR)[last_known(known | changes(days))]
    rises, falls = _rises_and_falls(days)
    sure = _chosen_pair(table, options) or rank(table.heading(columns[1]), Role.CLOCK) is not None
    brief = clocks.max() < _DURATIONS_BELOW
    against_the_dates = disorder((days + clocks)[:: -1 if falls > rises else 1]) > 0
    if not sure and ((brief and against_the_dates) or clocks.max() >= _CLOCKS_BELOW):
        notes.add(f"Column {quoted(clock)} was taken for durations, not times of day.", table.name)
        return days
    times = _in_order(table, days, clocks, 12 * HOUR, notes)
    if times is None:
        times = days + clocks
        scrambled = min(disorder(times), disorder(times[::-1])) > _MUCH_DISORDER
        if scrambled and not sure and not (rises and falls):
            raise NeedsChoice(
                f"{table.name}: column {quoted(clock)} goes up and down within a day. Is it the "
                f"time of day, to sort the rows by ({date}+{clock}), or a duration ({date}+none)?",
                "time_column",
                [f"{date}+{clock}", f"{date}+{NONE}"],
            )
    table.use(columns[0], "date")
    table.use(columns[1], "time of day")
    return times


def _in_order(
    table: Table, days: Times, clocks: Spans, longest_pause: np.timedelta64, notes: Notes
) -> Times | None:
    """The times, if the rows run one way once the small hours are put on the next day."""
    for step in (1, -1):
        if disorder(days[::step]) > 0:
            continue
        late = past_midnight(days[::step], clocks[::step], longest_pause)[::step]
        times = days + clocks + late * DAY
        if disorder(times[::step]) <= _SLIGHT_DISORDER:
            if late.any():
                remark = "A shift runs past midnight under one date. Its later rows got the next."
                notes.add(remark, table.name, table.body.lines[late])
            return times
    return None


def _clocks(table: Table, column: int) -> Spans:
    texts = blanked(table.body.column(column), _NO_TIME)
    clocks = parse_clocks(texts)
    if (unread := np.isnat(clocks) & is_filled(texts)).any():
        row = int(unread.argmax())
        cause = f"{quoted(texts[row].as_py())} is not a time of day. Write it like 14:05."
        raise problem(table.name, cause, table.body.lines[row])
    return clocks


def _texts(table: Table, column: int) -> pa.Array:
    texts = blanked(table.body.column(column), _NO_TIME)
    if all_match(texts, _COMPACT):
        texts = pc.replace_substring_regex(texts, _COMPACT, r"\1 \2:\3:\4\5")
        return pc.replace_substring(texts, " ::", "")
    return texts


def _moments(
    table: Table, texts: pa.Array, options: ReadOptions, notes: Notes
) -> tuple[NDArray, bool]:
    """Values to order the rows by, and whether they are dates rather than counts or clocks."""
    if all_match(texts, NUMBER):
        digits = pc.replace_substring(pc.if_else(is_filled(texts), texts, None), ",", ".")
        numbers = digits.cast(pa.float64()).to_numpy(zero_copy_only=False)
        times = times_of_numbers(numbers)
        return (numbers, False) if times is None else (times, True)
    if all_match(texts, CLOCK):
        return parse_clocks(texts), False
    if all_match(texts, _SPELLED_DURATION):
        return np.zeros(len(texts)), False
    return parse_times(table.name, texts, table.body.lines, options.date_order, notes), True
