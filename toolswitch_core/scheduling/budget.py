"""How much a search may still do.

Searches count their work in seconds of a reference machine, so that they end at the same point on
every run. On a computer too slow to finish within the time limit, overdue work is counted as done.
That shortens every stage alike, instead of dropping the last ones.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from time import monotonic
from typing import ParamSpec, TypeVar

from toolswitch_core.scheduling.options import ScheduleOptions
from toolswitch_core.shared_settings import SEARCH_SHARE
from toolswitch_core.stopping import check_in, in_helper_thread

SLICE_SECONDS = 0.02  # of work in one call of a kernel, which nothing can interrupt
SHORT_LIST_SECONDS = 1.0  # of work for up to 20 jobs, unless an effort is given
FASTEST = 3  # the most work that is planned for one second of the time limit
GRACE, MARGIN = 0.2, 0.04  # shares of the time limit, at its start and end, with no work due

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_compiled: set[object] = set()


class Clock:
    """The work done and the time passed, which all the parts of one budget share.

    Attributes:
        patience: a factor on each stage's own cap on work. It exceeds 1 for a large effort.
    """

    def __init__(self, options: ScheduleOptions, job_count: int) -> None:
        self.options = options
        usual = SEARCH_SHARE * options.time_limit
        self.effort = usual if options.effort is None else options.effort
        self.patience = max(1.0, self.effort / (SEARCH_SHARE * ScheduleOptions.time_limit))
        if options.effort is None:
            enough = self.patience * SHORT_LIST_SECONDS * max(1, job_count / 20) ** 3
            self.effort = min(usual, enough)
        self.effort = min(self.effort, FASTEST * options.time_limit or inf)
        self.started = monotonic()
        self.spent = 0.0
        self.shown = 0.0
        self.cut_short = False

    @property
    def elapsed(self) -> float:
        return monotonic() - self.started

    @property
    def due(self) -> float:
        """The work that should be done by now, for the rest to fit in the time limit."""
        limit = self.options.time_limit
        if not limit:
            return inf
        share_left = (1 - MARGIN - self.elapsed / limit) / (1 - MARGIN - GRACE)
        return self.effort - share_left * max(self.effort, SEARCH_SHARE * limit)

    def spend(self, work: float) -> None:
        check_in()
        self.spent += work
        if self.spent < (due := min(self.due, self.effort)):
            self.spent, self.cut_short = due, True
        share = min(0.99, self.spent / self.effort) if self.effort else 0.0
        if share >= self.shown + 0.005:
            self.shown = share
            self.options.progress(share)


@dataclass(frozen=True)
class Budget:
    """An allowance of work, which ends when the clock has counted `until`."""

    clock: Clock
    until: float

    @classmethod
    def start(cls, options: ScheduleOptions, job_count: int) -> "Budget":
        clock = Clock(options, job_count)
        return cls(clock, clock.effort)

    @property
    def left(self) -> float:
        return max(0.0, self.until - self.clock.spent)

    def part(self, share: float, at_most: float = inf) -> "Budget":
        """Give one stage a share of what is left. What it does not spend stays for the next."""
        return Budget(self.clock, self.clock.spent + min(share * self.left, at_most))

    def without(self, work: float) -> "Budget":
        """Set aside work that must be done afterwards, whatever the clock says."""
        return Budget(self.clock, self.until - work)

    def spend(self, work: float) -> None:
        self.clock.spend(work)

    def allows(self, work: float = 0.0) -> bool:
        return self.left > work and not self.interrupted()

    def interrupted(self) -> bool:
        """Tell whether the time limit or the user demands that even work in progress ends."""
        late = self.clock.due >= self.until or self.clock.options.stop()
        self.clock.cut_short |= late
        return late

    def run(
        self, task: Callable[Arguments, Result], *args: Arguments.args, **named: Arguments.kwargs
    ) -> Result:
        """Call a kernel. Its first call compiles it, and does not count against the time limit."""
        if task in _compiled:
            return task(*args, **named)
        started = monotonic()
        result = in_helper_thread(lambda: task(*args, **named))
        self.clock.started += monotonic() - started
        _compiled.add(task)
        return result
