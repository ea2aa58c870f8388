"""What a rule would have unloaded and loaded, job by job. It replays the past."""

import numpy as np
import pandas as pd

from toolswitch_core.demand import one_instance
from toolswitch_core.engine import record
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.caches import remembering


def operator_list(scenario: Scenario, capacity: int, policy: str) -> pd.DataFrame:
    """`job, [time,] action, tool, size`, in the order of doing. Job 0 fits the resident tools."""
    instance = one_instance(scenario)
    moves = record(instance, capacity, remembering(policy), scenario.options).moves
    resident = np.array(instance.resident, dtype=int)
    tools, jobs = np.append(resident, moves["tool"]), np.append(0 * resident, moves["period"])
    actions = np.append(0 * resident, 1 + moves["removed"])
    frame = pd.DataFrame(
        {
            "job": jobs,
            "action": pd.Categorical.from_codes(actions, ["load and keep", "load", "unload"]),
            "tool": pd.Categorical.from_codes(tools, list(instance.names)),
            "size": instance.sizes[tools],
        }
    )
    if instance.times is not None:
        frame.insert(1, "time", instance.times[np.maximum(jobs - 1, 0)])
    return frame
