"""The files that a command writes: never over an input or each other, and whole or not at all."""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Protocol
from uuid import uuid4

from toolswitch_core.errors import ToolswitchError

FileId = tuple[int, int] | str


class Inputs(Protocol):
    @property
    def paths(self) -> Iterable[Path]: ...


def check_outputs(
    given: Inputs, *outputs: Path | None, also_read: Iterable[Path | None] = ()
) -> None:
    """Refuse, before any work is done, outputs that would replace an input or one another."""
    wanted = [path for path in outputs if path is not None]
    if not wanted:
        return
    taken = dict(_inputs([*given.paths, *filter(None, also_read)]))
    for path in wanted:
        try:
            _check_place(path)
            if _is_stream(path):
                continue
            identity = _identity(path)
        except OSError as error:
            raise _unwritable(path, error.strerror) from None
        if identity in taken:
            raise ToolswitchError(
                f"Writing {path} would overwrite {taken[identity]}. Choose another path."
            )
        taken[identity] = f"the other output, {path}"


def replace_file(path: Path, content: bytes) -> None:
    """Write beside the file and then swap, so that a failure leaves the old one whole."""
    try:
        _check_place(path)
        if _is_stream(path):
            path.write_bytes(content)
        else:
            _swap_in(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise _unwritable(path, error.strerror) from None


def _swap_in(target: Path, content: bytes) -> None:
    draft = target.with_name(f".toolswitch-{uuid4().hex}")
    try:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _check_place(path: Path) -> None:
    if path.is_dir():
        raise _unwritable(path, "it is a folder")
    if not path.parent.is_dir():
        raise _unwritable(path, "its folder does not exist")
    if path.exists() and not os.access(path, os.W_OK):
        raise _unwritable(path, "it is read-only")


def _is_stream(path: Path) -> bool:
    """A pipe or a device has no old content to keep, and must not be replaced by a file."""
    return path.exists() and not path.is_file()


def _inputs(paths: Iterable[Path]) -> Iterator[tuple[FileId, str]]:
    for path in paths:
        if str(path) == "-":
            with suppress(OSError):  # standard input may be a redirected file
                status = os.fstat(sys.stdin.fileno())
                if status.st_ino:
                    yield (status.st_dev, status.st_ino), "the file on standard input"
            continue
        for file in path.rglob("*") if path.is_dir() else [path]:
            with suppress(OSError):
                yield _identity(file), f"the input {file}"


def _identity(path: Path) -> FileId:
    """The same for every path and link to one file, whether or not it exists yet."""
    with suppress(FileNotFoundError):
        status = path.stat()
        if status.st_ino:  # some network drives report 0 for every file
            return status.st_dev, status.st_ino
    return os.path.realpath(path).casefold()  # many disks ignore case


def _unwritable(path: Path, reason: str | None) -> ToolswitchError:
    return ToolswitchError(f"{path} cannot be written: {reason}. Choose another path.")
