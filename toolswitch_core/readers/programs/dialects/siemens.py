"""Siemens Sinumerik programs, whose tools may have names."""

import re
from collections.abc import Iterator

from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.programs import scanning
from toolswitch_core.readers.programs.steps import (
    Caveat,
    Do,
    Step,
    count,
    label_name,
    tool_name,
    warning,
)

DESCRIPTION = "Siemens program"

_SIGNATURE = re.compile(r"(?im)\A\s*(?:;?%_N_|%[MS]PF ?[0-9])|^;\$PATH=")
_TELLTALE = re.compile(
    r'(?m)^(?:/ ?)?(?:[A-Z]-?[0-9.]+ ?)*(?:T[0-9]? ?= ?(?:"|R?[0-9]+\b)|L[0-9]+(?: ?P[0-9]+)?$'
    r"|(?:MCALL )?(?:CYCLE[0-9]+|POCKET[0-9]|HOLES[12]|SLOT[12]|MSG|WORKPIECE) ?\("
    r"|(?:A?TRANS|A?ROT|SUPA|DIAMO[NF]|STOPRE|GOTO[FB]|EXTCALL|REPEATB?|ENDFOR|PROC)\b|(?:CR|LIMS)="
    r"|(?:M17|RET)\Z)"
)
_HINT = re.compile(r"(?m)\bT[0-9]+ ?D[0-9]\b|^(?:N[0-9]+ )?[A-Z_]{2}\w*(?: P[0-9]+)?$")
_NOT_SIEMENS = re.compile(
    r"(?m)^[O:] ?[0-9<]|G43(?![0-9])|M9[789](?![0-9])|#[0-9<]|T[0-9]{4}|CALL O"
    r"|^\$.*%$|G15 H|\bVC[0-9]"  # Okuma's
)
_NC_WORD = re.compile(r'(?m)(?<![A-Z_])[GMD][0-9]+\b|^N[0-9]+ |T ?= ?"|[0-9] ?\(|\b[XYZ]-?[0-9]')
_BLOCK = re.compile(
    r"[/%$]|[A-Z] ?[-+]?[0-9.]|[\w\[\],]+ ?=|\w+:|[A-Z_]{2}\w* ?(?:\(.*\)|\".*\"| P[0-9]+)?$"
    r"|(?:DEF|DEFINE|PROC|EXTERN|IF|FOR|WHILE|UNTIL|CASE|GOTO[FBC]?|REPEATB?|[MP]?CALL)\b"
    r"|[A-Z]+ (?:[GDXYZ]-?[0-9.=]|RPL)"
)

_WORTH_READING = (
    r"[T%]|M *([0-9]=)?0*(2|6|17|30|206)([^0-9]|$)|L[0-9]"
    r"|(^|[^A-Z_=])[A-Z_]{2}\w*([^=\w]|$)"  # a name or keyword, but not the CR= of an arc
)
_STRING_OR_COMMENT = re.compile(r'("[^"]*")|;.*')
_BRACKETS = re.compile(r"\((?:[^()]|\([^()]*\))*+\)|\(.*")
_START = re.compile(r"(?i)(/[0-9]? ?)?(?:N[0-9]+ ?)?(?:([A-Z_]{2}\w*): ?)?")
_SELECTION = re.compile(
    r"(?i)(?<![A-Z_$])T(?:([0-9]*) ?= ?"
    r'(?:"([^"]*)"(?! ?<<)|([0-9]+)(?![0-9]| ?[-+*/])|\S)'  # a name, a number, or an expression
    r"| ?([0-9]+))"
    r'|"[^"]*"|\([^()]*\)|(?<![A-Z_])[A-Z_]{2}\w*'  # passed over: a T in these selects nothing
)
_CHANGE = re.compile(r"(?<![A-Z_])(?:M(?:([0-9])=)?0*(?:6|206)|L6)(?![0-9=])")
_IDENTIFIER = re.compile(r"(?<![A-Z_])[A-Z_]{2}\w*")
_HEADER = re.compile(r"%_N_(\w+?)(?:_([MS])PF)?$|%([MS])PF ?([0-9]+)")
_CALL_BY_NAME = re.compile(r"(MCALL |PCALL \S*?)?([A-Z_]{2}\w*)(?: ?\(\))?(?: P ?=? ?(\S+))?$")
_CALL_BY_NUMBER = re.compile(r"(MCALL )?(?<![A-Z_=])(L(?!6\b)[0-9]+)(?![0-9=]) ?(?:P ?=? ?(\S+))?")
_LAST_WORD = re.compile(r'[0-9"] ([A-Z_]{2}\w*)(?: ?\(\))?$')
_CALL_BY_TEXT = re.compile(r'(?i)(?:EXT|ISO)?CALL\b ?\(? ?(?:"([^"]*)"(?! ?<<| BLOCK))?')
_BUILT_IN = re.compile(
    r"(?:CYCLE|POCKET|HOLES|SLOT)[0-9]+|LONGHOLE|MSG|WORKPIECE|STOPRE|TRA(?:FOOF|ORI|NSMIT|CYL)"
    r"|A?(?:ROT|TRANS|MIRROR|SCALE)|SUPA|SOFT|BRISK|FFWO[NF]|COMP(?:ON|OF|CAD|CURV|SURF)|DIAM\w+"
    r"|SETMS|ELSE|ORI[A-Z]+|CUT[23]D\w*|CF(?:C|TCP|IN)|DYN[A-Z]+|MCALL|TO(?:FRAME|ROT)\w*|PAROT\w*"
    r"|NORM|KONT|CDO[NF]|SBLO[NF]|DISPLO[NF]|FGROUP|FNORM|WAIT[A-Z]+|SETAL|GROUP_\w+|UPATH|SPATH"
)
_REPEAT = re.compile(r"REPEAT(B?) (\w+)(?: (?!P ?[=0-9])(\w+))?(?: P ?=? ?(.+))?")
_FOR = re.compile(r"FOR \S+ ?= ?([0-9]+) TO ([0-9]+)$")
_JUMP = re.compile(r"\bGOTO[FBCS]?\b ?(\w+)?")
_STRUCTURE = {
    **dict.fromkeys(["WHILE", "LOOP", "REPEAT"], Do.IF),
    **dict.fromkeys(["ENDIF", "ENDWHILE", "ENDLOOP", "UNTIL"], Do.END_IF),
    "ENDFOR": Do.END_LOOP,
    "RET": Do.RETURN,
}


