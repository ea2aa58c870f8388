"""What becomes of a plan if the year does not repeat the log, but brings other work of its kind.

Leave one part of the log out, and the tools that only it needs are new to the rest. Further work
brings new tools at about that pace (Good and Turing's estimate), and each is a switch in a magazine
of any size. The figure is cautious once the magazine has room to spare for them.
"""

from dataclasses import dataclass

import numpy as np

from toolswitch_core.studies.grid import STRETCHES
from toolswitch_core.studies.planning.batches import batches_of
from toolswitch_core.studies.planning.economics import runs_a_year
from toolswitch_core.studies.planning.outlook import Option, Outlook

FEWEST_PARTS = 3


@dataclass(frozen=True)
class OtherWork:
    """`rare_tools` are needed in only one of the log's `parts`; the rest is for a year.

    Attributes:
        in_stretches: whether the parts are stretches of tool calls, as opposed to batches.
        runs: how often a year has as much work as the parts together.
    """

    rare_tools: int
    parts: int
    in_stretches: bool
    runs: float
    hours: float

    @property
    def switches(self) -> float:
        return self.rare_tools * self.runs

    def hours_of(self, outlook: Outlook, option: Option) -> float:
        """Return an option's downtime, which cannot fall below that of the new tools."""
        return max(self.hours, float(outlook.hours[outlook.at(option)].mean()))


def other_work(outlook: Outlook, chosen: Option) -> OtherWork | None:
    """None unless new tools would take longer than the switches forecast for `chosen`."""
    scenario, batches = outlook.scenario, batches_of(outlook.scenario)
    if scenario.data is None or batches.different < FEWEST_PARTS:
        return None
    instance = scenario.data.instance
    in_stretches = instance.one_tool_each and not scenario.data.job_orders
    parts = min(STRETCHES, batches.different) if in_stretches else batches.different
    ends = instance.job_starts[batches.starts[batches.different * np.arange(1, parts + 1) // parts]]
    requests = instance.requests[: ends[-1]]
    tools, firsts = np.unique(requests, return_index=True)
    lasts = len(requests) - 1 - np.unique(requests[::-1], return_index=True)[1]
    first_part, last_part = np.searchsorted(ends, [firsts, lasts], side="right")
    rare = np.setdiff1d(tools[first_part == last_part], list(instance.resident)).astype(int)
    runs = runs_a_year(scenario) * len(batches) / batches.different
    hours = float(scenario.switch_times.per_tool(instance.sizes)[rare].sum() * runs / 3600)
    if hours <= outlook.hours[outlook.at(chosen)].mean():
        return None
    return OtherWork(len(rare), parts, in_stretches, runs, hours)
