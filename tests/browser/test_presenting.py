import io
import struct
from xml.etree import ElementTree

import openpyxl
import pandas as pd
import pytest
from PIL import Image, ImageSequence
from playwright.sync_api import expect
from pptx import Presentation

from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.compare import compare
from toolswitch_core.studies.floor import FLOOR

QUICK = "benchmark=forward&replications=4&seed=9"


def test_a_chart_downloads_as_png_svg_and_csv(tab):
    tab.open(f"?{QUICK}").press("Export")
    title = tab.page.get_by_role("textbox", name="Slide title")
    expect(title).to_have_value(tab.finding.inner_text())
    title.fill("Line <b>4</b> costs $5$")
    title.press("Enter")
    tab.settle()

    picture = tab.download("PNG")
    assert picture.startswith(b"\x89PNG")
    assert struct.unpack(">II", picture[16:24]) == (1920, 1080)
    words = " ".join(ElementTree.fromstring(tab.download("SVG")).itertext())
    assert all(
        text in words for text in ("Line <b>4</b> costs $5$", "K = 100", "seed 9", "Recency ")
    )
    data = pd.read_csv(io.BytesIO(tab.download("Data as CSV")))
    assert FLOOR in set(data["policy"])
    assert (
        data.loc[data["policy"] != FLOOR, "value"].tolist()
        == compare(Scenario(benchmark="forward", replications=4, seed=9))
        .cumulative["value"]
        .tolist()
    )


def test_the_report_renders_offline_and_the_workbook_opens(tab, open_offline):
    tab.open(f"report?{QUICK}")
    report = open_offline(tab.download("Report (HTML)"))
    findings = tab.page.get_by_test_id("stText").all_inner_texts()
    expect(report.locator(".finding")).to_have_text(findings)
    expect(report.locator("h2").last).to_have_text("Assumptions")
    charts = report.locator(".chart")
    assert charts.count() > len(findings)
    drawn = charts.filter(has=report.locator(".js-line, .barlayer .point"))
    expect(drawn).to_have_count(charts.count())
    assert report.pdf().startswith(b"%PDF")
    book = openpyxl.load_workbook(io.BytesIO(tab.download("All tables (XLSX)")))
    assert [cell.value for cell in book.active["B"][1:]] == findings


def test_capacity_is_an_appendix_to_tick_and_its_labels_are_whole(tab, open_offline):
    tab.open(f"report?{QUICK}")
    expect(tab.main.get_by_text("For a new magazine")).to_have_count(0)
    tab.main.get_by_text("Capacity", exact=True).click()
    expect(tab.settle().main.get_by_text("Appendix: Capacity")).to_be_visible()
    report = open_offline(tab.download("Report (HTML)"))
    chart = report.locator(".chart").filter(has_text="Write-off")
    edge = chart.bounding_box()
    for name in ("Downtime", "Write-off"):
        label = chart.locator(".annotation-text", has_text=name).bounding_box()
        assert label["x"] + label["width"] <= edge["x"] + edge["width"]


def test_the_slides_and_the_animation_open(tab):
    tab.open(f"report?{QUICK}")
    findings = tab.page.get_by_test_id("stText").all_inner_texts()
    deck = Presentation(io.BytesIO(tab.download("Slides (PPTX)")))
    assert deck.slide_width / deck.slide_height == pytest.approx(16 / 9, abs=0.001)
    slide = next(each for each in deck.slides if each.shapes.title.text == findings[0])
    chart = next(shape.chart for shape in slide.shapes if shape.has_chart)
    sheet = openpyxl.load_workbook(io.BytesIO(chart.part.chart_workbook.xlsx_part.blob)).active
    totals = compare(Scenario(benchmark="forward", replications=4, seed=9)).cumulative
    cells = {cell for row in sheet.values for cell in row}
    assert set(totals.groupby("policy")["value"].max()) <= cells
    assert "seed 9" in slide.notes_slide.notes_text_frame.text

    gif = Image.open(io.BytesIO(tab.download("Animation (GIF)")))
    assert gif.info["loop"] == 0
    assert len({frame.convert("RGB").tobytes() for frame in ImageSequence.Iterator(gif)}) > 8


def test_presentation_mode_enlarges_type_and_hides_controls(tab):
    def type_size():
        return tab.finding.evaluate("text => parseFloat(getComputedStyle(text).fontSize)")

    tab.open(f"tradeoffs?{QUICK}")
    before = type_size()
    tab.main.get_by_text("Present", exact=True).click()
    expect(tab.settle().sidebar).to_be_hidden()
    expect(tab.page.get_by_role("combobox").filter(visible=True)).to_have_count(0)
    assert type_size() > 1.25 * before
