"""What only the user can say about their files, and the answers given so far."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import streamlit as st

from pages.parts.drawing.text import plain
from pages.parts.uploads.inbox import Inbox
from toolswitch_core.errors import NeedsChoice
from toolswitch_core.readers import options

_COLUMN = 'Its heading, its number, or "none".'
_WORKED_OUT = "automatic"
_NO, _BY_FILE, _BY_FOLDER = _TOGETHER = (
    "No, tools are called one by one",
    "Yes, each file is one job",
    "Yes, each folder is one job",
)
_TOGETHER_CAPTIONS = (
    "A tool can be swapped in the middle of a file.",
    "All are set up before it starts, like a board's feeders.",
    "A folder is a setup, with a file for each operation.",
)


@dataclass(frozen=True)
class _Option:
    label: str
    help: str
    choices: Sequence[str] = ()


_TABS = {
    "Columns": {
        "tool_column": _Option("Tool column", "Its heading or its number. A+B joins two columns."),
        "job_column": _Option("Job column", _COLUMN),
        "time_column": _Option("Time column", f'{_COLUMN} A date and a clock: "date+time".'),
        "quantity_column": _Option("Quantity column", f"How often an order runs. {_COLUMN}"),
        "cell_tools": _Option("Tools in a cell", 'Is "T1, T2" several or one?', options.CELL_TOOLS),
        "date_order": _Option("Date order", "How to read 01/02/2026.", options.DATE_ORDERS),
    },
    "Rows": {
        "where": _Option("Only rows where", "Such as: machine=VF2; status!=cancelled"),
        "hidden_rows": _Option("Hidden rows", "Those that a filter hides.", options.HIDDEN_ROWS),
        "header_line": _Option("Header line", 'The line that holds the headings, or "none".'),
        "sheet": _Option("Sheet", 'The workbook sheet with the requests, or "all".'),
    },
    "Sizes": {
        "size_column": _Option("Size column", _COLUMN),
        "size_rule": _Option("Size rule", "Such as: over 80 mm takes 3, over 150 mm takes 5"),
        "list_tool_column": _Option("Tool column of the tool list", "Its heading or its number."),
        "list_size_column": _Option("Size column of the tool list", _COLUMN),
    },
    "Files": {
        "format": _Option("Format", "Overrides what was recognised.", options.FORMATS),
        "encoding": _Option("Encoding", "The code page of a file that is not Unicode."),
        "offset_digits": _Option(
            "Offset digits",
            "How many of a T word's last digits are no tool.",
            options.OFFSET_DIGITS,
        ),
        "programs_in_file": _Option(
            "Programs in a file", "Which run, where a file holds several.", options.PROGRAMS_IN_FILE
        ),
        "tool_item": _Option("Tool item", "The MTConnect item that names the tool."),
    },
}
OPTIONS = {name: option for tab in _TABS.values() for name, option in tab.items()}


def ask(box: Inbox) -> None:
    """Draw the answers so far, the open question or error, and the choices that matter most."""
    _answers(box)
    if isinstance(box.problem, NeedsChoice):
        _question(box, box.problem)
    elif box.problem:
        kept = " The data loaded before is still in use." if box.data else ""
        st.error(plain(f"{box.problem}{kept}"), icon=":material/error:")
    if _files_may_be_jobs(box):
        with st.container(border=True):
            _together(box)
            if sum(entry.is_program for entry in box.used) > 1:
                _separate_tools(box)
    if not box.problem and _has_unused_lengths(box):
        _size_rule(box)
    if not box.problem and box.reading and (better := box.reading.better_tool_column):
        st.button(
            plain(f"Give each package its own feeder: read {better}"),
            key=f"{box.name}_better_column",
            on_click=_answer_by(box, "tool_column"),
            args=(better,),
            help="One value in two packages is on two reels.",
        )


def all_options(box: Inbox) -> None:
    hint = "Choose columns, rows, sizes and formats yourself."
    with st.popover("More on how to read", key=f"{box.name}_options", help=hint):
        tabs = dict(zip(_TABS, st.tabs(list(_TABS), width=520), strict=True))
        if not _files_may_be_jobs(box):
            with tabs["Files"]:
                _together(box)
        for title, tab in tabs.items():
            for side, name in zip(cycle(tab.columns(2)), _TABS[title]):
                with side:
                    _option(box, name)


def _option(box: Inbox, name: str) -> None:
    option = OPTIONS[name]
    shown = _bound(box, name, _as_text(getattr(box.options, name)), _answer_by(box, name))
    if option.choices:
        st.selectbox(
            option.label,
            ["", *option.choices],
            format_func=lambda choice: choice or _WORKED_OUT,
            help=plain(option.help),
            **shown,
        )
    else:
        st.text_input(option.label, placeholder=_WORKED_OUT, help=plain(option.help), **shown)


def _files_may_be_jobs(box: Inbox) -> bool:
    if not box.used:
        return False
    answered = box.options.job_per_file or box.options.job_per_folder
    return answered or bool(box.reading and box.reading.files_look_like_jobs)


def _has_unused_lengths(box: Inbox) -> bool:
    if not box.reading or not box.reading.unsized or box.options.size_rule:
        return False
    return any(column.is_length for column in box.reading.columns)


def _bound(box: Inbox, name: str, value: object, store: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show `value`, and hand a change to `store`."""
    key = f"{box.name}_read_{name}"
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: store(st.session_state[key])}


