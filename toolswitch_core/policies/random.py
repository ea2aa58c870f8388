"""The random baseline of Matzliach and Tzur (1998)."""

from toolswitch_core.compiled import hook
from toolswitch_core.engine import Policy, Removal
from toolswitch_core.engine.state import State, ToolList, Tools
from toolswitch_core.policies.draws import draw_below


@hook
def _pick(state: State, tools: Tools, loaded: ToolList) -> int:
    while True:
        tool = loaded[draw_below(state, len(loaded))]
        if tools[tool].last_used != state.period:
            return tool


POLICY = Policy(
    name="random",
    title="Random",
    rule="Removes tools chosen at random, one by one, until there is room.",
    removal=Removal.PICKED,
    pick=_pick,
    pick_reason="Chance picks {}.",
    instruction="take out a tool chosen at random",
    difficulty=6,
    needs_computer=False,
)
