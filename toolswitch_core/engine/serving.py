"""Serving one job: steps 1 to 4 in section 3.1 of Matzliach and Tzur (1998), for any policy."""

from toolswitch_core.compiled import hot_helper, wide
from toolswitch_core.engine import hooks, queue
from toolswitch_core.engine.hooks import CompiledPolicy
from toolswitch_core.engine.magazine import Magazine, holds, load, protect, remove
from toolswitch_core.engine.protocol import Removal
from toolswitch_core.engine.shelves import shelve, shelve_again
from toolswitch_core.engine.state import Job

WEIGHTED, HIGHEST_KEY, OLDEST_USE, OLDEST_LOAD, PICKED, EVERYTHING, LEAST_LOSS = map(int, Removal)


class Abandoned(Exception):
    """How compiled code leaves once `state.stopped` is set. Whoever set it knows why."""


@hot_helper
def serve(magazine: Magazine, policy: CompiledPolicy, job: Job) -> None:
    protect(magazine, job)
    for tool in job:
        if not holds(magazine, tool):
            make_room(magazine, policy, tool)
            load(magazine, tool)
    note_use(magazine, policy, job)


@hot_helper
def make_room(magazine: Magazine, policy: CompiledPolicy, tool: int) -> None:
    state, tools = magazine.state, magazine.tools
    need = tools[tool].size - state.free
    if need <= 0:
        return
    state.need, taken = need, wide(0)
    measure_distances(magazine, policy)
    while need > 0:
        leaving = next_to_leave(magazine, policy, taken)
        if state.stopped:
            raise Abandoned
        need -= tools[leaving].size
        remove(magazine, leaving)
        state.need, taken = need, taken + 1


@hot_helper
def measure_distances(magazine: Magazine, policy: CompiledPolicy) -> None:
    state, loaded = magazine.state, magazine.loaded[: magazine.state.held]
    if policy.at.rank:
        hooks.rank(policy.at.rank, (state, magazine.tools, loaded, policy.memory))
    if policy.observed:
        policy.observe()
    if state.stale and magazine.shelved:
        shelve_again(state, magazine.tools, magazine.shelves, magazine.nodes, loaded)


@hot_helper
def next_to_leave(magazine: Magazine, policy: CompiledPolicy, taken: int) -> int:
    """The policy's choice, after `taken` tools have left for the same missing one."""
    state, tools, at = magazine.state, magazine.tools, policy.at
    if policy.removal == WEIGHTED or policy.removal == LEAST_LOSS:
        if taken == 0:
            shelves = magazine.shelves[: state.shelf_count]
            search = state, tools, shelves, magazine.nodes, magazine.chosen
            if hooks.search(at.choose_set, search):
                hooks.search(at.choose_larger_set, search)
        return magazine.chosen[taken]
    if policy.removal == HIGHEST_KEY:
        return wide(magazine.shelves[0].top)
    if at.pick:
        return hooks.pick(at.pick, (state, tools, magazine.loaded[: state.held]))
    if policy.removal == PICKED:
        return policy.pick_in_python()
    return queue.oldest_removable(tools, state.period)


@hot_helper
def note_use(magazine: Magazine, policy: CompiledPolicy, job: Job) -> None:
    """Tell the policy, and put the job's tools back among the removable ones."""
    state, tools = magazine.state, magazine.tools
    for tool in job:
        entry = tools[tool]
        entry.last_used, entry.order = state.period, state.requests
        entry.uses += 1
        state.requests += 1
        if entry.size == 0:  # resident
            continue
        if policy.at.use:
            hooks.use(policy.at.use, (state, tools, tool))
        if magazine.shelved:
            shelve(tools, magazine.shelves, magazine.nodes, tool)
        elif policy.removal == OLDEST_USE or (
            policy.removal == OLDEST_LOAD and entry.loaded_at == state.period
        ):
            queue.send_to_back(tools, tool)
        elif policy.removal == EVERYTHING:
            remove(magazine, tool)
