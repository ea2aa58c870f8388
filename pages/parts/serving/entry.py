"""Deep links. A cold server runs a page straight from `pages/`, without `app.py`."""

import runpy
from dataclasses import dataclass
from pathlib import Path

import streamlit as st

from pages.parts.session import record


@dataclass
class _Entry:
    app_has_run: bool = False


def mark_app_run() -> None:
    record(_Entry).app_has_run = True


def through_app() -> None:
    """First call of every page: if `app.py` was skipped, run it, and let it run the page."""
    if not record(_Entry).app_has_run:
        runpy.run_path(str(Path(__file__).parents[3] / "app.py"), run_name="__main__")
        st.stop()
