"""No command replaces what the user gave it, and a failed write loses nothing."""

import errno
import os
import sys
from pathlib import Path

import pytest

from toolswitch_core.cli.outputs import replace_file
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.scenario import Scenario
from toolswitch_core.scenario.file import save

REPORT = "report log.csv --capacity 5 --sections compare"
pytestmark = pytest.mark.skipif(os.name == "nt", reason="links and modes differ on Windows")


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "line",
    [
        "plan log.csv --capacity 5 --operator-list log.csv",
        f"{REPORT} --xlsx log.csv",
        f"{REPORT} -o logs/../log.csv",
        f"{REPORT} -o soft.csv",
        f"{REPORT} -o hard.csv",
        f"{REPORT} --tools tools.csv --xlsx tools.csv",
        f"{REPORT} --plugin mine.py -o mine.py",
        f"--plugin mine.py {REPORT} -o mine.py",
        f"{REPORT} -o new.html --xlsx ./new.html",
        f"{REPORT} -o dangling --xlsx new.html",
        f"{REPORT} --xlsx report.html",
        "report logs --capacity 5 -o logs/monday.csv",
        "report --scenario saved.json -o saved.json",
    ],
)
def test_an_output_may_replace_neither_an_input_nor_another_output(toolswitch, line):
    Path("logs").mkdir()
    Path("logs/monday.csv").write_text("tool\nA\nB\n")
    Path("mine.py").write_text("def distance(tool, now):\n    return 1\n")
    Path("saved.json").write_bytes(save(Scenario()))
    Path("soft.csv").symlink_to("log.csv")
    Path("dangling").symlink_to("new.html")
    Path("hard.csv").hardlink_to("log.csv")
    before = contents()
    status, _, errors = toolswitch(line)
    assert (status, "would overwrite" in errors, contents()) == (2, True, before)


def test_nor_the_file_on_standard_input(toolswitch, monkeypatch):
    with Path("log.csv").open() as log:
        monkeypatch.setattr(sys, "stdin", log)
        status, _, errors = toolswitch("report - --capacity 5 -o log.csv")
    assert (status, "standard input" in errors) == (2, True)


def test_one_bad_path_is_refused_before_any_file_is_written(toolswitch):
    status, _, errors = toolswitch(f"{REPORT} --xlsx absent/tables.xlsx")
    assert (status, "folder does not exist" in errors) == (2, True)
    assert not Path("report.html").exists()


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def fail(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "report.html").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(ToolswitchError, match="No space left"):
        replace_file(tmp_path / "report.html", b"new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_replaced_file_keeps_its_mode_and_its_links(tmp_path):
    file, link = tmp_path / "report.html", tmp_path / "latest.html"
    file.write_text("old")
    file.chmod(0o600)
    link.symlink_to(file)
    replace_file(link, b"new")
    assert (file.read_text(), file.stat().st_mode & 0o777, link.is_symlink()) == (
        "new",
        0o600,
        True,
    )


def test_a_pipe_is_written_into(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    replace_file(tmp_path / "pipe", b"new")
    assert os.read(reader, 10) == b"new"
    os.close(reader)


def test_a_drive_without_inode_numbers_tells_files_apart_by_path(toolswitch, monkeypatch):
    stat = Path.stat

    def without_inode(path, **options):
        mode, _, *rest = stat(path, **options)
        return os.stat_result((mode, 0, *rest))

    Path("old.csv").write_text("old")
    monkeypatch.setattr(Path, "stat", without_inode)
    assert toolswitch("plan log.csv --capacity 2 --operator-list old.csv")[0] == 0
    assert Path("old.csv").read_text() != "old"
    status, _, errors = toolswitch("plan log.csv --capacity 2 --operator-list ./log.csv")
    assert status == 2 and "would overwrite the input" in errors
