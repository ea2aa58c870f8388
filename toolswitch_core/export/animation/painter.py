"""The frames of one step: the tape, and each policy's magazine as tools leave and come."""

from collections.abc import Iterable, Iterator
from math import ceil, cos, pi, sin
from textwrap import wrap
from typing import NamedTuple

from PIL import Image

from toolswitch_core.charts.theme import INK, VERMILION, style
from toolswitch_core.exhibits.decisions import Narrator
from toolswitch_core.exhibits.film import (
    film_decimals,
    future_in_words,
    past_in_words,
    tool_colour,
    total_wording,
)
from toolswitch_core.exhibits.words import count, policy_name
from toolswitch_core.export.animation import canvas
from toolswitch_core.export.animation.canvas import GOOD, LINE, PANEL, PAPER, QUIET, Box, Canvas
from toolswitch_core.export.animation.lettering import Lettering
from toolswitch_core.studies.classroom.film import Film, Reel
from toolswitch_core.studies.units import cost_unit

# In pixels. The picture is as wide as a slide, and at most as high.
WIDTH, MOST_HEIGHT, MARGIN = 1280, 720, 24
TAPE_TOP, TAPE_HEIGHT, NOW_WIDTH = 16, 88, 250
HEADER, FOOTER, SIDE = 118, 34, 170
WORDS, LANE = 40, 42
TALLEST_ROW, LOWEST_ROW = 72, 26
RIGHT = WIDTH - MARGIN
STRIP_LEFT = MARGIN + SIDE
STRIP_WIDTH = RIGHT - STRIP_LEFT
TWO_LINE_TYPE = 17
NAME_TYPE = 18  # a magazine is wrapped into rows until names fit at this size


class Moment(NamedTuple):
    """`out` and `into` run from 0 to 1, as tools leave and others come."""

    out: float
    into: float
    milliseconds: int


