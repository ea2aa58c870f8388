import re
from io import BytesIO

from PIL import Image
from playwright.sync_api import expect

from tests.browser.accessibility import violations
from toolswitch_core import simulate
from toolswitch_core.demand import one_instance
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.classroom.game import opening_jobs
from toolswitch_core.studies.compare import compare

LONG = Scenario(periods=1200, benchmark="forward")

# Steps into the next removal, and lists the tiles that are then in motion.
MOVING_AFTER_A_REMOVAL = """root => {
    for (const earlier of root.getAnimations({ subtree: true })) earlier.finish();
    for (const key of ['removals', 'back', 'step']) root.querySelector(`[data-do=${key}]`).click();
    const tiles = [...root.querySelectorAll('.tile, .gone')];
    return tiles.filter(tile => tile.getAnimations().some(each => !each.transitionProperty))
        .map(tile => tile.className);
}"""


def expect_step(page, period):
    """The magazine of wbd shows what the engine has after this period, and what just left."""
    instance, held, cost = one_instance(LONG), set(), 0
    for step in simulate(instance, 100, "wbd", steps=True).steps[:period]:
        held = held - set(step.removed) | set(step.loaded)
        cost += 2 * instance.sizes[list(step.removed)].sum()
    card = page.get_by_role("region", name="wbd")
    expect(page.locator(".period")).to_have_value(str(period))
    expect(card.locator(".cost")).to_have_text(f"Cost {cost:,}")
    for selector, tools in ((".tile b", held), (".gone b", step.removed)):
        assert set(card.locator(selector).all_text_contents()) == {instance.names[t] for t in tools}
    tape = page.locator(".tape .cell:visible").all_text_contents()
    assert f"{instance.names[instance.requests[period - 1]]} · " in "".join(tape)


def test_the_player_steps_jumps_scrubs_and_plays_without_the_server(tab, open_offline):
    page, sent = tab.page, []
    page.emulate_media(reduced_motion="reduce")
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    tab.open("magazine?periods=1200&benchmark=forward")
    expect(page.locator(".card")).to_have_count(4)
    sent.clear()

    expect(page.locator(".card").first).to_have_attribute(
        "aria-label", re.compile(compare(LONG).winner, re.IGNORECASE)
    )
    expect(page.locator(".tape .future")).to_contain_text("only Static heuristic sees it")
    assert page.locator(".gone").count() > 1
    opening = int(page.locator(".period").input_value())
    expect_step(page, opening)
    page.get_by_role("button", name="Step forward").click()
    expect_step(page, opening + 1)
    page.keyboard.press("Home")
    expect_step(page, 1)
    page.keyboard.press("r")
    steps = simulate(one_instance(LONG), 100, "wbd", steps=True).steps
    expect_step(page, next(period for period, step in enumerate(steps, 1) if step.removed))
    expect(page.get_by_role("region", name="wbd")).to_contain_text(
        re.compile(r"waited longest for .*To free \d+ slot.*✓ T\d+.*÷")
    )
    tab.button("Next disagreement").click()
    assert len(set(page.locator(".card .lane").all_inner_texts())) > 1
    page.locator(".scrub").fill("300")
    expect_step(page, 300)
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.locator(".period")).to_have_value("301")
    tab.button("Pause").click()
    expect_step(page, int(page.locator(".period").input_value()))
    assert page.locator(".player").evaluate(MOVING_AFTER_A_REMOVAL) == []
    assert sent == []

    page.locator(".scrub").fill("495")
    page.get_by_label("Speed").select_option("60")
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.locator(".period")).to_have_value(re.compile(r"^(5[2-9]|[6-9]\d)\d$"))
    page.keyboard.press("End")
    expect_step(page, 1200)

    tab.settle().press("Save")
    tab.enter("Steps", 2)
    gif = Image.open(BytesIO(tab.download("GIF for a slide")))
    assert (gif.size, gif.info["loop"], gif.is_animated) == ((1280, 720), 0, True)
    saved = open_offline(tab.download("Player"))
    saved.keyboard.press("Home")
    saved.keyboard.press("ArrowRight")
    expect_step(saved, 1002)
    moving = saved.locator(".player").evaluate(MOVING_AFTER_A_REMOVAL)
    assert {name.split()[-1] for name in moving} == {"gone", "wanted"}

    page.keyboard.press("Escape")
    tab.click_text("Present")
    for part in (".card:last-child .strip", ".curve"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)

    tab.open("magazine?tools=120&capacity=500&start=full&benchmark=forward&replications=2")
    assert page.locator(".card").first.locator(".shelf").count() > 1
    clipped = "names => names.filter(name => name.scrollWidth > name.clientWidth).length"
    assert page.locator(".tile:not(.sliver) b").evaluate_all(clipped) == 0