def _as_text(answer: str | tuple[str, ...] | None) -> str:
    return "; ".join(answer) if isinstance(answer, tuple) else answer or ""


def _answer_by(box: Inbox, name: str) -> Callable[[str], None]:
    """Takes the answer as text, where a blank withdraws it."""

    def store(text: str) -> None:
        if name == "where":
            box.answer(where=tuple(filter(None, map(str.strip, text.split(";")))))
        else:
            box.answer(**{name: text or None})

    return store


def _answers(box: Inbox) -> None:
    given = {name: text for name in OPTIONS if (text := _as_text(getattr(box.options, name)))}
    if not given:
        return
    with st.container(horizontal=True):
        for name, text in given.items():
            st.button(
                plain(f"{OPTIONS[name].label}: {text}"),
                key=f"{box.name}_withdraw_{name}",
                icon=":material/close:",
                icon_position="right",
                on_click=_answer_by(box, name),
                args=("",),
                help="Withdraw this answer.",
            )


def _question(box: Inbox, question: NeedsChoice) -> None:
    st.warning(plain(str(question)), icon=":material/help:")
    name = question.option
    if name == "size_rule":
        _size_rule(box)
    elif name == "where":
        _rows_to_read(box, question.choices)
    else:
        st.selectbox(
            OPTIONS[name].label,
            question.choices,
            index=None,
            help="The file is read as soon as you choose.",
            width=400,
            **_bound(box, "question", None, _answer_by(box, name)),
        )


def _rows_to_read(box: Inbox, choices: Sequence[str]) -> None:
    key = f"{box.name}_rows_{hash(tuple(choices))}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.multiselect(
            "Rows to read",
            choices,
            key=key,
            width=400,
            placeholder="Choose one or more",
            help="The other rows are left out.",
        )
        st.button(
            "Read these rows",
            key=f"{key}_read",
            type="primary",
            disabled=not chosen,
            on_click=lambda: box.answer(where=(*box.options.where, *chosen)),
            help="You can withdraw the answer afterwards.",
        )


def _size_rule(box: Inbox) -> None:
    store = _answer_by(box, "size_rule")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(
            "Which tools take more than one slot?",
            placeholder="over 80 mm takes 3",
            width=400,
            help="Type a rule and press Enter. For more steps: over 80 takes 3, over 150 takes 5",
            **_bound(box, "rule", box.options.size_rule or "", store),
        )
        st.button(
            "Every tool takes one slot",
            key=f"{box.name}_no_rule",
            on_click=store,
            args=(options.NONE,),
            help="Diameters and widths are then not used.",
        )


def _together(box: Inbox) -> None:
    together = True if box.reading and box.reading.files_are_jobs else box.together
    answer = {None: None, False: _NO, True: _BY_FILE}[together]
    if box.options.job_per_folder:
        answer = _BY_FOLDER
    has_folders = len({entry.source.folder for entry in box.used} - {""}) > 1
    offered = len(_TOGETHER) - (not has_folders and answer != _BY_FOLDER)
    st.radio(
        "**Must a file's tools be loaded together?**"
        + (" This changes every result. Until you answer, it is no." if answer is None else ""),
        _TOGETHER[:offered],
        index=None,
        captions=_TOGETHER_CAPTIONS[:offered],
        horizontal=True,
        help="With yes, the magazine must hold the largest job's tools at once.",
        **_bound(
            box, "together", answer, lambda new: box.answer_together(new != _NO, new == _BY_FOLDER)
        ),
    )


def _separate_tools(box: Inbox) -> None:
    st.checkbox(
        "T3 in two programs is two tools",
        help="Tick this if each program numbers its tools afresh.",
        **_bound(
            box,
            "separate_tools",
            box.options.separate_tools,
            lambda ticked: box.answer(separate_tools=ticked),
        ),
    )
