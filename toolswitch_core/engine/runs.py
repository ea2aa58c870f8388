"""Many runs in one call: each starts afresh, and is tallied at checkpoints."""

from typing import NamedTuple

import numpy as np

from toolswitch_core.compiled import hot_helper, hot_kernel
from toolswitch_core.engine import hooks, queue
from toolswitch_core.engine.hooks import CompiledPolicy
from toolswitch_core.engine.intrinsics import caller
from toolswitch_core.engine.jobs import Jobs, open_window, serve_jobs
from toolswitch_core.engine.layouts import Int32, Struct, dtype_of, signature_of
from toolswitch_core.engine.magazine import Magazine, holds, load
from toolswitch_core.engine.shelves import NO_KEY, NO_TIE, Shelves
from toolswitch_core.engine.spans import Span
from toolswitch_core.engine.state import NO_TOOL, Memory, State, ToolList, Tools


class Run(Struct):
    """One replication at one capacity."""

    replication: int
    room: int  # the capacity, less the resident tools
    max_set: int
    shelf_count: int
    seed: np.uint64
    first_offer: int  # its part of `Fresh.offers`
    last_offer: int


class Tally(Struct):
    loads: int
    removals: int
    slots_loaded: int
    slots_removed: int
    seconds: float


RUN, TALLY = dtype_of(Run), dtype_of(Tally)


class Fresh(NamedTuple):
    """What runs start from. `tools`, `shelves` and `seconds` have the replications end to end."""

    states: Span[State]  # the blank one, then the magazine's
    tools: Tools
    shelves: Shelves
    seconds: Span[float]  # of one switch of each tool
    memory: Memory
    offers: ToolList  # each is loaded at the start if it still fits


class Results(NamedTuple):
    """Each list has the runs end to end."""

    checkpoints: Span[int]  # rising periods
    tallies: Span[Tally]
    last_requests: Span[Int32]  # unless empty: gets the `order` of each tool loaded at the end


_call_serve_jobs = caller(signature_of(serve_jobs))


@hot_kernel
def play(
    magazine: Magazine,
    policy: CompiledPolicy,
    jobs: Jobs,
    runs: Span[Run],
    fresh: Fresh,
    results: Results,
    serve_jobs_at: int,
) -> None:
    """`jobs.requests` has the replications end to end."""
    state, tools, checkpoints = magazine.state, magazine.tools, results.checkpoints
    request_count = jobs.starts[len(jobs.starts) - 1]
    for number in range(len(runs)):
        run = runs[number]
        first = run.replication * request_count
        requests = jobs.requests[first : first + request_count]
        own = Jobs(requests, jobs.starts, jobs.next_uses, jobs.one_tool_each)
        _reset(magazine, policy, run, fresh)
        if state.window:
            open_window(magazine, policy, own)
        _fill(magazine, policy, fresh.offers[run.first_offer : run.last_offer])
        free_at_start = state.free
        for index in range(len(checkpoints)):
            stretch = magazine, policy, own, state.period - 1, checkpoints[index]
            _call_serve_jobs(serve_jobs_at, stretch)
            tally = results.tallies[number * len(checkpoints) + index]
            tally.loads, tally.removals = state.loads, state.removals
            tally.slots_loaded = state.slots_removed + free_at_start - state.free
            tally.slots_removed, tally.seconds = state.slots_removed, state.seconds
        for place in range(state.held if len(results.last_requests) else 0):
            tool = magazine.loaded[place]
            results.last_requests[number * len(tools) + tool] = tools[tool].order


@hot_helper
def _reset(magazine: Magazine, policy: CompiledPolicy, run: Run, fresh: Fresh) -> None:
    state, tools, shelves = magazine.state, magazine.tools, magazine.shelves
    fresh.states[1] = fresh.states[0]
    state.free, state.max_set, state.random = run.room, run.max_set, run.seed
    state.shelf_count = run.shelf_count
    for tool in range(NO_TOOL, len(tools)):
        tools[tool] = fresh.tools[run.replication * (len(tools) + 1) + 1 + tool]
    for tool in range(len(tools)):
        tools[tool].seconds = fresh.seconds[run.replication * len(tools) + tool]
    for index in range(len(shelves)):
        shelves[index] = fresh.shelves[run.replication * len(shelves) + index]
    for node in magazine.nodes:
        node.key, node.tie = NO_KEY, NO_TIE
    for index in range(len(fresh.memory)):
        policy.memory[index] = fresh.memory[index]


@hot_helper
def _fill(magazine: Magazine, policy: CompiledPolicy, offers: ToolList) -> None:
    """Period 0: load the tools of the start, free of charge."""
    state, tools = magazine.state, magazine.tools
    for tool in offers:
        if not holds(magazine, tool) and tools[tool].size <= state.free:
            load(magazine, tool)
            queue.send_to_back(tools, tool)
            tools[tool].order = state.held - len(offers) - 1
    if state.held and policy.at.start:
        hooks.start(policy.at.start, (state, tools, magazine.loaded[: state.held], policy.memory))
    state.loaded_at_start, state.stale = state.held, state.held > 0
    state.loads, state.period = 0, 1
