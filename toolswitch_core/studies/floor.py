"""The online floor: a mean cost that no rule can beat without seeing ahead.

Picture a rule that is told the true probabilities and may, between requests and for free, swap
any tools seen so far except the one just requested. No real rule can expect its misses to cost
less. And any rule's cost is that of its loads, plus the tools held at the start, less those held
at the end. docs/floor.md has the derivation.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.demand.independent import probabilities
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.policies import get_policy, online
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies import statistics
from toolswitch_core.studies.caches import batch_of
from toolswitch_core.studies.knapsacks import Bools, Floats, Integers, best_beside
from toolswitch_core.studies.units import SECOND_DECIMALS, cost_unit
from toolswitch_core.studies.work import INLINE, TASK_SECONDS, Stopped, Work

FLOOR = "floor"  # stands where a policy's name would, in frames and charts
FLOOR_TITLE = "Online floor"
FEWEST_REPLICATIONS = 10  # to conclude anything from the floor
MOST_SECONDS = 60
MOST_CELLS = 50_000_000  # in one knapsack's table


class GapSplit(NamedTuple):
    """The gap from a rule down to the benchmark, divided at the floor.

    Attributes:
        unavoidable: the floor less the benchmark. No rule can close this without seeing ahead.
        avoidable: the rule less the floor. A better rule could win this much at most.
        share: `unavoidable` as a share of the whole gap. Noise can put it outside 0 to 1.
    """

    unavoidable: statistics.Estimate
    avoidable: statistics.Estimate
    share: statistics.Estimate


def split_gap(rule: NDArray[Any], floor: NDArray[Any], benchmark: NDArray[Any]) -> GapSplit | None:
    """Split paired costs by replication. None if they are too few, or show no clear gap."""
    if len(floor) < FEWEST_REPLICATIONS or not statistics.clearly_above(rule, benchmark):
        return None
    excess = statistics.excess(floor - benchmark, rule - benchmark)
    return GapSplit(
        statistics.mean(floor - benchmark),
        statistics.mean(rule - floor),
        statistics.Estimate(*(1 + float(each) for each in excess)),
    )


def bound_by_floor(scenario: Scenario, names: Sequence[str]) -> list[str]:
    """Return those of the policies that cannot see any coming request."""
    options = scenario.options
    return [name for name in online(names) if not get_policy(name).window(options)]


def why_no_floor(scenario: Scenario, points: Sequence[Scenario] = ()) -> str:
    """Say why the scenario, or a sweep over these points, has no floor. Empty if it has one."""
    if scenario.data:
        return (
            "The online floor needs the true chance of each request, which is known only for "
            "generated demand, not for your own data."
        )
    if not scenario.draws_independently:
        return (
            "The online floor holds for independent requests only. In part programs one call "
            "foretells the next, so a rule that learns sequences can cost less."
        )
    if online(scenario.policies) and not bound_by_floor(scenario, scenario.policies):
        return (
            "The online floor holds only for rules that cannot see ahead, and every selected "
            "rule can. Select one that cannot."
        )
    points = list(dict.fromkeys(map(_as_seen_by_floor, points or [scenario])))
    if sum(map(floor_seconds, points)) > MOST_SECONDS or max(map(_cells, points)) > MOST_CELLS:
        return (
            "The online floor would take too long for a problem of this size. Use fewer tools, "
            "slots, replications or points."
        )
    return ""


def shows_floor(scenario: Scenario) -> bool:
    """Whether pages and reports ask for the floor. It bounds a mean, so not for one run."""
    return scenario.view.floor and scenario.run_count > 1


def floor_seconds(scenario: Scenario) -> float:
    """Guess roughly how long `online_floor` takes."""
    tools, phases = _tools_seen(scenario), len(scenario.phase_lengths)
    tables = (phases + 1) * (1 + tools / 25) * _cells(scenario)
    sets = min(2 * scenario.periods, (tools + phases) * (scenario.size_max - scenario.size_min + 2))
    return scenario.replications * (2e-9 * tables + 1e-8 * sets * tools + 3e-7 * scenario.periods)


def online_floor(
    scenario: Scenario, periods: Sequence[int] = (), work: Work = INLINE
) -> NDArray[np.float64]:
    """Return the floor up to each of `periods`, by period and replication, in the scenario's unit.

    The periods count from 1, and default to the last alone. The floor bounds only the mean over
    replications: a single one can lie above a policy's cost, and must not be clipped.
    """
    if not scenario.draws_independently:
        raise ToolswitchError(why_no_floor(scenario))
    ends, count = np.array(list(periods) or [scenario.periods]), scenario.replications
    step = max(int(count * TASK_SECONDS / floor_seconds(scenario)), 1)
    parts = []
    for first in range(0, count, step):
        if work.stop():
            raise Stopped
        parts.append(_floor(scenario, range(first, min(first + step, count)), ends))
        work.progress(min(first + step, count) / count)
    return cost_unit(scenario).scale(np.concatenate(parts).T.round(SECOND_DECIMALS))


def floor_at_points(points: Sequence[Scenario], work: Work = INLINE) -> NDArray[np.float64]:
    """Return the floor of whole runs, by point and replication."""
    distinct = dict.fromkeys(map(_as_seen_by_floor, points))
    floors = {
        point: online_floor(point, work=work.part(number, len(distinct)))[0]
        for number, point in enumerate(distinct)
    }
    return np.array([floors[_as_seen_by_floor(point)] for point in points])


def _as_seen_by_floor(scenario: Scenario) -> Scenario:
    """Blank the policies' parameters, so that a sweep over one computes the floor once."""
    return scenario.model_copy(update={"alpha": 0, "length": None, "window": 0})


