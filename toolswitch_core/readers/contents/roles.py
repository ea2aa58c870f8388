"""Which of the tables dropped together hold requests, orders, tools, or the tools of job types."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import PurePath

from toolswitch_core.errors import NeedsChoice
from toolswitch_core.readers.contents.intake import Entry
from toolswitch_core.readers.messages import Notes, some
from toolswitch_core.readers.options import ALL_SHEETS, ReadOptions
from toolswitch_core.readers.tables import job_table, shapes
from toolswitch_core.readers.tables.catalogue import Directory
from toolswitch_core.readers.tables.headings import CLEAR, Role, rank
from toolswitch_core.readers.tables.table import Table

_MOST_TABLES_TO_PAIR = 20
_BOOK_NAME = re.compile("(?i)order|auftr")


@dataclass(frozen=True)
class TableRoles:
    """The tables of one reading, sorted by what they hold.

    `requests` are logs and job lists. The rows of `order_books` name other files.
    """

    requests: list[Entry]
    order_books: list[Entry]
    tool_lists: list[Entry]
    job_table: Entry | None


def assign_roles(
    entries: Sequence[Entry],
    list_entries: Sequence[Entry],
    job_entries: Sequence[Entry],
    options: ReadOptions,
    notes: Notes,
) -> TableRoles:
    """Decide what each table holds.

    The user has named `list_entries` as the tool list, and `job_entries` as the job table.
    """
    entry_of = {e.table: e for e in (*entries, *list_entries, *job_entries) if e.table}
    tables, lists, job_tables = map(_open_tables, (entries, list_entries, job_entries))
    books = [] if options.format or job_tables else _find_order_books(entries, options)
    tables = _without(tables, books)
    if job_tables:
        types: Table | None = _find_job_table(job_tables, tables) or job_tables[0]
    else:
        types = _find_job_table(lists if options.format else lists + tables, tables)
    tables, lists = _without(tables, [types]), _without(lists, [types])
    if len(lists) > 1:
        shaped = [t for t in lists if shapes.sizes_tools(t) or shapes.describes_tools(t)]
        lists = shaped or lists[:1]
    for has_shape in () if options.format else (shapes.sizes_tools, shapes.describes_tools):
        found = _find_tool_lists(tables, has_shape, any(entry.part for entry in entries))
        tables, lists = _without(tables, found), lists + found
    read = _one_sheet_a_workbook(entries, tables + books, options, notes)
    return TableRoles(
        [entry_of[table] for table in read if table not in books],
        [entry_of[table] for table in read if table in books],
        [entry_of[table] for table in lists] + [e for e in entry_of.values() if e.is_tool_list],
        entry_of[types] if types else None,
    )


def _open_tables(entries: Sequence[Entry]) -> list[Table]:
    """The tables whose role has not been decided yet."""
    return [entry.table for entry in entries if entry.table and not entry.is_tool_list]


def _without(tables: Sequence[Table], others: Sequence[Table | None]) -> list[Table]:
    return [table for table in tables if table not in others]


def _one_sheet_a_workbook(
    entries: Sequence[Entry], tables: list[Table], options: ReadOptions, notes: Notes
) -> list[Table]:
    """Keep one sheet of requests from each workbook, or all if the user says so.

    Sheets may be one machine's months or different machines, so we never join them unasked.
    """
    kept = []
    for _, group in groupby(entries, key=lambda entry: id(entry.source)):
        opened = _open_tables(list(group))
        sheets = [table for table in opened if table in tables]
        if not sheets or sheets[0].sheet is None:
            kept += sheets
            continue
        notes.applied("sheet")
        named = [
            table for table in opened if str(table.sheet).lower() == str(options.sheet).lower()
        ]
        known = [t for t in sheets if t.headed(Role.TOOL) or t.headed(Role.JOB)] or sheets
        elsewhere = any(str(t.sheet).lower() == str(options.sheet).lower() for t in tables)
        misspelt = options.sheet and not elsewhere
        if not named and options.sheet != ALL_SHEETS and (misspelt or len(known) > 1):
            question = f"{some([table.name for table in sheets])}: which sheet holds the requests?"
            raise NeedsChoice(question, "sheet", [*(str(t.sheet) for t in sheets), ALL_SHEETS])
        for table in _without(sheets, named or known):
            notes.add("The sheet was not read.", table.name)
        kept += named or known
    return kept


def _find_tool_lists(
    tables: Sequence[Table], has_shape: Callable[[Table], bool], other_sources: bool
) -> list[Table]:
    """The tables that are tool lists. With `other_sources`, programs or logs hold requests."""
    if not (other_sources or len(tables) > 1) or not (shaped := list(filter(has_shape, tables))):
        return []
    others = _without(tables, shaped)
    if (other_sources or others) and not any(
        table.headings and table.headings == other.headings for table in shaped for other in others
    ):
        return shaped
    return _catalogue(shaped, tables)


def _catalogue(shaped: Sequence[Table], tables: Sequence[Table]) -> list[Table]:
    """Among tables with the same headings, find the one that lists the tools of all the others."""
    largest = max(shaped, key=lambda table: len(table.body))
    rest, tools = _without(tables, [largest]), shapes.tools_named(largest)
    if not all(shapes.tools_named(table) <= tools for table in rest):
        return []
    named_so = list(filter(shapes.is_named_as_list, tables)) == [largest]
    dwarfs = len(rest) >= 5 and len(largest.body) >= 3 * max(len(table.body) for table in rest)
    return [largest] if named_so or dwarfs else []


def _find_order_books(entries: Sequence[Entry], options: ReadOptions) -> list[Table]:
    """Tables without tools, whose rows name the programs or the tables with tools."""
    programs = [(e.name, *e.part.aliases) for e in entries if e.part and e.part.is_program]
    tables = [table for table in _open_tables(entries) if len(table.body)]
    candidates = [t for t in tables if not (t.headed(Role.TOOL, CLEAR) or t.is_board)]
    books = [table for table in _open_tables(entries) if _is_empty_book(table, tables, programs)]
    for table in sorted(candidates, key=lambda t: not t.headed(Role.JOB))[:_MOST_TABLES_TO_PAIR]:
        boards = [(t.name,) for t in tables if t.headings != table.headings]
        files = programs + boards if table.headed(Role.JOB) else programs
        if options.job_per_folder:
            files = [(PurePath(entry.source.folder).name,) for entry in entries]
        if (programs and table.headed(Role.PROGRAM)) or _names_files(table, files):
            books.append(table)
    return books


def _is_empty_book(table: Table, others: Sequence[Table], programs: Sequence[object]) -> bool:
    """Whether it has an order book's headings or name but no rows, beside programs or boards."""
    is_book = table.headed(Role.JOB) if table.headings else _BOOK_NAME.search(table.name)
    if len(table.body) or not is_book or table.headed(Role.TOOL, CLEAR):
        return False
    logs = [t for t in others if t.headed(Role.JOB, CLEAR) or t.time_like_columns]
    return bool(programs or (others and not logs and not table.headed(Role.TOOL)))


