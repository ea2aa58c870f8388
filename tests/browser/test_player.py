"""The player's link, its curve, and its use on a phone, by keyboard and by screen reader."""

import re

import pytest
from playwright.sync_api import expect

from pages.parts.drawing.player import plan_player_html, player_html
from tests.browser.accessibility import violations
from toolswitch_core import Instance, simulate
from toolswitch_core.demand.start import starting_instance
from toolswitch_core.scenario import OwnData, Scenario
from toolswitch_core.studies.classroom.film import shoot
from toolswitch_core.studies.classroom.plan import PlanFilm, PlanStep

PHONE = {"width": 360, "height": 740}
# Steps through the film, and returns what is wrong with the first magazine's tiles on the way.
FAULTY_TILES = """root => {
    const faults = [], strip = root.querySelector('.strip'), edge = strip.getBoundingClientRect();
    for (let period = 1; period <= root.player.end; period += 1) {
        root.player.goTo(period);
        const tiles = [...strip.querySelectorAll('.tile')];
        if (tiles.length !== new Set(tiles.map(tile => tile.title)).size) faults.push('cut');
        const boxes = tiles.map(tile => tile.getBoundingClientRect());
        if (boxes.some(box => box.right > edge.right + 1)) faults.push('outside');
        const covers = (a, b) =>
            a !== b && a.top === b.top && a.left <= b.left && b.left < a.right - 1;
        if (boxes.some(a => boxes.some(b => covers(a, b)))) faults.push('overlap');
    }
    return faults;
}"""


def test_axe_sees_into_a_component(open_offline):
    page = open_offline(
        b"""<button></button><div><template shadowrootmode="open">
        <div class="ts"><button></button><p style="color: #bbb">Faint</p></div></template></div>"""
    )
    found = sorted(line.partition(":")[0] for line in violations(page))
    assert [rule for rule in found if rule != "target-size"] == ["button-name", "color-contrast"]


def test_a_link_opens_at_its_period_with_the_totals_so_far(tab):
    tab.page.emulate_media(color_scheme="dark")
    link = "periods=1200&phases=2&benchmark=forward&cost=seconds&shown=lru&replication=3&period=637"
    page = tab.open(f"magazine?v=2&replications=3&{link}").page
    instance = starting_instance(Scenario(periods=1200, phases=2), replication=2)
    steps = simulate(instance, 100, "lru", steps=True).steps[:637]
    minutes = sum(60 + 10 * instance.sizes[tool] for step in steps for tool in step.removed) / 60
    expect(page.locator(".ending")).to_have_text(f"{minutes:,.1f} Least recently used")
    expect(page.locator(".curve .shift")).to_contain_text("Demand shifts after period 600.")
    expect(tab.main).to_contain_text("our example times")
    assert violations(page) == []
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("region", name="Magazine player")).to_be_focused()
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile(r"shown=lru&replication=3&.*period=638$"))
    page.emulate_media(color_scheme="light")

    tab.open("magazine?v=2&periods=10&benchmark=forward&period=37")
    expect(tab.main.get_by_test_id("stAlert")).to_contain_text('There is no period "37"')
    expect(page.locator(".card")).to_have_count(4)
    expect(page.locator(".winner")).to_have_count(0)


def test_on_a_phone_each_tool_is_one_tile_and_the_keyboard_is_answered(open_offline):
    scenario = Scenario(periods=60, policies=("wbd", "forward"))
    page = open_offline(player_html(shoot(scenario), "wbd").encode())
    page.emulate_media(reduced_motion="reduce")
    page.set_viewport_size(PHONE)
    expect(page.locator(".strip.wrapped")).to_have_count(2)
    expect(page.get_by_role("region", name="wbd")).to_contain_text("Winner on Compare")
    assert violations(page, "body") == []
    assert page.locator(".player").evaluate(FAULTY_TILES) == []

    page.keyboard.press("Home")
    first = starting_instance(scenario).job(0)[0]
    expect(page.get_by_role("status")).to_contain_text(
        f"Period 1 needs T{first + 1}. Recency: miss."
    )
    expect(page.get_by_role("img", name=f"The magazine holds T{first + 1} (")).to_have_count(2)
    button = page.get_by_role("button", name="Next removal")
    button.press("End")
    expect(button).to_be_disabled()
    expect(button).to_be_focused()


def test_a_tool_wider_than_a_row_is_named_once(open_offline):
    instance = Instance([30] + [1] * 20, list(range(21)), names=["Wide", *"ABCDEFGHIJKLMNOPQRST"])
    film = shoot(Scenario(data=OwnData(instance, "test"), capacity=50, policies=("lru",)))
    page = open_offline(player_html(film).encode())
    page.set_viewport_size(PHONE)
    expect(page.locator(".tile.continued").first).to_have_text("rest of Wide")
    expect(page.locator(".tile").get_by_text("Wide", exact=True)).to_have_count(1)


def test_a_tool_that_passes_the_end_of_a_ring_is_named_once(open_offline):
    instance = Instance([3, 1], [[0, 1]], names=["Mill", "Tap"])
    plan = PlanFilm(instance, 6, [PlanStep(0, [], {0: 5, 1: 2})], ring=True)
    tiles = open_offline(plan_player_html(plan).encode()).locator(".tile")
    expect(tiles).to_have_text(["Mill", "rest of Mill", "Tap"])
    mill, rest, tap = (tile.bounding_box() for tile in tiles.all())
    pockets = [(box["x"] - rest["x"]) / tap["width"] for box in (mill, tap)]
    assert [*pockets, mill["width"] / rest["width"]] == pytest.approx([4, 1, 2], abs=0.01)
