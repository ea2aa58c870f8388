"""The tables in cases/tables, through `toolswitch inspect`, against their right results."""

from pathlib import Path

import pytest

CASES = Path(__file__).parent / "cases" / "tables"


@pytest.fixture
def inspect(toolswitch, monkeypatch):
    monkeypatch.chdir(CASES)
    return lambda line: toolswitch(f"inspect {line}")


@pytest.mark.parametrize(
    ("line", "jobs", "sizes", "told"),
    [
        ("seq.csv --tools sizemm_both.csv", "T1 T2 T3 T1 T2", [3, 1, 1], '"Size [mm]"'),
        ("seq.csv --tools sizemm.csv --size-rule 9:2,60:3", "T1 T2 T3 T1 T2", [3, 1, 2], "over 9"),
        ("seq.csv diam.csv", "T1 T2 T3 T1 T2", [1, 1, 1], '"diameter"'),
        ("qty.csv jt.csv", "T1+T2 T3 T1+T2", None, '"qty"'),
        ("machines.csv --where machine=VF2", "T7+T8", None, "2 of 4 rows"),
        ("machines_jobs.csv jt.csv --where machine=VF2", "T3 T3", None, "2 of 4 rows"),
        ("workcenter.csv --where machine=DMU50", "T1 T2", None, "2 of 4 rows"),
        ("events.csv --where event=CALL --where event=ALARM", "T1 T2 T2", None, "3 of 6 rows"),
        ("subtotal.csv", "T1+T2 T2", [3, 1], "lines 4, 6, 7"),
        ("subtotal_excel.csv", "T1+T2 T2+T3+T1", None, "lines 4, 8, 9"),
        ("es.csv", "Fresa+Broca Broca Fresa", [3, 1], ""),
        ("zh.csv", "T1+T2 T2 T1", [3, 1], ""),
        ("cell_list.csv", "T1+T2 T2+T3 T1", None, '"T1, T2"'),
        ("jan.csv feb.csv", "T1 T2 T1 T2", None, '"T1" = "1"'),
        ("dash.csv", "T1 T2", None, "#N/A"),
        ("ditto.csv", "T1+T2+T3 T1", None, "ditto"),
        (
            "fullwidth.csv",
            "Face mill 63+Drill 8.5 Drill 8.5 Tap M10+Boring bar Face mill 63 Tap M10",
            [3, 1, 1, 2],
            "",
        ),
        ("date_duration.csv", "T1 T2 T3 T1", None, "durations"),
        ("nightshift.csv", "T1 T2 T3 T4", None, "midnight"),
        ("typo_year.csv", "T1 T2 T3 T1 T2", None, "2062"),
        ("wk1.csv wk2.csv", "T1 T2 T3 T1", None, "overlap"),
        ("filtered.xlsx --hidden-rows skip", "T1 T2", None, "Hidden rows"),
        ("x_err_tool.xlsx", "A C A", None, "line 3"),
        ("x_ids.xlsx", "5.1 5.1 1234567890123456 1234567890123457 True", None, "digits"),
        ("orders.csv kit_tools.csv", "A+B B+C A+B", None, '"Item"'),
        ("weeks.xlsx kits.xlsx --sheet Week1", "A7+A8+A9 A14+A15+A16+A17 A7+A8+A9", None, "Week2"),
    ],
)
def test_readings(inspect, line, jobs, sizes, told):
    status, output, errors = inspect(f"{line} --json")
    assert (status, " ".join("+".join(job) for job in output["jobs"])) == (0, jobs)
    assert sizes in (None, list(output["sizes"].values()))
    assert told in errors


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("seq.csv --tools sizemm.csv", ["sizemm.csv", "Size (mm)", "--size-rule"]),
        ("pivot_size.csv", ["usage summary", "order"]),
        ("machines.csv", ["--where", "machine=VF2"]),
        ("machines_jobs.csv jt.csv", ["machines_jobs.csv", "machine=VF2"]),
        ("workcenter.csv", ["work center=VF2"]),
        ("events.csv", ["event=ALARM"]),
        ("filtered.xlsx", ["--hidden-rows"]),
        ("seq.csv --where machine=VF2", ["No table has the column"]),
    ],
)
def test_questions(inspect, line, words):
    status, _, errors = inspect(line)
    assert status == 2
    assert [each for each in words if each not in errors] == []


def test_inspect_shows_each_column_with_its_role(inspect):
    line = "qty.csv jt.csv --tools res_stay.csv"
    output = inspect(f"{line} --json")[1]
    roles = [column["role"] for column in output["columns"]]
    assert roles == ["time", "job", "quantity", "job", "tool", "tool", "size in slots", "resident"]
    assert (output["resident"], output["job_names"]) == (["T1"], ["Cover", "Shaft", "Cover"])
    assert "qty quantity 50 · 200 · 10" in " ".join(inspect(line)[1].split())
