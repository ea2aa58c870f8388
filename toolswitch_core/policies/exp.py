"""Exponential smoothing (Matzliach and Tzur 1998): 1 / P(i).

In the first block of `length` periods, P(i) = n(i, t-1) / (t-1). At the end of each block, P(i)
becomes (1 - alpha) * P(i) + alpha * (the count in that block) / length.
"""

from toolswitch_core.compiled import hook, hot_helper
from toolswitch_core.engine import Policy, Removal, Voice
from toolswitch_core.engine.state import Memory, State, ToolList, Tools

FLOOR = 1e-9  # ours: the paper does not say what 1 / 0 is


@hot_helper
def _close_blocks(state: State, tools: Tools) -> None:
    """`value` is P, `mark` the count in the open block, `state.counter` the periods before it."""
    while state.period > state.counter + state.length:
        state.counter += state.length
        state.stale = True
        for tool in tools:
            tool.value = (1 - state.alpha) * tool.value + state.alpha * tool.mark / state.length
            tool.key, tool.mark = 1 / max(tool.value, FLOOR), 0


@hook
def _use(state: State, tools: Tools, tool: int) -> None:
    _close_blocks(state, tools)
    tools[tool].mark += 1
    if state.period <= state.length:
        tools[tool].key = 1 / tools[tool].mark
    if state.period < state.length:  # the P that will be in force in the block's last period
        tools[tool].value = tools[tool].mark / (state.length - 1)


@hook
def _rank(state: State, tools: Tools, loaded: ToolList, memory: Memory) -> None:
    _close_blocks(state, tools)
    first_block = state.period <= state.length
    state.scale = max(state.period - 1, 1) if first_block else 1
    if first_block and state.loaded_at_start:  # the floor alone does not grow with the scale
        for number in loaded:
            tool = tools[number]
            if tool.last_used == 0:
                tool.key, state.stale = 1 / FLOOR / state.scale, True


POLICY = Policy(
    name="exp",
    title="Smoothed frequency",
    rule="Like frequency, but recent blocks of periods count for more than old ones.",
    measure="1 ÷ smoothed probability",
    removal=Removal.WEIGHTED,
    use=_use,
    rank=_rank,
    parameters=("max_set", "alpha", "length"),
    voice=Voice(
        "has lately gone longest between uses", "have lately gone longest between uses", "every #"
    ),
    instruction=(
        "take out the tool used least of late, sparing wide ones; this takes a computer at the "
        "machine that is told each job"
    ),
    difficulty=10,
    by_hand=True,
    on_paper=(
        "A tool's distance is 1 ÷ P. In periods 1 to {length}, P is the share of the earlier "
        "periods that needed the tool. After every {length} periods, P becomes (1 − {alpha}) × "
        "the P of the last of them + {alpha} × the share of them that needed the tool, and stays "
        "so for the next {length}. A P of 0 counts as 0.000000001."
    ),
    unused_at_start="has a P of 0",
)
