"""`toolswitch exercise`: its variants, sheets, key and Moodle quiz."""

import random
import re
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.homework.student import Student
from toolswitch_core.policies import POLICIES
from toolswitch_core.studies.homework.variants import homework_policies

ODD_NAMES = ["<b>x</b>", "a&b", "]]>", "tap_____6", "Ø8", "F", "G", "H", "probe"]


@pytest.fixture
def few_draws(monkeypatch):
    monkeypatch.setattr("toolswitch_core.studies.homework.variants._SAMPLE", 12)
    monkeypatch.setattr("toolswitch_core.studies.homework.variants._PATIENCE", 50)


@pytest.fixture
def shop(toolswitch, few_draws):
    """The flags for a log with jobs of one or two tools, awkward names and a resident probe."""
    draw = random.Random(0)
    jobs = [draw.sample(ODD_NAMES, draw.choice([1, 1, 2])) for _ in range(300)]
    calls = (f"{number},{tool}\n" for number, job in enumerate(jobs, 1) for tool in job)
    Path("shop.csv").write_text("job,tool\n" + "".join(calls), "utf-8")
    rows = (f"{n},{1 + i % 3},{'yes' if n == 'probe' else 'no'}\n" for i, n in enumerate(ODD_NAMES))
    Path("sizes.csv").write_text("tool,size,resident\n" + "".join(rows), "utf-8")
    return "shop.csv --tools sizes.csv --capacity 10 --periods 10"


def worked_tables(html):
    """Each table's rows as `Student.rows` has them."""

    def row(cells):
        _, _, outcome, removed, held, cost, _ = map(unescape, cells)
        return outcome, set(removed.split(", ")) - {""}, set(held.split(", ")), int(cost)

    return [
        [row(re.findall("<td.*?>(.*?)</td>", line)) for line in re.findall("<tr><td>.*", table)]
        for table in html.split("<table")[1:]
    ]


@pytest.mark.parametrize("policy", homework_policies())
@pytest.mark.parametrize(
    "flags", ["", "--start full --size-max 1 --capacity 3", "{shop} --start full"]
)
def test_every_key_agrees_with_a_student_who_follows_the_sheet(toolswitch, shop, policy, flags):
    flags = flags.format(shop=shop) + " --length 4 --alpha 0.3" * (policy == "exp" and bool(flags))
    status, result, errors = toolswitch(
        f"exercise {flags} --policy {policy} --variants 6 --key key.html --json"
    )
    assert status == 0, errors
    tables = worked_tables(Path("key.html").read_text("utf-8"))
    assert len(tables) == 6
    for variant, table in zip(result["variants"], tables, strict=True):
        student = Student(policy, variant)
        assert student.rows == table
        assert student.cost == variant["cost"]
        assert student.choices == variant["choices"] >= 3


def test_every_rule_with_decisions_to_make_by_hand_is_offered():
    by_hand = {name for name, policy in POLICIES.items() if policy.by_hand}
    assert by_hand - set(homework_policies()) == {"naive"}


def test_a_class_gets_different_variants_that_are_equally_hard(toolswitch):
    variants = toolswitch("exercise --json")[1]["variants"]
    assert len({tuple(each["requests"]) for each in variants}) == 30
    assert len({each["choices"] for each in variants}) == 1
    costs = [each["cost"] for each in variants]
    assert len(set(costs)) > 5
    assert max(costs) <= min(costs) * 1.25 / 0.75
    for each in variants:
        plain = {name: value for name, value in each.items() if name != "max_set"}
        assert Student("wbd", each).ties == 0
        assert Student("fifo", plain).cost != each["cost"]
    assert not list(Path().glob("*.html"))


def test_the_seed_fixes_the_set_and_more_variants_only_add_to_it(toolswitch, few_draws):
    variants = toolswitch("exercise --variants 8 --json")[1]["variants"]
    assert toolswitch("exercise --variants 3 --json")[1]["variants"] == variants[:3]
    assert toolswitch("exercise --variants 3 --seed 9 --json")[1]["variants"] != variants[:3]


def test_tools_of_one_size_do_not_give_the_class_one_answer(toolswitch, few_draws):
    output = toolswitch("exercise --size-max 1 --policy lru --variants 12")[1]
    assert re.search(r"costs \d+ to \d+", output)
    assert "mark the table too" in output


