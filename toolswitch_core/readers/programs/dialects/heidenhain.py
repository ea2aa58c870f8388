"""Heidenhain conversational (Klartext) programs."""

import re
from collections.abc import Iterator

from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.programs import scanning
from toolswitch_core.readers.programs.steps import Caveat, Do, Step, count, label_name, tool_name

DESCRIPTION = "Heidenhain program"

_START = re.compile(r"/? ?[0-9]* ?/? ?")
_TOOL_CALL = re.compile(rf'{_START.pattern}TOOL CALL (?:[0-9]+\b|"|Q|[XYZ]\b)')
_BLOCK = re.compile(
    r"/? ?(?:[0-9]+ |(?:L|C[CRTP]?|LBL|TOOL|CALL|CYCL|BLK|END|FN|STOP)\b|[MQ][A-Z]?[0-9]|\*)"
)
_WORTH_READING = r"CALL|LBL|PGM|CYCL|M *0*([234]|1[34]|30|99)([^0-9]|$)"
_STRING_OR_COMMENT = re.compile(r'("[^"]*")|;.*')
_LABEL = r'("[^"]*"|[0-9]+)'
# Without a number or a name, TOOL CALL only changes the speed.
_TOOL = re.compile(r'(?i)TOOL CALL ?(?:"([^"]+)"|([0-9]+)(\.[1-9])?|Q)')
_CALL_LABEL = re.compile(rf"CALL LBL ?(?:{_LABEL}|Q\S*)(?: ?REP ?([^ /]+))?")
_JUMP = re.compile(rf"(?:FN ?[0-9]+ ?: ?)?IF (.*) GOTO LBL ?{_LABEL}?")
_ALWAYS = re.compile(r"\+?(\S+) EQU \+?\1")  # the language has no plain jump
_PROGRAM = re.compile(r'(CALL|SEL|CYCL DEF 12\.1) PGM ?(?:QS[0-9]+$|"?([^"]+?)"?(?: REP ?(\S+))?$)')
_OTHER_CYCLE = re.compile(r"CYCL DEF (?:[1-6]|1[78]|2[0-9]|2[0-9][0-9](?<!247))\b")
_MACHINING_CALL = re.compile(r"CYCL CALL|(?:.* )?M99\b")


def recognises(text: Text) -> bool:
    blocks = scanning.first_blocks(text, _code, most=100)
    if any(re.match(rf"{_START.pattern}BEGIN PGM\b", block) for block in blocks[:3]):
        return True
    return any(map(_TOOL_CALL.match, blocks)) and scanning.mostly(_BLOCK, blocks)


def steps(text: Text) -> list[Step]:
    chosen: dict[str, str | None] = {}  # the programs that SEL PGM and cycle 12 have named

    def line_steps(line: str) -> list[Step]:
        code = _code(line)
        start = _START.match(code)
        assert start  # all its parts are optional
        return scanning.skippable(_block_steps(code[start.end() :], chosen), "/" in start[0])

    return scanning.scan(text, _WORTH_READING, line_steps, has_memory=True)


def _code(line: str) -> str:
    return _STRING_OR_COMMENT.sub(r"\1", line).strip()


def _block_steps(code: str, chosen: dict[str, str | None]) -> Iterator[Step]:
    block = code.upper()
    if block.startswith("*"):  # a heading
        return
    if tool := _TOOL.match(code):
        yield Step(
            Do.LOAD, tool_name(tool[1] or tool[2]), caveat=(tool[3] and Caveat.INDEXED) or None
        )
    elif begin := re.match(r"(?i)BEGIN PGM ?(\S*)", code):
        yield Step(Do.PROGRAM, begin[1])
    elif block.startswith("END PGM"):
        yield Step(Do.END_PROGRAM)
    else:
        yield from _label_steps(block)
        yield from _program_calls(block, chosen)
    codes = re.findall(r"(?<!\S)M ?0?([0-9]+)(?!\S)", re.sub(r'"[^"]*"|PGM .*', "", block))
    if {"3", "4", "13", "14"}.intersection(codes):  # the spindle starts
        yield Step(Do.CUT)
    if {"2", "30"}.intersection(codes):
        yield Step(Do.END)


def _label_steps(block: str) -> Iterator[Step]:
    if label := re.match(f"LBL ?{_LABEL}", block):
        name = label_name(label[1])
        yield Step(Do.END_LABEL) if name == "0" else Step(Do.LABEL, name)
    elif call := _CALL_LABEL.match(block):
        name = label_name(call[1] or "")
        if name and call[2]:
            yield Step(Do.REPEAT, name, times=count(call[2]))
        else:
            yield Step(Do.CALL, "" if name else None, name)
    elif jump := _JUMP.match(block):
        target = label_name(jump[2]) if jump[2] else None
        yield Step(Do.JUMP, target, conditional=not _ALWAYS.fullmatch(jump[1]))


def _program_calls(block: str, chosen: dict[str, str | None]) -> Iterator[Step]:
    if program := _PROGRAM.match(block):
        if program[1] == "CALL":
            yield Step(Do.CALL, program[2], times=None if program[3] else 1)
        else:
            chosen[program[1][:3]] = program[2]
    elif block.startswith("CALL SELECTED PGM"):
        yield Step(Do.CALL, chosen.get("SEL"))
    elif _OTHER_CYCLE.match(block):
        chosen.pop("CYC", None)
    elif "CYC" in chosen and _MACHINING_CALL.match(block):
        yield Step(Do.CALL, chosen["CYC"], times=None if "PAT" in block else 1)
