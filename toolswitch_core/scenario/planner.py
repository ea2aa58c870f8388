"""What a planner tells us about the magazine, prices and times."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from toolswitch_core import limits
from toolswitch_core import shared_settings as shared
from toolswitch_core.policies import online
from toolswitch_core.scenario import needs
from toolswitch_core.scenario.base import Settings, setting
from toolswitch_core.scenario.own_data import OwnData

MOST_MONEY = 1_000_000_000
LONGEST_CURRENCY = 12
HOURS_A_YEAR = 8_766
# The defaults of these are made up: a figure that rests on one has to say so.
EXAMPLES = ("switch_seconds", "slot_seconds", "hourly_rate", "slot_price", "years", "todays_policy")


class Offer(NamedTuple):
    capacity: int
    price: float


_WITHOUT_OFFERS = (needs.PLANNED, needs.NO_OFFERS)
_OWNED = needs.Need(
    lambda use: use.scenario.planner.magazine == "owned", "The plan is for a new magazine"
)


class Planner(Settings):
    group_needs = (needs.PLANNED,)

    smallest: int | None = setting(
        None,
        "Smallest capacity",
        "In slots. Blank: the smallest in which every job fits.",
        1,
        limits.MAX_CAPACITY,
        needs=_WITHOUT_OFFERS,
    )
    largest: int | None = setting(
        None,
        "Largest capacity",
        "In slots. Blank: one that holds every tool.",
        1,
        limits.MAX_CAPACITY,
        needs=_WITHOUT_OFFERS,
    )
    slot_price: float = setting(
        400.0,
        "Price per slot",
        "Purchase price of one slot, in your currency.",
        0,
        MOST_MONEY,
        needs=_WITHOUT_OFFERS,
    )
    offers: tuple[Offer, ...] = setting(
        (), "Vendor's offers", "Capacities on offer with their prices; they replace the range."
    )
    switch_seconds: float = setting(*shared.SWITCH_SECONDS, needs=[needs.TIMED])
    slot_seconds: float = setting(*shared.SLOT_SECONDS, needs=[needs.TIMED])
    hourly_rate: float = setting(
        80.0,
        "Cost of a machine hour",
        "What an hour of standstill costs, in your currency.",
        0,
        MOST_MONEY,
    )
    yearly_jobs: int | None = setting(
        None,
        "Jobs a year",
        "With an order book, each part is a job; in a log, each tool call is. Blank: from the "
        "runs a year, else the pace of your timestamps, else 20,000.",
        1,
        1_000_000_000,
    )
    years: float = setting(
        5.0, "Years to write off", "The price is spread evenly over these years.", 0.1, 100
    )
    target_hit_rate: float = setting(
        90.0,
        "Target hit rate, %",
        "The share of requests that should find their tool loaded.",
        0,
        100,
    )
    todays_policy: str = setting(
        "wbd",
        "Today's rule",
        "The policy closest to how the magazine is run now.",
        needs=[needs.PLANNED, _OWNED],
    )
    magazine: Literal["owned", "new", "unknown"] = setting(
        "owned",
        "Your magazine",
        "owned: the capacity is today's magazine, already paid for. new: there is none yet.",
    )
    currency: str = setting(
        "", "Currency", "A sign or a code, such as € or CHF, to show with money."
    )
    rules: tuple[str, ...] = setting(
        (),
        "Rules to choose from",
        "Blank: every rule that a person or a computer can follow without knowing the coming jobs.",
    )
    entered: tuple[str, ...] = setting(
        (), "Entered by you", "The inputs that are yours although they equal our example."
    )
    yearly_runs: float | None = setting(
        None,
        "Runs a year",
        "How often all the work in the files recurs in a year: 52 if they are one week's work.",
        0.001,
        10_000_000,
    )
    min_saving_hours: float = setting(
        4.0,
        "Least saving worth a change, hours a year",
        "A change is advised only if it saves as much as this much downtime costs.",
        0,
        HOURS_A_YEAR,
    )
    min_computer_saving_hours: float = setting(
        24.0,
        "Least saving worth a computer, hours a year",
        "The same, for a rule that needs a computer at the machine.",
        0,
        HOURS_A_YEAR,
    )

    def is_example(self, name: str) -> bool:
        """Whether this input is still the one that we made up."""
        return _equals_example(name, getattr(self, name)) and name not in self.entered

    @property
    def priced(self) -> bool:
        return bool(self.hourly_rate or self.slot_price or self.offers)

    def conflicts(self) -> dict[str, str]:
        problems = {}
        if self.smallest and self.largest and self.smallest > self.largest:
            problems["largest"] = (
                f"The largest capacity is below the smallest. Raise it to {self.smallest} or more."
            )
        if self.yearly_runs and self.yearly_jobs:
            problems["yearly_runs"] = (
                "Runs a year and jobs a year both say how much work a year has. Give one of them."
            )
        capacities = [offer.capacity for offer in self.offers]
        if any(
            not 1 <= size <= limits.MAX_CAPACITY or not 0 <= price <= MOST_MONEY
            for size, price in self.offers
        ):
            problems["offers"] = (
                f"An offer is out of range. Give each 1 to {limits.MAX_CAPACITY:,} slots "
                f"and a price from 0 to {MOST_MONEY:,}."
            )
        elif len(set(capacities)) < len(capacities):
            problems["offers"] = "Two offers have the same capacity. Keep the cheaper one."
        elif len(capacities) > limits.MAX_SWEEP_POINTS:
            problems["offers"] = (
                f"There are too many offers. Give at most {limits.MAX_SWEEP_POINTS}."
            )
        for setting_name, names in (("todays_policy", [self.todays_policy]), ("rules", self.rules)):
            if unknown := [name for name in names if name not in online()]:
                problems[setting_name] = (
                    f'"{unknown[0]}" is no online policy. Choose from {", ".join(online())}.'
                )
        if len(self.currency) > LONGEST_CURRENCY or not self.currency.isprintable():
            problems["currency"] = (
                f"The currency is not a short name. Give at most {LONGEST_CURRENCY} characters "
                "on one line, such as € or CHF."
            )
        return problems


def entered_after(entered: tuple[str, ...], changes: Mapping[str, object]) -> tuple[str, ...]:
    """`Planner.entered`, after a user's changes. A value unlike the example speaks for itself."""
    return tuple(
        name
        for name in EXAMPLES
        if (_equals_example(name, changes[name]) if name in changes else name in entered)
    )


def _equals_example(name: str, value: object) -> bool:
    return name in EXAMPLES and value == Planner.model_fields[name].default


def same_year(yearly_jobs: int | None, old: OwnData | None, new: OwnData | None) -> float | None:
    """The runs a year that `yearly_jobs` meant, if `new` is the same work cut into other jobs.

    A schedule takes an order as one job where a plan took each of its parts, or each tool call.
    """
    if not (yearly_jobs and old and new and old.files and old.files == new.files):
        return None
    same_orders = bool(old.job_orders) and old.job_orders[-1:] == new.job_orders[-1:]
    recut = same_orders or old.files_are_jobs != new.files_are_jobs
    if not recut or old.instance.periods == new.instance.periods:
        return None
    low, high = Planner.bounds("yearly_runs")
    return min(max(yearly_jobs / old.instance.periods, low), high)
