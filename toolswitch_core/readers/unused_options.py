"""The note on a reading option that was given, but had no use for these files.

Each reader calls `Notes.applied` where an option has its effect. Any other option is unused.
"""

from collections.abc import Set
from dataclasses import asdict

from toolswitch_core.readers.options import ReadOptions

PURPOSES = {
    "job_per_file": "files that can be jobs, and not beside --job-per-folder",
    "job_per_folder": "folders of programs or boards",
    "repeat": "the files named as FILE",
    "separate_tools": "two or more programs",
    "tool_column": "a table of requests",
    "job_column": "a table of requests, jobs or orders",
    "size_column": "a table of requests or tools",
    "time_column": "a table of requests, jobs or orders",
    "quantity_column": "an order book or a job list",
    "list_tool_column": "a tool list",
    "list_size_column": "a tool list",
    "date_order": "dates such as 02/03/2026",
    "sheet": "a workbook of requests",
    "encoding": "text that is not Unicode",
    "format": "text files",
    "header_line": "a table among the files",
    "tool_item": "MTConnect logs",
    "where": "tables",
    "size_rule": "a column of diameters or widths",
    "offset_digits": "the T words of ISO G-code",
    "programs_in_file": "a file with several main programs",
    "hidden_rows": "a sheet of requests with hidden rows",
    "cell_tools": "a table's tool column",
}


def unused(options: ReadOptions, applied: Set[str]) -> tuple[str, ...]:
    return tuple(name for name, value in asdict(options).items() if value and name not in applied)


def note_on(option: str) -> str:
    flag = f"--{option.replace('_', '-')}"
    return f"{flag} was not used, since it applies only to {PURPOSES[option]}."
