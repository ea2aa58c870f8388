"""Sixty students play one round over loopback, each sending what a phone's page sends.

Each removes a tool every one to four seconds, and the teacher's page is open throughout. The server
is then killed, and what it had stored is compared with the moves that it had confirmed.
"""

import json
import os
import random
import secrets
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from typing import Any
from unittest.mock import patch

import numpy as np
import psutil
from playwright.sync_api import expect, sync_playwright

from benchmarks import Row
from tests.browser.driver import QUIET_FLAGS, Tab, find_chromium, serve
from toolswitch_core.studies.class_round.database import FOLDER_VARIABLE
from toolswitch_core.studies.class_round.teacher import players_of

PLAYERS, SECONDS, PAUSE = 60, 45, (1.0, 4.0)
JOINING_SECONDS = 5
# Nearly every request of this game needs a removal, so nobody finishes early.
SCENARIO = "game_length=100&capacity=60&tools=40"


@dataclass
class Student:
    name: str
    removals: list[int] = field(default_factory=list)
    waits: list[float] = field(default_factory=list)
    fault: str = ""


def _attend(student: Student, address: str, code: str, end: float) -> None:
    chance, key = random.Random(student.name), secrets.token_hex(24)

    def send(**message: Any) -> Any:
        # A new connection each time, as for a phone that has let its last one go.
        with closing(HTTPConnection(address.removeprefix("http://"), timeout=20)) as connection:
            connection.request("POST", "/join", json.dumps({"code": code, "key": key} | message))
            view = json.load(connection.getresponse())
        if "problem" in view or "board" not in view:
            raise ValueError(view)
        return view

    time.sleep(chance.uniform(0, JOINING_SECONDS))
    try:
        view = send(do="join", name=student.name)
        while view["board"]["removable"] and time.monotonic() < end:
            time.sleep(chance.uniform(*PAUSE))
            tool, start = chance.choice(view["board"]["removable"]), time.perf_counter()
            view = send(do="remove", turn=view["turn"], tool=tool)
            student.waits.append(time.perf_counter() - start)
            student.removals.append(tool)
    except (OSError, HTTPException, ValueError) as error:
        student.fault = f"{student.name}: {error!r}"


def _lesson(students: list[Student]) -> tuple[str, float, float]:
    """Return the teacher's key, the server's peak megabytes, and the seconds to the debrief."""
    with sync_playwright() as playwright, serve() as (address, process):
        path, server = find_chromium(playwright), psutil.Process(process.pid)
        browser = playwright.chromium.launch(executable_path=path, args=QUIET_FLAGS)
        teacher = Tab(browser.new_page(), address)
        teacher.page.set_default_timeout(120_000)  # a cold server may have to compile
        teacher.open(f"play?{SCENARIO}")
        teacher.go_to("Teach and learn", "Class round")
        teacher.press("Start the round")
        code = teacher.page.locator(".ts-invitation .code").inner_text()
        memory, end = [], time.monotonic() + SECONDS
        with ThreadPoolExecutor(PLAYERS) as threads:
            playing = [threads.submit(_attend, each, address, code, end) for each in students]
            while not all(each.done() for each in playing):
                memory.append(server.memory_info().rss)
                teacher.page.wait_for_timeout(500)
        for each in playing:
            each.result()
        expect(teacher.page.locator(".ts-ranking bdi")).to_have_count(PLAYERS)
        teacher.press("Close the round")
        start = time.perf_counter()
        teacher.button("Close it and open the debrief").click()
        teacher.page.get_by_role("heading", name="The ranking").wait_for()
        debrief = time.perf_counter() - start
        memory.append(server.memory_info().rss)
        [key] = teacher.page.evaluate("JSON.parse(localStorage['toolswitch.teacher'])")
        process.kill()
    return key, max(memory) / 1e6, debrief


def measure() -> Iterator[Row]:
    students = [Student(f"Student {number}") for number in range(PLAYERS)]
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        patch.dict(os.environ, {FOLDER_VARIABLE: folder}),
    ):
        key, memory, debrief = _lesson(students)
        stored = {player.name: list(player.removals) for player in players_of(key)}
    faults = [each.fault for each in students if each.fault]
    faults += [f"{s.name} lost a move" for s in students if stored.get(s.name) != s.removals]
    waits = [wait for each in students for wait in each.waits]
    slow, typical = np.percentile(waits, [95, 50])
    work = f"Errors or lost moves in {len(waits):,} moves of {PLAYERS} players"
    yield work, "none", "; ".join(faults[:3]) or "none", not faults
    yield "95% of moves", "within 1 s", f"{slow:.3f} s (median {typical:.3f} s)", bool(slow < 1)
    yield "Server memory, peak", "under 1,000 MB", f"{memory:.0f} MB", memory < 1000
    yield "From closing to the whole debrief", "within 30 s", f"{debrief:.1f} s", debrief < 30
