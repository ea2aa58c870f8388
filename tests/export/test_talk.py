import io
import re
import zipfile
from dataclasses import replace

import pptx
import pytest
from pptx.enum.dml import MSO_LINE

from toolswitch_core import Instance, simulate
from toolswitch_core.exhibits.collection import collect
from toolswitch_core.exhibits.talk.problem import problem_of
from toolswitch_core.exhibits.talk.rules import introducing
from toolswitch_core.export.deck import deck_pptx
from toolswitch_core.export.report import report_html
from toolswitch_core.export.spreadsheets import to_workbook
from toolswitch_core.policies import get_policy
from toolswitch_core.scenario import Axis, OwnData, Planner, Scenario
from toolswitch_core.scenario.presets import PRESETS

GENERATED = Scenario(benchmark="forward", replications=12, sweep=Axis(points=3))
LOG = Instance([1, 2, 1, 2, 1, 1, 1], [0, 1, 2, 3, 4, 5, 6, 0, 2, 1] * 30)
TIMED = Scenario(
    data=OwnData(LOG, "log"), capacity=5, cost="seconds", planner=Planner(currency="€")
)


def slides_of(scenario, exhibits):
    return list(pptx.Presentation(io.BytesIO(deck_pptx(scenario, exhibits))).slides)


def rows(slide):
    tables = [shape.table for shape in slide.shapes if shape.has_table]
    return [[cell.text for cell in row.cells] for table in tables for row in table.rows]


def text(slide):
    return " ".join(node.text or "" for node in slide.element.iter("{*}t"))


def place(slides, opening):
    return next(n for n, slide in enumerate(slides) if slide.shapes.title.text.startswith(opening))


@pytest.fixture(scope="module")
def generated():
    exhibits = collect(GENERATED)
    return exhibits, slides_of(GENERATED, exhibits)


@pytest.fixture(scope="module")
def timed():
    exhibits = collect(TIMED)
    return exhibits, slides_of(TIMED, exhibits)


def test_the_talk_runs_from_the_problem_to_an_appendix_on_example_prices(generated):
    exhibits, slides = generated
    compared, floor = exhibits[:2]
    story = ["The problem", "We compare", compared.finding, floor.finding, "What to conclude"]
    story += ["What these results assume", "Appendix", "Go from 100"]
    places = [place(slides, opening) for opening in story]
    assert (places[0], places) == (1, sorted(places))
    assert not any("a year" in text(slide) for slide in slides[: place(slides, "Appendix")])
    assert not any("a period" in slide.shapes.title.text for slide in slides)
    assert "<h2>Appendix: Capacity</h2>" in report_html(GENERATED, exhibits)


def test_generated_sizes_are_said_to_differ_between_runs(generated, timed):
    _, slides = generated
    assert "in this run." in text(slides[1])
    assert "new tool sizes, from 5 to 15 slots" in text(slides[place(slides, "What these")])
    assert not any("new tool sizes" in text(slide) for slide in timed[1])


def test_a_late_tool_in_generated_demand_does_not_end_the_talk():
    rare = Scenario(
        tools=40, periods=40, replications=3, benchmark="forward", planner=Planner(largest=110)
    )
    (advice,) = collect(rare, ["capacity"])
    assert advice.charts[1].finding.startswith("New tools are still appearing")
    titles = [slide.shapes.title.text for slide in slides_of(rare, [advice])]
    assert not any(title.startswith(("New tools", "That ")) for title in titles)


def test_a_slide_keeps_the_doubt_and_leaves_the_remedy_to_the_notes(timed):
    doubts = ["The dates cover 1.5 days.", "The log is too short.", "One more would pay too."]
    remedies = ["Say how much (--yearly-runs 52).", "Give a longer one if you can.", "Raise that."]
    warned = replace(timed[0][0], warnings=tuple(map(" ".join, zip(doubts, remedies, strict=True))))
    slide = slides_of(TIMED, [warned])[3]
    assert " ".join(doubts) in text(slide)
    for remedy in remedies:
        assert remedy not in text(slide)
        assert remedy in slide.notes_slide.notes_text_frame.text


def test_an_option_with_a_rule_that_was_not_compared_says_what_it_does(timed):
    options = next(table for each in timed[0] for table in each.tables if table.finding)
    options = replace(options, rows=[{"Rule": "Recency"}, {"Rule": "Time saver"}], note="")
    assert introducing(options, TIMED).note == f"Time saver: {get_policy('time-saver').rule}"


