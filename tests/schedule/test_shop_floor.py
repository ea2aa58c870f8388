"""Sheets carried out pocket by pocket, and what they must tell the person who does it."""

import csv
import re
from datetime import date, timedelta
from io import BytesIO
from itertools import permutations
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from tests.schedule.machinist import READERS, carry_out, read_csv, rows_of
from tests.scheduling.reference import Case, fewest_seconds
from toolswitch_core import Instance
from toolswitch_core.exhibits.schedule import finding, minutes, schedule_exhibit
from toolswitch_core.export.setup_sheet import SHEET_FORMATS, magazine_csv
from toolswitch_core.readers import Source
from toolswitch_core.readers.contents.pocket_table import read_pocket_table
from toolswitch_core.scenario import OwnData, Scenario, Scheduling
from toolswitch_core.studies.schedule import plan_schedule
from toolswitch_core.studies.schedule.due_dates import out_of_turn

WEEK = Path(__file__).parents[2] / "examples" / "week"
SHEETS = Path(__file__).parent / "sheets"
ALL_FORMATS = " ".join(f"--setup-sheet sheet{suffix}" for suffix in READERS)
SUNDAY = date(2027, 1, 3)  # the last day of an ISO week that began the year before
TOOLS = "ABCD"


@pytest.fixture
def schedule(toolswitch):
    """Runs on the files in sheets/ and the week, where a name is not a file of the test's own."""

    def run(line):
        words = []
        for word in f"--effort 0.3 --time-limit 600 {line}".split():
            week = word.startswith("week/")
            path = WEEK / word.removeprefix("week/") if week else SHEETS / word
            words.append(path if path.exists() else word)
        return toolswitch("schedule" + " --json" * ("--json" in line), *words)

    return run


@pytest.fixture
def week(schedule):
    machine = "--tools week/tools.csv --capacity 24 --pockets ring --switch-seconds 180"
    return lambda line, loaded="week/monday.csv": schedule(
        f"{line} week/programs {machine} --loaded {loaded}"
    )


def top_of_each_sheet():
    """The text that stands before the first instruction."""
    notes = rows_of(Path("sheet.csv").read_bytes())
    notes = notes[: next(at for at, row in enumerate(notes) if row["action"] != "note")]
    cells = [row[0] for row in load_workbook("sheet.xlsx").active.values]
    return [
        " ".join(row["instruction"] for row in notes),
        " ".join(filter(None, cells[: cells.index("place")])),
        Path("sheet.html").read_text().split("<body>")[1].split("Check first")[0],
    ]


@st.composite
def shops(draw):
    """Jobs with due dates, and the pockets of the tools in a magazine that is partly filled."""
    sizes = {tool: draw(st.sampled_from([1, 1, 2, 3, 3, 4])) for tool in TOOLS}
    tool_sets = st.lists(st.sampled_from(TOOLS), min_size=1, max_size=2, unique=True)
    jobs = {
        f"J{job}": tools
        for job, tools in enumerate(draw(st.lists(tool_sets, min_size=2, max_size=4)))
    }
    capacity = draw(st.integers(0, 1)) + max(sum(map(sizes.get, job)) for job in jobs.values())
    assume(capacity <= 6)
    shape = draw(st.sampled_from(["ring", "row"]))
    turn, pocket, held = draw(st.integers(0, 5)) * (shape == "ring"), draw(st.integers(0, 1)), {}
    for tool in draw(st.permutations(TOOLS)):
        if pocket + sizes[tool] <= capacity:
            held[tool] = [(turn + pocket + step) % capacity + 1 for step in range(sizes[tool])]
            pocket += sizes[tool]
    days = [SUNDAY + timedelta(draw(st.integers(0, 2))) for _ in jobs]
    return sizes, jobs, capacity, shape, held, (*days[:-1], draw(st.sampled_from([days[-1], None])))


