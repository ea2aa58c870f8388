"""Bills of materials and pick-and-place files, stacked tables, and late headings."""

import pytest

from tests.readers.helpers import jobs, reading, requests, sizes, source, told
from toolswitch_core.errors import NeedsChoice, ToolswitchError

ALTIUM = (
    "Altium Designer Pick and Place Locations\nC:\\Work\\lamp.csv\n\n" + "=" * 90 + "\n"
    "File Design Information:\n\nDate:       11.03.26\nTime:       06:54\n"
    "Revision:   Not in VersionControl\nVariant:    No variations\nUnits used: mm\n\n"
)
KICAD_CSV = "Ref,Val,Package,PosX,PosY,Rot,Side\n" + "".join(
    f"{part},1.0,2.0,90,top\n" for part in ("C1,1u 16V,0402", "C2,1u 16V,1206", "R1,0,0402")
)
BOARDS = {
    "KiCad CSV": KICAD_CSV,
    "KiCad pos": """### Footprint positions - created on 2026-01-05 ###
## Unit = mm, Angle = deg.
# Ref     Val       Package        PosX       PosY       Rot  Side
C1        1u 16V    0402        12.0000    -8.5000   90.0000  top
C2        1u 16V    1206       114.0000  -118.5000  -90.0000  top
R1        0         0402        20.2500   -11.0000    0.0000  top
## End
""",
    "KiCad BOM": """"Source:","lamp.sch"
"Date:","2026-01-05"
"Tool:","Eeschema 5.1"
"Component Count:","4"
"Item","Qty","Reference(s)","Value","LibPart","Footprint"
"1","2","C1, C3","1u 16V","Device:C","0402"
"2","1","C2","1u 16V","Device:C","1206"
"3","1","R1","0","Device:R","0402"
""",
    "Altium CSV": ALTIUM
    + """"Designator","Comment","Layer","Footprint","Center-X(mm)","Center-Y(mm)","Description"
"C1","1u 16V","TopLayer","0402","1.5","2.5","Ceramic, X7R"
"C2","1u 16V","TopLayer","1206","1.5","2.5",""
"R1","0","TopLayer","0402","1.5","2.5","Jumper"
""",
    "Altium text": ALTIUM
    + """Designator Comment  Layer    Footprint Center-X(mm) Center-Y(mm) Rotation Description
C1         "1u 16V" TopLayer 0402      1.5000       2.5000       90       "Ceramic, X7R"
C2         "1u 16V" TopLayer 1206      1.5000       2.5000       90       ""
R1         0        TopLayer 0402      1.5000       2.5000       90       Jumper
""",
    "Protel": """Designator Footprint         Mid X         Mid Y TB      Rotation Comment

C1         0402         124.0028mm     65.4342mm  T        360.00 1u 16V
C2         1206          24.0028mm      5.4342mm  T         90.00 1u 16V
R1         0402           4.0028mm      5.4342mm  T         90.00 0
""",
    "EasyEDA": (
        "Designator\tFootprint\tMid X\tMid Y\tLayer\tRotation\tComment\n"
        '"C1"\t"0402"\t"1mm"\t"2mm"\t"T"\t"0"\t"1u 16V"\n'
        '"C2"\t"1206"\t"1mm"\t"2mm"\t"T"\t"0"\t"1u 16V"\n'
        '"R1"\t"0402"\t"1mm"\t"2mm"\t"T"\t"0"\t"0"\n'
    ).encode("utf-16"),
    "EasyEDA BOM": "ID\tName\tDesignator\tFootprint\tQuantity\tManufacturer Part\n"
    "1\t1u 16V\tC1,C3\t0402\t2\tA1\n2\t1u 16V\tC2\t1206\t1\tA2\n3\t0\tR1\t0402\t1\tA3\n",
    "Eagle CSV": '"Qty";"Value";"Device";"Package";"Parts";"Description";\n'
    '"2";"1u 16V";"C-EU";"0402";"C1, C3";"CAPACITOR, European symbol";\n'
    '"1";"1u 16V";"C-EU";"1206";"C2";"CAPACITOR, European symbol";\n'
    '"1";"0";"R-EU";"0402";"R1";"RESISTOR, European symbol";\n',
    "Eagle part list": """Partlist

Exported from lamp.brd at 05.01.2026 10:00

EAGLE Version 9.6.2 Copyright (c) 1988-2020 Autodesk, Inc.

Part     Value          Package  Library  Position (mm)         Orientation

C1       1u 16V         0402     rcl      (12.7 8.25)           R90
C2       1u 16V         1206     rcl      (112.7 18.25)         R0
H1                                        (1 2)                 R0
R1       0              0402     rcl      (2.7 8)               MR180
""",
}


