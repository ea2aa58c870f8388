"""A chart as a slide, drawn and saved by the browser, and its data as CSV."""

import re
from collections.abc import Callable
from pathlib import Path

import streamlit as st

from pages.parts.drawing.chart import for_browser
from pages.parts.drawing.component import component
from toolswitch_core.charts.slide import slide
from toolswitch_core.exhibits.parts import Chart
from toolswitch_core.export.spreadsheets import to_csv

_slide = component("slide", "plotly", "slide")
_MIME_TYPES = {
    ".csv": "text/csv",
    ".gif": "image/gif",
    ".pptx": "application/vnd.openxmlformats-officedocument.presentationml.presentation",
    ".html": "text/html",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".xml": "application/xml",
}


def download(
    label: str, content: Callable[[], bytes | str], name: str, help: str, primary: bool = False
) -> None:
    """The file is made when the button is pressed."""
    mime = _MIME_TYPES[Path(name).suffix]
    st.download_button(
        label,
        content,
        name,
        mime,
        help=help,
        on_click="ignore",
        icon=":material/download:",
        type="primary" if primary else "secondary",
    )


def chart_downloads(chart: Chart, caption: str, key: str) -> None:
    panel = st.popover(
        "Export",
        icon=":material/download:",
        type="tertiary",
        key=f"export_{key}",
        on_change="rerun",
    )
    if not panel.open:
        return
    with panel, st.container(width=500):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            title = st.text_input(
                "Slide title",
                chart.headline,
                key=f"title_{key}_{chart.headline}",
                max_chars=200,
                help="Press Enter to update the slide.",
            )
            name = re.sub(r"\W+", "-", title.lower()).strip("-")[:60] or "chart"
            download(
                "Data as CSV",
                lambda: to_csv(chart.data),
                f"{name}.csv",
                "The numbers behind this chart.",
            )
        _slide(
            key=f"slide_{key}",
            data=for_browser(slide(chart.figure, title, caption)) | {"name": name},
        )
