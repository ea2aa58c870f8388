"""The editor of phases. It opens above the page's result, which follows every change."""

from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from pages.parts.controls import session_settings, widgets
from pages.parts.controls.editor import edit_table
from pages.parts.drawing.text import note, plain
from pages.parts.session import record
from toolswitch_core import limits
from toolswitch_core.charts.demand import phase_bars
from toolswitch_core.exhibits.words import count
from toolswitch_core.scenario import Phase, Scenario
from toolswitch_core.scenario.popularity import USUAL_FACTOR, Popular, popular_in
from toolswitch_core.studies.usage import as_phase_table

Table = tuple[Phase, ...]
CARD_WIDTH = 206  # four fit beside the sidebar on a projector
MOST_CARDS = 12


@dataclass
class _Editor:
    is_open: bool = False
    put_aside: Table = ()


def open_button() -> None:
    editor = record(_Editor)
    st.button(
        "Close the phases" if editor.is_open else "Edit phases",
        on_click=setattr,
        args=(editor, "is_open", not editor.is_open),
        icon=":material/bar_chart:",
        type="tertiary",
        help="Set each phase's length, and which tools are popular in it.",
    )


def editor() -> None:
    if not record(_Editor).is_open or not session_settings.outline().draws_independently:
        return
    own, problems = session_settings.values()["phase_table"], session_settings.problems(Scenario)
    if not own and problems.keys() - {"capacity", "policies"}:
        return  # no demand can be drawn, and the sidebar says why
    table = own or as_phase_table(session_settings.outline())
    # A change turns generated phases into a table, which may hold only so many probabilities.
    locked = not own and len(table) > _most_phases(table)
    with st.container(border=True, key="controls_phases"):
        _head(table, own=bool(own), locked=locked)
        with st.container(horizontal=True):
            for number in range(min(len(table), MOST_CARDS)):
                with st.container(width=CARD_WIDTH):
                    _card(table, number, locked=locked)
        if locked:
            if len(table) > MOST_CARDS:
                note(f"The other {len(table) - MOST_CARDS} phases are not shown.")
            return
        if len(table) > MOST_CARDS:
            note(f"The other {len(table) - MOST_CARDS} phases are in the table below.")
        title = "Type the probabilities"
        with (fold := st.expander(title, key="fold_phases", type="compact", on_change="rerun")):
            if fold.open:
                _exact_table(table)
        if "phase_table" in problems:
            st.error(plain(problems["phase_table"]))


def _most_phases(table: Table) -> int:
    return min(limits.MAX_PHASES, limits.MAX_PHASE_CELLS // max(len(table[0].probabilities), 1))


def _head(table: Table, *, own: bool, locked: bool) -> None:
    editor, tools, most = record(_Editor), len(table[0].probabilities), _most_phases(table)
    room = f"With {count(tools, 'tool')}, a table has room for {count(most, 'phase')}."
    title = "**Phases** of the first replication. " + (
        f"{room} To edit them, use fewer tools or phases."
        if locked
        else "Change one, and all replications use them."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            "**Your phases**, the same in every replication" if own else title, width="stretch"
        )
        st.button(
            "Add a phase",
            on_click=_store,
            args=((*table, Phase(table[-1].length, (1.0,) * tools)),),
            disabled=len(table) >= most,
            help=room if len(table) >= most else None,
        )
        if own:
            st.button("Draw them again", on_click=_put_aside, help="Go back to generated phases.")
        elif editor.put_aside:
            st.button("Back to your phases", on_click=_store, args=(editor.put_aside,))
        st.button("Close", on_click=setattr, args=(editor, "is_open", False))


def _card(table: Table, number: int, *, locked: bool) -> None:
    phase, title = table[number], f"Phase {number + 1}"
    tools, popular = len(phase.probabilities), popular_in(phase.probabilities)

    def change(**changes: Any) -> None:
        _store((*table[:number], phase._replace(**changes), *table[number + 1 :]))

    def favour(**changes: Any) -> None:
        change(probabilities=(popular or Popular(()))._replace(**changes).weights(tools))

    bars = phase_bars(phase.probabilities)
    if locked:
        st.markdown(f"{title}: {count(phase.length, 'period')}")
        st.image(bars, width="stretch", alt=f"Demand in {title.lower()}")
        return
    with widgets.row():
        first, tied = widgets.follow(f"length_{number}", phase.length, lambda n: change(length=n))
        st.number_input(f"{title}: periods", value=first, step=1, **tied)
        st.button(
            "Remove",
            key=f"remove_phase_{number}",
            on_click=_store,
            args=((*table[:number], *table[number + 1 :]),),
            disabled=len(table) == 1,
            type="tertiary",
        )
    st.image(bars, width="stretch", alt=f"Demand in {title.lower()}")
    chosen = list(popular.tools) if popular else []
    first, tied = widgets.follow(f"popular_{number}", chosen, lambda new: favour(tools=new))
    st.multiselect(
        f"Popular in {title.lower()}",
        range(tools),
        first,
        format_func=lambda tool: f"T{tool + 1}",
        placeholder="Pick a few tools",
        select_all=False,
        help="These replace the phase's demand: all other tools become equally rare.",
        **tied,
    )
    if popular:
        first, tied = widgets.follow(
            f"factor_{number}", popular.factor, lambda new: favour(factor=new)
        )
        highest = max(5 * USUAL_FACTOR, popular.factor)
        st.slider("Times as often as the others", 2, highest, first, **tied)


def _exact_table(table: Table) -> None:
    tools = max(len(phase.probabilities) for phase in table)
    columns = ["Length", *(f"T{tool + 1}" for tool in range(tools))]

    def store(rows: list[dict[str, Any]]) -> Table:
        cells = [[0 if pd.isna(row[name]) else row[name] for name in columns] for row in rows]
        phases = tuple(Phase(int(length), tuple(map(float, rest))) for length, *rest in cells)
        _store(phases)
        return phases

    note("A row is a phase. Its probabilities are scaled to add up to 1.")
    edit_table(
        "phases",
        table,
        lambda: pd.DataFrame([(length, *row) for length, row in table], columns=columns),
        store,
        num_rows="dynamic",
        column_config={"Length": st.column_config.NumberColumn(step=1)},
    )


def _store(table: Table) -> None:
    session_settings.change(phase_table=table)


def _put_aside() -> None:
    record(_Editor).put_aside = session_settings.values()["phase_table"]
    _store(())
