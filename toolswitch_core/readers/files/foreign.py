"""Text that is plainly something else, so that it can be refused by name."""

import re
from collections.abc import Sequence

from toolswitch_core.readers.files.sources import Source
from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.messages import Unrecognised

INSIST = "If it is a format that toolswitch reads, choose that format (--format)."

_DOCUMENT_NAME = re.compile(
    r"(?i)(^|[/\\])(readme|licen[cs]e|copying)(\.\w+)?$"
    r"|\.(pdf|png|jpe?g|docx?|odt|pptx?|ste?p|dxf|sld\w{3})$"
)
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # old workbooks, but many CAD and CAM files too
_WORKBOOK_STREAMS = [name.encode("utf-16-le") for name in ("Workbook", "Book", "EncryptedPackage")]
_SAMPLE_LINES, _LONGEST_LINE = 200, 400
_SCENARIO = re.compile(r'\s*\{.*?"format"\s*:\s*"toolswitch-scenario"', re.S)
_EXPORT = "Export the data as CSV or XLSX."
_OPENINGS = (
    (r"(<\?xml[^>]*>\s*)*<MTConnect", "an MTConnect agent's XML", "Give the adapter's log."),
    (r"<(!doctype html|html|table)\b", "HTML", _EXPORT),
    (r"<[?!]|<([\w:]+)[\s>](?s:.*)</\1>\s*\Z|<\w[^<>]*/>\s*\Z", "XML", _EXPORT),
    (r'\{\s*["}]|\[\s*["{\[]|\[[-0-9.\s]*+,[-0-9.,\s]*\]\s*\Z', "JSON", _EXPORT),
    (r"\{\\rtf|%!PS|\\documentclass", "a document", _EXPORT),
    (r"ISO-10303-21|solid\b.*\s+facet normal|0\s+SECTION\s", "a drawing or model", "Leave it out."),
    (
        r"BEGIN +[^\s.]+ *\.\w+\s(?s:.*)\[END\]",
        "a Heidenhain table, but no tool table",
        "Leave it out.",
    ),
    (r"#!", "a script", "Leave it out."),
    (r"(--.*\s+)*+(CREATE TABLE|DROP TABLE|INSERT INTO|PRAGMA) ", "SQL", _EXPORT),
)
_LOOK_LIKE_GCODE = (
    (r"^%(FS[LT][AI]X|MO(MM|IN)\*|ADD[0-9])", "a Gerber file"),
    (r"^M10[49] .*S[0-9](?s:.*)^G0?1 [^;(\n]*E-?[0-9.]", "a 3D printer's program"),
)
_CODE = re.compile(
    r"(?:import [\w{*\"]|from [\w.]+ import |def \w+\(|class \w+ ?[:({]|#(?:include|define|if)"
    r"|(?:var|let|const|int|double|float|void|static|public|private|function|return|using|package"
    r"|echo|export|loadrt|setp|net|SELECT|CREATE|Dim|Sub) .*[=(;{.$*]|(?:if|for|while|switch) ?\("
    r"|(?:if|for|while|with|elif) .*:$|(?:else|try):|//|/\*|@echo|[{}\])]+[;,]?$)"
    r"|.*(?:\{|\);|=>.*)$|[\w.]+\((?:.*[\"'=(.,].*|[a-z_]*)\)$"
)
_SETTING = re.compile(
    r"""\[[\w .:-]+\]$|[\w.$\[\]"'-]{2,} ?[-+:]?= ?|\w = |(?:- )?[\w-]+:(?: |$)"""
)
_LABEL = re.compile(r"[#%]|.*[^\W\d] ?[:=]")
_NUMBERS = re.compile(r"[-+0-9.,;|()\[\]\s]+$")
_SYMBOLS = re.compile(r"^(?:#(?![0-9])|[%;!]|--|\" |\.[a-z])|[{}\\$`]|\(\)|::|\w\(\w+[, ]")
_TAG = re.compile(r"</?[\w:]+[\s>/]")
COMMON_WORD = re.compile(  # of English, German, French, Spanish, Italian and Dutch
    "the|an|and|or|of|to|is|are|was|be|in|on|for|with|that|this|it|not|you|we|by|from|before|after"
    "|der|die|das|und|ist|nicht|mit|für|von|den|eine?|zu|vor|dem|les?|la|et|est|des|du|une|pour"
    "|dans|el|los|las|que|una|con|por|para|del|il|di|che|per|non|het|een|van"
)
_SENTENCE_END = re.compile(r"[^\W\d_]{2}[.!?](?: |$)|[。！？]")


