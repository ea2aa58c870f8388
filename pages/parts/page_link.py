"""A page's own parts of the link that led to it, checked like the scenario's."""

from collections.abc import Collection

import streamlit as st

from pages.parts.controls import address


class PageLink:
    """A part that is missing or cannot be used reads as None; `report` tells the user why."""

    def __init__(self, parts: dict[str, str]) -> None:
        self._parts = parts
        self._problems: list[str] = []

    def number(self, name: str, highest: int) -> int | None:
        """A whole number, counted from 1."""
        if (text := self._parts.get(name)) is None:
            return None
        if text.isdecimal() and len(text) <= len(str(highest)) and 1 <= int(text) <= highest:
            return int(text)
        self._problems.append(f'There is no {name} "{text:.20}". Give one from 1 to {highest:,}.')
        return None

    def choice(self, name: str, options: Collection[str]) -> str | None:
        if (text := self._parts.get(name)) is None or text in options:
            return text
        self._problems.append(f'There is no {name} "{text:.60}". Choose from {", ".join(options)}.')
        return None

    def choices(self, name: str, options: Collection[str], most: int) -> list[str] | None:
        """Several options, separated by commas."""
        if name not in self._parts:
            return None
        chosen = list(dict.fromkeys(filter(None, self._parts[name].split(","))))
        if len(chosen) <= most and set(chosen) <= set(options):
            return chosen
        self._problems.append(
            f'"{name}" is "{self._parts[name]:.60}". Give up to {most} of {", ".join(options)}.'
        )
        return None

    def report(self) -> None:
        """Call this once all that was read is stored: it may start the page again."""
        if self._problems:
            address.problems().extend(self._problems)
            st.rerun()


def page_link() -> PageLink | None:
    """The link, on the one run after it or the Back button has led here."""
    parts = address.arrival()
    return None if parts is None else PageLink(parts)
