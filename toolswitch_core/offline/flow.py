"""The linear relaxation for any costs, as a min-cost flow.

Node r stands just before row r. An interval is an arc from its start to its end, and a row's spare
room is an arc to the next node. Rows are added one at a time, and an overflow is shed along
shortest paths. The nodes' potentials are the dual solution.
"""

from typing import NamedTuple

import numpy as np

from toolswitch_core.compiled import hot_helper, hot_kernel, wide
from toolswitch_core.model import Ints
from toolswitch_core.offline.deadline import Deadline
from toolswitch_core.offline.packing import Flags, Packing
from toolswitch_core.offline.relaxation import link_by_end
from toolswitch_core.offline.states import Longs

WORK_PER_CALL = 1 << 18  # arcs and nodes visited between looks at the deadline: some 10 ms
_FAR = np.iinfo(np.int64).max
_FROM_LEFT, _FROM_RIGHT = -1, -2  # how a path came to a node, if not along an interval


class _Flow(NamedTuple):
    """A solution for the rows so far, with prices that prove it optimal."""

    kept: Ints  # slots of each interval
    spare: Ints  # room left in each row
    totals: Longs  # the potentials: the price of one slot in all the rows before each node
    held: Ints  # the open intervals with slots kept, among some that no longer are
    first_starting: Longs  # for each node
    first_ending: Ints  # for each node; `next_ending` links the others
    next_ending: Ints


class _Paths(NamedTuple):
    """Dijkstra's search, in costs reduced by the prices."""

    distance: Longs
    via: Ints  # an interval, _FROM_LEFT or _FROM_RIGHT
    reached: Ints
    heap: Longs  # rows of distance and node, from row 1
    counts: Longs  # of `reached` and of `heap`


def solve_flow(packing: Packing, deadline: Deadline) -> tuple[Longs, Flags] | None:
    """The potentials, and the intervals kept whole; None if time runs out."""
    count, nodes = len(packing.size), packing.rows + 1
    flow = _Flow(
        kept=packing.size.copy(),
        spare=np.zeros(nodes, np.int32),
        totals=np.zeros(nodes, np.int64),
        held=np.empty(count, np.int32),
        first_starting=packing.start.searchsorted(np.arange(nodes, dtype=np.int32)),
        first_ending=np.full(nodes, -1, np.int32),
        next_ending=np.empty(count, np.int32),
    )
    link_by_end(packing.end, flow.first_ending, flow.next_ending)
    via, reached = np.empty((2, nodes), np.int32)
    heap = np.empty((2 * (count + nodes), 2), np.int64)  # a search follows an arc once at most
    paths = _Paths(np.full(nodes, _FAR), via, reached, heap, np.zeros(2, np.int64))
    row = load = held = 0
    while row < packing.rows:
        if deadline.passed():
            return None
        row, load, held = _add_rows(packing, flow, paths, (row, load, held), WORK_PER_CALL)
    return flow.totals, flow.kept == packing.size


@hot_kernel
def _add_rows(
    packing: Packing, flow: _Flow, paths: _Paths, at: tuple[int, int, int], work_limit: int
) -> tuple[int, int, int]:
    """Go on from a row, its load and the length of `flow.held`; return the same three."""
    row, load, held = at
    work = 0
    while row < len(packing.room) and work < work_limit:
        interval = flow.first_ending[row]
        while interval >= 0:
            load -= flow.kept[interval]
            interval = flow.next_ending[interval]
        for started in range(flow.first_starting[row], flow.first_starting[row + 1]):
            flow.held[held] = started
            held, load = held + 1, load + packing.size[started]
        flow.totals[row + 1] = flow.totals[row]
        while load > packing.room[row]:
            held = _start_paths(packing, flow, paths, row, held)
            _search(packing, flow, paths, row)
            load -= _shed(packing, flow, paths, row, load - packing.room[row])
            work += held + paths.counts[0]
            _raise_prices(flow, paths, row)
        flow.spare[row] = packing.room[row] - load
        row, work = row + 1, work + 1
    return row, load, held


@hot_helper
def _start_paths(packing: Packing, flow: _Flow, paths: _Paths, row: int, held: int) -> int:
    """Each path begins by giving up slots of an open interval. Returns how many there are."""
    paths.counts[0] = paths.counts[1] = count = 0
    for index in range(held):
        interval = wide(flow.held[index])
        if packing.end[interval] > row and flow.kept[interval] > 0:
            flow.held[count], count = interval, count + 1
            start = wide(packing.start[interval])
            _reach(paths, start, _gain(packing, flow, interval, row + 1), interval)
    return count


