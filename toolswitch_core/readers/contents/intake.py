"""Opening the sources: machine files are read at once, tables wait until their roles are known."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from types import ModuleType

import pandas as pd

from toolswitch_core.errors import ToolswitchError
from toolswitch_core.readers.calls import Part
from toolswitch_core.readers.contents.unrelated_files import Subject
from toolswitch_core.readers.files import foreign
from toolswitch_core.readers.files.sources import Source, unpacked
from toolswitch_core.readers.files.text import Text, decode
from toolswitch_core.readers.machine_logs import mtconnect
from toolswitch_core.readers.messages import Notes, Unrecognised, problem
from toolswitch_core.readers.options import ReadOptions
from toolswitch_core.readers.programs.library import ProgramFile
from toolswitch_core.readers.programs.running import run_programs
from toolswitch_core.readers.recognition import PROGRAMS, reader_of, tool_table_reader
from toolswitch_core.readers.tables import delimited, job_matrix, workbook
from toolswitch_core.readers.tables.table import Table, chosen_header_line

NOT_USED = "not used"

_DOCUMENT = "A document or drawing was not read."


@dataclass
class Entry:
    """A file, sheet or program, and what it turned out to be.

    It holds a table, a part, or neither: it was left out, is a subprogram, or is a machine log
    that has joined the first log's part. `is_tool_list` marks a control's tool table or a CAM
    library, which never holds requests.
    """

    name: str
    source: Source
    description: str = NOT_USED
    table: Table | None = None
    part: Part | None = None
    is_tool_list: bool = False


@dataclass
class _File:
    """A source on its way to its entries. Programs, logs and text tables wait for the others."""

    source: Source
    entries: list[Entry] = field(default_factory=list)
    program: ProgramFile | None = None
    reports: pd.DataFrame | None = None
    table_text: Text | None = None
    refusal: Unrecognised | None = None

    @property
    def entry(self) -> Entry:
        return self.entries[0]


def open_sources(sources: Sequence[Source], options: ReadOptions, notes: Notes) -> list[Entry]:
    """Recognise and open each source.

    An unrecognised file is left out with a note. If no file is recognised, that is an error.
    """
    sources = unpacked(sources)
    files = [_File(source, [Entry(source.name, source)]) for source in sources]
    for file in files:
        try:
            _open(file, options, notes, alone=len(files) == 1)
        except Unrecognised as refusal:
            file.refusal = refusal
    _run_programs([file for file in files if file.program], options, notes)
    _join_logs([file for file in files if file.reports is not None], options, notes)
    _cut_tables(files, options, notes)
    refused = [(file.source.name, file.refusal) for file in files if file.refusal]
    if len(refused) == len(files):
        raise next((r for name, r in refused if _DOCUMENT not in str(r)), refused[0][1])
    for name, error in refused:
        reason = str(error).removeprefix(f"{name}: ")
        if reason == _DOCUMENT:
            notes.add(reason, name)
        else:
            notes.warn(f"The file was left out: {reason}", name)
    return [entry for file in files for entry in file.entries]


def open_tables(source: Source, options: ReadOptions, notes: Notes) -> list[Entry]:
    """The tables of a source that the user has named as a tool list or job table."""
    entries = []
    for each in unpacked([source]):
        if workbook.recognises(each):
            entries += _sheets(each, options, notes)
            continue
        text = _decoded(each, options, notes)
        foreign.refuse_scenario(text)
        if reader := tool_table_reader(text):
            entries.append(_tool_table(each, text, reader))
        else:
            foreign.refuse_by_opening(text)
            entries.append(Entry(each.name, each, table=delimited.read_table(text, options, notes)))
    return entries


def _open(file: _File, options: ReadOptions, notes: Notes, alone: bool) -> None:
    source = file.source
    if not isinstance(source.repeat, int) or source.repeat < 1:
        cause = f"the repeat count is {source.repeat}. Give a whole number from 1 up."
        raise problem(source.name, cause)
    if not alone and foreign.is_document(source):  # folders of programs hold these
        file.refusal = Unrecognised(f"{source.name}: {_DOCUMENT}")
        return
    if workbook.recognises(source):
        file.entries = _sheets(source, options, notes)
        return
    text = _decoded(source, options, notes)
    notes.applied("format")
    reader = _reader(text, options)
    if reader is None:
        file.table_text = text
        return
    if reader in PROGRAMS:
        file.program = ProgramFile(source, text, reader.steps(text))
    elif reader is mtconnect:
        file.reports = mtconnect.read_reports(text, options, notes)
    elif reader is job_matrix:
        file.entry.part = Part(job_matrix.read(text, notes), source.repeat)
    else:
        file.entries = [_tool_table(source, text, reader)]
    file.entry.description = reader.DESCRIPTION


def _reader(text: Text, options: ReadOptions) -> ModuleType | None:
    """Find the format. Any text may stand above headings whose line the user has given."""
    try:
        return reader_of(text, options.format)
    except Unrecognised:
        if not (line := chosen_header_line(options)):
            raise
        return reader_of(replace(text, data=text.data.split(b"\n", line - 1)[-1]))


def _decoded(source: Source, options: ReadOptions, notes: Notes) -> Text:
    """Decode a source. An encoding that was chosen for another file does not block a program."""
    try:
        text = decode(source, options.encoding)
    except ToolswitchError:
        if reader_of(text := decode(source), options.format) in PROGRAMS:
            return text
        raise
    if not text.was_unicode:
        notes.applied("encoding")
    return text


def _sheets(source: Source, options: ReadOptions, notes: Notes) -> list[Entry]:
    tables = workbook.read_tables(source, options, notes)
    return [Entry(table.name, source, table=table) for table in tables]


def _tool_table(source: Source, text: Text, reader: ModuleType) -> Entry:
    table = reader.read_table(text)
    return Entry(source.name, source, reader.DESCRIPTION, table, is_tool_list=True)


def _run_programs(files: Sequence[_File], options: ReadOptions, notes: Notes) -> None:
    programs = {file.program: file for file in files if file.program}
    for program, parts in run_programs(list(programs), options, notes).items() if files else ():
        file = programs[program]
        if parts:
            file.entries = [replace(file.entry, name=part.calls.file, part=part) for part in parts]
        else:
            file.entry.description = file.entry.description.replace("program", "subprogram")


def _join_logs(logs: Sequence[_File], options: ReadOptions, notes: Notes) -> None:
    """Read machine logs as one stream, since a tool stays in the spindle between files."""
    apart = (
        options.job_per_file or options.job_per_folder or any(log.source.repeat > 1 for log in logs)
    )
    for group in [[log] for log in logs] if apart or not logs else [logs]:
        names, reports = [log.source.name for log in group], [log.reports for log in group]
        calls = mtconnect.read(names, reports, options, notes)
        group[0].entry.part = Part(calls, group[0].source.repeat, is_machine_log=True)


def _cut_tables(files: Sequence[_File], options: ReadOptions, notes: Notes) -> None:
    parts = [entry.part for file in files for entry in file.entries if entry.part]
    machine_parts = [part for part in parts if part.is_program or part.is_machine_log]
    named_columns = options.tool_column or options.job_column or options.list_tool_column
    subject = Subject(machine_parts) if machine_parts and not named_columns else None
    for file in files:
        try:
            if file.table_text and subject:
                subject.check(file.table_text)
            if file.table_text:
                file.entry.table = delimited.read_table(file.table_text, options, notes)
        except Unrecognised as refusal:
            file.refusal = refusal
