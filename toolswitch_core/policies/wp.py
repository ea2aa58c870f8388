"""Weighted probabilistic (Matzliach and Tzur 1998): t / n(i, t)."""

from toolswitch_core.compiled import hook
from toolswitch_core.engine import Policy, Removal, Voice
from toolswitch_core.engine.state import Memory, State, ToolList, Tools

UNSEEN_USES = 0.5  # ours: what a tool loaded at the start counts until it is first needed


@hook
def _start(state: State, tools: Tools, loaded: ToolList, memory: Memory) -> None:
    for tool in loaded:
        tools[tool].key = 1 / UNSEEN_USES


@hook
def _use(state: State, tools: Tools, tool: int) -> None:
    tools[tool].key = 1 / tools[tool].uses


@hook
def _rank(state: State, tools: Tools, loaded: ToolList, memory: Memory) -> None:
    state.scale = state.period


POLICY = Policy(
    name="wp",
    title="Frequency",
    rule="Removes the set of tools needed least often so far, relative to its size.",
    measure="periods so far ÷ times needed",
    removal=Removal.WEIGHTED,
    start=_start,
    use=_use,
    rank=_rank,
    parameters=("max_set",),
    voice=Voice("goes longest between uses", "go longest between uses", "every #"),
    instruction="take out the tool for which its uses so far, times its slots, come to least",
    equal_sizes_instruction="take out the tool that has been used least often so far",
    difficulty=5,
    for_operators=True,
    needs_computer=False,
    by_hand=True,
    on_paper=(
        "A tool's distance is the present period ÷ the number of periods so far that needed it. "
        "The count goes on when a tool is removed and comes back."
    ),
    unused_at_start="counts as needed half a time",
)
