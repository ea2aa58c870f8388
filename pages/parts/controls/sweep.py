"""What Trade-offs draws, as a row of controls that reads like a sentence."""

from typing import Any

import streamlit as st

from pages.parts.controls import demand, session_settings, widgets
from toolswitch_core.exhibits.tradeoffs import METRICS, second_parameter, second_parameters
from toolswitch_core.scenario import Axis, Scenario, Settings
from toolswitch_core.scenario.flat import part
from toolswitch_core.studies.sweep import parameters_of, usual_range
from toolswitch_core.studies.units import cost_unit

CHARTS = {str(name): title for name, title in METRICS.items()} | {
    "difference": "Paired differences",
    "slots": "Slots needed",
    "winners": "Who wins where",
}
SPACINGS = {"auto": "Automatic", "round": "Round values", "even": "Evenly spaced"}


def scenario_to_vary(*groups: type[Settings], capacity_varies: bool) -> Scenario:
    """Return the scenario. If the chart varies the capacity, too small a one does not stop it."""
    outline = session_settings.outline()
    if capacity_varies and outline.capacity < outline.min_capacity:
        return session_settings.scenario(*groups, capacity=outline.min_capacity)
    return session_settings.scenario(*groups)


def sweep_controls() -> None:
    values, outline = session_settings.values(), session_settings.outline()
    widgets.select("show", CHARTS, label_visibility="collapsed", width=178)
    if values["show"] == "slots":
        _word("for a cost of")
        widgets.number("cost_to_reach", label_visibility="collapsed", width=110)
        _word(cost_unit(outline).name)
        return
    parameter = values["parameter"]
    _word("against")
    titles = {name: Scenario.title(name) for name in parameters_of(outline)}
    widgets.select("parameter", titles, _new_range, label_visibility="collapsed", width=222)
    if values["show"] == "winners":
        _word("and")
        names = second_parameters(outline, parameter)
        second = second_parameter(outline, parameter, values["together_with"])
        first, tied = widgets.follow(
            f"second_{'_'.join(names)}",
            second,
            lambda new: session_settings.change(together_with=new),
        )
        st.selectbox(
            "Together with",
            names,
            names.index(first),
            Scenario.title,
            label_visibility="collapsed",
            width=222,
            **tied,
        )
    with st.popover("Range", type="tertiary"):
        with widgets.row():
            for name, usual in zip(("first", "last"), usual_range(outline, parameter), strict=True):
                widgets.number(name, also=_stay_round, placeholder=f"{usual:g}")
            if values["show"] != "winners":
                widgets.number("points", also=_stay_round)
        widgets.select("spacing", SPACINGS)


def _word(text: str) -> None:
    st.html(f'<span class="ts-joining">{text}</span>', width="content")


def _new_range(parameter: str) -> dict[str, Any]:
    """Across N it is the unevenness that stays, since a variance could be out of reach."""
    kept = (
        demand.same_unevenness(2 * session_settings.values()["tools"])
        if parameter == "tools"
        else {}
    )
    return {"first": None, "last": None} | kept


def _stay_round(_: object) -> dict[str, Any]:
    """Only a link or a command that gives a range means even spacing by it."""
    was_round = Axis.model_construct(**part(Axis, session_settings.values())).rounded
    return {"spacing": "round"} if was_round else {}
