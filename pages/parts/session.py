"""One user's state, kept between runs of a page as typed records."""

from typing import TypeVar

import streamlit as st

Record = TypeVar("Record")


def record(kind: type[Record]) -> Record:
    """Return this user's record of the given class, which is created with its defaults at first.

    Streamlit's `session_state` is otherwise used only for the keys of widgets.
    """
    key = f"{kind.__module__}.{kind.__qualname__}"
    try:
        return st.session_state[key]
    except KeyError:
        return st.session_state.setdefault(key, kind())
