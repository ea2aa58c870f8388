"""Follows calls, repeats and jumps, and lists the tool steps in the order that they are run.

No variable is evaluated. Where the way depends on one, every step that can be reached is run once,
in the order written. A stretch of steps therefore always gives the same list, which is kept and
multiplied: a runaway repeat is refused before it is unrolled.
"""

from bisect import bisect_right
from dataclasses import dataclass, field
from heapq import heappop, heappush
from operator import attrgetter

from toolswitch_core.readers.messages import problem
from toolswitch_core.readers.programs.library import Library, Program
from toolswitch_core.readers.programs.steps import (
    MAX_STEPS,
    SIGNS_OF_USE,
    TOOL_STEPS,
    Caveat,
    Caveats,
    Do,
    Step,
    too_long,
)

MAX_DEPTH = 40

_EXITS = (Do.RETURN, Do.END, Do.END_PROGRAM, Do.TAPE_MARK, Do.END_LABEL)


@dataclass(frozen=True)
class _Stretch:
    """Steps `start` up to `stop` of a program. `by_label` says that a label was called."""

    program: Program
    start: int
    stop: int
    by_label: bool = False

    def holds(self, position: int) -> bool:
        """Whether a position is inside. A called label may also jump to blocks before it."""
        return (self.by_label or self.start <= position) and position < self.stop


@dataclass
class _Walk:
    """One pass over a stretch. `ways` are the positions that are still to be followed."""

    stretch: _Stretch
    ways: list[int]
    seen: set[int] = field(default_factory=set)
    trace: list[Step] = field(default_factory=list)
    uses_tools: bool = False
    comes_back: bool = False  # false if every way ends the whole run
    jumps_anywhere: bool = False  # whether a variable has chosen a jump's target
    resumes_at: set[str] = field(default_factory=set)  # the caller's blocks that M99 P names


