"""The records of the search over layouts. A row is a ring with one more, blocked pocket."""

from typing import NamedTuple

import numpy as np

from toolswitch_core.engine.layouts import Struct, dtype_of
from toolswitch_core.scheduling.plans.beam import Candidates, Indices
from toolswitch_core.scheduling.problem import Floats, Ints, Records, Words

# A pocket holds a tool's number or EMPTY, plus LOCKED if that cannot be displaced during this job.
EMPTY, LOCKED = 2**15 - 1, 2**15
BLOCKED = LOCKED + EMPTY
WAIT = -1  # the move of a layout that lacks nothing; any other is tool x pockets + first pocket


class Use(Struct):
    """One use of a tool, and what follows it."""

    tool: int
    size: int
    place: int
    next_use: int
    leaves: int  # when it would go if positions did not matter
    seen: int  # a stamp, from the last layout that was found to hold it
    cost: float
    key: np.uint64


class Block(Struct):
    """One tool, or a run of empty pockets."""

    content: int
    first: int
    size: int
    cost: float
    regret: float  # what losing it adds to the score
    staying: float  # from 0 for a tool that is free to go, to 1 for one that stays to the end
    key: np.uint64


class Cursor(Struct):
    place: int
    step: int
    count: int  # of the states
    looks: int  # the work done


USE, BLOCK, CURSOR = map(dtype_of, (Use, Block, Cursor))
Uses = Records
Blocks = Records
Cursors = Records


class LayoutSearch(NamedTuple):
    """The uses at place p, widest tool first, run from `starts[p]` to `starts[p + 1]`.

    Attributes:
        tools: the latest use of each.
        rent: running sums of the price of a slot.
        pocket_keys: running sums of a random key for each pocket, twice round.
        layouts: two layers of states, each with the content of every pocket.
        blocks: the layout in hand, and in `whole` its score, cost and key.
        served: how many steps had been taken when each place was served.
    """

    starts: Ints
    uses: Uses
    tools: Uses
    rent: Floats
    pocket_keys: Words
    roughness: float
    layouts: Indices
    costs: Floats
    blocks: Blocks
    whole: Candidates
    served: Ints
    cursor: Cursors