@settings(max_examples=30)
@given(
    shops(),
    st.sampled_from([None, "day", "week"]),
    st.sampled_from([0, 200]),
    st.sampled_from(["middle", "first"]),
)
def test_each_format_is_carried_out_in_the_least_possible_time(shop, period, stop, wide_pocket):
    sizes, jobs, capacity, shape, held, days = shop
    seat = {tool: at[(len(at) - 1) // 2 * (wide_pocket == "middle")] for tool, at in held.items()}
    text = "pocket,tool\n" + "".join(f"{pocket},{tool}\n" for tool, pocket in seat.items())
    numbered = [list(map(TOOLS.index, job)) for job in jobs.values()]
    instance = Instance(list(sizes.values()), numbered, names=list(TOOLS))
    rules = Scheduling(
        max_delay="any",
        pockets=shape,
        effort=0.5,
        loaded=read_pocket_table(Source("now.csv", text.encode())),
        order_within=period,
        stop_seconds=stop,
        wide_pocket=wide_pocket,
    )
    data = OwnData(instance, "jobs", job_names=tuple(jobs), job_due_dates=days)
    result = plan_schedule(Scenario(capacity=capacity, data=data, scheduling=rules, time_limit=600))

    groups = {"day": days, "week": [day and day.isocalendar()[:2] for day in days]}.get(period)
    ranks = groups and [each and sorted(filter(None, groups)).index(each) for each in groups]
    options = {"max_delay": "any", "pockets": shape, "stop_seconds": stop, "due_groups": ranks}
    case = Case(list(sizes.values()), numbered, capacity, options=options)
    least = fewest_seconds(case, {TOOLS.index(tool): tuple(at) for tool, at in held.items()})
    assert result.plan.seconds == least
    for suffix, read in READERS.items():
        shift = carry_out(read(SHEET_FORMATS[suffix](result)), jobs, sizes, capacity, shape)
        totals = shift.totals({tool: 60 + 10 * size for tool, size in sizes.items()}, stop)
        assert shift.start == held
        assert case.allows([int(job[1:]) for job in shift.run])
        assert (totals["seconds"], totals["stops"]) == (least, result.plan.stops)
        assert totals["work_seconds"] == result.plan.work_seconds

    # The magazine after the first job is read back as the operator left it, without any flag.
    written = magazine_csv(result, after=result.plan.order[0])
    again = rules.changed(loaded=read_pocket_table(Source("then.csv", written)), wide_pocket=None)
    tomorrow = plan_schedule(result.scenario.changed(scheduling=again.changed(effort=0)))
    start = {TOOLS[tool]: list(pockets) for tool, pockets in tomorrow.plan.start.items()}
    assert start == shift.after[shift.run[0]]


def the_week():
    """Its jobs, sizes and times, read here without the product's readers."""
    tools = list(csv.DictReader((WEEK / "tools.csv").read_text().splitlines()))
    orders = list(csv.DictReader((WEEK / "orders-with-rush.csv").read_text().splitlines()))
    jobs = {
        row["order"]: re.findall(r"(T\d+) M6", (WEEK / f"programs/{row['program']}.nc").read_text())
        for row in orders
    }
    sizes = {row["tool"]: int(row["size"]) for row in tools}
    seconds = {
        row["tool"]: float(row["switch seconds"] or 180 + 10 * int(row["size"])) for row in tools
    }
    return jobs, sizes, seconds, {row["order"]: row["due date"] for row in orders}


@pytest.mark.parametrize(("stop", "most"), [(0, 8_700), (900, 21_000)])
def test_the_week_from_order_book_to_replan(week, stop, most):
    jobs, sizes, seconds, due = the_week()
    rules = f"--order-within day --stop-seconds {stop} --json"
    files = f"{ALL_FORMATS} --magazine-after wo-507 --final-magazine wednesday.csv"
    _, plan, _ = week(f"week/orders.csv {rules} {files}")
    assert plan["seconds"] <= most
    assert (plan["notes"], plan["out_of_turn"]) == ([], [])
    for suffix, read in READERS.items():
        shift = carry_out(read(Path(f"sheet{suffix}").read_bytes()), jobs, sizes, 24, "ring")
        totals = shift.totals(seconds, stop)
        work = totals.pop("work")
        assert totals.items() <= plan.items()
        assert list(map(due.get, shift.run)) == sorted(map(due.get, list(jobs)[:15]))
    page = Path("sheet.html").read_text()
    told = re.findall(r"<span>([^<]*) of work</span>", page)
    assert told == [minutes(each) for each in work if each]
    assert len(re.findall(r"Setup \d+: change these, then run", page)) == plan["stops"] + 1
    assert "<b>T14</b>, Tap M4" in page
    assert "<b>WO-502</b> · program O1005.nc · quantity 200 · due Mon 4 Jan 2027" in page
    assert re.search(r"Made on \d{4}-\d\d-\d\d at .* from orders.csv, monday.csv, O1001.nc", page)

    assert plan["remaining"] == shift.run[shift.run.index("WO-507") + 1 :]
    header, *rows = (WEEK / "orders-with-rush.csv").read_text().splitlines()
    left = [row for row in rows if row.split(",")[0] in (*plan["remaining"], "WO-516")]
    Path("left.csv").write_text("\n".join([header, *left]))
    week(f"left.csv {rules} --setup-sheet then.csv", loaded="wednesday.csv")
    then = carry_out(read_csv(Path("then.csv").read_bytes()), jobs, sizes, 24, "ring")
    assert (then.start, then.run[0]) == (shift.after["WO-507"], "WO-516")


def test_a_saving_is_offered_only_if_it_keeps_the_due_dates(week):
    headline, _, _, hint, *_ = week("week/orders.csv")[1].splitlines()
    assert "50 switches (166.5 minutes); reordering within each due day would save 2" in headline
    assert "due later" not in headline
    assert "--order-within day" in hint


def test_a_job_out_of_turn_is_named_in_the_headline_and_on_the_sheet(week):
    plan = week(f"week/orders-with-rush.csv --effort 0.01 --json {ALL_FORMATS}")[1]
    told = "WO-516 is due Mon 4 Jan 2027 but runs after WO-513"
    assert all(told in text for text in (plan["finding"], *top_of_each_sheet()))


@given(st.lists(st.none() | st.dates(SUNDAY, SUNDAY + timedelta(3)), min_size=1, max_size=4))
def test_out_of_turn_means_after_any_job_that_is_due_later(days):
    for order in permutations(range(len(days))):
        dated = [job for job in order if days[job]]
        late = [j for at, j in enumerate(dated) if any(days[k] > days[j] for k in dated[:at])]
        assert [each.job for each in out_of_turn(order, days)] == late


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--order-within day --fixed WO-516", '"WO-516" is fixed at place 16'),
        ("--order-within day --max-delay 0", 'must wait for job "WO-516"'),
        ("--order-within month", "--order-within"),
        ("--wide-pocket middle", "only if it gives each wide tool's first pocket"),
        ("--magazine-after WO-507", "Add --final-magazine"),
        ("--magazine-after WO-9 --final-magazine f.csv", 'There is no job "WO-9"'),
    ],
)
def test_conflicts_are_named(week, flags, message):
    status, _, errors = week(f"week/orders-with-rush.csv {flags}")
    assert (status, message in errors) == (2, True)


