"""What a policy is: a description, a way of making room, and a few compiled hooks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from enum import IntEnum
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from toolswitch_core import limits
from toolswitch_core import shared_settings as shared
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.model import Instance, Ints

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
    """

    max_set: int | None = shared.MAX_SET.default
    alpha: float = shared.ALPHA.default
    length: int | None = shared.LENGTH.default
    window: int = shared.WINDOW.default
    seed: int = shared.SEED.default
    time_limit: float = shared.TIME_LIMIT.default
    stop: Callable[[], bool] = field(default=lambda: False, compare=False)

    def __post_init__(self) -> None:
        shared.MAX_SET.check("max_set", self.max_set, whole=True)
        shared.ALPHA.check("alpha", self.alpha)
        shared.LENGTH.check("length", self.length, whole=True)
        shared.WINDOW.check("window", self.window, whole=True)
        shared.SEED.check("seed", self.seed, whole=True)
        shared.TIME_LIMIT.check("time_limit", self.time_limit)

    @classmethod
    def named(cls, options: Mapping[str, Any]) -> Self:
        """From a caller's keyword arguments."""
        known = [each.name for each in fields(cls)]
        for name in options.keys() - known:
            raise ToolswitchError(f"There is no option {name!r}. Choose from {', '.join(known)}.")
        return cls(**options)


@dataclass(frozen=True)
class Plan:
    """What a policy prepares in Python for one instance at one capacity."""

    memory: NDArray[np.float64]
    lower_bound: int | None = None
    # For a policy written in Python: gets the state, tools and loaded list at each decision.
    decide: Callable[[np.void, NDArray[np.void], Ints], int] | None = None
    # And, where the jobs are not the instance's, each period and its job before that is served.
    announce: Callable[[int, Sequence[int]], None] | None = None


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

    @property
    def label(self) -> str:
        """Plain words first, the short name after."""
        return self.title if self.title.lower() == self.name else f"{self.title} ({self.name})"
