"""APT cutter-location files, which a CAM system writes for its post-processor."""

import re
from collections.abc import Iterator

from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.programs import scanning
from toolswitch_core.readers.programs.steps import Caveat, Do, Step, tool_name, warning

DESCRIPTION = "APT cutter-location file"

_TELLTALE = re.compile(r"(?:GOTO|LOADTL|LOAD|CUTTER|FEDRAT|SPINDL|TOOL PATH|TLDATA) ?/")
_STATEMENT = re.compile(
    r"[A-Z][A-Z ]{1,15}/|(?:PARTNO|PPRINT|INSERT|REMARK|RAPID|FINI|END|MULTAX)\b|[-+.0-9, ]+\$?$"
    r"|\w+ ?= ?[A-Z]+ ?/"
)
_WORTH_READING = r"^[\s0-9]*(LOAD|SEL|TURRET|TOOL PATH|FINI|PARTNO|CALL|COPY|JUMPTO|IF)"
_TOOL = re.compile(
    r"(?:(LOAD|SELECT) ?/ ?TOOL\b|(LOADTL|TURRET|SELE?CTL)\b ?/? ?(?:FACE\b)?)[ ,]*"
    r"(?:([0-9]+)(?:\.0*)?(?![.0-9])|([^ ,]))?"
)
_OPERATION = re.compile(r"(?i)TOOL PATH ?/.*, ?TOOL ?, ?([^,]+)")


def recognises(text: Text) -> bool:
    blocks = scanning.first_blocks(text, _code, most=100)
    return any(map(_TELLTALE.match, blocks)) and scanning.mostly(_STATEMENT, blocks)


def steps(text: Text) -> list[Step]:
    return _once_an_operation(scanning.scan(text, _WORTH_READING, _line_steps))


def _once_an_operation(found: list[Step]) -> list[Step]:
    """Keep one tool call for each NX operation, by the tool's number where it has one.

    NX names the tool of every operation, and also loads it by number when it changes.
    """
    numbers: dict[str | None, str | None] = {}
    operation, selected, replaced = None, None, set()
    for step in found:
        if step.do is Do.LOAD:
            operation = step
        elif step.do is Do.SELECT:
            selected = step.name
        elif step.do is Do.CHANGE and operation:
            numbers[operation.name] = selected
            replaced.add(operation)
            operation = None
    for step in found:
        if step.do is Do.LOAD:
            step.name = numbers.get(step.name, step.name)
    return [step for step in found if step not in replaced]


def _code(line: str) -> str:
    """The line without its comment, and without the line number of a listing."""
    return re.sub(r"^\s*[0-9]+\s+(?=[A-Za-z])", "", line.partition("$$")[0])


def _line_steps(line: str) -> Iterator[Step]:
    statement = _code(line).upper().strip()
    if tool := _TOOL.match(statement):
        selects = (tool[1] or tool[2]).startswith("SEL")
        if tool[3] or tool[4] or selects:
            yield Step(Do.SELECT, tool_name(tool[3]))
        if not selects:
            yield Step(Do.CHANGE)
    elif operation := _OPERATION.match(_code(line)):
        yield Step(Do.LOAD, tool_name(operation[1]))
    elif statement == "FINI":
        yield Step(Do.END)
    elif statement.startswith("PARTNO"):
        yield Step(Do.PROGRAM, _code(line)[len("PARTNO") :].strip(" /'"))
    elif re.match(r"(?:CALL|COPY|JUMPTO|IF) ?[/(]", statement):
        yield warning(Caveat.LOOP)
