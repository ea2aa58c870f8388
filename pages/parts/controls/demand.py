"""The sidebar's controls for generated demand, and its picture."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from pages.parts.controls import phases, session_settings, widgets
from pages.parts.controls.widgets import Problems
from pages.parts.session import record
from toolswitch_core.charts.demand import demand_sketch
from toolswitch_core.scenario import Scenario
from toolswitch_core.scenario.unevenness import highest_variance
from toolswitch_core.studies.usage import demand_picture

UNEVENNESS = (
    "At 0% all tools are equally popular. At 50% demand is as if half of them were in use, and at "
    "100% one tool gets every request. It means the same for any N."
)
VARIANCE = (
    "The paper's measure of unevenness: the variance of the tools' probabilities. "
    "Blank leaves them as drawn, which is an unevenness of about 25%."
)
KINDS = {"independent": "Independent requests", "programs": "Repeated part programs"}


@dataclass
class _Typed:
    variance: float | None = None


def main_controls(problems: Problems) -> None:
    values = session_settings.values()
    independent = values["demand"] == "independent"
    from_table = independent and bool(values["phase_table"])
    drawn = independent and not from_table
    with widgets.row():
        fixed: dict[str, Any] = {
            "disabled": True,
            "help": "Your phases fix this. To change N, draw them again under Edit phases.",
        }
        widgets.number(
            "tools",
            label="Tools, N",
            also=same_unevenness,
            **(fixed if from_table and "phase_table" not in problems else {}),
        )
        widgets.number("periods")
    widgets.messages(problems, "tools", "periods")
    with widgets.row():
        widgets.number("size_min", label="Sizes from", help=None)
        widgets.number("size_max", label="up to")
        if drawn:
            widgets.number("phases", label="Phases")
    widgets.messages(problems, "size_min", "size_max", "phases")
    if drawn:
        _unevenness()
        widgets.messages(problems, "variance")
    if independent:
        phases.open_button()
        widgets.messages(problems, "phase_table")


def same_unevenness(tools: int) -> dict[str, Any]:
    """With a new N the unevenness stays, unless the user typed a variance that is within reach."""
    variance = session_settings.values()["variance"]
    typed = variance == record(_Typed).variance
    if variance is None or (typed and variance <= highest_variance(tools)):
        return {}
    return {"unevenness": session_settings.outline().value_of("unevenness")}


def _unevenness() -> None:
    """A slider that suits any N, and beside it the variance that it stands for."""
    outline = session_settings.outline()

    def slide(percent: int) -> None:
        session_settings.change(unevenness=percent / 100)

    def type_in(variance: float | None) -> None:
        record(_Typed).variance = variance
        session_settings.change(variance=variance, unevenness=None)

    variance = None if outline.demand_variance is None else outline.value_of("variance")
    with widgets.row():
        first, tied = widgets.follow("unevenness", round(100 * outline.demand_unevenness), slide)
        st.slider("Unevenness", 0, 100, first, format="%d%%", help=UNEVENNESS, **tied)
        _, tied = widgets.follow("variance", variance, type_in)
        if variance is not None:  # only a field without a first value can be blanked
            st.session_state[tied["key"]] = variance
        st.number_input(
            "Var(Pr)",
            min_value=0.0,
            max_value=float(Scenario.bounds("variance")[1]),
            value=None,
            step=0.0001,
            format="%.10g",
            placeholder="as drawn",
            help=VARIANCE,
            width=108,
            **tied,
        )


def more_controls(problems: Problems) -> None:
    values = session_settings.values()
    widgets.select("demand", KINDS)
    if values["demand"] == "programs":
        widgets.numbers(problems, programs="Programs", program_length="Length")
        widgets.number("batch_size")
        widgets.slider("surprises")
    elif not values["phase_table"] and values["phases"] > 1:
        widgets.slider("sharpness")
    if problems.keys() <= {"capacity", "policies"}:
        outline = session_settings.outline()
        what = (
            "Probability of each tool (rows) over time"
            if outline.draws_independently
            else "The first calls, by tool (rows)"
        )
        st.image(
            demand_sketch(*demand_picture(outline)),
            caption=f"{what}, first replication",
            width="stretch",
        )
