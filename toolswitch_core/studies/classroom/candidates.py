"""The best few sets at a decision, to show beside the one the engine chose."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import accumulate
from typing import NamedTuple

from toolswitch_core.engine.least_loss import SPARE_SLOT_CREDIT


class Candidate(NamedTuple):
    tools: tuple[int, ...]
    mean_distance: float
    slots: int

    @property
    def score(self) -> float:
        return self.mean_distance / self.slots


def candidate(
    tools: Sequence[int], distances: Mapping[int, float], sizes: Sequence[int]
) -> Candidate:
    mean = sum(distances[tool] for tool in tools) / len(tools)
    return Candidate(tuple(tools), mean, sum(sizes[tool] for tool in tools))


def best_candidates(
    distances: Mapping[int, float], sizes: Sequence[int], need: int, max_set: int, count: int
) -> Iterator[Candidate]:
    """The `count` highest-scoring sets that free `need` slots, best first.

    A best-first search adds tools from the most distant down, so a set's mean can only fall:
    its mean so far over the least size it can end with bounds every set that grows from it.
    """
    largest_first = accumulate(sorted((sizes[tool] for tool in distances), reverse=True))
    limit = max(max_set, 1 + sum(total < need for total in largest_first))
    tools, of_size = [], defaultdict[int, int](int)
    for tool in sorted(distances, key=distances.__getitem__, reverse=True):
        of_size[sizes[tool]] += 1
        if of_size[sizes[tool]] < min(limit, need // sizes[tool] + count) + count:
            tools.append(tool)

    smallest = min(of_size)

    # (-bound, -tools chosen, next index or -1 when complete, chosen, their distances, their slots)
    queue: list[tuple[float, int, int, tuple[int, ...], float, int]] = [(0.0, 0, 0, (), 0.0, 0)]
    visits = defaultdict[tuple[int, int, int], int](int)

    def consider(index: int, chosen: tuple[int, ...], total: float, slots: int) -> None:
        if index < len(tools) and len(chosen) < limit:
            least = slots + smallest if slots + smallest > need else need
            bound = (total + distances[tools[index]]) / (len(chosen) + 1) / least
            heappush(queue, (-bound, -len(chosen), index, chosen, total, slots))

    found = 0
    while queue and found < count:
        _, _, index, chosen, total, slots = heappop(queue)
        if index < 0:
            found += 1
            yield Candidate(chosen, total / len(chosen), slots)
            continue
        visits[index, len(chosen), slots] += 1
        if visits[index, len(chosen), slots] > count:
            continue  # enough better sets of this shape have been grown
        consider(index + 1, chosen, total, slots)
        tool = tools[index]
        chosen, total, slots = (*chosen, tool), total + distances[tool], slots + sizes[tool]
        consider(index + 1, chosen, total, slots)
        if slots >= need:
            heappush(queue, (-total / len(chosen) / slots, -limit - 1, -1, chosen, total, slots))


class Loss(NamedTuple):
    """A set under the least-loss rule. `credit` is for the slots that it frees beyond the need."""

    tools: tuple[int, ...]
    weight: float
    spare_slots: int
    credit: float

    @property
    def loss(self) -> float:
        return self.weight - self.credit


def least_losses(
    chosen: Sequence[int], weights: Mapping[int, float], sizes: Sequence[int], need: int, count: int
) -> list[Loss]:
    """The chosen set, then the best others with no tool to spare: `count` sets at most."""
    worth = min(weight / sizes[tool] for tool, weight in weights.items())

    def loss_of(tools: tuple[int, ...]) -> Loss:
        spare = sum(sizes[tool] for tool in tools) - need
        return Loss(tools, sum(weights[t] for t in tools), spare, SPARE_SLOT_CREDIT * worth * spare)

    # As in the engine, but the table keeps the `count` lightest sets of each total size.
    lightest: dict[int, list[tuple[float, tuple[int, ...]]]] = {0: [(0.0, ())]}
    of_size = defaultdict[int, int](int)
    for tool in sorted(weights, key=lambda tool: (-sizes[tool], weights[tool])):
        size = sizes[tool]
        of_size[size] += 1
        if of_size[size] > need // size + count:
            continue
        for total in sorted((total for total in lightest if total < need), reverse=True):
            grown = [(weight + weights[tool], (*tools, tool)) for weight, tools in lightest[total]]
            lightest[total + size] = sorted([*lightest.get(total + size, ()), *grown])[:count]
    enough = (tools for total, sets in lightest.items() if total >= need for _, tools in sets)
    rivals = [loss_of(tools) for tools in enough if set(tools) != set(chosen)]
    return [loss_of(tuple(chosen)), *sorted(rivals, key=lambda each: each.loss)][:count]
