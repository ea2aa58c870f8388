"""Tables, and the map of winners, as native tables."""

import re
import textwrap
from collections.abc import Mapping, Sequence

from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.slide import Slide
from pptx.table import Table
from pptx.util import Inches

from toolswitch_core.charts.theme import GREY, INK, Figure, faint
from toolswitch_core.export.deck.look import CHART_TEXT, LETTER, Box, colour, words, write

WHITE, STRIPE = "#FFFFFF", faint(GREY, 0.1)
LIST_SIZES, TABLE_SIZES = (20, 18, 16, 15, 14, 12), (18, 16, 15, 14, 13, 12, 11, 10)
CELL_MARGINS, MOST_PADDING = 0.2, 0.35
WIDE_LETTER = 1.2 * LETTER  # digits and bold letters, for a word that must not break
_NUMBER = re.compile(r"\W{0,2}\d[\d,.]*( ?\S{1,4})?")
Grid = Sequence[Sequence[str]]


def add_table(slide: Slide, rows: Sequence[Mapping[str, str]], box: Box) -> None:
    """In the largest type in which the table fits the box and no word or number is broken."""
    grid = [list(rows[0]), *(list(row.values()) for row in rows)]
    columns = list(zip(*grid, strict=True))
    longest = [max(map(len, " ".join(column).split()), default=1) for column in columns]
    wishes = [
        max(map(len, column)) - most + 1 for column, most in zip(columns, longest, strict=True)
    ]
    for size in TABLE_SIZES:
        least = [CELL_MARGINS + most * WIDE_LETTER * size / CHART_TEXT for most in longest]
        spare = box.width - sum(least)
        widths = [
            width + max(spare, 0) * wish / sum(wishes)
            for width, wish in zip(least, wishes, strict=True)
        ]
        heights = [_row_height(row, widths, size) for row in grid]
        if spare >= 0 and sum(heights) <= box.height:
            break
    table = _add(slide, grid, widths, box, size)
    _set_heights(table, heights, box)
    figures = [any(map(_NUMBER.fullmatch, column)) for column in columns]
    for number, row in enumerate(table.rows):
        for cell, is_figure in zip(row.cells, figures, strict=True):
            cell.fill.fore_color.rgb = colour(STRIPE if number % 2 else WHITE)
            cell.text_frame.paragraphs[0].alignment = PP_ALIGN.RIGHT if is_figure else PP_ALIGN.LEFT


def add_list(
    slide: Slide, grid: Grid, widths: Sequence[float], box: Box, colours: Sequence[str] = ()
) -> None:
    """Rows of running text, each led by a bold name, in the largest type that fits the box."""
    inches = [box.width * width / sum(widths) for width in widths]
    for size in LIST_SIZES:
        heights = [_row_height(row, inches, size) for row in grid]
        if sum(heights) <= box.height:
            break
    table = _add(slide, grid, widths, box, size)
    table.first_row = False
    _set_heights(table, heights, box)
    for number, (row, texts) in enumerate(zip(table.rows, grid, strict=True)):
        write(row.cells[0].text_frame, texts[0], size, colours[number] if colours else INK, True)
        for cell, text in list(zip(row.cells, texts, strict=True))[1:]:
            write(cell.text_frame, text, size)
        for cell in row.cells:
            cell.fill.fore_color.rgb = colour(WHITE if number % 2 else STRIPE)


def _row_height(texts: Sequence[str], inches: Sequence[float], size: float) -> float:
    letter = LETTER * size / CHART_TEXT
    lines = max(
        len(textwrap.wrap(text, max(int((width - CELL_MARGINS) / letter), 1)))
        for text, width in zip(texts, inches, strict=True)
    )
    return 0.1 + lines * 1.2 * size / 72


def _set_heights(table: Table, heights: Sequence[float], box: Box) -> None:
    padding = min(max(box.height - sum(heights), 0) / len(heights), MOST_PADDING)
    for row, height in zip(table.rows, heights, strict=True):
        row.height = Inches(height + padding)


def add_map(slide: Slide, figure: Figure, box: Box) -> None:
    across, up = (figure["layout"][side] for side in ("xaxis", "yaxis"))
    corner = f"↓ {words(up['title']['text'])}\n→ {words(across['title']['text'])}"
    grid = [[corner, *across["ticktext"]]]
    grid += [[label, *[""] * len(across["ticktext"])] for label in reversed(up["ticktext"])]
    colours = {}
    for trace in figure["data"]:
        cells = zip(trace["x"], trace["base"], trace["text"], trace["marker"]["color"], strict=True)
        for x, base, text, css in cells:
            row, column = len(grid) - 1 - round(base + trace["y"][0] / 2), x + 1
            grid[row][column], colours[row, column] = words(text), css
    for frame in figure["layout"]["shapes"]:
        row, column = len(grid) - 1 - round(frame["y0"] + 0.5), round(frame["x0"] + 0.5) + 1
        grid[row][column] = f"[ {grid[row][column]} ]"
    table = _add(slide, grid, [2.3, *[1.0] * len(across["ticktext"])], box, 14)
    for number, row in enumerate(table.rows):
        for column, cell in enumerate(row.cells):
            cell.fill.fore_color.rgb = colour(colours.get((number, column), WHITE))
            for paragraph in cell.text_frame.paragraphs:
                paragraph.alignment = PP_ALIGN.CENTER if column else PP_ALIGN.RIGHT


def _add(slide: Slide, grid: Grid, widths: Sequence[float], box: Box, size: float) -> Table:
    table = slide.shapes.add_table(len(grid), len(widths), *box.lengths).table
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Inches(box.width * width / sum(widths))
    for number, (row, texts) in enumerate(zip(table.rows, grid, strict=True)):
        for cell, text in zip(row.cells, texts, strict=True):
            write(cell.text_frame, text, size, bold=number == 0)
            cell.vertical_anchor = MSO_ANCHOR.MIDDLE
            cell.fill.solid()
    return table
