"""Which slides there are, and the words round each picture."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from io import BytesIO
from typing import NamedTuple, get_args

import pptx
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.presentation import Presentation
from pptx.slide import Slide
from pptx.util import Inches

from toolswitch_core.charts.theme import INK, VERMILION, Figure, legible
from toolswitch_core.exhibits.assumptions import assumptions
from toolswitch_core.exhibits.parts import Chart, Exhibit, Part, Statement, Table
from toolswitch_core.exhibits.talk.audience import for_audience
from toolswitch_core.exhibits.talk.basis import APPENDIX_NOTE, demand_in_words, main_assumptions
from toolswitch_core.exhibits.talk.problem import Problem, problem_of
from toolswitch_core.exhibits.talk.rules import Rule, rules_drawn, rules_headline
from toolswitch_core.exhibits.words import caption
from toolswitch_core.export.deck.bar_chart import add_areas, add_bars
from toolswitch_core.export.deck.line_chart import add_lines, key_to
from toolswitch_core.export.deck.look import QUIET, Box, add_text, storable, write
from toolswitch_core.export.deck.magazine import add_problem
from toolswitch_core.export.deck.marks import add_marks
from toolswitch_core.export.deck.tables import add_list, add_map, add_table
from toolswitch_core.export.report import DEFAULT_TITLE
from toolswitch_core.scenario import Scenario

WIDTH, HEIGHT, MARGIN = 40 / 3, 7.5, 0.55
TITLE = Box(MARGIN, 0.3, WIDTH - 2 * MARGIN, 0.95)
SMALL_PRINT, SMALL_LINE, LETTERS_A_LINE, MOST_WARNING_LINES = 12, 0.21, 165, 4
_COVER, _TITLE_ONLY = 0, 5  # layouts of python-pptx's template
RULES_A_SLIDE = 10
_NUMBER_FIELD = "{B6F15528-21DE-4FAA-801E-634DDDAF4B2B}"  # any GUID will do
_UNBROKEN_EQUALS = "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"
_QUESTION = "Which tool should leave when the magazine is full?"


class Finding(NamedTuple):
    headline: str
    exhibit: Exhibit
    shown: Chart | Table | None


def deck_pptx(scenario: Scenario, exhibits: Sequence[Exhibit], title: str = DEFAULT_TITLE) -> bytes:
    """A talk: the problem, the rules, the findings, what to conclude, and the assumptions."""
    deck = _wide_deck(title)
    context, findings, appendix = (
        [each for each in exhibits if each.part == part] for part in get_args(Part)
    )
    if not findings:  # the appendix is all that was asked for
        findings, appendix = appendix, []
    _add_cover(deck, title, f"{_QUESTION}\n{demand_in_words(scenario)}")
    _add_problem(deck, problem_of(scenario))
    _add_findings(deck, context)
    _add_rules(deck, rules_drawn(scenario, findings))
    _add_findings(deck, findings)
    _add_conclusions(deck, scenario, findings)
    basis = main_assumptions(scenario, findings)
    _add_statements(deck, "What these results assume", basis, "", topic_width=0.16)
    if appendix:
        _add_cover(deck, "Appendix", APPENDIX_NOTE)
        _add_findings(deck, appendix)
    assumed = storable("\n".join(["", *assumptions(scenario, exhibits)]))
    for slide in deck.slides:
        slide.notes_slide.notes_text_frame.text += f"\n{assumed}"
    _list_notes_master(deck)
    content = BytesIO()
    deck.save(content)
    return content.getvalue()


def _add_cover(deck: Presentation, title: str, subtitle: str) -> None:
    slide = deck.slides.add_slide(deck.slide_layouts[_COVER])
    write(slide.shapes.title.text_frame, title, 40 if len(title) < 100 else 24, bold=True)
    write(slide.placeholders[1].text_frame, subtitle, 20, QUIET)
    _add_notes(slide, [subtitle])


def _add_problem(deck: Presentation, problem: Problem) -> None:
    slide = _add_slide(deck, problem.headline)
    add_problem(slide, problem, _body(_add_small_print(slide, problem.caption)))
    _add_notes(slide, [problem.setting, problem.request, problem.choice, problem.price])


def _add_rules(deck: Presentation, rules: Sequence[Rule]) -> None:
    if not rules:
        return
    a_slide = math.ceil(len(rules) / math.ceil(len(rules) / RULES_A_SLIDE))
    for first in range(0, len(rules), a_slide):
        slide = _add_slide(deck, rules_headline(rules) + " (continued)" * bool(first))
        shown = rules[first : first + a_slide]
        grid = [(rule.name, rule.does, rule.needs) for rule in shown]
        colours = [legible(rule.colour) for rule in shown]
        add_list(slide, grid, (2.7, 7, 2.6), _body(HEIGHT - MARGIN), colours)
        _add_notes(slide, [f"{rule.name}: {rule.does} ({rule.needs})" for rule in shown])


def _add_findings(deck: Presentation, exhibits: Sequence[Exhibit]) -> None:
    for exhibit in exhibits:
        for finding in _findings(exhibit):
            slide = _add_slide(deck, finding.headline)
            _fill(slide, finding)
            note = finding.shown.note if isinstance(finding.shown, Table) else ""
            said = [exhibit.finding, exhibit.detail, *exhibit.warnings, note, exhibit.caption]
            _add_notes(slide, said)


def _add_conclusions(deck: Presentation, scenario: Scenario, exhibits: Sequence[Exhibit]) -> None:
    if conclusions := [each for exhibit in exhibits for each in exhibit.conclusions]:
        _add_statements(deck, "What to conclude", conclusions, caption(scenario), topic_width=0.22)


def _add_statements(
    deck: Presentation, title: str, lines: Sequence[Statement], foot: str, topic_width: float
) -> None:
    slide = _add_slide(deck, title)
    add_list(
        slide,
        [(topic.replace(" = ", _UNBROKEN_EQUALS), text) for topic, text in lines],
        (topic_width, 1 - topic_width),
        _body(min(_add_small_print(slide, foot), HEIGHT - MARGIN)),
    )
    _add_notes(slide, [f"{line.topic}\n{line.text}" for line in lines])


def _list_notes_master(deck: Presentation) -> None:
    """python-pptx adds a notes master, but leaves it out of the presentation's list of masters."""
    link = deck.part.relate_to(deck.part.notes_master_part, RELATIONSHIP_TYPE.NOTES_MASTER)
    entry = f'<p:notesMasterId r:id="{link}"/>'
    listed = parse_xml(f"<p:notesMasterIdLst {nsdecls('p', 'r')}>{entry}</p:notesMasterIdLst>")
    if not deck.element.xpath("p:notesMasterIdLst"):
        deck.element.xpath("p:sldMasterIdLst")[0].addnext(listed)


