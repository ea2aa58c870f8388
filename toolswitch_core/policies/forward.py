"""The static benchmark: periods until the next need, with "never" as period 2T.

Our reconstruction of the heuristic that the paper outlines. With equal sizes it is optimal
(Belady 1966; Tang and Denardo 1988).
"""

from toolswitch_core.compiled import hook
from toolswitch_core.engine import WHOLE_FUTURE, Policy, Removal, Voice
from toolswitch_core.engine.state import Memory, State, ToolList, Tools


@hook
def _start(state: State, tools: Tools, loaded: ToolList, memory: Memory) -> None:
    for number in loaded:
        tool = tools[number]
        tool.key = tool.next_need or state.never


@hook
def _use(state: State, tools: Tools, tool: int) -> None:
    tools[tool].key = tools[tool].next_need or state.never


@hook
def _rank(state: State, tools: Tools, loaded: ToolList, memory: Memory) -> None:
    state.offset = -state.period


POLICY = Policy(
    name="forward",
    title="Static heuristic",
    rule="Knows every request, and removes the set needed latest, relative to its size.",
    measure="periods until next needed",
    removal=Removal.WEIGHTED,
    start=_start,
    use=_use,
    rank=_rank,
    window=lambda options: WHOLE_FUTURE,
    parameters=("max_set",),
    offline=True,
    voice=Voice("is needed latest", "are needed latest"),
    by_hand=True,
    on_paper=(
        "A tool's distance is the period in which it is next needed minus the present period. If "
        "it is never needed again, take period {never}."
    ),
)
