"""The teacher's keys. They live in the browser, so that none is ever in the address bar."""

from dataclasses import dataclass, field

import streamlit as st

from pages.parts.drawing.component import component
from pages.parts.session import record

_MOST_KEYS = 100  # as many as storage.js keeps
_keyring = component("keyring", "storage", "keyring")


@dataclass
class Keyring:
    """Which rounds this tab may run, and which it shows.

    Attributes:
        held: the keys that the browser has, with the one used last at the end.
        current: the key of a round that was started or picked in this tab.
        starting: whether the teacher has asked for the form that starts a new round.
    """

    held: list[str] = field(default_factory=list)
    current: str | None = None
    starting: bool = False

    @property
    def keys(self) -> list[str]:
        others = [key for key in self.held if key != self.current]
        return [*others, self.current] if self.current else others

    def show(self, key: str) -> None:
        self.current, self.starting = key, False


def keyring() -> Keyring:
    """Return this tab's keys. The browser's arrive one run after the page has opened."""
    ring = record(Keyring)

    def receive() -> None:
        if isinstance(held := st.session_state.keyring.get("held"), list):
            ring.held = [str(key) for key in held[-_MOST_KEYS:]]

    data = {"current": ring.current, "held": ring.held}
    _keyring(key="keyring", data=data, on_held_change=receive)
    return ring
