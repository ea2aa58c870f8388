"""`toolswitch` with no command: serve the dashboard."""

import gc
import os
import socket
import sys
import time
import webbrowser
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from threading import Thread
from typing import Annotated

import typer

from toolswitch_core.cli.flags import Plugins, ScenarioFile, Version
from toolswitch_core.errors import ToolswitchError

LOOPBACK = "127.0.0.1"
USUAL_PORTS = range(8501, 8521)
_PACKAGE = Path(__file__).parents[1]


def dashboard(
    context: typer.Context,
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="Default: the first free one from 8501.")
    ] = None,
    host: Annotated[
        str, typer.Option(help="The address to listen on. There is no log-in.")
    ] = LOOPBACK,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Do not open a browser.")
    ] = False,
    plugins: Plugins = None,
    saved: ScenarioFile = None,
    version: Version = False,
) -> None:
    """Compare policies for a machine's tool magazine. With no command, open the dashboard."""
    for path in plugins or ():
        from toolswitch_core.plugins import load_plugin

        load_plugin(path)
    if context.invoked_subcommand:
        if saved:
            raise ToolswitchError("--scenario stands before the command. Put it after.")
        if port or host != LOOPBACK or no_browser:
            typer.echo(
                "No dashboard is started, so --port, --host and --no-browser do nothing.", err=True
            )
        return
    if saved:
        from toolswitch_core.scenario.file import OPENING_VARIABLE, load_path

        load_path(saved)
        os.environ[OPENING_VARIABLE] = str(saved.resolve())
    # Python's collector would otherwise keep walking the libraries' million objects.
    gc.set_threshold(20_000, 20, 20)
    # Nothing here multiplies matrices, and NumPy's idle threads would spin during the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    port = _free_port(host, USUAL_PORTS if port is None else [port])
    if host not in (LOOPBACK, "localhost", "::1"):
        typer.echo(
            f"Listening on {host}. There is no log-in: anyone who can reach this machine can use "
            "the dashboard.",
            err=True,
        )
    Thread(target=_welcome, args=(host, port, not no_browser), daemon=True).start()
    _serve(host, port)


def _free_port(host: str, ports: range | list[int]) -> int:
    for port in ports:
        try:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            with socket.create_server((host, port), family=family):
                return port
        except OSError as error:
            reason = (
                os.strerror(error.errno) if error.errno and error.errno > 0 else "Unknown address"
            )
    raise ToolswitchError(
        f"Cannot listen on {host}, port {port}: {reason}. Give another --port or --host."
    )


def _welcome(host: str, port: int, open_browser: bool) -> None:
    """Once the server listens: say where, and get the engine ready while the browser starts."""
    local = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(host, host)
    while True:
        with suppress(OSError), socket.create_connection((local, port), timeout=1):
            break
        time.sleep(0.1)
    from pages.parts.serving.server import address

    url = address(local, port)
    print(f"toolswitch is at {url} (Ctrl+C stops it)", flush=True)
    if open_browser:
        Thread(target=webbrowser.open, args=(url,), daemon=True).start()

    for part in ("controls.sidebar", "drawing.frame"):  # what app.py will import
        import_module(f"pages.parts.{part}")
    from toolswitch_core import warm_up

    if not warm_up.is_compiled():
        typer.echo(warm_up.NOTICE, err=True)
        warm_up.compile_loop_on_another_core()
    warm_up.warm_up()
    _rehearse_opening_page()
    from toolswitch_core.studies.class_round.database import delete_expired

    with suppress(ToolswitchError):  # the Class round page says what is wrong with the file
        delete_expired()


def _rehearse_opening_page() -> None:
    """Load what the first chart needs while the browser is still reading Streamlit's scripts."""
    for part in ("drawing.show", "drawing.teaser", "controls.highlight", "online_floor"):
        import_module(f"pages.parts.{part}")
    from toolswitch_core.exhibits.comparison import comparison_exhibit
    from toolswitch_core.export.markup import table_html
    from toolswitch_core.scenario import OPENING
    from toolswitch_core.studies.benchmark import without_proof
    from toolswitch_core.studies.compare import compare_as_viewed

    table_html(comparison_exhibit(compare_as_viewed(without_proof(OPENING))).tables[0])


def _serve(host: str, port: int) -> None:
    # A wheel carries the app inside the package; a checkout has it beside the package.
    inside = _PACKAGE / "_app"
    sys.path.insert(0, str(inside if inside.exists() else _PACKAGE.parent))
    from pages.parts.serving.server import serve

    serve(host, port)
