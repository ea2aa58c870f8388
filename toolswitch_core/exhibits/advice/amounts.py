"""A forecast's figures in words, rounded to what is known."""

import math

from toolswitch_core.exhibits.words import NOTHING
from toolswitch_core.scenario import Planner

_SIGNS = "€$£¥₹₩₺₪₫₱฿"  # written before the amount; any other currency follows it


def about(value: float, digits: int = 2) -> str:
    """To two significant digits, and no finer than a hundredth."""
    if not math.isfinite(value):
        return NOTHING
    places = digits - 1 - math.floor(math.log10(abs(value))) if value else 0
    text = f"{round(value, places):z,.{min(max(places, 0), 2)}f}"
    return text.rstrip("0").removesuffix(".") if "." in text else text


def exact(value: float) -> str:
    """For what the user entered, or has to pay."""
    return f"{value:z,.2f}".removesuffix(".00")


def as_rounded(value: float) -> str:
    """For a figure that is rounded already: all its digits, and no zeros after the point."""
    return f"{value:z,.2f}".rstrip("0").removesuffix(".")


def money_unit(planner: Planner) -> str:
    return planner.currency.strip() or "your currency"


def with_currency(amount: str, planner: Planner) -> str:
    currency, size = planner.currency.strip(), amount.removeprefix("-")
    text = f"{currency}{size}" if currency[-1:] in _SIGNS else f"{size} {currency}"
    return text if size == amount else f"−{text}"


def money(value: float, planner: Planner) -> str:
    return with_currency(about(value), planner)


def things(value: float, one: str, many: str) -> str:
    return f"{about(value)} {one if about(value) == '1' else many}"


def switches(value: float) -> str:
    return things(round(value) or value, "switch", "switches")


def slots_worth(value: float) -> str:
    return things(round(value, 1), "slot", "slots") if value >= 1 else "less than a slot"


def duration(hours: float) -> str:
    if hours < 1:
        return things(60 * hours, "minute", "minutes")
    return things(hours, "hour", "hours")


def period(years: float) -> str:
    months = max(1, round(12 * years))
    return things(months, "month", "months") if months < 24 else things(years, "year", "years")


def payback_period(years: float) -> str:
    return "under a month" if 12 * years < 1 else period(years)


def span(low: str, high: str) -> str:
    return low if low == high else f"{low} to {high}"
