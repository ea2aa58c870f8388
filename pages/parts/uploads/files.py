"""Dropping files, and the list of those dropped."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from pages.parts.controls import session_settings
from pages.parts.controls.editor import edit_table
from pages.parts.drawing.downloads import download
from pages.parts.drawing.text import plain
from pages.parts.uploads import questions
from pages.parts.uploads.inbox import AUTOMATIC, ROLES, Inbox, inbox
from toolswitch_core.demand.example_shop import EXAMPLE_CAPACITY, example_shop
from toolswitch_core.readers import TEMPLATES, Source
from toolswitch_core.readers.files.sources import in_folders

_column = st.column_config
_ROW_PIXELS, _ROWS_IN_VIEW = 35, 4


def panel(box: Inbox, label: str, buttons: Callable[[], None] = lambda: None) -> None:
    """Draw the drop zone, file list and questions. `buttons` draws the page's own buttons."""
    _drop_zone(box, label)
    with st.container(horizontal=True):
        buttons()
        _add_folder(box)
        _paste(box)
        if box.entries:
            questions.all_options(box)
            st.button(
                "Clear the files",
                key=f"{box.name}_clear",
                on_click=box.clear,
                help="Start a new list. The data in use stays until other data is read.",
            )
    if box.entries:
        _file_list(box)
    questions.ask(box)


def example_and_templates() -> None:
    def use_example() -> None:
        inbox().clear()
        session_settings.use_data(example_shop(), EXAMPLE_CAPACITY)

    st.button(
        "Try the example shop",
        on_click=use_example,
        help="Synthetic data, generated from repeated part programs.",
    )
    with st.popover("Templates", help="Small files to fill in."):
        for name, text in TEMPLATES.items():
            hint = "Open it in a spreadsheet and put in your own rows."
            download(plain(name), text.encode, name, hint)


def _drop_zone(box: Inbox, label: str) -> None:
    key = f"{box.name}_files_{box.drops}"  # a new key empties the box; the files move to the list
    st.file_uploader(
        label,
        accept_multiple_files=True,
        key=key,
        on_change=lambda: box.add(Source(f.name, f.getvalue()) for f in st.session_state[key]),
        help=(
            "CSV, XLSX, G-code, Siemens, Heidenhain, APT, Excellon, MTConnect, a control's tool "
            "table or a job-by-tool matrix, also as ZIP or .gz. The content tells the format."
        ),
    )


def _add_folder(box: Inbox) -> None:
    key = f"{box.name}_folder_{box.drops}"

    def add() -> None:
        box.add(in_folders((file.name, file.getvalue()) for file in st.session_state[key]))

    hint = "With its subfolders, such as one for each setup."
    with st.popover("Add a folder", key=f"{box.name}_folder_menu", help=hint):
        st.file_uploader(
            "Folder", accept_multiple_files="directory", key=key, on_change=add, help=hint
        )


def _paste(box: Inbox) -> None:
    key = f"{box.name}_pasted"
    with (
        st.popover("Paste text", key=f"{key}_menu", help="Type or paste requests."),
        st.form(f"{key}_form", border=False),
    ):
        st.text_area(
            "Requests",
            key=key,
            placeholder="A B C A",
            persist_state="session",
            help="Tool names, or cells copied from a spreadsheet.",
        )
        st.form_submit_button(
            "Read",
            on_click=lambda: box.add([Source("pasted text", st.session_state[key].encode())]),
            help="Add this text to the files.",
        )


def _file_list(box: Inbox) -> None:
    def rows() -> pd.DataFrame:
        return pd.DataFrame(
            {
                "Use": entry.used,
                "File": name,
                "Read as": box.format_of(name),
                "Order": entry.order,
                "Runs": entry.source.repeat,
                "Role": entry.role,
            }
            for name, entry in box.entries.items()
        )

    def store(edited: list[dict[str, Any]]) -> None:
        for row in edited:
            entry = box.entries[row["File"]]
            source = replace(entry.source, repeat=int(row["Runs"] or 1))
            box.entries[row["File"]] = replace(
                entry, source=source, used=row["Use"], order=row["Order"] or 0, role=row["Role"]
            )
        box.read()

    columns = {
        "Use": _column.CheckboxColumn(help="Untick a file to leave it out."),
        "Order": _column.NumberColumn(
            required=True, help="Programs run in this order. Logs with times are put in time order."
        ),
        "Runs": _column.NumberColumn(
            min_value=1, step=1, required=True, help="How many times in a row it is run."
        ),
        "Role": _column.SelectboxColumn(
            options=[AUTOMATIC, *ROLES],
            required=True,
            help="Set this if a file was taken for something else.",
        ),
    }
    edit_table(
        f"{box.name}_files",
        (list(box.entries.values()), box.reading and box.reading.formats),
        rows,
        store,
        column_config=columns,
        disabled=["File", "Read as"],
        height=3 + _ROW_PIXELS * (1 + min(len(box.entries), _ROWS_IN_VIEW)),
    )
