"""ISO G-code, as Fanuc, Haas, Mazak, Okuma, Brother and LinuxCNC controls read it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np

from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.programs import scanning
from toolswitch_core.readers.programs.dialects import o_words
from toolswitch_core.readers.programs.machine import turns
from toolswitch_core.readers.programs.steps import (
    TOOL_CALLS,
    Caveat,
    Do,
    Step,
    count,
    label_name,
    tool_name,
    warning,
)

DESCRIPTION = "ISO G-code program"

_WORTH_READING = (
    r"[TO%]|^\s*[:<]|M *0*(2|6|16|30|61|9[6-9]|106|198)([^0-9]|$)|G *(43|6[56]|361)"
    r"|WHILE|IF|END|CALL"
)
_COMMENT = re.compile(
    r"[(（](?:[^()（）]|[(（][^()（）]*[)）])*[)）]|[(（].*|[BD]PRNT *\[.*|(?<!\S)'.*"
    r'|(?<![<"])//.*|/\*.*?(?:\*/|$)|^\s*#+ [A-Z].*|(?<=^M11[78]) .*'
    r"|(?<![A-Z])SETVN.*|(?<==)'[^']*'"  # the names of variables, and Okuma's strings
)
_LONG_COMMENT = re.compile(rb"\([^();\n]*+\n[^();]{0,2000}+\)")  # over several lines
_STAR_COMMENT = re.compile(r'^([^#\[=<"*]*)\*.*')  # Fadal's, where the star cannot multiply
_NAME = re.compile(r'<[^<>]*>|"[^"]*"')
_HEADER = re.compile(r"(?:N[0-9]+ ?)?(?:(?:O ?|[:%] ?(?=[0-9]+$))([0-9]+)|(O[A-Z0-9]+|<[^<>]+>)$)")
_T_WORD = re.compile(
    r"(?<![A-Z_#])T ?(?:(?:= ?)?([0-9]+(?:\.[0-9]*)?(?:[A-Z](?![A-Z]| ?[-+.#\[=0-9]))?)"
    r'|=? ?<([^<>]+)>|=? ?"([^"]+)"|=? ?[#\[]|= ?[A-Z])'
    r'|<[^<>]*>|"[^"]*"'  # passed over, since a T in a name selects nothing
)
_OWN_TOOL_WORD = re.compile(r"(?<![A-Z])(?:T[DLG]|MT) ?=")  # Okuma's mill-turns
_MACRO_CALLS = {"G65", "G66", "G66.1"}  # every other word of the block is an argument
_T_IS_AN_ARGUMENT = {"G10", "G76", *_MACRO_CALLS}
# A shop's own G code calls a macro too. It shows by an M word that can only be an argument.
_OWN_MACRO = re.compile(r"G ?[1-9][0-9]{2}(?!\d).*(?<![A-Z])M ?(?:\d+\.|0*(?:2|30) ?[A-LN-Z])")
_ASSIGNED = re.compile(r"(?<!\S)[GMT][0-9]+ ?(?==)")  # a variable that is named like a word
_OPENS_DATA = r"G *10 *(?:L *0*(?:3[0-2]?|5[0-2]|7[0-7])(?:[^0-9]|$)|[(;]|$)"
# Haas needs no IF: a condition in brackets may stand before M99, or beside it.
_CONDITION = re.compile(
    r"(?<![A-Z])IF(?![A-Z])|^(?:N[0-9]+ ?)?\[|M ?99 ?(?:P ?[0-9]+ ?)?\[.*(?:EQ|NE|[GL][TE])"
)
_CHANGES = {"M6", "M16", "M106", "G361"}  # G361 on a Mori Seiki mill-turn
_CHANGES_WITH_T = {"G100", "G116"}  # Brother and Okuma
_CODE = re.compile(r"(?<![A-Z_])([GM]) ?0*([0-9]+(?:\.[1-9])?)")
_JUMP = re.compile(r"GOTO ?(N?[0-9]+|N[A-Z0-9]+)?|^(?:N\w+ )?IF ?\[.*\] ?(N[A-Z0-9]+)$")
_OKUMA_CALL = re.compile(r"(?<![A-Z])CALL ?O([A-Z0-9]+)(?: Q([^ ]+))?")

_EXPRESSION = re.compile(r"#*<[^<>]*>|\"[^\"]*\"|#+[0-9]*|\[.*\]")
_OKUMA_VARIABLE = re.compile(r"^(?:N\w+ )?(?:[A-Z]{2}\w* ?= ?\S+(?: |$))+$|\bN[A-Z]\w*\b")
_OKUMA_VALUE = re.compile(r"(?<![A-Z0-9_])([A-Z])[A-Z]? ?= ?[-+*/.\w]+")
_WORDS = r"(?>,?[A-Z] ?=? ?[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[A-Z](?![A-Z]| ?[-+=.0-9]))? ?)+"
_BLOCK = re.compile(
    rf"(?::[0-9]+|/?[0-9]?) ?(?:{_WORDS}\*?$|%\S*$|:[0-9]+$|\$.*%$|(?:N[0-9]+ ?)?"
    r"(?:[0-9]+ ?=|V\w+ ?=|(?:IF|WHILE) ?[0-9]|GOTO ?N?[0-9]|END ?[0-9]$|CALL O|RTS$|POPEN|PCLOS"
    r"|O ?[0-9]+ ?[A-Z]+\b))"
)
_TELLTALE = re.compile(
    r"(?m)^(?:%|O[0-9]{3,})$|G ?[0-9.]+ ?[XYZ] ?[-.0-9]|(?<![A-Z])[XYZ]-?[0-9]*\."
    r"|^N[0-9]+ ?[GMT][0-9]|S[0-9]+ ?M0?[34]\b|^M(?:30|02|99)\Z|T[0-9]{4} ?M[0-9]"
    r"|^G[0-9]+ ?G[0-9]+|^O[0-9]+ ?(?:SUB|CALL)\b|M9[78] ?P[0-9]|G(?:50|9[67]) ?S[0-9]"
)
_LONE_BLOCK = re.compile(r"G[0-9]+ ?(?:[XYZ]-?[0-9.]+ ?){2}|M9[78] ?P[0-9]|O[0-9]+ CALL")


def recognises(text: Text) -> bool:
    blocks = scanning.first_blocks(text, _with_plain_values)
    if "%" in blocks[2:]:  # anything may follow the end of the tape
        blocks = blocks[: blocks.index("%", 2) + 1]
    if not scanning.mostly(_BLOCK, blocks):
        return False
    code = "\n".join(filter(_BLOCK.match, blocks))
    # Lists of names such as "T1 T2 T3" or "M6 M8 M10" are made of valid words too.
    selection = _T_WORD.search(code)
    changes_tools = selection and "M6" in _codes(code[code.rfind("\n", 0, selection.start()) + 1 :])
    if changes_tools and not re.search(r"(?m)^(?:M(?:8|10|12)\n.*){2}|M8 M1[02]", code):
        return True
    return bool((_TELLTALE if len(blocks) > 1 else _LONE_BLOCK).search(code))


def _with_plain_values(line: str) -> str:
    """The line's first block with 1 for each variable, less Okuma's assignments and labels."""
    block = _OKUMA_VARIABLE.sub("", _EXPRESSION.sub("1", next(_blocks(line))))
    return _OKUMA_VALUE.sub(r"\g<1>1.", block)


def steps(text: Text) -> list[Step]:
    text = replace(text, data=_LONG_COMMENT.sub(lambda c: b"\n" * c[0].count(b"\n"), text.data))
    found = scanning.scan(text, _WORTH_READING, _line_steps)
    found = _without_leader(_without_other_meanings(_without_data(found, text), text))
    return scanning.with_cuts_and_block_numbers(text, o_words.paired(found))


def _without_data(found: list[Step], text: Text) -> list[Step]:
    """Drop the blocks between G10 L3 (or the like) and G11, which fill the control's tables."""
    ends, _ = text.lines_matching(rf"{scanning.IN_CODE}G *11(?:[^0-9.]|$)")
    if not len(ends):
        return found
    starts, _ = text.lines_matching(scanning.IN_CODE + _OPENS_DATA)
    lines = [step.line for step in found]
    last_start, last_end = (np.append(0, at)[at.searchsorted(lines)] for at in (starts, ends))
    is_code = (last_start <= last_end) | (last_end == ends[-1])
    return list(compress(found, is_code))


