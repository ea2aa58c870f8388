"""Bytes in any encoding, with any line ends, made into clean UTF-8."""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import charset_normalizer
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from toolswitch_core.errors import ToolswitchError
from toolswitch_core.readers.arrays import Indices, as_one_text
from toolswitch_core.readers.files.sources import Source
from toolswitch_core.readers.messages import Unrecognised, problem, quoted

HEAD_BYTES = 1 << 16
WESTERN = "cp1252"
CODE_PAGES = (WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gbk", "cp949", "big5")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = bytes(code for code in [*range(32), 127] if code not in b"\t\n\r")
_NEVER_IN_TEXT = _CONTROLS.translate(None, b"\0\f\x12\x14\x1a\x1b")  # less tape and terminal codes
_COLOUR_CODE = re.compile(rb"\x1b\[[0-9;]*[A-Za-z]")
_STRAY_BYTES = {0xDC00 + code: bytes([code]).decode(WESTERN, "replace") for code in range(128, 256)}
_BYTES_TO_TELL_A_CODE_PAGE = 100


@dataclass(frozen=True)
class Text:
    """UTF-8 with bare line feeds, kept as bytes because logs run to hundreds of megabytes.

    `guessed_encoding` is set where the file did not say. `doubtful` marks a poor guess.
    `was_unicode` is false where the file had a code page, whether guessed or chosen.
    """

    name: str
    data: bytes
    guessed_encoding: str | None = None
    doubtful: bool = False
    was_unicode: bool = True

    @cached_property
    def head(self) -> str:
        """The start of the text, which is enough to recognise its format."""
        blank = len(self.data) - len(self.data.lstrip(b"\n")) if self.data[:1] == b"\n" else 0
        return self.data[: blank + HEAD_BYTES].decode(errors="ignore")

    def lines(self) -> pa.Array:
        lines = pc.split_pattern(as_one_text(pa.py_buffer(self.data)), "\n").flatten()
        return lines[:-1] if self.data.endswith(b"\n") else lines

    def lines_matching(self, pattern: str) -> tuple[Indices, pa.Array]:
        """The numbers and text of the lines that match, ignoring case. Arrow does the search."""
        lines = self.lines()
        found = pc.match_substring_regex(lines, pattern, ignore_case=True)
        return pc.indices_nonzero(found).to_numpy().astype(np.int64) + 1, lines.filter(found)


def decode(source: Source, code_page: str | None = None) -> Text:
    data, guess, doubtful = source.data.removeprefix(codecs.BOM_UTF8), None, False
    if wide := _wide_encoding(data):
        data = data.decode(wide, "replace").encode()
    _refuse_binary(source.name, data[:HEAD_BYTES])
    if not (was_unicode := _is_utf8(data)):
        if code_page:
            data = _transcode(source.name, data, code_page)
        else:
            data, guess, doubtful = _guess(data)
    if b"\x1b" in data:
        data = _COLOUR_CODE.sub(b"", data)
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return Text(source.name, data.translate(None, _CONTROLS), guess, doubtful, was_unicode)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:512:2], data[1:512:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and 0 not in low:
            return encoding
    return None


def _refuse_binary(name: str, head: bytes) -> None:
    odd_bytes = len(head) - len(head.translate(None, _NEVER_IN_TEXT))
    if odd_bytes > len(head) / 50 or head.startswith((b"%PDF", b"\x89PNG", b"\x1f\x8b")):
        raise Unrecognised(
            f"{name}: this is neither text nor a workbook. Unpack it if it is an archive other "
            "than ZIP or .gz, or export it as CSV, XLSX or plain program text."
        )


def _is_utf8(data: bytes) -> bool:
    with suppress(UnicodeDecodeError):
        return data.isascii() or bool(data.decode())
    return False


def _transcode(name: str, data: bytes, code_page: str) -> bytes:
    try:
        return data.decode(code_page).encode()
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise problem(name, f"this is not {code_page}. Choose another encoding.", line) from None
    except (LookupError, ValueError):
        raise ToolswitchError(
            f"{quoted(code_page)} is no known encoding. Try one of: {', '.join(CODE_PAGES)}."
        ) from None


def _guess(data: bytes) -> tuple[bytes, str, bool]:
    """The data as UTF-8, the encoding it seems to have had, and whether that is in doubt."""
    start = max(0, next(re.finditer(rb"[\x80-\xff]", data)).start() - 100)
    lines = dict.fromkeys(data[start : start + HEAD_BYTES].splitlines())
    sample = b"\n".join(line for line in lines if not line.isascii())
    high_bytes = sum(byte > 127 for byte in sample)
    if _is_mostly_utf8(sample):
        mended = data.decode(errors="surrogateescape").translate(_STRAY_BYTES)
        return mended.encode(), f"UTF-8 with stray bytes of {WESTERN}", False
    # Western accents stand alone among ASCII letters; other scripts come in long runs.
    encoding, doubtful = WESTERN, False
    if sum(map(len, re.findall(rb"[\x80-\xff]{3,}|(?:[\x81-\x9f].){2,}", sample))) > high_bytes / 3:
        best = charset_normalizer.from_bytes(sample, cp_isolation=list(CODE_PAGES)).best()
        encoding = best.encoding if best else WESTERN
        doubtful = not best or high_bytes < _BYTES_TO_TELL_A_CODE_PAGE
    return data.decode(encoding, "replace").encode(), encoding, doubtful


def _is_mostly_utf8(sample: bytes) -> bool:
    """Whether the sample is UTF-8 with a few stray bytes.

    Other encodings form valid UTF-8 by chance too, but directly beside their invalid bytes.
    """
    text = sample.decode(errors="surrogateescape")
    stray, valid = "[\udc80-\udcff]", "[^\0-\x7f\udc80-\udcff]"
    outnumbered = len(re.findall(stray, text)) <= len(re.findall(valid, text))
    return outnumbered and not re.search(f"{stray}{valid}|{valid}{stray}", text)
