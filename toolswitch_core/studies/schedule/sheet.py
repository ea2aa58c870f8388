"""What the operator does before each job, and what the magazine holds before and after."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, islice
from typing import NamedTuple

import pandas as pd

from toolswitch_core.pocket_table import PocketRow, PocketTable
from toolswitch_core.scheduling import Layout, Setup
from toolswitch_core.studies.schedule.search import Scheduled
from toolswitch_core.studies.schedule.wide_tools import (
    is_split,
    pockets_before_middle,
    wide_pocket_of,
)
from toolswitch_core.studies.schedule.workload import JobDetails

NO_CHANGE = "no change"
_UNKNOWN = JobDetails()


class Handling(NamedTuple):
    """One tool with its pockets.

    Attributes:
        moves: it is taken out and put in before the same job.
        middle: the pocket that it sits in, if it is wide and blocks the pockets on either side.
    """

    tool: str
    pockets: tuple[int, ...]
    moves: bool = False
    resident: bool = False
    description: str = ""
    middle: int | None = None

    @property
    def name(self) -> str:
        """What an operator looks for, such as "T14, Tap M4"."""
        return f"{self.tool}, {self.description}" if self.description else self.tool

    @property
    def pocket(self) -> int:
        """The one that it sits in."""
        return self.middle or self.pockets[0]

    @property
    def numbers(self) -> str:
        """Such as "7", "7-8", or round the end of a ring "24 and 1-2"."""
        return _numbers([self.middle] if self.middle else self.pockets)

    @property
    def blocked(self) -> str:
        """The pockets beside the middle one, such as "6 and 8"."""
        return _numbers([p for p in self.pockets if p != self.middle]) if self.middle else ""

    @property
    def where(self) -> str:
        return f"pocket{'s' * (len(self.pockets) > 1 and not self.middle)} {self.numbers}"

    @property
    def keeping_empty(self) -> str:
        return f"; keep {self.blocked} empty" if self.middle else ""

    @property
    def checking(self) -> str:
        return f"{self.tool} is in {self.where}{self.keeping_empty}"

    @property
    def taking(self) -> str:
        return f"take {self.tool} from {self.where}{' (it moves)' * self.moves}"

    @property
    def putting(self) -> str:
        return f"put {self.tool}{' back' * self.moves} in {self.where}{self.keeping_empty}"


@dataclass(frozen=True)
class Stop:
    """The work before one job, which may be none.

    Attributes:
        place, listed: in the running order and in the list, both from 1.
        seconds: what the plan counts, which is the removals and the stop.
        work_seconds: what the operator needs, which includes every load.
    """

    place: int
    job: str
    listed: int
    out: tuple[Handling, ...]
    into: tuple[Handling, ...]
    seconds: float
    work_seconds: float = 0.0
    details: JobDetails = _UNKNOWN

    @property
    def instruction(self) -> str:
        actions = [each.taking for each in self.out] + [each.putting for each in self.into]
        return f"before job {self.job}: {'; '.join(actions) or NO_CHANGE}"


class JobGroup(NamedTuple):
    """One setup, numbered from 1: the changes before its first job serve all its jobs."""

    number: int
    jobs: tuple[Stop, ...]

    @property
    def changes(self) -> Stop:
        return self.jobs[0]


@dataclass(frozen=True)
class Sheet:
    result: Scheduled

    @cached_property
    def tools(self) -> list[str]:
        """A bare number gets a T, so that nobody takes it for a pocket."""
        names = self.result.workload.instance.names
        taken = set(names)
        return [f"T{n}" if n.isdecimal() and f"T{n}" not in taken else n for n in names]

    @cached_property
    def stops(self) -> list[Stop]:
        return [self._stop(place, step) for place, step in enumerate(self.result.plan.steps, 1)]

    @cached_property
    def setups(self) -> list[JobGroup]:
        stops = iter(self.stops)
        return [
            JobGroup(number, tuple(islice(stops, len(steps))))
            for number, steps in enumerate(self.result.plan.setups, 1)
        ]

    @property
    def start(self) -> tuple[Handling, ...]:
        return self._handlings(self.result.plan.start)

    @property
    def final(self) -> tuple[Handling, ...]:
        return self._handlings(self.result.plan.final)

    @cached_property
    def names_middles(self) -> bool:
        return wide_pocket_of(self.result.scenario.scheduling) == "middle"

    def split_tools(self) -> list[Handling]:
        """Each tool that ever has pockets which are not adjacent, at the first time it does."""
        plan, shape = self.result.plan, self.result.scenario.scheduling.pockets
        split: Layout = {}
        for layout in (plan.start, *(step.pockets for step in plan.steps)):
            for tool, pockets in layout.items():
                if len(pockets) > 1 and is_split(pockets, shape):
                    split.setdefault(tool, pockets)
        return [self.handling(tool, pockets) for tool, pockets in split.items()]

    def handling(self, tool: int, pockets: tuple[int, ...], moves: bool = False) -> Handling:
        workload, shape = self.result.workload, self.result.scenario.scheduling.pockets
        middle = None
        if self.names_middles and len(pockets) > 1 and not is_split(pockets, shape):
            in_order = sorted(pockets) if shape == "any" else pockets
            middle = in_order[pockets_before_middle(len(pockets))]
        description = workload.descriptions[tool] if workload.descriptions else ""
        if description.casefold() == self.tools[tool].casefold():
            description = ""
        resident = tool in workload.instance.resident
        return Handling(self.tools[tool], pockets, moves, resident, description, middle)

    def actions(self) -> pd.DataFrame:
        """One row an action. Pockets are plain numbers: a spreadsheet would make a date of 7-8."""
        first = self.setups[0]
        rows = [_action(first, "check", each, each.checking) for each in self.start]
        for setup in self.setups:
            rows += [_action(setup, "take", each, each.taking) for each in setup.changes.out]
            rows += [_action(setup, "put", each, each.putting) for each in setup.changes.into]
            rows += [_run(setup, stop) for stop in setup.jobs]
        columns = ["place", "job", "action", "tool", "first pocket", "size", "instruction"]
        columns += ["middle pocket"] * self.names_middles
        columns += ["description", "program", "quantity", "due", "setup", "work seconds"]
        whole = {"first pocket", "middle pocket", "size", "quantity"}.intersection(columns)
        return pd.DataFrame(rows, columns=columns).astype(dict.fromkeys(whole, "Int64"))

    def magazine(self, after: int | None = None) -> PocketTable:
        """The magazine at the end, or `after` the job with that number in the list, from 0.

        It has all that the next plan must know of a tool, even if no job names it.
        """
        workload, plan = self.result.workload, self.result.plan
        instance, own_seconds = workload.instance, workload.options.times().own
        after = plan.order[-1] if after is None else after
        rows = tuple(
            PocketRow(
                instance.names[tool],
                pockets,
                len(pockets) if tool not in workload.unsized else None,
                own_seconds.get(tool),
                tool in instance.resident,
                line,
            )
            for line, (tool, pockets) in enumerate(self._layout_after(after).items(), 2)
        )
        return PocketTable(f"the magazine after {workload.jobs[after]}", rows)

    def magazine_file(self, after: int | None = None) -> pd.DataFrame:
        """The same as `magazine`, as the table that `--loaded` reads."""
        numbers = {name: tool for tool, name in enumerate(self.result.workload.instance.names)}
        ranked = sorted(enumerate(self.magazine(after).rows, 1), key=lambda each: each[1].pockets)
        rows = []
        for rank, row in ranked:
            held = self.handling(numbers[row.tool], row.pockets)
            one_is_enough = held.middle or len(_runs(row.pockets)) == 1
            pockets = "+".join(map(str, [held.pocket] if one_is_enough else row.pockets))
            resident, sits = "yes" if row.resident else "no", "middle" if held.middle else None
            rows.append((pockets, row.tool, row.size, resident, rank, row.seconds, sits))
        columns = ["pocket", "tool", "size", "resident", "last use rank"]
        table = pd.DataFrame(rows, columns=[*columns, "switch seconds", "wide pocket"])
        columns += ["switch seconds"] * bool(self.result.workload.options.times().own)
        columns += ["wide pocket"] * self.names_middles
        return table[columns].astype({"size": "Int64"})

    def _layout_after(self, job: int) -> Layout:
        """The tool unused for longest comes first."""
        plan, instance = self.result.plan, self.result.workload.instance
        place = plan.order.index(job)
        if place == len(plan.steps) - 1:
            return plan.final
        uses = list(instance.loaded)
        for step in plan.steps[: place + 1]:
            uses += [*step.pockets, *instance.job(step.job)]
        last_use = {tool: at for at, tool in enumerate(uses)}
        held = plan.magazine_after(place)
        return {tool: held[tool] for tool in sorted(held, key=lambda tool: last_use.get(tool, -1))}

    def _stop(self, place: int, step: Setup) -> Stop:
        workload, moving = self.result.workload, step.freed.keys() & step.pockets.keys()
        out, into = (self._handlings(tools, tuple(moving)) for tools in (step.freed, step.pockets))
        job, details = workload.jobs[step.job], _UNKNOWN
        if workload.details:
            details = workload.details[step.job]
        return Stop(place, job, step.job + 1, out, into, step.seconds, step.work_seconds, details)

    def _handlings(self, layout: Layout, moving: Sequence[int] = ()) -> tuple[Handling, ...]:
        """In the order of a walk along the magazine."""
        held = (self.handling(tool, pockets, tool in moving) for tool, pockets in layout.items())
        return tuple(sorted(held, key=lambda each: each.pocket))


def _action(setup: JobGroup, verb: str, handling: Handling, words: str) -> dict[str, object]:
    return {
        "place": setup.changes.place,
        "job": setup.changes.job,
        "action": verb,
        "tool": handling.tool,
        "first pocket": handling.pockets[0],
        "size": len(handling.pockets),
        "instruction": words,
        "middle pocket": handling.pocket,
        "description": handling.description,
        "setup": setup.number,
    }


def _run(setup: JobGroup, stop: Stop) -> dict[str, object]:
    return {
        "place": stop.place,
        "job": stop.job,
        "action": "run",
        "tool": "",
        "instruction": f"run job {stop.job}",
        "program": stop.details.program,
        "quantity": stop.details.quantity,
        "due": stop.details.due,
        "setup": setup.number,
        "work seconds": stop.work_seconds,
    }


def _numbers(pockets: Sequence[int]) -> str:
    *runs, last = (f"{a}-{b}" if a < b else f"{a}" for a, b in _runs(pockets))
    return f"{', '.join(runs)} and {last}" if runs else last


def _runs(pockets: Sequence[int]) -> list[tuple[int, int]]:
    """The first and last of each run of rising neighbours."""
    groups = groupby(enumerate(pockets), lambda pair: pair[1] - pair[0])
    runs = [[pocket for _, pocket in group] for _, group in groups]
    return [(run[0], run[-1]) for run in runs]
