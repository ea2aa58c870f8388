"""The teacher's controls. Secrets are sent to the page only when they are asked for."""

from datetime import datetime
from typing import get_args

import streamlit as st

from pages.parts.class_round.keyring import Keyring
from pages.parts.drawing.component import component
from pages.parts.drawing.text import note, plain
from toolswitch_core.exhibits.decisions import tool_names
from toolswitch_core.studies.class_round import teacher
from toolswitch_core.studies.class_round.records import Round

_PERMISSIONS = {"hints": "Allow hints", "undo": "Allow undo", "joining": "Let new players join"}
_copy = component("copy", "copy")


def close_button(key: str) -> None:
    with st.popover("Close the round", icon=":material/flag:"):
        note("Nobody can move afterwards, and the debrief shows all the requests.")
        st.button(
            "Close it and open the debrief",
            type="primary",
            on_click=teacher.close_round,
            args=(key,),
        )


def rounds_menu(ring: Keyring, rounds: dict[str, Round], shown: str | None) -> None:
    """Leads to the form for a new round, and to this browser's other rounds."""

    def new() -> None:
        ring.starting = True

    if shown:
        st.button("New round", on_click=new, help="This one is kept.")
    if others := [key for key in reversed(rounds) if key != shown]:
        with st.popover("Other rounds" if shown else "Your rounds", key=f"rounds_{len(others)}"):
            for key in others:
                round_ = rounds[key]
                state = "closed" if round_.closed else "open"
                label = f"{round_.code}, started {_day(round_.started)}, {state}"
                st.button(label, on_click=ring.show, args=(key,), type="tertiary")


def teacher_panel(key: str, round_: Round, addresses: list[str]) -> str:
    """Return the students' address that the teacher has picked."""
    panel = st.popover(
        "For the teacher", icon=":material/school:", key=f"desk_{round_.code}", on_change="rerun"
    )
    with panel, st.container(width=380):
        address = addresses[0]
        if addresses[1:] and not round_.closed:
            several = "This computer is on several networks. Pick the one that the students use."
            address = st.selectbox("Address to show", addresses, help=several)
        if panel.open:
            if not round_.closed:
                _permissions(key, round_)
            _removal(key)
            _secrets(round_, f"{address}#teacher={key}")
            _deletion(key, round_)
    return address


def _permissions(key: str, round_: Round) -> None:
    for permission in get_args(teacher.Permission):
        allowed = getattr(round_, permission)
        st.toggle(
            _PERMISSIONS[permission],
            value=allowed,
            key=f"{permission}_{round_.code}_{allowed}",
            on_change=teacher.allow,
            args=(key, permission, not allowed),
        )


def _removal(key: str) -> None:
    names = {player.number: player.name for player in teacher.players_of(key)}
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        number = st.selectbox(
            "Remove a name",
            sorted(names, key=lambda number: names[number].casefold()),
            index=None,
            format_func=lambda number: names.get(number, ""),
            key="name_to_remove",
            placeholder="Choose a student",
            help="Their moves are deleted too.",
        )
        st.button(
            "Remove", on_click=teacher.remove_player, args=(key, number), disabled=number is None
        )


def _secrets(round_: Round, link: str) -> None:
    _copy(key="teacher_link", data={"label": "Copy the teacher's link", "text": link})
    note("It runs this round from another browser. Keep it from the class.")
    # A switch would still be on when the panel is next opened, perhaps in front of the class.
    if st.button("Show the link and all requests", help="Not while this screen is projected."):
        instance = round_.game.instance
        st.code(link, language=None, wrap_lines=True)
        jobs = enumerate(instance.jobs(), 1)
        note(" · ".join(f"{period}:\u00a0{tool_names(instance, job)}" for period, job in jobs))


def _deletion(key: str, round_: Round) -> None:
    with st.expander("Delete this round"):
        note(f"Its names and moves go for good. Otherwise that happens on {_day(round_.expires)}.")
        st.button(plain(f"Delete {round_.code}"), on_click=teacher.delete_round, args=(key,))


def _day(seconds: float) -> str:
    moment = datetime.fromtimestamp(seconds)
    return f"{moment.day} {moment:%B, %H:%M}"
