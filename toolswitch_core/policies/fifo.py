"""First in, first out."""

from toolswitch_core.compiled import hook
from toolswitch_core.engine import Policy, Removal, Voice
from toolswitch_core.engine.state import Memory, State, ToolList, Tools


@hook
def _show_age(state: State, tools: Tools, loaded: ToolList, memory: Memory) -> None:
    for tool in loaded:
        tools[tool].key = state.period - tools[tool].loaded_at


POLICY = Policy(
    name="fifo",
    title="First in, first out",
    rule="Removes the tool loaded earliest, one by one, until there is room.",
    measure="periods since loaded",
    removal=Removal.OLDEST_LOAD,
    rank=_show_age,
    effort=(30, 0),
    voice=Voice("was loaded first", "were loaded first", "age #"),
    instruction="take out the tool that went in first",
    difficulty=2,
    for_operators=True,
    needs_computer=False,
    by_hand=True,
    on_paper=(
        "When a tool does not fit, remove the tool that was loaded earliest, and repeat until "
        "there is room. A hit does not change the order."
    ),
)
