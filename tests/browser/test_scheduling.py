"""A planner's day on the Schedule page."""

import csv
import json
from io import StringIO

from playwright.sync_api import expect

from tests.schedule.machinist import carry_out

MONDAY = {"lid": [1, 2, 3], "base": [4, 5], "cover": [1, 2, 3]}
TUESDAY = {"plate": [1, 6, 7]}
SIZES = {"T1": 1, "T2": 1, "T3": 1, "T4": 1, "T5": 2, "T6": 1, "T7": 1, "T9": 1}
TOOL_LIST = "tool,size\n" + "".join(f"{tool},{size}\n" for tool, size in SIZES.items())


def programs(jobs):
    return {
        f"{name}.nc": "\n".join(["%", *(f"T{tool} M6\nG0 X1" for tool in tools), "M30"]).encode()
        for name, tools in jobs.items()
    }


def upload(tab, where, files):
    tab.page.get_by_role("tab", name=where).click()
    tab.upload(files, tab.page.get_by_role("tabpanel", name=where))


def follow_the_sheet(tab, jobs):
    tab.button("Setup sheet").click()
    rows = csv.DictReader(StringIO(tab.download("Sheet as CSV").decode("utf-8-sig")))
    named = {job: [f"T{tool}" for tool in tools] for job, tools in jobs.items()}
    return carry_out([row["instruction"] for row in rows if row["place"]], named, SIZES, 4, "row")


def test_from_upload_to_sheet_to_the_next_days_upload(tab, open_offline):
    tab.open("schedule?pockets=row&effort=0.05")
    tab.press("Use your own jobs")
    upload(tab, "Coming jobs", programs(MONDAY) | {"tools.csv": TOOL_LIST.encode()})
    expect(tab.main).to_contain_text("is our guess")
    tab.enter("Pockets", 4)
    upload(tab, "Magazine now", {"now.csv": b"pocket,tool\n1,T9\n1,T1\n"})
    expect(tab.main).to_contain_text("now.csv, line 3")
    upload(tab, "Magazine now", {"now.csv": b"pocket,tool\n1,T9\n2,T1\n"})
    expect(tab.finding).to_contain_text("reordering would save")
    tab.choose("Order of the jobs", "Any order")
    expect(tab.finding).to_contain_text("Reordering saves")
    expect(tab.main.locator(".player .tile").first).to_be_visible()

    run, taken, start, evening = follow_the_sheet(tab, MONDAY)
    # By hand: T9 makes way for the base's tools, and then T5 for those of the other two jobs.
    assert (run[0], len(taken), start) == ("base", 2, {"T9": [1], "T1": [2]})
    final = tab.download("Final magazine")
    printed = open_offline(tab.download("Sheet to print"))
    expect(printed.locator("#steps tbody tr").first).to_contain_text("T5 in pockets 3-4")
    tab.page.keyboard.press("Escape")

    tab.page.get_by_role("tab", name="Coming jobs").click()
    tab.press("Clear the files")
    upload(tab, "Coming jobs", programs(TUESDAY))
    upload(tab, "Magazine now", {"final-magazine.csv": final})
    expect(tab.main).to_contain_text("starts as in final-magazine.csv")
    expect(tab.finding).to_contain_text("Before this job, take out")
    assert follow_the_sheet(tab, TUESDAY)[2] == evening
    tab.page.keyboard.press("Escape")

    tab.click_text("Share, save, open")
    assert json.loads(tab.download("Save scenario"))["loaded"]["name"] == "final-magazine.csv"


def test_stop_keeps_the_best_plan_so_far(tab):
    tab.page.goto(
        f"{tab.address}/schedule?jobs=150&tools=80&max_delay=any&effort=300&time_limit=600"
    )
    expect(tab.main).to_contain_text("Searching")
    tab.page.wait_for_timeout(1500)
    tab.button("Stop").click()
    expect(tab.main).to_contain_text("You stopped the search")
    expect(tab.finding).to_be_visible()
    expect(tab.button("Setup sheet")).to_be_visible()
