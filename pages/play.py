"""Run the magazine yourself, with the future hidden, in a race against one policy."""

import streamlit as st

from pages.parts.controls import session_settings, sidebar, widgets
from pages.parts.drawing import frame
from pages.parts.drawing.board import board, moves_of, race
from pages.parts.drawing.show import show_exhibit
from pages.parts.drawing.text import finding, note
from pages.parts.homework import homework_controls
from pages.parts.serving import entry
from toolswitch_core.exhibits.game import (
    board_json,
    hint_json,
    prompt,
    race_json,
    result_exhibit,
    rival_name,
    rules_of_play,
)
from toolswitch_core.policies import POLICIES
from toolswitch_core.studies.classroom.game import Game

entry.through_app()
buttons = frame.title_bar("Play it yourself", uses=sidebar.without("replications", "cost"))
scenario = session_settings.scenario()
game = Game(scenario)
moves = moves_of(game)
removals = moves.removals
position = game.position(removals)
playing = position.wanted is not None

with buttons.popover(
    "For the teacher", icon=":material/school:", help="The game's length, and homework to print."
):
    note("This game is for practice: the Magazine page shows its requests.")
    st.page_link("pages/round.py", label="Start a class round instead", icon=":material/groups:")
    widgets.number("game_length")
    homework_controls(scenario)

finding(prompt(game, position), rules_of_play(scenario))
magazine = st.container()
with st.container(horizontal=True, vertical_alignment="bottom"):
    rival = st.selectbox(
        "Race against",
        list(POLICIES),
        list(POLICIES).index(scenario.policies[0]),
        lambda name: POLICIES[name].label,
        help="It runs its own magazine on the same requests, and gives the hints.",
        width=230,
    )
    informed = st.toggle(
        "What the rules know",
        key="informed",
        help="Write each tool's last use and its count on it.",
    )
with magazine:
    controls = {
        "actions": {"hint": playing, "undo": bool(removals), "restart": bool(removals)},
        "hintFrom": rival_name(game, rival),
        "hint": hint_json(game, removals, rival) if moves.hint and playing else None,
    }
    board(board_json(game, position, informed) | controls, moves)
race(race_json(game, position, rival))
if not playing:
    show_exhibit(result_exhibit(game, removals), "game")
if scenario.data:
    note("This browser keeps your moves. If a reload drops your files, add them again to go on.")
