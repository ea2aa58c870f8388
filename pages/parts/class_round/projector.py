"""What the class sees while a round is open: how to join, and the live ranking."""

from pathlib import Path

import segno
import streamlit as st

from pages.parts.class_round.addresses import Reach
from pages.parts.drawing.text import finding, plain
from toolswitch_core.exhibits.class_round.standings import progress, ranked_lines, waiting_lines
from toolswitch_core.export.markup import render
from toolswitch_core.studies.class_round.ranking import Ranking, rank
from toolswitch_core.studies.class_round.records import Round
from toolswitch_core.studies.class_round.teacher import players_of, rounds_of

REFRESH_SECONDS = 2
LINES_A_COLUMN = 17
STYLES = Path(__file__).with_suffix(".css").read_text()


def reach_warning(reach: Reach) -> None:
    if reach.problem:
        command = f" `{reach.command}`" if reach.command else ""
        st.warning(plain(reach.problem) + command, icon=":material/wifi_off:")


def open_round(key: str, round_: Round, address: str) -> None:
    invitation, standings = st.columns([1, 3], gap="medium")
    code = segno.make(f"{address}?code={round_.code}", error="m", micro=False)
    picture = code.svg_data_uri(scale=8, light="white")
    invitation.html(render("round_invitation.html", address=address, round=round_, picture=picture))
    with standings:
        _live_ranking(key)


@st.fragment(run_every=REFRESH_SECONDS)
def _live_ranking(key: str) -> None:
    round_ = rounds_of([key]).get(key)
    if round_ is None or round_.closed:  # from another of the teacher's devices
        st.rerun()
    ranking = rank(round_.game, players_of(key))
    finding(*progress(ranking))
    show_ranking(ranking)


def show_ranking(ranking: Ranking) -> None:
    ranked, waiting = ranked_lines(ranking), waiting_lines(ranking)
    columns = -(-(len(ranked) + len(waiting)) // LINES_A_COLUMN)
    if columns:
        values = {"ranked": ranked, "waiting": waiting, "columns": columns}
        st.html(render("round_ranking.html", ranking=ranking, **values))
