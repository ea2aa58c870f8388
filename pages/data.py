"""Bring your own machine's data, and check what was read."""

import streamlit as st

from pages.parts.controls import session_settings
from pages.parts.drawing import frame
from pages.parts.drawing.show import show_charts
from pages.parts.drawing.text import finding, heading, note
from pages.parts.serving import entry
from pages.parts.uploads import checking, files
from pages.parts.uploads.inbox import inbox
from toolswitch_core.exhibits.data import data_exhibit

entry.through_app()
frame.title_bar("Your data", uses=["demand", "sharing"] if session_settings.data() else ["sharing"])
with frame.controls("files"):
    heading("1. Drop your files")
    files.panel(
        inbox(), "Logs, order books, tool lists or machine programs", files.example_and_templates
    )

if data := session_settings.own_data():
    exhibit = data_exhibit(data)
    with st.container(horizontal=True, vertical_alignment="center"):
        heading("2. Check what was read")
        if st.button(
            "3. Get the recommendation",
            type="primary",
            icon=":material/arrow_forward:",
            icon_position="right",
            help="Opens the Capacity page on this data.",
        ):
            session_settings.use_data(data)
            st.switch_page("pages/capacity.py")
    finding(exhibit.finding, exhibit.caption)
    checking.notes(exhibit.warnings)
    checking.columns(data)
    checking.tools(data)
    show_charts(exhibit.charts, data.label, "data")
else:
    note(
        "Next you will check what was read, and then get a recommended capacity and policy. "
        "Your files stay in this browser tab's session on the server; nobody else sees them."
    )
