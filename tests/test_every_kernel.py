"""Runs every kernel once, since numba may compile the same source otherwise on a new Python."""

import pkgutil
from importlib import import_module

import numpy as np

import toolswitch_core
from toolswitch_core import Instance, simulate
from toolswitch_core.engine import Options, record
from toolswitch_core.offline import trail
from toolswitch_core.policies import POLICIES
from toolswitch_core.scheduling import schedule


def kernels():
    """Those that Python calls. Helpers and hooks are compiled along with their callers."""
    for found in pkgutil.walk_packages(toolswitch_core.__path__, "toolswitch_core."):
        if found.name.split(".")[1] in ("engine", "policies", "offline", "scheduling"):
            for name, thing in vars(import_module(found.name)).items():
                if getattr(thing, "targetoptions", {}).get("nogil"):
                    yield f"{thing.__module__}.{name}", thing


def test_every_kernel_compiles_and_runs():
    draws = np.random.default_rng(0)
    sizes = draws.integers(1, 4, 24)
    log = Instance(draws.integers(5, 16, 25), draws.integers(0, 25, 200))
    for cost in ("slots", "seconds"):
        runs = {name: simulate(log, 100, name, steps=True, cost=cost) for name in POLICIES}
        paid = {name: run.cost if cost == "slots" else run.seconds for name, run in runs.items()}
        assert paid["optimal"] == min(paid.values())

    first_removal = next(step.removed for step in runs["lru"].steps if step.removed)
    forced = record(log, 100, POLICIES["wbd"], Options(), forced=first_removal[:1])
    assert forced.moves[forced.moves["removed"] == 1]["tool"][0] == first_removal[0]
    assert trail.compact(np.zeros((3, 2), np.int32), 3, np.zeros((1, 4), np.int64)) == 1

    jobs = [draws.choice(24, 4, replace=False).tolist() for _ in range(16)]
    for tool_sizes in (sizes, np.ones(24, int)):
        for options in ({}, {"pockets": "ring"}, {"stop_seconds": 600}):
            found = schedule(
                Instance(tool_sizes, jobs), 13, max_delay="any", effort=0.05, **options
            )
            assert found.lower_bound <= found.seconds <= found.given.seconds

    assert {name for name, kernel in kernels() if not kernel.signatures} == set()
