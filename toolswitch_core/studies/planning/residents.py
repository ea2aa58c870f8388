"""Which tools are worth giving a fixed place."""

from dataclasses import replace

import pandas as pd

from toolswitch_core.demand import one_instance
from toolswitch_core.model import Instance
from toolswitch_core.scenario import OwnData, Scenario
from toolswitch_core.studies import statistics
from toolswitch_core.studies.planning.economics import downtime_hours
from toolswitch_core.studies.planning.outlook import Floats
from toolswitch_core.studies.planning.running import run_in_use
from toolswitch_core.studies.usage import tool_usage
from toolswitch_core.studies.work import Work

TOOLS_TRIED = 10


def worthwhile_residents(scenario: Scenario, policy: str, work: Work) -> pd.DataFrame:
    """Make the most used tools resident in turn, keeping each that saves more than noise.

    Columns: `tool, size, share, saving, hours`, the last two a year's, on top of the rows above.
    Generated tools differ between replications, so the first one is used.
    """

    def yearly_hours(instance: Instance) -> Floats:
        data = replace(scenario.data, instance=instance) if scenario.data else OwnData(instance, "")
        point = scenario.model_copy(update={"data": data})
        samples = run_in_use(point, [scenario.capacity], [policy], work)[policy]
        return downtime_hours(scenario, samples)[0]

    instance = one_instance(scenario).with_loaded(())
    hours, usage, rows = yearly_hours(instance), tool_usage(instance), []
    for tool in usage[~usage["resident"]].head(TOOLS_TRIED).itertuples():
        trial = instance.with_tools(instance.sizes, [*instance.resident, tool.Index])
        if trial.min_capacity > scenario.capacity:
            continue
        new = yearly_hours(trial)
        saved = statistics.mean(hours - new)
        if (saved.low if len(new) > 1 else saved.value) > 0:
            money = saved.value * scenario.planner.hourly_rate
            rows.append((tool.tool, tool.size, tool.share, money, saved.value))
            instance, hours = trial, new
    return pd.DataFrame(rows, columns=["tool", "size", "share", "saving", "hours"])
