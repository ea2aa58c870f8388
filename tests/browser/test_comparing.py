import re

import pytest
from playwright.sync_api import expect

from toolswitch_core.exhibits.comparison import finding
from toolswitch_core.scenario import OPENING
from toolswitch_core.studies.compare import compare


def expected(scenario):
    return finding(compare(scenario))


def test_the_first_screen_has_the_product_a_magazine_the_answer_and_the_main_controls(tab):
    page = tab.open().page
    shown = [page.locator("h1"), page.locator(".ts-introduction", has_text="toolswitch")]
    shown += [page.locator(".teaser"), tab.finding, page.locator(".js-plotly-plot").first]
    for part in shown:
        expect(part).to_be_in_viewport(ratio=0.99)
    fields = (
        "Tools, N",
        "Exact capacity",
        "Periods, T",
        "Sizes from",
        "up to",
        "Phases",
        "Var(Pr)",
    )
    for control in (*map(tab.field, fields), page.get_by_test_id("stSlider").last):
        expect(control).to_be_in_viewport(ratio=1)
    expect(page.get_by_test_id("stSlider").last).to_contain_text("Unevenness")
    assert len(tab.finding.inner_text().split()) <= 20
    tape = page.locator(".teaser .tape")
    expect(tape).not_to_have_text(tape.text_content())
    winner = tab.finding.inner_text().split(" wins")[0]
    expect(page.locator(".js-plotly-plot").first).to_contain_text(f"{winner} 2,")

    page.set_viewport_size({"width": 390, "height": 800})
    expect(tab.finding).to_be_in_viewport(ratio=0.99)
    expect(page.locator(".js-plotly-plot").first).to_be_in_viewport(ratio=0.9)
    page.set_viewport_size({"width": 1280, "height": 720})
    page.get_by_role("link", name="Watch step by step").click()
    expect(page.locator("h1")).to_have_text("Magazine")
    expect(page.locator(".player")).to_contain_text(winner)


def test_any_number_of_tools_keeps_the_unevenness_and_gives_an_answer(tab):
    tab.open("?v=1&capacity=80&phases=2&variance=0.002&replications=3&benchmark=forward")
    for tools in (500, 2, 2000):
        tab.enter("Tools, N", tools)
        expect(tab.main).to_contain_text(f"N = {tools:,} · T = 200 · sizes 5–15 · unevenness 58%")
        expect(tab.page.get_by_test_id("stAlert")).to_have_count(0)
        # Demand is as if 1 / sum(p²) tools were in use.
        in_use = 1 / (tools * float(tab.field("Var(Pr)").input_value()) + 1 / tools)
        assert in_use == pytest.approx(tools - 0.58 * (tools - 1), rel=0.01)
    tab.page.get_by_role("slider", name="Unevenness").press("End")
    expect(tab.finding).to_contain_text("No tool ever has to leave")


def test_policies_are_chosen_by_name_and_a_highlight_travels_in_the_link(tab):
    tab.open("?benchmark=forward&replications=3&policies=wbd,wp").click_text("Policies")
    tab.sidebar.get_by_text("Removes the tool loaded earliest").click()
    tab.settle().press("Highlight")
    for name in ("Frequency", "Recency", "First in, first out"):
        tab.page.get_by_test_id("stPopoverBody").get_by_text(name, exact=True).click()
        tab.settle()
    expect(tab.page).to_have_url(re.compile("highlight=wbd%2Cfifo"))
    answer = tab.finding.inner_text()
    assert "Recency" in answer
    assert "First in, first out" in answer
    tab.page.reload()
    expect(tab.finding).to_have_text(answer)


def test_the_app_opens_on_a_result_that_follows_the_slider(tab):
    tab.open()
    expect(tab.finding).to_have_text(expected(OPENING))
    expect(tab.detail).to_contain_text("proven optimum")
    expect(tab.page.locator(".js-plotly-plot")).to_have_count(2)
    tab.page.get_by_role("slider", name="Magazine capacity").press("ArrowRight")
    expect(tab.main).to_contain_text("K = 81")
    expect(tab.finding).to_have_text(expected(OPENING.changed(capacity=81)))
    expect(tab.field("Exact capacity")).to_have_value("81")
    tab.click_text("Benchmark")
    tab.sidebar.get_by_text("Static heuristic", exact=True).click()
    expect(tab.detail).to_contain_text("above the static heuristic")


def test_no_move_of_the_slider_is_lost_when_it_cuts_a_run_short(tab):
    slider = tab.open().page.get_by_role("slider", name="Magazine capacity")
    pauses = [30, 80, 150, 220, 300, 400, 120, 60, 700, 200]
    for milliseconds in pauses:
        slider.press("ArrowRight")
        tab.page.wait_for_timeout(milliseconds)
    expect(tab.settle().main).to_contain_text(f"K = {OPENING.capacity + len(pauses)}")


