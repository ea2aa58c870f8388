"""`python -m benchmarks.beside CHECKOUT [WORD...]`: this engine beside another checkout's.

Each runs in a process of its own. They take turns, and processor time is counted, so other work on
the machine hits both alike. Words choose the cases that mention them.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from statistics import median

import numpy as np

ROUNDS, COMPILE_ROUNDS = 31, 3
SLOWEST = 1.1  # times the other checkout's time
COMPILING = "compiling for the first chart"
SET_1, LARGE = {"tools": 25, "periods": 500_000}, {"tools": 500, "periods": 500_000}
WIDE = {"tools": 200, "periods": 50_000, "size_min": 1, "size_max": 20}
SHORT = {"tools": 25, "periods": 200, "replications": 200}
# The policy, the scenario's settings and the capacities.
CASES: dict[str, tuple[str, dict[str, int], tuple[int, ...]]] = {
    **{
        f"`{name}`, N = {settings['tools']}, K = {capacity:,}": (name, settings, (capacity,))
        for settings, capacity in ((SET_1, 125), (LARGE, 2000))
        for name in ("lru", "fifo", "random", "wbd", "wp", "exp", "forward")
    },
    "`adaptive`, N = 25, K = 125": ("adaptive", SET_1 | {"periods": 100_000}, (125,)),
    "`lookahead`, N = 25, K = 125": ("lookahead", SET_1 | {"periods": 100_000}, (125,)),
    "`wbd`, sizes 1 to 20, K = 500": ("wbd", WIDE, (500,)),
    "`wp`, sizes 1 to 20, K = 500": ("wp", WIDE, (500,)),
    "`lru`, jobs of 3 tools": ("lru", SET_1 | {"job_length": 3}, (125,)),
    "`wbd`, jobs of 3 tools": ("wbd", SET_1 | {"job_length": 3}, (125,)),
    "`wbd`, 2,000 runs of T = 200": ("wbd", SHORT, tuple(range(20, 220, 20))),
    "`optimal`, 40 runs of T = 200": ("optimal", SHORT | {"replications": 10}, (50, 100, 150, 200)),
    "`optimal`, T = 1,000": ("optimal", {"tools": 25, "periods": 1000}, (125,)),
}


@cache
def _work(case: str) -> Callable[[], object]:
    """Uses only what release 1.0 has, and is imported from the checkout being measured."""
    from toolswitch_core import Instance
    from toolswitch_core.demand import generate
    from toolswitch_core.engine import Batch, Options, run_batch
    from toolswitch_core.policies import POLICIES
    from toolswitch_core.scenario import Scenario
    from toolswitch_core.warm_up import warm_up

    if case == COMPILING:
        return warm_up
    name, settings, capacities = CASES[case]
    settings = {"replications": 1} | settings
    job_length = settings.pop("job_length", 1)
    instances = generate(Scenario.model_validate(settings))
    starts = np.append(np.arange(0, settings["periods"], job_length), settings["periods"])
    batch = Batch([Instance(each.sizes, each.requests, job_starts=starts) for each in instances])
    work = partial(run_batch, batch, capacities, POLICIES[name], Options())
    work()
    return work


def _answer() -> None:
    for line in sys.stdin:
        work = _work(line.strip())
        start = time.process_time()
        work()
        print(time.process_time() - start, flush=True)


class _Checkout(subprocess.Popen[str]):
    def __init__(self, folder: Path, **variables: str) -> None:
        super().__init__(
            [sys.executable, "-P", __file__, "--answer"],
            env=os.environ | {"PYTHONPATH": str(folder.resolve())} | variables,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def seconds(self, case: str) -> float:
        assert self.stdin and self.stdout
        print(case, file=self.stdin, flush=True)
        return float(self.stdout.readline())


def _compile_seconds(folder: Path) -> float:
    with (
        tempfile.TemporaryDirectory() as empty,
        _Checkout(folder, TOOLSWITCH_CACHE_DIR=empty) as checkout,
    ):
        return checkout.seconds(COMPILING)


def _report(case: str, rounds: list[list[float]]) -> bool:
    ours, theirs = map(median, zip(*rounds, strict=True))
    ratio = median(one / other for one, other in rounds)
    print(f"| {case} | {ours * 1000:,.1f} | {theirs * 1000:,.1f} | {ratio:.2f} |", flush=True)
    return ratio <= SLOWEST


def main(other: Path, words: list[str]) -> bool:
    """Whether no simulation takes over `SLOWEST` times as long here."""
    if not (other / "toolswitch_core").is_dir():
        sys.exit(f"{other} has no toolswitch_core. Give the folder of another checkout.")
    folders, met = (Path(__file__).parents[1], other), True
    cases = [case for case in (*CASES, COMPILING) if any(word in case for word in words or [""])]
    print("| Work | Here, ms | There, ms | Ratio |\n|---|---|---|---|")
    with _Checkout(folders[0]) as here, _Checkout(folders[1]) as there:
        for case in cases:
            if case == COMPILING:
                rounds = [list(map(_compile_seconds, folders)) for _ in range(COMPILE_ROUNDS)]
                _report(case, rounds)  # its target is the dashboard's first start
            else:
                rounds = [[here.seconds(case), there.seconds(case)] for _ in range(ROUNDS)]
                met &= _report(case, rounds)
    return met


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--answer"]:
            _answer()
        case [checkout, *chosen]:
            sys.exit(not main(Path(checkout), chosen))
        case _:
            sys.exit(__doc__)
