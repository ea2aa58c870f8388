"""An operator who knows nothing of the planner, and does what the sheet's words say."""

import csv
import re
from html import unescape
from io import BytesIO, StringIO
from itertools import pairwise
from typing import NamedTuple

from openpyxl import load_workbook

POCKETS = "[-0-9, and]+?"
INSTRUCTION = re.compile(
    rf"take (?P<out>.+) from pockets? (?P<freed>{POCKETS})(?: \(it moves\))?"
    rf"|(?:put (?P<into>.+?)(?: back)?|(?P<there>.+) is) in pockets? (?P<filled>{POCKETS})"
    rf"(?:; keep (?P<blocked>{POCKETS}) empty)?(?: \(it moves\))?"
    r"|run job (?P<job>.+)"
)


class Shift(NamedTuple):
    """What the operator did. `changes` has the tools taken out and put in before each job."""

    run: list
    taken: list
    start: dict
    final: dict
    changes: list
    after: dict

    def totals(self, seconds, stop_seconds=0):
        stops = [place > 0 and bool(out or into) for place, (out, into) in enumerate(self.changes)]
        work = [
            sum(map(seconds.get, out + into)) / 2 + stop_seconds * stop
            for (out, into), stop in zip(self.changes, stops, strict=True)
        ]
        return {
            "removals": len(self.taken),
            "stops": sum(stops),
            "seconds": sum(map(seconds.get, self.taken)) + stop_seconds * sum(stops),
            "work_seconds": sum(work),
            "work": work,
        }


def pockets_in(words):
    runs = [run.split("-") for run in re.findall(r"[0-9]+(?:-[0-9]+)?", words or "")]
    return [pocket for run in runs for pocket in range(int(run[0]), int(run[-1]) + 1)]


def carry_out(instructions, jobs, sizes, capacity, shape):
    magazine, named, start, run, changes, after = {}, {}, {}, [], [([], [])], {}
    for instruction in instructions:
        said = INSTRUCTION.fullmatch(instruction)
        if said["out"]:
            assert named.pop(said["out"]) == pockets_in(said["freed"])
            del magazine[said["out"]]
            changes[-1][0].append(said["out"])
        elif said["job"]:
            assert set(jobs[said["job"]]) <= magazine.keys()
            run.append(said["job"])
            changes.append(([], []))
            after[said["job"]] = dict(magazine)
        else:
            tool, pockets = said["into"] or said["there"], pockets_in(said["filled"])
            named[tool] = pockets
            if blocked := pockets_in(said["blocked"]):
                before = (sizes[tool] - 1) // 2
                pockets = blocked[:before] + pockets + blocked[before:]
            free = set(range(1, capacity + 1)).difference(*magazine.values())
            assert tool not in magazine
            assert len(free.intersection(pockets)) == len(pockets) == sizes[tool]
            steps = {high - low for low, high in pairwise(pockets)}
            assert shape == "any" or steps <= ({1} if shape == "row" else {1, 1 - capacity})
            magazine[tool] = pockets
            if said["there"]:
                start[tool] = pockets
            else:
                changes[-1][1].append(tool)
    taken = [tool for out, _ in changes for tool in out]
    return Shift(run, taken, start, magazine, changes[:-1], after)


def rows_of(content):
    return list(csv.DictReader(StringIO(content.decode("utf-8-sig"))))


def read_csv(content):
    return [row["instruction"] for row in rows_of(content) if row["action"] != "note"]


def read_xlsx(content):
    rows = list(load_workbook(BytesIO(content)).active.values)
    top = next(number for number, row in enumerate(rows) if "instruction" in row)
    column = rows[top].index("instruction")
    return [row[column] for row in rows[top + 1 :] if row[column]]


def read_html(content):
    """The printed lines, in the words of the other formats and without the tools' descriptions."""
    page, lines = content.decode(), []
    opening, steps = page[page.index("Check first") :].split('id="steps"')
    for pockets, tool, rest in re.findall(
        r'"pocket">(.*?)</span> <span><b>(.*?)</b>(.*)<', opening
    ):
        blocked = re.search("; keep .* empty", rest)
        lines.append(f"{tool} is in pocket {pockets}{blocked[0] if blocked else ''}")
    for heading, items in re.findall(
        r"<h4>[1-3. ]*(.*?)</h4>(.*?)(?=<h4>|</table>)", steps, re.DOTALL
    ):
        for name, rest in re.findall(r'"action"><span><b>(.*?)</b>(.*)</span>', items):
            if heading == "Run":
                lines.append(f"run job {name}")
            else:
                where = re.sub("</?b>", "", re.search(" (?:from|in) <b>.*", rest)[0])
                lines.append(f"{heading.split()[0].lower()} {name}{where}")
    return list(map(unescape, lines))


READERS = {".csv": read_csv, ".xlsx": read_xlsx, ".html": read_html}
