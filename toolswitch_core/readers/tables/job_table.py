"""Tables that give each job's tools: long, as ragged rows, listed in a cell, or ticked."""

from dataclasses import replace

import numpy as np

from toolswitch_core.readers.arrays import all_match, as_names, is_filled, matches, run_starts
from toolswitch_core.readers.calls import Calls, job_facts
from toolswitch_core.readers.messages import Notes, problem
from toolswitch_core.readers.names import number_key
from toolswitch_core.readers.options import NONE, ReadOptions
from toolswitch_core.readers.tables import headings, job_list
from toolswitch_core.readers.tables.catalogue import Catalogue, Directory
from toolswitch_core.readers.tables.headings import Role
from toolswitch_core.readers.tables.marks import filled_down
from toolswitch_core.readers.tables.sizes import read_sizes, size_candidates
from toolswitch_core.readers.tables.table import Table
from toolswitch_core.readers.tables.timeline import (
    Timeline,
    read_due_dates,
    read_timeline,
    time_columns,
)
from toolswitch_core.readers.tables.tool_cells import hold_lists, tools_by_row

_TICK, _NO_TICK = r"1|1\.0|x|yes|true|✓", r"0|0\.0|-|no|false"


def has_job_a_row(table: Table) -> bool:
    """Whether a row holds several tools."""
    if _is_ticked(table) or len(headings.numbered_tool_columns(table.headings)) > 1:
        return True
    tool = table.headed(Role.TOOL)
    if len(tool) != 1 or not headings.names_several_tools(table.heading(tool[0])):
        return False
    runs_on = tool[0] == len(table.headings) - 1 < table.body.width - 1
    return runs_on or hold_lists(table.body.column(tool[0])[:1000].to_pylist())


def type_names(table: Table) -> set[str]:
    """The `number_key` of each job type, if the table can be one of job types."""
    if _has_job_a_column(table):
        return set(map(number_key, table.headings[1:]))
    label = _label_column(table)
    return set() if label is None else table.keys(label)


def tool_names(table: Table) -> set[str]:
    """The `number_key` of each tool in the table's first three tool columns."""
    return set().union(*map(table.keys, _tool_columns(table)[:3]))


def _label_column(table: Table) -> int | None:
    if len(table.filled_columns) < 2:
        return None
    if not table.headings or _is_ticked(table):
        return table.filled_columns[0]
    tools = _tool_columns(table)
    labels = table.headed(Role.JOB) or [c for c in table.filled_columns[:1] if c not in tools]
    return labels[0] if tools and labels else None


def read_as_jobs(table: Table, options: ReadOptions, notes: Notes) -> Calls:
    """Each row is one job, to be run in the table's order."""
    timeline, facts, runs = Timeline(), None, None
    if _is_ticked(table):
        axis = "column" if _has_job_a_column(table) else "row"
        notes.add(f"Each {axis} of ticks was read as one job.", table.name)
    else:
        notes.add("Each row was read as one job with several tools.", table.name)
        timeline = read_timeline(table, time_columns(table, options), options, notes)
        chosen = options if options.quantity_column == NONE else ReadOptions()
        runs, quantities = job_list.read_quantities(table, chosen, notes, run_once=True)
        due = read_due_dates(table, options, notes)
        facts = job_facts(len(runs), due=due, quantity=quantities, opens_order=True)
    label = table.optional_column("job_column", options.job_column, table.headed(Role.JOB)[:1])
    jobs = replace(_jobs(table, label, options, notes), times=timeline.times, facts=facts)
    order = timeline.order(jobs.job_count)
    order = order if runs is None else order[runs[order] > 0]
    return jobs.take_jobs(order[np.diff(jobs.job_starts)[order] > 0])