@pytest.mark.parametrize("board", BOARDS.values(), ids=BOARDS)
def test_the_first_answer_offered_reads_the_feeders(board):
    with pytest.raises(NeedsChoice, match="Which column") as asked:
        reading(board)
    result = reading(board, tool_column=asked.value.choices[0], coming_jobs=True)
    assert jobs(result) == [["1u 16V 0402", "1u 16V 1206", "0 0402"]]
    assert result.better_tool_column is None and not told(result, "twice")
    by_value = reading(board, tool_column=asked.value.choices[1])
    assert by_value.better_tool_column == asked.value.choices[0]


def test_packages_are_compared_across_boards_and_only_then_pointed_out():
    first, second = (f"Ref,Val,Package\nC1,1u,{p}\nC2,1u,{p}\n" for p in ("0402", "1206"))
    assert not reading(first, first, tool_column="Val").caveats
    assert told(reading(first, second, tool_column="Val"), '"1u" ("0402", "1206")')


def test_a_joined_column_by_numbers_and_in_the_tool_list():
    eagle = "C1 12.70 8.25 90 100n C0603\nU1 2.70 18.25 0  SO8\nR1 1.00 2.00 180 1k R0603\n"
    with pytest.raises(NeedsChoice, match="Which column"):
        reading(eagle)
    assert requests(reading(eagle, tool_column="5+6")) == ["100n C0603", "SO8", "1k R0603"]
    feeders = "Val,Package,slots\n1u 16V,0402,1\n1u 16V,1206,2\n0,0402,1\n"
    assert sizes(reading(KICAD_CSV, feeders, tool_column="val + package"))["1u 16V 1206"] == 2
    assert requests(reading("A+B,A,B\nx,y,z\n", tool_column="A+B")) == ["x"]
    with pytest.raises(NeedsChoice, match="no column"):
        reading(KICAD_CSV, tool_column="Val+Case")


def test_boards_are_ordered_and_their_sides_and_unfitted_parts_pointed_out():
    board = source(f"{KICAD_CSV}R2,DNP,0402,1.0,2.0,90,bottom\n", "lamp.csv")
    result = reading("order,board,qty\n7,lamp,50\n", board, tool_column="Val", coming_jobs=True)
    assert (result.job_names, result.job_programs) == (("7",), ("lamp.csv",))
    assert told(result, "--where Side=top") and told(result, "line 5: A part that is marked")


@pytest.mark.parametrize("headings", ["Item,Qty,Part Number,Note", "Item,Quantity,Reference,Part"])
def test_item_numbers_are_no_feeders(headings):
    with pytest.raises(NeedsChoice, match="Which column"):
        reading(f"{headings}\n1,2,C1,100n\n2,1,R1,10k\n3,1,U1,LM358\n")


def test_rows_that_overflow_their_columns():
    rows = "Designator Footprint  Mid X Comment\nC1 A_VERY_LONG_FOOTPRINT_NAME 1mm 1u 16V\n"
    assert requests(reading(rows, tool_column="Comment")) == ["1u 16V"]
    with pytest.raises(ToolswitchError, match="line 2: the row does not line up"):
        reading("Ref Val Package PosX PosY\nC1 a_long_value with spaces 0402 1 2\n")


@pytest.mark.parametrize(
    "second", ["tool,job\nT3,C", "Werkzeug,Plätze\nT3,2", "\nSummary\ntool,times used\nT3,9"]
)
def test_stacked_tables_are_read_one_at_a_time(second):
    text = f"job,tool\nA,T1\nB,T2\n{second}\n"
    with pytest.raises(NeedsChoice, match="several tables") as asked:
        reading(text)
    first, last = (reading(text, header_line=n, format="request-log") for n in asked.value.choices)
    assert (requests(first), requests(last)) == (["T1", "T2"], ["T3"])
    assert told(first, "Another table was skipped")


