"""Periods until the next need, forecast from repeated sequences, frequencies and recency.

Forecasts are mixed as urgencies: the mean of g ** (jobs until the next need), where
g = h / (h + 1) and the horizon h is roughly how far ahead a removal matters. A tool with chance p
in every job has urgency h p / (h p + 1). Solving that for 1 / p turns any urgency into a distance,
so with overall frequency alone this is `wp`. docs/policies.md says how the constants were chosen.
"""

import math

import numpy as np

from toolswitch_core.compiled import hook, hot_helper
from toolswitch_core.engine import Policy, Removal, Voice
from toolswitch_core.engine.state import Job, Memory, State, Tool, ToolList, Tools
from toolswitch_core.policies import predict_frequency as frequency
from toolswitch_core.policies import predict_sequence as sequence
from toolswitch_core.policies.predict_memory import MODEL, Models, as_memory

FIRST_CREDIT = 0.01  # of sequences, against frequencies
LEARNING_RATE = 0.2  # 1 would be Bayes' rule, under which one surprise undoes all credit
SHARED_OUT = 0.002  # evenly between the two, with each job
LONG_RUN = 500  # jobs over which the credit of sequences is averaged
MOST_RECENCY = 0.4  # its share beside frequency, on a machine that does nothing but repeat
HORIZON = 0.5  # times the tools loaded, times the square root of the jobs per load
SMALL_MAGAZINE = 32  # up to this many tools, every decision gets a new forecast
FORECASTS_A_TURNOVER = 16  # beyond it: forecasts while as many tools are loaded as it holds


def new_memory(tool_count: int) -> Memory:
    model = np.zeros(1, MODEL)
    model["sequence_credit"] = FIRST_CREDIT
    frequency.prepare(model)
    return as_memory(model, tool_count)


@hook
def note_start(state: State, tools: Tools, loaded: ToolList, memory: Models) -> None:
    """The horizon depends on the loads so far, and these stand for the first fill."""
    state.counter = len(loaded)


@hook
def learn(state: State, tools: Tools, job: Job, memory: Models) -> None:
    """Judge the forecasts by a job, then add it to what they know."""
    model = memory[0]
    model.periods += 1
    if len(job) == 0:
        return
    model.jobs += 1
    foreseen, weight_left = sequence.move_bookmarks(model, job)
    occurrence = sequence.remember(model, job)
    sequence.renew_bookmarks(model, occurrence, weight_left)

    part, credit = 1 / len(job), model.sequence_credit
    for tool in job:
        if model.tools[tool].counts[0] > 0:  # nobody can foresee a new tool
            by_sequence, by_frequency = part * foreseen, frequency.judge(model, tool, part)
            mixed = credit * by_sequence + (1 - credit) * by_frequency
            credit *= 1 + part * LEARNING_RATE * (by_sequence / mixed - 1)
            credit += part * SHARED_OUT * (0.5 - credit)
    model.sequence_credit = credit
    model.repetitiveness += (credit - model.repetitiveness) / min(model.jobs, LONG_RUN)

    frequency.fade(model, len(tools))
    for tool in job:
        frequency.count(model, tool)


@hot_helper
def count_load(state: State, tool: Tool) -> None:
    """At each use of a tool. `state.counter` counts the loads."""
    state.counter += tool.loaded_at == state.period


@hook
def note_use(state: State, tools: Tools, tool: int) -> None:
    """A tool just used is safe until the next forecast."""
    count_load(state, tools[tool])
    tools[tool].key = tools[tool].value = 0


@hot_helper
def forecast(state: State, tools: Tools, loaded: ToolList, memory: Models) -> bool:
    """If it is due, set each loaded tool's `value` to its distance from the last job learnt.

    A forecast takes time in proportion to the tools loaded, so a large magazine gets fewer.
    """
    model, held, loads = memory[0], len(loaded), state.counter
    if held > SMALL_MAGAZINE and loads < model.forecast_due:
        return False
    model.forecast_due = loads + held // FORECASTS_A_TURNOVER
    periods_a_job = model.periods / model.jobs
    horizon = HORIZON * held * math.sqrt(state.period / periods_a_job / loads)
    on_sequences = model.sequence_credit if model.bookmark_count else 0.0
    # On the first part of a batch, counts still favour the last program and no sequence matches.
    on_recency = MOST_RECENCY * model.repetitiveness * model.repetitiveness

    for tool in loaded:
        model.tools[tool].urgency = 0
    sequence.replay(model, on_sequences, horizon / (horizon + 1))
    frequency.weigh(model, horizon)
    for tool in loaded:
        age = model.jobs + 1 - model.tools[tool].job
        needs = horizon * (on_recency / age + (1 - on_recency) * frequency.rate(model, tool))
        urgency = model.tools[tool].urgency + (1 - on_sequences) * needs / (needs + 1)
        tools[tool].value = periods_a_job * horizon * (1 - urgency) / urgency

    on_frequency, overall = (1 - on_sequences) * (1 - on_recency), model.forecasters[0].weight
    state.trust[0], state.trust[1] = on_sequences, (1 - on_sequences) * on_recency
    state.trust[2], state.trust[3] = on_frequency * (1 - overall), on_frequency * overall
    return True


@hook
def _rank(state: State, tools: Tools, loaded: ToolList, memory: Models) -> None:
    if forecast(state, tools, loaded, memory):
        state.stale = True
        for tool in loaded:
            tools[tool].key = tools[tool].value


POLICY = Policy(
    name="adaptive",
    title="Adaptive",
    rule="Learns sequences and frequencies, and removes the set expected latest for its size.",
    measure="estimated periods until next needed",
    sources=("repeated sequences", "recency", "recent frequency", "overall frequency"),
    removal=Removal.WEIGHTED,
    start=note_start,
    see=learn,
    use=note_use,
    rank=_rank,
    memory=new_memory,
    memory_type=MODEL,
    parameters=("max_set",),
    effort=(800, 0),
    voice=Voice("is expected back latest", "are expected back latest", "in ~#"),
    instruction=(
        "take out the tool that toolswitch expects to be needed last; this takes a computer at "
        "the machine that is told each job"
    ),
    difficulty=11,
)
