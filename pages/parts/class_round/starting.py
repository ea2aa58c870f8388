"""The form that starts a round from the present scenario."""

import os
from pathlib import Path

import streamlit as st

from pages.parts.class_round.keyring import Keyring
from pages.parts.controls import session_settings, widgets
from pages.parts.drawing.text import finding, note
from pages.parts.uploads.inbox import inbox
from toolswitch_core import limits
from toolswitch_core.exhibits.words import caption, count
from toolswitch_core.scenario import OwnData, Scenario
from toolswitch_core.scenario.file import OPENING_VARIABLE, load_path
from toolswitch_core.studies.class_round.secret_game import secret_game
from toolswitch_core.studies.class_round.teacher import start_round
from toolswitch_core.studies.classroom.game import Game


def start_form(ring: Keyring) -> None:
    scenario = session_settings.scenario()
    finding(
        "The whole class plays the same requests on their phones, against the policies.",
        "This screen then shows how to join, and a live ranking. Closing the round opens the "
        "debrief.",
    )
    widgets.number("game_length", width=200)
    real_order = False
    if scenario.data and is_private(scenario.data):
        real_order = st.toggle(
            "Play the jobs in their real order",
            value=True,
            help="Switch this off if students have these files: jobs are then picked at random.",
        )
    hints = st.toggle(
        "Allow hints", help="Students can ask what a rule would remove, and see what it knows."
    )
    undo = st.toggle("Allow undo", help="A student who takes a move back has seen what came next.")
    described = _description(scenario, real_order)
    note(f"{described}. {_secrecy(scenario, real_order)}")
    if scenario.cost != "slots":
        note("A round counts slots moved, though other pages count minutes.")
    if st.button("Start the round", type="primary", icon=":material/play_arrow:"):
        game = secret_game(scenario, real_order)
        with st.spinner("Finding the optimum"):
            Game(game).policy_costs()  # any compiling is then over before the class plays
        ring.show(start_round(game, described, hints, undo))
        st.rerun()
    note(
        f"Up to {limits.MAX_PLAYERS} students can join. The requests, names and moves are stored "
        f"on this server for {limits.ROUND_DAYS} days, unless you delete the round sooner."
    )


def is_private(data: OwnData) -> bool:
    """Examples, lessons and the file given at start-up are open to every visitor."""
    if data != inbox().data:
        return False
    opening = os.environ.get(OPENING_VARIABLE)
    shared = load_path(Path(opening)).data if opening else None
    return shared is None or set(shared.instance.names).isdisjoint(data.instance.names)


def _description(scenario: Scenario, real_order: bool) -> str:
    requests = count(min(scenario.game_length, scenario.job_count), "request")
    source = caption(scenario.changed(cost="slots"), ["replications", "seed"])
    if scenario.data and not real_order:
        return f"{requests} picked at random from: {source}"
    return f"The first {requests} of: {source}"


def _secrecy(scenario: Scenario, real_order: bool) -> str:
    if real_order:
        return "Anyone who has these files, or has watched them on this screen, knows the requests."
    if scenario.data:
        return "The pick is secret, so no other page shows these requests."
    return "Sizes and requests are drawn anew from a secret seed, so no other page shows them."
