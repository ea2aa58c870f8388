"""Randomised marking (Fiat and others 1991). A key of 1 is a mark."""

from toolswitch_core.compiled import hook
from toolswitch_core.engine import Policy, Removal
from toolswitch_core.engine.state import State, ToolList, Tools
from toolswitch_core.policies.draws import draw_below


@hook
def _use(state: State, tools: Tools, tool: int) -> None:
    tools[tool].key = 1


@hook
def _pick(state: State, tools: Tools, loaded: ToolList) -> int:
    unmarked = 0
    for tool in loaded:
        unmarked += tools[tool].key == 0 and tools[tool].last_used != state.period
    if unmarked == 0:
        for tool in loaded:
            tools[tool].key = 0
    while True:
        tool = loaded[draw_below(state, len(loaded))]
        if tools[tool].key == 0 and tools[tool].last_used != state.period:
            return tool


POLICY = Policy(
    name="marking",
    title="Random marking",
    rule="Marks used tools and removes unmarked ones at random; with none left, clears all marks.",
    measure="1 if marked",
    removal=Removal.PICKED,
    use=_use,
    pick=_pick,
    effort=(100, 1),
    pick_reason="Chance picks {} from the tools without a mark.",
    flag="marked",
    reset_reason="The unmarked tools ran out, so all marks are wiped. Chance picks {}.",
    instruction=(
        "take out any tool without a mark; mark each tool as it is used, and wipe the marks once "
        "all have one"
    ),
    difficulty=8,
    needs_computer=False,
)
