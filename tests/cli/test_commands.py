import socket
from pathlib import Path

import pytest

from toolswitch_core.policies import POLICIES

SAMPLES = Path(__file__).parents[1] / "readers" / "samples"


def test_inspect_gives_jobs_and_sizes_and_warns_apart(toolswitch):
    status, output, errors = toolswitch("inspect log.csv --tools tools.csv --json")
    assert (status, output["jobs"]) == (0, [["A", "B"], ["C"], ["A"], ["B"]])
    assert output["sizes"] == {"A": 2, "B": 1, "C": 3}
    assert '"B"' in errors or " B" in errors
    assert "5 requests in 4 jobs for 3 tools" in toolswitch("inspect log.csv")[1]


def test_every_policys_cost_follows_from_its_steps(toolswitch):
    _, output, _ = toolswitch(
        "compare log.csv --tools tools.csv --capacity 4 --json --steps --policies "
        f"{','.join(POLICIES)}"
    )
    assert [result["policy"] for result in output["results"]] == list(POLICIES)
    for result in output["results"]:
        removed = [name for step in result["steps"] for name in step["removed"]]
        assert len(result["steps"]) == 4
        assert result["cost"] == 2 * sum({"A": 2, "B": 1, "C": 3}[name] for name in removed)
        assert ("proven" in result) == ("lower_bound" in result) == (result["policy"] == "optimal")


def test_a_matrix_brings_its_own_capacity(toolswitch):
    (result,) = toolswitch("compare --policies optimal --json", SAMPLES / "job-matrix.txt")[1][
        "results"
    ]
    assert (result["cost"], result["removals"], result["proven"]) == (6, 3, True)


def test_the_mazak_log_by_default(toolswitch, shared_data):
    _, output, _ = toolswitch(
        "compare --capacity 8 --json", shared_data / "nist" / "mazak01-calls.csv"
    )
    costs = {result["policy"]: result["cost"] for result in output["results"]}
    assert (costs["wbd"], costs["forward"]) == (3266, 1622)


def test_flags_set_the_generated_scenario(toolswitch):
    line = "compare --tool-count 2 --size-min 3 --size-max 3 --periods 50 --policies naive,optimal"
    naive, optimal = toolswitch(f"{line} --json")[1]["results"]
    assert (naive["cost"], optimal["cost"], optimal["proven"]) == (300, 0, True)
    assert "Naive costs 300" in toolswitch(line)[1]


def test_sweep_says_what_it_left_out(toolswitch):
    _, output, errors = toolswitch(
        "sweep log.csv --first 1 --last 3 --points 3 --policies naive --json"
    )
    assert [(point["x"], point["value"]) for point in output["points"][:2]] == [(2, 10), (3, 10)]
    assert "Left out as infeasible: 1" in errors


def test_plan_recommends_and_writes_the_operators_list(toolswitch):
    _, output, _ = toolswitch(
        "plan log.csv --capacity 2 --offers 3:10,9:5000 --operator-list list.csv --json"
    )
    assert (output["capacity"], output["yearly_cost"]) == (3, 2)
    assert Path("list.csv").read_text("utf-8-sig").split() == [
        "job,action,tool,size",
        "1,load,A,1",
        "1,load,B,1",
        "2,load,C,1",
    ]


def test_paper_gives_every_cell(toolswitch):
    _, output, _ = toolswitch("paper --json --replications 5")
    cells = {
        (cell["set"], cell["policy"], cell["x"]): cell
        for cell in output["cells"]
        if cell["table"] != 5
    }
    assert len(output["cells"]) == 3 * 30 + 4 + 11 + 10
    assert [
        cells[key]["paper"]
        for key in [(1, "wp", 100), (2, "wbd", 50), (3, "wp", 0), (4, "exp", 0.5)]
    ] == [1502, 8.1, None, 357]
    assert "proven optimum" in output["claims"][5]["evidence"]


def test_report_writes_both_files(toolswitch):
    status, output, _ = toolswitch(
        "report log.csv --capacity 2 -o out.html --xlsx out.xlsx --title Line4"
    )
    assert (status, len(output.splitlines())) == (0, 5)
    assert "<h1>Line4</h1>" in Path("out.html").read_text("utf-8")
    assert Path("out.xlsx").read_bytes().startswith(b"PK")


@pytest.mark.parametrize("line", ["compare --plugin mine.py", "--plugin mine.py compare"])
def test_a_plugin_joins_the_default_policies(toolswitch, line):
    Path("mine.py").write_text("def distance(tool, now):\n    return now.period - tool.last_used\n")
    costs = {
        result["policy"]: result["cost"]
        for result in toolswitch(f"{line} --replications 3 --json")[1]["results"]
    }
    assert costs["mine"] == costs["wbd"]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("compare missing.csv --capacity 3", "missing.csv"),
        ("compare log.csv", "--capacity"),
        ("compare log.csv --capacity 1", "Raise the capacity to at least 2"),
        ("compare unclear.csv --capacity 2", "Add --"),
        ("compare --policies best", 'no policy "best"'),
        ("compare --variance 0.2", "--variance"),
        ("compare --capacity 2.5", "whole number"),
        ("compare --steps", "Add --json"),
        ("compare --tools tools.csv", "no FILE"),
        ("compare --scenario log.csv", "log.csv, line 1"),
        ("compare --plugin none.py", "no such file"),
        ("compare --preset none", "Give one of"),
        ("inspect", "Name a FILE"),
        ("inspect log.csv --repeat 1,2", "--repeat"),
        ("sweep log.csv --capacity 2 --parameter periods", "Vary one of"),
        ("plan --offers 8", "slots:price"),
        ("paper --replications 1", "2 or more"),
        ("report --sections compare -o no/such/folder.html", "cannot be written"),
    ],
)
def test_bad_input_exits_with_2_and_a_remedy(toolswitch, line, words):
    status, output, errors = toolswitch(line)
    assert (status, output) == (2, "")
    assert words in errors


def test_a_port_in_use_is_reported(toolswitch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, errors = toolswitch("--no-browser --port", taken.getsockname()[1])
    assert status == 2
    assert "Give another --port" in errors


def test_a_presets_capacity_is_nobodys_magazine(toolswitch):
    assert toolswitch("plan --preset tiny --json")[1]["today"] is None
    assert toolswitch("plan --preset tiny --capacity 7 --json")[1]["today"]["capacity"] == 7


def test_a_sweep_has_as_many_points_as_were_asked_for(toolswitch):
    points = toolswitch("sweep --points 13 --policies wbd --replications 2 --json")[1]["points"]
    assert [point["x"] for point in points[:3]] == [15, 35, 54]
