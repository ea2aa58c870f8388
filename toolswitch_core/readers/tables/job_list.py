"""Job lists and order books: one order a row, naming a type of job or one of the other files."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from toolswitch_core import limits
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.readers.arrays import Indices, as_names, changes, distinct, is_filled
from toolswitch_core.readers.calls import Calls, job_facts
from toolswitch_core.readers.messages import (
    Notes,
    check_request_count,
    problem,
    quoted,
    some,
    some_quoted,
)
from toolswitch_core.readers.options import NONE, ReadOptions
from toolswitch_core.readers.tables import plain_list
from toolswitch_core.readers.tables.catalogue import Catalogue
from toolswitch_core.readers.tables.headings import CLEAR, Role, rank
from toolswitch_core.readers.tables.marks import AMOUNT, NUMBER, blanked
from toolswitch_core.readers.tables.table import Table
from toolswitch_core.readers.tables.timeline import (
    Timeline,
    read_due_dates,
    read_timeline,
    time_columns,
)

_QUANTITY = re.compile(rf"(?i)x?({AMOUNT})(?:x|pcs?|pieces?|ea|st|stk|stück)?\.?")
_IDLE_SPACE = re.compile(r"(?<=[0-9])['\s](?=[0-9]{3}\b)|\s(?![0-9])|(?<![0-9])\s")
_MOST_PARTS = 10**12
_ORDER_NUMBER = re.compile(r"(?i)order|orden|ordre|wo")
_RELISTED = (
    'The orders were listed by their dates, so "as listed" is not the order of the rows. To keep '
    f'the rows as they are, choose "{NONE}" as the time column (--time-column {NONE}).'
)


def read(
    table: Table, work: Catalogue, options: ReadOptions, notes: Notes, *, run_once: bool
) -> tuple[Calls, set[int]]:
    """Return the table's calls, and the numbers of the pieces of work that it names.

    With `run_once`, a quantity does not repeat its row unless the user chose the quantity column.
    """
    body, due = table.body, None
    runs: Indices
    quantities: Indices
    if not table.headings and plain_list.recognises(table, options):
        body = plain_list.without_label(body)
        cells, lines, timeline = body.cells, body.lines[body.rows], Timeline()
        names = cells
        runs, quantities = np.ones(len(cells), np.int64), np.zeros(len(cells), np.int64)
    else:
        column = _work_column(table, work, options)
        table.use(column, "job" if work.table else "program or file")
        cells, lines = body.column(column), body.lines
        timeline = read_timeline(table, time_columns(table, options), options, notes)
        due = read_due_dates(table, options, notes)
        named = cache(lambda: _order_names(table, column))  # among the columns that are left
        runs, quantities = read_quantities(table, options, notes, run_once=run_once, names=named)
        names = named()
    # An order that does not run may name a program that is not there.
    work_of_row = _look_up(table.name, pc.if_else(runs > 0, blanked(cells), ""), lines, work)
    requests = np.append(work.request_counts, 0)[work_of_row]
    check_request_count(table.name, int(requests @ runs))
    if (idle := (requests == 0) & (runs > 0)).any():
        notes.warn("A row without a job, or its tools, is no request.", table.name, lines[idle])
    order = timeline.order(len(cells))
    is_plan = run_once and (due is not None or not work.table)
    if is_plan and not options.time_column and (np.diff(order) < 0).any():
        notes.warn(_RELISTED, table.name)
    rows = np.repeat(order, (runs * (requests > 0))[order])
    calls, run_of_job = work.run(work_of_row[rows])
    rows = rows[run_of_job]
    programs = np.array([*work.directory.names, ""], object)[work_of_row]
    facts = job_facts(len(cells), due=due, program=programs, quantity=quantities)[rows]
    facts["opens_order"] = changes(rows)
    times = None if timeline.times is None else timeline.times[rows]
    calls = replace(
        calls, file=table.name, times=times, job_names=as_names(names)[rows], facts=facts
    )
    return calls, set(np.unique(work_of_row).tolist()) - {-1}


def nothing_to_run(files: str) -> ToolswitchError:
    return problem(
        files,
        "there is nothing to run: no order is listed that has a quantity above 0 and calls for a "
        "tool. Add the orders, or check their programs and quantities.",
    )


def _work_column(table: Table, work: Catalogue, options: ReadOptions) -> int:
    """The column in which the most cells name a known program, board or job type."""
    if (chosen := table.optional_column("job_column", options.job_column, [])) is not None:
        return chosen
    programs = table.headed(Role.PROGRAM)

    def fit(column: int) -> tuple[bool, float, bool, bool, bool]:
        is_program, is_job = column in programs, column in table.headed(Role.JOB)
        is_named = not table.holds(column, NUMBER)
        by_chance = programs and not (is_program or is_named or work.table)  # order 1 is not O1
        share = 0 if by_chance else work.directory.share_found(table.keys(column))
        return is_program and share > 0, share, is_program, is_named, is_job

    columns = [c for c in table.filled_columns if c not in table.headed(Role.QUANTITY)]
    fits = {column: fit(column) for column in columns or table.filled_columns}
    best = [column for column, each in fits.items() if each == max(fits.values())]
    if len(best) > 1:
        raise table.ask("job_column", "several columns could name the job.", best)
    return best[0]


def _order_names(table: Table, work_column: int) -> pa.Array:
    """The order numbers, where the rows have them beside the name of their work."""
    orders = table.headed(Role.JOB, CLEAR) or [
        column
        for column in table.filled_columns
        if _ORDER_NUMBER.match(table.heading(column))
        and rank(table.heading(column), Role.JOB) is not None
    ]
    for column in orders:
        if column not in table.roles and is_filled(names := table.body.column(column)).all():
            table.use(column, "name of the order")
            return names
    return table.body.column(work_column)


def _look_up(file: str, cells: pa.Array, lines: Indices, work: Catalogue) -> Indices:
    """Each cell's number in the catalogue, and -1 for an empty one."""
    labels, label_of = distinct(cells)
    numbers = []
    for index, label in enumerate(labels.to_pylist()):
        found = work.directory.find(label) if label else [-1]
        if len(found) != 1:
            cause = _not_found(label, [work.directory.names[each] for each in found], work.table)
            raise problem(file, cause, lines[(label_of == index).argmax()])
        numbers.append(found[0])
    return np.array(numbers, np.int64)[label_of]


