"""Warnings as an audience should read them."""

import re
from collections.abc import Iterable

_SENTENCE_BREAK = re.compile(r"(?<=\.) (?=[A-Z])")
_REMEDY = re.compile(r"(Allow more|Give|Raise|Say|Select) |.*\(--[a-z]")


def for_audience(warnings: Iterable[str]) -> str:
    """Keep every doubt, but drop the sentences on how to run the study again."""
    sentences = (each for warning in warnings for each in _SENTENCE_BREAK.split(warning))
    return " ".join(each for each in sentences if not _REMEDY.match(each))
