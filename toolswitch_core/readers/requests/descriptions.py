"""Each tool's description, from the tool list or else from the programs' comments."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from toolswitch_core.readers.calls import Part
from toolswitch_core.readers.messages import Notes, quoted, some
from toolswitch_core.readers.names import number_key
from toolswitch_core.readers.programs.comments import disagree
from toolswitch_core.readers.tables.tool_list import ToolList

_MOST_RIVALS = 3


def from_comments(parts: Sequence[Part], notes: Notes) -> dict[str, str]:
    """Collect the programs' descriptions of their tools, by each tool's `number_key`.

    Warns where two programs describe one number as different tools.
    """
    files: dict[str, dict[str, str]] = defaultdict(dict)  # by tool and description
    for part in parts:
        for tool in part.calls.tools if part.descriptions else ():
            known, text = files[number_key(tool)], part.descriptions.get(tool)
            if text and len(known) < _MOST_RIVALS and all(disagree(text, each) for each in known):
                known[text] = part.calls.file
    conflicts = [
        f"T{tool} is " + " but ".join(f"{quoted(text)} in {file}" for text, file in known.items())
        for tool, known in files.items()
        if len(known) > 1 and tool.isdecimal()
    ]
    if conflicts:
        notes.warn(
            f"The programs' comments disagree about a tool number: {some(conflicts, '; ')}. Each "
            "number was still taken as one tool. If every program numbers its own tools, keep "
            "them apart (--separate-tools)."
        )
    return {tool: " or ".join(known) for tool, known in files.items()}


def of_tools(
    names: Sequence[str],
    old_names: Mapping[str, str],
    listed: ToolList,
    commented: Mapping[str, str],
) -> tuple[tuple[str, ...], tuple[tuple[str, str], ...]]:
    """Return the description of each of `names`, and the name and description of the list's rest.

    A tool that was renamed after its program is that program's own, so its comment comes first.
    """
    spare, texts = dict(listed.descriptions), []
    for name in names if spare or commented else ():
        key = number_key(old_names.get(name, name))
        spare.pop(number_key(name), None)
        in_list, comment = (
            listed.descriptions.get(key, ("", ""))[1],
            commented.get(number_key(name)),
        )
        texts.append(
            comment if comment and (name != old_names.get(name, name) or not in_list) else in_list
        )
    return tuple(texts) if any(texts) else (), tuple(spare.values())
