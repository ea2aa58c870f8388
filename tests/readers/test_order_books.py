"""Orders whose rows name the other files."""

import pytest

from tests.readers.helpers import jobs, reading, requests, source, told
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.readers import read

PROGRAMS = (
    source("%\nO1001\nT1 M6\nT2 M6\nM30\n", "bracket.nc"),
    source("%\nO1002\nT3 M6\nM30\n", "cover op2.nc"),
    source("%\nO1003\nT9 M6\nM30\n", "spare.nc"),
)
BOOK = "order,program,qty\n4711,cover op2.nc,1\n4712,bracket.nc,2\n"


@pytest.mark.parametrize(
    "book",
    [
        BOOK,
        "Item,Quantity\nCOVER_OP2,1\nbracket,2 pcs\nbracket,0\n",
        "Datum;Programm;Menge\n13.03.2026;O1001;2,0\n12.03.2026;1002;\n",
        "job,part,lot size\n1001,cover op2,1\n7,bracket,2\nTotal,,3\n",
        "cover op2,1\nbracket,2\n",
        "program,Open qty,Scrap qty\ncover op2,1,0\nbracket,2,5\n",
        "order,what,qty\n1001,cover op2,1\n1002,bracket,2\n",
        "program;runs\nｃｏｖｅｒ op2;1e0\nbracket;2 x\n",
        "cover op2.nc\nbracket.nc\nbracket.nc\n",
    ],
)
def test_programs_run_as_ordered(book):
    result = reading(*PROGRAMS, source(book, "orders.csv"))
    assert requests(result) == ["3", "1", "2", "1", "2"]
    assert told(result, "spare.nc: The file was left out")
    assert result.used_files == ("orders.csv", "bracket.nc", "cover op2.nc")
    assert result.files_look_like_jobs


def test_each_order_as_one_job():
    assert jobs(reading(BOOK, *PROGRAMS, job_per_file=True)) == [["3"], ["1", "2"], ["1", "2"]]
    coming = read([source(BOOK), *PROGRAMS], coming_jobs=True)
    assert (jobs(coming), coming.job_names) == ([["3"], ["1", "2"]], ("4711", "4712"))
    apart = reading(BOOK, *PROGRAMS, separate_tools=True, quantity_column="none")
    assert requests(apart) == ["3 (cover op2.nc)", "1 (bracket.nc)", "2 (bracket.nc)"]


def test_coming_boards_are_one_job_each_and_logs_are_not():
    boards = [source(f"Component,Slots\nR1,1\nC{n},2\n", f"pcb{n}.csv") for n in (1, 2)]
    coming = read(boards, coming_jobs=True)
    assert (jobs(coming), coming.job_names) == ([["R1", "C1"], ["R1", "C2"]], ("pcb1", "pcb2"))
    assert coming.files_are_jobs and told(coming, "taken as one job")
    logs = read([source("tool\nA\nB\nA\n", f"day{n}.csv") for n in (1, 2)], coming_jobs=True)
    assert logs.instance.periods == 6 and not logs.files_are_jobs


def test_boards_can_be_ordered_too():
    boards = [source(f"Component,Slots\nR1,1\nC{n},2\n", f"pcb{n}.csv") for n in (1, 2)]
    assert reading(*boards).files_look_like_jobs
    assert not reading(
        "time,tool\n2026-03-02,A\n", "time,tool\n2026-03-03,A\n"
    ).files_look_like_jobs
    result = reading("board,qty\npcb2,2\npcb1,1\n", *boards, job_per_file=True)
    assert jobs(result) == [["R1", "C2"], ["R1", "C2"], ["R1", "C1"]]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("3,lid,1", 'line 4: "lid" is none of the programs'),
        ("3,bracket,1", 'line 4: "bracket" could be bracket.nc or bracket.h'),
        *((f'3,spare,"{n}"', "line 4: the quantity") for n in ("1.000", "1,000", "2.5", "-1", "x")),
        ("3,spare,9e99", "more than the limit"),
    ],
)
def test_a_bad_row_is_named(row, message):
    namesake = source("BEGIN PGM OTHER MM\nTOOL CALL 5 Z\nEND PGM OTHER MM\n", "bracket.h")
    with pytest.raises(ToolswitchError, match=f"^file1.*{message}"):
        reading(f"{BOOK}{row}\n", *PROGRAMS, namesake)


def test_an_order_number_is_not_taken_for_the_program_that_is_missing():
    with pytest.raises(ToolswitchError, match='"lid" is none of the programs'):
        reading("order,program\n1001,lid\n", *PROGRAMS)


def test_thousands_with_a_gap():
    assert reading("program;qty\nspare;1 200\n", *PROGRAMS).instance.periods == 1200


def test_an_order_book_without_its_programs():
    with pytest.raises(ToolswitchError, match=r"file1: .*programs"):
        reading(BOOK)


@pytest.mark.parametrize("kits", ["Kit,Tool\nK1,A\nK1,B\nK2,C\n", "K1,A,B\nK2,C\n"])
def test_an_item_is_no_tool_where_a_kit_has_the_tools(kits):
    result = reading("Job,Item,Kit,Qty\n501,Cover,K1,2\n502,Base,K2,1\n", kits)
    assert (jobs(result), result.job_names) == ([["A", "B"], ["C"]], ("501", "502"))
    assert told(result, 'Column "Item" was not used')