def _wide_deck(title: str) -> Presentation:
    """The template is 4:3, so its layouts are stretched; slides added later then fit too."""
    deck = pptx.Presentation()
    stretch = Inches(WIDTH) / (deck.slide_width or 1)
    shapes = [shape for page in (deck.slide_master, *deck.slide_layouts) for shape in page.shapes]
    places = [(each.left, each.top, each.width, each.height) for each in shapes]
    for shape, (left, top, width, height) in zip(shapes, places, strict=True):
        shape.left, shape.width = round(left * stretch), round(width * stretch)
        shape.top, shape.height = top, height
    heading = deck.slide_layouts[_TITLE_ONLY].placeholders[0]
    heading.left, heading.top, heading.width, heading.height = TITLE.lengths
    deck.slide_width, deck.slide_height = round(Inches(1) * WIDTH), Inches(HEIGHT)
    deck.element.xpath("p:sldSz")[0].attrib.pop("type", None)
    about = deck.core_properties
    about.title, about.comments = storable(title)[:255], ""
    about.author = about.last_modified_by = "toolswitch"
    return deck


def _findings(exhibit: Exhibit) -> Iterator[Finding]:
    """The exhibit's answer, then each table and chart that makes a point of its own."""
    charts, tables = list(exhibit.charts), [table for table in exhibit.tables if table.rows]
    if charts and _has_native_form(charts[0].figure):
        yield Finding(charts[0].finding or exhibit.finding, exhibit, charts.pop(0))
    else:
        yield Finding(exhibit.finding, exhibit, tables.pop(0) if tables else None)
    yield from (Finding(table.finding, exhibit, table) for table in tables if table.finding)
    for chart in charts:
        if chart.finding and not chart.aside and _has_native_form(chart.figure):
            yield Finding(chart.finding, exhibit, chart)


