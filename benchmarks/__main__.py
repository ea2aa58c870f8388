"""`python -m benchmarks [NAME...]` prints each measured figure beside its target."""

import argparse
import os
import sys
from importlib import import_module
from pathlib import Path

import psutil

from benchmarks import samples

SUITES = {
    "engine": "Engine",
    "stopping": "Ctrl-C",
    "optimum": "Optimum",
    "policies": "Adaptive policy",
    "time_saver": "Time saver",
    "forecast": "Yearly forecast",
    "scheduling": "Scheduling",
    "reading": "Reading files",
    "dashboard": "In the browser",
    "classroom": "A class on one machine",
    "class_round": "A class round",
}

parser = argparse.ArgumentParser(prog="python -m benchmarks")
parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(SUITES)}")
parser.add_argument("--samples", metavar="FOLDER", help="holds nist/, pcb/ and catanzaro/")
arguments = parser.parse_args()
if arguments.samples:
    if not Path(arguments.samples).is_dir():
        sys.exit(f"There is no folder {arguments.samples}.")
    os.environ[samples.VARIABLE] = arguments.samples

missed = False
for name in arguments.names or SUITES:
    if name not in SUITES:
        sys.exit(f'There is no benchmark "{name}". Choose from {", ".join(SUITES)}.')
    psutil.cpu_times_percent()
    print(f"### {SUITES[name]}\n\n| Work | Target | Measured | Met |\n|---|---|---|---|")
    for work, target, measured, met in import_module(f"benchmarks.{name}").measure():
        print(f"| {work} | {target} | {measured} | {'yes' if met else '**no**'} |", flush=True)
        missed |= not met
    # On a shared virtual machine, this says how far to trust the times.
    print(
        "\nProcessor time lost to other tenants: "
        f"{getattr(psutil.cpu_times_percent(), 'steal', 0):.0f}%.\n"
    )
sys.exit(missed)
