"""A planner's day on the Schedule page."""

import json

from playwright.sync_api import expect

from tests.schedule.machinist import carry_out, read_csv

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
    named = {job: [f"T{tool}" for tool in tools] for job, tools in jobs.items()}
    return carry_out(read_csv(tab.download("Sheet as CSV")), named, SIZES, 4, "row")[:4]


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


def test_a_week_with_due_dates_is_replanned_half_way(tab):
    orders = (
        "order,program,qty,due\nA,lid,4,2027-01-04\nB,base,9,2027-01-04\nC,cover,2,2027-01-05\n"
    )
    tab.open("schedule?effort=0.05")
    tab.press("Use your own jobs")
    files = {"orders.csv": orders.encode(), "tools.csv": TOOL_LIST.encode()}
    upload(tab, "Coming jobs", programs(MONDAY) | files)
    expect(tab.main).to_contain_text("T5 takes 2 pockets. Which kind of magazine is it?")
    tab.press("A rack or feeder bank")
    tab.enter("Pockets", 4)
    expect(tab.finding).to_contain_text("Reordering within each due day saves")

    tab.click_text("Replan: jobs done, or a rush order")
    expect(tab.main).to_contain_text("This takes B as done.")
    tab.press("Done up to here")
    tab.page.get_by_role("textbox", name="Rush order").fill("R")
    tab.click_text("Run it next")
    tab.press("Add the rush order")
    jobs = {"A": MONDAY["lid"], "C": MONDAY["cover"], "D": MONDAY["lid"], "R": MONDAY["base"]}
    run, _, start, _ = follow_the_sheet(tab, jobs)
    assert (run, start.keys()) == (["R", "A", "C"], {"T4", "T5"})
    tab.page.keyboard.press("Escape")

    tab.settle().page.get_by_role("combobox", name="Last job done").scroll_into_view_if_needed()
    tab.settle().choose("Last job done", "A")  # a list that is opened while scrolling closes
    expect(tab.main).to_contain_text("That includes R, added here.")

    upload(tab, "Coming jobs", {"orders.csv": f"{orders}D,lid,1,2027-01-06\n".encode()})
    expect(tab.main).to_contain_text("1 job done, up to B; R added")
    expect(tab.main).to_contain_text("replanned: 4 jobs")
    tab.press("Undo the replan")
    expect(tab.main).to_contain_text("more: 4 jobs · 4 pockets in a row · starts empty")


def test_a_late_message_from_the_browser_does_not_undo_what_the_files_set(tab):
    """After a drop of several files, a slow browser reports widgets that have been replaced."""
    sent, servers = [], []

    def relay(socket):
        servers.append(socket.connect_to_server())
        socket.on_message(lambda message: (sent.append(message), servers[-1].send(message)))

    tab.page.route_web_socket("**/stream", relay)
    tab.open("schedule?effort=0.05")
    tab.press("Use your own jobs")
    orders = b"order,program,due\nA,lid,2027-01-05\nB,base,2027-01-04\n"
    upload(tab, "Coming jobs", programs(MONDAY) | {"orders.csv": orders})
    expect(tab.main).to_contain_text("any order within each due day")
    servers[-1].send(next(m for m in sent if b"orders.csv" in m and b"set_order_0" in m))
    tab.page.wait_for_timeout(500)
    tab.settle()
    expect(tab.main).to_contain_text("any order within each due day")
    expect(tab.main).to_contain_text("is our guess")
