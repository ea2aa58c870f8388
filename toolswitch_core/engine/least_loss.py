"""The least-loss rule: the exact choice of the set whose removal gives up the least.

Each removable tool has a weight, which is what keeping it is worth; its key is minus that weight.
A slot is worth the least weight / size among them. Of the sets that free enough room with no tool
to spare, the rule removes the one with the least

    loss = (sum of weights) - SPARE_SLOT_CREDIT * (a slot's worth) * (slots freed beyond the need).

Ties go to fewer slots, then to the set whose smallest tool is the larger. Of two tools with the
same size and weight, the one unused for longer leaves.
"""

import numpy as np

from toolswitch_core.compiled import allocating_hook, hot_helper, wide
from toolswitch_core.engine.set_search import ABOVE, BELOW
from toolswitch_core.engine.shelves import Nodes, Shelves, shelve, unshelve
from toolswitch_core.engine.state import NO_TOOL, State, ToolList, Tools

SPARE_SLOT_CREDIT = 0.9  # below 1, since a slot freed early stands empty for a while


@allocating_hook
def least_loss_set(
    state: State, tools: Tools, shelves: Shelves, nodes: Nodes, chosen: ToolList
) -> int:
    """Write the set into `chosen`, largest tool first. Return 0, since no search need follow.

    A table holds the lightest set of each total size below the need. Tools join from the largest
    down, so the one that completes a set is its smallest, and none can be spared.
    """
    need, worth = state.need, _slot_worth(shelves)
    count = _list_contenders(tools, shelves, nodes, need, worth, chosen)
    if count == 1:
        return 0
    lightest, joined = np.full(need, np.inf), np.zeros((count, need), np.bool_)
    lightest[0] = 0
    least, slots, last = np.inf, 0, 0
    for index in range(count):
        size, weight = tools[chosen[index]].size, -tools[chosen[index]].key
        for total in range(need + size - 1, size - 1, -1):  # downwards, so that it joins a set once
            weights = lightest[total - size] + weight
            if total >= need:
                loss = weights - SPARE_SLOT_CREDIT * worth * (total - need)
                if loss < least * BELOW or (loss <= least * ABOVE and total < slots):
                    least, slots, last = loss, total, index
            elif weights < lightest[total] * BELOW:
                lightest[total], joined[index, total] = weights, True

    # Follow the table back from the last tool, then move the set's tools to the front.
    rest, kept = slots - tools[chosen[last]].size, 0
    for index in range(last - 1, -1, -1):
        if joined[index, rest]:
            rest -= tools[chosen[index]].size
        else:
            chosen[index] = NO_TOOL
    for tool in chosen[: last + 1]:
        if tool != NO_TOOL:
            chosen[kept], kept = tool, kept + 1
    return 0


@hot_helper
def _slot_worth(shelves: Shelves) -> float:
    worth = np.inf
    for shelf in shelves:
        worth = min(worth, -shelf.key / shelf.size)  # infinite for an empty shelf
    return worth


@hot_helper
def _list_contenders(
    tools: Tools, shelves: Shelves, nodes: Nodes, need: int, worth: float, listed: ToolList
) -> int:
    """List the tools that could be in the best set, largest first, and count them.

    A set's loss is at least the worth of the slots needed, plus what any one of its tools weighs
    beyond the worth of its own slots. A tool is out if that exceeds the best single tool's loss.
    """
    to_beat, count = np.inf, 0
    for shelf in shelves:
        if shelf.size >= need:
            to_beat = min(to_beat, -shelf.key - SPARE_SLOT_CREDIT * worth * (shelf.size - need))
    for index in range(len(shelves) - 1, -1, -1):
        shelf, freed = shelves[index], 0
        while shelf.count > 0 and freed < need:
            if worth * need - shelf.key > (to_beat + worth * shelf.size) * ABOVE:
                break
            listed[count] = shelf.top
            unshelve(tools, shelves, nodes, wide(shelf.top))
            count, freed = count + 1, freed + shelf.size
    for tool in listed[:count]:
        shelve(tools, shelves, nodes, tool)
    return count
