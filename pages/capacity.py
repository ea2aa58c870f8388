"""How large a magazine, run by which rule?"""

import streamlit as st

from pages.parts.controls import session_settings, sidebar
from pages.parts.controls.planner import planner_controls
from pages.parts.drawing import frame
from pages.parts.drawing.downloads import download
from pages.parts.drawing.show import show_charts, show_tables
from pages.parts.drawing.text import finding, heading, note, plain
from pages.parts.running.compute import computed
from pages.parts.serving import entry
from toolswitch_core.exhibits.advice.headline import rule_line, small_print
from toolswitch_core.exhibits.capacity import background_tables, capacity_exhibit, deciding_tables
from toolswitch_core.export.markup import table_html
from toolswitch_core.export.spreadsheets import to_csv
from toolswitch_core.scenario import Planner, Scenario
from toolswitch_core.studies.benchmark import without_proof
from toolswitch_core.studies.planning import CapacityPlan, operator_list, plan_capacity


def show_plan(plan: CapacityPlan) -> None:
    exhibit = capacity_exhibit(plan)
    finding(exhibit.finding, rule_line(plan))
    if exhibit.warnings:
        st.container(key="caveats").warning(plain(" ".join(exhibit.warnings)))
    show_charts(exhibit.charts[:1], exhibit.caption, "capacity")
    note(small_print(plan))
    note(exhibit.caption)
    show_tables(deciding_tables(plan))
    show_charts(exhibit.charts[1:], exhibit.caption, "capacity_tools", findings=True)
    with st.expander("Every rule, every size and further figures"):
        for table in background_tables(plan):
            heading(table.title)
            st.html(table_html(table))


def offer_more(scenario: Scenario, plan: CapacityPlan) -> None:
    if not scenario.data:
        st.page_link(
            "pages/data.py",
            label="Use your own data",
            icon=":material/upload_file:",
            help="This plan is for generated demand.",
        )
    download(
        "Operator's list",
        lambda: to_csv(operator_list(scenario, plan.capacity, plan.policy)),
        "operator-list.csv",
        "What to unload and load at each job, for the recommended capacity and rule.",
    )


entry.through_app()
buttons = frame.title_bar("Capacity", uses=sidebar.without("capacity", "policies", "start"))
with frame.controls("planner"):
    ready = planner_controls()

if ready:
    # The page shows no benchmark, so it waits for no proof.
    scenario = without_proof(session_settings.scenario(Planner))
    plan = computed(plan_capacity, scenario)
    with buttons:
        offer_more(scenario, plan)
    show_plan(plan)
