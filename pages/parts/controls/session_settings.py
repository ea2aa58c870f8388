"""One user's settings as they stand, valid or not, and the data they have chosen."""

import os
from itertools import chain
from pathlib import Path
from typing import Any

import streamlit as st

from toolswitch_core import limits
from toolswitch_core.errors import SettingError, ToolswitchError
from toolswitch_core.plugins import plugin_names
from toolswitch_core.scenario import OPENING, OwnData, Planner, Scenario, Scheduling, Settings, View
from toolswitch_core.scenario.file import OPENING_VARIABLE, load_path
from toolswitch_core.scenario.flat import GROUPS, build, flatten, part, updated
from toolswitch_core.scenario.link import from_link, to_link

PAGE_KEYS = {"learn": ("lesson",)}  # parts of a link that belong to one page, not to the scenario
_SWITCH_TIMES = ("switch_seconds", "slot_seconds", "entered")  # every page may count in minutes


def start() -> None:
    """On a session's first run: take the link, the file given at start-up, or the opening."""
    if "settings" not in st.session_state:
        adopt(OPENING.changed(policies=OPENING.policies + plugin_names()), whole=True)
        change(magazine="unknown")
        st.session_state.opening_link = link()
        names = [name for name in st.query_params if name not in chain(*PAGE_KEYS.values())]
        if query := {name: st.query_params.get_all(name) for name in names}:
            st.session_state.settings, st.session_state.link_problems = from_link(query)
            if faults := problems(View):  # no control could show such a highlight
                st.session_state.link_problems += faults.values()
                change(highlight=())
        elif path := os.environ.get(OPENING_VARIABLE):
            try:
                adopt(load_path(Path(path)), whole=True)
            except ToolswitchError as error:
                st.session_state.link_problems = [str(error)]


def update_link(page: str) -> None:
    shown, wanted = st.query_params.to_dict(), link()
    if own := {name: shown[name] for name in PAGE_KEYS.get(page, ()) if name in shown}:
        wanted = own if wanted == st.session_state.opening_link else own | wanted
    if shown != wanted:
        st.query_params.from_dict(wanted)


def link() -> dict[str, str]:
    return to_link(values(), own_data=data() is not None)


def values() -> dict[str, Any]:
    return st.session_state.settings


def data() -> OwnData | None:
    """The jobs in use instead of generated demand."""
    return st.session_state.data_in_use


def own_data() -> OwnData | None:
    """The user's data, kept while a preset or a lesson is in use."""
    return st.session_state.get("own_data")


def change(**changes: Any) -> None:
    st.session_state.settings = updated(values(), changes)


def adopt(scenario: Scenario, *, whole: bool = False) -> None:
    """Take a scenario's settings; the planner's prices and data are replaced only if `whole`."""
    kept = {} if whole else part(Planner, values()) | part(Scheduling, values())
    _remember_capacity()
    st.session_state.settings = flatten(scenario) | kept
    st.session_state.data_in_use = scenario.data
    if whole and scenario.data:
        st.session_state.own_data = scenario.data
    if not whole:
        _disown()


def _disown() -> None:
    """Mark ownership as unknown when the app chose the capacity."""
    if values()["magazine"] == "owned":
        change(magazine="unknown")


def use_data(new: OwnData | None, capacity: int | None = None) -> None:
    """Switch between generated demand and the user's data; each keeps a capacity of its own."""
    given, before = capacity, (values()["capacity"], data() is None)
    _remember_capacity()
    capacity = capacity or (
        _capacity_for(new) if new else st.session_state.get("generated_capacity")
    )
    st.session_state.data_in_use, st.session_state.own_data = new, new or own_data()
    change(capacity=min(capacity or OPENING.capacity, limits.MAX_CAPACITY))
    if given:
        change(magazine="owned")
    elif before != (values()["capacity"], new is None):
        _disown()


def _remember_capacity() -> None:
    if "settings" not in st.session_state:
        return
    if data() is None:
        st.session_state.generated_capacity = values()["capacity"]
    elif data() == own_data():
        st.session_state.own_capacity = values()["capacity"]


def _capacity_for(new: OwnData) -> int:
    """The user's own choice, if they made one for these tools; otherwise one that suits."""
    old, chosen = own_data(), st.session_state.get("own_capacity")
    if (
        old
        and chosen
        and chosen != old.suitable_capacity
        and set(old.instance.names) & set(new.instance.names)
    ):
        return chosen
    return new.suitable_capacity


def problems(model: type[Settings]) -> dict[str, str]:
    try:
        scenario() if model is Scenario else model(**part(model, values()))
    except SettingError as error:
        return error.problems
    return {}


def scenario(*groups: type[Settings]) -> Scenario:
    """Raises `SettingError`. Only the groups asked for are filled in, so others cannot block it."""
    models: tuple[type[Settings], ...] = (Scenario, *groups)
    wanted = {name: value for model in models for name, value in part(model, values()).items()}
    return build(wanted | {name: values()[name] for name in _SWITCH_TIMES}, data())


def whole_scenario() -> Scenario:
    return scenario(*GROUPS.values())


def outline() -> Scenario:
    """The settings unchecked, for ranges and pictures that should outlast a bad value."""
    return Scenario.model_construct(**part(Scenario, values()), data=data())
