"""An exhibit on a page: the finding, then the charts, then the tables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.parts.drawing import frame
from pages.parts.drawing.chart import draw
from pages.parts.drawing.downloads import chart_downloads
from pages.parts.drawing.text import finding, heading, note, plain
from pages.parts.session import record
from toolswitch_core.exhibits.parts import Chart, Exhibit, Table
from toolswitch_core.export.markup import table_html

LONG_TABLE = 12
Control = Callable[[], None]  # draws a control of the first chart's own, beside its Export button


@dataclass
class _Pins:
    by_page: dict[str, Exhibit] = field(default_factory=dict)

    def drop(self, page: str) -> None:
        self.by_page.pop(page, None)


def show_exhibit(exhibit: Exhibit, key: str, control: Control | None = None) -> None:
    """The caption waits until after the first chart, so that the chart is in view."""
    show_lead(exhibit, caption=not exhibit.charts)
    if exhibit.charts:
        show_charts(exhibit.charts[:1], exhibit.caption, key, control=control)
        note(exhibit.caption)
    show_charts(exhibit.charts[1:], exhibit.caption, f"{key}_more", findings=True)
    show_tables(exhibit.tables)


def show_lead(exhibit: Exhibit, caption: bool = True) -> None:
    with st.container():
        finding(exhibit.finding, exhibit.detail, exhibit.caption if caption else "")
        for warning in exhibit.warnings:
            st.warning(plain(warning))


def show_charts(
    charts: Sequence[Chart],
    caption: str,
    key: str,
    findings: bool = False,
    control: Control | None = None,
) -> None:
    """With `findings`, a chart is headed by what it shows, and its title comes second."""
    for number, chart in enumerate(charts):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            if findings and chart.finding:
                heading(chart.finding, chart.title)
            else:
                heading(chart.title)
            with frame.controls(f"{key}_{number}", width="content", horizontal=True):
                if control and number == 0:
                    control()
                chart_downloads(chart, caption, f"{key}_{number}")
        draw(chart, f"{key}_{number}")


def show_tables(tables: Sequence[Table]) -> None:
    for table in tables:
        if len(table.rows) > LONG_TABLE:
            st.expander(plain(f"Table: {table.title}")).html(table_html(table))
        else:
            heading(table.title)
            st.html(table_html(table))


def show_beside_pin(
    exhibit: Exhibit, key: str, buttons: DeltaGenerator, control: Control | None = None
) -> None:
    """The exhibit, with a button that pins it; a pinned one stays beside whatever comes later."""
    pins = record(_Pins).by_page
    if key not in pins:
        buttons.button(
            "Pin",
            icon=":material/keep:",
            type="tertiary",
            on_click=pins.__setitem__,
            args=(key, exhibit),
            help="Keep this result beside the next one.",
        )
        show_exhibit(exhibit, key, control)
        return
    buttons.button(
        "Unpin",
        icon=":material/keep_off:",
        type="tertiary",
        on_click=record(_Pins).drop,
        args=(key,),
        help="Drop the pinned result.",
    )
    sides = {"Now": exhibit, "Pinned": pins[key]}
    # Row by row, so that the two charts stay level.
    for column, (name, side) in zip(st.columns(2), sides.items(), strict=True):
        with column:
            st.badge(name, color="blue" if name == "Now" else "gray")
            show_lead(side)
    for column, (name, side) in zip(st.columns(2), sides.items(), strict=True):
        with column:
            show_charts(
                side.charts,
                side.caption,
                f"{key}_{name}",
                control=control if name == "Now" else None,
            )
            show_tables(side.tables)
