"""Every reading option is either used or named in a note."""

import re
from dataclasses import fields
from pathlib import Path

import pytest

from tests.readers.helpers import reading, told, workbook
from toolswitch_core.cli.reading_flags import NAMES, ReadingFlags
from toolswitch_core.readers import ReadOptions, Source
from toolswitch_core.readers.unused_options import PURPOSES

CASES = Path(__file__).parent / "cases"
PROGRAM = "%\nO1\nT1 M6\nM30\n"
LOG = "date,job,tool,size\n13/02/2026,A,T1,1\n13/02/2026,B,T2,2\n"
SIZES = "tool,size,diameter\nT1,1,90\nT2,2,8\n"
BOOK = Source("book.xlsx", workbook(Week=[["tool"], ["T1"], ["T1"]]))
HIDDEN = Source("filtered.xlsx", (CASES / "tables" / "filtered.xlsx").read_bytes())
# For each option: a value, files that have a use for it, and files that have none.
OPTIONS = {
    "separate_tools": (True, [PROGRAM, PROGRAM], [PROGRAM]),
    "tool_column": ("tool", [LOG], [PROGRAM]),
    "job_column": ("job", [LOG], [PROGRAM]),
    "size_column": ("size", [PROGRAM, SIZES], [PROGRAM]),
    "time_column": ("none", [LOG], ["A B A"]),
    "quantity_column": ("foo", ["program,foo\nO1,2\n", PROGRAM], [LOG]),
    "list_tool_column": ("tool", [LOG, SIZES], [LOG]),
    "list_size_column": ("size", [LOG, SIZES], [LOG]),
    "date_order": ("day-first", [LOG], ["date,tool\n2026-01-02,T1\n"]),
    "sheet": ("Week", [BOOK], [LOG]),
    "encoding": ("cp1252", ["tool\nFräser\n".encode("cp1252")], ["tool\nFräser\n"]),
    "format": ("gcode", [PROGRAM], [BOOK]),
    "header_line": ("1", [LOG], [PROGRAM]),
    "tool_item": ("tid", ["2026-01-01T00:00:00Z|tid|1\n"], [LOG]),
    "size_rule": ("80:3", [PROGRAM, SIZES], [PROGRAM]),
    "offset_digits": ("2", [PROGRAM], [LOG]),
    "programs_in_file": ("all", [PROGRAM + "O2\nT2 M6\nM30\n"], [PROGRAM]),
    "hidden_rows": ("skip", [HIDDEN], [LOG]),
    "cell_tools": ("one", [LOG], [PROGRAM]),
}


def test_every_option_is_covered():
    # Any files can be joined into jobs, and a condition that fits no table is an error.
    always_used = {"job_per_file", "job_per_folder", "where"}
    assert {each.name for each in fields(ReadOptions)} == {*OPTIONS, *always_used} <= {*PURPOSES}
    assert reading(LOG, job_per_file=True, where=("job=A",)).unused_options == ()
    both = reading(PROGRAM, job_per_file=True, job_per_folder=True)
    assert both.unused_options == ("job_per_file",)


@pytest.mark.parametrize("option", OPTIONS)
def test_an_option_is_used_or_named(option):
    value, with_use, without = OPTIONS[option]
    assert reading(*with_use, **{option: value}).unused_options == ()
    idle = reading(*without, **{option: value})
    assert told(idle, f"--{option.replace('_', '-')} was not used") and not idle.caveats


def test_with_two_sets_of_files_a_flag_needs_a_use_in_only_one(tmp_path, capsys):
    (tmp_path / "a.nc").write_text(PROGRAM)
    (tmp_path / "log.csv").write_text(LOG)
    given = {"offset_digits": "2", "tool_column": "tool", "sheet": "Week"}
    flags = ReadingFlags(dict.fromkeys(NAMES) | given)
    flags.read([tmp_path / "a.nc"], coming_jobs=True)
    flags.read([tmp_path / "log.csv"], repeated=False)
    flags.warn_unused()
    assert re.findall(r"(--\S+) was not used", capsys.readouterr().err) == ["--sheet"]
