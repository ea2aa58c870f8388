"""The editor of phases at its limits."""

from playwright.sync_api import expect

QUICK = "v=2&replications=3&benchmark=forward&policies=wbd,wp"


def test_phases_too_large_for_a_table_are_shown_but_cannot_be_edited(tab):
    tab.open(f"compare?{QUICK}&tools=1001&phases=2").press("Edit phases")
    expect(tab.main).to_contain_text("With 1,001 tools, a table has room for 1 phase.")
    expect(tab.field("Phase 1: periods")).to_have_count(0)
    tab.enter("Phases", 1)
    expect(tab.field("Phase 1: periods")).to_have_value("200")
    expect(tab.button("Add a phase")).to_be_disabled()
