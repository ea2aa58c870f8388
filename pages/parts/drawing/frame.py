"""What surrounds every page: styles, the title bar, presentation mode and error messages."""

from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.parts.controls import address, phases, session_settings, sidebar
from pages.parts.drawing.text import plain
from pages.parts.running import background, threads
from pages.parts.session import record
from toolswitch_core import warm_up
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.export.markup import TEMPLATES

_FOLDER = Path(__file__).parent
_STYLES = (TEMPLATES / "table.css").read_text() + (_FOLDER / "frame.css").read_text()
_LOGO = (_FOLDER / "logo.svg").read_text()
_PRESENTING = (_FOLDER / "presenting.css").read_text()
PAINT_SECONDS = 0.12


@dataclass
class _Drawn:
    """The settings of the last run, and whether the present one is to pause after its chart."""

    values: dict[str, Any] = field(default_factory=dict)
    pause_due: bool = False


def run(page: Any) -> None:
    address.read(page.url_path)
    st.html(f"<style>{_STYLES}{_PRESENTING if presenting() else ''}</style>")
    st.logo(_LOGO, size="large")
    if problems := address.problems():
        with st.container():
            st.warning(
                "Part of this link could not be used.\n\n"
                + "\n".join(f"- {plain(each)}" for each in problems)
            )
            st.button("Dismiss", on_click=problems.clear, help="Go on with the settings shown.")
    if not warm_up.is_compiled():
        with st.spinner(warm_up.NOTICE):
            warm_up.warm_up()
    drawn, values = record(_Drawn), session_settings.values()
    moved = {name for name, value in values.items() if value != drawn.values.get(name)}
    drawn.values, drawn.pause_due = values, moved == {"capacity"}
    with threads.drawing(), background.only_while_wanted():
        try:
            page.run()
        except ToolswitchError as error:
            st.error(plain(str(error)), icon=":material/error:")
    address.write()


def presenting() -> bool:
    return bool(st.session_state.get(address.PRESENTING))


def title_bar(
    title: str, *, benchmark: bool = False, uses: Collection[sidebar.Control] = sidebar.EVERYTHING
) -> DeltaGenerator:
    """The title, and the sidebar with the controls that the page `uses`; with none, no sidebar.

    Returns a place in the bar for the page's own buttons.
    """
    sidebar.sidebar(uses, benchmark)
    with st.container(horizontal=True, vertical_alignment="center", key="title_bar"):
        st.title(title, anchor=False, width="content")
        st.space("stretch")
        buttons = st.container(
            horizontal=True, vertical_alignment="center", width="content", key="controls_bar"
        )
        st.toggle(
            "Present",
            key=address.PRESENTING,
            persist_state="session",
            help="Larger type and no controls, for a projector.",
        )
    if "demand" in uses:
        phases.editor()
    return buttons


def after_chart() -> None:
    """While the capacity slides, let the browser paint the first chart before it gets the rest."""
    drawn = record(_Drawn)
    if drawn.pause_due:
        drawn.pause_due = False
        threads.pause_unless_crowded(PAINT_SECONDS)


def controls(name: str, **layout: Any) -> DeltaGenerator:
    """A container that presentation mode hides."""
    return st.container(key=f"controls_{name}", **layout)