def recognises(text: Text) -> bool:
    if _SIGNATURE.search(text.head):
        return True
    blocks = scanning.first_blocks(text, _code)
    code = "\n".join(re.sub(r"\(.*\)?", "()", block) for block in blocks)
    if not (_NC_WORD.search(code) and scanning.mostly(_BLOCK, blocks)):
        return False
    if re.search(r'\bT[0-9]? ?= ?"', code):
        return True
    # With tools by number alone, the file may as well be ISO G-code.
    ends = re.search(r"(?m)\bM(?:30|0?2)$", code) and not re.search(r"(?m)^\(", code)
    hinted = text.name.lower().endswith((".mpf", ".spf")) or (ends and _HINT.search(code))
    return bool(hinted or _TELLTALE.search(code)) and not _NOT_SIEMENS.search(code)


def steps(text: Text) -> list[Step]:
    found = scanning.scan(text, _WORTH_READING, _line_steps)
    if text.name.lower().endswith(".spf"):
        found.insert(0, Step(Do.SUBPROGRAM, file=text.name))
    return scanning.with_cuts_and_block_numbers(text, found)


def _code(line: str) -> str:
    return _STRING_OR_COMMENT.sub(r"\1", line).strip()


def _line_steps(line: str) -> Iterator[Step]:
    code = _code(line)
    if header := _HEADER.match(code.upper()):
        name = header[1] or "L" * (header[3] == "S") + header[4]
        yield Step(Do.SUBPROGRAM if "S" in (header[2], header[3]) else Do.PROGRAM, name)
        return
    start = _START.match(code)
    assert start  # all its parts are optional
    if start[2]:
        yield Step(Do.LABEL, label_name(start[2]))
    yield from scanning.skippable(_block_steps(code[start.end() :]), bool(start[1]))


def _block_steps(code: str) -> Iterator[Step]:
    bare = _BRACKETS.sub("()", re.sub(r'"[^"]*"', '""', code)).upper()
    keyword = re.split(r"\W", bare)[0]
    if keyword == "PROC":
        yield Step(Do.PROGRAM, re.split(r"\W+", bare + " ")[1])
    elif keyword == "DEFINE" and _CHANGE.search(bare):
        yield warning(Caveat.OWN_CODE)
    elif keyword == "TC" and "=" not in bare:  # the change cycle of DMG's mill-turns
        yield Step(Do.CHANGE)
    elif structure := _structure(keyword, bare):
        yield from structure
    elif keyword not in ("DEF", "DEFINE", "EXTERN"):
        yield from _tool_steps(code, bare)
        yield from _call(code, bare)
        # A subprogram returns at M2 and M30 too, so these end the program, not the run.
        if end := re.search(r"(?<![A-Z_])M0*(17|2|30)(?![0-9=])", _IDENTIFIER.sub(" ", bare)):
            yield Step(Do.RETURN if end[1] == "17" else Do.END_PROGRAM)


def _structure(keyword: str, bare: str) -> list[Step]:
    if repeat := _REPEAT.match(bare):
        first, last = label_name(repeat[2]), label_name(repeat[2] if repeat[1] else repeat[3] or "")
        return [Step(Do.REPEAT, first, last, count(repeat[4] or "1"))]
    if keyword == "FOR":
        bounds = (
            [count(bound) or 0 for bound in loop.groups()] if (loop := _FOR.match(bare)) else []
        )
        return [Step(Do.LOOP, times=max(0, bounds[1] - bounds[0] + 1) if bounds else None)]
    jumps = [Step(Do.JUMP, label_name(name) or None) for name in _JUMP.findall(bare)]
    if keyword in ("IF", "CASE"):
        return [Step(Do.IF), *jumps, *[Step(Do.END_IF)] * bool(jumps)]
    if keyword == "GOTOS":
        return [warning(Caveat.ENDLESS)]
    return [Step(_STRUCTURE[keyword])] if keyword in _STRUCTURE else jumps


def _tool_steps(code: str, bare: str) -> Iterator[Step]:
    for word in _SELECTION.finditer(code):
        if word.lastindex:
            name = tool_name(word[word.lastindex] if word.lastindex > 1 else None)
            yield Step(Do.SELECT, name, spindle=word[1] or "1")
    for spindle in _CHANGE.findall(_IDENTIFIER.sub(" ", bare)):
        yield Step(Do.CHANGE, spindle=spindle or "1")


def _call(code: str, bare: str) -> Iterator[Step]:
    if call := _CALL_BY_TEXT.match(code):
        yield Step(Do.CALL, call[1] or None)
    elif call := _CALL_BY_NAME.match(bare) or _CALL_BY_NUMBER.search(bare):
        built_in = bool(_BUILT_IN.fullmatch(call[2]))
        modal = call[1] == "MCALL "  # runs after every move until it is cancelled
        yield Step(
            Do.CALL, call[2], times=None if modal else count(call[3] or "1"), built_in=built_in
        )
    elif word := _LAST_WORD.search(bare):  # one of the control's many, unless a file has the name
        yield Step(Do.CALL, word[1], built_in=True)
