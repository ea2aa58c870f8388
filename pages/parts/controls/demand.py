"""The sidebar's controls for generated demand, and its picture."""

from typing import Any

import pandas as pd
import streamlit as st

from pages.parts.controls import session_settings, widgets
from pages.parts.controls.editor import edit_table
from pages.parts.controls.widgets import Problems
from toolswitch_core.charts.demand import demand_sketch
from toolswitch_core.scenario import Phase, Scenario
from toolswitch_core.scenario.unevenness import highest_variance
from toolswitch_core.studies.usage import as_phase_table, demand_picture

UNEVENNESS = (
    "At 0% all tools are equally popular. At 50% demand is as if half of them were in use, and at "
    "100% one tool gets every request. It means the same for any N."
)
VARIANCE = (
    "The paper's measure of unevenness: the variance of the tools' probabilities. "
    "Blank leaves them as drawn, which is an unevenness of about 25%."
)
KINDS = {"independent": "Independent requests", "programs": "Repeated part programs"}


def main_controls(problems: Problems) -> None:
    values = session_settings.values()
    independent = values["demand"] == "independent"
    from_table = independent and bool(values["phase_table"])
    drawn = independent and not from_table
    with widgets.row():
        fixed: dict[str, Any] = {
            "disabled": True,
            "help": "The phase table fixes this. Switch it off to change N.",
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


def same_unevenness(tools: int) -> dict[str, Any]:
    """With a new N the unevenness stays, unless the user typed a variance that is within reach."""
    variance = session_settings.values()["variance"]
    typed = variance == st.session_state.get("typed_variance")
    if variance is None or (typed and variance <= highest_variance(tools)):
        return {}
    return {"unevenness": session_settings.outline().value_of("unevenness")}


def _unevenness() -> None:
    """A slider that suits any N, and beside it the variance that it stands for."""
    outline = session_settings.outline()

    def slide(percent: int) -> None:
        session_settings.change(unevenness=percent / 100)

    def type_in(variance: float | None) -> None:
        st.session_state.typed_variance = variance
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
    else:
        if not values["phase_table"] and values["phases"] > 1:
            widgets.slider("sharpness")
        _phase_table(problems)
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


def _phase_table(problems: Problems) -> None:
    table = session_settings.values()["phase_table"]
    st.session_state.edit_phases = bool(table)
    st.toggle(
        "Edit phases as a table",
        key="edit_phases",
        on_change=_switch_table,
        disabled=not table and bool(problems.keys() - {"capacity", "policies"}),
        help=(
            "A row is a phase: its length, then each tool's probability (scaled to add up to 1). "
            "All replications share it."
        ),
    )
    if not table:
        return
    columns = [
        "Length",
        *(f"T{tool + 1}" for tool in range(max(len(phase.probabilities) for phase in table))),
    ]

    def store(rows: list[dict[str, Any]]) -> tuple[Phase, ...]:
        cells = [[0 if pd.isna(row[name]) else row[name] for name in columns] for row in rows]
        phases = tuple(Phase(int(length), tuple(map(float, rest))) for length, *rest in cells)
        session_settings.change(phase_table=phases)
        return phases

    # The sidebar is too narrow for a column a tool.
    with st.popover(
        "Open the table", icon=":material/table:", help="Double-click a cell to change it."
    ):
        edit_table(
            "phases",
            table,
            lambda: pd.DataFrame([(length, *row) for length, row in table], columns=columns),
            store,
            num_rows="dynamic",
            width=640,
            column_config={"Length": st.column_config.NumberColumn(step=1)},
        )
        widgets.messages(problems, "phase_table")
    widgets.messages(problems, "phase_table")


def _switch_table() -> None:
    """Switching off keeps the table, for as long as it still fits the tools."""
    values = session_settings.values()
    if values["phase_table"]:
        st.session_state.put_aside = (
            values["phase_table"],
            (values["tools"], values["phases"], values["periods"]),
        )
        session_settings.change(phase_table=())
        return
    table, shape = st.session_state.get("put_aside", ((), None))
    fits = shape == (values["tools"], values["phases"], values["periods"])
    session_settings.change(
        phase_table=table if fits else as_phase_table(session_settings.outline())
    )
