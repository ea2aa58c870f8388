"""The Play page's exercise to print."""

import streamlit as st

from pages.parts.drawing.downloads import download
from toolswitch_core.export.exercise import exercise_html
from toolswitch_core.policies import POLICIES
from toolswitch_core.scenario import Scenario


def homework_controls(scenario: Scenario) -> None:
    """Draw them inside the page's "For the teacher" panel."""
    rule = st.selectbox(
        "Policy for the exercise",
        list(POLICIES),
        list(POLICIES).index(scenario.policies[0]),
        lambda name: POLICIES[name].label,
        help="The rule that students apply by hand.",
    )
    download(
        "Exercise with answer key",
        lambda: exercise_html(scenario, rule),
        "exercise.html",
        "Open it and print; the worked key starts on a new page.",
    )
