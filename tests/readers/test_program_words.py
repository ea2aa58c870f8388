"""Words that are arguments, data, comments or conditions, and tools that cut without a number."""

import pytest

from tests.readers.helpers import jobs, reading, requests, source, told
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.readers import Source
from toolswitch_core.readers.programs import scanning


@pytest.mark.parametrize(
    "blocks",
    [
        "G65 P7001 D40. M2.",
        "G65P9810M30T9",
        "G66 P7001 M99|G67",
        "G65 P7001 T9. M6.",
        "CALL OPRB T=9",
        "CALL OPRB M2=3 T1=5",
        "M30=1 T9=2",
        "VUACM[1]='T9 M30'",
        "SETVN 500 [M30CNT,T9]",
        "G101 A1. M30. T9.",
        "G201 M2 D5",
        "GOTO #5|N10 M30",
        "G10 L3|P1 L100|T9 H9 D9|T8|G11",
        "G10L3P1|P1L50|T9|G11|G10 L2 P1 X0",
        "G10 L52|N6071 R6 M30|G11",
        "G10 L75|N1|T9 C0 L100|G11",
        "//T9 M6",
        "(a long comment|T9 M6|M30 ends it)",
        "M117 T9 M30 next",
        "G0 X1.//M30",
        "/* T9 M6 */ G0 X1.",
        "# then T9 M6",
        "[#100 LT 10] M99",
        "N5 [#100 EQ 1] M30",
        "M99 [#1 EQ 2] P20",
        "IF [#1 EQ 1] M30",
        "M96 P20 Q8|M30",
        "M96 P8000|M97",
        "M99 P20|M30",
    ],
)
def test_a_word_that_is_not_run_neither_ends_nor_calls(blocks):
    program = f"%|O1|T1 M6|G1 X1. Y1. F10.|{blocks}|N20 T2 M6|G1 X2.|M30|%".replace("|", "\n")
    result = reading(program)
    assert requests(result) == ["1", "2"]
    assert not told(result, "preselected") and not told(result, "variable")


def test_turning_in_a_comment_makes_no_lathe():
    assert requests(reading("G21\n// G96 S200\nT101 M6\nG1 X1. Y1.\nM30\n")) == ["101"]


def test_a_subprogram_returns_to_the_block_that_it_names():
    main = "%\nO1\nT1 M6\nM98 P2\nM30\nN50 T3 M6\nM30\nO2\nT2 M6\nM99 P50\n%"
    assert requests(reading(main)) == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("program", "tools"),
    [
        (
            "DIA1=62|LEN=9|FD=.2|RPM=90|NAT01|G0 X=DIA1+4 Z=2 T010101|G96 S=RPM|G1 Z=-LEN F=FD|M02",
            "1",
        ),
        ("V1=3|G50 S2500|NTRN G0 X=V1*2 Z=V2 T0202|G85 NLAP1 D=V3|NLAP1 G81|G1 X=V1|G80|M2", "2"),
        ("VC1=2|NA1 T5 M6|G15 H=VC1|G0 X=[VC2+1] Y=VC3|IF [VC1 EQ 2] NB1|NB1|T7 M6|M2", "5 7"),
    ],
)
def test_okuma_programs_with_variables(program, tools):
    assert requests(reading(program.replace("|", "\n"))) == tools.split()


@pytest.mark.parametrize(
    "text", ["ODIA=62|T1|T2|T1|T2", "BEGIN|G1 X5 Y5|LOOP|LOOP|STOP|LOOP", "a1|b2|c3|d4|$P.MIN%"]
)
def test_a_line_of_code_is_no_tool_in_a_bare_list(text):
    with pytest.raises(ToolswitchError, match="not recognised"):
        reading(text.replace("|", "\n"))


@pytest.mark.parametrize(
    ("program", "line"),
    [
        ("T1 M6|G1 X1. F9|M6|G1 X2.", 3),
        ("T0 M6|G1 X1. F9|T1 M6|G1 X2.", 1),
        ("G21|G1 X1. Y1. F9|T1 M6|G1 X2.", 2),
        ("T1 M6|G43 H1 Z5.|G1 X1. F9|G43 H45 Z5.|G1 X2.", 4),
        ("T1 M6|G1 X1. F9|(Change to the 3 mm drill)|M0|G1 X2.", 4),
        ("T1 M6|G1 X1. F9|M00 (MANUAL TOOL CHANGE)|G1 X2.", 3),
        ("BEGIN PGM A MM|1 TOOL CALL 0 Z|2 L X+1 F9 M3|3 TOOL CALL 2 Z", 2),
        ("T1 M6|M6|G1 X1. F9|T0 M6|G0 Z9.", None),
        ("G94 F500|M3|T1 M6|G1 X1. F9|M0 (TURN THE PART)|G1 X2.", None),
        ("T1 M6|G1 X1. F9|M0 (CHANGE TOOL)|T2 M6|G1 X2.", None),
        ("T1 M6|G43 H9 Z5.|G1 X1. F9|T2 M6|G43 H9 Z5.|G1 X2.", None),
    ],
)
def test_a_tool_that_cuts_without_a_number_draws_a_caveat(program, line):
    caveats = reading(program.replace("|", "\n") + "\nM30\n").caveats
    assert [caveat.partition(":")[0] for caveat in caveats] == [f"file1, line {line}"] * bool(line)


def test_a_flat_program_is_refused_at_the_line_that_passes_the_limit(monkeypatch):
    monkeypatch.setattr(scanning, "MAX_STEPS", 100)
    with pytest.raises(ToolswitchError, match=r"line 52: .*limit"):
        reading("G21 G90\n" + "T1 M6\nT2 M6\n" * 500)


def test_each_folder_is_one_job():
    files = [
        Source(f"{number}.nc", f"G21 G90\nT{tool} M6\nM30\n".encode(), folder=folder)
        for number, (folder, tool) in enumerate(
            [("x/lid/op10", 1), ("x/lid/op10", 2), ("x/cap/op10", 2), ("x/v1.a", 3), ("x/v1.a", 3)]
        )
    ]
    result = reading(*files, job_per_folder=True)
    assert jobs(result) == [["1", "2"], ["2"], ["3"]]
    assert result.job_names == ("lid/op10", "cap/op10", "v1.a")
    apart = reading(*files, job_per_folder=True, separate_tools=True)
    assert jobs(apart)[1:] == [["2 (cap/op10)"], ["3 (v1.a)"]]
    book = source("order,part,qty\n7,v1.a,2\n", "orders.csv")
    ordered = reading(book, *files, job_per_folder=True)
    assert (jobs(ordered), ordered.used_files) == ([["3"], ["3"]], ("orders.csv", "3.nc", "4.nc"))


def test_a_computed_jump_does_not_run_a_local_subprogram_again():
    program = "%|O1|T1 M6|GOTO #5|N10 M97 P100|T3 M6|M30|N100 T2 M6|M99|%".replace("|", "\n")
    assert requests(reading(program)) == ["1", "2", "3"]
