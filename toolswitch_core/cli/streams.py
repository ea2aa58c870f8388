"""Standard output and error: plain stand-ins for our signs, and a message if a write fails."""

import codecs
import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from toolswitch_core.errors import ToolswitchError

STAND_INS = {
    "→": "->", "←": "<-", "↑": "^", "↓": "v", "≤": "<=", "≥": ">=", "≈": "~", "±": "+/-",
    "−": "-", "–": "-", "—": "-", "·": "-", "×": "x", "÷": "/", "…": "...", "★": "*",
    "✱": "*", "✓": "+", "✗": "x", "√": "sqrt", "²": "^2",
    "“": '"', "”": '"', "‘": "'", "’": "'", "\u00a0": " ", "\u202f": " ", "\u2009": " ",
}  # fmt: skip
_DISK_FULL = (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", errno.ENOSPC))


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    """Other characters, such as those of a tool's name, are escaped so that names stay distinct."""
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end].translate(str.maketrans(STAND_INS))
    return text.encode("ascii", "backslashreplace").decode(), error.end


@contextmanager
def checked_streams() -> Iterator[None]:
    codecs.register_error("toolswitch", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="toolswitch")
    try:
        try:
            yield
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except OSError as error:
        if error.errno not in (*_DISK_FULL, errno.EPIPE):
            raise
        with suppress(OSError):  # or Python would try the write again as it exits
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno == errno.EPIPE:  # the reader, such as `head`, has seen enough
            sys.exit(1)
        raise ToolswitchError(
            f"The output cannot be written: {error.strerror}. Free space, or send it elsewhere."
        ) from None
