"""LinuxCNC's o-words, which add subroutines, loops and conditions to ISO G-code."""

import re

from toolswitch_core.readers.programs.steps import Do, Step, count

_O_WORD = re.compile(
    r"(?:N[0-9]+ ?)?O ?(?:([0-9]+)|<([^<>]*)>|\[.*?\]|#\S+?) ?"
    r"((?:END)?(?:SUB|REPEAT|IF|WHILE)|CALL|RETURN|DO|ELSE(?:IF)?|BREAK|CONTINUE)(?![A-Z])(.*)"
)
_SIMPLE = {
    "ENDSUB": Do.END_DEFINE,
    "IF": Do.IF,
    "ENDIF": Do.END_IF,
    "ENDWHILE": Do.END_IF,
    "ENDREPEAT": Do.END_LOOP,
    "RETURN": Do.RETURN,
}


def steps(block: str) -> list[Step] | None:
    """The steps of an o-word block, or None for any other block."""
    if not (found := _O_WORD.match(block)):
        return None
    name, keyword = (f"O{found[1]}" if found[1] else found[2]), found[3]
    if keyword == "SUB":
        return [Step(Do.DEFINE, name or "")]
    if keyword == "CALL":
        return [Step(Do.CALL, name or None)]
    if keyword == "REPEAT":
        return [Step(Do.LOOP, times=count(found[4].strip(" []")))]
    if keyword in ("DO", "WHILE"):
        return [Step(Do.IF, f"loop {name}")]
    return [Step(_SIMPLE[keyword])] if keyword in _SIMPLE else []


def paired(found: list[Step]) -> list[Step]:
    """Tells the `while` that closes a `do` from one that opens a loop."""
    opened: list[str | None] = []
    for step in found:
        if step.do is Do.IF and step.name and opened[-1:] == [step.name]:
            step.do = Do.END_IF
        if step.do is Do.IF:
            opened.append(step.name)
        elif step.do is Do.END_IF and opened:
            opened.pop()
    return found
