"""Where the tools are at the start, and whether each job can be laid out. Pockets count from 0."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from numbers import Integral

from toolswitch_core.errors import ToolswitchError
from toolswitch_core.model import Instance
from toolswitch_core.scheduling.options import Pockets

MAX_PACKING_TRIALS = 100_000

Places = dict[int, tuple[int, ...]]
"""All the pockets of each tool."""


class PocketError(ToolswitchError):
    """A tool cannot be where it is said to be. `tool` is its number."""

    def __init__(self, message: str, tool: int) -> None:
        super().__init__(message, tool)
        self.tool = tool

    def __str__(self) -> str:
        return str(self.args[0])


@dataclass(frozen=True)
class Rack:
    """The magazine's pockets and how they adjoin."""

    capacity: int
    shape: Pockets

    def span(self, first: int, size: int) -> tuple[int, ...]:
        return tuple((first + offset) % self.capacity for offset in range(size))

    def stretches(self, free: Iterable[int]) -> list[list[int]]:
        """The free pockets in runs of adjacent ones."""
        runs = [
            [pocket for _, pocket in run]
            for _, run in groupby(enumerate(sorted(free)), lambda pair: pair[1] - pair[0])
        ]
        if (
            self.shape == "ring"
            and len(runs) > 1
            and runs[-1][-1] - runs[0][0] == self.capacity - 1
        ):
            runs[0] = runs.pop() + runs[0]
        return runs

    def free_of(self, places: Places) -> set[int]:
        return set(range(self.capacity)).difference(*places.values())


class Vacancies:
    """The free pockets, where positions do not matter."""

    def __init__(self, capacity: int, taken: Places) -> None:
        self.free = bytearray([1]) * capacity
        for pockets in taken.values():
            self.take(pockets)

    def take(self, pockets: Iterable[int]) -> None:
        for pocket in pockets:
            self.free[pocket] = 0

    def release(self, pockets: Iterable[int]) -> None:
        for pocket in pockets:
            self.free[pocket] = 1

    def pick(self, size: int) -> tuple[int, ...]:
        """Return the lowest free pockets that are adjacent, or any if none are."""
        first = self.free.find(b"\1" * size)
        return tuple(range(first, first + size)) if first >= 0 else self.following(-1, size)

    def following(self, pocket: int, count: int) -> tuple[int, ...]:
        """The next free pockets after this one, going round."""
        found = []
        for _ in range(count):
            later = self.free.find(1, pocket + 1)
            pocket = later if later >= 0 else self.free.find(1)
            found.append(pocket)
        return tuple(found)


def lay_out(sizes: Mapping[int, int], stretches: Sequence[Sequence[int]]) -> Places | None:
    """Put these tools side by side in the stretches, or return None if no way is found."""
    shares = _share_out(tuple(sorted(sizes.values(), reverse=True)), tuple(map(len, stretches)))
    if shares is None:
        return None
    homes: dict[int, list[int]] = {}
    for size, stretch in reversed(shares):
        homes.setdefault(size, []).append(stretch)
    filled, places = Counter[int](), {}
    for tool, size in sizes.items():
        stretch = homes[size].pop()
        places[tool] = tuple(stretches[stretch][filled[stretch] : filled[stretch] + size])
        filled[stretch] += size
    return places


_Shares = tuple[tuple[int, int], ...]


@lru_cache(maxsize=1024)
def _share_out(sizes: tuple[int, ...], lengths: tuple[int, ...]) -> _Shares | None:
    """Bin packing by depth-first search: (size, stretch) for each of the falling sizes."""
    stack: list[tuple[_Shares, tuple[int, ...]]] = [((), lengths)]
    seen: set[tuple[int, ...]] = set()
    while stack and len(seen) < MAX_PACKING_TRIALS:
        shares, room = stack.pop()
        if len(shares) == len(sizes):
            return shares
        if sum(left for left in room if left >= sizes[-1]) < sum(sizes[len(shares) :]):
            continue
        size = sizes[len(shares)]
        for left in sorted({left for left in room if left >= size}, reverse=True):
            stretch = room.index(left)
            after = (*room[:stretch], left - size, *room[stretch + 1 :])
            if (state := tuple(sorted(after))) not in seen:
                seen.add(state)
                stack.append(((*shares, (size, stretch)), after))
    return None


