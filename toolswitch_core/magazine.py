"""A live magazine: an online policy, one job at a time."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from toolswitch_core.arguments import read_job
from toolswitch_core.engine import Options, Policy, make_plan
from toolswitch_core.engine.recording import started
from toolswitch_core.errors import CapacityError, ToolswitchError
from toolswitch_core.model import COST_PER_SLOT_REMOVED, Instance, Step
from toolswitch_core.policies import get_policy
from toolswitch_core.switch_times import SwitchTimes


class Magazine:
    """Serves jobs as they come, with the steps that `simulate` gives. For one thread at a time.

    `sizes`, `names`, `resident` and `loaded` are as for `Instance`; the rest as for `simulate`.

    >>> magazine = Magazine(sizes=[2, 1, 3], capacity=4, policy="wbd", loaded=[0, 1])
    >>> magazine.serve([1, 2])
    Step(loaded=(2,), removed=(0,))
    """

    def __init__(
        self,
        sizes: ArrayLike,
        capacity: int,
        policy: str | Policy = "wbd",
        *,
        names: Sequence[str] | None = None,
        resident: Iterable[int] = (),
        loaded: Iterable[int] = (),
        switch_times: SwitchTimes | None = None,
        **options: Any,
    ) -> None:
        rule = policy if isinstance(policy, Policy) else get_policy(policy)
        settings = Options.named(options | {"switch_times": switch_times})
        _refuse_foresight(rule, settings)
        tools = _without_jobs(Instance(sizes, [0], names=names, resident=resident, loaded=loaded))
        plan = make_plan(tools, capacity, rule, settings)
        most_moves = 2 * tools.tool_count  # in one job
        self._driver = started(tools, capacity, rule, settings, plan, most_moves)
        self._tools, self._sizes = tools, tools.movable_sizes.tolist()
        self._policy, self._capacity = rule.name, int(capacity)
        self._room = self._capacity - tools.resident_slots

    def __repr__(self) -> str:
        return f"Magazine({self._policy}, {self._capacity} slots, {self.periods} jobs served)"

    def serve(self, job: int | Iterable[int]) -> Step:
        """Bring in a tool, or a list of tools needed together. An error changes nothing."""
        tools = read_job(job, len(self._sizes))
        slots = sum(map(self._sizes.__getitem__, tools))
        if slots > self._room:
            raise self._too_large(tools, slots)
        moves = self._driver.serve_another(tools)
        return Step(
            loaded=tuple(tool for _, tool, removed in moves if not removed),
            removed=tuple(tool for _, tool, removed in moves if removed),
        )

    @property
    def loaded(self) -> tuple[int, ...]:
        """The tools in it now, longest unused first, without the resident ones."""
        tools = self._driver.loaded
        return tuple(tools[self._driver.tools["order"][tools].argsort()].tolist())

    @property
    def free_slots(self) -> int:
        return int(self._driver.state["free"])

    @property
    def periods(self) -> int:
        """The jobs served so far."""
        return int(self._driver.state["period"]) - 1

    @property
    def cost(self) -> int:
        return COST_PER_SLOT_REMOVED * int(self._driver.state["slots_removed"])

    @property
    def seconds(self) -> float:
        """The time of the switches so far."""
        return float(self._driver.state["seconds"])

    def _too_large(self, tools: list[int], slots: int) -> CapacityError:
        held = self._tools.resident_slots
        subject = f'Tool "{self._tools.names[tools[0]]}"' if len(tools) == 1 else "The job"
        beside = f" and resident tools hold {held}" if held else ""
        return CapacityError(
            f"{subject} needs {slots} slots{beside}, but the magazine has {self._capacity}. "
            f"It takes a capacity of at least {slots + held}."
        )


def _refuse_foresight(policy: Policy, options: Options) -> None:
    if policy.offline:
        raise ToolswitchError(
            f'"{policy.name}" is an offline policy: it must know all future jobs, and a Magazine '
            'sees one at a time. Choose an online one such as "adaptive", or use simulate().'
        )
    if window := policy.window(options):
        raise ToolswitchError(
            f'"{policy.name}" must know {window:,} future jobs, and a Magazine sees one at a time. '
            "Give window=0, or use simulate()."
        )


def _without_jobs(tools: Instance) -> Instance:
    """An instance needs a request, so it gets the one that fits most easily. It is never served."""
    easiest = np.argmin(tools.movable_sizes)
    return Instance(
        tools.sizes, [easiest], names=tools.names, resident=tools.resident, loaded=tools.loaded
    )
