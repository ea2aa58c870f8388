"""An editable table tied to a value, which keeps its scroll position while it is edited."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from pages.parts.session import record


@dataclass
class _Shown:
    value: Any
    frame: pd.DataFrame
    key: str


@dataclass
class _Tables:
    shown: dict[str, _Shown] = field(default_factory=dict)


def edit_table(
    name: str,
    value: Any,
    to_frame: Callable[[], pd.DataFrame],
    store: Callable[[list[dict[str, Any]]], Any],
    **settings: Any,
) -> None:
    """`store` gets the edited rows and returns the new value. Other changes redraw the table."""
    shown = record(_Tables).shown.get(name)
    if shown is None or shown.value != value or shown.key not in st.session_state:
        shown = record(_Tables).shown[name] = _Shown(value, to_frame(), f"{name}_{uuid4().hex}")

    def changed() -> None:
        edits = st.session_state[shown.key]
        rows = [
            row | edits["edited_rows"].get(index, {})
            for index, row in enumerate(shown.frame.to_dict("records"))
            if index not in edits["deleted_rows"]
        ]
        shown.value = store(
            rows + [dict.fromkeys(shown.frame) | row for row in edits["added_rows"]]
        )

    st.data_editor(shown.frame, key=shown.key, on_change=changed, hide_index=True, **settings)
