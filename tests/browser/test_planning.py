from playwright.sync_api import expect

NAMES = ["<b>x</b>", "*a*", "=1+1"]
LOG = "\n".join(["tool", *NAMES * 4]).encode()
# The lesser inputs of the plan worked by hand in tests/studies/test_planning.py.
BY_HAND = "todays_policy=lru&slot_seconds=3&years=4"


def test_from_upload_through_the_questions_to_a_recommendation_and_a_saved_file(tab, new_tab):
    tab.open(f"data?{BY_HAND}")
    tab.upload({"log.csv": LOG})
    tab.press("Get the recommendation")
    expect(tab.finding).to_contain_text("For a new magazine, choose 3 slots")
    expect(tab.main).to_contain_text("This rests on our example of 20,000 tool calls a year")
    tab.click_text("I own one")
    expect(tab.field("Its slots")).to_have_value("")
    answers = {"Its slots": 1, "Tool calls a year": 1200, "Minutes a switch": 0.5}
    for label, value in (answers | {"Cost of an hour": 50, "Price of a slot": 400}).items():
        tab.enter(label, value)
    tab.page.get_by_role("textbox", name="Currency").fill("$")
    tab.page.keyboard.press("Enter")
    result = (
        "That saves about $600 a year in downtime and costs $800 once, so it is paid back in 16"
    )
    expect(tab.finding).to_have_text("Go from 1 to 3 slots.")
    expect(tab.detail).to_contain_text(result)
    expect(tab.main.get_by_role("link", name="Get a setup sheet")).to_be_visible()

    tab.click_text("Share, save, open")
    saved = tab.download("Save scenario")
    other = new_tab().open("capacity")
    other.click_text("Share, save, open")
    other.upload({"saved.json": saved}, other.sidebar)
    expect(other.detail).to_contain_text(result)

    other.enter("Its slots", 2)
    other.enter("Price of a slot", 9000)
    other.click_text("Every rule, every size and further figures")
    residents = other.page.get_by_role("table", name="resident")
    expect(residents.get_by_role("rowheader")).to_have_text(NAMES[:1])


def test_the_example_shop_shows_its_decision_on_the_first_screen(tab):
    tab.open("data").press("Try the example shop")
    expect(tab.sidebar).to_contain_text("synthetic")
    tab.press("Get the recommendation")
    expect(tab.finding).to_contain_text("Go from 24 to")
    expect(tab.main.get_by_text("today: 24")).to_be_in_viewport()
    expect(tab.page.get_by_role("table", name="Your options")).to_contain_text("Change nothing")


def test_orders_lead_to_schedule_and_the_year_keeps_its_length(tab):
    programs = {f"O{n}.nc": f"T{n} M6\nT{n % 4 + 1} M6\n".encode() for n in range(1, 5)}
    orders = b"order,program,qty\nA,O1,10\nB,O3,10\nC,O2,10\nD,O4,10\nE,O1,10\n"
    tab.open("data").upload(programs | {"orders.csv": orders})
    tab.press("Get the recommendation")
    tab.choose("These files are", "one week's work")
    advice = tab.main.locator(".st-key-advice")
    expect(advice).to_contain_text("5 orders read as 100 single requests")
    tab.press("Take each file as one job")
    expect(advice).to_contain_text("260 orders, 2,600 parts a year")
    tab.enter("Parts a year", 5200)
    expect(advice).to_contain_text("520 orders, 5,200 parts a year")
    before = advice.inner_text()
    tab.main.get_by_role("link", name="Plan ahead with Schedule").click()
    expect(tab.page.locator("h1")).to_have_text("Schedule")
    tab.settle().go_to("Plan a machine", "Capacity")
    expect(advice).to_have_text(before, use_inner_text=True)
    expect(tab.sidebar).to_contain_text("50 jobs")
