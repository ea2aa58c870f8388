"""ZIP, .gz and .tar files, unpacked in memory and never past the size limit."""

import gzip
import io
import re
import tarfile
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import PurePath

from toolswitch_core import limits
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.readers.messages import problem, quoted

MAX_FILES = 20_000
MAX_DEPTH = 3  # of archives in archives; a .tar.gz counts twice

Member = tuple[str, bytes]

_ZIP, _EMPTY_ZIP, _GZIP = b"PK\x03\x04", b"PK\x05\x06", b"\x1f\x8b"
_OFFICE_NAME = re.compile(r"(?i)\.(xls[xmb]?|ods|odt|docx|pptx)$")
_OFFICE_PARTS = {"[content_types].xml", "mimetype", "xl/workbook.xml"}
_DAMAGE = (
    *(zipfile.BadZipFile, tarfile.TarError, zlib.error),
    *(OSError, EOFError, ValueError, NotImplementedError, OverflowError),
)
_CHUNK = 1 << 22


@dataclass
class Room:
    """The bytes and files that the archives of one reading may still unpack to."""

    bytes_left: int
    files_left: int = MAX_FILES

    def take(self, archive: str, size: int, files: int = 0) -> None:
        self.bytes_left -= size
        self.files_left -= files
        if self.bytes_left < 0 or self.files_left < 0:
            megabytes = limits.MAX_FILE_BYTES // 2**20
            limit = f"{megabytes} MB" if self.bytes_left < 0 else f"{MAX_FILES:,} files"
            cause = f"once unpacked, there is more than the limit of {limit}."
            raise problem(archive, f"{cause} Give fewer files, or a shorter period.")


def is_archive(name: str, data: bytes) -> bool:
    """Whether the data is an archive. An office file is a ZIP file too, but does not count."""
    if not data.startswith((_ZIP, _EMPTY_ZIP)):
        return data.startswith(_GZIP) or (
            data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:101]
        )
    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except _DAMAGE:
        return not _OFFICE_NAME.search(name) and b"[Content_Types]" not in data
    return _OFFICE_PARTS.isdisjoint(map(str.lower, names))


def members(name: str, data: bytes, room: Room, depth: int) -> list[Member]:
    if depth >= MAX_DEPTH:
        cause = f"archives are packed in each other deeper than the limit of {MAX_DEPTH}."
        raise problem(name, f"{cause} Unpack them, and give their files.")
    if depth:
        room.take(name, -len(data))  # its files take its place
    unpack = _gzip if data.startswith(_GZIP) else _zip if data.startswith(b"PK") else _tar
    try:
        return unpack(name, io.BytesIO(data), room)
    except ToolswitchError:
        raise
    except _DAMAGE:
        raise problem(name, "the archive is damaged or cut short. Pack its files again.") from None


def _gzip(name: str, stream: io.BytesIO, room: Room) -> list[Member]:
    chunks = []
    with gzip.open(stream) as packed:
        while chunk := packed.read(_CHUNK):  # its stated size cannot be trusted
            room.take(name, len(chunk))
            chunks.append(chunk)
    inner = re.sub(r"(?i)(?<=.)\.gz(ip)?$", "", PurePath(name).name).lstrip(".")
    return [(inner, b"".join(chunks))]


def _zip(name: str, stream: io.BytesIO, room: Room) -> list[Member]:
    archive = zipfile.ZipFile(stream)
    files = [file for file in archive.infolist() if not file.filename.endswith(("/", "\\"))]
    room.take(name, sum(file.file_size for file in files), len(files))
    for file in files:
        # Only these two methods can be unpacked a bounded amount at a time.
        if file.flag_bits & 1 or file.compress_type not in (
            zipfile.ZIP_STORED,
            zipfile.ZIP_DEFLATED,
        ):
            cause = f"{quoted(file.filename)} needs a password, or is packed in an unusual way."
            raise problem(name, f"{cause} Unpack the archive, and give its files.")
    return [(file.filename, archive.open(file).read(file.file_size + 1)) for file in files]


def _tar(name: str, stream: io.BytesIO, room: Room) -> list[Member]:
    files = []
    with tarfile.open(fileobj=stream, mode="r:") as archive:
        for file in archive:
            room.take(name, max(0, file.size), 1)
            if file.isfile() and (content := archive.extractfile(file)):
                files.append((file.name.encode(errors="replace").decode(), content.read()))
    return files
