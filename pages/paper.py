"""Check the paper for yourself."""

import streamlit as st

from pages.parts.controls import session_settings
from pages.parts.drawing import frame
from pages.parts.drawing.show import show_exhibit
from pages.parts.running.compute import computed, in_background
from pages.parts.serving import entry
from toolswitch_core.exhibits.paper import claims_exhibit, experiment_exhibit
from toolswitch_core.studies import paper

entry.through_app()
with frame.title_bar("The paper, run again", uses=()):
    start = st.segmented_control(
        "The magazine at the start",
        paper.STARTS,
        default=paper.STARTS[0],
        format_func=lambda name: f"{name.capitalize()} start",
        required=True,
        key="paper_start",
        persist_state="session",
        label_visibility="collapsed",
    )
seed = session_settings.values()["seed"]
readings = computed(paper.both_readings, paper.REPLICATIONS, seed)
results = readings[start]
claims = paper.verdicts(readings, in_background(paper.heuristic_and_optimum, seed), start)
show_exhibit(claims_exhibit(results, claims, seed), "claims")

for number, result in enumerate(results):
    exhibit = experiment_exhibit(result, seed)
    st.divider()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(exhibit.title, anchor=False)
        with frame.controls(f"open_{number}", width="content"):
            if st.button(
                "Try these settings",
                key=f"open_{number}",
                help="Opens this experiment with its settings in the sidebar, for you to change.",
            ):
                session_settings.adopt(result.experiment.scenario.changed(seed=seed, start=start))
                st.switch_page(
                    "pages/tradeoffs.py" if result.experiment.parameter else "pages/compare.py"
                )
    show_exhibit(exhibit, f"paper_{number}")
