"""How well a stretch of a real log forecasts the next, and how long a plan takes."""

import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from playwright.sync_api import sync_playwright

from benchmarks import Row
from benchmarks.samples import ABSENT, sample
from tests.browser.driver import QUIET_FLAGS, Tab, find_chromium, serve
from toolswitch_core.readers import load_sources, read
from toolswitch_core.scenario import OwnData, Planner, Scenario
from toolswitch_core.studies.planning.backtest import switches_after
from toolswitch_core.studies.planning.outlook import Option, outlook_of
from toolswitch_core.studies.planning.running import with_jobs
from toolswitch_core.studies.work import INLINE

CAPACITIES = (8, 12, 16)
TARGET_CALLS, LOWEST, HIGHEST = 300, 0.85, 1.15
TARGET_SECONDS = 3


def measure() -> Iterator[Row]:
    if (path := sample("nist", "mazak01-calls.csv")) is None:
        yield "The Mazak log", "present", ABSENT, False
        return
    log = OwnData(read(load_sources([path])).instance, "")
    for calls, rule in ((300, "lru"), (300, "wbd"), (300, "adaptive"), (100, "lru"), (1000, "lru")):
        yield from _accuracy(log, calls, rule)
    seconds = _seconds_on_the_page(path)
    work = f"A plan for {log.instance.periods:,} calls, from the click to the headline"
    yield work, f"under {TARGET_SECONDS} s", f"{seconds:.1f} s", seconds < TARGET_SECONDS


def _accuracy(log: OwnData, calls: int, rule: str) -> Iterator[Row]:
    starts = range(0, log.instance.periods - 2 * calls + 1, calls)
    trials = np.array([_forecast_and_actual(log, start, calls, rule) for start in starts])
    forecast, low, high, actual, warned = trials.transpose(1, 0, 2)
    ratios = forecast.sum(axis=0) / actual.sum(axis=0)
    held = ((low <= actual) & (actual <= high)).mean(axis=0)
    work = f"`{rule}`, {len(starts)} stretches of {calls:,} calls, K = 8, 12, 16"
    # A rule that learns starts each stretch knowing nothing, while the real one has the past.
    aimed = calls == TARGET_CALLS and rule != "adaptive"
    met = not aimed or bool(((ratios >= LOWEST) & (ratios <= HIGHEST)).all())
    target = f"{LOWEST} to {HIGHEST}" if aimed else "none"
    yield f"{work}: forecast ÷ actual", target, _each(ratios, ".2f"), met
    yield f"{work}: the stated range held", "none", _each(held, ".0%"), True
    if rule == "lru":
        yield f"{work}: called too short", "none", _each(warned.mean(axis=0), ".0%"), True


def _each(values: NDArray[np.float64], style: str) -> str:
    return ", ".join(format(value, style) for value in values)


def _forecast_and_actual(log: OwnData, start: int, calls: int, rule: str) -> list[list[float]]:
    """By capacity: the forecast, its range, what the next calls needed, and the warning."""
    whole = Scenario(data=log, planner=Planner(yearly_jobs=calls))
    stretch = with_jobs(whole, log.instance, range(start, start + calls))
    outlook = outlook_of(stretch, CAPACITIES, [rule], INLINE)
    forecast, low, high = (side[0].tolist() for side in outlook.switch_ranges)
    so_far = with_jobs(whole, log.instance, range(start + 2 * calls))
    actual = switches_after(so_far, start + calls, [Option(k, rule) for k in CAPACITIES], INLINE)
    warned = list(map(outlook.growth.too_short_for, CAPACITIES, forecast))
    return [forecast, low, high, list(map(float, actual)), list(map(float, warned))]


def _seconds_on_the_page(log: Path) -> float:
    """In a fresh server, so that no run of this log is remembered."""
    with sync_playwright() as playwright, serve() as (address, _):
        browser = playwright.chromium.launch(
            executable_path=find_chromium(playwright), args=QUIET_FLAGS
        )
        tab = Tab(browser.new_page(), address).open("capacity").open("data")
        tab.upload({log.name: log.read_bytes()})
        tab.button("Get the recommendation").click()
        start = time.perf_counter()
        tab.finding.filter(has_text="For a new magazine").wait_for()
        return time.perf_counter() - start