class _Runs(NamedTuple):
    """Some replications, with their tools renumbered in the order in which they are first seen."""

    sizes: Integers  # by replication and tool, as are `costs` and `loaded`
    costs: Floats
    loaded: Bools
    chances: Floats  # by replication, phase and tool
    requests: Integers  # by replication and period, as is `seen`
    seen: Integers  # how many tools have been seen, that period's request among them


def _floor(scenario: Scenario, replications: range, ends: Integers) -> Floats:
    """By replication and end, in slots moved or seconds."""
    sizes, costs, loaded, chances, requests, seen = _renumbered(scenario, replications)
    (count, phases, tools), run = chances.shape, np.arange(len(sizes))[:, None]
    # Each phase is a knapsack in which a tool is worth the cost that it is expected to spare.
    # In one more it is worth its whole cost, which gives the most that can be held at an end.
    values = np.concatenate([chances * costs[:, None], costs[:, None]], axis=1)
    next_phase = np.repeat(np.arange(phases), scenario.phase_lengths)[1:]
    problem = run * (phases + 1) + np.append(next_phase, np.full(len(ends), phases))
    after = np.append(np.arange(scenario.periods - 1), ends - 1)
    sets, rows = best_beside(
        values.reshape(-1, tools),
        sizes.repeat(phases + 1, axis=0),
        min(scenario.capacity, int(sizes.sum(axis=1).max())),
        problem.ravel(),
        seen[:, after].ravel(),
        requests[:, after].ravel(),
    )
    between, at_ends = np.split(rows.reshape(count, -1), [scenario.periods - 1], axis=1)

    hits = sets[between, requests[:, 1:]] | (requests[:, 1:] == requests[:, :-1])
    hits = np.concatenate([loaded[run, requests[:, :1]], hits], axis=1)
    missed = (costs[run, requests] * ~hits).cumsum(axis=1)[:, ends - 1]
    held = sets[at_ends] | (np.arange(tools) == requests[:, ends - 1, None])
    return missed + (costs * loaded).sum(axis=1)[:, None] - np.einsum("ret,rt->re", held, costs)


def _renumbered(scenario: Scenario, replications: range) -> _Runs:
    batch = batch_of(scenario)
    sizes, requests = (
        each[replications].astype(np.int64) for each in (batch.sizes, batch.requests)
    )
    run, loaded = np.arange(len(sizes))[:, None], np.zeros(sizes.shape, bool)
    for row, number in zip(loaded, replications, strict=True):
        row[list(batch.instance_at(number, scenario.capacity).loaded)] = True
    first_seen = np.where(loaded, -1, scenario.periods)
    np.minimum.at(first_seen, (run, requests), np.arange(scenario.periods))
    order = first_seen.argsort(axis=1, kind="stable")
    requests = order.argsort(axis=1)[run, requests]
    seen = np.maximum(np.maximum.accumulate(requests, axis=1) + 1, loaded.sum(axis=1)[:, None])
    order = order[:, : seen.max()]
    chances = np.take_along_axis(probabilities(scenario, replications), order[:, None], axis=2)
    costs = scenario.options.switch_costs(sizes.ravel()).reshape(sizes.shape).astype(float)
    return _Runs(sizes[run, order], costs[run, order], loaded[run, order], chances, requests, seen)


def _tools_seen(scenario: Scenario) -> int:
    at_start = scenario.capacity // scenario.size_min if scenario.start == "full" else 0
    return min(scenario.tools, scenario.periods + at_start)


def _cells(scenario: Scenario) -> int:
    tools = _tools_seen(scenario)
    return tools * min(scenario.capacity, tools * scenario.size_max)
