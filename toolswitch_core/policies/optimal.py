"""The offline optimum, replayed: a tool that the plan lets go leaves when room is needed."""

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.compiled import hook
from toolswitch_core.engine import Options, Plan, Policy, Removal, record
from toolswitch_core.engine.state import Job, Memory, State, ToolList, Tools
from toolswitch_core.model import Instance
from toolswitch_core.policies import forward, forward_time


def forward_keeps(
    instance: Instance, capacity: int, options: Options | None = None
) -> NDArray[np.bool_]:
    """For each loaded tool and then each request, whether `forward` keeps it to its next use.

    When seconds are counted, it is the quicker of `forward` and `forward-time` that is asked.
    """
    options = options or Options()
    rules = (forward, forward_time) if options.cost == "seconds" else (forward,)
    runs = (record(instance, capacity, rule.POLICY, options) for rule in rules)
    moves = min(runs, key=lambda run: options.cost_of(run.timed_tally)).moves
    removals = moves[moves["removed"]]
    # Sorted by tool and then period, a removal follows the request whose tool it takes.
    span = instance.periods + 1
    uses = instance.requests.astype(np.int64) * span + instance.request_jobs() + 1
    uses = np.append(np.array(instance.loaded, np.int64) * span, uses)
    order = np.argsort(uses)
    taken = np.searchsorted(uses[order], removals["tool"] * np.int64(span) + removals["period"])
    keep = np.ones(len(uses), dtype=bool)
    keep[order[taken - 1]] = False
    return keep


def _plan(instance: Instance, capacity: int, options: Options) -> Plan:
    from toolswitch_core.offline import solve  # start-up need not wait for the solver

    incumbent = forward_keeps(instance, capacity, options)
    seconds = options.switch_costs(instance.sizes) if options.cost == "seconds" else None
    best = solve(
        instance,
        capacity,
        incumbent,
        time_limit=options.time_limit,
        stop=options.stop,
        seconds=seconds,
    )
    return Plan(memory=(~best.keep).astype(np.float64), lower_bound=best.lower_bound)


@hook
def _start(state: State, tools: Tools, loaded: ToolList, memory: Memory) -> None:
    for place in range(len(loaded)):
        tools[loaded[place]].key = memory[place]
    state.counter = len(loaded)


@hook
def _see(state: State, tools: Tools, job: Job, memory: Memory) -> None:
    for tool in job:
        tools[tool].value = memory[state.counter]
        state.counter += 1


@hook
def _use(state: State, tools: Tools, tool: int) -> None:
    tools[tool].key = tools[tool].value


POLICY = Policy(
    name="optimal",
    title="Optimum",
    rule="Knows every request, and follows the cheapest schedule that its search has found.",
    measure="1 if the schedule lets it go, 0 if it stays",
    removal=Removal.HIGHEST_KEY,
    start=_start,
    see=_see,
    use=_use,
    plan=_plan,
    parameters=("max_set",),
    offline=True,
    effort=(1_000, 0),
    search_seconds=lambda requests, tools: 0.002 * (requests * tools / 5_000) ** 3,
    weighs_time=lambda options: options.cost == "seconds",
)
