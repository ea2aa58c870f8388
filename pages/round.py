"""The teacher's page of a class round: start it, project the ranking, and discuss the result."""

import streamlit as st

from pages.parts.class_round import controls, projector
from pages.parts.class_round.addresses import reach
from pages.parts.class_round.debrief import closed_round
from pages.parts.class_round.keyring import keyring
from pages.parts.class_round.starting import start_form
from pages.parts.controls import sidebar
from pages.parts.drawing import frame
from pages.parts.drawing.text import note
from pages.parts.serving import entry
from pages.parts.serving.head_start import base_path
from toolswitch_core.studies.class_round.teacher import rounds_of

entry.through_app()
st.html(f"<style>{projector.STYLES}</style>")
ring = keyring()
rounds = rounds_of(ring.keys)
wanted = None if ring.starting else next(reversed(ring.keys), None)
key = wanted if wanted in rounds else None
students = reach(st.context.url or "", st.get_option("server.address"), f"{base_path()}join")

buttons = frame.title_bar(
    "Class round", uses=() if key else sidebar.without("replications", "seed", "cost", "sharing")
)
with buttons:
    controls.rounds_menu(ring, rounds, key)
    if key:
        address = controls.teacher_panel(key, rounds[key], students.addresses)
    if key and not rounds[key].closed:
        controls.close_button(key)

if key is None:
    if wanted:
        note("The round that this browser had open is gone: it was deleted, or it has expired.")
    projector.reach_warning(students)
    start_form(ring)
elif rounds[key].closed:
    closed_round(key, rounds[key], buttons)
else:
    projector.reach_warning(students)
    projector.open_round(key, rounds[key], address)
