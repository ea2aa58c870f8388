"""What a user waits for, timed in Chromium against a real server."""

import asyncio
import compileall
import os
import shutil
import stat
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks import Row
from benchmarks.classroom import open_once
from tests.browser.driver import QUIET_FLAGS, ROOT, Tab, find_chromium, serve
from toolswitch_core.demand import one_instance
from toolswitch_core.scenario import Scenario

LINE = ".js-plotly-plot .js-line"
# Resolves with the milliseconds from a key press until every chart has new lines and is painted.
TIME_REDRAW = """(count) => { window.redrawn = new Promise((resolve) => {
    const shapes = () => [...document.querySelectorAll('.js-plotly-plot')]
        .map((chart) => [...chart.querySelectorAll('.js-line')])
        .map((lines) => lines.map((line) => line.getAttribute('d')).join());
    const before = shapes();
    addEventListener('keydown', ({ timeStamp }) => {
        const look = () => {
            const changed = shapes().filter((shape, index) => shape && shape !== before[index]);
            if (changed.length < count) requestAnimationFrame(look);
            else setTimeout(() => resolve(performance.now() - timeStamp));
        };
        look();
    }, { capture: true, once: true });
}); }"""
COUNT_FRAMES = """() => new Promise((resolve) => {
    let frames = 0, start;
    const count = (time) => {
        start ??= time;
        if (time - start < 5000) { frames += 1; requestAnimationFrame(count); }
        else resolve(1000 * frames / (time - start));
    };
    requestAnimationFrame(count);
})"""


def measure() -> Iterator[Row]:
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        launch = {"executable_path": find_chromium(playwright), "args": QUIET_FLAGS}
        # A profile on disk, so that later starts find the browser's cache as a user's would.
        with playwright.chromium.launch_persistent_context(
            f"{folder}/profile", **launch
        ) as profile:
            yield from _starting(profile, Path(folder))
        with serve() as (address, _):
            tab = Tab(playwright.chromium.launch(**launch).new_page(), address)
            yield from _slider(tab)
            yield _trade_offs(tab)
            yield _player(tab)
            yield _long_log(tab)


def _starting(profile: Any, folder: Path) -> Iterator[Row]:
    copy, port = folder / "installed", 0
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".git", ".venv*", ".*_cache"))
    compileall.compile_dir(copy, quiet=1)  # as pip does
    for path in [copy, *copy.rglob("*")]:
        path.chmod(path.stat().st_mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
    environment = os.environ | {"TOOLSWITCH_CACHE_DIR": f"{folder}/cache"}

    def first_chart() -> float:
        nonlocal port
        page, start = profile.new_page(), time.perf_counter()
        with serve(port=port, cwd=copy, env=environment) as (address, _):
            page.goto(address, wait_until="commit")
            page.wait_for_function(f"document.querySelector('{LINE}')", timeout=60_000)
            seconds, port = time.perf_counter() - start, int(address.rpartition(":")[2])
            page.get_by_text("proven optimum").first.wait_for()
            page.close()
        return seconds

    def first_result() -> float:
        start = time.perf_counter()
        # Playwright has taken this thread's event loop.
        with serve(cwd=copy, env=environment) as (address, _), ThreadPoolExecutor() as thread:
            thread.submit(asyncio.run, open_once(address)).result()
            return time.perf_counter() - start

    first = first_chart()
    later, sent = (median(timed() for _ in range(5)) for timed in (first_chart, first_result))
    yield "Command to first chart, the first time ever", "under 15 s", f"{first:.1f} s", first < 15
    measured = f"{later:.1f} s ({sent:.1f} s until sent, with no browser sharing the cores)"
    yield "The same afterwards, from a read-only folder", "under 4 s", measured, later < 4


def redraw(tab: Tab, control: Any, key: str, charts: int) -> float:
    control.focus()
    tab.page.evaluate(TIME_REDRAW, charts)
    tab.page.keyboard.press(key)
    milliseconds = tab.page.evaluate("window.redrawn")
    tab.settle()
    return milliseconds


def _slider(tab: Tab) -> Iterator[Row]:
    slider = tab.open().page.get_by_role("slider", name="Magazine capacity")
    for charts, what in ((1, "all that is in view"), (2, "the chart below the fold too")):
        taken = median(redraw(tab, slider, "ArrowRight", charts) for _ in range(15))
        yield (
            f"Slider to redrawn Compare page: {what}",
            "median under 300 ms",
            f"{taken:.0f} ms",
            taken < 300,
        )


def _trade_offs(tab: Tab) -> Row:
    tab.open("tradeoffs?points=25&replications=30&periods=400&phases=2&variance=0.002&capacity=80")
    tab.click_text("Replications and seed")
    times = []
    for seed in range(2, 7):
        tab.field("Seed").fill(str(seed))
        times.append(redraw(tab, tab.field("Seed"), "Enter", 1) / 1000)
    work = "Trade-offs: 25 capacities, 30 new replications, T = 400"
    return work, "under 1 s", f"{median(times):.2f} s", median(times) < 1


def _player(tab: Tab) -> Row:
    page = tab.open("magazine?periods=500&benchmark=forward").page
    page.get_by_label("Speed").select_option("60")
    page.get_by_role("button", name="Play", exact=True).click()
    rate = page.evaluate(COUNT_FRAMES)
    return (
        "The player: four magazines, a step every frame",
        "60 frames/s",
        f"{rate:.1f} frames/s",
        round(rate) >= 60,
    )


def _long_log(tab: Tab) -> Row:
    instance = one_instance(
        Scenario(
            demand="programs",
            tools=200,
            programs=40,
            size_min=1,
            size_max=3,
            periods=1_000_000,
            replications=1,
        )
    )
    rows = (f"T{tool},{instance.sizes[tool]}\n" for tool in instance.requests.tolist())
    tab.open("data").upload({"long.csv": ("tool,size\n" + "".join(rows)).encode()})
    tab.page.get_by_test_id("stHeader").get_by_text("Compare policies").click()
    start = time.perf_counter()
    tab.page.get_by_role("menuitem", name="Compare").click()
    tab.page.wait_for_function(f"document.querySelector('{LINE}')")
    seconds = time.perf_counter() - start
    return "Compare on a log of 1,000,000 requests", "under 5 s", f"{seconds:.1f} s", seconds < 5
