"""Homework from the Play page."""

from playwright.sync_api import expect


def test_the_page_writes_the_same_homework_as_the_command(tab, toolswitch, tmp_path):
    tab.open("play?seed=7").press("For the teacher")
    tab.click_text("Homework: a variant for each student")
    tab.enter("Students", 3)
    expect(tab.page.get_by_text("3 variants of 16 periods")).to_be_visible()
    assert toolswitch("exercise --seed 7 --variants 3 -o Sheets --key Key --moodle Moodle")[0] == 0
    for name in ("Sheets", "Moodle"):
        assert tab.download(name) == (tmp_path / name).read_bytes()
    assert tab.download("Worked key") == (tmp_path / "Key").read_bytes()