def _has_native_form(figure: Figure) -> bool:
    """PowerPoint has no heat map, and no chart of tools against time."""
    traces = figure["data"]
    drawable = all(each["type"] in ("scatter", "bar") and "base" not in each for each in traces)
    return bool(traces) and (drawable or _is_map(figure))


def _is_map(figure: Figure) -> bool:
    return all("base" in trace and "text" in trace for trace in figure["data"])


def _add_slide(deck: Presentation, headline: str) -> Slide:
    slide = deck.slides.add_slide(deck.slide_layouts[_TITLE_ONLY])
    frame = slide.shapes.title.text_frame
    size = 28 if len(headline) <= 60 else 24 if len(headline) <= 135 else 19
    write(frame, headline, size, bold=True)
    frame.vertical_anchor, frame.auto_size = MSO_ANCHOR.MIDDLE, MSO_AUTO_SIZE.NONE
    frame.margin_left, frame.paragraphs[0].alignment = Inches(0), PP_ALIGN.LEFT
    _add_number(slide, len(deck.slides))
    return slide


def _add_number(slide: Slide, number: int) -> None:
    """As a field, so that it stays right when slides are moved."""
    box = Box(WIDTH - MARGIN, HEIGHT - 0.5, MARGIN - 0.15, SMALL_LINE)
    add_text(slide, box, str(number), SMALL_PRINT, QUIET, PP_ALIGN.RIGHT)
    (run,) = slide.shapes[-1].element.xpath(".//a:r")
    field = parse_xml(f'<a:fld {nsdecls("a")} id="{_NUMBER_FIELD}" type="slidenum"/>')
    field.extend(run)
    run.getparent().replace(run, field)


def _body(foot: float, below_title: float = 0.05) -> Box:
    top = TITLE.top + TITLE.height + below_title
    return TITLE._replace(top=top, height=foot - top - 0.05)


def _fill(slide: Slide, finding: Finding) -> None:
    headline, exhibit, shown = finding
    if shown:
        about = exhibit.finding if shown.title == headline else shown.title
        place = TITLE._replace(top=TITLE.top + TITLE.height, height=0.4)
        add_text(slide, place, about, 16 if len(about) < 110 else 13, QUIET)
    key = key_to(shown.figure) if isinstance(shown, Chart) else ""
    note = shown.note if isinstance(shown, Table) else ""
    foot = _add_small_print(slide, f"{key} {exhibit.caption}", for_audience(exhibit.warnings), note)
    box = _body(foot, below_title=0.45)
    if isinstance(shown, Chart):
        _draw(slide, shown.figure, box)
    elif shown:
        add_table(slide, shown.rows, box)
    else:
        add_text(slide, box, exhibit.detail, 20)


def _draw(slide: Slide, figure: Figure, box: Box) -> None:
    if _is_map(figure):
        add_map(slide, figure, box)
        return
    first = figure["data"][0]
    add = add_bars if first["type"] == "bar" else add_areas if "stackgroup" in first else add_lines
    add_marks(slide, figure, add(slide, figure, box))


def _add_small_print(slide: Slide, source: str, warnings: str = "", note: str = "") -> float:
    """From the foot of the slide upwards. Returns where it ends."""
    top = HEIGHT - 0.25
    for text, css in ((source, QUIET), (warnings, legible(VERMILION)), (note, INK)):
        lines = textwrap.wrap(
            text.strip(), LETTERS_A_LINE, max_lines=MOST_WARNING_LINES, placeholder=" … (see notes)"
        )
        if lines:
            height = SMALL_LINE * len(lines)
            top -= height + 0.03
            add_text(
                slide, TITLE._replace(top=top, height=height), " ".join(lines), SMALL_PRINT, css
            )
    return top


def _add_notes(slide: Slide, paragraphs: Sequence[str]) -> None:
    slide.notes_slide.notes_text_frame.text = storable("\n".join(filter(None, paragraphs)))