class Interpreter:
    def __init__(self, library: Library, caveats: Caveats) -> None:
        self.reached: set[Step] = set()
        self._library, self._caveats = library, caveats
        self._done: dict[_Stretch, _Walk] = {}
        self._running: list[_Stretch] = []
        self._steps_followed = self._steps_listed = 0

    def run(self, program: Program) -> list[Step]:
        trace = self._walk(_Stretch(program, 0, len(program.steps))).trace
        self._steps_listed += len(trace)
        return trace

    def _walk(self, stretch: _Stretch) -> _Walk:
        walk = _Walk(stretch, [stretch.start])
        self._running.append(stretch)
        while walk.ways:
            at = heappop(walk.ways)
            if not stretch.holds(at):
                walk.comes_back = True
            elif at not in walk.seen:
                walk.seen.add(at)
                for following in self._step(walk, at):
                    heappush(walk.ways, following)
        self._running.pop()
        return walk

    def _step(self, walk: _Walk, at: int) -> list[int]:
        """Carries out one step, and gives the positions that may come next."""
        step = walk.stretch.program.steps[at]
        self._steps_followed += 1
        if self._steps_followed > MAX_STEPS:
            raise too_long(step)
        self.reached.add(step)
        if step.caveat:
            self._caveats.add(step.caveat, step)
        if step.do in TOOL_STEPS or step.do in SIGNS_OF_USE:
            walk.trace.append(step)
            walk.uses_tools |= step.do in TOOL_STEPS
        elif step.do is Do.IF:
            self._caveats.add(Caveat.LOOP, step)
        elif step.do is Do.JUMP:
            return self._jump(walk, at, step.name)
        elif step.do in _EXITS:
            return self._leave(walk, at)
        elif step.do in (Do.CALL, Do.REPEAT, Do.LOOP):
            return self._descend(walk, at)
        return [at + 1]

    def _jump(self, walk: _Walk, at: int, label: str | None) -> list[int]:
        program = walk.stretch.program
        step, target = program.steps[at], None if label is None else program.find(label, at)
        if step.optional or target is None or target in walk.seen:
            self._caveats.add(Caveat.LOOP, step)
        if label is None and not walk.jumps_anywhere:
            walk.jumps_anywhere = True
            return [at + 1, *filter(walk.stretch.holds, program.labels.get(None, []))]
        if target is None:
            return [at + 1]
        return [at + 1, target] if step.optional else [target]

    def _leave(self, walk: _Walk, at: int) -> list[int]:
        step, in_main = walk.stretch.program.steps[at], len(self._running) == 1
        if step.do is Do.END_LABEL and not walk.stretch.by_label:
            return [at + 1]
        if step.label and in_main:  # M99 P10 in a main program is a jump
            return self._jump(walk, at, step.label)
        if step.label or step.optional:
            self._caveats.add(Caveat.LOOP, step)
        elif step.do is Do.RETURN and in_main and not walk.stretch.program.looks_like_sub:
            self._caveats.add(Caveat.ENDLESS, step)
        walk.comes_back |= step.do is not Do.END
        if step.label:  # Fanuc returns to the caller's block, and Haas jumps to the subprogram's
            walk.resumes_at.add(step.label)
            if (own := walk.stretch.program.find(step.label, at)) is not None:
                return [own] + [at + 1] * step.optional
        return [at + 1] * step.optional

    def _descend(self, walk: _Walk, at: int) -> list[int]:
        program = walk.stretch.program
        step, following = program.steps[at], program.loop_ends.get(at, at) + 1
        stretch, times = self._body(program, at)
        if times is None:  # counted once, and a repeated part has had its first pass
            times = int(step.do is not Do.REPEAT)
            if not step.built_in:
                self._caveats.add(Caveat.LOOP, step)
        if not (stretch and times and (inner := self._inner(stretch, step))):
            return [following]
        if step.block_delete and inner.uses_tools:
            self._caveats.add(Caveat.OPTIONAL, step)
        self._extend(walk, inner, times if inner.comes_back else 1, step)
        resumed = (program.find(label, at) for label in inner.resumes_at if not stretch.by_label)
        ways = [position for position in resumed if position is not None]
        return [following, *ways] if inner.comes_back or step.optional else []

    def _body(self, program: Program, at: int) -> tuple[_Stretch | None, int | None]:
        """What a call, loop or repeat runs, and how often."""
        step = program.steps[at]
        if step.do is Do.CALL:
            return self._called(program, at)
        if step.do is Do.LOOP:
            end = program.loop_ends.get(at)
            return (_Stretch(program, at + 1, end), step.times) if end else (None, None)
        part = _repeated(program, at)
        if part and part.by_label:  # controls differ on repeating a label that lies ahead
            self._caveats.add(Caveat.LOOP, step)
        return part, step.times if part else None

    def _called(self, caller: Program, at: int) -> tuple[_Stretch | None, int | None]:
        step = caller.steps[at]
        programs, times = self._library.called(step, caller)
        if len(programs) > 1:
            self._caveats.add(Caveat.AMBIGUOUS, step)
        for program in programs[:1]:
            start = program.find(step.label, at * (program is caller)) if step.label else 0
            if start is not None:
                return _Stretch(program, start, len(program.steps), bool(step.label)), times
        if not step.built_in:
            self._caveats.add(Caveat.COMPUTED_CALL if step.name is None else Caveat.MISSING, step)
        return None, 0

    def _inner(self, stretch: _Stretch, step: Step) -> _Walk | None:
        if stretch in self._running:
            cycle = self._running[self._running.index(stretch) :]
            if any(each.program.has_conditions for each in cycle):
                self._caveats.add(Caveat.LOOP, step)
                return None
        if len(self._running) > MAX_DEPTH:
            raise problem(
                step.file,
                f"calls and repeats nest deeper than the limit of {MAX_DEPTH}. Check whether a "
                "subprogram calls itself (recursion), or lacks its end.",
                step.line,
            )
        if stretch not in self._done:
            self._done[stretch] = self._walk(stretch)
        return self._done[stretch]

    def _extend(self, walk: _Walk, inner: _Walk, times: int, step: Step) -> None:
        if not inner.uses_tools:  # one cut says as much as any number
            walk.trace += {(each.do, each.name): each for each in inner.trace}.values()
            return
        if self._steps_listed + len(walk.trace) + len(inner.trace) * times > MAX_STEPS:
            raise too_long(step)
        walk.trace += inner.trace * times
        walk.uses_tools = True


def _repeated(program: Program, at: int) -> _Stretch | None:
    step = program.steps[at]
    start = program.find(step.name, at, backwards=True)
    if start is None:
        return None
    last = program.find(step.label or "ENDLABEL", start)  # Siemens may end a part by that label
    if last is not None and last >= start and (step.label or not start < at < last):
        line = program.steps[last].line  # the whole of the last block belongs to the part
        return _Stretch(program, start, bisect_right(program.steps, line, key=attrgetter("line")))
    if step.label:
        return None
    ahead = _Stretch(program, start, len(program.steps), by_label=True)
    return _Stretch(program, start, at) if start < at else ahead
