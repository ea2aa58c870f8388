"""From switches in a run to hours and money in a year."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.scenario import Scenario
from toolswitch_core.scenario.planner import EXAMPLES
from toolswitch_core.studies.grid import Samples

ASSUMED_YEARLY_JOBS = 20_000
YEAR = np.timedelta64(round(365.25 * 24), "h")
SHORTEST_PACE = np.timedelta64(7, "D")
LONG_GAP = np.timedelta64(14, "D")
MOST_IN_GAPS = 0.2  # of the log's span
NEARLY_A_YEAR = 0.5  # in years


@dataclass(frozen=True)
class Volume:
    """The jobs of a year, and where the figure comes from.

    Attributes:
        doubt: why timestamps may give the wrong pace, if they may.
        files_fill_a_year: the figure makes the files about a year's work or more, and nothing else
            says that they are. Orders may have been entered where parts were asked for.
    """

    jobs: float
    source: str
    assumed: bool = False
    doubt: str = ""
    files_fill_a_year: bool = False


def yearly_volume(scenario: Scenario) -> Volume:
    planner = scenario.planner
    if runs := planner.yearly_runs:
        often = "once" if runs == 1 else f"{runs:,.10g} times"
        return Volume(runs * scenario.job_count, f"all this work {often} a year, as you entered")
    times = scenario.data.instance.times if scenario.data else None
    span = np.timedelta64(0, "D") if times is None else times.max() - times.min()
    if times is not None and span and not planner.yearly_jobs:
        days = span / np.timedelta64(1, "D")
        source = f"at the pace of your timestamps, which span {days:,.1f} days"
        return Volume((len(times) - 1) * (YEAR / span), source, doubt=_doubt(times, span))
    jobs, assumed = planner.yearly_jobs or ASSUMED_YEARLY_JOBS, not planner.yearly_jobs
    source = "an assumption, as there are no timestamps: enter your own"
    years = scenario.job_count / jobs if scenario.data else 0
    unexplained = years > NEARLY_A_YEAR and span / YEAR < min(years, 1) / 2
    return Volume(jobs, source if assumed else "as you entered", assumed, "", bool(unexplained))


def _doubt(times: NDArray[np.datetime64], span: np.timedelta64) -> str:
    if span < SHORTEST_PACE:
        return "cover less than a week, and so miss nights or weekends"
    gaps = np.diff(times)
    if (silent := gaps[gaps > LONG_GAP].sum() / span) > MOST_IN_GAPS:
        return f"fall silent for weeks ({min(silent, 1):.0%} of the time), which counts as idle"
    return ""


def examples_in_use(scenario: Scenario) -> list[str]:
    """The settings that bear on the figures and are still our made-up ones."""
    planner = scenario.planner
    all_own_times = len(scenario.switch_times.own) == scenario.tool_count
    unused = {
        "switch_seconds": all_own_times,
        "slot_seconds": all_own_times,
        "slot_price": bool(planner.offers),
        "years": not (planner.offers or planner.slot_price),
        "todays_policy": planner.magazine != "owned",
    }
    volume = ["yearly_jobs"] if yearly_volume(scenario).assumed else []
    return volume + [name for name in EXAMPLES if planner.is_example(name) and not unused.get(name)]


def runs_a_year(scenario: Scenario) -> float:
    return yearly_volume(scenario).jobs / scenario.job_count


def downtime_hours(scenario: Scenario, samples: Samples) -> NDArray[np.float64]:
    """A year's, by point and sample. The samples should come from `running.run_in_use`."""
    return samples.tallies["seconds"] * runs_a_year(scenario) / 3600


def price_of(scenario: Scenario, capacity: int) -> float:
    """What is still to pay. An owned magazine is sunk cost, whatever an offer says of its size."""
    planner = scenario.planner
    owned = scenario.capacity if planner.magazine == "owned" else 0
    if capacity <= owned:
        return 0.0
    if planner.offers:
        return {offer.capacity: offer.price for offer in planner.offers}.get(capacity, 0.0)
    return (capacity - owned) * planner.slot_price


def payback(price: float, yearly_gain: float) -> float:
    """In years; 0 if there is nothing to pay."""
    if price <= 0:
        return 0.0
    return price / yearly_gain if yearly_gain > 0 else np.inf


def rates_that_hold(
    hours: NDArray[np.float64], fixed: NDArray[np.float64], chosen: int
) -> tuple[float, float]:
    """The hourly rates at which option `chosen` has the least hours * rate + fixed."""
    more_hours, less_fixed = hours - hours[chosen], fixed[chosen] - fixed
    slower, faster = more_hours > 0, more_hours < 0
    return (
        float(np.max(less_fixed[slower] / more_hours[slower], initial=0.0)),
        float(np.min(less_fixed[faster] / more_hours[faster], initial=np.inf)),
    )
