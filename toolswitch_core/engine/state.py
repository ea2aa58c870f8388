"""The records that the engine shares with a policy's hooks. They hold nothing of the future."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.engine.layouts import Int16, Int32, Struct, Unsigned16, dtype_of
from toolswitch_core.engine.spans import Span

NO_TOOL = -1  # it has a record too, with a key of minus infinity, which spares many a test
MAX_SOURCES = 4


class Tool(Struct):
    """What counts periods or requests has 64 bits, since a live magazine never starts afresh."""

    # Kept by the engine.
    size: Int16  # v_i; 0 for a resident tool
    slot: Int16  # index in the list of loaded tools, or NO_TOOL
    older: Int16  # its neighbours in the queue
    newer: Int16
    shelf: Int16
    leaf: Unsigned16
    next_need: Int32  # period, if it lies inside the policy's window; else 0
    last_used: int  # period; equals the present one while the tool may not be removed
    loaded_at: int  # period
    uses: int  # completed jobs that needed the tool
    order: int  # position of its last request, which settles ties
    seconds: float  # that one switch of it takes
    # Kept by the policy.
    mark: int
    key: float  # distance = key * state.scale + state.offset
    value: float


class State(Struct):
    # Kept by the engine.
    period: int  # t, counted from 1
    free: int  # slots: K - B(t)
    need: int  # slots still to be freed
    held: int  # tools loaded, the resident ones aside
    loaded_at_start: int
    requests: int
    loads: int
    removals: int
    slots_removed: int
    seconds: float  # of the removals so far
    window: int  # jobs in view beyond the present one
    never: int  # period 2T once the window reaches past the end; else 0
    max_set: int  # L
    alpha: float
    length: int
    shelf_count: int
    score: float  # of the best set so far
    stopped: bool  # Python sets it to abandon the run
    # Kept by the policy.
    stale: bool  # set it after changing keys anywhere but in `use`
    scale: float
    offset: float
    random: np.uint64
    hand: int
    counter: int
    trust: Annotated[list[float], ("f8", MAX_SOURCES)]  # see `Policy.sources`


TOOL, STATE = dtype_of(Tool), dtype_of(State)
Tools = Span[Tool]
ToolList = Span[Int32]
Job = ToolList
Memory = NDArray[np.float64]
