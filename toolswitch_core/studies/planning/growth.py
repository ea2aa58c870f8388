"""How the set of tools grew over the log, which says how much of the work the log has seen."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from toolswitch_core.demand import one_instance
from toolswitch_core.model import Instance
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.planning.batches import Batches, batches_of

UNSEEN_AT_MOST = 3  # what n trials never showed has a chance below 3 / n, 19 times in 20
FEWEST_TURNOVERS = 2
AMPLE_REQUESTS_A_TOOL = 100


@dataclass(frozen=True, eq=False)
class Growth:
    """`first_jobs` has, in rising order, the job (from 0) that first asked for each tool.

    The log's length is judged by its `batches`; without them, every job counts.
    """

    instance: Instance
    first_jobs: NDArray[np.int32]
    batches: Batches | None = None

    def new_in_last(self, share: float) -> int:
        """Tools first seen in this last share of the batches. Those of the first are not new."""
        return int((self.first_jobs >= max(1, self._batches.first_job_after(1 - share))).sum())

    @property
    def _batches(self) -> Batches:
        jobs = self.instance.periods
        return self.batches or Batches(np.arange(jobs + 1), len(self.instance.requests), jobs)

    @property
    def late_tools(self) -> int:
        return self.new_in_last(1 / 4)

    def curve(self) -> pd.DataFrame:
        """`job, [time,] tools`: the tools seen so far, at each job that adds one and at the end."""
        jobs = np.unique([*self.first_jobs, self.instance.periods - 1])
        frame = pd.DataFrame(
            {"job": jobs + 1, "tools": np.searchsorted(self.first_jobs, jobs, side="right")}
        )
        times = self.instance.times
        if times is not None and times[-1] > times[0] and (times[1:] >= times[:-1]).all():
            frame.insert(1, "time", times[jobs])
        return frame

    def too_short_for(self, capacity: int, switches_seen: float) -> bool:
        """Whether the magazine hardly turned over, in a log that may well have missed tools."""
        held = capacity / self.instance.sizes.mean()
        if switches_seen >= FEWEST_TURNOVERS * held:
            return False
        ample = AMPLE_REQUESTS_A_TOOL * min(held, len(self.first_jobs))
        return bool(self.late_tools or self._batches.requests < ample)


def growth_of(scenario: Scenario) -> Growth:
    """Of the user's log, or of the first replication."""
    instance = one_instance(scenario)
    firsts = np.sort(np.unique(instance.requests, return_index=True)[1])
    return Growth(instance, instance.request_jobs()[firsts], batches_of(scenario))


def unseen_switches(growth: Growth, runs: int) -> float:
    """What may be missing from a run: new tools at its later half's pace, and bad luck."""
    return 2 * growth.new_in_last(1 / 2) + UNSEEN_AT_MOST / runs
