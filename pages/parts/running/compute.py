"""Runs a study for one user: remembered, with progress, and without waiting for a proof."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

import streamlit as st
from cachetools import LRUCache

from pages.parts.drawing.text import plain
from pages.parts.running import background
from pages.parts.running.threads import CORES, let_pages_pass, workers
from pages.parts.session import record
from toolswitch_core import limits
from toolswitch_core.errors import TooMuchWork
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.benchmark import needs_proof, without_proof
from toolswitch_core.studies.work import Work

Result = TypeVar("Result")
RESULTS_KEPT = 6
QUIET_SECONDS, LONG_SECONDS = 0.3, 3.0
# More threads than any one study may fill, so that nobody queues behind another's long task.
_threads = workers(4 * CORES, niceness=5)


@dataclass
class _Results:
    kept: LRUCache[Any, Any] = field(default_factory=lambda: LRUCache(RESULTS_KEPT))


def computed(study: Callable[..., Result], *arguments: Any, **options: Any) -> Result:
    """Results live in the user's own session, so nobody else can be handed them."""
    results, key = record(_Results).kept, _key(study, arguments, options)
    bar, start = st.empty(), time.monotonic()
    due = start + QUIET_SECONDS

    def progress(share: float) -> None:
        nonlocal due
        if time.monotonic() > start + LONG_SECONDS:
            let_pages_pass()
        if time.monotonic() > due:
            due = time.monotonic() + 0.1
            # Drawing is also where Streamlit abandons a run whose settings have changed.
            bar.progress(share, f"Simulating… {share:.0%}")

    if key not in results:
        work = Work(_threads, width=CORES, progress=progress, limit=limits.MAX_PAGE_SECONDS)
        try:
            results[key] = study(*arguments, work=work, **options)
        finally:
            bar.empty()
    return results[key]


def in_background(
    study: Callable[..., Result], *arguments: Any, waiting_for: str = "the optimum", **options: Any
) -> Result | None:
    """The result if it is ready; otherwise None, and the page is redrawn when it is."""
    results, key = record(_Results).kept, _key(study, arguments, options)
    if key not in results:
        try:
            result = background.finished(
                key,
                lambda work, _: study(*arguments, work=work, **options),
                partial(_show_waiting, waiting_for),
            )
        except TooMuchWork as error:
            st.warning(plain(f"{waiting_for.capitalize()} is left out. {error}"))
            return None
        if result is None:
            return None
        results[key] = result
    st.empty()  # holds the place of the progress line, so that what follows is not rebuilt
    return results[key]


def _show_waiting(what: str, task: background.Task) -> None:
    st.html(f'<p class="ts-proving" role="status">Searching for {what}… {task.share:.0%}</p>')


def benchmarked(
    study: Callable[..., Result], scenario: Scenario, *arguments: Any, points: int = 1
) -> Result:
    """Against the chosen benchmark; against the heuristic while the optimum is on its way."""
    if not needs_proof(scenario, points):
        st.empty()
        return computed(study, scenario, *arguments)
    return provisional(study, scenario, without_proof(scenario), *arguments)


def provisional(
    study: Callable[..., Result],
    scenario: Scenario,
    meanwhile: Scenario,
    *arguments: Any,
    waiting_for: str = "the optimum",
    **options: Any,
) -> Result:
    result = in_background(study, scenario, *arguments, waiting_for=waiting_for, **options)
    if result is None:
        return computed(study, meanwhile, *arguments, **options)
    st.empty()
    return result


def _key(study: Callable[..., Any], arguments: tuple[Any, ...], options: dict[str, Any]) -> Any:
    return study, arguments, tuple(options.items())
