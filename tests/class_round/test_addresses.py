import socket
from types import SimpleNamespace

import psutil
import pytest

from pages.parts.class_round.addresses import reach

HERE = "http://127.0.0.1:8502/round"


@pytest.fixture
def interfaces(monkeypatch):
    found = {"lo": "127.0.0.1", "docker0": "172.17.0.1", "down": "10.0.0.9", "wlan0": "192.168.1.5"}

    def addresses():
        return {n: [SimpleNamespace(family=socket.AF_INET, address=a)] for n, a in found.items()}

    states = {name: SimpleNamespace(isup=name != "down") for name in found}
    monkeypatch.setattr(psutil, "net_if_addrs", addresses)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)
    return found


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "::1"])
def test_on_loopback_nobody_can_join(host):
    students = reach(HERE, host)
    assert students.problem.startswith("Nobody can join")
    assert students.command == "toolswitch --host 0.0.0.0 --port 8502"


@pytest.mark.parametrize("host", ["0.0.0.0", "::", None])
def test_the_real_network_comes_first(host, interfaces):
    expected = ["http://192.168.1.5:8502/join", "http://172.17.0.1:8502/join"]
    assert reach(HERE, host) == (expected, "", "")
    del interfaces["wlan0"], interfaces["docker0"]
    assert "on no network" in reach(HERE, host).problem


def test_an_address_that_the_teacher_came_by_serves_the_students_too():
    students = reach("https://school.example/tools/round", "127.0.0.1", "/tools/join")
    assert students == (["https://school.example/tools/join"], "", "")
