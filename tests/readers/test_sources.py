"""Files on disk, and the limits."""

import gzip
import io
import tarfile
import zipfile
from pathlib import Path

import pytest

from tests.readers.helpers import reading, requests, sizes, workbook
from toolswitch_core import ToolswitchError, limits
from toolswitch_core.readers import ReadOptions, Source, load_sources


def test_a_folder_gives_its_visible_files_in_natural_order(tmp_path):
    for name in ("op10.nc", "OP2.nc", "op1.nc", ".hidden", "~$open.xlsx", "Thumbs.db"):
        (tmp_path / name).write_text("T1 M6")
    assert [file.name for file in load_sources([tmp_path])] == ["op1.nc", "OP2.nc", "op10.nc"]


def test_missing_files_and_empty_folders(tmp_path):
    with pytest.raises(ToolswitchError, match=r"absent\.csv: cannot be read"):
        load_sources([tmp_path / "absent.csv"])
    with pytest.raises(ToolswitchError, match="holds no files"):
        load_sources([tmp_path])


def test_the_byte_limit_holds_before_anything_is_read(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as sparse:
        sparse.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(ToolswitchError, match="more than the limit"):
        load_sources([tmp_path])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (Source("a.nc", b"T1 M6\nT2 M6", repeat=10**30), "counting repeats"),
        (Source("a.nc", b"T1 M6", repeat=0), "repeat count"),
        (b"tool\n" + b"A\n" * (limits.MAX_FILE_REQUESTS + 100), "requests"),
        (" ".join(map(str, range(limits.MAX_TOOLS + 1))), "tools"),
    ],
    ids=["repeats", "no repeats", "rows", "tools"],
)
def test_limits(content, message):
    with pytest.raises(ToolswitchError, match=message):
        reading(content)


def test_notes_stay_few_however_many_files_there_are():
    result = reading(*["T1 M6\nM98 P1\n"] * 200)
    assert len(result.notes) == 3
    assert max(map(len, result.notes)) < 300


def test_an_unknown_option_value_lists_the_known_ones():
    with pytest.raises(ToolswitchError, match="day-first, month-first"):
        ReadOptions(date_order="backwards")


def zipped(files, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def tarred(files):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w:gz") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return stream.getvalue()


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_archive_stands_for_its_files_and_nothing_is_written(pack, tmp_path, monkeypatch):
    files = {
        "b/op.nc": b"T3 M6",
        "a/op10.nc.gz": gzip.compress(b"T2 M6"),
        "a/op.nc": b"T1 M6",
        "__MACOSX/a/op.nc": b"T9 M6",
        "../sizes.xlsx": workbook(Tools=[["tool", "size"], [1, 2]]),
    }
    monkeypatch.chdir(tmp_path)
    Path("all").write_bytes(pack(files))
    loaded = load_sources([Path("all")])
    assert [Path(file.name).name for file in loaded] == ["sizes.xlsx", "op10.nc", "op.nc", "op.nc"]
    assert len({file.name for file in loaded}) == 4
    assert sizes(reading(*loaded)) == sizes(reading(pack(files))) == {"2": 1, "1": 2, "3": 1}
    assert list(tmp_path.iterdir()) == [tmp_path / "all"]


def test_a_packed_tool_list_and_repeats():
    packed = Source("log.csv.gz", gzip.compress(b"tool\nA\nB\n"), repeat=2)
    result = reading(packed, tools=gzip.compress(b"tool,size\nA,2\n"))
    assert (requests(result), sizes(result)["A"]) == (["A", "B", "A", "B"], 2)
    assert result.formats[0][0] == "log.csv"


@pytest.mark.parametrize(
    ("archives", "message"),
    [
        ([gzip.compress(bytes(6000))], "once unpacked"),
        ([zipped({"a": bytes(3000), "b": bytes(3000)})], "once unpacked"),
        ([gzip.compress(bytes(3000))] * 2, "once unpacked"),
        ([gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"A"))))], "deeper than"),
        ([gzip.compress(b"A B C A")[:-9]], "damaged"),
        ([zipped({"a": "A B"})[:-9]], "damaged"),
        ([zipped({"a": "A B"}, zipfile.ZIP_BZIP2)], "unusual way"),
        ([zipped({})], "holds no files"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_archives_that_are_refused(archives, message, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 5000)
    with pytest.raises(ToolswitchError, match=rf"^file\d: .*{message}"):
        reading(*archives)


@pytest.mark.parametrize("piped", [b"A B A", gzip.compress(b"A B A")], ids=["plain", "packed"])
def test_a_dash_is_standard_input(piped, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(piped)))
    result = reading(*load_sources([Path("-")]))
    assert requests(result) == ["A", "B", "A"]
    assert result.formats[0][0] == "standard input"


def test_paths_may_be_text_and_one_needs_no_list(tmp_path):
    (log := tmp_path / "log.csv").write_text("tool\nA\n")
    assert load_sources([str(log)]) == load_sources(str(log)) == load_sources([log])
