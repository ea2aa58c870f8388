import os
import signal
import socket
import subprocess
import sys
import zipfile

import pytest
from playwright.sync_api import expect

from tests.browser.driver import ROOT, serve

TITLES = {
    "compare": "Which tool should make room?",
    "magazine": "Magazine",
    "tradeoffs": "Trade-offs",
    "data": "Your data",
    "capacity": "Capacity",
    "schedule": "Schedule",
    "learn": "Learn",
    "play": "Play it yourself",
    "round": "Class round",
    "paper": "The paper, run again",
    "report": "Report",
}
CAPACITY_FIELDS = {"capacity": "Its slots", "schedule": "Pockets"}
WITHOUT_SIDEBAR = ("learn", "paper")
FITS_A_PHONE = "main => main.clientWidth > 350 && main.scrollWidth <= 390"


def test_every_page_is_listed_here_and_can_be_the_first_that_a_server_runs():
    pages = {path.stem: path.read_text() for path in (ROOT / "pages").glob("*.py")}
    assert set(pages) == {*TITLES, "join"}  # the command serves /join as a plain page
    assert [name for name, code in pages.items() if "\nentry.through_app()\n" not in code] == []


@pytest.mark.parametrize("name", TITLES)
def test_a_page_opens_by_its_url_and_fits_a_phone(tab, name):
    tab.open(
        f"{name}?capacity=90&periods=600&replications=3&benchmark=forward&magazine=owned&effort=0.1"
    )
    expect(tab.page.locator("h1")).to_have_text(TITLES[name])
    if name in WITHOUT_SIDEBAR:
        expect(tab.sidebar).to_have_count(0)
    elif name not in ("data", "round"):
        expect(tab.field(CAPACITY_FIELDS.get(name, "Exact capacity"))).to_have_value("90")
    expect(tab.page.get_by_test_id("stAlertContentError")).to_have_count(0)
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    tab.page.set_viewport_size({"width": 390, "height": 800})
    tab.page.wait_for_function(FITS_A_PHONE, arg=tab.main.element_handle(), timeout=10_000)


def test_a_link_opens_its_page_on_a_cold_server_of_streamlits_own(new_tab):
    with serve(streamlit=True) as (address, _):
        tab = new_tab(address).open("tradeoffs?capacity=90&replications=3")
        expect(tab.field("Exact capacity")).to_have_value("90")
        expect(tab.page.locator(".js-line").first).to_be_attached()
        expect(tab.page.get_by_role("dialog")).to_have_count(0)
        tab.go_to("Plan a machine", "Your data")


def test_the_command_sends_plotly_once_and_stops_on_ctrl_c_with_a_page_open(new_tab):
    with serve() as (address, server):
        tab, scripts = new_tab(address), []
        tab.page.on("response", lambda reply: "/plotly" in reply.url and scripts.append(reply))
        tab.open("tradeoffs?replications=3").go_to("Compare policies", "Compare")
        expect(tab.page.locator(".js-line").first).to_be_attached()
        assert ["immutable" in script.headers["cache-control"] for script in scripts] == [True]
        if os.name != "nt":  # Windows cannot send Ctrl+C to one process
            server.send_signal(signal.SIGINT)
            assert server.wait(30) == 128 + signal.SIGINT


def test_the_wheel_serves_the_dashboard_with_a_plugin_outside_the_checkout(new_tab, tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
    )
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    (tmp_path / "mine.py").write_text(
        "def distance(tool, now):\n    return 1 / (now.capacity - 70) ** 2\n"
    )
    environment = os.environ | {
        "PYTHONPATH": str(tmp_path / "site"),
        "TOOLSWITCH_CACHE_DIR": str(tmp_path / "cache"),
    }
    with serve("--plugin", "mine.py", cwd=tmp_path, env=environment) as (address, _):
        tab = new_tab(address)
        tab.page.goto(address)
        expect(tab.main).to_contain_text("Compiling the engine")
        expect(tab.settle().page.get_by_role("rowheader", name="mine")).to_be_visible()
        # Without the wheel's own settings, Streamlit would offer to deploy the app.
        expect(tab.page.get_by_role("button", name="Deploy")).to_have_count(0)
        tab.go_to("Compare policies", "Magazine")
        expect(tab.page.get_by_role("region", name="mine")).to_be_visible()
        tab.enter("Exact capacity", 70)
        expect(tab.main.get_by_test_id("stAlert")).to_contain_text(
            'policy "mine" raised ZeroDivisionError'
        )
    assert not list((tmp_path / "site").rglob("*.nbc")), "an installed folder may be read-only"


def test_the_printed_address_works_under_a_base_path(new_tab, tmp_path):
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "config.toml").write_text('[server]\nbaseUrlPath = "shop/tools"\n')
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "toolswitch_core", "--no-browser", f"--port={port}"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as server:
        try:
            printed = next(line for line in server.stdout if "toolswitch is at" in line).split()[3]
            assert printed == f"http://127.0.0.1:{port}/shop/tools/"
            tab = new_tab(f"http://127.0.0.1:{port}")
            tab.page.goto(printed)
            expect(tab.settle().page.locator(".js-line").first).to_be_attached()
        finally:
            server.terminate()
