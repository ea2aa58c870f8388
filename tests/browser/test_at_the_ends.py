"""The editor of phases at its limits, and the names of lines after a zoom."""

from itertools import pairwise

from playwright.sync_api import expect

QUICK = "v=2&replications=3&benchmark=forward&policies=wbd,wp"


def test_phases_too_large_for_a_table_are_shown_but_cannot_be_edited(tab):
    tab.open(f"compare?{QUICK}&tools=1001&phases=2").press("Edit phases")
    expect(tab.main).to_contain_text("With 1,001 tools, a table has room for 1 phase.")
    expect(tab.field("Phase 1: periods")).to_have_count(0)
    tab.enter("Phases", 1)
    expect(tab.field("Phase 1: periods")).to_have_value("200")
    expect(tab.button("Add a phase")).to_be_disabled()


def test_lines_keep_their_names_after_a_zoom_but_not_their_totals(tab):
    chart = tab.open(f"compare?{QUICK}").main.locator(".ts-chart").first
    names = chart.locator(".ts-names text")
    whole = names.all_text_contents()
    assert len(whole) == 4
    plot, mouse = chart.locator(".nsewdrag"), tab.page.mouse
    plot.scroll_into_view_if_needed()
    box = plot.bounding_box()
    mouse.move(box["x"] + 0.3 * box["width"], box["y"] + 0.3 * box["height"])
    mouse.down()
    mouse.move(box["x"] + 0.5 * box["width"], box["y"] + 0.95 * box["height"], steps=4)
    mouse.up()
    expect(names.first).to_have_text("Static heuristic")
    assert set(names.all_text_contents()) == {name.rpartition(" ")[0] for name in whole}
    heights = [name.bounding_box()["y"] for name in names.all()]
    assert all(lower - upper > 12 for lower, upper in pairwise(heights))
    assert box["y"] - 5 < min(heights) < max(heights) < box["y"] + box["height"]
    plot.dblclick()
    expect(names).to_have_text(whole)
