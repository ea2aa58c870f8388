"""What a setup sheet needs from the files: due dates, quantities, descriptions and caveats."""

from dataclasses import replace
from datetime import date

import pytest

from tests.readers.helpers import jobs, reading, source, told
from toolswitch_core.errors import NeedsChoice, ToolswitchError
from toolswitch_core.readers import load_sources
from toolswitch_core.readers.messages import MAX_NOTES, Notes

PROGRAMS = (source("%\nO1\nT1 M6\nT2 M6\nM30\n", "a.nc"), source("%\nO2\nT3 M6\nM30\n", "b.nc"))
DUE = (date(2027, 1, 14), date(2027, 1, 4))


def planned(book, **options):
    return reading(book, *PROGRAMS, coming_jobs=True, **options)


def warned(result, words):
    return any(words in caveat for caveat in result.caveats)


@pytest.mark.parametrize(
    "dates",
    [
        "2027-01-14;2027-01-04",
        "2027-01-14T00:30+01:00;2027-01-04 23:00:00 EST",
        "14.01.27;4.1.2027",
        "1/14/2027 5:00 PM;1/4/2027",
        "14 Jan 2027;Mon, January 4, 2027",
        "2027年1月14日;2027年1月4日",
        "20270114;20270104",
        "46401;46391.5",
        "1799928000;1799064000",
    ],
)
def test_due_dates_in_every_spelling_leave_the_order_alone(dates):
    result = planned("order;program;due\n7;a;{}\n8;b;{}\n".format(*dates.split(";")))
    assert (result.job_names, result.job_due_dates) == (("7", "8"), DUE)
    assert not result.caveats and not told(result, "calendar")


@pytest.mark.parametrize(
    "heading",
    [
        "Due Date",
        "Deadline",
        "Need by",
        "Ship date",
        "Liefertermin",
        "Fällig am",
        "Date de livraison",
        "Échéance",
        "Fecha de entrega",
        "Data consegna",
        "Prazo",
        "Leverdatum",
        "Termin realizacji",
        "Срок",
        "納期",
        "交货日期",
        "납기일",
    ],
)
def test_due_headings_beside_an_order_date(heading):
    rows = "a,2026-12-01,X,2027-01-14\nb,2026-12-02,Y,2027-01-04"
    assert planned(f"program,order date,Ship to,{heading}\n{rows}").job_due_dates == DUE


def test_due_dates_of_job_lists_and_logs():
    types = "job,tool\nA,T1\nB,T2\n"
    for files in (
        ["job,due\nA,2027-01-14\nB,2027-01-04\n", types],
        ['job,tools,due\nA,"T1, T2",2027-01-14\nB,T2,2027-01-04\n'],
        ["job,tool,due\nA,T1,\nA,T2,2027-01-14\nB,T2,2027-01-04\nB,T1,2027-01-05\n"],
    ):
        assert reading(*files).job_due_dates == DUE


def test_doubtful_due_dates_are_asked_about_or_left_out_with_a_caveat():
    with pytest.raises(NeedsChoice, match="day or the month"):
        planned("program,due\na,02/01/2027\nb,03/01/2027\n")
    dated = "date,program,due\n2026-12-01,a,02/01/2027\n2026-12-02,b,03/01/2027\n"
    assert planned(dated).job_due_dates == () and warned(planned(dated), "--date-order")
    assert planned(dated, date_order="month-first").job_due_dates[1] == date(2027, 3, 1)
    rush = planned("program,due\na,2027-01-14\nb,ASAP\na,\n")
    assert rush.job_due_dates == (DUE[0], None, None)
    assert warned(rush, 'line 3: A due date that is no date ("ASAP")')
    many = "program,due\n" + "a,2027-01-14\na,2027-01-04\n" * 9
    assert planned(f"{many}b,ASAP\n").job_due_dates[-2:] == (DUE[1], None)
    assert warned(planned(f"{many}b,2072-01-04\n"), "line 20: A due date is a year or more")


@pytest.mark.parametrize(("first", "relisted"), [("2026-12-09", True), ("2026-12-01", False)])
def test_orders_that_are_relisted_by_their_dates_get_a_caveat(first, relisted):
    book = f"program,order date,due\na,{first},2027-01-14\nb,2026-12-05,2027-01-04\n"
    result = planned(book)
    assert result.job_due_dates == (DUE[::-1] if relisted else DUE)
    assert warned(result, "--time-column none") == relisted
    kept = planned(book, time_column="none")
    assert (kept.job_due_dates, kept.caveats) == (DUE, ())


