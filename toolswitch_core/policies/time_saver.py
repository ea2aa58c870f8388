"""Saves seconds: a tool's weight is its switch time / `adaptive`'s distance.

That is the time that keeping the tool saves in each period. `engine.least_loss` chooses the set.
"""

from toolswitch_core.compiled import hook, hot_helper
from toolswitch_core.engine import Policy, Removal, Voice
from toolswitch_core.engine.state import State, Tool, ToolList, Tools
from toolswitch_core.policies import adaptive
from toolswitch_core.policies.predict_memory import MODEL, Models

MEASURE = "seconds a switch takes ÷ periods until next needed"
VOICE = Voice("costs the least time to give up", "cost the least time to give up", "# s/period")


@hot_helper
def weigh(state: State, tool: Tool, distance: float) -> None:
    """Keys are negative, so that the least weight ranks highest."""
    tool.key, state.scale = -tool.seconds / distance, -1


@hook
def _use(state: State, tools: Tools, tool: int) -> None:
    """Between the forecasts of a large magazine, a tool just used is expected back at once."""
    adaptive.count_load(state, tools[tool])
    weigh(state, tools[tool], 1.0)


@hook
def _rank(state: State, tools: Tools, loaded: ToolList, memory: Models) -> None:
    if adaptive.forecast(state, tools, loaded, memory):
        state.stale = True
        for tool in loaded:
            weigh(state, tools[tool], tools[tool].value)


POLICY = Policy(
    name="time-saver",
    title="Time saver",
    rule="Forecasts as adaptive does, and removes the set that costs the least time to give up.",
    measure=MEASURE,
    sources=adaptive.POLICY.sources,
    removal=Removal.LEAST_LOSS,
    start=adaptive.note_start,
    see=adaptive.learn,
    use=_use,
    rank=_rank,
    memory=adaptive.new_memory,
    memory_type=MODEL,
    effort=(900, 0),
    weighs_time=lambda options: True,
    voice=VOICE,
    instruction=(
        "take out the tools that toolswitch expects to cost the least time; this takes a computer "
        "at the machine that is told each job"
    ),
    difficulty=12,
)