def test_the_page_is_drawn_while_a_proof_runs(tab):
    tab.page.goto(f"{tab.address}/?periods=5000&replications=5&benchmark=optimal")
    expect(tab.page.locator(".ts-proving")).to_be_visible()
    expect(tab.detail).to_contain_text("static heuristic")
    tab.field("Periods, T").fill("50")
    tab.field("Periods, T").press("Enter")
    expect(tab.detail).to_contain_text("proven optimum")


def test_a_bad_setting_gets_a_message_beside_it_and_the_rest_stay(tab):
    tab.open("?seed=7&benchmark=forward").enter("Tools, N", 12)
    before = tab.finding.inner_text()
    tab.enter("Exact capacity", 9)
    expect(tab.sidebar.get_by_test_id("stAlert")).to_contain_text(
        "Raise the capacity to at least 15"
    )
    tab.enter("Exact capacity", 100)
    tab.enter("Var(Pr)", 0.2)
    expect(tab.sidebar.get_by_test_id("stAlert")).to_contain_text("out of reach with 12 tools")
    tab.enter("Var(Pr)", "")
    expect(tab.finding).to_have_text(before)


def test_a_bad_value_in_a_link_is_reported(tab):
    tab.open("?capacity=lots&tools=9")
    expect(tab.main.get_by_test_id("stAlert")).to_contain_text('cannot be "lots"')
    expect(tab.field("Tools, N")).to_have_value("9")


def test_a_pinned_result_stays_beside_the_current_one(tab):
    tab.open("?benchmark=forward").press("Pin")
    tab.enter("Exact capacity", 150)
    expect(tab.page.locator(".ts-note", has_text="seed")).to_have_text(
        [re.compile("^K = 150"), re.compile("^K = 100")]
    )
    tab.press("Unpin")
    expect(tab.page.locator(".ts-finding")).to_have_count(1)


def test_trade_offs_leave_points_out_draw_a_map_and_refuse_too_much(tab):
    tab.open("tradeoffs?first=5&benchmark=forward&replications=5")
    expect(tab.main.get_by_test_id("stAlert")).to_contain_text("Left out as infeasible: 5.")
    tab.choose("Vary", "Forecast window")
    expect(tab.finding).to_contain_text("Lookahead")
    tab.choose("Show", "Who wins where")
    tab.choose("Together with", "Unevenness")
    expect(tab.page.locator(".js-plotly-plot")).to_contain_text("Unevenness of demand")
    tab.choose("Show", "Slots needed")
    tab.enter("Cost to reach", 900)
    expect(tab.finding).to_contain_text("To keep the cost within 900")
    tab.open("tradeoffs?periods=100000&points=200&benchmark=forward")
    expect(tab.main.get_by_test_id("stAlert")).to_contain_text(
        re.compile(r"would take about [\d,]+ seconds")
    )


def test_an_experiment_of_the_paper_opens_in_the_sidebar(tab):
    tab.open("paper")
    expect(tab.page.locator(".js-plotly-plot")).to_have_count(5)
    expect(tab.page.get_by_role("table", name="Claims")).to_contain_text("Cannot be tested here")
    tab.page.get_by_role("button", name="Try these settings").filter(visible=True).nth(1).click()
    expect(tab.page.locator("h1")).to_have_text("Trade-offs")
    expect(tab.field("Exact capacity")).to_have_value("125")
    expect(tab.detail).to_contain_text("T = 50")


def test_the_floor_can_be_turned_off_and_says_why_it_is_absent(tab):
    tab.open("?benchmark=forward&policies=wp&cost=seconds")
    chart = tab.page.locator(".js-plotly-plot").first
    expect(chart).to_contain_text("Online floor")
    expect(tab.detail).to_contain_text(re.compile(r"gap of [\d.]+ minutes.* our example times"))
    tab.press("Floor")
    tab.click_text("Show the online floor")
    expect(chart).not_to_contain_text("Online floor")
    expect(tab.page).to_have_url(re.compile("floor=False"))
    tab.open("?benchmark=forward&policies=wp&demand=programs").press("Why no floor?")
    expect(tab.page.get_by_test_id("stPopoverBody")).to_contain_text("independent requests only")


def test_trade_offs_vary_a_capacity_that_is_too_small_and_the_floor_follows(tab):
    tab.open("tradeoffs?capacity=10&benchmark=forward&policies=wp")
    expect(tab.detail).to_contain_text("at K = 15")
    expect(tab.page.locator(".js-plotly-plot").first).to_contain_text("Online floor")