def _without_other_meanings(found: list[Step], text: Text) -> list[Step]:
    """Drop M16 and M106 where they are no tool change.

    Neither is one on a lathe, and M106 is none in a program that also has M6.
    """
    codes = {step.name for step in found if step.do is Do.CHANGE}
    others = {"M106"} if "M6" in codes else set()
    if codes & {"M16", "M106"} and turns(text):
        others = {"M16", "M106"}
    return [step for step in found if step.do is not Do.CHANGE or step.name not in others]


def _without_leader(found: list[Step]) -> list[Step]:
    """Disable the steps before the first of two % signs, which a control skips."""
    signs = [index for index, step in enumerate(found) if step.do is Do.TAPE_MARK]
    encloses = len(signs) > 1 and signs[1] > signs[0] + 1
    if not encloses or any(step.do in (Do.END, Do.RETURN) for step in found[: signs[0]]):
        return found
    for step in found[: signs[0]]:
        step.do, step.caveat = Do.WARN, Caveat.UNREACHED if step.do in TOOL_CALLS else None
    return found


def _blocks(line: str) -> Iterator[str]:
    """Split a line into blocks, without comments.

    A semicolon starts a comment, unless the line ends with one. Then each ends a block.
    """
    code = _STAR_COMMENT.sub(r"\1", _COMMENT.sub(" ", line)).strip()
    first, *others = map(str.strip, code.split(";"))
    yield first
    if first and code.endswith(";"):
        yield from (other for other in others if _BLOCK.match(_EXPRESSION.sub("1", other)))


