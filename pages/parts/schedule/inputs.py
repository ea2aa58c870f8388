"""The planner's files: the coming jobs, the magazine as it is now, and the past log."""

from dataclasses import dataclass

import streamlit as st

from pages.parts.controls import session_settings
from pages.parts.drawing.downloads import download
from pages.parts.drawing.text import note, plain
from pages.parts.schedule import rules
from pages.parts.session import record
from pages.parts.uploads import checking, files
from pages.parts.uploads.inbox import inbox
from toolswitch_core.demand.coming_jobs import example_schedule, is_example
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.exhibits.words import count
from toolswitch_core.pocket_table import PocketTable
from toolswitch_core.readers import Source
from toolswitch_core.readers.contents.pocket_table import TEMPLATE, read_pocket_table
from toolswitch_core.scenario import OwnData
from toolswitch_core.scenario.scheduling import ATTACHMENTS

FOLD = "fold_schedule_inputs"
_EXAMPLE = example_schedule()


@dataclass
class _Attachments:
    """The magazine file and the past log, as last read.

    Attributes:
        magazine, table, tool_names: the file, what it gave, and the jobs' tools at that time.
        drops: counts the uploads, to give the widget a fresh key.
    """

    magazine: Source | None = None
    table: PocketTable | None = None
    tool_names: tuple[str, ...] = ()
    problem: str = ""
    drops: int = 0
    history: OwnData | None = None


def take_in() -> None:
    """Before anything is drawn: bring the settings up to date with the files."""
    inbox().expect_coming_jobs()
    if not is_example(session_settings.data()):  # the example's magazine says nothing of other jobs
        for name in ATTACHMENTS:
            if session_settings.values().get(name) == getattr(_EXAMPLE.scheduling, name):
                session_settings.change(**{name: None})
    read = record(_Attachments)
    if (log := inbox("history").data) is not read.history:
        read.history = log
        session_settings.change(history=log)
    in_use = read.table == session_settings.values().get("loaded")
    if read.magazine and in_use and read.tool_names != _known_tools():
        _read_magazine(read.magazine)  # other jobs may name their tools by another column


def unread() -> str | None:
    """The tab whose files could not be read: a plan would leave them out."""
    faults = {
        "Coming jobs": inbox().problem,
        "Magazine now": record(_Attachments).problem,
        "Past log": inbox("history").problem,
    }
    return next((name for name, fault in faults.items() if fault), None)


def capacity_guess() -> str:
    """Warn if we chose the number of pockets, and return a sentence for the sheet that says so."""
    data, values = session_settings.data(), session_settings.values()
    capacity, reading = values["capacity"], inbox().reading
    if data is None or is_example(data) or (reading and reading.capacity):
        return ""
    guessed = {each.suitable_capacity for each in (data, inbox().data) if each}
    if values["magazine"] == "owned" or capacity not in guessed:
        return ""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(f"The number of pockets, {capacity}, is our guess. Enter your magazine's below.")
        st.button(
            f"It has {capacity}",
            on_click=lambda: session_settings.change(magazine="owned"),
            help="The guess is right.",
        )
    return f"The number of pockets, {capacity}, is a guess: the planner did not enter it."


def fold() -> None:
    with st.expander("Your jobs, magazine and times", key=FOLD, on_change="rerun") as opened:
        if not opened.open:
            return
        tabs = {
            "Coming jobs": _jobs,
            "Tools": _tools,
            "Magazine now": _magazine,
            "Past log": _history,
            "Times": rules.time_controls,
            "Fixed jobs": rules.fixed_controls,
        }
        for tab, draw in zip(st.tabs(list(tabs)), tabs.values(), strict=True):
            with tab:
                draw()


def open_fold() -> None:
    st.session_state[FOLD] = True


def example_button(key: str) -> None:
    def use_example() -> None:
        inbox().clear()
        _forget_magazine()
        _forget_history()
        session_settings.use_data(_EXAMPLE.data, _EXAMPLE.capacity)
        names = ("pockets", "fixed", *ATTACHMENTS)
        session_settings.change(**{name: getattr(_EXAMPLE.scheduling, name) for name in names})

    hint = "A made-up day's orders, with a magazine and a past log."
    st.button("Try the example", key=key, on_click=use_example, help=hint)


def use_as_history() -> None:
    _forget_history()
    session_settings.change(history=session_settings.data())
    inbox().clear()
    session_settings.use_data(None)
    open_fold()


def _jobs() -> None:
    label = "Programs, an order book or a job list, and your tool list"
    files.panel(inbox(), label, lambda: example_button("example_in_fold"))
    if data := session_settings.data():
        checking.notes(data.notes)
        checking.columns(data)


def _tools() -> None:
    if data := session_settings.data():
        checking.tools(data)
    else:
        note("With jobs of your own, you can set sizes and resident tools here.")


def _magazine() -> None:
    read = record(_Attachments)
    key = f"magazine_upload_{read.drops}"

    def dropped() -> None:
        read.drops += 1
        if file := st.session_state[key]:
            _read_magazine(Source(file.name, file.getvalue()))

    st.file_uploader(
        "A table of pocket and tool, such as yesterday's final magazine",
        key=key,
        on_change=dropped,
        help='CSV or XLSX. It may also have the columns "size" and "resident".',
    )
    table, problem = session_settings.values().get("loaded"), read.problem
    if problem:
        st.error(plain(problem), icon=":material/error:")
    if table:
        note(f"In use: {table.name}, with {count(len(table.rows), 'tool')}.")
        checking.notes(table.notes)
    with st.container(horizontal=True):
        download("Template", TEMPLATE.encode, "magazine.csv", "Put in your own rows.")
        if table or problem:
            st.button("Start without it", on_click=_forget_magazine, help="Forget this file.")


def _history() -> None:
    def forget_button() -> None:
        if log and not inbox("history").entries:
            st.button("Plan without it", on_click=_forget_history, help="Forget this log.")

    log = session_settings.values().get("history")
    note("Where it costs nothing, the plan keeps the tools that the log suggests will come next.")
    files.panel(inbox("history"), "A log of the tools called so far", forget_button)
    if log:
        note(f"In use: {log.label}, with {count(len(log.instance.requests), 'request')}.")
        checking.notes(log.notes)


def _known_tools() -> tuple[str, ...]:
    data = session_settings.data()
    return data.instance.names if data else ()


def _read_magazine(source: Source) -> None:
    read = record(_Attachments)
    try:
        table = read_pocket_table(source, _known_tools(), inbox().options.encoding)
    except ToolswitchError as error:
        read.problem = str(error)
        return
    session_settings.change(loaded=table)
    read.magazine, read.table, read.tool_names, read.problem = source, table, _known_tools(), ""


def _forget_magazine() -> None:
    session_settings.change(loaded=None)
    record(_Attachments).problem = ""


def _forget_history() -> None:
    inbox("history").clear()
    record(_Attachments).history = None
    session_settings.change(history=None)
