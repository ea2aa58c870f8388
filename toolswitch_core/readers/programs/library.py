"""The programs in the files given, and which of them a call means."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from toolswitch_core.readers.files.sources import Source
from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.names import program_key
from toolswitch_core.readers.programs.steps import TOOL_STEPS, Do, Step

_SUBSTANCE = (*TOOL_STEPS, Do.CALL, Do.JUMP, Do.RETURN, Do.END, Do.END_PROGRAM)


@dataclass(frozen=True, eq=False)
class ProgramFile:
    source: Source
    text: Text
    steps: list[Step]


@dataclass(eq=False)
class Program:
    """One program of a file.

    `name` is its own name, if any. `declared_sub` is set if its header says it is a subprogram.
    """

    file: ProgramFile
    name: str = ""
    declared_sub: bool = False
    has_begun: bool = False
    steps: list[Step] = field(default_factory=list)

    def has(self, *kinds: Do) -> bool:
        return any(step.do in kinds for step in self.steps)

    @cached_property
    def looks_like_sub(self) -> bool:
        ends = self.has(Do.END, Do.END_PROGRAM)
        returns = any(step.do is Do.RETURN and not step.optional for step in self.steps)
        return self.declared_sub or (returns and not ends)

    @cached_property
    def has_conditions(self) -> bool:
        return any(step.conditional for step in self.steps)

    @cached_property
    def labels(self) -> dict[str | None, list[int]]:
        positions = defaultdict(list)
        for position, step in enumerate(self.steps):
            if step.do is Do.LABEL:
                positions[step.name].append(position)
        return dict(positions)

    @cached_property
    def loop_ends(self) -> dict[int, int]:
        opened, ends = [], {}
        for position, step in enumerate(self.steps):
            if step.do is Do.LOOP:
                opened.append(position)
            elif step.do is Do.END_LOOP and opened:
                ends[opened.pop()] = position
        return ends

    def find(self, label: str | None, near: int, *, backwards: bool = False) -> int | None:
        """The position of a label. Block numbers may recur, so the search starts at `near`."""
        if not (positions := self.labels.get(label)):
            return None
        return positions[(bisect_left(positions, near) - backwards) % len(positions)]


def programs_of(file: ProgramFile) -> list[Program]:
    """The file's programs, and after them the subroutines that are defined inside those."""
    current = Program(file)
    programs, defined = [current], []
    for step in _with_conditions_marked(file.steps):
        if step.do is Do.DEFINE:
            defined.append(current := Program(file, step.name or "", declared_sub=True))
        elif step.do is Do.END_DEFINE:
            current = programs[-1]
        elif step.do in (Do.PROGRAM, Do.SUBPROGRAM):
            if current.has_begun:  # else the header only names it
                programs.append(current := Program(file))
            current.name = current.name or step.name or ""
            current.declared_sub |= step.do is Do.SUBPROGRAM
        elif step.do is not Do.TAPE_MARK or current.has_begun:
            current.steps.append(step)
            current.has_begun |= step.do in _SUBSTANCE
    if defined and not programs[0].has(*TOOL_STEPS, Do.CALL):
        del programs[0]  # the file only holds subroutines
    return programs + defined


def _with_conditions_marked(steps: list[Step]) -> list[Step]:
    depth = 0
    for step in steps:
        depth = max(0, depth + (step.do is Do.IF) - (step.do is Do.END_IF))
        if step.do in (Do.PROGRAM, Do.SUBPROGRAM, Do.END_DEFINE):
            depth = 0
        step.conditional |= depth > 0
    return steps


class Library:
    def __init__(self, files: Sequence[ProgramFile]) -> None:
        self.programs = {file: programs_of(file) for file in files}
        self._by_name: dict[str, list[Program]] = defaultdict(list)
        self._by_file_name: dict[str, list[Program]] = defaultdict(list)
        for file, programs in self.programs.items():
            self._by_file_name[program_key(file.source.name)].append(programs[0])
            for program in programs:
                self._by_name[program_key(program.name)].append(program)

    def called(self, step: Step, caller: Program) -> tuple[list[Program], int | None]:
        """The programs that a call may mean, and how many times it runs them."""
        if not step.name:
            return [caller] * (step.name is not None), step.times
        found = self._named(step.name, caller)
        # Fanuc's M98 P31234 runs O1234 three times.
        if not found and step.times == 1 and re.fullmatch("[0-9]{5,8}", step.name):
            return self._named(step.name[-4:], caller), int(step.name[:-4]) or 1
        return found, step.times

    def _named(self, name: str, caller: Program) -> list[Program]:
        key = program_key(name)
        # A file's name need not be its program's: 12.nc may hold O7, which calls a missing O12.
        by_file = [p for p in self._by_file_name.get(key, []) if p is not caller or not p.name]
        found = list(dict.fromkeys([*self._by_name.get(key, []), *by_file])) if key else []
        in_file = [program for program in found if program.file is caller.file]
        in_folder = [p for p in found if p.file.source.folder == caller.file.source.folder]
        return in_file or in_folder or found

    def subprograms(self) -> set[Program]:
        """The programs that another program calls."""
        return {
            target
            for programs in self.programs.values()
            for program in programs
            for step in program.steps
            if step.do is Do.CALL
            for target in self.called(step, program)[0][:1]
            if target is not program
        }
