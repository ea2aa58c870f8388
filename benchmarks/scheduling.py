"""Schedules beside published results, on long lists, with pockets and with stops."""

import csv
import resource
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks import Row
from benchmarks.samples import ABSENT, sample
from toolswitch_core import Instance
from toolswitch_core.readers import ReadOptions, load_sources, read
from toolswitch_core.scheduling import Delay, Schedule, schedule

BOARD_TARGETS = {16: 200, 24: 160, 40: 118}  # twice the slots removed, at each capacity
SETUP_TARGETS: list[tuple[int, Delay, int, int]] = [  # capacity, delay, stops, seconds
    (24, 0, 10, 12_430),
    (24, "any", 6, 7_030),
    (40, 0, 5, 7_210),
    (40, "any", 3, 3_830),
]
IN_SLOTS: dict[str, Any] = {"switch_seconds": 0, "slot_seconds": 1}
LONG_LISTS: list[tuple[int, int, dict[str, Any]]] = [  # jobs, the widest tool, options
    (250, 1, {"max_delay": "any"}),
    (1000, 1, {"max_delay": "any"}),
    (1000, 1, {"max_delay": 20}),
    (1000, 3, {"max_delay": "any"}),
    (1000, 3, {"max_delay": 20, "pockets": "row"}),
    (1000, 3, {"max_delay": "any", "stop_seconds": 600}),
    (1000, 3, {"max_delay": 20, "pockets": "row", "stop_seconds": 600}),
]


def measure() -> Iterator[Row]:
    if folder := sample("catanzaro"):
        yield from _published(folder)
    else:
        yield "Catanzaro's instances", "the best published values", ABSENT, False
    if sample("pcb"):
        yield from _boards(boards())
        yield from _board_setups(boards())
    else:
        yield "Circuit boards", "the results of simpler searches", ABSENT, False
    yield _seventy_jobs()
    for case in LONG_LISTS:
        # A process of its own, so that the peak of memory is this list's.
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            yield process.submit(_long_list, *case).result()


def boards() -> Instance:
    folder = sample("pcb")
    assert folder, ABSENT
    return read(load_sources([folder]), options=ReadOptions(job_per_file=True)).instance


def shop_list(job_count: int, widest: int, seed: int = 1) -> Instance:
    """1,500 tools, some far more popular than others. Six in ten jobs repeat another, or a part."""
    draw = np.random.default_rng(seed)
    popularity = 1 / (20 + np.arange(1500))
    jobs: list[np.ndarray] = []
    for number in range(job_count):
        if number and draw.random() < 0.6:
            earlier = jobs[draw.integers(number)]
            count = len(earlier) if draw.random() < 0.5 else draw.integers(20, len(earlier) + 1)
            jobs.append(draw.permutation(earlier)[:count])
        else:
            chances = popularity / popularity.sum()
            jobs.append(draw.choice(1500, draw.integers(20, 121), replace=False, p=chances))
    return Instance(draw.integers(1, widest + 1, 1500), jobs)


def _published(folder: Path) -> Iterator[Row]:
    with (folder / "best.csv").open() as stream:
        cases = list(csv.DictReader(stream))
    small = [_removals(folder, case, seconds=1) for case in cases if int(case["jobs"]) <= 30]
    matched = sum(ours.removals <= best for ours, best in small)
    yield (
        "Catanzaro, up to 30 jobs, 1 s each: at the best published value",
        f"at least 58 of {len(small)}",
        f"{matched}, {sum(ours.proven for ours, _ in small)} of them proven; {_timing(small)}",
        matched >= 58,
    )
    large = [_removals(folder, case, seconds=2) for case in cases if int(case["jobs"]) > 30]
    total, published = sum(ours.removals for ours, _ in large), sum(best for _, best in large)
    yield (
        "Catanzaro, 40 jobs, 2 s each: removals in total",
        f"at most 0.2% above {published:,}",
        f"{total:,} ({total / published - 1:+.2%}); {_timing(large)}",
        total <= 1.002 * published,
    )


