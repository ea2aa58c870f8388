"""When two spellings mean the same tool or program."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache

INVISIBLE = "\u00ad\u200b\u200e\u200f\u2060\ufeff"

_LONGEST_DESCRIPTION = 80
_WHOLE_WITH_POINT = re.compile(r"([0-9]+)[.,]0+")
_NUMBERED = re.compile(r"(t?) ?0*([0-9]+)")


def tidy(name: str) -> str:
    """The spelling to show: single spaces, composed accents, 7 for 7.0."""
    if not name.isascii():
        name = unicodedata.normalize("NFC", re.sub(f"[{INVISIBLE}]", "", name))
    name = " ".join(name.split())
    whole = _WHOLE_WITH_POINT.fullmatch(name)
    return whole[1] if whole else name


def shortened(description: str) -> str:
    """Put a description on one line, short enough for a row of a setup sheet."""
    text = " ".join(description.split())
    return text if len(text) <= _LONGEST_DESCRIPTION else f"{text[:_LONGEST_DESCRIPTION]}…"


@lru_cache(maxsize=1 << 15)
def name_key(name: str) -> str:
    """Equal for names that differ only in case, spacing, Unicode form or a number's padding."""
    key = tidy(unicodedata.normalize("NFKC", name)).casefold()
    numbered = _NUMBERED.fullmatch(key)
    return numbered[1] + numbered[2] if numbered else key


def number_key(name: str) -> str:
    """Like `name_key`, but also equal for T7 and 7, which are one tool to a machine."""
    key = name_key(name)
    return key.removeprefix("t") if _NUMBERED.fullmatch(key) else key


def best_spelling(uses: Mapping[str, int]) -> str:
    """The most used spelling. In a tie, "Tap" beats "TAP", "tap" and full-width letters."""

    def merit(name: str) -> tuple[int, bool, bool]:
        mixed_case = name not in (name.lower(), name.upper())
        return uses[name], unicodedata.is_normalized("NFKC", name), mixed_case

    return max(uses, key=merit) if len(uses) > 1 else next(iter(uses))


def look_alikes(names: Iterable[str]) -> list[list[str]]:
    """Groups such as "Drill 8.5", "Drill8,5" and "Drill 8.5.", which only a person can judge."""
    groups = defaultdict(list)
    for name in names:
        groups[re.sub(r"[ _-]|[.,]$", "", name.casefold()).replace(",", ".")].append(name)
    return [group for group in groups.values() if len(group) > 1]


def machine_name(name: str) -> str:
    """A numbered tool's number without padding; any other name as it is."""
    key = number_key(name)
    return key if key.isdecimal() else tidy(name)


def program_key(name: str) -> str:
    """Equal for O0012 and 12, and for TNC:\\parts\\Lid.H, _N_LID_SPF and lid."""
    key = re.split(r"[/\\:]", name.casefold())[-1].replace(" ", "")
    key = re.sub(r"^_n_|_[ms]pf$|(?<=.)\.[a-z]\w{0,3}$", "", key)
    number = re.fullmatch(r"o?([0-9]+)", key)
    return number[1].lstrip("0") or "0" if number else key