def is_document(source: Source) -> bool:
    if source.data.startswith(_COMPOUND_FILE) and not source.name.lower().endswith(".xls"):
        return not any(stream in source.data for stream in _WORKBOOK_STREAMS)
    return bool(_DOCUMENT_NAME.search(source.name))


def refuse_look_alikes(text: Text) -> None:
    """Refuse Gerber files and 3D printers' programs, which would pass for G-code."""
    for sign, what in _LOOK_LIKE_GCODE:
        if re.search(sign, text.head[:8000], re.M):
            raise Unrecognised(f"{text.name}: this is {what}, which calls no tools. {INSIST}")


def refuse_scenario(text: Text) -> None:
    if _SCENARIO.match(text.head):
        raise Unrecognised(
            f"{text.name}: this is a saved scenario, not a machine's data. Open it with "
            '--scenario, or under "Share, save, open" in the dashboard\'s sidebar.'
        )


def refuse_by_opening(text: Text) -> None:
    head = text.head.lstrip()
    for opening, what, remedy in _OPENINGS:
        if re.match(opening, head, re.I):
            raise Unrecognised(f"{text.name}: this is {what}, which is not read. {remedy}")


def refuse_by_lines(file: str, lines: Sequence[str]) -> None:
    if what := _kind_of_lines([line.strip()[:_LONGEST_LINE] for line in lines[:_SAMPLE_LINES]]):
        raise Unrecognised(
            f"{file}: this looks like {what}, and was not recognised as a log, a list of tools "
            f"or a program. {INSIST}"
        )


def _kind_of_lines(lines: Sequence[str]) -> str | None:
    tags, code, settings, labels, numbers = (
        sum(bool(pattern.match(line)) for line in lines)
        for pattern in (_TAG, _CODE, _SETTING, _LABEL, _NUMBERS)
    )
    if tags > 2 and tags > len(lines) / 2:
        return "XML"
    if code and code > len(lines) / 10 and code + settings > len(lines) / 4:
        return "source code"
    if settings > 1 and settings > len(lines) / 2:
        return "settings or source code"
    marked = set(filter(_SYMBOLS.search, lines))
    if len(marked) > 3 and len(marked) > len(set(lines)) / 5 and len(set(lines)) > len(lines) / 2:
        return "source code"
    if labels > 1 and numbers > 1 and labels + numbers > 0.9 * len(lines):
        return "a matrix or numbers in an unknown layout"
    in_sentences = sum(len(line) for line in lines if _is_sentence(line))
    return "prose" if in_sentences > 0.4 * sum(map(len, lines)) else None


def _is_sentence(line: str) -> bool:
    """Whether a line is prose. One common word is too few, given "Drill for the lid"."""
    if re.search(r"\t|[,;|](?! )\S.*[,;|](?! )", line):  # cells
        return False
    words = [word.strip(",.;:!?") for word in line.split()]
    common = len(set(filter(COMMON_WORD.fullmatch, map(str.lower, words))))
    wordy = sum(word.isalpha() and not word.isupper() for word in words) >= 0.6 * len(words)
    if _SENTENCE_END.search(line):
        return (wordy and len(words) >= 4) or common >= 2 or "。" in line
    return len(words) >= 6 and common >= 2 and common >= len(set(words)) / 8
