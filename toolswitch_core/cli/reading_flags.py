"""The flags that say how to read files, and reading by them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from toolswitch_core.cli.output import warn
from toolswitch_core.errors import ToolswitchError

if TYPE_CHECKING:
    from toolswitch_core.readers import Reading, Source

SIDE_FILES = ("tool_list", "job_tools")
SWITCHES = {
    "job_per_file": "All the tools of a file are one job.",
    "job_per_folder": "All the tools of a folder's files are one job, such as a setup.",
    "separate_tools": "T3 in two programs is two tools.",
}
CHOICES = {
    "repeat": "How often each file is run in a row: N, or N,N,... in file order.",
    "tool_column": "Heading or number of the tool column. A+B joins two, such as Val+Package.",
    "job_column": "Likewise the job column, or none.",
    "size_column": "Likewise the size column, or none.",
    "time_column": "Likewise the time column, or none.",
    "quantity_column": "Likewise the column that says how often an order runs, or none.",
    "list_tool_column": "The tool column of the tool list.",
    "list_size_column": "The size column of the tool list.",
    "size_rule": 'Slots from diameters or widths: "over 80 mm takes 3", 80:3,150:5 or none.',
    "cell_tools": 'several or one: what a cell such as "T1, T2" names.',
    "hidden_rows": "read or skip: the rows that a sheet hides or filters out.",
    "header_line": "The line that holds the headings, or none.",
    "date_order": "day-first or month-first.",
    "sheet": "The workbook sheet with the requests, or all.",
    "encoding": "The code page of a file that is not Unicode.",
    "format": "Overrides the format recognised from the content.",
    "tool_item": "The MTConnect item that names the tool.",
    "offset_digits": "How many last digits of a T word are its offset: 0 (T101 is tool 101), 1, "
    "2 (T0203 is tool 2) or 3.",
    "programs_in_file": "first or all: which main programs run where one file holds several.",
}
WHERE = "Read only these rows, such as machine=VF2 or status!=cancelled. May be repeated."
NAMES = (*SIDE_FILES, "where", *SWITCHES, *CHOICES)


@dataclass(frozen=True)
class ReadingFlags:
    """`values` has an entry for each of `NAMES`. `used` collects those that some files needed."""

    values: Mapping[str, Any]
    used: set[str] = field(default_factory=set)

    @property
    def paths(self) -> list[Path]:
        return [self.values[name] for name in SIDE_FILES if self.values[name]]

    def refuse_without_files(self, still_used: Sequence[str] = ()) -> None:
        """For a command that was given nothing to read, where these flags would do nothing."""
        if any(value for name, value in self.values.items() if name not in still_used):
            raise ToolswitchError(
                "There are flags for reading files, but no FILE. Name a log or a program."
            )

    def warn_unused(self, still_used: Sequence[str] = ()) -> None:
        """For a command that reads two sets of files: name the flags that neither had a use for."""
        from toolswitch_core.readers.unused_options import note_on

        for name in (*SWITCHES, *CHOICES):
            if self.values[name] and name not in {*self.used, *still_used}:
                warn(note_on(name))

    def read(
        self, paths: Sequence[Path], *, repeated: bool = True, coming_jobs: bool = False
    ) -> "Reading":
        """Read the files and print the notes. `repeated` says whether `--repeat` is about them.

        Coming jobs and the files that are not `repeated` are each one of two sets. A flag may be
        meant for the other, so the notes on unused flags are left to `warn_unused`.
        """
        from toolswitch_core.readers import ReadOptions, load_sources, read  # loads pandas
        from toolswitch_core.readers.tables.selection import UnknownColumn
        from toolswitch_core.readers.unused_options import note_on

        sources = load_sources(paths)
        options = {name: self.values[name] for name in (*SWITCHES, *CHOICES) if name != "repeat"}
        side = {n: load_sources([self.values[n]])[0] for n in SIDE_FILES if self.values[n]}
        sources = self._with_repeats(sources) if repeated else sources
        where, reading = tuple(self.values["where"] or ()), None
        one_of_two = coming_jobs or not repeated
        while reading is None:
            try:
                chosen = ReadOptions(**options, where=where)
                reading = read(sources, **side, options=chosen, coming_jobs=coming_jobs)
            except UnknownColumn as error:
                if not one_of_two:
                    raise
                # With two sets of files, the condition may be about the other.
                warn(f"--where {error.condition} does not apply to {sources[0].name}.")
                where = tuple(each for each in where if each != error.condition)
        self.used.update(
            name for name in options if options[name] and name not in reading.unused_options
        )
        self.used.update(["repeat"] if repeated else [])
        if one_of_two:
            early = set(map(note_on, reading.unused_options))
            reading = replace(reading, notes=tuple(n for n in reading.notes if n not in early))
        for note in reading.notes:
            warn(note)
        return reading

    def _with_repeats(self, sources: Sequence["Source"]) -> list["Source"]:
        counts = (self.values["repeat"] or "1").split(",")
        counts *= len(sources) if len(counts) == 1 else 1
        if len(counts) != len(sources) or not all(
            each.strip().isdecimal() and len(each) < 12 for each in counts
        ):
            raise ToolswitchError(
                f'--repeat cannot be "{self.values["repeat"]}". Give one whole number, or one for '
                f"each of the {len(sources)} files."
            )
        return [replace(each, repeat=int(runs)) for each, runs in zip(sources, counts, strict=True)]
