"""What a program's comments say about its tools, and whether two programs say the same."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import takewhile

import pyarrow as pa

from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.names import machine_name, shortened
from toolswitch_core.readers.programs.machine import Machine
from toolswitch_core.readers.programs.steps import Do, Step

# A comment describes a tool only if it names a kind of tool. Others name the operation.
_KINDS = [
    re.compile(f"(?i){words}")
    for words in (
        r"(?:end|face|shell|ball|slot|thread|chamfer|flat|bull|rough\w*)[ _-]?mill"
        r"|\bE\.?M\b|ball ?(?:nose|end)|bull ?nose|cutter|rougher"
        r"|[0-9].*\bmill\b|\bmill D?[0-9.]|fr(?:ä|ae?)ser|messerkopf|fraise\b|fresa\b",
        r"drill(?!ing)|\bspot\b|bohrer|foret|broca|punta",
        r"\btap\b|gewinde(?:bohr|form)er|taraud\b|macho|maschio",
        r"reamer|reibahle|al[eé]soir|escariador",
        r"chamfer(?!ing)|c(?:ounter|')? ?(?:sink|bore)|senker|engraver|v-?bit",
        r"boring (?:bar|head)|bohrstange|ausdreh|\bbar\b",
        r"probe|taster|palpeur",
        r"\bsaw\b|s(?:ä|ae)ge",
        r"insert|\b[CDSTVW][CNBP][MG][AGT]|(?:turning|grooving|parting|threading|form) tool",
    )
]
_OPERATION = re.compile(
    r"(?i)\bholes?\b|^op(?:eration)?\b|^[a-z0-9 ]*[a-z]{3}[0-9]+$|\bnext\b|^msg"
)
_COMMENT = re.compile(r"(?:^|(?<=[\s0-9.]))\((.*)\)|(?:;|//|^[0-9 ]*\* ?-)(.*)")
_COMMENT_LINE = re.compile(r"\s*(?:N?[0-9]+\s*)?(?:[(;*]|//|$)")
_TOOL_NUMBER = r"\b(?:T|TOOL|WERKZEUG|WKZ)(?: ?N[OR]\.?)?[ #:=-]*([0-9]+)"
_NAMED_TOOL = re.compile(rf"(?i){_TOOL_NUMBER}(?![0-9/]|\.[0-9])")
_SETTINGS = re.compile(
    r"(?i)\|\s*[HD][0-9].*|\b(?:DIA\. OFF|XY STOCK).*|-? ?\bZMIN=\S+|\bCR=0\.?0*(?!\S)"
)
_SIZE = re.compile(r"([0-9]*[.,]?[0-9]+)(?:/([1-9][0-9]*))?")
_NEARBY_LINES = 6
_MOST_CALLS = 2000


def describe_tools(
    trace: Sequence[Step], texts: Mapping[str, Text], machine: Machine
) -> dict[str, str]:
    """Describe each tool by a comment that gives its number, or else by one beside its call."""
    calls = list(_calls(list(dict.fromkeys(trace)), machine))[:_MOST_CALLS]
    listed: dict[str, str] = {}
    beside: dict[str, str] = {}
    for file in dict.fromkeys(call.file for call, _ in calls):
        lines = texts[file].lines()
        own = [(call, change) for call, change in calls if call.file == file]
        call_lines = {call.line for call, _ in own}
        for call, change in own:
            if (tool := machine.tool(call)) and tool not in beside:
                nearby = map(_comment, _lines_beside(lines, call.line, change.line, call_lines))
                if found := [c for c in nearby if _is_tool(c) and not _NAMED_TOOL.search(c)]:
                    beside[tool] = found[0]
        naming = texts[file].lines_matching(rf"[(;*/].*{_TOOL_NUMBER}")[1][:_MOST_CALLS]
        for comment in map(_comment, naming.to_pylist()):
            if len(numbers := _NAMED_TOOL.findall(comment)) == 1 and _is_tool(comment):
                tool = machine.tool(Step(Do.SELECT, numbers[0], may_hold_offset=True))
                listed.setdefault(machine_name(tool or ""), _NAMED_TOOL.sub("", comment))
    return {tool: _tidied(comment) for tool, comment in (beside | listed).items()}


def disagree(one: str, other: str) -> bool:
    """Whether two descriptions name different kinds of tool, or different sizes."""
    if not any(kind.search(one) and kind.search(other) for kind in _KINDS):
        return True
    ones, others = _sizes(one), _sizes(other)
    return bool(ones and others) and ones[0] not in others and others[0] not in ones


def _calls(steps: Sequence[Step], machine: Machine) -> Iterator[tuple[Step, Step]]:
    """Pair each selection with its tool change.

    Preselections are skipped, since the comments around one are about the tool in the spindle.
    """
    for step, following in zip(steps, [*steps[1:], *steps[-1:]], strict=True):
        if step.do is Do.SELECT and following.do in (Do.CHANGE, Do.QUEUE):
            yield step, following if following.file == step.file else step
        elif step.do is Do.LOAD or (step.do is Do.SELECT and not machine.has_changer):
            yield step, step


def _lines_beside(lines: pa.Array, call: int, change: int, call_lines: set[int]) -> list[str]:
    """The call's own lines, the comments above it, and those below that precede no other call."""
    above = lines[max(0, call - 1 - _NEARBY_LINES) : call - 1].to_pylist()
    above = list(takewhile(_COMMENT_LINE.match, reversed(above)))[::-1]
    below = list(takewhile(_COMMENT_LINE.match, lines[change : change + _NEARBY_LINES].to_pylist()))
    if change + len(below) + 1 in call_lines:
        below = []
    return [lines[call - 1].as_py(), lines[change - 1].as_py(), *above, *below]


def _comment(line: str) -> str:
    found = _COMMENT.search(line[:300])
    return (found[1] or found[2] or "").strip() if found else ""


def _is_tool(comment: str) -> bool:
    return any(kind.search(comment) for kind in _KINDS) and not _OPERATION.search(comment)


def _tidied(comment: str) -> str:
    return shortened(re.sub(r"[|()]", " ", _SETTINGS.sub("", comment)).strip(" -:=,*"))


def _sizes(description: str) -> list[float]:
    return [
        round(float(number.replace(",", ".")) / int(divisor or 1), 3)
        for number, divisor in _SIZE.findall(description)
    ]
