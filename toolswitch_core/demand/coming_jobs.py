"""Made-up lists of jobs to schedule: generated ones for a class, and an example for planners."""

from dataclasses import replace
from typing import Any

import numpy as np

from toolswitch_core.demand.streams import Stream, uniform, whole
from toolswitch_core.model import Instance
from toolswitch_core.pocket_table import PocketRow, PocketTable
from toolswitch_core.scenario import OwnData, Scenario, Scheduling

USUAL_TOOLS_PER_JOB = 5
_VARIETY = 0.4  # how far a job's liking for a tool strays from its family's, which is 0 to 1
_BY_JOB = ("job_names", "job_due_dates", "job_programs", "job_quantities", "job_orders")

_EXAMPLE_TOOLS = {
    **dict.fromkeys((f"Drill {mm}" for mm in (3.3, 4.2, 5, 6.8, 8.5, 10.2, 12, 14)), 1),
    **dict.fromkeys((f"Tap M{mm}" for mm in (4, 5, 6, 8, 10, 12)), 1),
    **dict.fromkeys((f"Mill {mm}" for mm in (4, 6, 8, 10, 12, 16, 20)), 1),
    **dict.fromkeys(("Spot drill", "Chamfer", "Reamer 8", "Reamer 12"), 1),
    **dict.fromkeys(("Bore 32", "Bore 50", "Slot saw", "Face 63"), 2),
    **dict.fromkeys(("Face 100", "Face 125"), 3),
    "Probe": 1,
}
_EXAMPLE_JOBS, _EXAMPLE_PAST_JOBS, _EXAMPLE_CAPACITY = 16, 60, 18
_SYNTHETIC = "The example is synthetic: toolswitch generated its jobs, magazine and past log."


def generated_jobs(scenario: Scenario) -> Instance:
    """Parts come in families that share most tools, and are listed in no helpful order."""
    spread = scenario.size_max - scenario.size_min + 1
    draws = uniform(scenario.seed, 0, Stream.SIZES, scenario.tools)
    most = scenario.scheduling.tools_per_job or min(
        USUAL_TOOLS_PER_JOB, scenario.capacity // scenario.size_max
    )
    count = scenario.scheduling.jobs
    jobs = _jobs(scenario.seed, count, scenario.tools, most, families=round(count**0.5) + 1)
    return Instance(scenario.size_min + whole(draws, spread), jobs)


def example_schedule() -> Scenario:
    """A day's orders for a ring with a resident probe, with yesterday's magazine and log."""
    names, sizes = list(_EXAMPLE_TOOLS), list(_EXAMPLE_TOOLS.values())
    probe = names.index("Probe")
    jobs = _jobs(1, _EXAMPLE_PAST_JOBS + _EXAMPLE_JOBS, probe, 7, families=5)
    calls = [tool for job in jobs[:_EXAMPLE_PAST_JOBS] for tool in job]
    rows: list[PocketRow] = []
    pocket = 1
    for tool in dict.fromkeys([probe, *reversed(calls)]):
        if pocket + sizes[tool] - 1 <= _EXAMPLE_CAPACITY:
            rows.append(PocketRow(names[tool], (pocket,), sizes[tool], line=len(rows) + 2))
            pocket += sizes[tool]
    return Scenario(
        capacity=_EXAMPLE_CAPACITY,
        data=OwnData(
            Instance(sizes, jobs[_EXAMPLE_PAST_JOBS:], names=names, resident=[probe]),
            "Example orders (synthetic)",
            (_SYNTHETIC,),
            tuple(str(4711 + number) for number in range(_EXAMPLE_JOBS)),
        ),
        scheduling=Scheduling(
            pockets="ring",
            loaded=PocketTable("Example magazine", tuple(reversed(rows)), wide_pocket="first"),
            history=OwnData(Instance(sizes, calls, names=names), "Example log"),
        ),
    )


def is_example(data: OwnData | None) -> bool:
    """Also after its tools were edited."""
    return data is not None and _SYNTHETIC in data.notes


def one_job_an_order(data: OwnData) -> OwnData:
    """Join each order's parts, which a scenario saved from a plan has as jobs of their own."""
    firsts = np.unique(np.array(data.job_orders), return_index=True)[1].tolist()
    if not data.files_are_jobs or len(firsts) == len(data.job_orders):
        return data
    parts = data.instance
    orders = Instance(
        parts.sizes,
        [parts.job(job) for job in firsts],
        names=parts.names,
        resident=parts.resident,
        loaded=parts.loaded,
        times=None if parts.times is None else parts.times[firsts],
    )
    kept: dict[str, Any] = {
        name: tuple(values[job] for job in firsts)
        for name in _BY_JOB
        if (values := getattr(data, name))
    }
    return replace(data, instance=orders, **kept)


def _jobs(seed: int, count: int, tools: int, most: int, families: int) -> list[list[int]]:
    """Each takes the tools that it likes best: between half of `most` and all of them."""
    likings = uniform(seed, 0, Stream.PROGRAMS, families * tools).reshape(families, tools)
    family, length = uniform(seed, 0, Stream.BATCHES, 2 * count).reshape(count, 2).T
    strays = uniform(seed, 0, Stream.REQUESTS, count * tools).reshape(count, tools)
    ranked = np.argsort(-likings[whole(family, families)] - _VARIETY * strays, kind="stable")
    lengths = most - whole(length, most // 2 + 1)
    return [sorted(row[:each].tolist()) for row, each in zip(ranked, lengths, strict=True)]
