"""What the class sees once the round is closed."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.parts.class_round.projector import show_ranking
from pages.parts.drawing import frame
from pages.parts.drawing.downloads import download
from pages.parts.drawing.player import json_player
from pages.parts.drawing.show import show_exhibit
from pages.parts.drawing.text import finding, heading
from toolswitch_core.exhibits.class_round.debrief import (
    mistake_film,
    mistake_words,
    results_frame,
    spread_exhibit,
)
from toolswitch_core.exhibits.class_round.standings import progress
from toolswitch_core.export.spreadsheets import to_csv
from toolswitch_core.studies.class_round.debrief import common_mistake, first_mistakes
from toolswitch_core.studies.class_round.ranking import class_checkpoint, rank, running_costs
from toolswitch_core.studies.class_round.records import Player, Round
from toolswitch_core.studies.class_round.teacher import players_of


def closed_round(key: str, round_: Round, buttons: DeltaGenerator) -> None:
    game, players = round_.game, tuple(players_of(key))
    if not any(player.removals for player in players):
        finding("Nobody made a move in this round, so there is nothing to discuss.")
        return
    spread, choice = st.container(), frame.controls("checkpoint")
    with choice:
        ranking = rank(game, players, _checkpoint(round_, players))
    with spread:
        if ranking.ranked:
            show_exhibit(spread_exhibit(round_, ranking), "class")
        else:
            finding("Nobody got past the first decision, so nobody is ranked.")
    with buttons:
        download(
            "Results as CSV",
            lambda: to_csv(results_frame(game, ranking, first_mistakes(game, players))),
            f"round-{round_.code}.csv",
            "Each student's place, cost and progress, with the policies' costs.",
        )
    with st.spinner("Finding where each student lost the optimum"):
        mistakes = first_mistakes(game, players)
    common = common_mistake(game, mistakes)
    heading(*mistake_words(game, players, mistakes, common))
    if common:
        json_player(mistake_film(game, common), key="debrief_player")
    heading("The ranking", progress(ranking)[1] if ranking.ranked else "")
    show_ranking(ranking)


def _checkpoint(round_: Round, players: tuple[Player, ...]) -> int:
    """Where students stopped at different requests, the teacher says which to rank them at."""
    game = round_.game
    first = len(running_costs(game, ())) + 1  # the first request that costs anything
    served = {len(running_costs(game, player.removals)) for player in players} - {first - 1}
    usual = class_checkpoint(game, players, closed=True)
    if len(served) < 2:
        return usual
    return st.slider(
        "Compare after request",
        first,
        max(served),
        usual,
        help="Students who did not get that far are left out.",
        width=360,
    )
