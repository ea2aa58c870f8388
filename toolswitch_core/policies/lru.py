"""Least recently used, one tool at a time until there is room."""

from toolswitch_core.compiled import hook
from toolswitch_core.engine import Policy, Removal, Voice
from toolswitch_core.engine.state import Memory, State, ToolList, Tools


@hook
def _show_age(state: State, tools: Tools, loaded: ToolList, memory: Memory) -> None:
    for tool in loaded:
        tools[tool].key = state.period - tools[tool].last_used


POLICY = Policy(
    name="lru",
    title="Least recently used",
    rule="Ignores size: removes the tool unused for longest, one by one, until there is room.",
    measure="periods since last needed",
    removal=Removal.OLDEST_USE,
    rank=_show_age,
    effort=(30, 0),
    voice=Voice("has waited longest", "have waited longest", "# ago"),
    instruction="take out the tool that has gone unused longest",
    difficulty=1,
    for_operators=True,
    needs_computer=False,
    by_hand=True,
    on_paper=(
        "When a tool does not fit, remove the tool that has gone unused longest, and repeat until "
        "there is room."
    ),
    unused_at_start="counts as last needed in period 0",
)
