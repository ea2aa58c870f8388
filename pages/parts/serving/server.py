"""The `toolswitch` command's server: Streamlit's, with quicker charts and a light student page."""

import sys
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware
from streamlit.errors import StreamlitAPIException

from pages.parts.class_round.student_page import StudentPage
from pages.parts.serving.head_start import HeadStart, base_path

_APP = Path(__file__).parents[3] / "app.py"
# Streamlit does not document this option. Without it, the address is merely printed twice.
_QUIET = {"logger.hideWelcomeMessage": True}


def serve(host: str, port: int) -> None:
    pages = ["", *(path.stem for path in _APP.parent.glob("pages/*.py"))]
    options = {"server.address": host, "server.port": port, "server.headless": True}
    sys.argv = [str(_APP)]  # Streamlit looks for its settings beside the program
    middleware = [Middleware(StudentPage), Middleware(HeadStart, pages=pages)]
    app = st.App(_APP, middleware=middleware)
    try:
        app.run(config=options | _QUIET)
    except StreamlitAPIException:
        app.run(config=options)


def address(host: str, port: int) -> str:
    """Where a browser finds the running server, given the user's own Streamlit settings."""
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    name = f"[{host}]" if ":" in host else host
    return f"{scheme}://{name}:{port}{'' if base_path() == '/' else base_path()}"
