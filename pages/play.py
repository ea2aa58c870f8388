"""Run the magazine yourself, with the future hidden, in a race against one policy."""

import streamlit as st

from pages.parts.controls import session_settings, sidebar, widgets
from pages.parts.drawing import frame
from pages.parts.drawing.board import board, race
from pages.parts.drawing.downloads import download
from pages.parts.drawing.show import show_exhibit
from pages.parts.drawing.text import finding, note
from pages.parts.serving import entry
from toolswitch_core.exhibits.game import board_json, hint_json, prompt, race_json, result_exhibit
from toolswitch_core.export.exercise import exercise_html
from toolswitch_core.policies import POLICIES
from toolswitch_core.studies.classroom.game import Game

entry.through_app()
buttons = frame.title_bar("Play it yourself", uses=sidebar.without("replications"))
scenario = session_settings.scenario()
game = Game(scenario)
if st.session_state.get("game") != (game.instance, scenario.capacity):
    st.session_state.game, st.session_state.removals = (game.instance, scenario.capacity), []
removals = st.session_state.removals
position = game.position(removals)
playing = position.wanted is not None


def policy_choice(label: str, help: str) -> str:
    first = list(POLICIES).index(scenario.policies[0])
    return st.selectbox(label, list(POLICIES), first, lambda name: POLICIES[name].label, help=help)


with buttons.popover(
    "For the teacher", icon=":material/school:", help="The game's length, and a printable exercise."
):
    note("Give the class this page's address: the same link brings the same requests.")
    widgets.number("game_length")
    rule = policy_choice("Policy for the exercise", "The rule that students apply by hand.")
    download(
        "Exercise with answer key",
        lambda: exercise_html(scenario, rule),
        "exercise.html",
        "Open it and print; the worked key starts on a new page.",
    )

finding(
    prompt(game, position),
    "Removing a tool costs twice its size. Hits and loads into free slots play themselves.",
)
magazine = st.container()
with st.container(horizontal=True, vertical_alignment="bottom"):
    with st.container(width=230):
        rival = policy_choice("Race against", "It runs its own magazine, on the same requests.")
    asked = playing and st.button(
        "Hint from it",
        icon=":material/lightbulb:",
        help="What this policy would remove from your magazine.",
    )
    st.button(
        "Undo",
        icon=":material/undo:",
        on_click=lambda: removals and removals.pop(),
        disabled=not removals,
        help="Take back your last removal.",
    )
    st.button(
        "Start again",
        on_click=removals.clear,
        disabled=not removals,
        help="The same requests, from the beginning.",
    )
    informed = st.toggle(
        "What the rules know",
        key="informed",
        help="Write each tool's last use and its count on it.",
    )
hint = hint_json(game, removals, rival) if asked else None
with magazine:
    board(board_json(game, position, informed) | {"hint": hint}, position, removals.append)
race(race_json(game, position, rival))
if not playing:
    show_exhibit(result_exhibit(game, removals), "game")
