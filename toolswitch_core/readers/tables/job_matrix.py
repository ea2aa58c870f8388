"""The literature's format: `jobs tools capacity`, then a 0/1 row a tool, with a column a job."""

import re

import numpy as np

from toolswitch_core import limits
from toolswitch_core.readers.calls import Calls
from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.messages import Notes, check_request_count, problem, too_many_tools

DESCRIPTION = "job-by-tool matrix"

_GAPS = b" \t,;"
_HEADER = re.compile(
    rb"\s*([0-9]{1,9})[\s,;]+([0-9]{1,9})[\s,;]+([0-9]{1,9})[ \t,;]*\n",
)


def recognises(text: Text) -> bool:
    if not (header := _HEADER.match(text.data)):
        return False
    jobs, tools = int(header[1]), int(header[2])
    rest = text.head[header.end() :]
    cells = re.findall(r"[^\s,;]+", rest)
    if not cells or np.mean([cell in ("0", "1") for cell in cells]) < 0.8:
        return False
    # A pasted list of tool numbers has neither the right count nor zeros in its rows.
    return len(cells) == jobs * tools or ("0" in cells and len(cells) > len(rest.split("\n")))


def read(text: Text, notes: Notes) -> Calls:
    header = _HEADER.match(text.data)
    if not header:
        cause = "a job matrix starts with the numbers of jobs, tools and slots. Add them."
        raise problem(text.name, cause, 1)
    jobs, tools, capacity = map(int, header.groups())
    if tools > limits.MAX_TOOLS:
        raise too_many_tools(text.name)
    if not 1 <= capacity <= limits.MAX_CAPACITY:
        cause = f"the capacity is {capacity}. Give 1 to {limits.MAX_CAPACITY:,} slots."
        raise problem(text.name, cause, header[0].count(b"\n"))
    rows = _rows(text, header, jobs, tools)
    if len(rows) != tools:
        cause = f"{tools} tools are announced, but {len(rows)} rows follow. Give one row a tool."
        raise problem(text.name, cause, 1)
    needs = np.equal(np.frombuffer(b"".join(rows), np.uint8), ord("1")).reshape(tools, jobs).T
    check_request_count(text.name, int(needs.sum()))
    lengths = needs.sum(axis=1)
    if not lengths.all():
        notes.warn("A job without tools is no request.", text.name)
    names = [str(tool + 1) for tool in range(tools)]
    starts = np.append(0, lengths[lengths > 0].cumsum())
    return Calls(text.name, names, needs.nonzero()[1], starts, capacity=capacity)


def _rows(text: Text, header: re.Match[bytes], jobs: int, tools: int) -> list[bytes]:
    """One row a tool. A row may be wrapped over several lines, or all may run on as one."""
    numbered = enumerate(text.data[header.end() :].split(b"\n"), header[0].count(b"\n") + 1)
    lines = {line: row for line, content in numbered if (row := content.translate(None, _GAPS))}
    if not lines:
        raise problem(text.name, "the matrix has no rows. Give one row a tool.")
    cells, lengths = b"".join(lines.values()), [len(row) for row in lines.values()]
    if jobs != tools and lengths == [tools] * jobs:
        cause = f"there are {jobs} rows of {tools}, as if each row were a job."
        raise problem(text.name, f"{cause} Give each tool one line, with a 0 or 1 for each job.")
    is_wrapped = len(cells) == jobs * tools and (
        (len(set(lengths[:-1])) <= 1 and lengths[-1] <= lengths[0])
        or lengths == lengths[: len(lengths) // tools] * tools
    )
    for line, row in lines.items():
        if (len(row) != jobs and not is_wrapped) or row.strip(b"01"):
            cause = f"the row is not {jobs} zeros and ones. Give one for each job."
            raise problem(text.name, cause, line)
    return [cells[start : start + jobs] for start in range(0, len(cells), jobs)]
