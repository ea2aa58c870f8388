"""What a better order of the jobs would save, in hours and in slots."""

from dataclasses import dataclass

from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.planning.forecast import slots_to_match
from toolswitch_core.studies.planning.outlook import Option
from toolswitch_core.studies.planning.plan_ahead import EFFORT as EFFORT
from toolswitch_core.studies.planning.plan_ahead import MOST_JOBS as MOST_JOBS
from toolswitch_core.studies.planning.plan_ahead import MOST_REQUESTS as MOST_REQUESTS
from toolswitch_core.studies.planning.plan_ahead import latest_work
from toolswitch_core.studies.planning.running import run_in_use
from toolswitch_core.studies.work import Work


@dataclass(frozen=True)
class Reordering:
    """The latest `jobs`, repeats aside, in a better order. Shares are of the given order's need."""

    jobs: int
    share_of_switches: float
    share_of_hours: float
    slots: float


def reordering(scenario: Scenario, option: Option, work: Work) -> Reordering | None:
    """None unless jobs have several tools, and another order saves time.

    The same rule runs both orders, so that the order alone gets the credit.
    """
    if (latest := latest_work(scenario, option.capacity)) is None:
        return None
    given = latest.in_order()
    before = run_in_use(given, [option.capacity], [option.policy], work)[option.policy]
    if not (seconds := before.tallies["seconds"].mean()):
        return None
    better = latest.in_order(latest.scheduled([], "any", work).order)
    after = run_in_use(better, [option.capacity], [option.policy], work)[option.policy]
    if (share := round(after.tallies["seconds"].mean() / seconds, 12)) >= 1:
        return None
    return Reordering(
        jobs=len(latest.numbers),
        share_of_switches=after.tallies["removals"].mean() / before.tallies["removals"].mean(),
        share_of_hours=share,
        slots=slots_to_match(given, option.policy, [after.cost.mean()], work)[0],
    )
