"""Work that runs beside the page: one task a user, which is dropped when no longer wanted."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Event, Thread, main_thread
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from pages.parts.running.threads import CORES, let_pages_pass, workers
from pages.parts.session import record
from toolswitch_core import limits
from toolswitch_core.stopping import checking
from toolswitch_core.studies.work import Stopped, Work

# A task pauses before it starts, so that the page is drawn first and a slider on the move starts
# nothing; its page looks in at the same pace. The more users are waiting, the longer the pause.
SHORTEST_PAUSE, LONGEST_PAUSE = 0.6, 5.0
ABANDONED_SECONDS = 15  # without a poll: the tab is asleep
# A task hands over one proof at a time, so users take turns.
_workers = workers(max(2, CORES - 1), niceness=10)
_running: set["Task"] = set()

Study = Callable[[Work, Event], Any]


class Task:
    def __init__(self, key: Any, study: Study) -> None:
        self.key, self.share, self.wanted, self.last_seen = key, 0.0, True, time.monotonic()
        self.future: Future[Any] = Future()
        self.cancelled, self._tab_is_open = Event(), _watch_tab()
        self.cut_short = Event()  # by a user who wants the best result so far
        self.pause = min(SHORTEST_PAUSE * max(len(_running), 1), LONGEST_PAUSE)
        _running.add(self)
        Thread(target=self._run, args=(study,), daemon=True).start()

    def stopped(self) -> bool:
        let_pages_pass()
        asleep = time.monotonic() > self.last_seen + ABANDONED_SECONDS
        if asleep or not self._tab_is_open() or not main_thread().is_alive():
            self.cancelled.set()
        return self.cancelled.is_set()

    def _run(self, study: Study) -> None:
        def progress(share: float) -> None:
            self.share = share

        try:
            if self.cancelled.wait(self.pause):
                raise Stopped
            work = Work(_workers, 1, progress, self.stopped, limits.MAX_PAGE_PROOF_SECONDS)
            self.future.set_result(study(work, self.cut_short))
        except Exception as error:  # raised again in the page that asks for the result
            self.future.set_exception(error)
        finally:
            _running.discard(self)


def _watch_tab() -> Callable[[], bool]:
    """Whether the present user is still connected, for any thread to ask."""
    context = get_script_run_ctx()
    if context is None or not runtime.exists():
        return lambda: True
    server, session = runtime.get_instance(), context.session_id
    return lambda: server.is_active_session(session)


@dataclass
class _Background:
    task: Task | None = None


def finished(key: Any, study: Study, show_progress: Callable[[Task], None]) -> Any:
    """Return the study's result, or None while it runs; the page is redrawn when it ends.

    A result is handed over once, so the caller keeps it.
    """
    mine = record(_Background)
    task = mine.task
    if task is None or task.key != key or task.cancelled.is_set():
        if task:
            task.cancelled.set()
        task = mine.task = Task(key, study)
    task.wanted = True
    if not task.future.done():
        st.fragment(_look_in, run_every=task.pause)(task, show_progress)
        return None
    try:
        result = task.future.result()
    except Stopped:  # it was given up just now, while the tab slept
        st.rerun()
    mine.task = None
    return result


def _look_in(task: Task, show_progress: Callable[[Task], None]) -> None:
    task.last_seen = time.monotonic()
    if task.future.done():
        st.rerun()
    show_progress(task)


@contextmanager
def only_while_wanted() -> Iterator[None]:
    """Cancel the user's task if the page that runs inside does not ask for it.

    The page's own long work ends too once Streamlit wants this run no more, which it says by
    raising an exception at the next look into the session's state.
    """
    if task := record(_Background).task:
        task.wanted = False
    with checking(lambda: record(_Background)):
        yield
    if task and not task.wanted:
        task.cancelled.set()
