"""The `toolswitch` command. Results go to standard output; bad input exits with status 2."""

import shlex
import sys
from importlib import import_module

import typer

from toolswitch_core.cli.dashboard import dashboard
from toolswitch_core.cli.flags import flag
from toolswitch_core.cli.interrupts import ended_by_ctrl_c
from toolswitch_core.cli.streams import checked_streams
from toolswitch_core.errors import NeedsChoice, SettingError, ToolswitchError

# Each is a function of that name in a module of that name.
COMMANDS = ("compare", "inspect", "sweep", "plan", "schedule", "paper", "report", "exercise")


def _app(words: list[str]) -> typer.Typer:
    app = typer.Typer(
        add_completion=False, pretty_exceptions_enable=False, rich_markup_mode="markdown"
    )
    app.callback(invoke_without_command=True)(dashboard)
    # The commands load the engine, for which the dashboard's server should not wait.
    if words and (not words[0].startswith("-") or {"--help", *COMMANDS} & set(words)):
        for name in COMMANDS:
            app.command()(getattr(import_module(f"{__name__}.{name}"), name))
    return app


def main() -> None:
    try:
        with ended_by_ctrl_c(), checked_streams():
            _app(sys.argv[1:])(prog_name="toolswitch")
    except ToolswitchError as error:
        print(f"Error: {_with_flags(error)}", file=sys.stderr)
        sys.exit(2)


def _with_flags(error: ToolswitchError) -> str:
    if isinstance(error, NeedsChoice):
        among = "a rule such as" if error.option == "size_rule" else "one of"
        choices = ", ".join(map(shlex.quote, error.choices))
        return f"{error} Add {flag(error.option)} with {among}: {choices}"
    if isinstance(error, SettingError):
        return "\n".join(f"{message} ({flag(name)})" for name, message in error.problems.items())
    return str(error)