def _line_steps(line: str) -> Iterator[Step]:
    # Haas and Mach3 name the file to call where others have a comment.
    line = re.sub(r'M98 ?\("?([^()"]+\.\w+)"?\)(?! ?P)', r"M98 <\1>", line.upper())
    for block in _blocks(line):
        block_delete = re.match(r"(?:N[0-9]+ ?)?/[0-9]? ?", block)
        code = block[block_delete.end() :] if block_delete else block
        yield from scanning.skippable(_block_steps(code), bool(block_delete))


def _block_steps(block: str) -> Iterator[Step]:
    if (o_word := o_words.steps(block)) is not None:
        yield from o_word
        return
    if header := _HEADER.match(block):
        yield Step(Do.PROGRAM, f"O{header[1]}" if header[1] else header[2].strip("<>"))
    elif block.startswith("%"):  # with text after it, it is a title or a remark
        yield from [Step(Do.TAPE_MARK)] if block == "%" else []
        return
    elif label := re.match(r"N[A-Z][A-Z0-9]*\b", block):
        yield Step(Do.LABEL, label[0])
    block = _ASSIGNED.sub("#1", block)
    bare = _NAME.sub(" ", block)
    codes = _codes(bare)
    if macro := _MACRO_CALLS.intersection(codes):
        codes = list(macro)
    elif _OWN_MACRO.search(bare) and not {*_CHANGES, *_CHANGES_WITH_T}.intersection(codes):
        yield warning(Caveat.MISSING)
        return
    conditional = bool(_CONDITION.search(bare))
    if conditional:
        yield Step(Do.IF)
    if not _OKUMA_CALL.search(bare):
        yield from _tool_steps(block, codes)
    yield from _flow_steps(block, bare, codes)
    if conditional and not bare.endswith("THEN"):
        yield Step(Do.END_IF)


