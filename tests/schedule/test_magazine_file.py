"""The magazine file, as planners keep it."""

from contextlib import suppress
from io import BytesIO

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from toolswitch_core import ToolswitchError
from toolswitch_core.readers import Source
from toolswitch_core.readers.contents.pocket_table import TEMPLATE, read_pocket_table


def read(text, known=()):
    content = text if isinstance(text, bytes) else text.encode()
    return read_pocket_table(Source("now.csv", content), known)


def places(text, known=()):
    return {row.tool: row.pockets for row in read(text, known).rows}


@pytest.mark.parametrize(
    "text",
    [
        "tool,pocket\nT12,1\nT31,3\n",
        "Pocket No.\tTool\r\n01\tT12\r\n02\t\r\n03\tT31\r\n".encode("utf-16"),
        "Magazin VF2\n\nPlatz;Werkzeug;Länge\n1,0;T12;80\n2,0;leer;\n3,0;T31;95\n".encode("cp1252"),
        "Pot,T\nP1,T12\nP2,0\nP3,T31\n",
        "Slot,Name\n1,T12\n2,-\n3,T31\n",
        "tool,pocket\nT12,1\nT40,\nT31,3\nT12,1\n",
        "| pocket | tool |\n|---|---|\n| 1 | T12 |\n| 3 | T31 |\n",
        "pocket,tool,size (mm)\n1,T12,8.5\n3,T31,63\n",
        "T12,1\nT31,3\n",
        "1 T12\n3 T31\n",
    ],
)
def test_usual_forms(text):
    assert places(text) == {"T12": (1,), "T31": (3,)}


@pytest.mark.parametrize(
    ("rows", "pockets"),
    [
        ("7-8,A", (7, 8)),
        ("7 – 9,A", (7, 8, 9)),
        ('"7, 8",A', (7, 8)),
        ("24 and 1-2,A", (24, 1, 2)),
        ("3+9,A", (3, 9)),
        ("7,A\n8,a", (7, 8)),
        ("7,A\n8,ditto", (7, 8)),
        ("1,A\n2,empty\n23,A\n24,A", (23, 24, 1)),
    ],
)
def test_a_wide_tool(rows, pockets):
    assert places(f"pocket,tool\n{rows}\n") == {"A": pockets}


def test_first_and_last_pocket():
    assert places("tool,from,to\nA,2,4\nB,5,5\n") == {"A": (2, 3, 4), "B": (5,)}


def test_pockets_beside_a_pocket_column_are_a_size():
    (row,) = read("tool,pockets,pocket\nA,3,7\n").rows
    assert (row.pockets, row.size) == ((7,), 3)


def test_the_jobs_tell_numbers_from_names():
    text = "Pocket,Tool no,Description\n1,12,Drill\n2,31,Tap\n"
    assert list(places(text, ["T12"])) == ["12", "31"]
    assert list(places(text, ["tap"])) == ["Drill", "Tap"]


def test_tools_without_pockets_and_no_tools():
    assert places("tool\nA\nB\n") == places("A\nB\n") == {"A": (), "B": ()}
    assert places("pocket,tool\n") == places("pocket,tool\n1,\n2,\n") == {}


def test_the_template():
    assert [(row.tool, row.size, row.resident) for row in read(TEMPLATE).rows] == [
        ("Probe", 1, True),
        ("T12", 1, False),
        ("T31", 2, False),
    ]


def test_a_workbook_with_other_sheets():
    book, content = Workbook(), BytesIO()
    for row in (["tool", "size"], ["A", 2]):
        book.active.append(row)
    sheet = book.create_sheet("Magazine")
    for row in (["Pocket", "Tool"], [4, "A"], [6, 12]):
        sheet.append(row)
    book.save(content)
    assert places(content.getvalue()) == {"A": (4,), "12": (6,)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("pocket,tool\n1,A\nspindle,B\n", 'line 3: "spindle" is no pocket'),
        ("pocket,tool\n0,A\n", 'line 2: "0" is no pocket'),
        ("pocket,tool\n2.5,A\n", 'line 2: "2.5" is no pocket'),
        ("pocket,tool\n07-Aug,A\n", 'line 2: "07-Aug" is no pocket'),
        ("pocket,tool\n2,A\n5,B\n9,A\n", 'line 4: "A" is listed in pockets 2, 9'),
        ("pocket,tool\n2,A\n3,blocked\n", 'line 3: "blocked" does not say'),
        ("pocket,tool,size\n2,A,1.5\n", 'line 2: "1.5" is not a whole number'),
        ("pocket,tool,resident\n2,A,often\n", 'line 2: "often" does not say'),
        ("action,tool,first pocket,instruction\nput,A,1,put A\n", "this is a setup sheet"),
        ("pocket\n1\n2\n", "no heading names the tool"),
        ("1,12\n2,31\n", "line 1: without headings"),
        ("tool,where\nA,1\nB,2\n", 'as the pocket, only "where"'),
        ("", "is empty"),
        ("tool,pocket,position\nA,1,4\n", "each of"),
    ],
)
def test_what_is_wrong_or_unclear_is_refused(text, message):
    with pytest.raises(ToolswitchError, match=message):
        read(text)


@given(
    st.sampled_from(["", "pocket,tool\n", "tool;size;pocket\n"]),
    st.text('A120,;-+"\n .', max_size=24),
)
def test_any_text_is_read_or_refused(headings, text):
    with suppress(ToolswitchError):
        assert all(
            row.tool and min(row.pockets, default=1) > 0 for row in read(headings + text).rows
        )


@pytest.mark.parametrize(
    ("heading", "time"),
    [
        ("switch seconds", "90"),
        ("switch seconds", "1:30"),
        ("seconds", "90 s"),
        ("switch time", "1.5 min"),
        ("Switch time (min)", "1.5"),
    ],
)
def test_times_are_written_as_in_a_tool_list(heading, time):
    rows = read(f"pocket,tool,{heading}\n1,A,{time}\n2,B,#N/A\n3,C,\n").rows
    assert [row.seconds for row in rows] == [90, None, None]


@pytest.mark.parametrize("mark", ["#N/A", "#NV", "#REF!", "?"])
def test_a_spreadsheets_error_is_no_tool(mark):
    table = read(f"pocket,tool,size,resident\n1,A,{mark},{mark}\n2,{mark},,\n3,{mark},,\n")
    assert [(row.tool, row.size, row.resident) for row in table.rows] == [("A", None, False)]
    assert table.caveats == (
        f'now.csv, lines 3, 4: "{mark}" is no tool, so its pocket counts as empty.',
    )