def starting_places(
    instance: Instance, rack: Rack, stated: Mapping[int, int | Sequence[int]]
) -> Places:
    """The pockets of the resident and loaded tools: as stated, and otherwise side by side."""
    tools = list(dict.fromkeys((*instance.resident, *instance.loaded)))
    sizes = {tool: int(instance.sizes[tool]) for tool in tools}
    if (slots := sum(sizes.values())) > rack.capacity:
        raise ToolswitchError(
            f"The loaded and resident tools take {slots} pockets, but the magazine has "
            f"{rack.capacity}. Raise the capacity, or list fewer tools as loaded."
        )
    if strangers := [tool for tool in stated if tool not in sizes]:
        raise ToolswitchError(
            f"Tool number {strangers[0]!r} has a pocket but is neither loaded nor resident. "
            "List it as loaded, or drop its pocket."
        )
    places = {
        tool: _stated_pockets(instance, tool, pockets, rack) for tool, pockets in stated.items()
    }
    _refuse_overlaps(places, instance.names)
    if rack.shape == "any":
        return _completed_anywhere(places, sizes, rack)
    unplaced = {tool: size for tool, size in sizes.items() if tool not in places}
    assumed = lay_out(unplaced, rack.stretches(rack.free_of(places)))
    if assumed is None:
        widest = instance.names[max(unplaced, key=unplaced.__getitem__)]
        raise ToolswitchError(
            f'The tools without a pocket, "{widest}" among them, do not fit between the others. '
            "Give every loaded tool's pocket."
        )
    places |= assumed
    return {tool: places[tool] for tool in tools}


def _stated_pockets(
    instance: Instance, tool: int, stated: int | Sequence[int], rack: Rack
) -> tuple[int, ...]:
    """Return all of a tool's pockets on a row or ring, and otherwise only those stated."""
    name, size = instance.names[tool], int(instance.sizes[tool])
    numbers = list(stated) if isinstance(stated, Iterable) else [stated]
    for number in numbers:
        if not isinstance(number, Integral) or not 1 <= number <= rack.capacity:
            raise PocketError(
                f'Tool "{name}" is in pocket {number!r}, which the magazine does not have. '
                f"Give a pocket from 1 to {rack.capacity}.",
                tool,
            )
    pockets = tuple(dict.fromkeys(int(number) - 1 for number in numbers))
    if len(pockets) not in (1, size):
        raise PocketError(
            f'Tool "{name}" has size {size} but is in {len(pockets)} pockets. '
            "Correct its size, or give only its first pocket.",
            tool,
        )
    if rack.shape == "any":
        return pockets
    first, *others = (run[0] for run in rack.stretches(pockets))
    if others:
        raise PocketError(
            f'Tool "{name}" is in pockets that are not adjacent on a {rack.shape}. '
            "Give its first pocket, or let tools take any pockets.",
            tool,
        )
    if rack.shape == "row" and first + size > rack.capacity:
        raise PocketError(
            f'Tool "{name}" takes {size} pockets from pocket {first + 1}, past the end of a row of '
            f"{rack.capacity}. Give its lowest pocket, or choose a ring.",
            tool,
        )
    return rack.span(first, size)


def _refuse_overlaps(places: Places, names: Sequence[str]) -> None:
    holders: dict[int, int] = {}
    for tool, pockets in places.items():
        for pocket in pockets:
            if (other := holders.setdefault(pocket, tool)) != tool:
                raise PocketError(
                    f'Tools "{names[other]}" and "{names[tool]}" are both in pocket {pocket + 1}. '
                    "Correct the pocket or the size of one of them.",
                    tool,
                )


def _completed_anywhere(stated: Places, sizes: Mapping[int, int], rack: Rack) -> Places:
    """A tool with only its first pocket named takes the free ones that follow it."""
    places, vacancies = {}, Vacancies(rack.capacity, stated)
    for tool, named in sorted(stated.items(), key=lambda item: item[1]):
        places[tool] = (*named, *vacancies.following(named[0], sizes[tool] - len(named)))
        vacancies.take(places[tool])
    for tool, size in sizes.items():
        if tool not in places:
            places[tool] = vacancies.pick(size)
            vacancies.take(places[tool])
    return {tool: places[tool] for tool in sizes}
