"""A table with one request a row, and optionally its job, size and time."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from toolswitch_core.errors import NeedsChoice
from toolswitch_core.readers.arrays import (
    Indices,
    Names,
    changes,
    distinct,
    is_filled,
    last_known,
    mentions,
    run_starts,
)
from toolswitch_core.readers.calls import Calls, job_facts
from toolswitch_core.readers.messages import Notes, Unrecognised, quoted
from toolswitch_core.readers.options import ReadOptions
from toolswitch_core.readers.tables import boards
from toolswitch_core.readers.tables.headings import CLEAR, Role
from toolswitch_core.readers.tables.list_evidence import unlike_a_tool_column
from toolswitch_core.readers.tables.marks import NUMBER, blanked
from toolswitch_core.readers.tables.sizes import read_sizes, size_candidates
from toolswitch_core.readers.tables.table import REPEATED_HEADINGS, SAMPLE_ROWS, Table
from toolswitch_core.readers.tables.timeline import (
    Timeline,
    read_due_dates,
    read_timeline,
    time_columns,
)
from toolswitch_core.readers.tables.tool_cells import tools_by_row


class NoToolHeading(NeedsChoice, Unrecognised):
    """No heading names the tool. A lone table is asked about, and one among logs is left out."""


def read(table: Table, options: ReadOptions, notes: Notes) -> Calls:
    job = table.optional_column("job_column", options.job_column, table.headed(Role.JOB, CLEAR))
    size = table.optional_column(
        "size_column", options.size_column, size_candidates(table, options)
    )
    time = time_columns(table, options)
    tool = _tool_column(table, options, [*time, job, size], notes)
    job, size = (None if column == tool else column for column in (job, size))
    time = [column for column in time if column != tool]
    table.check_row_lengths([tool, job, size, *time], notes)

    # Jobs and times are carried down before rows are dropped: a row without a tool may hold them.
    rows = tools_by_row(table, [tool], options, notes)
    sizes = read_sizes(table, size, rows, options, notes)
    timeline = read_timeline(table, time, options, notes)
    if (due := read_due_dates(table, options, notes)) is not None:
        rows = replace(rows, facts=job_facts(len(due), due=due))
    jobs: Indices = np.arange(len(table.body))
    if job is not None:
        jobs, names = _jobs(table, job, notes)
        timeline = _keeping_jobs_whole(timeline, jobs)
        rows = replace(rows, job_names=names)
    _remark_on_rows(table, tool, rows, timeline, notes)
    _remark_on_columns(table, options, notes)
    order = timeline.order(len(table.body))
    order = order[np.diff(rows.job_starts)[order] > 0]
    rows = replace(rows, times=timeline.times, sizes=sizes).take_jobs(order)
    return rows.merged(run_starts(jobs[order]))


def _tool_column(table: Table, options: ReadOptions, taken: list[int | None], notes: Notes) -> int:
    free = [column for column in table.filled_columns if column not in taken]
    headed = [column for column in table.headed(Role.TOOL) if column not in taken]
    headed = [column for column in headed if not boards.names_no_feeder(table, column)]
    answer = options.tool_column
    if table.is_board and answer and not (table.columns_called(answer) or table.numbered(answer)):
        cause = f"there is no column {quoted(answer)}. Which column names the feeder?"
        raise NeedsChoice(f"{table.name}: {cause}", "tool_column", boards.feeder_choices(table))
    if table.is_board and not (headed or answer):
        raise _feeder_question(table)
    tool = table.optional_column("tool_column", options.tool_column, headed)
    rivals = [column for column in free if column != tool and not table.holds(column, NUMBER)]
    if tool is not None and (options.tool_column or table.headed(Role.TOOL, CLEAR) or not rivals):
        return tool
    if tool is None:
        tool = _only_column(table, free)
    notes.warn(f"Column {quoted(table.label(tool))} was taken for the tool.", table.name)
    return tool


def _feeder_question(table: Table) -> NoToolHeading:
    question = f"{table.name}: this lists a board's parts. Which column names the feeder?"
    if not table.headed(Role.VALUE):
        question += " If none says what the part is, give the board's bill of materials instead."
    return NoToolHeading(question, "tool_column", boards.feeder_choices(table))


def _only_column(table: Table, free: list[int]) -> int:
    if not free:
        raise Unrecognised(f'{table.name}: no column holds tools. Add one headed "tool".')
    cause = "no heading names the tool."
    if len(free) == 1 and not table.headed(Role.JOB):
        if not (doubt := unlike_a_tool_column(table.body, free[0])):
            return free[0]
        cause += f" Column {quoted(table.label(free[0]))} was not taken for it: {doubt}."
    if table.headed(Role.JOB):
        cause += " If this is a list of jobs, add their programs or the table of each job's tools."
    question = table.ask("tool_column", cause, free)
    raise NoToolHeading(str(question), question.option, question.choices)


def _remark_on_rows(table: Table, tool: int, rows: Calls, timeline: Timeline, notes: Notes) -> None:
    body = table.body
    if not (named := is_filled(body.column(tool))).all():
        notes.warn("A row without a tool is no request.", table.name, body.lines[~named])
    if timeline.times is None:
        _remark_on_steps(table, notes)
        return
    clock = timeline.times.astype(np.int64)[:: -1 if timeline.newest_first else 1]
    pasted_together = any(REPEATED_HEADINGS in remark for remark, _ in table.remarks)
    if (pasted_together or (clock[1:] < clock[:-1]).any()) and (clock % 86_400_000).any():
        tools = np.append(rows.requests, -1)[rows.job_starts[:-1]]
        again = pd.DataFrame({"time": timeline.times, "tool": tools}).duplicated().to_numpy()
        if (again := again & named).any():
            remark = (
                "A row has the time and tool of an earlier one, and counts twice. If two exports "
                "overlap here, give them as two files."
            )
            notes.warn(remark, table.name, body.lines[again])


def _remark_on_columns(table: Table, options: ReadOptions, notes: Notes) -> None:
    if table.is_board:
        boards.remark_on_rows(table, notes)
        return
    if not table.headings:
        notes.warn("No headings were found, so the first row is a request too.", table.name)
    if not options.job_column and not table.headed(Role.JOB, CLEAR):
        for label in (
            quoted(table.label(c)) for c in table.headed(Role.JOB) if c not in table.roles
        ):
            remark = f"Choose {label} as the job column if its tools must be loaded together."
            notes.add(remark, table.name)
    for column in table.headed(Role.USES, CLEAR):
        if column not in table.roles and not table.numbers_rows(column):
            remark = f"Each row is one request, whatever {quoted(table.label(column))} says."
            notes.add(remark, table.name)


def _remark_on_steps(table: Table, notes: Notes) -> None:
    """Note a column of step numbers that never recur, but are not in rising order."""
    for column in table.headed(Role.STEP):
        steps = table.first_values(column)
        once_each = len(steps) == min(len(table.body), SAMPLE_ROWS)
        if once_each and table.holds(column, "[0-9]{1,9}"):
            numbers = [int(step) for step in steps if step.isdecimal() and len(step) < 10]
            if numbers != sorted(numbers):
                label = quoted(table.label(column))
                remark = f"The rows were read as they stand, not by column {label}."
                notes.add(f"{remark} Sort them first if that is their order.", table.name)


def _jobs(table: Table, column: int, notes: Notes) -> tuple[Indices, Names]:
    """For each row, a number that is equal within a job, and the job's name."""
    table.use(column, "job")
    labels, label_of = distinct(table.body.column(column))
    job_of, filled = _same_jobs(labels), is_filled(labels)[label_of]
    if not filled.all() and filled[0] and changes(job_of[label_of])[filled].all():
        remark = "A row without a job belongs to the job above."  # merged cells, or first rows only
        notes.add(remark, table.name, table.body.lines[~filled])
        label_of = label_of[last_known(filled)]
    labels = blanked(labels)
    jobs, lone = job_of[label_of], ~is_filled(labels)[label_of]
    if lone.any():
        notes.warn("A row without a job is a job of its own.", table.name, table.body.lines[lone])
        jobs = np.where(lone, -1 - np.arange(len(jobs)), jobs)
    return jobs, labels.to_numpy(zero_copy_only=False)[label_of]


def _same_jobs(labels: pa.Array) -> Indices:
    """Equal for labels that differ only in case, spacing or a trailing ".0"."""
    if mentions(labels, r"\.0|  "):
        labels = pc.replace_substring_regex(labels, r"^([0-9]+)\.0+$|( ) +", r"\1\2")
    return distinct(pc.utf8_lower(pc.utf8_normalize(labels, "NFKC")))[1]


def _keeping_jobs_whole(timeline: Timeline, jobs: Indices) -> Timeline:
    """Give each job's rows one time, so that sorting cannot mix jobs that overlap in time."""
    starts = run_starts(jobs)
    if timeline.times is None or np.bincount(jobs[starts[:-1]] - jobs.min()).max() > 1:
        return timeline
    first_times = np.minimum.reduceat(timeline.times, starts[:-1])
    return replace(timeline, times=np.repeat(first_times, np.diff(starts)))
