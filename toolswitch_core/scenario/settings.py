"""Every setting a user can choose, with its limits."""

from collections.abc import Mapping
from itertools import accumulate, pairwise
from typing import Any, Literal, NamedTuple, Self

from pydantic import InstanceOf

from toolswitch_core import limits
from toolswitch_core import shared_settings as shared
from toolswitch_core.engine import Options
from toolswitch_core.errors import CapacityError
from toolswitch_core.policies import DEFAULT_POLICIES, POLICIES
from toolswitch_core.scenario import needs
from toolswitch_core.scenario.axis import Axis
from toolswitch_core.scenario.base import Settings, setting
from toolswitch_core.scenario.own_data import OwnData
from toolswitch_core.scenario.planner import Planner
from toolswitch_core.scenario.scheduling import Scheduling
from toolswitch_core.scenario.unevenness import highest_variance, unevenness_of, variance_of
from toolswitch_core.scenario.view import View
from toolswitch_core.switch_times import SwitchTimes


class Phase(NamedTuple):
    """A stretch of steady demand. The probabilities are scaled to add up to 1."""

    length: int
    probabilities: tuple[float, ...]


class Scenario(Settings):
    """The defaults are the paper's problem set 1. Links rely on them: never change one."""

    capacity: int = setting(
        100, "Magazine capacity, K", "Slots in the magazine.", 1, limits.MAX_CAPACITY
    )
    tools: int = setting(
        25,
        "Number of tools, N",
        "How many different tools can be requested.",
        1,
        limits.MAX_GENERATED_TOOLS,
        needs=[needs.GENERATED],
    )
    periods: int = setting(
        200,
        "Periods, T",
        "Each period brings one request.",
        1,
        limits.MAX_GENERATED_REQUESTS,
        needs=[needs.GENERATED],
    )
    size_min: int = setting(
        5,
        "Smallest tool size",
        "Sizes are drawn evenly from the smallest to the largest, in slots.",
        1,
        limits.MAX_TOOL_SIZE,
        needs=[needs.GENERATED],
    )
    size_max: int = setting(
        15,
        "Largest tool size",
        "Sizes are drawn evenly from the smallest to the largest, in slots.",
        1,
        limits.MAX_TOOL_SIZE,
        needs=[needs.GENERATED],
    )
    demand: Literal["independent", "programs"] = setting(
        "independent",
        "Kind of demand",
        "Independent draws, as in the paper, or part programs repeated in batches.",
        needs=[needs.GENERATED],
    )
    variance: float | None = setting(
        None,
        "Demand variance, Var(Pr)",
        "0 makes all tools equally popular; more favours a few. Blank: as drawn.",
        0,
        0.25,
        needs=needs.DRAWN,
    )
    unevenness: float | None = setting(
        None,
        "Unevenness of demand",
        "Sets Var(Pr) on a scale that suits any N: at 0 all tools are equally popular, at 0.5 "
        "demand is as if half were in use, and at 1 one tool gets every request.",
        0,
        1,
        needs=needs.DRAWN,
    )
    phases: int = setting(
        1,
        "Number of phases",
        "The tools' popularity changes between phases.",
        1,
        limits.MAX_PHASES,
        needs=needs.DRAWN,
    )
    sharpness: float = setting(
        1.0,
        "Sharpness of a change",
        "0 changes nothing; 1 reshuffles which tools are popular.",
        0,
        1,
        needs=[*needs.DRAWN, needs.SEVERAL_PHASES],
    )
    phase_table: tuple[Phase, ...] = setting(
        (),
        "Phase table",
        "Each phase's length and probabilities; replaces generated phases.",
        needs=[needs.GENERATED, needs.INDEPENDENT],
    )
    programs: int = setting(
        6,
        "Number of programs",
        "How many different parts the shop makes.",
        1,
        200,
        needs=[needs.GENERATED, needs.PROGRAMS],
    )
    program_length: int = setting(
        10,
        "Program length",
        "Tool calls in one program.",
        1,
        1_000,
        needs=[needs.GENERATED, needs.PROGRAMS],
    )
    batch_size: int = setting(
        5,
        "Batch size",
        "Parts made in a row, on average, before the program changes.",
        1,
        10_000,
        needs=[needs.GENERATED, needs.PROGRAMS],
    )
    surprises: float = setting(
        0.02,
        "Rate of surprises",
        "The chance that a call is for a random tool, out of turn.",
        0,
        1,
        needs=[needs.GENERATED, needs.PROGRAMS],
    )
    start: Literal["empty", "full"] = setting(
        "empty",
        "Magazine at the start",
        "Empty, or full of tools chosen at random.",
        needs=[needs.NOT_LOADED, needs.SIMULATED],
    )
    replications: int = setting(
        30,
        "Replications",
        "Independent runs to average; more give narrower bands.",
        1,
        limits.MAX_REPLICATIONS,
        needs=[needs.GENERATED],
    )
    seed: int = setting(*shared.SEED)
    policies: tuple[str, ...] = setting(
        DEFAULT_POLICIES, "Policies", "The rules to compare, all on the same requests."
    )
    benchmark: Literal["auto", "forward", "optimal"] = setting(
        "auto",
        "Benchmark",
        "Both know every request in advance. Automatic takes the optimum where that is quick.",
    )
    cost: Literal["slots", "seconds"] = setting(
        "slots",
        "Count cost in",
        "slots: the slots moved, as in the paper. seconds: the time that the switches take.",
        needs=[needs.SIMULATED],
    )
    max_set: int | None = setting(*shared.MAX_SET, needs=[needs.read_by_a_policy("max_set")])
    alpha: float = setting(*shared.ALPHA, needs=[needs.read_by_a_policy("alpha")])
    length: int | None = setting(*shared.LENGTH, needs=[needs.read_by_a_policy("length")])
    window: int = setting(*shared.WINDOW, needs=[needs.read_by_a_policy("window")])
    time_limit: float = setting(*shared.TIME_LIMIT, needs=[needs.SEARCHED])
    game_length: int = setting(
        60,
        "Requests in a game",
        "The game and the exercise use the first requests of the scenario.",
        2,
        100,
    )
    sweep: Axis = Axis()
    planner: Planner = Planner()
    scheduling: Scheduling = Scheduling()
    view: View = View()
    data: InstanceOf[OwnData] | None = None

    @property
    def options(self) -> Options:
        return Options(
            self.max_set,
            self.alpha,
            self.length,
            self.window,
            self.seed,
            self.time_limit,
            switch_times=self.switch_times,
            cost=self.cost,
        )

    @property
    def switch_times(self) -> SwitchTimes:
        """The planner's times, with each tool's own time where the user's tool list gives one."""
        listed = self.data.tool_seconds if self.data else ()
        own = {tool: seconds for tool, seconds in enumerate(listed) if seconds is not None}
        return SwitchTimes(self.planner.switch_seconds, self.planner.slot_seconds, own)

    @property
    def tool_count(self) -> int:
        return self.data.instance.tool_count if self.data else self.tools

    @property
    def job_count(self) -> int:
        return self.data.instance.periods if self.data else self.periods

    @property
    def request_count(self) -> int:
        return len(self.data.instance.requests) if self.data else self.periods

    @property
    def run_count(self) -> int:
        return 1 if self.data else self.replications

    @property
    def min_capacity(self) -> int:
        return self.data.instance.min_capacity if self.data else self.size_max

    @property
    def total_size(self) -> int:
        """Slots that hold every tool: on average, if sizes are drawn."""
        if self.data:
            return int(self.data.instance.sizes.sum())
        return max(self.size_max, self.tools * (self.size_min + self.size_max) // 2)

    @property
    def draws_independently(self) -> bool:
        return self.data is None and self.demand == "independent"

    @property
    def demand_variance(self) -> float | None:
        """Var(Pr), whether it was given as such or as unevenness. None leaves it as drawn."""
        if self.variance is None and self.unevenness is not None:
            return variance_of(self.unevenness, self.tools)
        return self.variance

    @property
    def demand_unevenness(self) -> float:
        """Likewise the unevenness; about what uniform draws give, if neither is set."""
        if self.unevenness is None:
            return unevenness_of(self.variance, self.tools)
        return self.unevenness

    @property
    def phase_lengths(self) -> list[int]:
        if not self.draws_independently:
            return [self.job_count]
        if self.phase_table:
            return [phase.length for phase in self.phase_table]
        return share_out(self.periods, [1] * self.phases)

    @property
    def phase_changes(self) -> list[int]:
        """The last period of each phase but the last."""
        return list(accumulate(self.phase_lengths))[:-1]

    def value_of(self, parameter: str) -> float:
        """A setting that can be varied, with what a blank stands for filled in."""
        if parameter == "unevenness":
            return round(self.demand_unevenness, 2)
        if parameter == "variance" and self.variance is None:
            return float(f"{variance_of(self.demand_unevenness, self.tools):.3g}")
        return (
            2 * self.tool_count
            if parameter == "length" and not self.length
            else getattr(self, parameter)
        )

    def changed(self, **changes: Any) -> Self:
        """A copy with other settings. A new T stretches a phase table to match."""
        if "phase_table" not in changes and isinstance(changes.get("periods"), int):
            changes["phase_table"] = stretched(self.phase_table, changes["periods"])
        return super().changed(**displaced(changes) | changes)

    def conflicts(self) -> dict[str, str]:
        problems = {}
        if unknown := [name for name in self.policies if name not in POLICIES]:
            problems["policies"] = (
                f'There is no policy "{unknown[0]}". Choose from {", ".join(POLICIES)}.'
            )
        elif not self.policies:
            problems["policies"] = "No policy is selected. Choose at least one."
        elif len(set(self.policies)) < len(self.policies):
            problems["policies"] = "A policy is listed twice. Name each once."
        if self.data is None:
            return problems | self._size_conflicts() | self._demand_conflicts()
        try:
            self.data.check_capacity(self.capacity)
        except CapacityError as error:
            problems["capacity"] = str(error)
        return problems

    def _size_conflicts(self) -> dict[str, str]:
        problems = {}
        if self.size_min > self.size_max:
            problems["size_max"] = (
                f"The largest tool size is below the smallest. Raise it to {self.size_min} or more."
            )
        if self.size_max > self.capacity:
            problems["capacity"] = (
                f"A tool can take {self.size_max} slots, but the magazine has {self.capacity}. "
                f"Raise the capacity to at least {self.size_max}, or lower the largest tool size."
            )
        most = min(
            limits.MAX_GENERATED_REQUESTS // self.periods,
            limits.MAX_GENERATED_DRAWS // (self.tools * self.phases),
        )
        if self.replications > most:
            problems["replications"] = (
                f"{self.replications:,} replications of this size are past the limit. "
                f"Use at most {most:,}, or fewer periods, tools or phases."
            )
        return problems

    def _demand_conflicts(self) -> dict[str, str]:
        if not self.draws_independently:
            return {}
        if self.phase_table:
            fault = self._table_fault()
            return {"phase_table": fault} if fault else {}
        problems = {}
        highest = highest_variance(self.tools)
        if self.variance is not None and self.unevenness is not None:
            problems["variance"] = "Variance and unevenness set the same thing. Give one of them."
        elif self.variance is not None and self.variance > highest * (1 + 1e-12):
            problems["variance"] = (
                f"A variance of {self.variance:g} is out of reach with {self.tools} tools. "
                f"Lower it to {int(highest * 1e6) / 1e6:g} or less, or set the unevenness."
            )
        if self.phases > self.periods:
            problems["phases"] = (
                f"{self.phases} phases in {self.periods} periods leave a phase empty. "
                "Use fewer phases or more periods."
            )
        return problems

    def _table_fault(self) -> str | None:
        table = self.phase_table
        if len(table) > limits.MAX_PHASES or len(table) * self.tools > limits.MAX_PHASE_CELLS:
            return (
                f"The phase table is too large. Keep to {limits.MAX_PHASES} phases and "
                f"{limits.MAX_PHASE_CELLS:,} probabilities, or use generated phases."
            )
        for number, (length, probabilities) in enumerate(table, 1):
            if length < 1:
                return f"Phase {number} is empty. Give it a length of 1 or more, or delete it."
            if len(probabilities) != self.tools:
                return f"Phase {number} does not match N. Give it {self.tools} probabilities."
            if min(probabilities) < 0:
                return f"Phase {number} has a negative probability. Make it 0 or more."
            if max(probabilities) == 0:
                return f"The probabilities of phase {number} are all zero. Raise at least one."
        if len(table) > self.periods:
            return (
                f"{len(table)} phases need at least {len(table)} periods. Raise T, or remove some."
            )
        if (total := sum(self.phase_lengths)) != self.periods:
            return f"The phases last {total:,} periods, but T is {self.periods:,}. Make them equal."
        return None


def displaced(changes: Mapping[str, Any]) -> dict[str, None]:
    """Of two settings that say the same thing, giving one blanks the other."""
    pairs = [("variance", "unevenness"), ("yearly_jobs", "yearly_runs")]
    rivals = {name: other for pair in pairs for name, other in (pair, pair[::-1])}
    return {other: None for name, other in rivals.items() if changes.get(name) is not None}


def share_out(total: int, weights: list[int]) -> list[int]:
    """Whole parts in proportion to `weights` that add up to `total`."""
    ends = [total * upto // max(sum(weights), 1) for upto in accumulate(weights, initial=0)]
    return [end - start for start, end in pairwise(ends)]


def stretched(table: tuple[Phase, ...], periods: int) -> tuple[Phase, ...]:
    """Fit the phases to a new T. If it has no room for them all, they stay as they are."""
    if periods < len(table):
        return table
    weights = [phase.length for phase in table]
    lengths = share_out(periods, weights)
    if 0 in lengths:
        lengths = [1 + more for more in share_out(periods - len(table), weights)]
    return tuple(
        phase._replace(length=length) for phase, length in zip(table, lengths, strict=True)
    )
