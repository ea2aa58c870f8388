"""What was read, laid out to be checked and corrected."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from pages.parts.controls.editor import edit_table
from pages.parts.drawing.text import heading, plain
from pages.parts.uploads.inbox import inbox
from toolswitch_core import limits
from toolswitch_core.exhibits.data import column_tables
from toolswitch_core.export.markup import table_html
from toolswitch_core.scenario import OwnData
from toolswitch_core.studies.usage import tool_usage

_column = st.column_config


def notes(sentences: Sequence[str]) -> None:
    """Show the notes in one box, since a reading may have a dozen."""
    if sentences:
        bullet = "- " if len(sentences) > 1 else ""
        st.warning("\n".join(bullet + plain(sentence) for sentence in sentences))


def columns(data: OwnData) -> None:
    box = inbox()
    if box.reading and box.data == data:
        for table in column_tables(box.reading.columns):
            heading(table.title, 'To change a role, open "More on how to read".')
            st.html(table_html(table))


def tools(data: OwnData) -> None:
    def store(rows: list[dict[str, Any]]) -> object:
        box, known = inbox(), usage.set_index("tool")[["size", "resident"]].to_dict("index")
        for row in rows:
            size, resident = int(row["size"] or 1), bool(row["resident"])
            if known[row["tool"]] != {"size": size, "resident": resident}:
                box.tool_edits[row["tool"]] = size, resident
        box.publish(data)
        return box.data

    usage = tool_usage(data.instance)
    config = {
        "tool": _column.TextColumn("Tool"),
        "size": _column.NumberColumn(
            "Size, slots",
            min_value=1,
            max_value=limits.MAX_TOOL_SIZE,
            step=1,
            required=True,
            help="Double-click to change.",
        ),
        "resident": _column.CheckboxColumn(
            "Resident", help="Holds its slots throughout and costs nothing."
        ),
        "requests": _column.NumberColumn("Requests", format="localized"),
        "share": _column.NumberColumn("Share", format="%.1f%%"),
    }
    heading("Tools", "Double-click a size to change it.")
    edit_table(
        "tools",
        data,
        lambda: usage[list(config)].assign(share=100 * usage["share"]),
        store,
        column_config=config,
        disabled=["tool", "requests", "share"],
        height=min(320, 38 + 35 * len(usage)),
    )
