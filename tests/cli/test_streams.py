"""What a command prints survives a narrow code page, and a failed write is explained."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from toolswitch_core import __version__

COMMAND = [sys.executable, "-m", "toolswitch_core"]


def test_the_version_is_printed(toolswitch):
    assert toolswitch("--version") == (0, f"toolswitch {__version__}\n", "")


def test_our_signs_get_stand_ins_and_a_name_stays_distinct():
    program = "from toolswitch_core.cli.streams import *\nwith checked_streams(): print(%a)"
    done = subprocess.run(
        [sys.executable, "-c", program % "4 → 2 × é, ≥ 刀"],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert done.stdout.decode("cp1252").strip() == "4 -> 2 × é, >= \\u5200"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_full_disk_is_an_error_message(unbuffered):
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [*COMMAND, "--version"],
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
            stdout=full,
            stderr=subprocess.PIPE,
            text=True,
        )
    assert done.returncode == 2
    assert done.stderr.startswith("Error: The output cannot be written: No space left")
    assert done.stderr.count("\n") == 1
