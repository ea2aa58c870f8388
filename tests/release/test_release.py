"""A program written against any release still runs, and gets the same results."""

import json
import re
from pathlib import Path

import pytest

from tests.release import commands, compiled_policy, surface
from toolswitch_core import __version__

RELEASES = {
    path.stem: json.loads(path.read_bytes())
    for path in sorted(Path(__file__).parent.glob("*.json"))
}
each_release = pytest.mark.parametrize("release", RELEASES.values(), ids=RELEASES)
# The record of 1.0 has no commands, so its keys are listed here.
JSON_KEYS = {
    "compare log.csv --capacity 2 --policies wbd,optimal --steps": [
        *(f"results.{key}" for key in ("policy", "cost", "loads", "removals", "slots_moved")),
        *(f"results.{key}" for key in ("hit_rate", "lower_bound", "proven")),
        *("results.steps.loaded", "results.steps.removed"),
    ],
    "inspect log.csv": ["jobs", "sizes", "resident", "capacity", "formats", "notes"],
    "sweep --preset tiny --points 3": [
        *(f"points.{key}" for key in ("policy", "x", "value", "low", "high")),
        "left_out",
    ],
    "plan log.csv --capacity 2": [
        *("recommendation", "capacity", "policy", "yearly_cost", "yearly_jobs", "saving"),
        *("payback_years", "next_slot", "target_capacity", "hourly_rates", "residents"),
        *("forecast", "candidates"),
    ],
    "paper --replications 2 --no-optimum": [
        *(f"cells.{key}" for key in ("set", "table", "parameter", "policy", "x", "paper")),
        *(f"cells.{key}" for key in ("mean", "sd", "low", "high", "outside")),
        *(f"claims.{key}" for key in ("claim", "verdict", "evidence")),
    ],
}


def breaks(old, new):
    """How a call that suited the parameters `old` could fail, or change its meaning, with `new`."""
    now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    for place, (name, kind, default) in enumerate(old):
        if name not in now:
            yield f"{name} is gone"
            continue
        new_place, new_kind, new_default = now.pop(name)
        if kind.startswith("POSITIONAL") and (new_place, new_kind) != (place, kind):
            yield f"{name} has moved"
        if default not in (surface.REQUIRED, new_default):
            yield f"{name} has another default"
    for name, (_, kind, default) in now.items():
        if default == surface.REQUIRED and not kind.startswith("VAR"):
            yield f"{name} is new and required"


def faults_of(path, old):
    try:
        thing = surface.find(*path.split(":"))
    except (AttributeError, ImportError):
        return ["it is gone"]
    return [] if old is None else list(breaks(old, surface.parameters(thing) or []))


def entries(part):
    """One case for each entry of this part of each record."""
    return [
        pytest.param(key, value, id=f"{version} {key}")
        for version, release in RELEASES.items()
        for key, value in release.get(part, {}).items()
    ]


@each_release
def test_every_name_is_there_and_takes_the_same_calls(release):
    faults = {path: faults_of(path, old) for path, old in release["names"].items()}
    assert {path: each for path, each in faults.items() if each} == {}


@pytest.mark.parametrize(
    ("changed", "fault"),
    [
        (lambda a: 0, "b is gone"),
        (lambda a, c=0, b=1: 0, "b has moved"),
        (lambda a, b=2: 0, "b has another default"),
        (lambda a, b=1, *, c: 0, "c is new and required"),
    ],
)
def test_a_changed_signature_is_noticed(changed, fault):
    changed.__module__ = "toolswitch_core"
    old = [["a", "POSITIONAL_OR_KEYWORD", surface.REQUIRED], ["b", "POSITIONAL_OR_KEYWORD", "1"]]
    assert list(breaks(old, surface.parameters(changed))) == [fault]


@each_release
def test_every_flag_is_there_with_its_default(release):
    flags, defaults = surface.flags(), surface.flag_defaults()
    for command, then in release["flags"].items():
        assert set(then) - set(flags[command]) == set(), command
    for command, then in release.get("flag_defaults", {}).items():
        assert then.items() <= defaults[command].items(), command


@pytest.mark.parametrize(("name", "default"), entries("settings"))
def test_every_setting_keeps_its_default(name, default):
    assert surface.settings()[name] == default


@pytest.mark.parametrize("command", JSON_KEYS)
def test_every_json_key_is_there(toolswitch, command):
    status, document, _ = toolswitch(f"{command} --json")
    assert status == 0
    assert set(JSON_KEYS[command]) - commands.keys_in(document) == set()


def changes(then, now, path=""):
    """Where a result differs. Further keys are welcome, and so are rows for further policies."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key, value in then.items():
            yield from changes(value, now.get(key, "gone"), f"{path}.{key}")
    elif isinstance(then, list) and isinstance(now, list):
        if path == ".candidates":
            now = [row for row in now if row["policy"] in {old["policy"] for old in then}]
        if len(then) != len(now):
            yield f"{path} has {len(now)} items, not {len(then)}"
        for place, pair in enumerate(zip(then, now, strict=False)):
            yield from changes(*pair, f"{path}[{place}]")
    elif now != (pytest.approx(then) if isinstance(then, float) else then):
        yield f"{path} is {now!r}, not {then!r}"


def test_a_changed_result_is_noticed():
    then = {"steps": [{"seconds": 70.0}], "order": [0, 1], "proven": True}
    now = {"steps": [{"seconds": 71.0, "new": 1}], "order": [0]}
    assert len(list(changes(then, now))) == 3


@pytest.mark.parametrize(("command", "then"), entries("commands"))
def test_every_command_gives_the_same_keys_and_results(command, then):
    now = commands.run(command)
    assert set(then["keys"]) - commands.keys_in(now) == set()
    assert list(changes(then["results"], now)) == []


@pytest.mark.parametrize(("route", "file"), entries("routes"))
def test_every_route_has_its_page(route, file):
    assert surface.routes()[route] == file


@pytest.mark.parametrize(("policy", "steps"), entries("steps"))
def test_every_policy_takes_the_same_steps(policy, steps):
    assert surface.steps(policy) == steps


def test_a_compiled_policy_of_the_first_release_still_runs():
    assert surface.steps(compiled_policy.POLICY) == RELEASES["1.0"]["steps"]["wbd"]


def test_the_version_is_not_behind_a_release():
    def numbers(version):
        return [int(part) for part in re.findall(r"\d+", version)]

    assert numbers(__version__) >= max(map(numbers, RELEASES))
