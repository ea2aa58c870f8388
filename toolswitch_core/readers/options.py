"""What a user can say about their files."""

from dataclasses import dataclass

from toolswitch_core.errors import ToolswitchError

NONE = "none"
ALL_SHEETS = "all"
DAY_FIRST, MONTH_FIRST = DATE_ORDERS = ("day-first", "month-first")
LIST_FORMATS = ("sequence", "one-a-line", "job-a-line", "named-job-a-line")
PROGRAM_FORMATS = ("gcode", "siemens", "heidenhain", "heidenhain-iso", "apt", "excellon")
FORMATS = ("request-log", *LIST_FORMATS, *PROGRAM_FORMATS, "mtconnect", "matrix")
OFFSET_DIGITS = ("0", "1", "2", "3")
FIRST_PROGRAM, ALL_PROGRAMS = PROGRAMS_IN_FILE = ("first", "all")
HIDDEN_ROWS = ("read", "skip")
CELL_TOOLS = ("several", "one")


@dataclass(frozen=True)
class ReadOptions:
    """Overrides, and answers to `NeedsChoice`. A field left as None is worked out from the files.

    A column is given by its heading or its number from 1; "none" says there is no such column.
    A tool column "A+B" joins the cells of two columns with a space.

    Attributes:
        job_per_file: all the tools of a file are one job.
        separate_tools: T3 in two programs is two tools.
        tool_column, job_column, size_column, time_column: columns of a request log or job list.
        date_order: one of `DATE_ORDERS`.
        sheet: the workbook sheet that holds the requests, or "all".
        encoding: the code page of files that are not Unicode.
        format: one of `FORMATS`, for every source.
        list_tool_column, list_size_column: columns of the tool list.
        header_line: the line of a request log's headings, or "none".
        tool_item: the MTConnect data item that names the tool in the spindle.
        where: conditions such as "machine=VF2". Only the rows that meet them are read.
        size_rule: how diameters or widths become slots, such as "80:3,120:5".
        offset_digits: how many of a T word's last digits are an offset, one of `OFFSET_DIGITS`.
        programs_in_file: which main programs of one file run, one of `PROGRAMS_IN_FILE`.
        quantity_column: the column that says how often a job runs.
        hidden_rows: what to do with a sheet's hidden or filtered rows, one of `HIDDEN_ROWS`.
        cell_tools: whether a cell such as "T1, T2" names several tools, one of `CELL_TOOLS`.
        job_per_folder: all the tools of the files in one folder are one job.
    """

    job_per_file: bool = False
    separate_tools: bool = False
    tool_column: str | None = None
    job_column: str | None = None
    size_column: str | None = None
    time_column: str | None = None
    date_order: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    format: str | None = None
    list_tool_column: str | None = None
    list_size_column: str | None = None
    header_line: str | None = None
    tool_item: str | None = None
    where: tuple[str, ...] = ()
    size_rule: str | None = None
    offset_digits: str | None = None
    programs_in_file: str | None = None
    quantity_column: str | None = None
    hidden_rows: str | None = None
    cell_tools: str | None = None
    job_per_folder: bool = False

    def __post_init__(self) -> None:
        for what, value, allowed in (
            ("date order", self.date_order, DATE_ORDERS),
            ("format", self.format, FORMATS),
            ("number of offset digits", self.offset_digits, OFFSET_DIGITS),
            ("choice of programs", self.programs_in_file, PROGRAMS_IN_FILE),
            ("choice for hidden rows", self.hidden_rows, HIDDEN_ROWS),
            ("number of tools in a cell", self.cell_tools, CELL_TOOLS),
        ):
            if value is not None and value not in allowed:
                raise ToolswitchError(f'"{value}" is no {what}. Use one of: {", ".join(allowed)}.')