class Painter:
    def __init__(self, film: Film, caption: str, winner: str | None = None) -> None:
        self._film, self._letters, self._winner = film, Lettering(), winner
        self._totals = [_totals_in_words(film, reel) for reel in film.reels]
        instance, capacity = film.instance, film.scenario.capacity
        self._sizes: list[int] = instance.sizes.tolist()
        self._names = [self._letters.name(name, n) for n, name in enumerate(instance.names, 1)]
        self._narrators = [
            Narrator(reel.policy, instance, film.scenario.options, self._names)
            for reel in film.reels
        ]
        self._places = [list(_places(reel)) for reel in film.reels]
        shown = {tool for places in self._places for tools in places for tool in tools}
        shown |= {tool for period in film.window for tool in instance.job(period - 1)}
        if not all(self._letters.can_draw(instance.names[tool]) for tool in shown):
            caption = f"#n is the nth tool: no font here can write its name · {caption}"
        self._caption = caption
        self._palette = canvas.palette(
            [style(reel.policy.name).colour for reel in film.reels]
            + list(dict.fromkeys(map(tool_colour, range(instance.tool_count))))
        )

        room = (MOST_HEIGHT - HEADER - FOOTER) // len(film.reels) - WORDS - LANE
        slot = max(
            (self._width(self._names[t], NAME_TYPE) / self._sizes[t] for t in shown), default=1
        )
        rows = min(ceil(capacity * slot / STRIP_WIDTH), room // LOWEST_ROW, capacity)
        self._per_row = ceil(capacity / rows)
        rows = ceil(capacity / self._per_row)
        self._pitch = min(room // rows, TALLEST_ROW)
        self._card = WORDS + rows * self._pitch + LANE
        self._height = HEADER + len(film.reels) * self._card + FOOTER

    def frames(self, index: int, moments: Iterable[Moment]) -> Iterator[Image.Image]:
        """Those of the window's step `index`."""
        cards, height = range(len(self._film.reels)), self._height
        backdrop = Canvas(Image.new("RGB", (WIDTH, height), PAPER), self._letters)
        self._tape(backdrop, self._film.window[index])
        backdrop.text((MARGIN, height - FOOTER, RIGHT, height), self._caption, 16, QUIET)
        for card in cards:
            self._surroundings(backdrop, card, index)
        for moment in moments:
            frame = Canvas(backdrop.image.copy(), self._letters)
            for card in cards:
                self._magazine(frame, card, index, moment)
            yield frame.image.quantize(palette=self._palette, dither=Image.Dither.NONE)

    def _width(self, text: str, size: int) -> float:
        """Of a tile with this text."""
        return self._letters.width(text, size, bold=True) + size * 0.6

    def _tape(self, on: Canvas, period: int) -> None:
        film, top, bottom = self._film, TAPE_TOP, TAPE_TOP + TAPE_HEIGHT
        left, right, middle = (WIDTH - NOW_WIDTH) // 2, (WIDTH + NOW_WIDTH) // 2, TAPE_TOP + 38
        on.pen.rounded_rectangle((left, top, right, bottom), 10, None, INK, 3)
        on.pen.rounded_rectangle((right + 10, top, RIGHT, bottom), 10, PANEL)
        on.text((left, top, right, middle), f"Period {period:,} needs", 22, bold=True, align=0.5)
        on.text((MARGIN, top, left - 12, middle), past_in_words(film, period), 20, QUIET, align=1)
        on.text((right + 22, top, RIGHT - 8, middle), future_in_words(film), 20, QUIET)
        text, colour = self._job(period)
        if len(job := film.instance.job(period - 1)) == 1:
            text += f", {count(self._sizes[job[0]], 'slot')}"
        on.tile((left + 12, middle, right - 12, bottom - 10), text, colour)

        sight = max(narrator.sight for narrator in self._narrators)
        for way, edge, end in ((-1, left - 10, 0), (1, right + 20, film.instance.periods + 1)):
            for other in range(period + way, end, way):
                text, colour = self._job(other) if other - period <= sight else ("?", PAPER)
                width = round(min(max(self._width(text, 22), 56), 200))
                first, last = sorted((edge, edge + way * width))
                if first < MARGIN or last > RIGHT - 6:
                    break
                on.tile((first, middle + 3, last, bottom - 13), text, colour)
                edge += way * (width + 6)

    def _job(self, period: int) -> tuple[str, str]:
        job = self._film.instance.job(period - 1)
        if len(job) == 1:
            return self._names[job[0]], tool_colour(job[0])
        names = " + ".join(self._names[tool] for tool in job)
        return names if 0 < len(names) <= 16 else count(len(job), "tool"), PAPER

    def _surroundings(self, on: Canvas, card: int, index: int) -> None:
        """The policy's name, its words and its empty slots."""
        reel, top = self._film.reels[card], HEADER + card * self._card
        on.pen.line((MARGIN, top, RIGHT, top), LINE)
        on.pen.rectangle((MARGIN, top + 10, MARGIN + 5, top + 96), style(reel.policy.name).colour)
        name = policy_name(reel.policy.name, reel.proven)
        lines = wrap(name, 16 if len(name) > 20 else 13, max_lines=2, placeholder="..")
        for number, line in enumerate(lines):
            upper = top + 8 + 27 * number
            on.text((MARGIN + 14, upper, STRIP_LEFT - 8, upper + 27), line, 24, bold=True)
        if reel.policy.name == self._winner:
            on.pen.polygon(_star(MARGIN + 7, top + 110, 8), QUIET)
            on.text(
                (MARGIN + 18, top + 100, STRIP_LEFT - 4, top + 120), "Winner on Compare", 15, QUIET
            )
        scene, split = reel.scenes[index], STRIP_LEFT + 62
        outcome, ink = ("Miss", VERMILION) if scene.loaded else ("Hit", GOOD)
        on.text((STRIP_LEFT, top, split, top + WORDS), outcome, 22, ink, bold=True)
        self._sentence(on, (split, top, RIGHT, top + WORDS), self._narrators[card].step(scene))
        slot = STRIP_WIDTH / self._per_row
        for left, high, right, low in self._pieces(card, 0, self._film.scenario.capacity):
            on.pen.rounded_rectangle((left, high, right, low), 5, PANEL, LINE)
            for column in range(1, round((right - left) / slot) if slot >= 7 else 0):
                on.pen.line((left + column * slot, high, left + column * slot, low), LINE)

    def _sentence(self, on: Canvas, box: Box, text: str) -> None:
        """On one line, or on two if one would need smaller type than they do."""
        left, top, right, bottom = box
        if self._letters.width(text, TWO_LINE_TYPE) <= right - left:
            on.text(box, text, 22)
            return
        first, *rest = wrap(text, len(text) // 2 + 10)
        middle = (top + bottom) / 2
        on.text((left, top + 2, right, middle), first, TWO_LINE_TYPE)
        on.text((left, middle, right, bottom - 2), " ".join(rest), TWO_LINE_TYPE)

    def _magazine(self, on: Canvas, card: int, index: int, moment: Moment) -> None:
        reel, top = self._film.reels[card], HEADER + card * self._card
        scene, (before, after) = reel.scenes[index], self._places[card][index : index + 2]
        cost = self._totals[card][index + (moment.out == 1)]
        on.text((MARGIN + 14, top + 66, STRIP_LEFT - 8, top + 98), cost, 24)

        job = self._film.instance.job(scene.period - 1)
        for tool in after if moment.into else after.keys() & before.keys():
            start = before.get(tool, after[tool])
            slot = start + (after[tool] - start) * moment.into
            lift = 0 if tool in before else (1 - moment.into) * 0.6 * self._pitch
            edge = (INK, 4) if tool in job else (QUIET, 1)
            name, pieces = self._names[tool], self._pieces(card, slot, self._sizes[tool])
            for number, piece in enumerate(sorted(pieces, key=_length, reverse=True)):
                left, upper, right, lower = piece
                # Named twice, a tool that a row's end cuts in two would look like two tools.
                rest = f"rest of {name}" * (self._width(f"rest of {name}", 14) <= right - left)
                box = left, upper - lift, right, lower - lift
                on.tile(box, (rest or "...") if number else name, tool_colour(tool), edge)
        # A tool that comes and goes within the step is seen only once it is out.
        gone = [tool for tool in scene.removed if tool in before or moment.out == 1]
        self._leaving(on, card, {tool: before.get(tool, 0) for tool in gone}, moment.out)

    def _leaving(self, on: Canvas, card: int, slots: dict[int, int], out: float) -> None:
        """Each drops below its old place, or as near as the others allow."""
        floor = HEADER + (card + 1) * self._card - LANE + 2
        homes = {
            tool: max(self._pieces(card, slot, self._sizes[tool]), key=_length)
            for tool, slot in slots.items()
        }
        tools = sorted(homes, key=lambda tool: homes[tool][0])
        widths = [max(_length(homes[t]), self._width(f"{self._names[t]} out", 22)) for t in tools]
        widths = [width * min(STRIP_WIDTH / sum(widths), 1) for width in widths]
        edge: float = STRIP_LEFT
        for place, tool in enumerate(tools):
            left = min(max(homes[tool][0], edge), RIGHT - sum(widths[place:]))
            edge = left + widths[place]
            fallen = left, floor, edge, floor + LANE - 8
            x0, y0, x1, y1 = (a + (b - a) * out for a, b in zip(homes[tool], fallen, strict=True))
            text = self._names[tool] + " out" * (out == 1)
            on.tile((x0, y0, x1, y1), text, tool_colour(tool), (VERMILION, 3))

    def _pieces(self, card: int, slot: float, size: int) -> Iterator[Box]:
        """A stretch of slots, cut where a row ends."""
        top, unit = HEADER + card * self._card + WORDS, STRIP_WIDTH / self._per_row
        end = slot + size
        for row in range(int(slot // self._per_row), ceil(end / self._per_row)):
            first, upper = row * self._per_row, top + row * self._pitch
            left = STRIP_LEFT + unit * max(slot - first, 0)
            right = STRIP_LEFT + unit * min(end - first, self._per_row)
            yield left, upper, right, upper + self._pitch - 3


def _places(reel: Reel) -> Iterator[dict[int, int]]:
    """The magazine before the window, and after each step."""
    places = reel.opening
    yield places
    for scene in reel.scenes:
        places = {t: at for t, at in (places | scene.placed).items() if t not in scene.removed}
        yield places


def _totals_in_words(film: Film, reel: Reel) -> list[str]:
    """The cost before the window, and after each step."""
    wording, decimals = total_wording(film.scenario), film_decimals(film)
    totals = map(cost_unit(film.scenario).scale, reel.totals)
    return [wording.replace("#", f"{total:,.{decimals}f}") for total in totals]


def _star(x: float, y: float, radius: float) -> list[tuple[float, float]]:
    """Drawn by its corners, since many fonts have no star."""
    corners = ((n * pi / 5, radius * (0.42 if n % 2 else 1)) for n in range(10))
    return [(x + reach * sin(angle), y - reach * cos(angle)) for angle, reach in corners]


def _length(box: Box) -> float:
    return box[2] - box[0]
