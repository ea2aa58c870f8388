import json
import os
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from toolswitch_core.cli import main
from toolswitch_core.plugins import plugin_names
from toolswitch_core.policies import POLICIES

# Servers inherit this, so that no test sees or deletes a real class round.
_DATA_FOLDER = tempfile.TemporaryDirectory(prefix="toolswitch-")
os.environ["TOOLSWITCH_DATA"] = _DATA_FOLDER.name

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def shared_data():
    """Third-party samples, which are kept beside the project and may be absent."""
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the third-party samples in ../shared/data are absent")
    return folder


@pytest.fixture
def toolswitch(monkeypatch, capsys, tmp_path):
    """Runs a command in a folder with a few files; returns its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    Path("log.csv").write_text("job,tool\n1,A\n1,B\n2,C\n3,A\n4,B\n")
    Path("tools.csv").write_text("tool,size\nA,2\nC,3\n")
    Path("unclear.csv").write_text("left,right\nA,B\nB,C\nA,C\n")

    def run(line, *more):
        monkeypatch.setattr(sys, "argv", ["toolswitch", *line.split(), *map(str, more)])
        with pytest.raises(SystemExit) as ended:
            main()
        output, errors = capsys.readouterr()
        return (
            ended.value.code,
            json.loads(output) if "--json" in line and output else output,
            errors,
        )

    yield run
    for name in plugin_names():
        del POLICIES[name]
