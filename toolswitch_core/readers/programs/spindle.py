"""From the steps that are run to the tools that reach the spindle."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby

from toolswitch_core.readers.programs.machine import Machine
from toolswitch_core.readers.programs.steps import NO_TOOL, SIGNS_OF_USE, Caveat, Caveats, Do, Step


@dataclass(slots=True)
class _Ready:
    """A tool that is selected but not yet changed in.

    `after_a_cut` tells a turret's T word, which follows a cut, from a preselection, which follows a
    change.
    """

    step: Step
    tool: str | None
    after_a_cut: bool
    has_cut: bool = False
    has_its_offset: bool = False


def tools_used(trace: Sequence[Step], machine: Machine, caveats: Caveats) -> list[str]:
    """One run's requests. Tool 0, and the tool that is already in use, are none."""
    spindle = _Spindle(machine, caveats, t_changes=changes_by_t(trace, machine))
    for step in trace:
        spindle.take(step)
    spindle.finish()
    return [tool for tool, _ in groupby(t for t in spindle.tools if t != NO_TOOL) if tool]


def changes_by_t(trace: Sequence[Step], machine: Machine) -> bool:
    """Whether a T word alone changes the tool. On a mill it does not, even in a file without M6."""
    on_a_turret = machine.turns and not any(step.do is Do.CHANGE for step in trace)
    return on_a_turret or not machine.has_changer


class _Spindle:
    def __init__(self, machine: Machine, caveats: Caveats, t_changes: bool) -> None:
        self.tools: list[str | None] = []
        self._machine, self._caveats, self._t_changes = machine, caveats, t_changes
        self._tool_of = cache(machine.tool)
        self._ready: dict[str, list[_Ready]] = {}  # for each spindle
        self._offset: str | None = ""
        self._has_changed = self._has_cut = self._began_unselected = False
        self._in_use = False  # whether the tool in the spindle has cut
        self._unnumbered: tuple[Caveat, Step] | None = None  # told if a cut follows

    def take(self, step: Step) -> None:
        if step.do in SIGNS_OF_USE:
            self._note_use(step)
            return
        if step.block_delete:
            self._caveats.add(Caveat.OPTIONAL, step)
        if step.do is Do.CHANGE:
            self._change(step)
        else:
            self._select(step)

    def finish(self) -> None:
        for spindle in self._ready:
            # A program that opens with a bare M6 changes in what its last run selected last.
            self._give_up(spindle, NO_TOOL, cuts_anyway=self._began_unselected)

    def _note_use(self, step: Step) -> None:
        self._watch_for_unnumbered(step)
        self._has_cut |= step.do is Do.CUT
        offsets_follow_tools = [self._offset] == self.tools[-1:]  # some shops use H1 for all
        for ready in (queue[0] for queue in self._ready.values() if queue):
            ready.has_cut |= step.do is Do.CUT
            ready.has_its_offset |= offsets_follow_tools and step.name == ready.tool
        if step.do is Do.OFFSET:
            self._offset = step.name

    def _watch_for_unnumbered(self, step: Step) -> None:
        """Warn where a tool cuts that no T word has named."""
        waiting = [ready.tool for queue in self._ready.values() for ready in queue]
        if step.do is Do.CUT:
            self._in_use = True
            if self._unnumbered:
                self._caveats.add(*self._unnumbered)
        elif step.do is Do.FEED_MOVE:
            if not (self.tools or waiting or self._began_unselected):
                self._caveats.add(Caveat.UNNUMBERED, step)
        elif step.do is Do.HAND_CHANGE:
            if self._in_use:
                self._unnumbered = Caveat.BY_HAND, step
        elif [self._offset] == self.tools[-1:] and step.name not in (
            self._offset,
            NO_TOOL,
            *waiting,
        ):
            self._unnumbered = Caveat.BY_HAND, step

    def _put_in(self, tool: str | None, step: Step) -> None:
        self.tools.append(tool)
        self._in_use = False
        cancels_offset = self._machine.turns and step.do is Do.SELECT  # a lathe's T0
        self._unnumbered = None if tool != NO_TOOL or cancels_offset else (Caveat.UNNUMBERED, step)

    def _select(self, step: Step) -> None:
        tool = self._tool_of(step)
        if tool is None:
            self._caveats.add(Caveat.VARIABLE, step)
        elif tool == NO_TOOL and (step.name or "").strip("0."):
            self._caveats.add(Caveat.OFFSET_ONLY, step)
        if step.spindle not in self._ready and self._ready:
            self._caveats.add(Caveat.SPINDLES, step)
        if step.do is not Do.QUEUE:
            self._give_up(step.spindle, tool)
        if step.do is Do.LOAD or self._t_changes:
            self._put_in(tool, step)
            self._has_changed = True
        else:
            self._ready[step.spindle].append(_Ready(step, tool, self._has_cut))

    def _change(self, step: Step) -> None:
        # A block that names no spindle means the master spindle, whichever that is.
        queue = self._ready.get(step.spindle) or next(filter(None, self._ready.values()), None)
        if queue:
            self._put_in(queue.pop(0).tool, step)
        elif not (self._has_changed or self._t_changes):
            self._began_unselected = True
            self._caveats.add(Caveat.UNSELECTED, step)
        elif self._in_use and not self._t_changes:
            self._unnumbered = Caveat.UNNUMBERED, step
        self._has_changed, self._has_cut = True, False

    def _give_up(self, spindle: str, successor: str | None, cuts_anyway: bool = False) -> None:
        """Settle the selections that no change took: count those that cut, and note the others."""
        for ready in self._ready.get(spindle, ()):
            if ready.tool in (NO_TOOL, None, *self.tools[-1:]):
                continue
            on_a_turret = self._machine.turns and ready.after_a_cut
            in_use = cuts_anyway or on_a_turret or ready.has_its_offset or not self._has_changed
            if ready.has_cut and in_use:
                self.tools.append(ready.tool)
                self._caveats.add(Caveat.UNCHANGED, ready.step)
            elif ready.tool != successor:
                self._caveats.add(Caveat.PRESELECTED, ready.step)
        self._ready[spindle] = []
