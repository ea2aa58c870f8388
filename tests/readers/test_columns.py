"""Every column has a role or is named as unused, and a length is never a number of slots."""

from dataclasses import fields

import pytest

from pages.parts.uploads import questions
from tests.readers.helpers import jobs, reading, requests, sizes, source, told
from toolswitch_core.cli import reading_flags
from toolswitch_core.demand.files import own_data
from toolswitch_core.errors import NeedsChoice, ToolswitchError
from toolswitch_core.exhibits.data import data_exhibit
from toolswitch_core.readers import ReadOptions, Source

LOG = "tool\nT1\nT2\nT1\n"


def roles(result):
    return {column.label: column.role for column in result.columns}


def test_each_column_has_its_role_and_the_unused_are_all_named():
    result = reading("time,job,tool,size,a,b,c,d,e\n2026-03-02,1,T1,2,x,x,x,x,\n")
    used = {"time": "time", "job": "job", "tool": "tool", "size": "size in slots"}
    assert roles(result) == used | dict.fromkeys("abcde")
    assert told(result, 'Columns "a", "b", "c", "d", "e" were not used')


def test_the_columns_of_job_lists_job_tables_and_tool_lists_too():
    result = reading(
        "date,job,qty\n2026-03-02,Cover,50\n",
        job_tools="job,tool,feed\nCover,T1,0.2\n",
        tools="tool,slots,price\nT1,2,80\n",
    )
    unused = {(column.file, column.label) for column in result.columns if column.role is None}
    assert unused == {("types", "feed"), ("list", "price")}
    assert all(told(result, f'{file}: Column "{label}" was not used') for file, label in unused)


@pytest.mark.parametrize(
    "headings",
    [
        "Fecha,Orden de trabajo,Herramienta,Posiciones",
        "时间,工单号,刀具号,刀位数",
        "日付,ジョブ,工具番号,ポット数",
        "Datum,Fertigungsauftrag,Werkzeug,Belegte Plätze",
        "Date,Ordre de fabrication,Outil,Emplacements",
    ],
)
def test_headings_in_other_languages(headings):
    result = reading(f"{headings}\n2026-03-02,101,A,3\n2026-03-02,101,B,1\n2026-03-03,102,A,3\n")
    assert (jobs(result), sizes(result)) == ([["A", "B"], ["A"]], {"A": 3, "B": 1})


@pytest.mark.parametrize(
    "tools",
    [
        *(
            f"tool,{heading}\nT1,100\nT2,80\n"
            for heading in (
                *["Size (mm)", "size_mm", "Size in mm", "SizeMM", "Größe [mm]", "Slot width (mm)"],
                *["diameter", "Width", "Tool Ø", "Durchmesser", "Length"],
            )
        ),
        "tool,diameter\nT1,1.005E+02\nT2,8e1\n",
        "tool,size,unit\nT1,10,cm\nT2,8,cm\n",
        "tool,size\n,mm\nT1,100\nT2,80\n",
        "tool,size\nT1,100 mm\nT2,8 cm\n",
        "tool,size\nT1,Ø100\nT2,Ø8.5\n",
        "tool;Dia. (in)\nT1;3 1/2\nT2;3,125\n",
    ],
)
def test_lengths_need_a_rule(tools):
    with pytest.raises(NeedsChoice, match=r"^list: .* holds lengths") as asked:
        reading(LOG, tools=tools)
    assert asked.value.option == "size_rule"
    assert sizes(reading(LOG, tools=tools, size_rule="over 80 mm takes 3")) == {"T1": 3, "T2": 1}
    assert sizes(reading(LOG, tools=tools, size_rule="none")) == {"T1": 1, "T2": 1}


def test_slots_beside_millimetres_and_diameters_among_the_files():
    both = "Tool,Size [mm],Pockets needed\nT1,63,3\nT2,8,1\n"
    assert sizes(reading(LOG, tools=both)) == {"T1": 3, "T2": 1}
    diameters = "tool,diameter\nT1,63\nT2,130\n"
    result = reading(LOG, diameters)
    assert (requests(result), result.unsized) == (["T1", "T2", "T1"], ("T1", "T2"))
    assert told(result, '"diameter" holds lengths')
    assert sizes(reading(LOG, diameters, size_rule="120:5, 60:2")) == {"T1": 2, "T2": 5}


def test_a_plain_size_that_may_be_millimetres_is_pointed_out_and_can_be_ruled():
    log = "tool,size\nA,63\nB,8\nA,63\n"
    assert told(reading(log), "If these are millimetres")
    assert not told(reading(log.replace("size", "slots")), "millimetres")
    assert sizes(reading(log, size_rule="2 in: 3")) == {"A": 3, "B": 3}
    assert sizes(reading(log, size_rule="50:3")) == {"A": 3, "B": 1}
    assert told(reading(LOG, size_rule="50:3"), "--size-rule was not used")


@pytest.mark.parametrize("rule", ["80", "80,5:3", "80:0", "80:3,120:2", "80:3,80:4", "1mm:2,2in:3"])
def test_a_rule_that_makes_no_sense_is_refused(rule):
    with pytest.raises(ToolswitchError, match="is no size rule"):
        reading(LOG, size_rule=rule)


def test_a_cam_library_saved_as_csv_with_its_presets_and_holders():
    spare = ",".join(f"Field {n} (tool_field{n})" for n in range(120))
    library = (
        f"Tool Index (tool_index),Unit (tool_unit),Diameter (tool_diameter),{spare},"
        "Number (tool_number)\n"
    ) + "".join(
        f"{index},{unit},{diameter},{',' * 120}{number}\n"
        for index, unit, diameter, number in [
            *[(1, "inches", 4, 2)] * 2,
            (2, "millimeters", 4, 1),
            (3, "millimeters", "", ""),
        ]
    )
    assert sizes(reading("T1 M6\nT2 M6\n", library, size_rule="80:3")) == {"1": 1, "2": 3}
    with pytest.raises(ToolswitchError, match="file1: this is a tool list"):
        reading(library)