def test_orders_and_parts_are_counted_however_the_book_is_read():
    book = source("order,program,qty\n7,a,3\n8,gone,0\n9,b,2\n", "orders.csv")
    once = planned(book)
    assert (once.job_programs, once.job_quantities) == (("a.nc", "b.nc"), (3, 2))
    assert warned(once, 'line 3: An order with the quantity 0 was left out ("8").')
    twice = reading(replace(book, repeat=2), *PROGRAMS)
    assert twice.job_orders == (0,) * 6 + (1,) * 2 + (2,) * 6 + (3,) * 2
    assert twice.job_quantities == 2 * ((3,) * 6 + (2,) * 2) and once.job_orders == (0, 1)
    assert reading(replace(PROGRAMS[0], repeat=3), PROGRAMS[1]).file_runs == ((0, 3), (6, 1))


def test_a_quantity_that_repeats_nothing_cannot_stop_a_schedule():
    result = planned("program,qty\na,1.000\nb,5000000\n")
    assert result.job_quantities == (None, 5_000_000) and warned(result, '"1.000"')
    assert len(jobs(planned("program,qty\na,0\nb,2\n", quantity_column="none"))) == 2


@pytest.mark.parametrize(
    "book",
    [
        "order,program,qty\n",
        "",
        "Auftrag;Programm;Menge;Kunde;Bemerkung;Priorität\r\n;;;;;\r\n",
        "order,program,qty\n1,a,0\n",
    ],
)
def test_nothing_to_run(book):
    with pytest.raises(ToolswitchError, match="orders: there is nothing to run"):
        planned(source(book, "orders"))


@pytest.mark.parametrize(
    "program",
    [
        "%\nO1\n(T1 D=6. CR=0. - ZMIN=-5. - TAP M4)\nG21\n(DRILL1)\nT1 M6\nG1 X1.\nM30",
        "%\nO1\n(T1|TAP M4|H1)\nT1 M6\nG1 X1.\nM30",
        "%\nO1\n( TAP M4 | TOOL - 1 | DIA. OFF. - 1 | LEN. - 1 )\nT1 M6\nG1 X1.\nM30",
        "%\nO1\n(TAP M4)\n(TAP 4 HOLES)\nT1\nM6\nG1 X1.\nM30",
        "%\nO1\nT1 M6\n(TAP M4)\nT2\nG1 X1.\nM30",
        "%\nO1\nN5T1M6(TAP M4)\nG1 X1.\nM30",
        "BEGIN PGM A MM\n1 TOOL CALL 1 Z ; TAP M4\nEND PGM A MM",
        "BEGIN PGM A MM\n1 * - TAP M4\n2 TOOL CALL 1 Z\nEND PGM A MM",
    ],
)
def test_a_comment_describes_its_tool(program):
    assert reading(program).tool_descriptions[0] in ("TAP M4", "D=6. - TAP M4")


def test_the_tool_list_describes_first_and_also_its_spare_tools():
    program = "%\nO1\nT1 M6 (TAP M4)\nT2 M6 (DRILL 3.3)\nT3 M6 (ROUGH POCKET)\nM30"
    result = reading(program, tools="tool,Bezeichnung,size\nT1,Tap M4x0.7,1\nT9,Probe,1\n")
    assert result.tool_descriptions == ("Tap M4x0.7", "DRILL 3.3", "")
    assert result.spare_descriptions == (("T9", "Probe"),)


@pytest.mark.parametrize(
    ("one", "other", "differ"),
    [
        ("1/2 FLAT ENDMILL", '.5" 2 FLUTE E.M.', False),
        ("DRILL 8.5", "8,5 Bohrer", False),
        ("ROUGH POCKET", "FINISH WALL", False),
        ("1/2 2 FLUTE ENDMILL", "1/4 2 FLUTE ENDMILL", True),
        ("DRILL 8", "REAMER 8", True),
    ],
)
def test_comments_that_disagree_about_a_tool_number(one, other, differ):
    programs = [f"%\nO1\nT1 M6 ({comment})\nM30" for comment in (one, other)]
    assert warned(reading(*programs), "--separate-tools") == differ
    assert not reading(*programs, separate_tools=True).caveats


def test_the_nist_programs_disagree_about_t1(shared_data):
    result = reading(*load_sources(sorted((shared_data / "nist").glob("*.NC"))))
    assert warned(result, 'T1 is "3" FACE MILL" in 827-9999-904, OP1.NC but ".093 FLAT ENDMILL"')


def test_caveats_are_the_notes_that_a_sheet_must_show():
    program = source("%\nO1\nT1 M6\nT#500 M6\nT2 M6\nM98 P2000\nM30\n", "a.nc")
    result = reading("program,customer\na,X\n", program, tools="tool,size\nT1,2\n")
    assert len(result.caveats) == 3 and set(result.caveats) < set(result.notes)
    assert all(warned(result, words) for words in ("variable", "subprogram", "without a size"))


def test_remarks_give_way_to_caveats():
    notes = Notes()
    for number in range(2 * MAX_NOTES):
        notes.add(f"Remark {number}.")
    notes.warn("A caveat.")
    assert notes.caveats() == ("A caveat.",) and len(notes.sentences()) == MAX_NOTES
