"""The Your data page."""

from playwright.sync_api import expect

LOG = b"tool\n" + b"A\nB\nC\n" * 4
ODD_NAMES = ["<b>x</b>", "*a*", "$x$", "=1+1"]


def test_edited_tools_outlast_a_bad_upload_and_a_new_reading(tab):
    tab.open("data").upload({"log.csv": LOG})
    tools = tab.main.get_by_test_id("stDataFrame").last
    tab.edit_cell(tools, 0.3, 1, "4")
    for least in (5, 4, 5):
        tab.edit_cell(tools, 0.45, 0)
        expect(tab.finding).to_contain_text(f"needs at least {least}")
    edited = "All tools together take 6 slots; the magazine needs at least 5."
    expect(tab.finding).to_contain_text(edited)
    tab.upload({"bad.csv": b"tool,size\nD,1\nE,huge\n"})
    expect(tab.page.get_by_test_id("stAlertContentError").last).to_contain_text("bad.csv, line 3")
    expect(tab.finding).to_contain_text(edited)
    tab.upload({"more.csv": b"tool\nC\nA\n"})
    expect(tab.finding).to_contain_text(f"14 requests for 3 tools. {edited}")


def test_each_question_is_answered_in_turn_and_can_be_withdrawn(tab):
    log = "date,machine,tool,Size (mm),operator\n" + "".join(
        f"0{day}/02/2026,{machine},{tool},Ann\n"
        for day, machine, tool in [(1, "VF2", "A,100"), (2, "DMU", "B,8"), (3, "VF2", "C,8")]
    )
    tab.open("data").upload({"log.csv": log.encode()})
    tab.choose("Rows to read", "machine=VF2")
    tab.page.keyboard.press("Escape")
    tab.press("Read these rows")
    rule = tab.page.get_by_role("textbox", name="Which tools take")
    rule.fill("over 80 mm takes 3")
    rule.press("Enter")
    tab.settle().choose("Date order", "day-first")
    expect(tab.finding).to_contain_text("2 tools, from 2026-02-01 00:00 to 2026-02-03 00:00")
    expect(tab.finding).to_contain_text("take 4 slots")
    expect(tab.page.get_by_role("row", name="operator")).to_contain_text("not used")
    tab.press("Only rows where")
    expect(tab.main).to_contain_text("names several machines")


def test_ordered_programs_count_call_by_call_or_as_one_job_each(tab):
    files = {
        "a.nc": b"%\nO1\nT1 M6\nT3 M6\nM30\n",
        "b.nc": b"%\nO2\nT3 M6\nM30\n",
        "orders.csv": b"program,qty\na,2\nb,1\n",
    }
    tab.open("data").upload(files)
    expect(tab.finding).to_contain_text("5 requests for 2 tools")
    expect(tab.page.get_by_text("Must a file's tools be loaded together?")).to_be_in_viewport()
    tab.click_text("Yes, each file is one job")
    tab.click_text("T3 in two programs is two tools")
    expect(tab.finding).to_contain_text("5 requests in 3 jobs for 3 tools")


def test_a_folder_for_each_setup_is_one_job(tab, tmp_path):
    for folder, name, tool in [("op10", "1", 5), ("op10", "2", 8), ("op20", "1", 8)]:
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / f"{name}.nc").write_text(f"G21 G90\nT{tool} M6\nM30\n")
    tab.open("data").press("Add a folder")
    tab.page.locator("input[webkitdirectory]").set_input_files(tmp_path)
    expect(tab.finding).to_contain_text("3 requests for 2 tools")
    tab.page.keyboard.press("Escape")
    tab.settle().click_text("Yes, each folder is one job")
    expect(tab.finding).to_contain_text("3 requests in 2 jobs")


def test_pasted_names_stay_text_on_every_page(tab):
    tab.open("data?policies=wbd").press("Paste text")
    tab.page.get_by_role("textbox", name="Requests").fill("\n".join(["tool", *ODD_NAMES * 3]))
    tab.page.get_by_role("button", name="Read", exact=True).filter(visible=True).first.click()
    tab.settle().page.keyboard.press("Escape")
    expect(tab.page.locator(".js-plotly-plot").first.locator(".ytick")).to_have_text(ODD_NAMES)
    expect(tab.main).to_contain_text(" → ".join(ODD_NAMES))
    tab.go_to("Compare policies", "Magazine")
    expect(tab.page.locator(".tile b").first).to_have_text("<b>x</b>")
    tab.go_to("Teach and learn", "Play it yourself")
    tab.press("Hint from")
    expect(tab.main).to_contain_text("<b>x</b>: 3, *a*: 2, $x$: 1")
