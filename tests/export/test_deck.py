import io
import re

import numpy as np
import openpyxl
import pptx
import pytest
from PIL import Image

from toolswitch_core import Instance, simulate
from toolswitch_core.exhibits.collection import collect
from toolswitch_core.exhibits.paper import claims_exhibit, experiment_exhibit
from toolswitch_core.export.deck import deck_pptx
from toolswitch_core.scenario import Offer, OwnData, Planner, Scenario, View
from toolswitch_core.studies import paper

NAMES = ["<b>x</b>", "a&b", "$x$", "=1+1", "{=1}", "bell\a", "http://example.com"]
INSTANCE = Instance([1, 2, 1, 2, 1, 1, 1], [0, 1, 2, 3, 4, 5, 6, 0, 2, 1] * 30, names=NAMES)
SCENARIO = Scenario(data=OwnData(INSTANCE, "<i>log</i>"), capacity=5, view=View(show="winners"))


def opened(scenario, exhibits):
    return pptx.Presentation(io.BytesIO(deck_pptx(scenario, exhibits, "=Our <shop>")))


def charts(deck):
    return [shape.chart for slide in deck.slides for shape in slide.shapes if shape.has_chart]


@pytest.fixture(scope="module")
def exhibits():
    results = paper.reproduce(2)
    offers = SCENARIO.changed(planner=Planner(offers=(Offer(6, 500), Offer(9, 900))))
    return [
        *collect(SCENARIO),
        *collect(offers, ["capacity"]),
        claims_exhibit(results, paper.claims(results, None), 1),
        experiment_exhibit(results[0], 1),
    ]


@pytest.fixture(scope="module")
def deck(exhibits):
    return opened(SCENARIO, exhibits)


def test_each_finding_heads_a_wide_slide_with_the_assumptions_in_its_notes(deck, exhibits):
    assert deck.slide_width / deck.slide_height == pytest.approx(16 / 9)
    titles = [slide.shapes.title.text for slide in deck.slides]
    assert titles[0] == "=Our <shop>"
    for each in exhibits:
        assert (each.charts[0].finding if each.charts else each.finding) in titles
    for slide in deck.slides:
        notes = slide.notes_slide.notes_text_frame.text
        assert "Cost is twice the total size" in notes
        assert "Cost of a machine hour: 80 (our example)" in notes
        for shape in slide.shapes:
            assert 0 <= shape.left <= shape.left + shape.width <= deck.slide_width
            assert 0 <= shape.top <= shape.top + shape.height <= deck.slide_height


def test_a_line_ends_on_the_policys_cost(deck):
    _most_used, cumulative, *_ = charts(deck)
    ends = {series.name: list(series.values)[-1] for series in cumulative.series}
    assert ends["Recency (wbd)"] == simulate(INSTANCE, 5, "wbd").cost


def test_each_charts_sheet_holds_what_is_drawn_and_names_stay_text(deck):
    texts = set()
    for chart in charts(deck):
        sheet = openpyxl.load_workbook(io.BytesIO(chart.part.chart_workbook.xlsx_part.blob)).active
        cells = [cell for row in sheet.iter_rows() for cell in row]
        assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
        texts |= {cell.value for cell in cells}
        references = chart.element.xpath(".//c:numRef")
        assert references
        for reference in references:
            stored = np.ravel(sheet[re.sub(r".*!|\$", "", reference.xpath("*[1]")[0].text)])
            drawn = [float(value.text) for value in reference.iter("{*}v")]
            assert [cell.value for cell in stored] == pytest.approx(drawn)
    assert {name.replace("\a", " ") for name in NAMES} <= texts


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(tools=1, periods=1, replications=1),
        Scenario(capacity=1000, replications=2, policies=("naive",)),
        Scenario(data=OwnData(Instance([1], [0], times=["2024-05-01"]), "one call"), capacity=1),
    ],
    ids=["one request", "only naive", "one dated call"],
)
def test_a_scenario_in_which_nothing_happens_still_makes_a_deck(scenario):
    assert charts(opened(scenario, collect(scenario)))


def test_the_command_writes_the_deck_and_the_chosen_stretch_of_film(toolswitch):
    line = "report log.csv --capacity 2 --sections compare --pptx talk.pptx --gif film.gif"
    assert toolswitch(f"{line} --gif-periods 2-3")[0] == 0
    assert charts(pptx.Presentation("talk.pptx"))
    with Image.open("film.gif") as film:
        assert (film.info["loop"], film.n_frames > 2) == (0, True)
    status, _, errors = toolswitch(f"{line} --gif-periods 3")
    assert (status, "such as 20-27" in errors) == (2, True)
