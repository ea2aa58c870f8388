"""GreedyDual-Size (Cao and Irani 1997), also known as Landlord (Young 1998).

A use gives a tool credit equal to its cost; to make room, all tools pay rent by the slot until one
has none left. Cost is proportional to size here, so a full credit is 1 a slot for every tool.
Instead of charging each tool, the rent paid so far is kept in `state.counter`.
"""

from toolswitch_core.compiled import hook
from toolswitch_core.engine import Policy, Removal, Voice
from toolswitch_core.engine.state import NO_TOOL, Memory, State, ToolList, Tools


@hook
def _use(state: State, tools: Tools, tool: int) -> None:
    tools[tool].mark = state.counter + 1


@hook
def _show_credit(state: State, tools: Tools, loaded: ToolList, memory: Memory) -> None:
    for tool in loaded:
        tools[tool].key = tools[tool].mark - state.counter


@hook
def _pick(state: State, tools: Tools, loaded: ToolList) -> int:
    poorest, least = NO_TOOL, (0, 0, 0)
    for index in loaded:
        tool = tools[index]
        standing = (int(tool.mark), int(tool.size), int(tool.order))
        if tool.last_used != state.period and (poorest == NO_TOOL or standing < least):
            poorest, least = index, standing
    state.counter = max(state.counter, tools[poorest].mark)
    return poorest


POLICY = Policy(
    name="greedy-dual",
    title="Landlord",
    rule="Charges all tools rent by the slot, and removes one out of credit, smallest first.",
    measure="credit left per slot",
    removal=Removal.PICKED,
    use=_use,
    rank=_show_credit,
    pick=_pick,
    effort=(100, 1),
    voice=Voice("has the least credit left", "have the least credit left", "credit #"),
    instruction=(
        "take out the smallest tool without a mark; mark each tool as it is used, and wipe the "
        "marks once all have one"
    ),
    difficulty=9,
    needs_computer=False,
    by_hand=True,
    on_paper=(
        "At the end of a period, each tool that it needed has a credit of 1. When a tool does not "
        "fit, remove the smallest tool with a credit of 0, and repeat until there is room. In a "
        "tie, take the one unused for longest. Whenever you must remove a tool and all that may "
        "go have a credit of 1, first set every credit to 0."
    ),
    unused_at_start="has a credit of 0",
)
