"""A control for any setting, derived from its declaration, with its message beside it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, get_args

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.parts.controls import session_settings
from pages.parts.drawing.text import plain
from pages.parts.session import record
from toolswitch_core.scenario.flat import OWNERS

Problems = Mapping[str, str]
Also = Callable[[Any], Mapping[str, Any]]


@dataclass
class _Widgets:
    """How often each widget has been replaced, and the value with which it last began."""

    editions: dict[str, tuple[int, Any]] = field(default_factory=dict)


def follow(name: str, value: Any, store: Callable[[Any], None]) -> tuple[Any, dict[str, Any]]:
    """A widget's first value, and the arguments that make it show `value` and `store` a new one.

    When something else changes the value, the widget is replaced: a value written to a live
    widget is lost if the run is cut short, and the browser would then send the old one back.
    """
    editions = record(_Widgets).editions
    edition, first = editions.get(name, (0, value))
    if st.session_state.get(f"set_{name}_{edition}", first) != value:
        edition, first = edition + 1, value
    editions[name] = edition, first
    key = f"set_{name}_{edition}"

    def changed() -> None:
        # A slow browser may still report a replaced widget, which Streamlit takes for a change.
        if editions[name][0] == edition or st.session_state[key] != value:
            store(st.session_state[key])

    return first, {"key": key, "on_change": changed}


def tie(name: str, variant: str = "", also: Also | None = None) -> tuple[Any, dict[str, Any]]:
    """Likewise for a setting. `also` gives the other changes that a new value brings with it."""

    def store(new: Any) -> None:
        session_settings.change(
            **{name: tuple(new) if isinstance(new, list) else new}, **(also(new) if also else {})
        )

    value, declared = session_settings.values()[name], OWNERS[name].model_fields[name]
    first, tied = follow(name + variant, list(value) if isinstance(value, tuple) else value, store)
    return first, {"label": declared.title, "help": declared.description} | tied


def row() -> DeltaGenerator:
    """Controls side by side, even on a phone."""
    return st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False)


def number(name: str, variant: str = "", also: Also | None = None, **extra: Any) -> None:
    declared, (low, high) = OWNERS[name].model_fields[name], OWNERS[name].bounds(name)
    kind = float if float in (declared.annotation, *get_args(declared.annotation)) else int
    first, arguments = tie(name, variant, also)
    arguments |= {
        "min_value": kind(low),
        "max_value": kind(high),
        "format": "%.10g" if kind is float else "%d",
    }
    if declared.default is None:
        # Only a field with no default can be blanked, so a value is written to it on every run.
        if (value := session_settings.values()[name]) is not None:
            st.session_state[arguments["key"]] = value
        first, arguments["placeholder"] = None, "auto"
    st.number_input(value=first, **arguments | extra)


def slider(name: str, low: float = 0.0, high: float = 1.0) -> None:
    first, arguments = tie(name, f"_slider_{high}")
    st.slider(min_value=low, max_value=high, value=type(low)(first), **arguments)


def select(name: str, options: Mapping[str, str], also: Also | None = None, **extra: Any) -> None:
    first, arguments = tie(name, also=also)
    titles = {
        first: first,
        session_settings.values()[name]: session_settings.values()[name],
    } | dict(options)
    names: list[str] = [*options, *(each for each in titles if each not in options)]
    st.selectbox(
        options=names, index=names.index(first), format_func=titles.__getitem__, **arguments | extra
    )


def numbers(problems: Problems, *names: str, **labels: str) -> None:
    """A row of number fields, then their messages. Keywords give a field a shorter label."""
    every = [*names, *labels]
    with row():
        for name in every:
            number(name, label=labels.get(name) or OWNERS[name].title(name))
    messages(problems, *every)


def messages(problems: Problems, *names: str) -> None:
    for name in names:
        if name in problems:
            st.error(plain(problems[name]))