def test_ordering_by_due_date_needs_dates(schedule):
    status, _, errors = schedule("log.csv --capacity 2 --order-within day")
    assert (status, "No job has a due date" in errors) == (2, True)


def test_due_dates_that_cannot_be_read_are_not_called_missing(week):
    Path("book.csv").write_text("order,program,due date\nA,O1001,Mon\nB,O1002,Tue\n")
    error = week("book.csv --order-within day")[2].split("Error:")[1]
    assert '"Mon", "Tue"' in error and "Add a column" not in error


def test_an_order_due_asap_does_not_run_last_in_silence(week):
    Path("book.csv").write_text("order,program,due date\nHOT,O1001,ASAP\nB,O1002,2027-01-04\n")
    plan = week(f"book.csv --order-within day --json {ALL_FORMATS}")[1]
    told = "HOT has no due date, so it runs last."
    assert plan["order"] == [1, 0]
    assert all(told in text for text in (plan["finding"], *top_of_each_sheet()))
    assert "runs last" not in week("book.csv --json")[1]["finding"]


@pytest.mark.parametrize(
    ("second", "day", "warned"), [("O1002", 4, True), ("O1002", 6, False), ("O1001", 4, False)]
)
def test_operations_of_one_order_that_change_places_are_named(week, second, day, warned):
    rows = f"A,O1001,2027-01-05\nB,O1003,2027-01-01\nA,{second},2027-01-0{day}\n"
    Path("book.csv").write_text(f"order,program,due date\n{rows}")
    plan = week(f"book.csv --order-within day --json {ALL_FORMATS}")[1]
    told = "The programs of A run in another sequence than listed."
    assert {told in text for text in (plan["finding"], *top_of_each_sheet())} == {warned}


def test_a_split_tool_is_named_with_the_remedy(schedule):
    line = f"split-job.csv --tools tools.csv --loaded full-magazine.csv --capacity 6 {ALL_FORMATS}"
    plan = schedule(f"{line} --json")[1]
    for text in (plan["finding"], *plan["notes"], *top_of_each_sheet()):
        assert "Big is split over pockets 2, 4 and 6" in text
        assert "--pockets ring" in text
    assert schedule(f"{line} --pockets ring --json")[1]["notes"] == []


