"""How large a magazine, run by which rule?"""

import streamlit as st

from pages.parts.controls import session_settings, sidebar
from pages.parts.controls.planner import planner_controls
from pages.parts.drawing import frame
from pages.parts.drawing.show import show_charts, show_tables
from pages.parts.drawing.text import finding, heading, note, plain
from pages.parts.running.compute import computed
from pages.parts.serving import entry
from pages.parts.uploads.inbox import inbox
from toolswitch_core.exhibits.advice.caveats import without_flags
from toolswitch_core.exhibits.advice.headline import lead
from toolswitch_core.exhibits.advice.yearly_work import other_reading
from toolswitch_core.exhibits.capacity import background_tables, capacity_exhibit, deciding_tables
from toolswitch_core.export.markup import table_html
from toolswitch_core.scenario import Planner
from toolswitch_core.studies.benchmark import without_proof
from toolswitch_core.studies.planning import CapacityPlan, plan_capacity


def show_plan(plan: CapacityPlan) -> None:
    exhibit, (action, result, basis) = capacity_exhibit(plan), lead(plan)
    with st.container(key="advice"):
        finding(action, result, basis)
    show_charts(exhibit.charts[:1], exhibit.caption, "capacity")
    if exhibit.warnings:
        st.container(key="caveats").warning(plain(without_flags(" ".join(exhibit.warnings))))
    tables = deciding_tables(plan)
    show_tables(tables[:1])
    note(exhibit.detail)
    note(exhibit.caption)
    show_tables(tables[1:])
    show_charts(exhibit.charts[1:], exhibit.caption, "capacity_tools", findings=True)
    with st.expander("Every rule, every size and further figures"):
        for table in background_tables(plan):
            heading(table.title)
            st.html(table_html(table))


def next_steps(plan: CapacityPlan) -> None:
    data, box = plan.scenario.data, inbox()
    if data is None:
        st.page_link(
            "pages/data.py",
            label="Use your own data",
            icon=":material/upload_file:",
            help="This plan is for generated demand.",
        )
        return
    if (reading := other_reading(data)) and box.data == data:
        st.button(
            "Take each file as one job",
            on_click=box.answer_together,
            args=(True,),
            help=f"This plans {reading}. Schedule loads all of a file's tools together.",
        )
    st.page_link(
        "pages/schedule.py",
        label="Plan ahead with Schedule" if plan.details.ahead else "Get a setup sheet",
        icon=":material/event_note:",
        help="Schedule tells the operator what to unload and load before each coming job. "
        "Give it the magazine as it stands, or it starts from an empty one.",
    )


entry.through_app()
buttons = frame.title_bar("Capacity", uses=sidebar.without("capacity", "policies", "start", "cost"))
with frame.controls("planner"):
    ready = planner_controls()

if ready:
    # The page shows no benchmark, so it waits for no proof.
    scenario = without_proof(session_settings.scenario(Planner))
    plan = computed(plan_capacity, scenario)
    with buttons:
        next_steps(plan)
    show_plan(plan)
