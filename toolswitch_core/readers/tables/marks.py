"""What people and spreadsheets write in a cell in place of a value."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from toolswitch_core.readers.arrays import Indices, changes, flags, is_filled, last_known, matches
from toolswitch_core.readers.tables.grid import Grid

NUMBER = r"[-+]?[0-9]+(?:[.,][0-9]*)?(?:e[-+]?[0-9]+)?"
AMOUNT = r"(?:[0-9]{1,9}(?:[.,][0-9]{0,20})?|\.[0-9]{1,20})(?:e[-+]?[0-9]{1,2})?"  # finite, from 0
ERROR = (
    r"#(?:n/[ad]|nv|(?:ref|value|div/0|name|num|null|spill|calc|bezug|wert|zahl|valeur|nom|rif"
    r"|valore?|¡ref|¡valor|¿nombre|error|uncalculated)[!?])|err:[0-9]{3}|##+"
)
NOTHING = (
    rf"[-‐–—−ー－_.?？/*]+|{ERROR}|n/a|n\.a\.|k\.a\.|tb[acd]|unavailable|no tool|kein werkzeug"
    r"|[(<\[](?:blank|empty|none|null|na|leer|vide)[)>\]]"
)
# These mean "nothing" to many, but may be names.
PERHAPS_NOTHING = (
    "na|nan|nat|nil|null|none|t?0+|empty|blank|unknown|leer|keine?s?|ohne|无|なし|total|summe"
)

YES = {
    *["1", "1.0", "1,0", "x", "y", "yes", "true", "ja", "j", "wahr", "oui", "si", "sí", "sì"],
    *["sim", "tak", "да", "是", "○", "✓", "✔", "always", "resident", "fixed", "fest"],
}
NO = {
    *["", "-", "0", "0.0", "0,0", "n", "no", "false", "nein", "falsch", "non", "não", "nie"],
    *["нет", "否"],
}

_DITTO_SIGNS = ['"', '""', "''", "〃", "″", "”", "“", "„", "»", "’’", ",,"]
_DITTO_WORDS = ["ditto", "dito", "dto", "dto.", "do.", "idem", "id.", "s.o.", "same", "as above"]
_DITTOS = [
    *(form.format(sign) for sign in _DITTO_SIGNS for form in ("{}", "-{}-", "- {} -", "--{}--")),
    *(case(word) for word in _DITTO_WORDS for case in (str.lower, str.capitalize, str.upper)),
    *["same as above", "Same as above", "-do-", "同上", "々", "↑", "^"],
]


def with_plain_characters(grid: Grid) -> Grid:
    """Replace full-width digits such as １０１ and no-break spaces with plain ones."""
    if flags(pc.string_is_ascii(grid.cells)).all():
        return grid
    wide = pc.match_substring_regex(grid.cells, "[０-９]")
    plain = pc.utf8_normalize(grid.cells.filter(wide), "NFKC")
    cells = pc.replace_with_mask(grid.cells, wide, plain)
    return replace(grid, cells=pc.replace_substring(cells, "\u00a0", " "))


def without_dittos(grid: Grid) -> tuple[Grid, Indices]:
    """Replace each ditto mark with the value above it. Also return the lines that had one."""
    ditto = flags(pc.is_in(grid.cells, pa.array(_DITTOS)))
    if not ditto.any():
        return grid, grid.lines[:0]
    downwards = grid.columns.argsort(kind="stable")
    known = ~ditto[downwards] | changes(grid.columns[downwards])
    source = np.empty_like(downwards)
    source[downwards] = downwards[last_known(known)]
    rows = np.unique(grid.rows[downwards[~known]])
    return replace(grid, cells=grid.cells.take(source)), grid.lines[rows]


def blanked(texts: pa.Array, pattern: str = NOTHING) -> pa.Array:
    missing = matches(texts, pattern)
    return pc.if_else(missing, "", texts) if missing.any() else texts


def filled_down(texts: pa.Array) -> pa.Array:
    """Fill each empty cell with the value above it, as merged cells are meant."""
    filled = is_filled(texts)
    return texts if filled.all() else texts.take(last_known(filled))
