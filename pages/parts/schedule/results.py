"""A schedule on the page, and its files."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.parts.drawing.downloads import download
from pages.parts.drawing.player import plan_player
from pages.parts.drawing.show import show_charts
from pages.parts.drawing.text import heading, note
from toolswitch_core.exhibits.parts import Table
from toolswitch_core.exhibits.schedule import caption, orders, savings, sheet_table
from toolswitch_core.export.markup import render
from toolswitch_core.export.setup_sheet import SHEET_FORMATS, magazine_csv
from toolswitch_core.studies.schedule import Scheduled
from toolswitch_core.studies.schedule.pictures import plan_film
from toolswitch_core.studies.schedule.sheet import Sheet

MOST_ROWS = 200
_NARROW_JOBS = "<style>.ts-sheet .ts-table tbody th { min-width: 0; }</style>"  # on a phone
_FILES = {
    ".html": ("Sheet to print", "Open it and press Print."),
    ".xlsx": ("Sheet as XLSX", "One row an action, and the final magazine."),
    ".csv": ("Sheet as CSV", "One row an action."),
}


def show(result: Scheduled) -> None:
    about = caption(result)
    if charts := orders(result):
        for number, (column, chart) in enumerate(zip(st.columns(len(charts)), charts, strict=True)):
            with column:
                show_charts([chart], about, f"order_{number}", findings=True)
    note(about)
    if curve := savings(result):
        show_charts([curve], about, "savings", findings=True)
    film = plan_film(result)
    cut = len(film.steps) < len(result.plan.steps)
    heading("The magazine, job by job", f"The first {len(film.steps):,} jobs." if cut else "")
    plan_player(film, key="plan_player")
    heading("Setup sheet")
    table = _shortened(sheet_table(Sheet(result)))
    words = dict.fromkeys(table.rows[0], False)  # pocket numbers make no column of figures
    markup = render("table.html", table=table, headings=list(words), numeric=words)
    st.html(f'{_NARROW_JOBS}<div class="ts-sheet">{markup}</div>')


def file_buttons(result: Scheduled) -> None:
    with st.popover("Setup sheet", icon=":material/download:", type="primary"):
        for suffix, (label, hint) in _FILES.items():
            download(label, partial(SHEET_FORMATS[suffix], result), f"setup-sheet{suffix}", hint)
        download(
            "Final magazine",
            partial(magazine_csv, result),
            "final-magazine.csv",
            'Drop it under "Magazine now" tomorrow.',
        )


def _shortened(table: Table) -> Table:
    if len(table.rows) <= MOST_ROWS:
        return table
    rest = f"These are the first {MOST_ROWS} setups; the files have all."
    return replace(table, rows=table.rows[:MOST_ROWS], note=f"{table.note} {rest}")