def _not_found(label: str, rivals: list[str], table: str | None) -> str:
    if rivals:
        return f"{quoted(label)} could be {some(rivals, ' or ')}. Write the file's whole name."
    if table:
        return (
            f"the job {quoted(label)} is not in {table}. Add its tools there, or correct the name."
        )
    return (
        f"{quoted(label)} is none of the programs or files given. Add it, correct the name, or "
        "leave its rows out. If the rows name folders, make each one job (--job-per-folder)."
    )


def read_quantities(
    table: Table,
    options: ReadOptions,
    notes: Notes,
    *,
    run_once: bool,
    names: Callable[[], pa.Array] | None = None,
) -> tuple[Indices, Indices]:
    """Return how often each row runs, and its ordered quantity, which is 0 if it is not known.

    `names` gives each row's name, for the reader of a sheet, who cannot look up a line.
    """
    repeats = bool(options.quantity_column) or not run_once
    found = table.headed(Role.QUANTITY)
    if repeats and not table.headings:
        found = [c for c in table.filled_columns if c not in table.roles and table.holds(c, NUMBER)]
    if not repeats and len(found) > 1:
        found = []  # no switch depends on it, so it is not worth a question
    column = table.optional_column("quantity_column", options.quantity_column, found)
    if column is None:
        return np.ones(len(table.body), np.int64), np.zeros(len(table.body), np.int64)
    table.use(column, "quantity")
    texts, text_of = distinct(blanked(table.body.column(column)))
    counts = [_quantity(text) for text in texts.to_pylist()]
    stated = np.array([-1 if n is None else min(n, _MOST_PARTS) for n in counts])[text_of]
    blank, lines, label = ~is_filled(texts)[text_of], table.body.lines, quoted(table.label(column))
    if (unread := (stated < 0) & ~blank).any():
        text = quoted(texts[text_of[unread.argmax()]].as_py())
        cause = f"quantity {text} is no plain whole number. Write it like 1000"
        if repeats:
            remedy = f', or choose "{NONE}" as the quantity column.'
            raise problem(table.name, f"the {cause}{remedy}", lines[unread][0])
        notes.warn(f"The {cause}.", table.name, lines[unread])
    how = "as often as column {} says" if repeats else "once, for all the parts in column {}"
    notes.add(f"Each row runs {how.format(label)}.", table.name)
    if repeats and blank.any():
        notes.warn("A row without a quantity runs once.", table.name, lines[blank])
    if not stated.all():
        left_out = names().filter(stated == 0).unique().to_pylist() if names else []
        which = f" ({some_quoted(left_out)})" if any(left_out) else ""
        caveat = f"An order with the quantity 0 was left out{which}."
        notes.warn(caveat, table.name, lines[stated == 0])
    most = limits.MAX_FILE_REQUESTS + 1 if repeats else 1
    return np.minimum(np.abs(stated), most), np.maximum(stated, 0)


def _quantity(text: str) -> int | None:
    """Read a whole number, or return None. "1.000" gives None too, since it is ambiguous."""
    found = _QUANTITY.fullmatch(_IDLE_SPACE.sub("", text))
    if not found or re.fullmatch("[0-9]{1,3}[.,][0-9]{3}", found[1]):
        return None
    count = float(found[1].replace(",", "."))
    return int(count) if count.is_integer() else None