def _names_files(table: Table, files: Sequence[Sequence[str]]) -> bool:
    directory = Directory.of_files(files)
    for column in table.filled_columns if files else ():
        heading = table.heading(column)
        headed = rank(heading, Role.JOB) is not None
        by_chance = not headed and (heading or table.holds(column, "[0-9]{1,3}"))
        if by_chance and table.holds(column, "[0-9]+"):  # a quantity of 12 is not program O12
            continue
        if directory.share_found(table.keys(column)) > (0 if headed else 0.5):
            return True
    return False


def _find_job_table(candidates: Sequence[Table], tables: Sequence[Table]) -> Table | None:
    """The candidate that gives the tools of jobs which another table only names."""
    job_lists = [t for t in tables if not (t.headed(Role.TOOL, CLEAR) or t.is_board)]
    job_lists = sorted(job_lists, key=lambda t: bool(t.headed(Role.TOOL)))[:_MOST_TABLES_TO_PAIR]
    for candidate in sorted(candidates, key=lambda table: not table.headings) if job_lists else ():
        types = job_table.type_names(candidate)
        if (
            not types
            or candidate.is_board
            or candidate.time_like_columns
            or shapes.sizes_tools(candidate)
        ):
            continue
        if not candidate.headings and len(candidate.body) == 1:
            continue
        if any(_names_jobs(table, candidate, types) for table in _without(job_lists, [candidate])):
            return candidate
    return None


def _names_jobs(table: Table, candidate: Table, types: set[str]) -> bool:
    if table.headed(Role.TOOL):  # an "Item" is a product if the other table has the tools
        tools = shapes.tools_named(table)
        if table.headings == candidate.headings or tools & job_table.tool_names(candidate):
            return False
    elif table.headed(Role.JOB) and candidate.headed(Role.JOB):
        return not job_table.has_job_a_row(table)
    columns = [table.keys(column) for column in table.filled_columns]
    if not table.headings and not table.time_like_columns:
        columns = [set().union(*columns)]
    return any(len(names & types) > len(names) / 2 for names in columns)