def test_the_sheets_state_the_rule_and_keep_the_answers_and_the_seed_back(toolswitch, few_draws):
    status, output, _ = toolswitch("exercise --variants 2 --policy forward --seed 987654")
    assert status == 0
    assert output.startswith("2 variants of 16 periods")
    sheets, key = (Path(name).read_text("utf-8") for name in ("homework.html", "homework-key.html"))
    assert sheets.count("never needed again, take period 32") == 2
    assert sheets.count("<td></td>" * 4) == 2 * 16
    assert "987654" in key
    assert "987654" not in sheets
    assert re.search(r"Set (\w{4})", sheets)[1] == re.search(r"homework set (\w{4})", key)[1]


def test_typed_settings_are_kept_and_the_rest_suit_them(toolswitch, few_draws):
    line = "exercise --capacity 5 --size-max 2 --periods 20 --variants 3 --json"
    for variant in toolswitch(line)[1]["variants"]:
        assert (variant["capacity"], len(variant["requests"])) == (5, 20)
        assert set(variant["sizes"].values()) <= {1, 2}
    _, result, errors = toolswitch("exercise --preset set1 --variants 1 --json")
    assert len(result["variants"][0]["requests"]) == 16
    assert "--tool-count 7" in errors


def test_the_quiz_has_moodles_format(toolswitch, shop):
    line = f"exercise {shop} --variants 3 --moodle quiz.xml -o sheets.html --json"
    variants = toolswitch(line)[1]["variants"]
    assert Path("quiz.xml").read_bytes().startswith(b'<?xml version="1.0" encoding="UTF-8"?>\n')
    quiz = ElementTree.parse("quiz.xml").getroot()
    category, *questions = quiz
    assert (quiz.tag, category.get("type")) == ("quiz", "category")
    assert category.findtext("category/text").startswith("$course$/")
    assert len({question.findtext("name/text") for question in questions}) == 3
    for question, variant in zip(questions, variants, strict=True):
        student = Student("wbd", variant)
        assert question.get("type") == "numerical"
        assert question.findtext("answer[@fraction='100']/text") == str(student.cost)
        assert question.findtext("answer/tolerance") == "0"
        feedback = question.findtext("generalfeedback[@format='html']/text")
        assert worked_tables(feedback) == [student.rows]
        text = question.findtext("questiontext[@format='html']/text")
        requests = re.findall(r"<tr><td>\d+</td><td>(.*?)</td></tr>", text)
        assert [unescape(each).split(", ") for each in requests] == variant["requests"]
        assert "<b>x</b>" not in text + feedback
        assert "_____" not in text
    assert "<b>x</b>" not in Path("sheets.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--policy adaptive", "cannot be followed by hand"),
        ("--policy random", "wbd, wp, exp, lru"),
        ("--policy naive", "nothing to decide"),
        ("--policy best", 'no policy "best"'),
        ("--variants 0", "from 1 to 200"),
        ("--variants 201", "from 1 to 200"),
        ("--periods 200", "60 or fewer"),
        ("--capacity 1", "real choices"),
        ("--tool-count 2", "Use at least 3"),
        ("--tool-count 40 --size-max 1 --capacity 14 --periods 60", "too many by hand"),
        ("log.csv --capacity 2", "only 1 fair variant"),
        ("{shop} --variants 200", "Ask for no more than that"),
        ("-o same.html --key same.html", "overwrite"),
        ("-o sheets.pdf", "sheets.html"),
    ],
)
def test_what_cannot_work_is_refused_and_nothing_is_written(toolswitch, shop, flags, message):
    status, output, errors = toolswitch(f"exercise {flags.format(shop=shop)}")
    assert (status, output) == (2, "")
    assert message in errors
    assert not list(Path().glob("*.html"))


def test_the_seed_that_anyone_would_try_is_pointed_out(toolswitch, few_draws):
    assert "--seed" in toolswitch("exercise --policy lru --variants 1")[1]
    assert "--seed" not in toolswitch("exercise --policy lru --variants 1 --seed 4711")[1]


def test_no_flag_is_ignored_in_silence(toolswitch, few_draws):
    idle = "--cost seconds --replications 5 --benchmark optimal --alpha 0.1 --max-set 2"
    idle += " --window 3 --time-limit 5 --policies wp --batch-size 2"
    _, result, errors = toolswitch(f"exercise --policy lru --variants 1 {idle} --json")
    assert all(flag in errors for flag in idle.split()[::2])
    assert toolswitch("exercise --policies lru --variants 1 --json")[1:] == (result, "")
