"""Cost as one setting varies, and the winner as two do."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from toolswitch_core.errors import SettingError, ToolswitchError
from toolswitch_core.policies import POLICIES, online
from toolswitch_core.scenario import PARAMETERS, Axis, Scenario
from toolswitch_core.scenario.axis import USUAL_POINTS
from toolswitch_core.scenario.unevenness import highest_variance
from toolswitch_core.studies import statistics
from toolswitch_core.studies.benchmark import benchmark_of, label, lineup, without_proof
from toolswitch_core.studies.compare import curves
from toolswitch_core.studies.floor import (
    FLOOR,
    FLOOR_TITLE,
    floor_at_points,
    shows_floor,
    why_no_floor,
)
from toolswitch_core.studies.grid import Samples, run_grid
from toolswitch_core.studies.verdict import judge
from toolswitch_core.studies.work import INLINE, Work, seconds_per_run

Metric = Literal["total", "per-period", "gap"]
TIE = "tie"
FEWER_POINTS = (7, 4, 2)
_FRACTIONS = ("variance", "unevenness", "alpha")


@dataclass(frozen=True)
class Sweep:
    """Costs are in the scenario's unit.

    Attributes:
        left_out: the reason for each infeasible value.
        floor: the online floor by point and replication, if it was computed. The methods then
            take `FLOOR` as they take a policy's name.
    """

    scenario: Scenario
    benchmark: str
    values: list[float]
    periods: list[int]
    samples: dict[str, Samples]
    left_out: dict[str, str]
    floor: NDArray[np.float64] | None = None

    def costs(self, policy: str, metric: Metric = "total") -> NDArray[Any]:
        """Indexed by point and sample."""
        is_floor = policy == FLOOR and self.floor is not None
        cost: Any = self.floor if is_floor else self.samples[policy].amount
        return cost / np.array(self.periods)[:, None] if metric == "per-period" else cost

    def differences(
        self, reference: str, rivals: list[str], metric: Metric = "total"
    ) -> pd.DataFrame:
        """Like `frame`: what each policy costs more than the reference, on the same requests."""
        labels = self._labels([reference, *rivals])
        costs = np.array([self.costs(name, metric) for name in labels])
        return curves(labels, self.values, statistics.mean(costs - costs[0]))

    def frame(self, metric: Metric = "total") -> pd.DataFrame:
        """`policy, label, x, value, low, high, bound`; a bound is given where it is not met."""
        labels = self._labels([*self.samples, *[FLOOR] * (self.floor is not None)])
        costs = np.array([self.costs(name) for name in labels], dtype=float)
        bounds = np.array([self._open_bounds(name) for name in labels])
        reference = self.costs(self.benchmark)
        if metric == "gap":
            estimate = statistics.excess(costs, reference[None])
            bounds = bounds / np.maximum(reference.mean(axis=-1), 1e-9) - 1
        else:
            divisor = np.array(self.periods) if metric == "per-period" else np.ones(1)
            estimate, bounds = statistics.mean(costs / divisor[:, None]), bounds / divisor
        return curves(labels, self.values, estimate).assign(bound=bounds.ravel())

    def _labels(self, names: list[str]) -> dict[str, str]:
        return {
            name: label(name, self.samples[name].proven) if name in self.samples else FLOOR_TITLE
            for name in names
        }

    def _open_bounds(self, name: str) -> Any:
        samples = self.samples.get(name)
        if samples is None or samples.lower_bound is None or samples.proven:
            return np.full(len(self.values), np.nan)
        return samples.unit.scale(samples.lower_bound)


@dataclass(frozen=True)
class WinnerMap:
    """`cells` has `x, y, policy, label, cost, lead, clear, saving`; the policy may be `TIE`.

    `saving` is what the policy costs less than the next, and `lead` is that as a share.
    """

    scenario: Scenario
    second: Axis
    cells: pd.DataFrame
    left_out: dict[str, str]


def sweep(scenario: Scenario, work: Work = INLINE, floor: bool = False) -> Sweep:
    """Vary `scenario.sweep`. With `floor`, add the online floor where it applies."""
    name = scenario.sweep.parameter
    points, left_out = _points(scenario, [scenario.sweep])
    benchmark = benchmark_of(scenario, scenario.sweep.points)
    floor = floor and not why_no_floor(scenario, points)
    names = lineup(_with_readers(scenario, name), benchmark)
    samples = run_grid(points, names, work.part(0, 1 + floor))
    floors = floor_at_points(points, work.part(1, 2)) if floor else None
    values, periods = [getattr(point, name) for point in points], [p.job_count for p in points]
    return Sweep(scenario, benchmark, values, periods, samples, left_out, floors)


def sweep_as_viewed(scenario: Scenario, work: Work = INLINE) -> Sweep:
    """Sweep as pages and reports do: with the online floor, unless the view turns it off."""
    return sweep(scenario, work, shows_floor(scenario))


def sweep_points(scenario: Scenario) -> list[Scenario]:
    """Return the feasible scenarios that `sweep` runs."""
    return _points(scenario, [scenario.sweep])[0]


def within_limit(scenario: Scenario, seconds: float) -> Scenario:
    """Thin out a range that the user left alone, if its sweep would take longer than `seconds`."""
    if scenario.sweep != Axis(parameter=scenario.sweep.parameter):
        return scenario
    quick = without_proof(_with_readers(scenario, scenario.sweep.parameter))
    names = lineup(quick, benchmark_of(quick))
    for points in FEWER_POINTS:
        each = (seconds_per_run(at, name) for at in sweep_points(scenario) for name in names)
        if scenario.run_count * sum(each) <= seconds:
            break
        scenario = scenario.changed(sweep=scenario.sweep.changed(points=points, spacing="round"))
    return scenario


def winner_map(scenario: Scenario, second: Axis, work: Work = INLINE) -> WinnerMap:
    """The cheapest online policy for each pair of values of `scenario.sweep` and `second`."""
    across, up = scenario.sweep.parameter, second.parameter
    names = online(_with_readers(scenario, across, up).policies)
    if across == up:
        raise ToolswitchError("Both axes vary the same setting. Choose two different ones.")
    if len(names) < 2:
        raise ToolswitchError("A winner needs a rival. Select at least two online policies.")
    points, left_out = _points(scenario, [scenario.sweep, second])
    costs = {name: each.amount for name, each in run_grid(points, names, work).items()}
    by_cell = [{name: costs[name][cell] for name in names} for cell in range(len(points))]
    verdicts = [judge(cell) for cell in by_cell]
    best, runner_up = (
        np.array([cell[each.ranking[place]] for cell, each in zip(by_cell, verdicts, strict=True)])
        for place in (0, 1)
    )
    saving = runner_up.mean(axis=-1) - best.mean(axis=-1)
    winners = [
        each.cheapest if saved > 0 else TIE for each, saved in zip(verdicts, saving, strict=True)
    ]
    cells = {
        "x": [getattr(point, across) for point in points],
        "y": [getattr(point, up) for point in points],
        "policy": winners,
        "label": ["Tie" if name == TIE else label(name) for name in winners],
        "cost": best.mean(axis=-1),
        "lead": np.abs(statistics.excess(best, runner_up).value),
        "clear": [each.beyond_noise for each in verdicts],
        "saving": saving,
    }
    return WinnerMap(scenario, second, pd.DataFrame(cells), left_out)


def parameters_of(scenario: Scenario) -> list[str]:
    """The settings that can be varied: not those that the data or a phase table fixes."""
    fixed: tuple[str, ...] = ()
    if scenario.data:
        fixed = ("periods", "tools", "variance", "unevenness", "size_max")
    elif not scenario.draws_independently:
        fixed = ("variance", "unevenness")
    elif scenario.phase_table:
        fixed = ("tools", "variance", "unevenness")
    return [name for name in PARAMETERS if name not in fixed]


def usual_range(scenario: Scenario, parameter: str) -> tuple[float, float]:
    tools, periods = scenario.tool_count, scenario.job_count
    variance = min(
        max(2 * (scenario.demand_variance or 0), 1.5 / tools**2), highest_variance(tools)
    )
    return {
        "capacity": (scenario.min_capacity, max(scenario.total_size, scenario.min_capacity)),
        "periods": (max(periods // 4, 1), 2 * periods),
        "tools": (max(tools // 2, 1), 2 * tools),
        "variance": (0, variance),
        "unevenness": (0, 0.9),
        "size_max": (scenario.size_min, min(scenario.capacity, 2 * scenario.size_max + 2)),
        "alpha": (0, 1),
        "length": (max(tools // 2, 1), 10 * tools),
        "window": (0, min(48, periods)),
    }[parameter]


def values_of(scenario: Scenario, axis: Axis) -> list[float]:
    """Return the values to try. An end that is left open reaches the scenario's own value.

    With the whole range left alone, that value is itself among them.
    """
    values, own = spaced_values(scenario, axis), own_value(scenario, axis.parameter)
    below, above = axis.first is None and own < values[0], axis.last is None and own > values[-1]
    untouched = axis.rounded and (axis.first, axis.last, axis.points) == (None, None, USUAL_POINTS)
    # A blank variance or unevenness has only a rough value, which is not worth a point.
    exact = axis.parameter not in _FRACTIONS or getattr(scenario, axis.parameter) is not None
    return sorted({*values, own}) if below or above or (untouched and exact) else values


def own_value(scenario: Scenario, parameter: str) -> float:
    """Like `Scenario.value_of`, but a variance is never rounded up to one that is out of reach."""
    value = scenario.value_of(parameter)
    if parameter == "variance":
        return min(value, float(f"{highest_variance(scenario.tools):.12g}"))
    return value


def spaced_values(scenario: Scenario, axis: Axis) -> list[float]:
    """Return the values that the axis asks for, without regard to the scenario's own."""
    usual = usual_range(scenario, axis.parameter)
    first = usual[0] if axis.first is None else axis.first
    last = usual[1] if axis.last is None else axis.last
    values: Any = np.linspace(min(first, last), max(first, last), axis.points)
    if axis.rounded and first < last:
        values = _round_values(axis, first, last)
    if axis.parameter in _FRACTIONS:
        return sorted({float(f"{value:.12g}") for value in values})
    return sorted({round(value) for value in values})