def _removals(folder: Path, case: dict[str, str], seconds: float) -> tuple[Schedule, int]:
    instance = read(load_sources([folder / case["file"]])).instance
    ours = schedule(instance, int(case["capacity"]), max_delay="any", time_limit=seconds)
    return ours, int(case["best_removals"])


def _timing(results: list[tuple[Schedule, int]]) -> str:
    slowest = max(ours.elapsed for ours, _ in results)
    return f"slowest {slowest:.2f} s, {sum(ours.cut_short for ours, _ in results)} cut short"


def _boards(instance: Instance) -> Iterator[Row]:
    for capacity, target in BOARD_TARGETS.items():
        ours = schedule(instance, capacity, max_delay="any", **IN_SLOTS)
        yield (
            f"Circuit boards, K = {capacity}, any order: twice the slots removed",
            f"at most {target}",
            f"{ours.seconds:g} (bound {ours.lower_bound:g}) in {ours.elapsed:.1f} s",
            ours.seconds <= target,
        )
    for capacity in BOARD_TARGETS:
        free = schedule(instance, capacity)
        row = schedule(instance, capacity, pockets="row", time_limit=2)
        excess = row.seconds / free.lower_bound - 1
        yield (
            f"Circuit boards, K = {capacity}, on a row in the given order, 2 s",
            "at most 5% above free positions",
            f"{row.seconds:g} s against {free.lower_bound:g} s ({excess:+.1%})",
            excess <= 0.05,
        )


def _board_setups(instance: Instance) -> Iterator[Row]:
    for capacity, delay, stops, seconds in SETUP_TARGETS:
        ours = schedule(instance, capacity, max_delay=delay, stop_seconds=600)
        yield (
            f"Circuit boards, K = {capacity}, delay {delay}, 600 s a stop",
            f"at most {stops} stops and {seconds:,} s",
            f"{ours.stops} stops and {ours.seconds:,g} s (bound {ours.lower_bound:,g}) "
            f"in {ours.elapsed:.1f} s",
            ours.stops <= stops and ours.seconds <= seconds,
        )


def _seventy_jobs() -> Row:
    """We hold no published instance of this size, so a far longer search stands in for one."""
    draw = np.random.default_rng(1)
    jobs = [draw.choice(105, draw.integers(14, 41), replace=False) for _ in range(70)]
    instance, ours, longer = Instance([1] * 105, jobs), 0, 0
    for capacity in (40, 55):
        ours += schedule(instance, capacity, max_delay="any", time_limit=10).removals
        longer += schedule(instance, capacity, max_delay="any", time_limit=80, seed=2).removals
    return (
        "70 jobs x 105 tools at K = 40 and 55, 10 s each, against our own search for 80 s",
        "at most 0.5% above",
        f"{ours} against {longer} ({ours / longer - 1:+.2%})",
        ours <= 1.005 * longer,
    )


def _long_list(job_count: int, widest: int, options: dict[str, Any]) -> Row:
    instance = shop_list(job_count, widest)
    capacity = instance.min_capacity * 5 // 4
    ours = schedule(instance, capacity, **options)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    rules = f"delay {options['max_delay']}, pockets {options.get('pockets', 'any')}"
    change = f"{ours.given.removals:,} removals become {ours.removals:,}"
    if "stop_seconds" in options:
        rules += f", {options['stop_seconds']} s a stop"
        change += f", {ours.given.stops} stops become {ours.stops}"
    return (
        f"{job_count:,} jobs, 1,500 tools of size 1 to {widest}, K = {capacity}, {rules}",
        "within 10 s and 500 MB",
        f"{ours.elapsed:.1f} s, {megabytes:.0f} MB; {change}",
        ours.elapsed <= 10 and megabytes <= 500,
    )
