"""`python -m benchmarks.dashboard_beside DIR`: the slider and the start beside another checkout's.

The two take turns, so that a change in the machine's speed falls on both.
"""

import os
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.dashboard import LINE, redraw
from tests.browser.driver import QUIET_FLAGS, ROOT, Tab, find_chromium, serve

STARTS, ROUNDS, PRESSES = 7, 4, 6


def _serve(checkout: Path, port: int = 0) -> Any:
    return serve(port=port, cwd=checkout, env=os.environ | {"PYTHONPATH": str(checkout)})


def _starts(profile: Any, checkouts: list[Path]) -> list[float]:
    """Median seconds to the first chart. A fixed port lets the browser use its cache."""
    ports = dict.fromkeys(checkouts, 0)
    seconds: dict[Path, list[float]] = {checkout: [] for checkout in checkouts}
    for checkout in checkouts * (STARTS + 1):
        page, start = profile.new_page(), time.perf_counter()
        with _serve(checkout, ports[checkout]) as (address, _):
            page.goto(address, wait_until="commit")
            page.wait_for_function(f"document.querySelector('{LINE}')", timeout=120_000)
            seconds[checkout].append(time.perf_counter() - start)
            ports[checkout] = int(address.rpartition(":")[2])
            Tab(page, address).settle().page.close()
    return [median(taken[1:]) for taken in seconds.values()]  # the first fills the caches


def _sliders(profile: Any, checkouts: list[Path]) -> list[float]:
    """Median milliseconds from a key press to the painted chart. One page is open at a time."""
    with ExitStack() as servers:
        taken: dict[str, list[float]] = {
            servers.enter_context(_serve(checkout))[0]: [] for checkout in checkouts
        }
        for turn, address in enumerate(list(taken) * ROUNDS):
            tab = Tab(profile.new_page(), address).open()
            slider = tab.page.get_by_role("slider", name="Magazine capacity")
            tab.enter("Exact capacity", 80 + PRESSES * (turn // len(taken)))
            taken[address] += [redraw(tab, slider, "ArrowRight", 1) for _ in range(PRESSES)]
            tab.page.close()
    return [median(each) for each in taken.values()]


def main(other: Path) -> None:
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        launch = {"executable_path": find_chromium(playwright), "args": QUIET_FLAGS}
        with playwright.chromium.launch_persistent_context(folder, **launch) as profile:
            print("| Work | This checkout | The other | Ratio |\n|---|---|---|---|")
            for work, timed in (("A later start, s", _starts), ("The slider, ms", _sliders)):
                ours, theirs = timed(profile, [ROOT, other.resolve()])
                print(f"| {work} | {ours:.3g} | {theirs:.3g} | {ours / theirs:.2f} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
