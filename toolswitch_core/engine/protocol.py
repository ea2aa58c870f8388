"""What a policy is: a description, a way of making room, and a few compiled hooks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from enum import IntEnum
from typing import Any, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from toolswitch_core import limits
from toolswitch_core import shared_settings as shared
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.model import COST_PER_SLOT_REMOVED, Instance, Ints
from toolswitch_core.switch_times import SwitchTimes

WHOLE_FUTURE = limits.MAX_REQUESTS
FLOATS = np.dtype(np.float64)


class Removal(IntEnum):
    """How room is made for a missing tool."""

    WEIGHTED = 0  # the set with the highest mean distance / total size
    HIGHEST_KEY = 1  # one by one, highest key first
    OLDEST_USE = 2  # one by one, from a queue that a tool rejoins at each use
    OLDEST_LOAD = 3  # the same, but it joins only when loaded; a `pick` hook may walk the queue
    PICKED = 4  # one by one, as the `pick` hook says
    EVERYTHING = 5  # a job's tools leave after it; those of a loaded start, oldest first
    LEAST_LOSS = 6  # the set with the least weight, less a credit for the slots it frees to spare


@dataclass(frozen=True)
class Options:
    """The policies' parameters. Each policy reads those it needs.

    Attributes:
        max_set: L, the most tools removed at once; by default ceil(max size / min size).
        alpha: weight of the latest block in `exp`, from 0 to 1.
        length: periods in a block of `exp`; by default 2N.
        window: W, the jobs that `lookahead` knows beyond the present one.
        seed: for the randomised policies.
        time_limit: seconds that `optimal` may spend on one instance.
        stop: asked now and then by `optimal`, which gives up when it returns True.
        switch_times: what a switch takes. Every policy reports seconds by them.
        cost: what `optimal` minimises, and the unit of its bound: "slots" moved, or "seconds".
    """

    max_set: int | None = shared.MAX_SET.default
    alpha: float = shared.ALPHA.default
    length: int | None = shared.LENGTH.default
    window: int = shared.WINDOW.default
    seed: int = shared.SEED.default
    time_limit: float = shared.TIME_LIMIT.default
    stop: Callable[[], bool] = field(default=lambda: False, compare=False)
    switch_times: SwitchTimes = field(default_factory=SwitchTimes)
    cost: Literal["slots", "seconds"] = "slots"

    def __post_init__(self) -> None:
        shared.MAX_SET.check("max_set", self.max_set, whole=True)
        shared.ALPHA.check("alpha", self.alpha)
        shared.LENGTH.check("length", self.length, whole=True)
        shared.WINDOW.check("window", self.window, whole=True)
        shared.SEED.check("seed", self.seed, whole=True)
        shared.TIME_LIMIT.check("time_limit", self.time_limit)
        if not isinstance(self.switch_times, SwitchTimes):
            raise ToolswitchError(
                f"switch_times is {self.switch_times!r:.60}. "
                "Give SwitchTimes(switch_seconds, slot_seconds, own)."
            )
        if self.cost not in ("slots", "seconds"):
            raise ToolswitchError(f'cost is {self.cost!r:.60}. Give "slots" or "seconds".')

    @classmethod
    def named(cls, options: Mapping[str, Any]) -> Self:
        """From a caller's keyword arguments. One who gives times and no `cost` counts seconds."""
        known = [each.name for each in fields(cls)]
        for name in options.keys() - known:
            raise ToolswitchError(f"There is no option {name!r}. Choose from {', '.join(known)}.")
        given = dict(options)
        if given.get("switch_times") is None:
            given.pop("switch_times", None)
        else:
            given.setdefault("cost", "seconds")
        return cls(**given)

    def cost_of(self, tallies: NDArray[np.void] | np.void) -> Any:
        """The cost of a tally, or of each in an array, in the unit that is counted."""
        if self.cost == "seconds":
            return tallies["seconds"]
        return COST_PER_SLOT_REMOVED * tallies["slots_removed"]

    def switch_costs(self, sizes: ArrayLike) -> NDArray[Any]:
        """The cost of one switch of each tool, in the unit that is counted."""
        if self.cost == "seconds":
            return self.switch_times.per_tool(sizes)
        return COST_PER_SLOT_REMOVED * np.asarray(sizes, np.int64)


@dataclass(frozen=True)
class Plan:
    """What a policy prepares in Python for one instance at one capacity."""

    memory: NDArray[np.float64]
    lower_bound: float | None = None  # in the unit of `Options.cost`
    # For a policy written in Python: gets the state, tools and loaded list at each decision.
    decide: Callable[[np.void, NDArray[np.void], Ints], int] | None = None
    # And, where the jobs are not the instance's, each period and its job before that is served.
    announce: Callable[[int, Sequence[int]], None] | None = None


