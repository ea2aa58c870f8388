"""Commands whose JSON a release's record holds: every key, and the results that may not change."""

import json
import sys
from contextlib import chdir, redirect_stdout, suppress
from io import StringIO
from pathlib import Path
from unittest.mock import patch

from toolswitch_core.cli import main

FILES = Path(__file__).parent / "files"
SHOP = "jobs.csv --tools tools.csv --capacity 9"
SEARCH = "--effort 0.1 --time-limit 60"  # work is counted, so a slow machine finds the same plan
GENERATED = f"--jobs 18 --tool-count 30 --size-min 1 --capacity 14 {SEARCH}"
# For each command, the keys whose values are pinned. None pins all of them.
COMMANDS = {
    f"compare {SHOP} --policies wbd,optimal --steps": None,
    "compare --preset shift --replications 4 --benchmark forward": None,
    "inspect jobs.csv --tools tools.csv": ("jobs", "sizes", "resident", "job_names"),
    "sweep --preset tiny --points 3": ("points",),
    "paper --replications 2 --no-optimum": ("cells",),
    "plan --preset programs --capacity 8 --offers 12:1500,24:6000": ("candidates", "today"),
    f"plan {SHOP} --yearly-jobs 5000 --largest 11": ("yearly_jobs", "today"),
    "plan --preset programs --periods 600 --capacity 10 --largest 12 --yearly-jobs 90000": (
        *("candidates", "capacity", "yearly_jobs", "target_capacity"),
    ),
    f"schedule --example {SEARCH}": None,
    f"schedule --example --max-delay any --pockets ring {SEARCH}": None,
    f"schedule {SHOP} --loaded magazine.csv --pockets row --max-delay 2 {SEARCH}": None,
    f"schedule {SHOP} --max-delay any --fixed J3=1 --switch-seconds 180 {SEARCH}": None,
    f"schedule {GENERATED} --size-max 1 --max-delay any": None,
    f"schedule {GENERATED} --size-max 3 --max-delay 3 --start full": None,
}
WORDING = {"notes", "warnings", "finding", "detail", "headline", "label"}  # may always improve


def run(command):
    output = StringIO()
    with (
        chdir(FILES),
        patch.object(sys, "argv", ["toolswitch", *command.split(), "--json"]),
        redirect_stdout(output),
        suppress(SystemExit),
    ):
        main()
    return json.loads(output.getvalue())


def keys_in(document, above=""):
    if isinstance(document, list):
        return {key for each in document for key in keys_in(each, above)}
    inner = document.items() if isinstance(document, dict) else ()
    return {
        key for name, each in inner for key in (above + name, *keys_in(each, f"{above}{name}."))
    }


def recorded(command):
    document, pinned = run(command), COMMANDS[command]
    results = {key: document[key] for key in pinned or document if key not in WORDING}
    return {"keys": sorted(keys_in(document)), "results": results}