def test_repeated_headings_and_a_title_block_are_no_other_table():
    text = "Customer,Machine,Date\nLid,VF2,today\n\ntool,op\nT1,a\nTOOL,OP\nT2,b\nT1,c\n"
    assert requests(reading(text)) == ["T1", "T2", "T1"]


@pytest.mark.parametrize(
    "line", ['x = "unclosed', "This is the report of the line, as it was.", ""]
)
def test_headings_on_any_line(line):
    text = f"{line}\n" * 5000 + "Nr;Fräser\n1;A\n2;B\n3;A\n"
    assert requests(reading(text, header_line="5001", tool_column="Fräser")) == ["A", "B", "A"]


@pytest.mark.parametrize("rows", ["T1,a\nt1,b\nT2,c", '"T1, T2",a\nT2,b\nT3,c'])
def test_no_tool_comes_twice_is_said_only_when_true(rows):
    assert not told(reading(f"tool,remark\n{rows}\n"), "twice")
    assert not told(reading("step id,what\n1,A\n2,B\n3,A\n", tool_column="what"), "twice")
    assert told(reading("tool,remark\nT1,a\nT2,b\nT3,c\n"), "No tool comes twice")


@pytest.mark.parametrize(
    "rows", ["1 0 1|0 1|0 1 1|1 0", "1 0 1 0|1 0 1 1|1 0", "1 0 1 0 1 0 1 1 1 0"]
)
def test_a_matrix_with_wrapped_rows(rows):
    result = reading("5 2 2\n" + rows.replace("|", "\n"))
    assert jobs(result) == [["1"], ["2"], ["1", "2"], ["2"], ["1"]]


def test_a_transposed_matrix_is_not_taken_for_a_wrapped_one():
    with pytest.raises(ToolswitchError, match="as if each row were a job"):
        reading("3 2 2\n1 0\n0 1\n1 1\n")


def test_a_size_rule_leaves_counts_of_slots_alone():
    lengths = "tool,diameter\nA,8\nC,100\n"
    result = reading("job,tool,size\n1,A,3\n1,B,2\n2,C,\n", tools=lengths, size_rule="80:3")
    assert sizes(result) == {"A": 3, "B": 2, "C": 3}
    assert sizes(reading("job,tool,size\n1,A,6\n1,B,8\n", size_rule="80:3")) == {"A": 1, "B": 1}
    assert sizes(reading("job,tool,size\n1,A,4\n1,B,1\n", size_rule="3in:2")) == {"A": 2, "B": 1}


def test_a_board_listed_singly_and_collated_is_two_tables():
    headings = '"Item","Qty","Reference(s)","Value","LibPart","Footprint"\n'
    text = (
        f'"Source:","lamp.sch"\n\n"Individual Components:"\n\n{headings}'
        '"","","C1","1u","Device:C","0402"\n"","","C2","1u","Device:C","0402"\n\n\n'
        f'"Collated Components:"\n\n{headings}"1","2","C1, C2","1u","Device:C","0402"\n'
    )
    with pytest.raises(NeedsChoice, match="several tables") as asked:
        reading(text)
    for line, rows in zip(asked.value.choices, (2, 1), strict=True):
        with pytest.raises(NeedsChoice, match="names the feeder"):
            reading(text, header_line=line)
        result = reading(text, header_line=line, tool_column="Value+Footprint")
        assert requests(result) == ["1u 0402"] * rows and not result.caveats


@pytest.mark.parametrize("board", BOARDS.values(), ids=BOARDS)
def test_one_answer_reads_the_boards_of_every_cad_program(board):
    both = reading(KICAD_CSV, board, tool_column="Val+Package", job_per_file=True)
    assert jobs(both) == [["1u 16V 0402", "1u 16V 1206", "0 0402"]] * 2


def test_a_board_without_values_is_not_read_by_its_packages_alone():
    with pytest.raises(NeedsChoice, match="no column"):
        reading("Designator,Footprint,MPN\nC1,0402,A1\n", tool_column="Val+Package")


def test_a_footprint_with_spaces_in_a_row_that_overflows():
    rows = "Designator Footprint  Mid X Mid Y TB Comment\nU1 SOT 23 LONG_NAME 1.5mm 2mm T BC 847\n"
    assert requests(reading(rows, tool_column="Comment+Footprint")) == ["BC 847 SOT 23 LONG_NAME"]