class Voice(NamedTuple):
    """Why the first in a rule's ranking is first, said of one tool and of several.

    `tag` puts a distance, the #, in a word or two that fit on the tool.
    """

    one: str
    several: str
    tag: str = "#"


@dataclass(frozen=True)
class Policy:
    """A rule for making room. `engine.state` describes the records that its hooks get.

    Attributes:
        name: as typed on the command line.
        title: in plain words.
        rule: one sentence for a reader who sees it for the first time.
        measure: what the number shown for each tool means; empty if there is none.
        sources: names of the forecasts that the policy mixes; it keeps their shares in
            `state.trust`, to be shown with each decision.
        start: `(state, tools, loaded, memory)`, in period 0, if the magazine starts loaded. Those
            tools have a key of 0, and 0 for `last_used`, `loaded_at` and `uses`.
        see: `(state, tools, job, memory)`, when a job comes into view.
        use: `(state, tools, tool)`, for each tool of the job once all are loaded.
        rank: `(state, tools, loaded, memory)`, before a decision: sets the scale and offset, or
            all keys. Where keys do not decide, it runs only to show them to a user.
        pick: `(state, tools, loaded)`, returns one tool to remove.
        memory: the hooks' scratch array at the start of a run, from the number of tools.
        memory_type: what the hooks take the items of that array for.
        window: how many jobs beyond the present one the engine reveals.
        plan: replaces `memory` where each run needs preparing in Python.
        parameters: the `Options` that a user may want to vary for this policy.
        offline: a benchmark that knows all requests, not a rule a machine could follow.
        effort: rough nanoseconds a request, plus those for each tool there is; used to size tasks.
        search_seconds: if `plan` is a search, its rough time from the requests and the tools.
        weighs_time: whether its decisions, under these options, depend on `switch_times`.
        voice: how its choice is explained, if it ranks the tools.
        pick_reason: the explanation if it does not; {} stands for the tools removed.
        flag: if its keys are only 0 and 1, the word on a tool whose key is 1.
        reset_reason: replaces `pick_reason` when a flagged tool leaves.
        instruction: the rule as told to an operator, to follow "When a tool does not fit, ".
        equal_sizes_instruction: a simpler one, if there is one, for tools that are of one size.
        difficulty: its place when rules are listed from the simplest to follow.
        for_operators: a person at the machine can follow it, with no marks to keep or lots to draw.
        needs_computer: it takes more arithmetic than a person could do at the machine. A rule that
            is neither this nor `for_operators` is one to compare with, not one to recommend.
        by_hand: a student can work it on paper, and there is one right answer.
        on_paper: the rule in full for that student; of a weighted-distance rule, only the distance.
            {alpha}, {length} and {never} stand for the exercise's values.
        unused_at_start: how it treats a tool that was loaded at the start, to follow "Until it is
            first needed, such a tool ".
    """

    name: str
    title: str
    rule: str
    removal: Removal
    measure: str = ""
    sources: tuple[str, ...] = ()
    see: Callable[..., None] | None = None
    use: Callable[..., None] | None = None
    rank: Callable[..., None] | None = None
    pick: Callable[..., int] | None = None
    memory: Callable[[int], NDArray[np.float64]] = lambda tool_count: np.zeros(0)
    window: Callable[[Options], int] = lambda options: 0
    plan: Callable[[Instance, int, Options], Plan] | None = None
    parameters: tuple[str, ...] = ()
    offline: bool = False
    effort: tuple[float, float] = (100, 0)
    search_seconds: Callable[[int, int], float] | None = None
    start: Callable[..., None] | None = None
    memory_type: np.dtype = FLOATS
    weighs_time: Callable[[Options], bool] = lambda options: False
    voice: Voice | None = None
    pick_reason: str = "The rule picks {}."
    flag: str = ""
    reset_reason: str = ""
    instruction: str = ""
    equal_sizes_instruction: str = ""
    difficulty: int = 100
    for_operators: bool = False
    needs_computer: bool = True
    by_hand: bool = False
    on_paper: str = ""
    unused_at_start: str = ""

    @property
    def chooses_sets(self) -> bool:
        """Whether it weighs whole sets of tools, where other rules remove one at a time."""
        return self.removal in (Removal.WEIGHTED, Removal.LEAST_LOSS)

    @property
    def label(self) -> str:
        """Plain words first, the short name after."""
        is_the_name = self.title.lower().replace(" ", "-") == self.name
        return self.title if is_the_name else f"{self.title} ({self.name})"
