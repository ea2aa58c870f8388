"""The tables that hold requests, each read by the reader that fits it."""

from collections.abc import Sequence
from dataclasses import replace

from toolswitch_core.readers.calls import Calls, Part
from toolswitch_core.readers.contents.intake import NOT_USED, Entry
from toolswitch_core.readers.contents.roles import TableRoles
from toolswitch_core.readers.messages import Notes, Unrecognised, some_quoted
from toolswitch_core.readers.names import number_key
from toolswitch_core.readers.options import LIST_FORMATS, ReadOptions
from toolswitch_core.readers.tables import job_list, job_table, plain_list, request_log, shapes
from toolswitch_core.readers.tables.catalogue import Catalogue
from toolswitch_core.readers.tables.headings import CLEAR, POSSIBLE, Role
from toolswitch_core.readers.tables.table import Table
from toolswitch_core.readers.tables.timeline import shared_date_order

JOB_LIST = "job list"


def tables_of(entries: Sequence[Entry | None]) -> list[Table]:
    return [entry.table for entry in entries if entry and entry.table]


def options_for_requests(roles: TableRoles, options: ReadOptions) -> ReadOptions:
    def has_size_column(entries: Sequence[Entry]) -> bool:
        return any(t.columns_called(options.size_column or "size") for t in tables_of(entries))

    if has_size_column(roles.tool_lists) and not has_size_column(roles.requests):
        options = replace(options, size_column=None)  # the user meant the tool list's column
    dated = tables_of(roles.requests + roles.order_books)
    return replace(options, date_order=shared_date_order(dated, options))


def read_requests(
    roles: TableRoles, entries: Sequence[Entry], options: ReadOptions, notes: Notes
) -> None:
    """Read each table of requests into its entry's `part`.

    An unrecognised table is left out with a note, provided that another file holds requests.
    """
    types = None
    if roles.job_table and roles.job_table.table:
        roles.job_table.description = "tools of each job type"
        types = job_table.read_as_types(roles.job_table.table, options, notes)
    if roles.order_books:  # the columns that the user chose are the order book's
        options = replace(options, job_column=None, time_column=None)
    machines = any(e.part and (e.part.is_program or e.part.is_machine_log) for e in entries)
    refused: list[tuple[Entry, Unrecognised]] = []
    for entry, table in zip(roles.requests, tables_of(roles.requests), strict=True):
        try:
            may_be_a_job = options.job_per_file or options.job_per_folder or roles.order_books
            in_doubt = not options.format and (machines or not may_be_a_job)
            is_lone = in_doubt and _refuse_other_kinds(table, machines, roles)
            entry.description, calls = _read_table(table, types, options, notes)
            entry.part = Part(calls, entry.source.repeat, is_board=table.is_board)
            if is_lone:
                shapes.remark_on_single_uses(table, calls, notes)
        except Unrecognised as refusal:
            refused.append((entry, refusal))
    if refused and not any(entry.part and len(entry.part.calls.requests) for entry in entries):
        raise refused[0][1]
    for entry, reason in [*refused, *_unrelated(roles.requests, entries, machines, options)]:
        leave_out(entry, _reason(entry, reason), notes)
    if roles.job_table and all(entry.description != JOB_LIST for entry in roles.requests):
        leave_out(roles.job_table, "it lists each job's tools, but no file lists jobs.", notes)


def leave_out(entry: Entry, reason: str, notes: Notes, *, harmless: bool = False) -> None:
    entry.description, entry.part = NOT_USED, None
    notes.forget(entry.name)
    tell = notes.add if harmless else notes.warn
    tell(f"The file was left out: {reason}", entry.name)


def _reason(entry: Entry, refusal: Unrecognised) -> str:
    reason = str(refusal).removeprefix(f"{entry.name}: ")
    if isinstance(refusal, request_log.NoToolHeading):
        if entry.table and entry.table.is_board:
            return "it lists a board's parts. To read it, choose its tool column (--tool-column)."
        return 'no heading names the tool. If it lists requests, head their column "tool".'
    return reason


def _refuse_other_kinds(table: Table, machines: bool, roles: TableRoles) -> bool:
    """Refuse a usage summary or a tool list. Return whether no other log is like this one."""
    unlike_the_others = [t.headings for t in tables_of(roles.requests)].count(table.headings) == 1
    shapes.refuse_summary(table, unlike_the_others)
    if is_lone := unlike_the_others and not roles.job_table:
        shapes.refuse_tool_list(table, machines)
    return is_lone


def _read_table(
    table: Table, types: Catalogue | None, options: ReadOptions, notes: Notes
) -> tuple[str, Calls]:
    """Pick the reader for a table. Return the name of its layout, and its calls."""
    if not len(table.body):
        return "empty file", Calls.of_jobs(table.name, [])
    if table.is_board and options.format not in LIST_FORMATS:
        return "board's parts", request_log.read(table, options, notes)
    if types and not table.headed(Role.TOOL, CLEAR):
        calls, named = job_list.read(table, types, options, notes, run_once=True)
        if idle := [name for i, name in enumerate(types.directory.names) if i not in named]:
            notes.add(f"Job types that never come up: {some_quoted(idle)}.", table.name)
        return JOB_LIST, calls
    if _lists_jobs_only(table, options):
        raise Unrecognised(
            f"{table.name}: this lists jobs, but not their tools. Add the table of each job's "
            "tools, or the programs that the rows name."
        )
    if plain_list.recognises(table, options):
        return "list of requests", plain_list.read(table, options, notes)
    if not options.tool_column and job_table.has_job_a_row(table):
        return "jobs with their tools", job_table.read_as_jobs(table, options, notes)
    return "request log", request_log.read(table, options, notes)


def _lists_jobs_only(table: Table, options: ReadOptions) -> bool:
    jobs = table.headed(Role.JOB, CLEAR) + table.headed(Role.PROGRAM)
    beside = table.headed(Role.QUANTITY) + table.headed(Role.MACHINE) + table.time_like_columns
    return bool(jobs) and set(table.filled_columns) <= {*jobs, *beside} and not options.tool_column


def _unrelated(
    requests: Sequence[Entry], entries: Sequence[Entry], machines: bool, options: ReadOptions
) -> list[tuple[Entry, Unrecognised]]:
    """Tables whose tool column was a guess, and that share no tool with the surer files."""
    vouching = CLEAR if machines else POSSIBLE  # beside programs, a "material" is no feeder
    guessed = [
        entry
        for entry in requests
        if entry.description == "request log" and entry.table and entry.table.headings
        if not (entry.table.headed(Role.TOOL, vouching) or options.tool_column or options.format)
    ]
    if not guessed:
        return []
    known = set().union(*(_tools(entry) for entry in entries if entry not in guessed))
    reason = Unrecognised("no heading names the tool, and it shares no name with the other files.")
    return [(entry, reason) for entry in guessed if known and not known & _tools(entry)]


def _tools(entry: Entry) -> set[str]:
    return set(map(number_key, entry.part.calls.tools)) if entry.part else set()
