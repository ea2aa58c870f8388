"""The problem's slide: the magazine at one decision, in shapes that can be edited."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.slide import Slide
from pptx.util import Inches, Pt

from toolswitch_core.charts.theme import BLUE, GREY, INK, VERMILION, tint
from toolswitch_core.exhibits.talk.problem import Problem, Tile
from toolswitch_core.exhibits.words import count
from toolswitch_core.export.deck.look import CHART_TEXT, LETTER, Box, add_text, colour, write
from toolswitch_core.export.deck.marks import flat_shape

TILES_A_ROW, MOST_ROWS, MOST_ARRIVING = 14, 3, 4
NARROWEST = 1 / 15  # of a row, so that a small tool's name can be read
GAP, TILE_HEIGHT, TEXT = 0.06, 0.95, 20
_STAYS, _LEAVES, _ARRIVES, _FREE = (
    tint(GREY, 0.3),
    tint(VERMILION, 0.5),
    tint(BLUE, 0.45),
    "#FFFFFF",
)


class Block(NamedTuple):
    """A tool, several tools or free room. `weight` is its width, in slots."""

    name: str
    size: int
    weight: float
    css: str


def add_problem(slide: Slide, problem: Problem, box: Box) -> None:
    add_text(slide, box._replace(height=0.75), problem.setting, TEXT)
    rows = _rows(_blocks(problem))
    scales = [(box.width - GAP) / sum(block.weight for block in row) for row in rows]
    height = min(TILE_HEIGHT, 1.8 / len(rows))
    top = box.top + (0.9 if len(rows) > 1 else 1.2)
    _add_request(slide, problem, box._replace(top=top, height=0.75), scales[0])
    rack = box._replace(top=top + 1.2, height=len(rows) * (height + GAP) + GAP)
    flat_shape(slide, MSO_SHAPE.RECTANGLE, rack, INK).name = "Magazine"
    for number, (row, scale) in enumerate(zip(rows, scales, strict=True)):
        left = rack.left + GAP
        for block in row:
            place = Box(
                left, rack.top + GAP + number * (height + GAP), block.weight * scale, height
            )
            _add_block(slide, block, place._replace(width=place.width - GAP))
            left += place.width
    below = rack.top + rack.height + 0.1
    said = "\n".join(filter(None, [problem.choice, problem.price]))
    place = box._replace(top=below, height=box.top + box.height - below)
    add_text(slide, place, said, TEXT if len(said) < 220 else 16)


def _add_request(slide: Slide, problem: Problem, box: Box, scale: float) -> None:
    """The missing tools above the magazine, with an arrow into it."""
    left = box.left
    shown = list(problem.arriving)
    if len(shown) > MOST_ARRIVING:
        shown, rest = shown[: MOST_ARRIVING - 1], shown[MOST_ARRIVING - 1 :]
        shown.append(Tile(f"{len(rest):,} more", sum(tile.size for tile in rest)))
    for tile in shown:
        width = min(max(tile.size * scale, 1), 5 / len(shown))
        place = box._replace(left=left, width=width)
        _add_block(slide, Block(tile.name, tile.size, tile.size, _ARRIVES), place)
        left += width + GAP
    if problem.arriving:
        arrow = Box((box.left + left) / 2 - 0.2, box.top + box.height + 0.06, 0.36, 0.33)
        flat_shape(slide, MSO_SHAPE.DOWN_ARROW, arrow, BLUE)
        left += 0.2
    beside = box._replace(left=left, width=box.left + box.width - left)
    add_text(slide, beside, problem.request, TEXT if len(problem.request) < 110 else 14)


def _blocks(problem: Problem) -> list[Block]:
    """In a large magazine, one block stands for most of the tools that stay."""
    most = TILES_A_ROW * MOST_ROWS - 2
    ranked = sorted(problem.loaded, key=lambda tile: not tile.leaves)
    drawn, others = (ranked[: most - 2], ranked[most - 2 :]) if len(ranked) > most else (ranked, [])
    blocks = [_block(tile) for tile in (drawn if others else problem.loaded)]
    widest = 3 * max(block.weight for block in blocks) if blocks else 1
    if others:
        slots = sum(tile.size for tile in others)
        blocks.append(Block(f"{len(others):,} more tools", slots, min(slots, widest), _STAYS))
    if problem.free:
        blocks.append(Block("free", problem.free, min(problem.free, widest), _FREE))
    return blocks


def _block(tile: Tile) -> Block:
    return Block(tile.name, tile.size, tile.size, _LEAVES if tile.leaves else _STAYS)


def _rows(blocks: Sequence[Block]) -> list[list[Block]]:
    """Rows of about equal length."""
    rows: list[list[Block]] = [[] for _ in range(math.ceil(len(blocks) / TILES_A_ROW))]
    least = NARROWEST * sum(block.weight for block in blocks) / len(rows)
    blocks = [block._replace(weight=max(block.weight, least)) for block in blocks]
    length, filled = sum(block.weight for block in blocks) / len(rows), 0.0
    for block in blocks:
        rows[int((filled + block.weight / 2) / length)].append(block)
        filled += block.weight
    return [row for row in rows if row]


def _add_block(slide: Slide, block: Block, box: Box) -> None:
    shape = flat_shape(slide, MSO_SHAPE.RECTANGLE, box, block.css)
    leaves = block.css == _LEAVES
    if leaves:
        shape.line.color.rgb, shape.line.width = colour(VERMILION), Pt(3)
    longest = max(len(block.name), len(count(block.size, "slot")))
    size = min(max(int(CHART_TEXT * box.width / (LETTER * longest)), 10), 18, int(24 * box.height))
    room = max(int(box.width * CHART_TEXT / (LETTER * size)), 2)
    name = block.name if len(block.name) <= room else f"{block.name[: room - 1]}…"
    frame = shape.text_frame
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = Inches(0)
    frame.word_wrap, frame.vertical_anchor = False, MSO_ANCHOR.MIDDLE
    write(frame, f"{name}\n{count(block.size, 'slot')}", size, bold=leaves)
    for paragraph in frame.paragraphs:
        paragraph.alignment = PP_ALIGN.CENTER
