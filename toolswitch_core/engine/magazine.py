"""The magazine as one record, and what can be done to it. `serving` decides when."""

from typing import NamedTuple

from toolswitch_core.compiled import hot_helper
from toolswitch_core.engine import queue
from toolswitch_core.engine.layouts import Int32, Struct, dtype_of
from toolswitch_core.engine.shelves import Nodes, Shelves, unshelve
from toolswitch_core.engine.spans import Span
from toolswitch_core.engine.state import NO_TOOL, Job, State, ToolList, Tools


class Move(Struct):
    period: Int32
    tool: Int32
    removed: bool


MOVE = dtype_of(Move)


class Magazine(NamedTuple):
    """The removable tools stand in order on `shelves`, or else in the queue through `tools`."""

    state: State
    tools: Tools
    loaded: ToolList  # the first `state.held` are S_t, in no order
    chosen: ToolList  # the set J that is to leave
    shelved: bool
    shelves: Shelves
    nodes: Nodes
    moves: Span[Move]  # a ring of the latest ones; its length is a power of two, and 1 keeps none


@hot_helper
def holds(magazine: Magazine, tool: int) -> bool:
    return magazine.tools[tool].slot != NO_TOOL


@hot_helper
def protect(magazine: Magazine, job: Job) -> None:
    """Keep the job's tools from being removed for one another."""
    if len(job) == 1:
        return
    for tool in job:
        entry = magazine.tools[tool]
        entry.last_used = magazine.state.period
        if magazine.shelved and entry.size > 0:
            unshelve(magazine.tools, magazine.shelves, magazine.nodes, tool)


@hot_helper
def load(magazine: Magazine, tool: int) -> None:
    state, entry = magazine.state, magazine.tools[tool]
    magazine.loaded[state.held] = tool
    entry.slot, entry.loaded_at = state.held, state.period
    state.held += 1
    state.free -= entry.size
    _log(state, magazine.moves, tool, False)
    state.loads += 1


@hot_helper
def remove(magazine: Magazine, tool: int) -> None:
    state, tools = magazine.state, magazine.tools
    if magazine.shelved:
        unshelve(tools, magazine.shelves, magazine.nodes, tool)
    else:
        queue.take_out(tools, tool)
    entry = tools[tool]
    state.held -= 1
    last = magazine.loaded[state.held]
    magazine.loaded[entry.slot], tools[last].slot = last, entry.slot
    entry.slot = NO_TOOL
    state.free += entry.size
    _log(state, magazine.moves, tool, True)
    state.removals += 1
    state.slots_removed += entry.size
    state.seconds += entry.seconds


@hot_helper
def _log(state: State, moves: Span[Move], tool: int, removed: bool) -> None:
    if len(moves) > 1:
        move = moves[(state.loads + state.removals) & (len(moves) - 1)]
        move.period, move.tool, move.removed = state.period, tool, removed
