"""Files in, one `Reading` out, by steps that go one way: bytes, format, content, requests."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import accumulate

from toolswitch_core.errors import ToolswitchError
from toolswitch_core.model import Instance
from toolswitch_core.readers import unused_options
from toolswitch_core.readers.calls import Part, job_facts
from toolswitch_core.readers.contents import request_tables
from toolswitch_core.readers.contents.intake import NOT_USED, Entry, open_sources, open_tables
from toolswitch_core.readers.contents.request_tables import tables_of
from toolswitch_core.readers.contents.roles import TableRoles, assign_roles
from toolswitch_core.readers.files.sources import Source, check_total_bytes
from toolswitch_core.readers.messages import Notes, problem, some
from toolswitch_core.readers.names import number_key
from toolswitch_core.readers.options import NONE, ReadOptions
from toolswitch_core.readers.requests import descriptions, joining
from toolswitch_core.readers.requests.assembly import assemble
from toolswitch_core.readers.tables import boards, cam_export, job_list, selection, shapes
from toolswitch_core.readers.tables import tool_list as tool_lists
from toolswitch_core.readers.tables.catalogue import Catalogue
from toolswitch_core.readers.tables.columns import Column, account_for
from toolswitch_core.readers.tables.size_rule import SizeRule
from toolswitch_core.readers.tables.tool_list import ToolList


@dataclass(frozen=True)
class Reading:
    """What was understood.

    Attributes:
        instance: the tools that are requested or resident, numbered by first request.
        formats: each file's or sheet's name, and in plain words what it was read as.
        notes: everything the user must be told, as plain sentences.
        unsized: the tools that count as 1 slot for want of a size.
        capacity: the magazine's slots, where a file states them.
        job_names: what the files call each job ("" for one without a name); empty if none has one.
        tool_seconds: each tool's own switch time, or None; empty if no tool has one.
        spare_tools: the name, size and switch time of each listed tool that is not in `instance`.
        columns: the columns of every table, each with what it was read as.
        files_look_like_jobs: whether each file may well be one job, as programs and boards are.
        files_are_jobs: whether they were read so.
        used_files: the files that gave requests, and then those that describe tools and jobs.
        job_due_dates, job_programs, job_quantities: each job's due date, its program or type of
            job, and the quantity of its order. Each is empty if no job has one.
        job_orders: the order that each job belongs to, numbered from 0 as they run. An order
            gives many jobs where its quantity repeats it. Empty without an order book or job list.
        tool_descriptions: each tool's description, or ""; empty if no tool has one.
        spare_descriptions: the name and description of each listed tool that is not in `instance`.
        file_runs: for programs and boards without an order book, each file's first job and how
            many times it runs.
        unused_options: the fields of `ReadOptions` that were given, but had no use.
        better_tool_column: such as "Val+Package", where the tool column merges different feeders.
        caveats: those of the `notes` that say that the reading is incomplete or rests on a guess.
    """

    instance: Instance
    formats: tuple[tuple[str, str], ...]
    notes: tuple[str, ...]
    unsized: tuple[str, ...]
    capacity: int | None
    job_names: tuple[str, ...] = ()
    tool_seconds: tuple[float | None, ...] = ()
    spare_tools: tuple[tuple[str, int, float | None], ...] = ()
    columns: tuple[Column, ...] = ()
    files_look_like_jobs: bool = False
    files_are_jobs: bool = False
    used_files: tuple[str, ...] = ()
    job_due_dates: tuple[date | None, ...] = ()
    job_programs: tuple[str, ...] = ()
    job_quantities: tuple[int | None, ...] = ()
    job_orders: tuple[int, ...] = ()
    tool_descriptions: tuple[str, ...] = ()
    spare_descriptions: tuple[tuple[str, str], ...] = ()
    caveats: tuple[str, ...] = ()
    file_runs: tuple[tuple[int, int], ...] = ()
    unused_options: tuple[str, ...] = ()
    better_tool_column: str | None = None


def read(
    sources: Sequence[Source],
    *,
    tool_list: Source | None = None,
    job_tools: Source | None = None,
    options: ReadOptions = ReadOptions(),  # noqa: B008 (it is frozen)
    coming_jobs: bool = False,
) -> Reading:
    """Read files of any supported format. A tool list or job table may be among `sources`.

    `coming_jobs` reads them as work to be scheduled, where a program or a board is one job.

    Raises `NeedsChoice` where only the user can tell what is meant, and `ToolswitchError` for
    anything else that cannot be read.
    """
    notes = Notes()
    entries, list_entries, job_entries = _open(sources, tool_list, job_tools, options, notes)
    everything = [*entries, *list_entries, *job_entries]

    _select_rows(everything, options, notes)
    roles = assign_roles(entries, list_entries, job_entries, options, notes)
    _ask_about_rows(roles, options, notes)
    table_options = request_tables.options_for_requests(roles, options)
    request_tables.read_requests(roles, entries, table_options, notes)
    parts = _parts_with_requests(entries, roles, notes)
    listed = _read_tool_lists(roles, list_entries, parts, options, notes)

    better_tool_column = boards.check_packages(tables_of(roles.requests), notes)

    look_like_jobs = options.job_per_folder or _look_like_jobs(parts, roles)
    notes.applied("job_per_folder" if options.job_per_folder else "job_per_file")
    parts = joining.by_folder(parts) if options.job_per_folder else parts
    parts, shared_names = joining.programs_apart(parts, listed.resident, options, notes)
    together = _loaded_together(parts, options, coming_jobs and look_like_jobs, notes)
    work = list(map(_as_run, parts, together))
    file_runs = _file_runs(work) if look_like_jobs and not roles.order_books else ()
    parts = joining.repeated(work)
    if books := roles.order_books:
        parts, work = _as_ordered(parts, books, entries, table_options, notes, coming_jobs)
    commented = descriptions.from_comments(work, notes)
    columns = _account_for_tables(everything, notes)
    whole = assemble(parts, listed, shared_names, notes)
    capacity = _capacity(parts, notes)
    unused = unused_options.unused(options, notes.applied_options)
    for option in unused:
        notes.add(unused_options.note_on(option))
    described, spare = descriptions.of_tools(whole.instance.names, shared_names, listed, commented)
    return Reading(
        whole.instance,
        tuple((entry.name, entry.description) for entry in everything),
        notes.sentences(),
        whole.unsized,
        capacity,
        job_names=whole.job_names,
        tool_seconds=whole.tool_seconds,
        spare_tools=listed.spare_beside(whole.instance.names),
        columns=columns,
        files_look_like_jobs=look_like_jobs,
        files_are_jobs=any(together),
        used_files=_used_files(everything, parts),
        job_due_dates=whole.of_each_job("due"),
        job_programs=whole.of_each_job("program", unknown=""),
        job_quantities=whole.of_each_job("quantity"),
        job_orders=whole.job_orders,
        tool_descriptions=described,
        spare_descriptions=spare,
        caveats=notes.caveats(),
        file_runs=file_runs,
        unused_options=unused,
        better_tool_column=better_tool_column,
    )


def _open(
    sources: Sequence[Source],
    tool_list: Source | None,
    job_tools: Source | None,
    options: ReadOptions,
    notes: Notes,
) -> tuple[list[Entry], list[Entry], list[Entry]]:
    """Recognise the files. Return the entries of the sources, tool list and job table."""
    if not sources:
        raise ToolswitchError("There is nothing to read. Give a log, a job list or a program.")
    given = [source for source in (tool_list, job_tools) if source]
    # A folder may hold the very file that was also named as the tool list.
    sources = [s for s in sources if all(s.data != each.data for each in given)] or sources
    if options.size_rule and options.size_rule != NONE:
        SizeRule.parse(options.size_rule)  # a mistyped rule is refused even where it has no use
    check_total_bytes(sum(len(source.data) for source in (*sources, *given)))
    side_options = replace(options, format=None, header_line=None)
    entries = open_sources(sources, options, notes)
    lists, types = (
        open_tables(s, side_options, notes) if s else [] for s in (tool_list, job_tools)
    )
    if any(entry.table and not entry.is_tool_list for entry in entries):
        notes.applied("header_line")
    for entry in lists if options.format else [*entries, *lists]:
        if entry.table and cam_export.recognises(entry.table):
            entry.table, entry.is_tool_list = cam_export.tools_of(entry.table), True
            entry.description = cam_export.DESCRIPTION
    return entries, lists, types


def _select_rows(entries: Sequence[Entry], options: ReadOptions, notes: Notes) -> None:
    wanted = selection.conditions(options)
    selection.check_conditions(tables_of(entries), wanted)
    notes.applied("where")
    for entry in entries:
        if entry.table:
            table = selection.rows_meeting(entry.table, wanted, notes)
            table = boards.in_own_words(table.with_joined(options.tool_column), options.tool_column)
            entry.table = table.with_joined(options.list_tool_column)


def _ask_about_rows(roles: TableRoles, options: ReadOptions, notes: Notes) -> None:
    histories = roles.requests + roles.order_books
    for entry in histories:
        if entry.table and entry.table.hidden_lines:
            notes.applied("hidden_rows")
            entry.table = selection.visible_rows(entry.table, options, notes)
    lookups = tables_of([*roles.tool_lists, roles.job_table])
    for table in lookups:  # a filter on a table that is only looked up in selects nothing
        selection.visible_rows(table, replace(options, hidden_rows="read"), notes)
    selection.ask_about_mixtures(tables_of(histories), lookups, selection.conditions(options))


def _parts_with_requests(entries: Sequence[Entry], roles: TableRoles, notes: Notes) -> list[Part]:
    parts = [replace(e.part, folder=e.source.folder) for e in entries if e.part]
    empty = [part for part in parts if not len(part.calls.requests)]
    if not parts and roles.tool_lists and not roles.order_books:
        raise shapes.no_requests_in(some([entry.name for entry in roles.tool_lists]))
    if len(empty) == len(parts):
        if roles.job_table and roles.requests:
            raise job_list.nothing_to_run(some([entry.name for entry in roles.requests]))
        files = some([part.calls.file for part in parts] or [entry.name for entry in entries])
        raise problem(files, f"the file holds no tool call. {_remedy_for_no_calls(parts, notes)}")
    for part in empty:
        notes.warn("The file holds no tool call.", part.calls.file)
    # An order may name a program that changes no tool.
    return parts if roles.order_books else [part for part in parts if len(part.calls.requests)]


def _remedy_for_no_calls(parts: Sequence[Part], notes: Notes) -> str:
    if any(part.is_machine_log for part in parts):
        return "The spindle is empty throughout, or no tool is logged. Try another day's log."
    remedy = "Check that it is the right file, and that it was saved in full."
    if any(part.is_program for part in parts):
        remedy = "Add the programs that change the tools."
    return " ".join([remedy, *notes.sentences()])


def _read_tool_lists(
    roles: TableRoles,
    named: Sequence[Entry],
    parts: Sequence[Part],
    options: ReadOptions,
    notes: Notes,
) -> ToolList:
    """Read all tool lists as one. `named` are those that the user gave as the tool list."""
    tools = (tool for part in parts for tool in part.calls.tools)
    requested = set(map(number_key, tools)) if roles.tool_lists else set()
    lists = []
    for entry, table in zip(roles.tool_lists, tables_of(roles.tool_lists), strict=True):
        if not entry.is_tool_list:
            entry.description = "tool list"
        must_size = entry in named and not entry.is_tool_list
        lists.append(tool_lists.read(table, requested, must_size, options, notes))
    return ToolList.of_all(lists)


def _look_like_jobs(parts: Sequence[Part], roles: TableRoles) -> bool:
    """Whether each file may be one job: programs, boards, or several bare lists of tools."""
    bare = sum(part.calls.is_bare for part in parts)
    return any(part.is_program or part.is_board for part in parts) or bare > (
        0 if roles.order_books else 1
    )


def _loaded_together(
    parts: Sequence[Part], options: ReadOptions, assume: bool, notes: Notes
) -> list[bool]:
    """For each part, whether all its tools are one job.

    With `assume`, that holds for programs, boards and lists that name each tool once.
    """
    if (chosen := options.job_per_file or options.job_per_folder) or not assume:
        return [chosen] * len(parts)
    lists = [part.calls for part in parts if not (part.is_program or part.is_board)]
    once_each = all(calls.is_bare and len(calls.tools) == len(calls.requests) for calls in lists)
    if lists and once_each:
        notes.add("Each file lists its tools once, so it was taken as one job.")
    return [part.is_program or part.is_board or once_each for part in parts]


def _as_run(part: Part, together: bool) -> Part:
    if not together or not len(part.calls.requests):
        return part
    job = part.calls.as_one_job(part.calls.file if part.files else None)
    if part.is_program:
        job = replace(job, facts=job_facts(1, program=job.file))
    return replace(part, calls=job)


def _file_runs(parts: Sequence[Part]) -> tuple[tuple[int, int], ...]:
    firsts = accumulate((part.calls.job_count * part.repeat for part in parts), initial=0)
    return tuple(zip(firsts, (part.repeat for part in parts), strict=False))


def _as_ordered(
    parts: Sequence[Part],
    books: Sequence[Entry],
    entries: Sequence[Entry],
    options: ReadOptions,
    notes: Notes,
    run_once: bool,
) -> tuple[list[Part], list[Part]]:
    """Return the order books' calls, and those of the `parts` that their orders name."""
    work, ordered, named = Catalogue.of_parts(parts), [], set()
    numbered = any(part.is_program for part in parts)
    for book, table in zip(books, tables_of(books), strict=True):
        book.description = "order book"
        if not len(table.body):
            notes.add("The order book has no rows.", book.name)
            continue
        calls, numbers = job_list.read(table, work, options, notes, run_once=run_once)
        named |= {file for n in numbers for file in (parts[n].calls.file, *parts[n].files)}
        if len(calls.requests):
            ordered.append(Part(calls, book.source.repeat, is_program=numbered))
    if not ordered:
        raise job_list.nothing_to_run(some([book.name for book in books]))
    for entry in entries:
        if entry.part and entry.part.calls.file not in named:
            request_tables.leave_out(
                entry, "the order book does not ask for it.", notes, harmless=True
            )
    return joining.repeated(ordered), [part for part in parts if part.calls.file in named]


def _account_for_tables(entries: Sequence[Entry], notes: Notes) -> tuple[Column, ...]:
    columns = []
    for table in tables_of([entry for entry in entries if entry.description != NOT_USED]):
        table.tell_remarks(notes)
        columns += account_for(table, notes)
        notes.applied(*table.answered)
    return tuple(columns)


def _capacity(parts: Sequence[Part], notes: Notes) -> int | None:
    stated = {part.calls.capacity for part in parts if part.calls.capacity}
    if len(stated) > 1:
        notes.warn("The files state different capacities. The largest was taken.")
    return max(stated, default=None)


def _used_files(entries: Sequence[Entry], parts: Sequence[Part]) -> tuple[str, ...]:
    leading = {file for part in parts for file in (part.calls.file, *part.files)}
    used = [entry for entry in entries if entry.description != NOT_USED]
    used.sort(key=lambda entry: entry.name not in leading)
    return tuple(dict.fromkeys(entry.source.name for entry in used))
