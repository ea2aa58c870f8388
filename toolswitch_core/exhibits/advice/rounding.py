"""The options' figures, rounded so that a reader's sums and differences come out."""

import math
from collections.abc import Iterable

import pandas as pd

from toolswitch_core.studies.planning import CapacityPlan
from toolswitch_core.studies.planning.economics import payback

FINEST_PLACES = 2


def rounded_options(plan: CapacityPlan) -> pd.DataFrame:
    """`plan.details.options` as printed, with `fewer_switches, fewer_hours, downtime_saved`.

    All money a year is rounded to one place, and every derived figure comes from rounded ones.
    """
    exact = plan.details.options
    chosen = int(exact["recommended"].argmax())
    base, shown = 0 if plan.outlook.today else chosen, exact.copy()

    def places_for(column: str, least: int) -> int:
        """What the recommendation saves is said aloud, so it always keeps two digits."""
        saved = round(exact[column].iloc[base] - exact[column].iloc[chosen], 6)
        return min(max(least, _for_two_digits(saved) if saved else least), FINEST_PLACES)

    for column, derived in (("switches", "fewer_switches"), ("hours", "fewer_hours")):
        shown[column] = exact[column].round(places_for(column, _places(exact[column], base)))
        shown[derived] = shown[column].iloc[base] - shown[column]
    places = places_for("downtime_cost", _places(exact["total"], base, exact["write_off"]))
    shown[["downtime_cost", "write_off"]] = exact[["downtime_cost", "write_off"]].round(places)
    shown["total"] = shown["downtime_cost"] + shown["write_off"]
    shown["saving"] = shown["total"].iloc[base] - shown["total"]
    shown["downtime_saved"] = shown["downtime_cost"].iloc[base] - shown["downtime_cost"]
    paybacks = map(payback, shown["price"], shown["downtime_saved"])
    shown["payback_years"] = [years if plan.outlook.today else math.inf for years in paybacks]
    return shown


def _places(values: pd.Series, base: int, parts: Iterable[float] = ()) -> int:
    """The largest value gets two digits, and more if others need them for two of their own.

    A difference or a part can ask for a third, and a smaller value for a fourth.
    """
    if not (needed := [_for_two_digits(value) for value in values if value]):
        return 0
    lesser = [*(values - values.iloc[base]), *parts]
    wished = [_for_two_digits(value) for value in lesser if round(value, 6)]
    coarsest = min(needed)
    places = max(*needed, min(max(wished, default=coarsest), coarsest + 1))
    return min(places, coarsest + 2)


def _for_two_digits(value: float) -> int:
    return 1 - math.floor(math.log10(abs(value)))