def _round_values(axis: Axis, first: float, last: float) -> list[float]:
    """Multiples of the round step that comes closest to the points wanted, and any given ends."""
    rough = (last - first) / (axis.points - 1)
    power = 10.0 ** math.floor(math.log10(rough))
    steps = [power * digits for digits in (1, 2, 2.5, 5, 10)]
    if axis.parameter not in _FRACTIONS:
        steps = [step for step in steps if step.is_integer()] or [1]
    step = min(steps, key=lambda step: abs(math.log(step / rough)))
    low, high = round(first / step, 9), round(last / step, 9)
    # More room is always feasible, and the usual range should end where every tool fits.
    beyond = axis.parameter == "capacity" and axis.last is None
    multiples = range(math.ceil(low), (math.ceil(high) if beyond else math.floor(high)) + 1)
    values = [step * multiple for multiple in multiples]
    values += [end for end in (axis.first, axis.last) if end is not None]
    return values if len(set(values)) > 1 else [first, last]


def _points(scenario: Scenario, axes: list[Axis]) -> tuple[list[Scenario], dict[str, str]]:
    names = [axis.parameter for axis in axes]
    for name in names:
        if name not in parameters_of(scenario):
            raise ToolswitchError(
                f"{Scenario.title(name)} is fixed by this scenario's demand. "
                f"Vary one of: {', '.join(parameters_of(scenario))}."
            )
    points, left_out = [], {}
    for values in product(*(values_of(scenario, axis) for axis in axes)):
        changes: Mapping[str, Any] = dict(zip(names, values, strict=True))
        try:
            points.append(scenario.changed(**changes))
        except SettingError as error:
            left_out[" / ".join(f"{value:.10g}" for value in values)] = str(error)
    if not points:
        raise ToolswitchError(f"No point of this range is feasible. {[*left_out.values()][-1]}")
    return points, left_out


def _with_readers(scenario: Scenario, *parameters: str) -> Scenario:
    """Add the policy that a varied parameter belongs to, or every line would be flat."""
    policies = list(scenario.policies)
    for parameter in parameters:
        readers = [name for name, policy in POLICIES.items() if parameter in policy.parameters]
        if not set(readers) & set(policies):
            policies += readers[:1]
    return scenario.model_copy(update={"policies": tuple(policies)})
