"""SIEVE (Zhang and others 2024). A key of 1 means used again since the hand last passed."""

from toolswitch_core.compiled import hook
from toolswitch_core.engine import Policy, Removal
from toolswitch_core.engine.state import NO_TOOL, State, ToolList, Tools


@hook
def _use(state: State, tools: Tools, tool: int) -> None:
    tools[tool].key = tools[tool].loaded_at != state.period


@hook
def _pick(state: State, tools: Tools, loaded: ToolList) -> int:
    if tools[state.hand].newer == state.hand:  # a student has taken that tool out of the queue
        state.hand = NO_TOOL
    while True:
        tool = tools[NO_TOOL].newer if state.hand == NO_TOOL else state.hand
        state.hand = tools[tool].newer
        if tools[tool].key == 0 and tools[tool].last_used != state.period:
            return tool
        tools[tool].key = 0


POLICY = Policy(
    name="sieve",
    title="Sieve",
    rule="A hand circles from old tools to new and removes the first unused since its last pass.",
    measure="1 if used since the hand passed",
    removal=Removal.OLDEST_LOAD,
    use=_use,
    pick=_pick,
    pick_reason="The hand stops at {}, unused since it last came by.",
    flag="used",
    instruction=(
        "go on round the tools in the order they went in, and take out the first that has not "
        "been used since you last passed it"
    ),
    difficulty=7,
    needs_computer=False,
    by_hand=True,
    on_paper=(
        "Keep the tools in a queue. At the end of a period, a tool that it loaded joins the back, "
        "unmarked, and a tool that was a hit gets a mark. A hand starts at the front. When a tool "
        "does not fit, look at the tool under the hand: if it is marked or needed now, wipe any "
        "mark, and otherwise remove it. Either way, move the hand to the next tool, or to the "
        "front if there is none behind. Repeat until there is room. The hand then stays where it "
        "is."
    ),
    unused_at_start="has no mark",
)
