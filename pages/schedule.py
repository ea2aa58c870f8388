"""From the coming jobs to an order and a setup sheet."""

import streamlit as st

from pages.parts.controls import session_settings
from pages.parts.drawing import frame
from pages.parts.schedule import inputs, lead, replanning, results, rules
from pages.parts.serving import entry

entry.through_app()
inputs.take_in()
replanning.follow_the_files()
rules.follow_due_dates()
generated = session_settings.data() is None
if generated:
    with st.sidebar:
        rules.generated_controls()
buttons = frame.title_bar("Schedule", uses=rules.sidebar_uses())

with st.container():
    result = lead.answer()
with buttons:
    if generated:
        hint = "Drop your programs or job list."
        st.button("Use your own jobs", on_click=inputs.open_fold, help=hint)
        inputs.example_button("example")
    if result:
        results.file_buttons(result)
with frame.controls("schedule"):
    rules.main_controls()
    inputs.fold()
    replanning.fold(result)
if result:
    results.show(result)
