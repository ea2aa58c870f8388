"""The online floor on a page: its switch, the reason if there is none, and when it is computed."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import streamlit as st

from pages.parts.controls import session_settings, widgets
from pages.parts.drawing.text import note
from pages.parts.running.compute import benchmarked, provisional
from toolswitch_core.exhibits.floor import MEANING, why_not_shown
from toolswitch_core.scenario import Scenario, View
from toolswitch_core.studies.benchmark import needs_proof, without_proof
from toolswitch_core.studies.floor import floor_seconds

Result = TypeVar("Result")
INSTANT_SECONDS = 0.015  # a floor that takes longer follows the first chart


def floor_wanted(scenario: Scenario, points: Sequence[Scenario] = ()) -> bool:
    """Whether the floor is switched on, and can be shown."""
    return bool(session_settings.values()["floor"]) and not why_not_shown(scenario, points)


def with_floor(
    study: Callable[..., Result], scenario: Scenario, points: Sequence[Scenario] = ()
) -> Result:
    """Run a study that reads the view's floor, over the `points` of a sweep if there are any."""
    wanted = floor_wanted(scenario, points)
    viewed = scenario.model_copy(update={"view": View(floor=wanted)})
    count = scenario.sweep.points if points else 1
    if not wanted or sum(map(floor_seconds, points or [scenario])) <= INSTANT_SECONDS:
        return benchmarked(study, viewed, points=count)
    meanwhile = scenario.model_copy(update={"view": View(floor=False)})
    if needs_proof(scenario, count):
        return provisional(study, viewed, without_proof(meanwhile))
    return provisional(study, viewed, meanwhile, waiting_for="the online floor")


def floor_control(scenario: Scenario, points: Sequence[Scenario] = ()) -> None:
    """Draw a button that says what the floor is and switches it, or says why there is none."""
    reason = why_not_shown(scenario, points)
    panel = st.popover(
        "Why no floor?" if reason else "Floor",
        icon=":material/horizontal_rule:",
        type="tertiary",
        key="floor_panel",
        on_change="rerun",
    )
    if not panel.open:
        return
    with panel, st.container(width=340):
        if not reason:
            first, arguments = widgets.tie("floor")
            del arguments["help"]  # the note below says the same
            st.toggle(value=first, **arguments)
        note(MEANING)
        if reason:
            note(reason)
