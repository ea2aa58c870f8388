"""Simulated annealing over the order of the jobs and its division into setups.

A setup counts as one large job that needs all its jobs' tools. The cost of a division is that of
the greedy plan for these large jobs, plus a stop for each but the first.

A stop is saved only when the last job leaves a setup, so that cost alone gives a walk no lead. The
walk therefore gets a discount on a setup's stop, which grows ever faster as the setup empties.
"""

from itertools import chain as concatenated
from typing import NamedTuple

import numpy as np

from toolswitch_core.compiled import hot_helper, hot_kernel
from toolswitch_core.engine.layouts import Struct, dtype_of
from toolswitch_core.scheduling.budget import SLICE_SECONDS, Budget
from toolswitch_core.scheduling.orders.annealing import Found, copy_places
from toolswitch_core.scheduling.orders.greedy_cost import CostTables, greedy_cost, new_cost_tables
from toolswitch_core.scheduling.orders.random_numbers import (
    below,
    first_state,
    random_bits,
    random_share,
)
from toolswitch_core.scheduling.position_windows import Windows
from toolswitch_core.scheduling.problem import Floats, Ints, Problem, Records, Setups
from toolswitch_core.scheduling.stops import moves
from toolswitch_core.scheduling.stops.moves import LABEL

# Work is counted in looks at one request.
LOOK_SECONDS = 3e-9
DRAW_LOOKS, GREEDY_LOOKS, USE_LOOKS = 25, 60, 5
DISCOUNT = 6  # on the stop of an empty setup, in the mean cost of a removal
FIRST_LABEL = 2  # the dummy jobs have 0 and 1


class Walk(Struct):
    cost: float
    lowest: float
    energy: float  # the cost less the discounts, which is what the walk follows
    discount: float  # of the trial in hand
    temperature: float
    stop_cost: float
    room: int
    reach: int
    label: int  # the last one given out
    stamp: int  # of the last setup whose tools were listed
    looks: int
    random: np.uint64


class _Chain(NamedTuple):
    """The state of a walk.

    Attributes:
        walk: one record.
        kinds: of move, to be drawn from evenly.
        discounts: for each number of slots that a setup leaves free.
        jobs: the tools of each job.
        setups: scratch for the tools of each setup.
        numbers: 0, 1, 2 and so on, which is the order of `setups`.
        stamps: for each tool, the stamp of the last setup that listed it.
    """

    walk: Records
    order: Ints
    trial: Ints
    best: Ints
    earliest: Ints
    latest: Ints
    kinds: Ints
    discounts: Floats
    jobs: CostTables
    setups: CostTables
    numbers: Ints
    stamps: Ints


