"""A file or pasted text as bytes, and fetching those from disk, standard input and archives."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath, PurePosixPath
from typing import BinaryIO

from toolswitch_core import limits
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.readers.files import archives

STANDARD_INPUT = Path("-")

_SYSTEM_FILES = {"thumbs.db", "desktop.ini"}
_HIDDEN_PREFIXES = (".", "~$", "__MACOSX")  # the second is the lock file of an open workbook


@dataclass(frozen=True)
class Source:
    """One file or pasted text, and how many times in a row it is run.

    A program looks for its subprograms in its own `folder` first.
    """

    name: str
    data: bytes = field(repr=False)
    repeat: int = 1
    folder: str = field(default="", compare=False)


def load_sources(paths: Sequence[Path | str] | Path | str) -> list[Source]:
    """Read files. A folder or archive stands for its visible files, in natural name order."""
    paths = [paths] if isinstance(paths, Path | str) else paths
    try:
        files = [file for path in paths for file in _files(Path(path))]
        check_total_bytes(sum(file.stat().st_size for file in files if file != STANDARD_INPUT))
        return unpacked(_told_apart([_loaded(file) for file in files]))
    except OSError as error:
        raise ToolswitchError(
            f"{error.filename}: cannot be read ({error.strerror}). "
            "Check the path and its permissions."
        ) from None


def in_folders(files: Iterable[tuple[str, bytes]]) -> list[Source]:
    """The visible files of an uploaded folder, from their paths, in natural name order."""
    members = _visible_members(files)
    return _told_apart([Source(path.name, data, folder=str(path.parent)) for path, data in members])


def unpacked(sources: Sequence[Source]) -> list[Source]:
    """The sources with each archive replaced by its files. Nothing is written to disk."""
    if not any(archives.is_archive(source.name, source.data) for source in sources):
        return list(sources)
    plain = (s for s in sources if not archives.is_archive(s.name, s.data))
    room = archives.Room(limits.MAX_FILE_BYTES - sum(len(source.data) for source in plain))
    return _told_apart([file for source in sources for file in _contents(source, room, depth=0)])


def check_total_bytes(total: int) -> None:
    if total > limits.MAX_FILE_BYTES:
        raise ToolswitchError(
            f"The files hold more than the limit of {limits.MAX_FILE_BYTES // 2**20} MB. "
            "Give fewer files, or a shorter period."
        )


def _files(path: Path) -> Iterator[Path]:
    if path == STANDARD_INPUT or not path.is_dir():
        yield path
        return
    files = [
        file for file in path.rglob("*") if file.is_file() and _visible(file.relative_to(path))
    ]
    if not files:
        raise ToolswitchError(f"{path}: the folder holds no files. Name a folder that does.")
    yield from sorted(files, key=_natural_order)


def _contents(source: Source, room: archives.Room, depth: int) -> Iterator[Source]:
    if not archives.is_archive(source.name, source.data):
        yield source
        return
    members = archives.members(source.name, source.data, room, depth)
    if not (visible := _visible_members(members)):
        raise ToolswitchError(f"{source.name}: the archive holds no files. Give one that does.")
    for path, data in visible:
        folder = PurePosixPath(source.folder, PurePath(source.name).name, path.parent)
        yield from _contents(Source(path.name, data, source.repeat, str(folder)), room, depth + 1)


def _visible_members(files: Iterable[tuple[str, bytes]]) -> list[tuple[PurePosixPath, bytes]]:
    paths = [(PurePosixPath(name.replace("\\", "/")), data) for name, data in files]
    return sorted((p for p in paths if _visible(p[0])), key=lambda each: _natural_order(each[0]))


def _visible(file: PurePath) -> bool:
    hidden = any(part.startswith(_HIDDEN_PREFIXES) and part != ".." for part in file.parts)
    return not hidden and file.name.lower() not in _SYSTEM_FILES


def _natural_order(file: PurePath) -> list[list[str | int]]:
    """Puts op2 before op10."""
    return [
        [
            int(run) if index % 2 else run
            for index, run in enumerate(re.split("([0-9]{1,30})", name))
        ]
        for name in map(str.casefold, file.parts)
    ]


def _told_apart(sources: Sequence[Source]) -> list[Source]:
    """Put the folder in the name of each file that has a namesake in another folder."""
    folders = defaultdict(set)
    for source in sources:
        folders[source.name].add(source.folder)
    return [
        replace(source, name=str(PurePath(source.folder, source.name)))
        if len(folders[source.name]) > 1
        else source
        for source in sources
    ]


def _loaded(file: Path) -> Source:
    if file != STANDARD_INPUT:
        with file.open("rb") as stream:
            return Source(file.name, _content(stream), folder=str(file.parent))
    if sys.stdin is None or sys.stdin.isatty():
        raise ToolswitchError('"-" reads standard input, but nothing is piped in. Pipe a file in.')
    return Source("standard input", _content(sys.stdin.buffer))


def _content(stream: BinaryIO) -> bytes:
    data = stream.read(limits.MAX_FILE_BYTES + 1)  # a pipe states no size beforehand
    check_total_bytes(len(data))
    return data
