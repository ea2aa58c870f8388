"""Least frequently used, counting since a tool was loaded (`wp` counts the whole past)."""

from toolswitch_core.compiled import hook
from toolswitch_core.engine import Policy, Removal, Voice
from toolswitch_core.engine.state import State, Tools


@hook
def _use(state: State, tools: Tools, tool: int) -> None:
    tools[tool].key = -1 if tools[tool].loaded_at == state.period else tools[tool].key - 1
    state.scale = -1  # keys are negative so that the fewest uses rank highest


POLICY = Policy(
    name="lfu",
    title="Least frequently used",
    rule="Removes the tool used least since it was loaded, one by one, until there is room.",
    measure="uses since loaded",
    removal=Removal.HIGHEST_KEY,
    use=_use,
    voice=Voice("has been used least since loading", "have been used least since loading", "#×"),
    instruction="take out the tool used least often since it went in",
    difficulty=3,
    for_operators=True,
    needs_computer=False,
    by_hand=True,
    on_paper=(
        "Count each tool's uses since it was last loaded; the request that loads it is the first. "
        "When a tool does not fit, remove the tool with the lowest count, and repeat until there "
        "is room. In a tie, take the one unused for longest."
    ),
    unused_at_start="has a count of 0",
)