def test_mega_and_milli_are_not_merged_without_a_caveat():
    board = "Ref,Val,Package\nR1,1M,0402\nR2,{},0402\n"
    assert "milli" in reading(board.format("1m"), tool_column="Val").caveats[0]
    assert not reading(board.format("1k"), tool_column="Val").caveats


def test_the_condition_offered_leaves_out_parts_that_are_not_fitted():
    board = "Ref,Val,Package,Fit\nR1,1k,0402,\nR2,2k,0402,DNP\n"
    assert told(reading(board, tool_column="Val"), '--where "Fit!=DNP"')
    assert requests(reading(board, tool_column="Val", where=("Fit!=DNP",))) == ["1k"]


@pytest.mark.parametrize(
    "text",
    [
        "time,tool\n2026-03-02 06:10,T1\n2026-03-02 06:11,T2\n\nfault,text\n101,Door open\n",
        "job,tool\n1,T1\n2,T2\n\nAlarms\nfault,text\n101,Door open\n",
        "tool,job\nT1,A\nT2,B\n\nWho was in\n\nperson,crew\nAnna,3\n",
    ],
)
def test_a_second_table_with_unknown_headings(text):
    with pytest.raises(NeedsChoice, match="several tables"):
        reading(text)
    assert requests(reading(text, header_line="1")) == ["T1", "T2"]


def test_rows_in_words_and_titled_days_are_no_other_table():
    tools = "tool,description\nT1,Drill\n\nSpecial\nProbe,Touch\nBrush,6 mm wire\n"
    assert reading("job,tool\n1,Probe\n", tools).tool_descriptions == ("Touch",)
    assert len(requests(reading("job,tool\n1,T1\n\nRush,Reamer\nRework,Tap\n"))) == 3
    assert len(requests(reading("job,tool\n1,T1\n\nMonday\nRush,Reamer\n2,T1\n"))) == 3
    assert len(requests(reading("Monday\njob,tool\n1,T1\n\nTuesday\njob,tool\n2,T2\n"))) == 2


@pytest.mark.parametrize("title", ["Machine {}", "Machine: {},", '"Machine:","{}"'])
def test_a_header_line_reads_one_machines_table(title):
    text = "".join(f"{title.format(m)}\njob,tool\n1,{t}\n" for m, t in ("AX", "AY", "BZ"))
    with pytest.raises(ToolswitchError, match="--header-line"):
        reading(text)
    assert requests(reading(text, header_line="2")) == ["X", "Y"]
    assert requests(reading(text, header_line="8")) == ["Z"]


def test_a_table_far_down_is_no_list_of_names():
    with pytest.raises(ToolswitchError, match="--header-line"):
        reading("".join(f"Line {n}\n" for n in range(80)) + "job,tool\n1,T1\n2,T2\n")


@pytest.mark.parametrize(
    "text",
    [
        "Item\tQuantity\tReference\tPart\n" + "_" * 40 + "\n\n1\t2\tC1,C2\t1u\n2\t1\tR1\t1k\n",
        "Component,References,Value,Footprint\n1,C1,1u,0402\n2,R1,1k,0402\n\nFitted:,2\n",
        "Item,Designator,Comment,Footprint\n1.1,C1,1u,0402\n1.2,R1,1k,0402\n",
        "Designator,Value,Material\nC1,1u,X7R\nC2,2u,X7R\n",
        "Component,Qty,Value\nCapacitor,2,1u\nCapacitor,1,2u\n",
    ],
)
def test_row_numbers_and_kinds_of_part_are_no_feeders(text):
    with pytest.raises(NeedsChoice, match="Which column"):
        reading(text)


def test_material_numbers_are_still_feeders():
    board = "Designator,Value,Material\nC1,1u,100234\nC2,2u,100235\nC3,1u,100234\n"
    assert requests(reading(board)) == ["100234", "100235", "100234"]


def test_the_column_offered_first_tells_chips_without_a_value_apart():
    board = "Comment,Designator,Footprint,Value\n1u,C1,0402,1u\nMCU,U1,QFP,\nUART,U2,QFP,\n"
    with pytest.raises(NeedsChoice) as asked:
        reading(board)
    assert asked.value.choices[0] == "Comment+Footprint"
    assert told(reading(board, tool_column="Value+Footprint"), 'lines 3, 4: Where "Value" is empty')
