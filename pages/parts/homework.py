"""The Play page's exercise to print, and its homework for a whole class."""

from dataclasses import dataclass

import streamlit as st

from pages.parts.drawing.downloads import download
from pages.parts.drawing.text import finding, note, plain
from pages.parts.session import record
from toolswitch_core import limits
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.exhibits.homework import summary
from toolswitch_core.export.exercise import exercise_html, key_html, sheets_html
from toolswitch_core.export.moodle import moodle_xml
from toolswitch_core.policies import POLICIES
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.homework.fairness import FEWEST_CHOICES
from toolswitch_core.studies.homework.sizing import USUAL_VARIANTS, hand_sized
from toolswitch_core.studies.homework.variants import Homework, homework_policies, make_homework


@dataclass
class Drawn:
    """The latest homework and what it was made from, so that a move in the game need not wait."""

    inputs: tuple[Scenario, str, int, int] | None = None
    homework: Homework | None = None


def homework_controls(scenario: Scenario) -> None:
    """Draw them inside the page's "For the teacher" panel."""
    names = homework_policies()
    row = st.container(horizontal=True, vertical_alignment="bottom")
    rule = row.selectbox(
        "Policy for the exercise",
        names,
        next((names.index(name) for name in scenario.policies if name in names), 0),
        lambda name: POLICIES[name].label,
        help="Only the rules that a student can follow by hand are listed.",
        width=260,
    )
    with row:
        download(
            "Exercise with answer key",
            lambda: exercise_html(scenario, rule),
            "exercise.html",
            "One sheet on this game's requests. The worked key starts on a new page.",
        )
    # The page runs again at every move of the game, so variants are drawn only on request.
    if st.toggle("Homework: a variant for each student", key="homework"):
        _homework(scenario, rule)


def _homework(scenario: Scenario, rule: str) -> None:
    with st.container(horizontal=True):
        count = st.number_input("Students", 1, limits.MAX_VARIANTS, USUAL_VARIANTS, width=130)
        periods = st.number_input(
            "Periods on a sheet",
            FEWEST_CHOICES,
            limits.MAX_SHEET_PERIODS,
            None,
            placeholder="Automatic",
            width=170,
        )
    try:
        small, periods = hand_sized(scenario, periods)
        drawn, inputs = record(Drawn), (small, rule, count, periods)
        if drawn.homework is None or drawn.inputs != inputs:
            with st.spinner("Drawing variants"):
                drawn.homework, drawn.inputs = make_homework(*inputs), inputs
        homework = drawn.homework
    except ToolswitchError as error:
        st.warning(plain(str(error)))
        return
    with st.container(horizontal=True):
        download(
            "Sheets", lambda: sheets_html(homework), "homework.html", "A page a student.", True
        )
        download(
            "Worked key", lambda: key_html(homework), "homework-key.html", "Every variant, worked."
        )
        download("Moodle quiz", lambda: moodle_xml(homework), "homework.xml", "Moodle XML.")
    finding(*summary(homework))
    resized = "The scenario is cut down to suit a sheet. " * (
        small.capacity != scenario.capacity or small.tools != scenario.tools
    )
    note(f"{resized}Anyone with the same settings can make this key, so choose a seed of your own.")
