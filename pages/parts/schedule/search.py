"""The search runs beside the page, which shows its progress and can stop it."""

from dataclasses import dataclass, field, replace
from threading import Event

import streamlit as st
from cachetools import LRUCache

from pages.parts.running import background
from pages.parts.session import record
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.schedule import Scheduled, plan_schedule
from toolswitch_core.studies.work import Stopped, Work

RESULTS_KEPT = 6


@dataclass
class _Schedules:
    kept: LRUCache[Scenario, Scheduled] = field(default_factory=lambda: LRUCache(RESULTS_KEPT))


def searched(scenario: Scenario) -> Scheduled | None:
    """The result if it is ready; otherwise None, and the page is redrawn when it is."""

    def search(work: Work, cut_short: Event) -> Scheduled:
        stoppable = replace(work, stop=lambda: work.stop() or cut_short.is_set())
        result = plan_schedule(scenario, stoppable)
        if work.stop():  # given up by the page, not stopped by the user
            raise Stopped
        return result

    kept = record(_Schedules).kept
    if scenario not in kept and (
        result := background.finished((plan_schedule, scenario), search, _show_searching)
    ):
        kept[scenario] = result
    return kept.get(scenario)


def again_button(scenario: Scenario) -> None:
    def forget() -> None:
        record(_Schedules).kept.pop(scenario, None)

    st.button("Search again", on_click=forget, help="From the start, up to the time limit.")


def _show_searching(task: background.Task) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="searching"):
        doing = f"Searching… {task.share:.0%}" if task.share else "Preparing the search…"
        st.progress(task.share, "Stopping…" if task.cut_short.is_set() else doing)
        st.button("Stop", on_click=task.cut_short.set, help="Keep the best plan found so far.")
