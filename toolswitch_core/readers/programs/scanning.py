"""What dialects share. Few of a program's lines matter, and only those are parsed."""

import io
import re
from collections.abc import Callable, Iterable
from dataclasses import fields
from functools import lru_cache
from itertools import islice
from operator import attrgetter
from typing import Any

import numpy as np

from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.programs.steps import (
    MAX_STEPS,
    TOOL_STEPS,
    Do,
    Step,
    label_name,
    too_long,
)

# Put before a pattern, so that it is found only outside comments, brackets and quotes.
IN_CODE = r'^(?:/?(?:[^(;\["/]|\((?:[^()]|\([^()]*\))*\)|\[[^\]]*\]|"[^"]*"))*/?'

_CUTTING = rf"{IN_CODE}(?:G *0*(?:[123]|7[0-6]|8[1-9])|M *0*[34]|F *[0-9.]+)(?:[^0-9]|$)"
_FEED_MOVE = rf"{IN_CODE}G *0*(?:[123]|8[1-9]) *(?:G *[0-9]+ *)*[XYZ]"
_STOP = rf"{IN_CODE}M *0*[01](?:[^0-9]|$)"
_OTHER_TOOL = (
    r"[(;/].*(?:(?:change|load|insert|swap|put|fit) .*(?:tool|bit|cutter|drill|mill|bar|by hand)"
    r"|(?:manual|hand) tool|(?:tool|bit|cutter) ?change|werkzeug ?wechsel)"
)
_BLOCK_NUMBER = r"^[ \t/]*N *0*"
_MOST_LABELS_A_SEARCH = 200
_SAMPLE_LINES = 10_000
_LEAST_SHARE = 0.6


def first_blocks(text: Text, code_of: Callable[[str], str], most: int = 300) -> list[str]:
    """The first blocks in capitals and without comments, to recognise a dialect by."""
    lines = (line[:300].decode(errors="ignore").upper() for line in io.BytesIO(text.data))
    codes = (" ".join(code_of(line).split()) for line in islice(lines, _SAMPLE_LINES))
    return list(islice(filter(None, codes), most))


def mostly(pattern: re.Pattern[str], blocks: list[str]) -> bool:
    return sum(bool(pattern.match(block)) for block in blocks) > _LEAST_SHARE * len(blocks)


def scan(
    text: Text,
    worth_reading: str,
    steps_of: Callable[[str], Iterable[Step]],
    *,
    has_memory: bool = False,
) -> list[Step]:
    """The steps of each line that matches `worth_reading`, marked with their place.

    A line that recurs is parsed once, unless `steps_of` has a memory of the lines before it.
    """
    without_place = attrgetter(*(each.name for each in fields(Step)[:-2]))

    @lru_cache(maxsize=0 if has_memory else 10_000)
    def parsed(line: str) -> list[tuple[Any, ...]]:
        return [without_place(step) for step in steps_of(" ".join(line.split()))]

    numbers, lines = text.lines_matching(worth_reading)
    found: list[tuple[Any, ...]] = []
    for number, line in zip(numbers.tolist(), lines.to_pylist(), strict=True):
        found += [(*values, text.name, number) for values in parsed(line)]
        if len(found) > MAX_STEPS:
            raise too_long(Step(*found[-1]))
    return [Step(*values) for values in found]


def with_cuts_and_block_numbers(text: Text, steps: list[Step]) -> list[Step]:
    """Add the signs that a tool is in use, and the N numbers that a step refers to."""
    labels = _numbered_blocks(text, steps)
    steps = labels + _computed_targets(text, steps, labels) + steps + _hand_changes(text)
    cuts, _ = text.lines_matching(_CUTTING)
    following = np.unique(np.searchsorted(cuts, [step.line for step in steps]))
    lines = cuts[following[following < len(cuts)]].tolist()
    if len(steps) + len(lines) > MAX_STEPS:
        raise too_long(steps[-1])
    steps += [Step(Do.CUT, file=text.name, line=line) for line in lines]
    first_tool = next((step.line for step in steps if step.do in TOOL_STEPS), 0)
    if len(cuts) and cuts[0] < first_tool:
        moves = text.lines_matching(_FEED_MOVE)[0][:1].tolist()
        steps += [Step(Do.FEED_MOVE, file=text.name, line=line) for line in moves]
    return sorted(steps, key=attrgetter("line"))


def _hand_changes(text: Text) -> list[Step]:
    """The stops that have a comment about another tool on their line, or on the one above."""
    comments, _ = text.lines_matching(_OTHER_TOOL)
    stops = text.lines_matching(_STOP)[0] if len(comments) else comments
    lines = stops[np.isin(stops, [comments, comments + 1])].tolist()
    return [Step(Do.HAND_CHANGE, file=text.name, line=line) for line in lines]


def _numbered_blocks(text: Text, steps: list[Step]) -> list[Step]:
    wanted = {step.label for step in steps}
    wanted |= {step.name or "" for step in steps if step.do in (Do.JUMP, Do.REPEAT)}
    digits = [name for name in wanted if name.isascii() and name.isdecimal()]
    if not digits:
        return []
    which = "|".join(digits) if len(digits) <= _MOST_LABELS_A_SEARCH else "[0-9]+"
    numbers, lines = text.lines_matching(rf"{_BLOCK_NUMBER}(?:{which})(?:[^0-9]|$)")
    names = (label_name(re.findall("[0-9]+", line)[0]) for line in lines.to_pylist())
    return [
        Step(Do.LABEL, name, file=text.name, line=number)
        for number, name in zip(numbers.tolist(), names, strict=True)
        if name in wanted
    ]


def _computed_targets(text: Text, steps: list[Step], labels: list[Step]) -> list[Step]:
    """Nameless labels for GOTO #1: the first N block after each end or jump, if none names it."""
    if not any(step.do is Do.JUMP and step.name is None for step in steps):
        return []
    numbers, _ = text.lines_matching(f"{_BLOCK_NUMBER}[0-9]")
    exits = [step.line for step in steps if step.do in (Do.END, Do.RETURN, Do.JUMP)]
    following = numbers.searchsorted(exits, "right")
    lines = np.setdiff1d(numbers[following[following < len(numbers)]], [s.line for s in labels])
    return [Step(Do.LABEL, None, file=text.name, line=line) for line in lines.tolist()]


def skippable(steps: Iterable[Step], block_delete: bool) -> list[Step]:
    steps = list(steps)
    for step in steps if block_delete else ():
        step.block_delete = True
    return steps