@pytest.mark.parametrize("heading", ["stays in machine", "Always loaded", "Stammwerkzeug"])
def test_words_for_resident(heading):
    assert reading(LOG, tools=f"tool,size,{heading}\nT1,3,no\nT2,1,yes\n").instance.resident == (1,)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("switch seconds", "90"),
        ("switch seconds", "9e1"),
        ("Wechselzeit [min]", "1,5"),
        ("change time", "1:30"),
        ("change time", "00:01:30"),
        ("Switch time (s)", "1.5 min"),
    ],
)
def test_a_tools_own_switch_time(heading, cell):
    data = own_data(reading(LOG, f"tool;size;{heading}\nT2;1;{cell}\nT1;2;\nT9;3;{cell}\n"))
    assert (data.tool_seconds, data.spare_tools) == ((None, 90), (("T9", 3, 90),))


def test_a_bad_switch_time_names_its_line():
    with pytest.raises(ToolswitchError, match='list, line 3: "-5" is no switch time'):
        reading(LOG, tools="tool,switch seconds\nT1,5\nT2,-5\n")


def test_jobs_keep_their_names_through_sorting():
    log = "time,job,tool\n2026-03-03,Lid,A\n2026-03-01,007,B\n,,C\n2026-03-02,Box,A\n"
    assert reading(log).job_names == ("007", "Box", "Lid")
    assert reading(LOG).job_names == ()
    programs = source("T1 M6\nT2 M6\n", "op1.nc"), source("T3 M6\n", "op2.nc")
    assert reading(*programs, job_per_file=True).job_names == ("op1", "op2")


@pytest.mark.parametrize(
    "headings",
    [
        "tool,times used",
        "Tool,Number of times used",
        "Werkzeug,Anzahl",
        "Row Labels,Count of Tool",
        "Tool,Usage %",
        "tool,count",
    ],
)
def test_a_usage_summary_has_no_order(headings):
    summary = f"{headings}\nT1,120\nT2,45\nT3,3\n"
    with pytest.raises(ToolswitchError, match=r"file1: this is a usage summary.*order"):
        reading(summary)
    result = reading(summary, LOG)
    assert requests(result) == ["T1", "T2", "T1"]
    assert told(result, "file1: The file was left out: this is a usage summary")


def test_counts_that_are_no_summary():
    assert sizes(reading(LOG, "tool,size,times used\nT1,3,120\nT2,1,45\n")) == {"T1": 3, "T2": 1}
    assert requests(reading("n,tool\n1,A\n2,B\n")) == ["A", "B"]
    assert jobs(reading("tool,count\nA,4\nB,2\n", job_per_file=True)) == [["A", "B"]]
    assert told(reading("tool,uses\nA,4\nB,2\nA,1\n"), 'whatever "uses" says')


@pytest.mark.parametrize(
    "stranger", ["supplier,price\nAcme,4\nBolt,5\n", "date,remark\n2026-01-01,tea\n", "job\n7\n8\n"]
)
def test_a_table_about_something_else_is_left_out_and_does_not_label_the_data(stranger):
    result = reading(source("MIT", "LICENSE"), stranger, LOG)
    assert requests(result) == ["T1", "T2", "T1"]
    assert told(result, "file2: The file was left out")
    assert own_data(result).label == "file3"


def test_a_message_blames_the_file_at_fault():
    with pytest.raises(ToolswitchError, match=r"^file2: the file holds no tool call"):
        reading("tool,size\nA,2\nB,1\n", "time,tool\n")
    with pytest.raises(ToolswitchError, match=r"^often: there are more than the limit"):
        reading(LOG, Source("often", LOG.encode(), 10**7))


def test_a_setup_sheet_has_an_order_but_a_list_of_diameters_has_none():
    assert requests(reading("op,tool,diameter\n10,A,63\n20,B,8\n")) == ["A", "B"]
    with pytest.raises(ToolswitchError, match="this is a tool list"):
        reading("tool,diameter\nA,63\nB,8\n")
    assert told(reading(LOG, "tool,name,pocket\nT1,Mill,4\nT2,Tap,5\n"), "gives no sizes")


def test_a_small_bare_width_can_be_chosen_as_slots():
    tools = "tool,width\nT1,3\nT2,1\n"
    with pytest.raises(NeedsChoice) as asked:
        reading(LOG, tools=tools)
    assert asked.value.option == "list_size_column"
    assert sizes(reading(LOG, tools=tools, list_size_column="width")) == {"T1": 3, "T2": 1}


def test_an_error_in_a_used_column_is_told_with_its_line():
    result = reading("time,tool,size,price\n2026-03-02,A,#REF!,#N/A\n#VALUE!,B,2,4\n")
    assert told(result, 'line 2: An error ("#REF!") in column "size"')
    assert told(result, 'line 3: An error ("#VALUE!") in column "time"')
    assert not told(result, "#N/A")


def test_the_page_and_the_commands_can_answer_every_question():
    answers = {field.name for field in fields(ReadOptions)}
    assert answers <= set(reading_flags.NAMES)
    assert answers - {"job_per_file", "job_per_folder", "separate_tools"} == set(questions.OPTIONS)


def test_the_most_used_tools_say_how_much_they_get():
    exhibit = data_exhibit(own_data(reading("A A A A A A B B C D")))
    assert exhibit.charts[0].finding == "2 of 4 tools get 80% of the requests"
