"""The unit in which a scenario counts cost: slots moved, or minutes."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from toolswitch_core.model import COST_PER_SLOT_REMOVED
from toolswitch_core.scenario import Scenario

SECOND_DECIMALS = 4
FEW_SWITCHES = 5  # a cost below this many average switches is too small to take percentages of
LARGEST_SHARE = 10  # from 1,000% on, an amount says more than a percentage


@dataclass(frozen=True)
class CostUnit:
    """How an amount of cost is scaled and worded.

    Attributes:
        name: for an axis or a heading.
        singular: after the number 1.
        counted: what the engine and JSON count: "slots moved" or "seconds".
        divisor: how many of those make one of this unit.

    >>> MINUTES.say(MINUTES.scale(750)), SLOTS.say(1234.4), SLOTS.number(0.034)
    ('12.5 minutes', '1,234 slots moved', '0.034')
    """

    name: str
    singular: str
    counted: str
    divisor: int

    def scale(self, counted: Any) -> Any:
        """Convert a number or an array from what the engine counts to this unit."""
        return counted if self.divisor == 1 else counted / self.divisor

    def of(self, tallies: Any) -> Any:
        """Return the cost of the engine's tallies in this unit."""
        if self.counted == "seconds":
            # Equal times that were added up in another order must still tie.
            return self.scale(tallies["seconds"].round(SECOND_DECIMALS))
        return COST_PER_SLOT_REMOVED * tallies["slots_removed"]

    def number(self, amount: float, places: int | None = None) -> str:
        """Write an amount that is in this unit already, without the unit's name."""
        return format(amount, f"z,.{decimals(amount) if places is None else places}f")

    def say(self, amount: float, places: int | None = None) -> str:
        """Write an amount that is in this unit already, with the unit's name."""
        text = self.number(amount, places)
        return f"{text} {self.singular if text == '1' else self.name}"


SLOTS = CostUnit("slots moved", "slot moved", "slots moved", 1)
MINUTES = CostUnit("minutes", "minute", "seconds", 60)


def cost_unit(scenario: Scenario) -> CostUnit:
    return MINUTES if scenario.cost == "seconds" else SLOTS


def decimals(amount: float) -> int:
    """Return the decimal places worth showing. An amount that is not zero never rounds to zero."""
    size = abs(amount)
    if not 0 < size < 100 or math.isclose(size, round(size)):
        return 0
    return 1 if size >= 1 else min(1 - math.floor(math.log10(size)), 6)


def is_tiny(scenario: Scenario, amount: Any) -> Any:
    """Whether a run's cost, in the scenario's unit, is too small to take a percentage of."""
    data = scenario.data
    sizes = data.instance.sizes if data else [scenario.size_min, scenario.size_max]
    average = cost_unit(scenario).scale(scenario.options.switch_costs(sizes).mean())
    return np.logical_or(amount < FEW_SWITCHES * average, amount == 0)


def suits_percent(scenario: Scenario, difference: Any, base: Any) -> Any:
    """Whether a difference is fairly given as a percentage of `base`. If not, give the amount."""
    return np.logical_and(abs(difference) < LARGEST_SHARE * base, ~is_tiny(scenario, base))