@hot_helper
def _gain(packing: Packing, flow: _Flow, interval: int, end: int) -> int:
    """What keeping one slot of the interval saves, beyond that slot's price up to node `end`."""
    price = flow.totals[end] - flow.totals[packing.start[interval]]
    return packing.cost[interval] // packing.size[interval] - price


@hot_helper
def _search(packing: Packing, flow: _Flow, paths: _Paths, row: int) -> None:
    """Find the cheapest way to use the slot given up, from where it is freed until `row`."""
    while True:
        distance, node = _pop(paths)
        if node == row:
            return
        if distance > paths.distance[node]:
            continue
        price = flow.totals[node + 1] - flow.totals[node]
        _reach(paths, node + 1, distance + price, wide(_FROM_LEFT))
        if node > 0 and flow.spare[node - 1] > 0:
            _reach(paths, node - 1, distance, wide(_FROM_RIGHT))
        for started in range(flow.first_starting[node], flow.first_starting[node + 1]):
            end = wide(packing.end[started])
            if end <= row and flow.kept[started] < packing.size[started]:
                _reach(paths, end, distance - _gain(packing, flow, started, end), started)
        ended = wide(flow.first_ending[node])
        while ended >= 0:
            if flow.kept[ended] > 0:
                start = wide(packing.start[ended])
                _reach(paths, start, distance + _gain(packing, flow, ended, node), ended)
            ended = wide(flow.next_ending[ended])


@hot_helper
def _shed(packing: Packing, flow: _Flow, paths: _Paths, row: int, slots: int) -> int:
    """Move as many of `slots` along the path as it can carry, and return how many."""
    for moving in range(2):  # first only measure
        node, moved = row, slots * moving
        while node <= row:
            via = paths.via[node]
            if via == _FROM_LEFT:
                node -= 1
                flow.spare[node] += moved
            elif via == _FROM_RIGHT:
                slots = min(slots, flow.spare[node])
                flow.spare[node] -= moved
                node += 1
            elif node == packing.start[via]:
                slots = min(slots, flow.kept[via])
                flow.kept[via] -= moved
                node = wide(packing.end[via])
            else:
                slots = min(slots, packing.size[via] - flow.kept[via])
                flow.kept[via] += moved
                node = wide(packing.start[via])
    return slots


@hot_helper
def _raise_prices(flow: _Flow, paths: _Paths, row: int) -> None:
    """So that the path costs nothing and no arc less than nothing. It also clears the search."""
    length = paths.distance[row]
    flow.totals[row + 1] += length
    for index in range(paths.counts[0]):
        node = paths.reached[index]
        flow.totals[node] += max(length - paths.distance[node], 0)
        paths.distance[node] = _FAR


@hot_helper
def _reach(paths: _Paths, node: int, distance: int, via: int) -> None:
    distances, heap, counts = paths.distance, paths.heap, paths.counts
    if distance >= distances[node]:
        return
    if distances[node] == _FAR:
        paths.reached[counts[0]] = node
        counts[0] += 1
    distances[node], paths.via[node] = distance, via
    counts[1] += 1
    place = counts[1]
    while place > 1 and _comes_before(distance, node, heap, place // 2):
        heap[place, 0], heap[place, 1] = heap[place // 2, 0], heap[place // 2, 1]
        place //= 2
    heap[place, 0], heap[place, 1] = distance, node


@hot_helper
def _pop(paths: _Paths) -> tuple[int, int]:
    heap, last = paths.heap, paths.counts[1]
    nearest, distance, node = (heap[1, 0], heap[1, 1]), heap[last, 0], heap[last, 1]
    paths.counts[1], place = last - 1, 1
    while 2 * place < last:
        child = 2 * place
        child += _comes_before(heap[child + 1, 0], heap[child + 1, 1], heap, child)
        if _comes_before(distance, node, heap, child):
            break
        heap[place, 0], heap[place, 1] = heap[child, 0], heap[child, 1]
        place = child
    heap[place, 0], heap[place, 1] = distance, node
    return nearest


@hot_helper
def _comes_before(distance: int, node: int, heap: Longs, place: int) -> bool:
    """Of two nodes equally far, the later goes first: it is nearer to the path's end."""
    return distance < heap[place, 0] or (distance == heap[place, 0] and node > heap[place, 1])