def test_a_wide_tool_in_its_middle_pocket_blocks_both_neighbours(schedule):
    line = "middle-job.csv --tools tools.csv --loaded middle-magazine.csv --capacity 5 --json"
    unsaid, first, middle = (
        schedule(f"{line} --pockets ring {flag}")[1]
        for flag in ("", "--wide-pocket first", f"--wide-pocket middle {ALL_FORMATS}")
    )
    assert [plan["final"]["A"] for plan in (unsaid, first, middle)] == [[2], [2], [5]]
    assert "--wide-pocket middle" in unsaid["notes"][0]
    assert first["notes"] == middle["notes"] == []
    assert "Big is in pocket 3; keep 2 and 4 empty" in read_csv(Path("sheet.csv").read_bytes())


@pytest.mark.parametrize(("shape", "status"), [("ring", 2), ("row", 2), ("any", 0)])
def test_a_magazine_that_fits_only_the_other_reading_is_told(schedule, shape, status):
    Path("now.csv").write_text("pocket,tool\n1,C\n3,Big\n5,A\n")
    line = f"middle-job.csv --tools tools.csv --loaded now.csv --capacity 5 --pockets {shape}"
    ended, _, errors = schedule(line)
    assert (ended, "(--wide-pocket middle)" in errors) == (status, True)


def test_a_middle_pocket_cannot_be_the_end_of_a_row(schedule):
    Path("now.csv").write_text("pocket,tool\n1,Big\n2,A\n")
    flags = "--capacity 5 --pockets row --wide-pocket middle"
    errors = schedule(f"middle-job.csv --tools tools.csv --loaded now.csv {flags}")[2]
    assert 'now.csv, line 2: Tool "Big" takes 3 pockets around pocket 1' in errors


def test_the_operators_time_counts_the_loads(schedule):
    files = f"slow-job.csv --tools slow-tools.csv --loaded slow-magazine.csv {ALL_FORMATS}"
    plan = schedule(f"{files} --capacity 3 --slot-seconds 0 --json")[1]
    assert (plan["seconds"], plan["work_seconds"], plan["stops"]) == (180, 990, 0)
    assert all(
        "16.5 minutes of work" in text for text in (plan["finding"], *top_of_each_sheet()[1:])
    )
    assert rows_of(Path("sheet.csv").read_bytes())[-1]["work seconds"] == "990.0"


def test_what_was_left_out_tops_every_sheet(schedule):
    notes = schedule(f"variable_tool.nc --capacity 3 --json {ALL_FORMATS}")[1]["notes"]
    assert len(notes) == 2
    for text in (" ".join(notes), *top_of_each_sheet()):
        assert "A variable chooses the tool" in text
        assert "A subprogram or macro is called" in text


def test_an_order_for_nothing_is_left_out_with_a_note(schedule):
    plan = schedule("zero-quantity.csv programs --capacity 3 --json")[1]
    assert [step["name"] for step in plan["steps"]] == ["2"]
    assert ["quantity 0" in note for note in plan["notes"]] == [True]
    assert "nothing to run" in schedule("no-orders.csv programs --capacity 3")[2]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_sheet_with_notes_is_not_taken_for_a_magazine(schedule, suffix):
    schedule(f"variable_tool.nc --capacity 3 {ALL_FORMATS}")
    _, _, errors = schedule(f"variable_tool.nc --capacity 3 --loaded sheet{suffix}")
    assert ("this is a setup sheet" in errors) == (suffix == ".csv")
    assert ("Error" in errors) == (suffix == ".csv")  # the workbook has the final magazine


def test_a_saving_of_seconds_has_its_chart():
    instance = Instance([1, 1], [0, 1, 0])
    scenario = Scenario(capacity=1, data=OwnData(instance, "jobs"))
    quick = scenario.planner.changed(switch_seconds=5, slot_seconds=0)
    result = plan_schedule(scenario.changed(planner=quick))
    assert "would save 5 seconds" in finding(result)
    assert schedule_exhibit(result).charts[0].finding.endswith("saves 5 seconds")


def test_descriptions_and_programs_stay_text():
    data = OwnData(
        Instance([1], [0]),
        "<i>jobs",
        caveats=("=<i>note",),
        job_programs=("=<i>program",),
        tool_descriptions=("=<i>drill",),
    )
    result = plan_schedule(Scenario(capacity=1, data=data))
    assert b"<i>" not in SHEET_FORMATS[".html"](result)
    assert SHEET_FORMATS[".csv"](result).count(b"'=<i>") == 3
    book = load_workbook(BytesIO(SHEET_FORMATS[".xlsx"](result)))
    assert "f" not in {cell.data_type for row in book.active for cell in row}


def test_the_example_can_be_told_in_middle_pockets(schedule):
    status, output, _ = schedule("--example --wide-pocket middle --effort 0.01")
    assert (status, "Face 100 in pocket 3; keep 2 and 4 empty" in output) == (0, True)
