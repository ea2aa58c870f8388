"""Whether bare cells look like requests: names such as tools have, or names that come back."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from toolswitch_core.readers.arrays import matches
from toolswitch_core.readers.files.foreign import COMMON_WORD
from toolswitch_core.readers.messages import quoted
from toolswitch_core.readers.tables.grid import Grid
from toolswitch_core.readers.tables.headings import CLEAR, Role, best_columns, is_known
from toolswitch_core.readers.tables.marks import NUMBER

_SAMPLE = 1000
_MOST_WORDS_A_NAME = 7  # on average; more is prose
_FEW, _MANY = 12, 50
_NAME = re.compile(r"""(?!_)(?:[\w⌀∅]|[#.][0-9])[\w\s⌀∅.,/'"”″°×*#%&+=:()\[\]-]{0,79}""")
_NO_NAME = re.compile(
    r":$|://|\s=|=\s|==|[a-z]: |[a-z_]\([^0-9]|\(\)"  # labels and code
    r"|/.*/\S*$|[^\W\d]\w*\.[a-z]{1,4}$"  # paths and files
    r"|\.(?:MIN|NC|[MS]PF)\b"
    r"|[a-z]{2}[0-9]*\.[a-z]{3}|\([a-z]+_[a-z]+\)"  # identifiers
    r"|^[0-9]+[.)] \w+ \w|(?:(?:^|\s+)[-+]?[0-9][0-9.]*(?!\S)){3}"  # steps, and rows of numbers
    r"|[GXYZ]-?[0-9.]+ ?[XYZF]-?[0-9]|[0-9A-Fa-f]{24}"  # blocks of a program, and checksums
)
_COMMENT = re.compile(r"#+( |$)|//|/\*|.*\w:$")
# One such line is enough to tell a program or settings: an assignment, a move, a tape's header.
_CODE = re.compile(
    r"^(?:N\w+ )?[A-Za-z_$#][\w.\[\]]* ?= ?\S+$"
    r"|(?:^|[ 0-9])G[0-9]+ ?(?:G[0-9]+ ?)*[XYZSF] ?[-=#.0-9]"
    r"|(?:^| )[XYZ]=\S|^\$.*%$|^%$|^(?:N[0-9]+ ?)?(?:IF ?\[|GOTO ?N?[0-9]|CALL O|RTS$)"
)
_LIKE_A_TOOL = re.compile(
    r"(?i)[0-9]|tool|mill|drill|\btap|ream|\bbor[ei]|cutter|probe|chamfer|\bsaw|\bbit|feeder|insert"
    r"|fräs|bohr|senker|taster|reib|werkzeug|fraise|foret|taraud|fresa|broca|macho|punta|frees"
    r"|фрез|сверл|метчик|刀|钻|ドリル|ミル"
)
_MEASUREMENT = r"-[0-9.]+|[-+]?[0-9]*\.[0-9]*[1-9][0-9e+-]*"


def is_matrix(body: Grid) -> bool:
    """Whether the rows are a matrix of numbers, rather than tool numbers wrapped at a margin."""
    rows = body.between(0, _SAMPLE)
    if len(rows) > 2 and rows.width == 1 and matches(rows.cells, "[01]{5,}").all():
        return bool(matches(rows.cells, "0.*").any())  # written without gaps
    if len(rows) < 3 or rows.width < 2 or matches(rows.cells, NUMBER).mean() < 0.9:
        return False
    lengths = np.diff(rows.row_starts)
    wrapped = np.ptp(lengths[:-1]) <= lengths.max() / 5 and lengths[-1] < lengths[:-1].min()
    return not (wrapped and matches(rows.cells, "0*[1-9][0-9]*").all())


def unlike_a_list(body: Grid) -> str | None:
    """Why the cells cannot be taken for the names of requested tools, if they cannot."""
    cells = body.cells[:_SAMPLE]
    names = cells.to_pylist()
    uses = Counter(names)
    recur = len(uses) <= 0.75 * len(names)
    wordy = sum(name.count(" ") for name in names) > _MOST_WORDS_A_NAME * len(names)
    if wordy or (len(body) == 1 and not recur and _are_words_of_a_sentence(names)):
        return "it looks like prose"
    if not recur and len(names) > 3 and matches(cells, _MEASUREMENT).mean() > 0.5:
        return "it looks like measurements"
    lines = (" ".join(body.row(row)[:50]) for row in range(min(len(body), _SAMPLE)))
    if code := next(filter(_CODE.search, lines), None):
        return f"{quoted(code)} looks like a line of a program or of settings"
    if headings := next(filter(_are_headings, uses), None):
        return f"{quoted(headings)} looks like a table's headings (give its line as --header-line)"
    # Among a few names that were pasted or that come back, any name will do.
    odd = [name for name in uses if not _NAME.fullmatch(name) or _NO_NAME.search(name)]
    short = len(uses) <= _FEW and (
        recur or (len(body) == 1 < len(names) and " " not in "".join(names))
    )
    comments = [name for name in odd if _COMMENT.match(name) and uses[name] == 1]
    if comments or (len(odd) > len(uses) / 10 and not short):
        return f"{quoted((comments or odd)[0])} does not look like a tool's name"
    if not recur and not _could_be_tools(list(uses)):
        return "few of its names come back, or look like a tool's"
    return None


def unlike_a_tool_column(body: Grid, column: int) -> str | None:
    """Why a column without a tool heading cannot be taken for the tools, if it cannot."""
    rows = body.between(0, _SAMPLE)
    cells = rows.keep_cells(rows.columns == column)
    if len(cells) and matches(cells.cells, _MEASUREMENT).mean() > 0.5:
        return "it looks like measurements"
    return unlike_a_list(cells) if len(cells) > 1 else None


def _are_headings(line: str) -> bool:
    cells = re.split("[,;\t|]", line)
    return bool(cells[1:] and best_columns(cells, Role.TOOL, CLEAR) and all(map(is_known, cells)))


def _are_words_of_a_sentence(names: Sequence[str]) -> bool:
    if (
        not all(map(str.isalpha, names))
        or not any(map(str.islower, names))
        or _are_tool_words(names)
    ):
        return False
    long_words = sum(map(len, names)) > 3 * len(names)
    return long_words and (len(names) > _FEW or any(map(COMMON_WORD.fullmatch, names)))


def _are_tool_words(names: Sequence[str]) -> bool:
    return sum(bool(_LIKE_A_TOOL.search(name)) for name in names) >= len(names) / 3


def _could_be_tools(names: Sequence[str]) -> bool:
    if _are_tool_words(names):
        return True
    words = max(len(name.split()) for name in names)
    return (words == 1 and len(names) <= _MANY) or (words == 2 and len(names) <= _FEW / 2)
