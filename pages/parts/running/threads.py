"""Who runs when: a crowd's pages are drawn in turn, and worker threads give way to them."""

import os
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

CORES = os.cpu_count() or 1
CROWD, STEP_ASIDE_SECONDS, TURN_SECONDS = 3, 0.2, 0.03
PATIENCE_SECONDS = 0.15  # with the page ahead, so that a slow one holds nobody up
_drawing: set[int] = set()
_turn = threading.local()
_queue, _page_ahead = threading.Lock(), threading.Event()


@contextmanager
def drawing() -> Iterator[None]:
    """Around a page's run. Many at once would fight over the GIL, and all finish late."""
    global _page_ahead
    drawn = threading.Event()
    _drawing.add(threading.get_ident())
    try:
        with _queue:
            if len(_drawing) >= CROWD:
                _page_ahead.wait(PATIENCE_SECONDS)
            _page_ahead = drawn
        yield
    finally:
        drawn.set()
        _drawing.discard(threading.get_ident())


def let_pages_pass() -> None:
    """Long work calls this often. A low priority cannot do it: all threads share the GIL."""
    if len(_drawing) >= CROWD and time.monotonic() > getattr(_turn, "ends", 0):
        time.sleep(STEP_ASIDE_SECONDS)
        _turn.ends = time.monotonic() + TURN_SECONDS


def pause_unless_crowded(seconds: float) -> None:
    """In a crowd, a page that pauses would hold up those behind it."""
    if len(_drawing) < CROWD:
        time.sleep(seconds)


def workers(count: int, niceness: int) -> ThreadPoolExecutor:
    def give_way() -> None:
        if sys.platform == "linux":  # elsewhere a priority belongs to the whole process
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), niceness)

    return ThreadPoolExecutor(count, initializer=give_way)
