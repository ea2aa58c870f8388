"""Would the method have worked? Choose on the earlier part of a log, and score on the rest."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.planning.batches import batches_of
from toolswitch_core.studies.planning.choice import weigh
from toolswitch_core.studies.planning.economics import yearly_volume
from toolswitch_core.studies.planning.outlook import Option, Outlook
from toolswitch_core.studies.planning.rules import rules_on_offer
from toolswitch_core.studies.planning.running import with_jobs
from toolswitch_core.studies.work import Trial, Work, run_trials

FEWEST_JOBS = 450  # repeats aside
EARLIER_SHARE = 2 / 3


@dataclass(frozen=True)
class Backtest:
    """`rows` has `option, capacity, policy, forecast, low, high, actual, held`.

    The figures are switches over the later jobs. The last row is what the earlier ones chose.
    """

    earlier_jobs: int
    later_jobs: int
    rows: pd.DataFrame


def backtest(scenario: Scenario, capacities: Sequence[int], work: Work) -> Backtest | None:
    """None for generated demand and for a short log."""
    batches = batches_of(scenario)
    if scenario.data is None or batches.different < FEWEST_JOBS:
        return None
    instance = scenario.data.instance
    split = int(batches.starts[round(EARLIER_SHARE * len(batches))])
    if not 0 < instance.job_starts[split] < len(instance.requests):
        return None
    later = scenario.job_count - split
    earlier = with_jobs(scenario, instance, range(split))
    past, chosen = weigh(
        _for_jobs(earlier, yearly_volume(scenario).jobs), capacities, rules_on_offer(scenario), work
    )
    ahead = Outlook(_for_jobs(earlier, later), past.capacities, past.samples, past.growth)
    options = {past.today: "today"} if past.today else {}
    options[chosen] = "chosen"
    rows = []
    for (option, name), actual in zip(
        options.items(), switches_after(scenario, split, list(options), work), strict=True
    ):
        value, low, high = ahead.range_of(ahead.switch_ranges, option)
        rows.append((name, *option, value, low, high, actual, low - 0.5 <= actual <= high + 0.5))
    columns = ["option", "capacity", "policy", "forecast", "low", "high", "actual", "held"]
    return Backtest(split, later, pd.DataFrame(rows, columns=columns))


def switches_after(scenario: Scenario, split: int, options: list[Option], work: Work) -> list[int]:
    """What each option really needs after job `split`, having run since the first job."""
    plain, ends = scenario.model_copy(update={"start": "empty"}), (split, scenario.job_count)
    trials = [Trial(plain, policy, (capacity,), ends) for capacity, policy in options]
    removals = (outcome.tallies["removals"][0, 0] for outcome in run_trials(trials, work))
    return [int(at_end - at_split) for at_split, at_end in removals]


def _for_jobs(scenario: Scenario, jobs: float) -> Scenario:
    planner = scenario.planner.model_copy(update={"yearly_jobs": jobs, "yearly_runs": None})
    return scenario.model_copy(update={"planner": planner})