def test_a_game_played_to_the_end_by_hints_costs_what_the_policy_costs(tab):
    tab.open("play?game_length=14&capacity=45&policies=wbd")
    instance = opening_jobs(Scenario(game_length=14))
    opening = tab.finding.inner_text()
    tab.page.locator(".tile:enabled").first.click()
    expect(tab.finding).not_to_have_text(opening)
    tab.settle().press("Undo")
    expect(tab.finding).to_have_text(opening)
    tab.click_text("What the rules know")
    expect(tab.page.locator(".tile").first).to_contain_text(re.compile(r"\d+ ago\s+\d+×"))
    while not (prompt := tab.finding.inner_text()).startswith("Finished"):
        tab.button("Hint from").click()
        tab.page.locator(".tile.hinted").first.click()
        expect(tab.finding).not_to_have_text(prompt)
        tab.settle()
    mine, best = (simulate(instance, 45, name).cost for name in ("wbd", "optimal"))
    assert mine > best
    expect(tab.page.locator(".standing")).to_have_text(
        "After 14 requests you are level with Recency."
    )
    result = tab.page.locator(".ts-finding").last
    expect(result).to_contain_text(
        f"You paid {mine} against the optimum, {best}. It went out of reach at request"
    )


def test_the_exercise_comes_with_its_key(tab, open_offline):
    tab.open("play?game_length=20&capacity=45").press("For the teacher")
    sheet = open_offline(tab.download("Exercise with answer key"))
    cost = simulate(opening_jobs(Scenario(game_length=20)), 45, "wbd").cost
    expect(sheet.locator("h2")).to_have_text(f"Answer key: total cost {cost}")
    expect(sheet.locator("#questions tbody tr")).to_have_count(20)


def test_a_lesson_has_a_link_a_picture_and_then_the_player(tab):
    page = tab.open("learn?lesson=job-order").page
    expect(page.locator(".picture .needed")).to_have_count(6 * 3)
    tab.click_text("Half or more")
    expect(tab.main.get_by_test_id("stAlert")).to_contain_text("Right")
    expect(page.locator(".player .say")).to_contain_text("Take out")
    assert violations(page) == []

    tab.choose("Lesson", "One more slot")
    expect(page).to_have_url(re.compile(r"/learn\?lesson=anomaly$"))
    expect(page.locator(".picture .magazine span")).to_have_count(3 + 4)
    expect(page.locator(".player")).to_have_count(0)
    tab.click_text("It falls")
    expect(tab.main.get_by_test_id("stAlert")).to_contain_text(
        "The answer is: It rises. It costs 102 with 3 slots and 112 with 4."
    )
    page.locator(".player").press("End")
    expect(page.locator(".player .ending")).to_have_text(["112 4 slots", "102 3 slots"])
    assert violations(page) == []
    page.get_by_role("slider", name="Rounds").press("ArrowRight")
    expect(page).to_have_url(re.compile(r"lesson=anomaly&setting=8&period=7$"))
    tab.settle().press("Watch it on the Magazine page")
    expect(page.get_by_role("region", name="fifo")).to_be_visible()
    expect(tab.sidebar).to_contain_text("Belady")

    tab.open("learn?lesson=size&setting=2&period=17").click_text("Recency, which weighs it")
    expect(tab.main.get_by_test_id("stAlert")).to_contain_text("Here weighing size backfires.")
    expect(page.locator(".period")).to_have_value("17")
