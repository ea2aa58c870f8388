"""Weighted backward distance (Matzliach and Tzur 1998): periods since the last use."""

from toolswitch_core.compiled import hook
from toolswitch_core.engine import Policy, Removal, Voice
from toolswitch_core.engine.state import Memory, State, ToolList, Tools


@hook
def _use(state: State, tools: Tools, tool: int) -> None:
    tools[tool].key = -state.period


@hook
def _rank(state: State, tools: Tools, loaded: ToolList, memory: Memory) -> None:
    state.offset = state.period


POLICY = Policy(
    name="wbd",
    title="Recency",
    rule="Weighs size: removes the set of tools unused for longest, relative to its size.",
    measure="periods since last needed",
    removal=Removal.WEIGHTED,
    use=_use,
    rank=_rank,
    parameters=("max_set",),
    voice=Voice("has waited longest", "have waited longest", "# ago"),
    instruction="take out the tool that has gone unused longest for each slot it takes",
    equal_sizes_instruction="take out the tool that has gone unused longest",
    difficulty=4,
    for_operators=True,
    needs_computer=False,
    by_hand=True,
    on_paper=(
        "A tool's distance is the present period minus the period in which it was last needed."
    ),
    unused_at_start="counts as last needed in period 0",
)
