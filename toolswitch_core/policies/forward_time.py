"""The static benchmark for seconds: `time-saver`'s choice, with the true distances.

A tool that is never needed again would hold its slots to the end, so its distance runs to T + 1.
With equal sizes and equal times it is Belady's rule, and optimal.
"""

from toolswitch_core.compiled import hook
from toolswitch_core.engine import WHOLE_FUTURE, Policy, Removal
from toolswitch_core.engine.state import Memory, State, ToolList, Tools
from toolswitch_core.policies import time_saver


@hook
def _rank(state: State, tools: Tools, loaded: ToolList, memory: Memory) -> None:
    state.stale, after_the_end = True, state.never // 2 + 1
    for number in loaded:
        tool = tools[number]
        time_saver.weigh(state, tool, (tool.next_need or after_the_end) - state.period)


POLICY = Policy(
    name="forward-time",
    title="Static heuristic for time",
    rule="Knows every request, and removes the set that costs the least time to give up.",
    measure=time_saver.MEASURE,
    removal=Removal.LEAST_LOSS,
    rank=_rank,
    window=lambda options: WHOLE_FUTURE,
    offline=True,
    effort=(150, 3),
    weighs_time=lambda options: True,
    voice=time_saver.VOICE,
)
