"""The address bar: it holds what the page shows, and a link or the Back button restores that.

The browser rewrites the address in place, so each visit to a page is one step of its history.
"""

import os
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from pages.parts.controls import session_settings
from pages.parts.drawing.component import component
from pages.parts.session import record
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.scenario import Planner, Scheduling, Settings, View
from toolswitch_core.scenario.file import OPENING_VARIABLE, load_path
from toolswitch_core.scenario.flat import part
from toolswitch_core.scenario.link import from_link

PRESENTING = "presenting"  # the key of the Present switch
# The parts of a link that belong to one page, not to the scenario.
PAGE_KEYS = {
    "learn": ("lesson", "setting", "period"),
    "magazine": ("period", "replication", "shown"),
}
WITHOUT_SCENARIO = ("round",)  # its address is projected, and a scenario would give requests away
_WRITTEN_BY_PLAYER = ("period",)  # it changes without a run of the page
_NO_SETTINGS = {"present", *chain(*PAGE_KEYS.values())}
# Going back restores these settings only on the pages where they are entered.
_ENTERED_ON: dict[type[Settings], str] = {Planner: "capacity", Scheduling: "schedule"}
_writer = component("address", "address")


@dataclass
class _Address:
    opening_link: dict[str, str] | None = None
    problems: list[str] = field(default_factory=list)
    arrival: dict[str, str] | None = None
    page_values: dict[str, str] = field(default_factory=dict)
    page: str = ""
    visits: int = 0


def read(page: str) -> None:
    """Take the settings from the address, on a first visit and after Back or Forward."""
    address, context = record(_Address), get_script_run_ctx()
    first = address.opening_link is None
    if page != address.page:
        address.page, address.page_values, address.arrival = page, {}, None
    if first:
        session_settings.reset()
        address.opening_link = session_settings.link()
    if page in WITHOUT_SCENARIO or not (first or (context and context.is_history_navigation)):
        return
    given = st.query_params
    address.visits += 1
    address.arrival = {name: given[name] for name in PAGE_KEYS.get(page, ()) if name in given}
    st.session_state[PRESENTING] = given.get("present") == "1"
    query = {name: given.get_all(name) for name in given if name not in _NO_SETTINGS}
    if not first:
        opening = {name: [text] for name, text in (address.opening_link or {}).items()}
        _go_back(query or opening, page)
    elif query:
        address.problems = _open_link(query)
    elif path := os.environ.get(OPENING_VARIABLE):
        try:
            session_settings.adopt(load_path(Path(path)), whole=True)
        except ToolswitchError as error:
            address.problems = [str(error)]


def _open_link(query: dict[str, list[str]]) -> list[str]:
    values, problems = from_link(query)
    session_settings.restore(values)
    if faults := session_settings.problems(View):  # no control could show such a highlight
        problems += faults.values()
        session_settings.change(highlight=())
    return problems


def _go_back(query: dict[str, list[str]], page: str) -> None:
    """Files are not in the address, so the user's own stay as they are."""
    values, _ = from_link(query)
    now = session_settings.values()
    kept: dict[str, Any] = {name: now[name] for name in now.keys() - values.keys()}
    for group, home in _ENTERED_ON.items():
        if page != home:
            kept |= part(group, now)
    if values["cost"] == "seconds":
        kept |= {name: values[name] for name in session_settings.SWITCH_TIMES}
    session_settings.restore(values | kept, own_data="data" in query)


def arrival() -> dict[str, str] | None:
    """Return the page's own parts of the address, once after a link or Back has led here.

    On any other run the result is None, and the page goes on from its own state.
    """
    address = record(_Address)
    given, address.arrival = address.arrival, None
    return given


def show(**values: object) -> None:
    """Set some of the page's own parts of the address. None leaves one out."""
    merged = record(_Address).page_values | values
    record(_Address).page_values = {
        name: str(value) for name, value in merged.items() if value is not None
    }


def query() -> dict[str, str]:
    address, link = record(_Address), session_settings.link()
    own = address.page_values | ({"present": "1"} if st.session_state.get(PRESENTING) else {})
    lesson_alone = address.page == "learn" and link == address.opening_link
    return own if lesson_alone else own | link


def write() -> None:
    address = record(_Address)
    if address.page not in WITHOUT_SCENARIO:
        kept = [name for name in _WRITTEN_BY_PLAYER if name in PAGE_KEYS.get(address.page, ())]
        # The page and the visit are sent so that the script runs again for the same query.
        data = {"query": urlencode(query()), "kept": kept, "visit": [address.page, address.visits]}
        _writer(key="address", data=data)


def problems() -> list[str]:
    """Return a message for each part of the opening link that could not be used."""
    return record(_Address).problems
