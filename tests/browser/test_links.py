"""The address holds what is on the page, and the phases that a user edits."""

import re

from playwright.sync_api import expect

QUICK = "v=2&replications=3&benchmark=forward&policies=wbd,wp"


def test_back_and_forward_return_to_each_page_with_its_settings(tab):
    tab.open(f"compare?{QUICK}").enter("Exact capacity", 90)
    answer = tab.finding.inner_text()
    tab.go_to("Compare policies", "Trade-offs")
    tab.enter("Exact capacity", 70)
    tab.click_text("Present")
    expect(tab.page).to_have_url(re.compile("tradeoffs.*present=1.*capacity=70"))

    tab.page.go_back()
    expect(tab.finding).to_have_text(answer)
    expect(tab.field("Exact capacity")).to_have_value("90")
    tab.settle().page.go_forward()
    expect(tab.page.locator("h1")).to_have_text("Trade-offs")
    expect(tab.sidebar).to_be_hidden()


def test_edited_phases_travel_in_the_link(tab):
    tab.open(f"compare?{QUICK}&tools=4&capacity=20&phases=2").press("Edit phases")
    tab.enter("Phase 1: periods", 0)
    expect(tab.main.get_by_test_id("stAlert").first).to_contain_text("Phase 1 is empty")
    tab.enter("Phase 1: periods", 77)
    expect(tab.field("Periods, T")).to_have_value("177")
    tab.choose("Popular in phase 2", "T3")
    expect(tab.page).to_have_url(re.compile("100%3A1%2C1%2C10%2C1"))
    answer = tab.finding.inner_text()
    tab.page.reload()
    expect(tab.finding).to_have_text(answer)
    expect(tab.main).to_contain_text("T = 177")
