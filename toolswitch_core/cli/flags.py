"""The flags that both the dashboard and the commands know. Importing this is cheap."""

from pathlib import Path
from typing import Annotated

import typer

from toolswitch_core import __version__


def _print_version(asked: bool) -> None:
    if asked:
        print(f"toolswitch {__version__}")
        raise typer.Exit


Plugins = Annotated[
    list[Path] | None,
    typer.Option("--plugin", metavar="FILE", help="A Python file with your own policy."),
]
ScenarioFile = Annotated[
    Path | None,
    typer.Option("--scenario", metavar="FILE", help="A scenario saved from the dashboard."),
]
Version = Annotated[
    bool,
    typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def flag(name: str) -> str:
    """The flag for a setting or a reading option. `--tools` is the tool list."""
    return "--tool-count" if name == "tools" else f"--{name.replace('_', '-')}"
