"""Take everything away: slides, a report and a workbook."""

import streamlit as st

from pages.parts.controls import session_settings
from pages.parts.drawing import frame
from pages.parts.drawing.downloads import download
from pages.parts.drawing.text import heading, note
from pages.parts.running.compute import benchmarked
from pages.parts.serving import entry
from toolswitch_core.exhibits.collection import SECTIONS, USUAL_SECTIONS, collect, part_of
from toolswitch_core.export.animation import magazine_gif
from toolswitch_core.export.deck import deck_pptx
from toolswitch_core.export.report import DEFAULT_TITLE, report_html
from toolswitch_core.export.spreadsheets import to_workbook

entry.through_app()
frame.title_bar("Report", benchmark=True)
scenario = session_settings.whole_scenario()
offered = [name for name in SECTIONS if scenario.data or name != "data"]
usual = [name for name in offered if name in USUAL_SECTIONS]
with frame.controls("report"):
    title = st.text_input(
        "Title",
        DEFAULT_TITLE,
        key="report_title",
        persist_state="session",
        help="The heading of the report and of the slides.",
    )
    sections = st.pills(
        "Sections",
        offered,
        selection_mode="multi",
        default=[name for name in usual if part_of(name, scenario) != "appendix"],
        format_func=str.capitalize,
        key=f"report_sections_{len(offered)}",
        persist_state="session",
        help="Each is made with the settings of the page of that name.",
    )
    if not scenario.data:
        note(
            "With generated demand, Capacity is only an example and says nothing about a real "
            "shop. If you tick it, it goes into an appendix."
        )
    exhibits = benchmarked(collect, scenario, tuple(name for name in offered if name in sections))
    with st.container(horizontal=True):
        download(
            "Slides (PPTX)",
            lambda: deck_pptx(scenario, exhibits, title),
            "slides.pptx",
            "A talk: the problem, the rules, one finding a slide, conclusions and assumptions. "
            "You can edit the charts.",
            primary=True,
        )
        download(
            "Report (HTML)",
            lambda: report_html(scenario, exhibits, title),
            "report.html",
            "Findings, charts and assumptions in one file that opens offline and prints.",
        )
        download(
            "All tables (XLSX)",
            lambda: to_workbook(exhibits),
            "tables.xlsx",
            "A sheet for each table of these sections.",
        )
        download(
            "Animation (GIF)",
            lambda: magazine_gif(scenario),
            "magazine.gif",
            "The winner and the benchmark at work, in a loop. The Magazine page has more choices.",
        )
    note(
        "For one chart as a picture, use Export beside it: it gives PNG and SVG with your own "
        "title, and the data as CSV."
    )

for exhibit in sorted(exhibits, key=lambda each: each.part == "appendix"):
    with st.container(border=True, gap="xxsmall"):
        heading("Appendix: " * (exhibit.part == "appendix") + exhibit.title)
        st.text(exhibit.finding)
