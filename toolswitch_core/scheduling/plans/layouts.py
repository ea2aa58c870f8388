"""Pockets for one order on a row or ring, by a beam search over layouts."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from toolswitch_core.scheduling.budget import SLICE_SECONDS, Budget
from toolswitch_core.scheduling.plans import beam as beams
from toolswitch_core.scheduling.plans.beam import Beam
from toolswitch_core.scheduling.plans.layout_state import (
    BLOCK,
    BLOCKED,
    CURSOR,
    EMPTY,
    USE,
    WAIT,
    LayoutSearch,
    Uses,
)
from toolswitch_core.scheduling.plans.layout_steps import advance
from toolswitch_core.scheduling.plans.tool_retention import Retention
from toolswitch_core.scheduling.problem import Floats, Ints, Problem

Placements = list[dict[int, int]]
"""For each place in the order, the first pocket of each tool that is put in."""

MAX_WIDTH = 20_000
LOOK_SECONDS = 2e-8  # of work on one pocket of one layout


class BeamSettings(NamedTuple):
    width: int
    prices: Floats  # of a slot at each place
    roughness: float  # its weight, as a share of the mean cost of a removal


def widest_beam(problem: Problem) -> int:
    longest = max(problem.request_count // 3, 2 * problem.rack.capacity)
    return max(1, min(MAX_WIDTH, beams.MAX_CELLS // longest))


def place_tools(
    problem: Problem, order: Ints, retention: Retention, settings: BeamSettings, budget: Budget
) -> Placements | None:
    """Run one beam, or return None if interrupted. A beam of width 1 always runs to its end."""
    search, width = _new_search(problem, retention, settings), settings.width
    beam = beams.new_beam(width, problem.request_count + 1)
    cursor, placements = search.cursor[0], Placements()
    while cursor["place"] < len(order):
        looks = cursor["looks"]
        stuck = budget.run(advance, search, beam, looks + int(SLICE_SECONDS / LOOK_SECONDS))
        budget.spend(1e-4 + LOOK_SECONDS * (cursor["looks"] - looks))
        if stuck:
            placements += _traced(search, beam, len(placements))
            placements.append(_repack(problem, int(order[cursor["place"]]), search))
        if width > 1 and budget.interrupted():
            return None
    return placements + _traced(search, beam, len(placements))


def _new_search(problem: Problem, retention: Retention, settings: BeamSettings) -> LayoutSearch:
    width, prices, roughness = settings
    gaps, pockets = retention.gaps, problem.rack.capacity + (problem.rack.shape == "row")
    uses = _uses(retention)
    uses = uses[np.lexsort((-uses["leaves"], -gaps.size, gaps.start))]
    starts = np.searchsorted(uses["place"], np.arange(len(gaps.slack) + 1))
    tools = np.zeros(len(problem.sizes), USE)
    tools[uses["tool"][: starts[0]]] = uses[: starts[0]]
    layouts = np.empty((2, width, pockets), np.int32)
    layouts[0, 0] = BLOCKED
    layouts[0, 0, list(problem.rack.free_of(problem.resident))] = EMPTY
    for tool, places in problem.start.items():
        layouts[0, 0, list(places)] = tool
    return LayoutSearch(
        starts,
        uses,
        tools,
        np.append(0, prices.cumsum()),
        np.append(np.uint64(0), np.tile(beams.random_keys(pockets, seed=width), 2).cumsum()),
        roughness * float(gaps.cost.mean()),
        layouts,
        np.zeros(width),
        np.zeros(pockets, BLOCK),
        np.zeros(1, beams.CANDIDATE),
        np.zeros(len(gaps.slack), np.int64),
        np.array([(0, 0, 1, 0)], CURSOR),
    )


def _uses(retention: Retention) -> Uses:
    gaps, places = retention.gaps, len(retention.gaps.slack)
    uses = np.zeros(len(gaps), USE)
    uses["tool"], uses["size"], uses["cost"] = gaps.tool, gaps.size, gaps.cost
    uses["place"], uses["next_use"], uses["seen"] = gaps.start - 1, gaps.end, -1
    # A stay ends with a gap that is not kept, or with the last job.
    by_tool = np.argsort(gaps.tool, kind="stable")
    ends = np.flatnonzero((~retention.keep | (gaps.end == places))[by_tool])
    last = by_tool[ends[np.searchsorted(ends, np.arange(len(gaps)))]]
    uses["leaves"][by_tool] = np.where(retention.keep[last], 2 * places + 100, gaps.start[last])
    # Tools that are never needed again differ only in size and cost.
    kinds = np.unique(gaps.size + 1j * gaps.cost, return_inverse=True)[1]
    identity = np.where(gaps.end == places, gaps.tool.max() + 1 + kinds, gaps.tool)
    uses["key"] = beams.random_keys(identity.max() + 1, seed=0)[identity]
    return uses


def _best_state(search: LayoutSearch) -> int:
    return int(search.costs[: search.cursor[0]["count"]].argmin())


def _traced(search: LayoutSearch, beam: Beam, first_place: int) -> Placements:
    """The best state's placements, from `first_place` to the last place served."""
    cursor, pockets = search.cursor[0], search.layouts.shape[2]
    moves = beams.moves_to(beam, cursor["step"], _best_state(search))
    return [
        dict(divmod(move, pockets) for move in moves[first:last] if move != WAIT)
        for first, last in pairwise([0, *search.served[first_place : cursor["place"]].tolist()])
    ]


def _repack(problem: Problem, job: int, search: LayoutSearch) -> dict[int, int]:
    """Lay a job out afresh in the best layout, when no layout has adjacent pockets left for it."""
    cursor, packed = search.cursor[0], problem.packed(job)
    assert packed is not None
    layout = search.layouts[cursor["step"] % 2, _best_state(search)].copy()
    layout[layout != BLOCKED] &= EMPTY
    in_the_way = layout[[pocket for pockets in packed.values() for pocket in pockets]]
    layout[np.isin(layout, [*in_the_way, *packed])] = EMPTY
    for tool, pockets in packed.items():
        layout[list(pockets)] = tool
    search.layouts[0, 0] = layout
    search.cursor[0] = (cursor["place"] + 1, 0, 1, cursor["looks"])
    return {tool: pockets[0] for tool, pockets in packed.items()}
