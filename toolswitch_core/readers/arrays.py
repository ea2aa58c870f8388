"""Work on a whole column at once, which keeps a million rows quick."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Indices = NDArray[np.integer]
Times = NDArray[np.datetime64]
Names = NDArray[np.object_]


def flags(booleans: pa.Array) -> NDArray[np.bool_]:
    return booleans.to_numpy(zero_copy_only=False)


def is_filled(texts: pa.Array) -> NDArray[np.bool_]:
    return pc.binary_length(texts).to_numpy() > 0


def matches(texts: pa.Array, pattern: str) -> NDArray[np.bool_]:
    """Which texts match the whole pattern, ignoring case."""
    return flags(pc.match_substring_regex(texts, f"^(?:{pattern})$", ignore_case=True))


def as_one_text(data: pa.Buffer) -> pa.Array:
    """View a buffer as an array of one string, without copying it."""
    return pa.StringArray.from_buffers(1, pa.py_buffer(np.array([0, data.size], np.int32)), data)


def mentions(texts: pa.Array, pattern: str) -> bool:
    """A quick test of whether any text may hold the pattern.

    All texts are searched as one, so a match may span two of them. False is always right.
    """
    whole = as_one_text(texts.buffers()[2] or pa.py_buffer(b""))
    return pc.match_substring_regex(whole, pattern, ignore_case=True)[0].as_py()


def distinct(texts: pa.Array) -> tuple[pa.Array, Indices]:
    """The different texts, and each text's index among them. Slow work is then done once each."""
    encoded = texts.dictionary_encode()
    return encoded.dictionary, encoded.indices.to_numpy()


def as_names(texts: pa.Array) -> Names:
    """Convert to Python strings. Equal texts share one string, to save memory."""
    values, value_of = distinct(texts)
    return values.to_numpy(zero_copy_only=False)[value_of]


def all_match(texts: pa.Array, pattern: str) -> bool:
    """Whether every filled text matches. The first few usually settle it."""
    return all(matches(part, f"|{pattern}").all() for part in (texts[:20], texts))


def spans(starts: Indices, lengths: Indices) -> Indices:
    """The numbers of each span in turn: 5, 6, 7, 2, 3 for starts 5, 2 and lengths 3, 2."""
    return np.repeat(starts - (lengths.cumsum() - lengths), lengths) + np.arange(lengths.sum())


def changes(values: NDArray[np.generic]) -> NDArray[np.bool_]:
    """True at the first value and wherever one differs from the one before."""
    return np.append(True, values[1:] != values[:-1])[: len(values)]


def run_starts(values: NDArray[np.generic]) -> Indices:
    """Where each run of equal values starts, ending with the number of values."""
    return np.append(np.flatnonzero(changes(values)), len(values))


def last_known(known: NDArray[np.bool_]) -> Indices:
    """For each position, the nearest known one at or before it, or else the first known one."""
    return np.maximum.accumulate(np.where(known, np.arange(len(known)), known.argmax()))
