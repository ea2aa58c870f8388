"""A class round and the solo game, through reloads, a sleeping phone and a server restart."""

import csv
import os
import re

from playwright.sync_api import expect

from tests.browser.accessibility import violations
from tests.browser.driver import serve
from toolswitch_core.studies.class_round.database import FOLDER_VARIABLE

NAMES = ["Ada", "<img src=x>", "=1+1"]


class Phone:
    def __init__(self, tab, code, name, scanned=True):
        self.page, self.name, self.paid = tab.page, name, 0
        self.prompt = self.page.locator(".prompt")
        self.page.set_viewport_size({"width": 390, "height": 700})
        self.page.goto(f"{tab.address}/join{f'?code={code}' if scanned else ''}")
        if not scanned:
            self.page.get_by_label("Code").fill(code.lower())
        self.page.get_by_label("Your name").fill(name)
        self.page.keyboard.press("Enter")
        expect(self.prompt).to_contain_text("Cost so far: 0")

    def tap(self, place=0):
        tile = self.page.locator(".tile:enabled").nth(place)
        self.paid += 2 * int(re.search(r"(\d+) slot", tile.get_attribute("aria-label"))[1])
        tile.dispatch_event("click")

    def confirmed(self):
        expect(self.prompt).to_contain_text(re.compile(rf"(so far:|cost of) {self.paid}\.$"))

    def finish(self, place=0):
        while not self.prompt.inner_text().startswith("Finished"):
            self.tap(place)
            self.confirmed()


def test_a_class_plays_through_a_reload_and_a_restart(new_tab, tmp_path):
    own_folder = {"env": os.environ | {FOLDER_VARIABLE: str(tmp_path)}}
    with serve(**own_folder) as (address, server):
        teacher = new_tab(address)
        teacher.page.set_default_timeout(120_000)  # a cold server may have to compile
        teacher.open("play?capacity=40&tools=60&game_length=12")
        teacher.go_to("Teach and learn", "Class round")
        expect(teacher.main).to_contain_text("toolswitch --host 0.0.0.0")
        teacher.press("Start the round")
        code = teacher.page.locator(".ts-invitation .code").inner_text()
        phones = [Phone(new_tab(address), code, name, name != "Ada") for name in NAMES]
        ada, bob, cy = phones
        for phone in phones:
            phone.tap()
            phone.confirmed()
        assert violations(ada.page) == []
        expect(ada.page.locator(".actions button:visible")).to_have_count(0)
        ada.page.reload()
        ada.confirmed()

        bob.page.context.set_offline(True)
        bob.tap()
        expect(bob.page.locator(".connection")).to_contain_text("Your move is kept")
        bob.page.context.set_offline(False)
        bob.confirmed()
        expect(teacher.page.locator(".ts-ranking bdi")).to_have_count(3)
        assert sorted(teacher.page.locator(".ts-ranking bdi").all_inner_texts()) == sorted(NAMES)
        assert violations(teacher.page, ".ts-ranking, .ts-invitation") == []

        [key] = teacher.page.evaluate("JSON.parse(localStorage['toolswitch.teacher'])")
        assert key not in teacher.page.url + teacher.page.content()
        teacher.press("For the teacher")
        teacher.button("Show the link and all requests").click()
        secret = teacher.page.get_by_text(f"/join#teacher={key}")
        expect(secret).to_be_visible()
        teacher.page.keyboard.press("Escape")
        teacher.settle().press("For the teacher")
        expect(teacher.button("Show the link and all requests")).to_be_visible()
        expect(secret).to_have_count(0)
        teacher.page.keyboard.press("Escape")
        server.kill()
    cy.tap()  # while there is no server
    cy.page.wait_for_function("localStorage['toolswitch.unconfirmed'].includes('remove')")

    # The other way to start the dashboard serves the same round at the same addresses.
    with serve(streamlit=True, port=int(address.rpartition(":")[2]), **own_folder):
        for phone, place in zip(phones, (0, -1, 0), strict=True):
            phone.page.reload()
            phone.confirmed()
            phone.finish(place)
        expect(teacher.finding).to_have_text("3 students joined, 3 finished.")
        teacher.page.close()

        cy.page.set_viewport_size({"width": 1280, "height": 720})
        cy.page.goto(f"{address}/round")
        expect(cy.page.get_by_role("button", name="Start the round")).to_be_visible()
        expect(cy.page.get_by_role("button", name="Close the round")).to_have_count(0)

        teacher = new_tab(address)
        teacher.page.goto(f"{address}/join#teacher={key}")
        teacher.button("Close the round").click()
        assert teacher.page.url == f"{address}/round"
        teacher.button("Close it and open the debrief").click()
        expect(teacher.finding).to_contain_text("for all 12 requests")
        text = teacher.download("Results as CSV").decode("utf-8-sig")
        costs = {row["name"]: int(row["cost"]) for row in csv.DictReader(text.splitlines())}
        assert [costs[name] for name in ("Ada", NAMES[1], "'=1+1")] == [p.paid for p in phones]
        lost = max(phone.paid for phone in phones) > costs["Optimum"]
        expect(teacher.page.locator(".player .card")).to_have_count(2 * lost)
        expect(ada.prompt).to_contain_text(f"The round is closed. You paid {ada.paid}")


def test_the_solo_game_works_by_keyboard_and_outlasts_a_reload(tab):
    page = tab.open("play?game_length=14&capacity=45").page
    opening, focused = tab.finding.inner_text(), page.locator(".tile:focus")
    labels = [tile.get_attribute("aria-label") for tile in page.locator(".tile:enabled").all()]
    assert all(re.fullmatch(r"Remove T\d+, \d+ slots", label) for label in labels)
    page.keyboard.press("Tab")
    expect(focused).to_have_attribute("aria-label", labels[0])
    page.keyboard.press("ArrowRight")
    expect(focused).to_have_attribute("aria-label", labels[1])
    page.keyboard.press("Enter")
    expect(tab.finding).to_contain_text(f"so far: {2 * int(labels[1].split()[2])}.")
    after = tab.finding.inner_text()
    expect(page.locator(".board").get_by_role("status").first).to_have_text(after)
    expect(focused).to_have_count(1)
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator(".board .hint")).to_contain_text("would remove")
    assert violations(page) == []

    page.emulate_media(color_scheme="dark")
    page.reload()
    expect(tab.finding).to_have_text(after)
    assert violations(tab.settle().page) == []
    tab.button("Start again").click()
    expect(tab.finding).to_have_text(opening)
