"""The magazine player, in a page or as a file."""

from dataclasses import dataclass

import streamlit as st

from pages.parts.drawing.component import component, source
from pages.parts.session import record
from toolswitch_core.exhibits.film import film_caption, film_json, open_ranges, plan_json
from toolswitch_core.export.markup import render
from toolswitch_core.studies.classroom.film import Film
from toolswitch_core.studies.classroom.plan import PlanFilm

_PARTS = ("strip", "tape", "curve", "card", "player")
_player = component("player", *_PARTS)


@dataclass
class _Viewing:
    """Where one user's player is.

    Attributes:
        story: whatever identifies the requests that are played.
        period: one in the window that the browser last asked for.
        linked: the period at which a link asked it to open.
    """

    story: object = None
    period: int = 1
    linked: int | None = None


def open_at(story: object, period: int | None) -> None:
    """Start these requests at a link's period; with None, at the film's own opening."""
    viewing = record(_Viewing)
    viewing.story, viewing.period, viewing.linked = story, period or 1, period


def wanted_period(story: object) -> int:
    """Where the player last asked to be taken, for as long as the requests stay the same."""
    if record(_Viewing).story != story:
        open_at(story, None)
    return record(_Viewing).period


def opening_period(film: Film) -> int:
    return record(_Viewing).linked or film.telling_period


def player(film: Film, winner: str | None = None, presenting: bool = False) -> None:
    """It keeps its period in the address. When `presenting`, it fits itself to the screen."""

    def go() -> None:
        if isinstance(period := st.session_state.player.get("period"), int):
            record(_Viewing).period = period

    data = {
        "film": film_json(film, winner),
        "presenting": presenting,
        "period": opening_period(film),
        "inAddress": True,
    }
    _player(key="player", data=data, on_period_change=go)


def json_player(film: str, key: str, presenting: bool = False) -> None:
    """Play a film that is JSON already, and whole."""
    _player(key=key, data={"film": film, "presenting": presenting})


def plan_player(plan: PlanFilm, key: str = "plan_player") -> None:
    json_player(plan_json(plan), key)


def player_html(film: Film, winner: str | None = None) -> str:
    periods = f"periods {film.window.start:,} to {film.window[-1]:,}"
    about = [f"{film_caption(film)} · {periods}.", *open_ranges(film)]
    return _page(film_json(film, winner), " ".join(about))


def plan_player_html(plan: PlanFilm) -> str:
    return _page(plan_json(plan), plan.label)


def _page(film: str, note: str) -> str:
    return render(
        "player.html",
        title="The magazine, step by step",
        caption=note,
        film=film,
        html=source("html", *_PARTS),
        css=source("css", *_PARTS),
        script=source("js", *_PARTS),
    )
