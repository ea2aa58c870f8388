"""The link to a scenario, and saving it to a file and opening it again."""

from dataclasses import dataclass
from urllib.parse import urlencode

import streamlit as st

from pages.parts.controls import address, session_settings
from pages.parts.drawing.text import note, plain
from pages.parts.session import record
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.scenario.file import load, save


@dataclass
class _OpenedFile:
    problem: str = ""


def sharing_controls() -> None:
    if session_settings.data():
        note("A link cannot carry your data. Save a file instead.")
    else:
        note("This link, like the address bar, reproduces the scenario on this page.")
        st.code(f"{st.context.url or ''}?{urlencode(address.query(), safe=',:')}", language=None)
    try:
        scenario = session_settings.whole_scenario()
    except ToolswitchError as error:
        st.error(plain(f"To save, mend this first: {error}"))
    else:
        st.download_button(
            "Save scenario",
            lambda: save(scenario),
            "scenario.toolswitch.json",
            "application/json",
            on_click="ignore",
            icon=":material/save:",
            help="One file with all settings, your data and the planner's inputs.",
        )
    st.file_uploader(
        "Open a scenario",
        key="scenario_file",
        on_change=_open,
        help="A file saved here. It replaces the present settings.",
    )
    if problem := record(_OpenedFile).problem:
        st.error(plain(problem))


def _open() -> None:
    record(_OpenedFile).problem = ""
    if file := st.session_state.scenario_file:
        try:
            session_settings.adopt(load(file.getvalue(), file.name), whole=True)
        except ToolswitchError as error:
            record(_OpenedFile).problem = str(error)