def test_every_line_is_introduced_before_it_is_drawn(generated):
    _, slides = generated
    introduced = {row[0] for row in rows(slides[place(slides, "We compare")])}
    chart = next(shape.chart for shape in slides[3].shapes if shape.has_chart)
    assert introduced == {series.name.partition(" (")[0] for series in chart.series}
    assert "Online floor" in introduced


def test_a_rise_at_a_shift_in_demand_gets_a_slide():
    shift = PRESETS["shift"].scenario.changed(benchmark="forward", policies=("wp",))
    slides = slides_of(shift, collect(shift, ["compare"]))
    assert place(slides, "When demand shifts") < place(slides, "What to conclude")


def test_advice_on_own_data_is_concluded_and_its_options_add_up(timed):
    exhibits, slides = timed
    assert "Appendix" not in [slide.shapes.title.text for slide in slides]
    advice = next(each.finding for each in exhibits if each.title == "Capacity")
    assert ["What to do", advice] in rows(slides[place(slides, "What to conclude")])
    head, *options = next(rows(slide) for slide in slides if "Your options" in text(slide))

    def euros(row, column):
        cell = row[head.index(column)]
        assert cell == "–" or "€" in cell
        return float(re.sub("[€,*]", "", cell.replace("−", "-").replace("–", "0")))

    assert len(options) > 1
    for row in options:
        cost = euros(row, "Cost a year")
        assert euros(row, "Downtime") + euros(row, "Write-off") == pytest.approx(cost)
        assert euros(options[0], "Cost a year") - cost == pytest.approx(euros(row, "Saves a year"))


def test_in_minutes_no_cost_is_in_slots_and_example_times_are_named(timed):
    exhibits, slides = timed
    axes = [text(shape.chart) for slide in slides for shape in slide.shapes if shape.has_chart]
    assert "Cost so far (minutes)" in " ".join(axes)
    assert "slots moved" not in " ".join([*axes, *map(text, slides)])
    with_minutes = [text(slide) for slide in slides if re.search("minutes|€", text(slide))]
    assert len(with_minutes) >= 7
    assert all("our example times" in each for each in with_minutes)
    book = zipfile.ZipFile(io.BytesIO(to_workbook(exhibits)))
    assert b"our example times" in book.read("xl/drawings/drawing1.xml")


@pytest.mark.parametrize("starts", [None, range(0, 301, 2)], ids=["calls", "jobs"])
def test_the_picture_shows_a_decision_that_the_rule_really_makes(starts):
    log = Instance(LOG.sizes, LOG.requests, job_starts=starts)
    problem = problem_of(Scenario(data=OwnData(log, "log"), capacity=5))
    period = int(re.search(r"period (\d+)", problem.request)[1])
    *before, step = simulate(log, 5, "wbd", steps=True).steps[:period]
    magazine = set()
    for each in before:
        magazine = (magazine - set(each.removed)) | set(each.loaded)
    for tiles, tools in (
        (problem.loaded, magazine),
        (problem.arriving, step.loaded),
        ([tile for tile in problem.loaded if tile.leaves], step.removed),
    ):
        assert tools
        assert {tile[:2] for tile in tiles} == {(log.names[t], log.sizes[t]) for t in tools}
    assert f"costs {2 * sum(log.sizes[t] for t in step.removed)} slots moved" in problem.price


def test_a_line_is_drawn_as_its_chart_says_whatever_plotly_is_told():
    (exhibit,) = collect(TIMED, ["compare"])
    for trace in exhibit.charts[0].figure["data"]:
        trace["line"] |= {"color": "#000000", "dash": "solid"}
        trace["meta"] |= {"colour": "#123456", "pattern": "dotted"}
    shapes = (shape for slide in slides_of(TIMED, [exhibit]) for shape in slide.shapes)
    lines = [each.format.line for each in next(s.chart for s in shapes if s.has_chart).series]
    assert {(str(line.color.rgb), line.dash_style) for line in lines} == {
        ("123456", MSO_LINE.ROUND_DOT)
    }


def test_the_notes_master_is_listed_where_the_schema_wants_it():
    deck = pptx.Presentation(io.BytesIO(deck_pptx(TIMED, [])))
    order = [child.tag.rpartition("}")[2] for child in deck.element]
    assert order[:3] == ["sldMasterIdLst", "notesMasterIdLst", "sldIdLst"]
    (link,) = deck.element.xpath("p:notesMasterIdLst/p:notesMasterId/@r:id")
    assert deck.part.related_part(link) is deck.part.notes_master_part
