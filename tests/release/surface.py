"""What a release offers to programs. `python -m tests.release.surface FILE` writes it down."""

import inspect
import json
import re
import sys
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import reduce
from importlib import import_module
from pathlib import Path

import numpy as np
import typer
from pydantic import BaseModel

import toolswitch_core
from tests.release import commands
from toolswitch_core import Instance, cli, simulate
from toolswitch_core.scenario import Scenario
from toolswitch_core.scenario.flat import flatten

ROOT = Path(toolswitch_core.__file__).parents[1]
REQUIRED, OPAQUE = "<required>", "<object>"


def documented_names():
    """The API reference's entries as (module, name, the arguments shown or None)."""
    module = None
    for line in (ROOT / "docs" / "api.md").read_text(encoding="utf-8").splitlines():
        if heading := re.fullmatch(r"## `([\w.]+)`.*", line):
            module = heading[1]
        elif entry := re.match(r"\| `([\w.]+)(?:\((.*?)\))?` \|", line):
            yield module, entry[1], entry[2]


def find(module, name):
    """A field without a default is no attribute of its dataclass, so it is found as None."""
    *owners, last = name.split(".")
    owner = reduce(getattr, owners, import_module(module))
    return getattr(owner, last, None) if last in members(owner) else getattr(owner, last)


def _default(value):
    if value is inspect.Parameter.empty:
        return REQUIRED
    return repr(value) if isinstance(value, int | float | str | None) else OPAQUE


def parameters(thing):
    """Each parameter as [name, kind, default]; None for what is no function or class of ours."""
    ours = str(getattr(thing, "__module__", "")).startswith("toolswitch_core")
    if not (ours and (inspect.isroutine(thing) or inspect.isclass(thing))):
        return None
    if inspect.isclass(thing) and issubclass(thing, Enum):  # Python's own, and it changes
        return None
    if inspect.isclass(thing) and issubclass(thing, BaseModel):
        declared = thing.model_fields.items()
        return [[name, "KEYWORD_ONLY", _default(field.default)] for name, field in declared]
    try:
        found = inspect.signature(thing).parameters.values()
    except ValueError:
        return None
    return [[each.name, each.kind.name, _default(each.default)] for each in found]


def members(thing):
    if not (inspect.isclass(thing) and thing.__module__.startswith("toolswitch_core")):
        return []
    names = {*vars(thing), *(f.name for f in (fields(thing) if is_dataclass(thing) else ()))}
    return sorted(name for name in names if not name.startswith(("_", "model_")))


def python_names():
    return {
        f"{module}:{name}": parameters(find(module, name)) for module, name, _ in documented_names()
    }


def flags():
    group = typer.main.get_command(cli._app(["--help"]))
    commands = {"": group, **group.commands}
    return {
        name: sorted(
            flag
            for each in command.params
            for flag in (*each.opts, *each.secondary_opts)
            if flag.startswith("-")
        )
        for name, command in commands.items()
    }


def flag_defaults():
    group = typer.main.get_command(cli._app(["--help"]))
    return {
        name: {each.opts[0]: str(each.default) for each in command.params if each.default}
        for name, command in {"": group, **group.commands}.items()
    }


def settings():
    """Every setting's default, which is also what a link that leaves it out means."""
    return json.loads(json.dumps(flatten(Scenario())))


def routes():
    """Each page that the navigation names, with its file."""
    app = (ROOT / "app.py").read_text(encoding="utf-8")
    pages = sorted((ROOT / "pages").glob("*.py"))
    return {page.stem: page.name for page in pages if f'"{page.stem}"' in app}


def seeded_cases():
    """Unit sizes, the paper's sizes, a wide range of sizes, and jobs beside resident tools."""
    for seed, (count, low, high, job_size, resident) in enumerate(
        [(6, 1, 1, 1, ()), (14, 5, 15, 1, ()), (20, 1, 20, 1, ()), (12, 1, 4, 3, (0, 5))]
    ):
        draws = np.random.PCG64(seed).random_raw(count + 60 * job_size) >> np.uint64(33)
        sizes = low + draws[:count].astype(int) % (high - low + 1)
        jobs = (draws[count:].astype(int) % count).reshape(60, job_size).tolist()
        instance = Instance(sizes, jobs, resident=resident)
        yield instance, max(instance.min_capacity + 1, int(sizes.sum()) * 2 // 5)


def steps(policy):
    """For each case, one line: each period's removals and loads."""
    return [
        ";".join(
            " ".join([*(f"-{t}" for t in step.removed), *(f"+{t}" for t in step.loaded)])
            for step in simulate(instance, capacity, policy, steps=True).steps
        )
        for instance, capacity in seeded_cases()
    ]


if __name__ == "__main__":
    from toolswitch_core.policies import POLICIES

    parts = {
        "names": python_names(),
        "flags": flags(),
        "flag_defaults": flag_defaults(),
        "settings": settings(),
        "routes": routes(),
        "steps": {policy: steps(policy) for policy in POLICIES},
        "commands": {command: commands.recorded(command) for command in commands.COMMANDS},
    }
    sections = [
        f'"{title}": {{\n'
        + ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in part.items())
        + "\n}"
        for title, part in parts.items()
    ]
    Path(sys.argv[1]).write_text("{\n" + ",\n".join(sections) + "\n}\n")