class SetupAnnealer:
    """Anneals all the jobs of a problem. Temperatures are in the mean cost of a removal.

    Args:
        final: the tools that cost a removal unless they are loaded after the last job; None is all.
    """

    def __init__(
        self, problem: Problem, windows: Windows, stop_cost: float, final: Ints | None, seed: int
    ) -> None:
        count, jobs = len(problem.jobs), new_cost_tables(problem, final)
        order = np.concatenate(([count], np.arange(count), [count + 1 + LABEL]))
        self.usual_cost = float(jobs.costs[jobs.tools].mean()) or 1.0
        discount = min(DISCOUNT * self.usual_cost, stop_cost)
        self.chain = _Chain(
            np.zeros(1, dtype_of(Walk)),
            order,
            order.copy(),
            order.copy(),
            windows.earliest,
            windows.latest,
            np.array(moves.KINDS if windows.has_choice else [moves.REDIVIDE]),
            discount * (1 - np.sqrt(np.linspace(1, 0, problem.room + 1))),
            jobs,
            new_cost_tables(problem, final),
            np.arange(count + 2),
            np.zeros(len(jobs.sizes), np.int64),
        )
        self.walk = self.chain.walk[0]
        self.walk["random"], self.walk["stop_cost"] = first_state(seed), stop_cost
        self.walk["room"], self.walk["label"] = problem.room, FIRST_LABEL + count
        self.walk["reach"] = windows.reach if windows.has_choice else 1

    def walk_from(
        self, order: Ints, temperature: float, seconds: float, budget: Budget
    ) -> tuple[Found, Found]:
        """Walk for so much work. Return the order at the end, and the best one on the way."""
        chain, walk = self.chain, self.walk
        chain.order[1:-1] = chain.trial[1:-1] = chain.best[1:-1] = order
        walk["temperature"], walk["lowest"] = temperature * self.usual_cost, np.inf
        looks = int(seconds / (1 + seconds // SLICE_SECONDS) / LOOK_SECONDS)
        until = budget.clock.spent + seconds
        while True:
            budget.run(_anneal_setups, chain, looks)
            budget.spend(1.5e-4 + LOOK_SECONDS * walk["looks"])
            if budget.clock.spent >= until or budget.interrupted():
                break
        end = Found(float(walk["cost"]), chain.order[1:-1].copy())
        return end, Found(float(walk["lowest"]), chain.best[1:-1].copy())


def labelled(setups: Setups) -> Ints:
    """Write setups as the annealer's order."""
    labels = np.repeat(FIRST_LABEL + np.arange(len(setups)), list(map(len, setups)))
    return np.fromiter(concatenated(*setups), np.int64) + LABEL * labels


def setups_in(order: Ints) -> Setups:
    """Read setups from the annealer's order."""
    firsts = np.flatnonzero(np.diff(order // LABEL)) + 1
    return [jobs.tolist() for jobs in np.split(order % LABEL, firsts)]


@hot_kernel
def _anneal_setups(chain: _Chain, looks: int) -> None:
    """The first round makes no move, and so works out the cost of the order as it is."""
    walk, order, trial = chain.walk[0], chain.order, chain.trial
    walk.looks, walk.energy = 0, np.inf
    first, last = 1, 0
    while True:
        cost = _cost_of_trial(chain)
        highest = walk.energy - walk.temperature * np.log(random_share(chain.walk))
        if cost - walk.discount < highest:
            walk.cost, walk.energy = cost, cost - walk.discount
            copy_places(trial, order, first, last + 1)
        else:
            copy_places(order, trial, first, last + 1)
        if walk.cost < walk.lowest - 1e-6:
            walk.lowest = walk.cost
            copy_places(order, chain.best, 0, len(order))
        first, last = _next_trial(chain, looks)
        if first > last:
            return


@hot_helper
def _next_trial(chain: _Chain, looks: int) -> tuple[int, int]:
    """Draw moves until one is worth costing. Return its places, or none once the work is done."""
    walk, order, trial = chain.walk[0], chain.order, chain.trial
    while walk.looks < looks:
        bits = random_bits(chain.walk)
        kind = chain.kinds[below(bits, 48, len(chain.kinds))]
        source, target = moves.draw_places(len(order) - 2, walk.reach, bits)
        walk.label += 1
        first, last = moves.change(trial, kind, source, target, walk.label)
        walk.looks += DRAW_LOOKS + last - first
        allowed = moves.is_allowed(trial, first, last, chain.earliest, chain.latest)
        within_setup = moves.setup_end(order, first, 1) >= last
        if allowed and within_setup and kind in (moves.TRANSFER, moves.SWAP):
            copy_places(trial, order, first, last + 1)  # the cost stays as it is
        elif allowed and _ends_fit(chain, first, last):
            return first, last
        else:
            copy_places(order, trial, first, last + 1)
    return 1, 0


@hot_helper
def _ends_fit(chain: _Chain, first: int, last: int) -> bool:
    """Check the setups at the two ends of a move, which rules most moves out cheaply."""
    for place in (first, last):
        start = moves.setup_end(chain.trial, place, -1)
        _list_setup(chain, start, 0)
        if chain.setups.spare[0] < 0:
            return False
    return True


@hot_helper
def _cost_of_trial(chain: _Chain) -> float:
    walk, place, count = chain.walk[0], 0, 0
    walk.discount = 0
    while place < len(chain.trial):
        place = _list_setup(chain, place, count)
        spare, is_dummy = chain.setups.spare[count], count == 0 or place == len(chain.trial)
        if not is_dummy:
            if spare < 0:
                return np.inf
            walk.discount += chain.discounts[spare]
        count += 1
    walk.looks += GREEDY_LOOKS + USE_LOOKS * chain.setups.starts[count]
    stops = count - 3  # the dummy jobs and the first setup are none
    return greedy_cost(chain.setups, chain.numbers[:count]) + walk.stop_cost * stops


@hot_helper
def _list_setup(chain: _Chain, place: int, number: int) -> int:
    """Write the tools of the setup that starts at `place`. Return where the next one starts."""
    walk, jobs, setups, trial = chain.walk[0], chain.jobs, chain.setups, chain.trial
    label, count, spare = trial[place] // LABEL, setups.starts[number], walk.room
    walk.stamp += 1
    stamp = walk.stamp
    while place < len(trial) and trial[place] // LABEL == label:
        job = trial[place] % LABEL
        for tool in jobs.tools[jobs.starts[job] : jobs.starts[job + 1]]:
            is_new = chain.stamps[tool] != stamp
            chain.stamps[tool], setups.tools[count] = stamp, tool
            count, spare = count + is_new, spare - jobs.sizes[tool] * is_new
        walk.looks += 2 + jobs.starts[job + 1] - jobs.starts[job]
        place += 1
    setups.starts[number + 1], setups.spare[number] = count, spare
    return place
