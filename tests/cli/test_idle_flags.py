"""A flag that changes nothing says so, and one that is called idle really changes nothing."""

import re

import pytest

from toolswitch_core.demand import DEMAND_SETTINGS, generate
from toolswitch_core.scenario import Phase, Scenario

TINY = "--preset tiny --json"
LOG = "log.csv --capacity 2 --json"
SCHEDULE = f"schedule {LOG} --effort 0.05"


@pytest.mark.parametrize(
    ("line", "idle", "reason"),
    [
        (f"compare {TINY}", "--programs 3", "independent"),
        (f"compare {TINY} --demand programs", "--unevenness 0.9", "part programs"),
        (f"compare {TINY}", "--sharpness 0.2", "one phase"),
        (f"compare {TINY} --policies lru", "--alpha 0.1", "chosen policies"),
        (f"compare {TINY} --benchmark forward", "--time-limit 3", "optimum"),
        (f"compare {LOG}", "--periods 9", "Your data"),
        (f"plan {LOG} --offers 2:0,3:500", "--slot-price 1", "offers"),
        (f"plan {LOG}", "--start full", "capacity plan"),
        (f"{SCHEDULE} --loaded magazine.csv", "--start full", "magazine file"),
        (SCHEDULE, "--jobs 4", "Your data"),
    ],
)
def test_an_idle_flag_gets_a_note_and_changes_nothing(toolswitch, tmp_path, line, idle, reason):
    (tmp_path / "magazine.csv").write_text("pocket,tool\n1,A\n")
    _, without, quiet = toolswitch(line)
    status, document, notes = toolswitch(f"{line} {idle}")
    assert (status, document) == (0, without)
    assert re.search(f"{reason}.* does nothing: {idle.split()[0]}\\.", notes)
    assert "does nothing" not in quiet


@pytest.mark.parametrize(
    "flags",
    ["--demand programs --programs 3", "--phases 2 --sharpness 0.2", "--policies exp --alpha 0.1"],
)
def test_a_flag_that_has_an_effect_gets_no_note(toolswitch, flags):
    assert "nothing" not in toolswitch(f"compare {TINY} {flags}")[2]


@pytest.mark.parametrize(
    "changes",
    [
        {"phases": 2, "unevenness": 0.4},
        {"demand": "programs"},
        {"tools": 2, "periods": 5, "phase_table": (Phase(5, (1, 2)),)},
    ],
)
def test_the_cache_key_holds_every_setting_that_generating_reads(changes):
    read = set()

    class Watched(Scenario):
        def __getattribute__(self, name):
            read.add(name)
            return super().__getattribute__(name)

    scenario = Watched(**changes)
    read.clear()
    generate(scenario, range(1))
    assert {"seed", "tools"} <= read & Scenario.model_fields.keys() <= set(DEMAND_SETTINGS)


def test_a_preset_beside_files_gets_a_note_and_changes_nothing(toolswitch):
    _, plain, quiet = toolswitch("inspect log.csv --json")
    status, document, notes = toolswitch("inspect log.csv --json --preset set1")
    assert (status, document) == (0, plain)
    assert "--preset" in notes and "--preset" not in quiet
