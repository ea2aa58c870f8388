"""True distances inside a window of W jobs; beyond it, W + `adaptive`'s forecast from its end.

With W = 0 this is `adaptive`. Once the last job is in view nothing is left to estimate, so with
W >= T it is `forward`.
"""

from toolswitch_core.compiled import hook
from toolswitch_core.engine import Policy, Removal
from toolswitch_core.engine.state import State, ToolList, Tools
from toolswitch_core.policies import adaptive
from toolswitch_core.policies.predict_memory import MODEL, Models


@hook
def _rank(state: State, tools: Tools, loaded: ToolList, memory: Models) -> None:
    if not state.never:
        adaptive.forecast(state, tools, loaded, memory)
    state.stale = True
    for number in loaded:
        tool = tools[number]
        known = tool.next_need or state.never
        tool.key = known - state.period if known else state.window + tool.value


POLICY = Policy(
    name="lookahead",
    title="Lookahead",
    rule="Knows the next W jobs, estimates beyond, and removes the set needed latest for its size.",
    measure="periods until next needed, estimated beyond the window",
    removal=Removal.WEIGHTED,
    start=adaptive.note_start,
    see=adaptive.learn,
    use=adaptive.note_use,
    rank=_rank,
    memory=adaptive.new_memory,
    memory_type=MODEL,
    window=lambda options: options.window,
    parameters=("max_set", "window"),
    effort=(600, 3),
    voice=adaptive.POLICY.voice,
    instruction=(
        "take out the tool that the coming jobs need last; if they need none of several, let "
        "toolswitch choose"
    ),
    difficulty=13,
)