def _codes(block: str) -> list[str]:
    return [letter + number for letter, number in _CODE.findall(block)]


def _value(letter: str, block: str) -> str | None:
    """The number after an address: None if it is absent, "" if it is computed."""
    found = re.search(rf"(?<![A-Z_]){letter} ?(?:([0-9]+(?:\.[0-9]*)?)|[#\[=])", block)
    return found and (found[1] or "")


def _tool_steps(block: str, codes: list[str]) -> Iterator[Step]:
    words = [word for word in _T_WORD.finditer(block) if word[0].startswith("T")]
    if _T_IS_AN_ARGUMENT.intersection(codes):
        return
    for index, word in enumerate(words):
        name = word[1] or tool_name(word[2] or word[3])
        yield Step(Do.QUEUE if index else Do.SELECT, name, may_hold_offset=bool(word[1]))
    if _OWN_TOOL_WORD.search(block):
        yield warning(Caveat.OWN_CODE)
    yield from (Step(Do.CHANGE, code) for code in codes if code in _CHANGES)
    if words and "M6" not in codes and _CHANGES_WITH_T.intersection(codes):
        yield Step(Do.CHANGE)
    if "M61" in codes and (tool := _value("Q", block)) is not None:
        yield Step(Do.LOAD, tool_name(tool or None), caveat=Caveat.DECLARED)
    if {"G43", "G43.4"}.intersection(codes) and (offset := _value("H", block)):
        yield Step(Do.OFFSET, tool_name(offset))


def _flow_steps(block: str, bare: str, codes: list[str]) -> Iterator[Step]:
    target = _value("P", bare)
    if {"M98", "M198", *_MACRO_CALLS}.intersection(codes) or (
        "M97" in codes and target is not None
    ):
        yield _call(block, bare, codes)
    elif "M96" in codes and target and _value("Q", bare):  # Haas jumps if input Q is off
        yield Step(Do.JUMP, label_name(target), conditional=True)
    elif "M96" in codes and target:  # Fanuc runs the program on an interrupt
        yield Step(Do.CALL, target, times=None, conditional=True)
    elif call := _OKUMA_CALL.search(bare):
        yield Step(Do.CALL, f"O{call[1]}", times=count(call[2] or "1"))
    if jump := _JUMP.search(bare):
        yield Step(Do.JUMP, label_name(jump[jump.lastindex]) if jump.lastindex else None)
    elif re.search(r"(?<![A-Z])(?:WHILE(?![A-Z])|DO ?[0-9]$)", bare):
        yield Step(Do.IF)
    elif re.search(r"(?<![A-Z])END ?(?:[0-9]|IF)$", bare):
        yield Step(Do.END_IF)
    if "M99" in codes or re.search(r"\bRTS$", bare):
        yield Step(Do.RETURN, label="" if target is None else label_name(target or "#"))
    elif "M2" in codes or "M30" in codes:
        yield Step(Do.END)


def _call(block: str, bare: str, codes: list[str]) -> Step:
    repeats, program = _value("L", bare), _value("P", bare)
    if repeats is None and "M98" in codes:  # in a macro call K is an argument
        repeats = _value("K", bare)
    times = 1 if repeats is None else count(repeats)
    if "M97" in codes:
        return Step(Do.CALL, "" if program else None, label_name(program or ""), times)
    if "G66" in codes or "G66.1" in codes:  # runs after every move until it is cancelled
        times = None
    named = re.search(r'(?<![#A-OQ-Z])(?:<([^<>]+)>|"([^"]+)")', block)
    block_number = (_value("H", bare) or _value("Q", bare)) if "M98" in codes else None
    label = label_name(block_number or "")
    if named:
        return Step(Do.CALL, named[1] or named[2], label, times)
    if program is None and label:  # a block of this program
        return Step(Do.CALL, "", label, times)
    return Step(Do.CALL, program.partition(".")[0] if program else None, label, times)