def read_as_types(table: Table, options: ReadOptions, notes: Notes) -> Catalogue:
    label = _label_column(table)
    if label is None:
        raise problem(
            table.name, 'this is no table of job types. Give it the headings "job" and "tool".'
        )
    if not _is_ticked(table) and not is_filled(table.body.column(label))[0]:
        raise problem(table.name, "the row names no job. Fill it in.", table.body.lines[0])
    rows = _jobs(table, label, options, notes)
    if table.headed(Role.TOOL) and not has_job_a_row(table):
        size = next(iter(size_candidates(table, options)), None)
        rows = replace(rows, sizes=read_sizes(table, size, rows, options, notes))
    assert rows.job_names is not None
    numbers: dict[str, int] = {}
    type_of = np.array([numbers.setdefault(number_key(n), len(numbers)) for n in rows.job_names])
    order = type_of.argsort(kind="stable")
    types = rows.take_jobs(order).merged(run_starts(type_of[order]))
    assert types.job_names is not None
    directory = Directory([[name] for name in types.job_names])
    return Catalogue(directory, types, np.arange(len(numbers) + 1), table.name)


def _jobs(table: Table, label: int | None, options: ReadOptions, notes: Notes) -> Calls:
    """The table's jobs: one for each row or each column of ticks, even if it has no tool."""
    if _is_ticked(table):
        jobs = _ticked_jobs(table)
    else:
        jobs = tools_by_row(table, _tool_columns(table), options, notes)
        if label is not None:
            table.use(label, "job")
            jobs = replace(jobs, job_names=as_names(filled_down(table.body.column(label))))
    if (empty := np.diff(jobs.job_starts) == 0).any():
        lines = [] if _has_job_a_column(table) else table.body.lines[empty]
        notes.warn("A job without tools is no request.", table.name, lines)
    return jobs


def _tool_columns(table: Table) -> list[int]:
    if not table.headings:
        return list(range(table.filled_columns[0] + 1, table.body.width))
    columns = headings.numbered_tool_columns(table.headings) or table.headed(Role.TOOL)[:1]
    if len(table.headings) - 1 in columns:
        columns += range(len(table.headings), table.body.width)
    return columns


def _is_ticked(table: Table) -> bool:
    """Whether the table has names along the top and side, and ticks where a job needs a tool."""
    if len(table.headings) < 3 or headings.heading_score(table.headings[1:20]) > 2:
        return False
    sample = table.body.between(0, 200)
    marks = sample.cells.filter(sample.columns > 0)
    labelled_once = len(sample.column(0).unique()) == len(sample)
    if not labelled_once or not all_match(marks, f"{_TICK}|{_NO_TICK}"):
        return False
    # Counts and flags beside a log's tools, such as a quantity of 1, seldom vary like this.
    ticks = np.bincount(sample.columns[sample.columns > 0][matches(marks, _TICK)])
    return bool(((ticks > 0) & (ticks < len(sample))).sum() >= 2)


def _has_job_a_column(table: Table) -> bool:
    return 0 in table.headed(Role.TOOL) and _is_ticked(table)


def _ticked_jobs(table: Table) -> Calls:
    body = table.body
    ticked = matches(body.cells, _TICK) & (body.columns > 0)
    side = body.column(0)
    placed = (body.columns < len(table.headings)) & is_filled(side)[body.rows]
    sound = (body.columns == 0) | (ticked & placed) | matches(body.cells, _NO_TICK)
    if not sound.all():
        cause = "a cell is no tick, or lacks the name of its job or tool. Use 1 and 0."
        raise problem(table.name, cause, body.lines[body.rows[sound.argmin()]])
    tools, jobs = side.to_pylist(), [table.label(i) for i in range(1, len(table.headings))]
    tool_of, job_of = body.rows[ticked], body.columns[ticked] - 1
    if not _has_job_a_column(table):
        tools, jobs, tool_of, job_of = jobs, tools, job_of, tool_of
    needs: list[list[str]] = [[] for _ in jobs]
    for job, tool in zip(job_of, tool_of, strict=True):
        needs[job].append(tools[tool])
    side_role, top_role = ("tool", "job") if _has_job_a_column(table) else ("job", "tool")
    for column in range(len(table.headings)):
        table.use(column, f"ticks of one {top_role}" if column else side_role)
    return replace(Calls.of_jobs(table.name, needs), job_names=np.array(jobs, object))
