"""Colours, line styles and the layout that all charts share."""

import html
from typing import Any, NamedTuple

from plotly.io.json import to_json_plotly

from toolswitch_core.policies import POLICIES
from toolswitch_core.studies.floor import FLOOR

# Plotly's own format, which `plotly.graph_objects.Figure` accepts. Building those objects would
# take longer than the simulation, so the tests validate the figures instead.
Figure = dict[str, Any]

GREY, GRID = "#858585", "rgba(133,133,133,0.25)"
MUTED = "#B0B0B0"
BLUE, VERMILION = "#1F83C4", "#D55E00"
INK = "#262730"
FONT = "Helvetica, Arial, sans-serif"  # an exported image cannot use a page's web font

# After Okabe and Ito's colour-blind-safe palette, legible on white and on black.
_COLOURS = (BLUE, "#E69F00", "#009E73", VERMILION, "#CC79A7", "#A08C5B", "#56B4E9")
_DASHES = ("solid", "2px,3px", "9px,3px,2px,3px")
_PATTERNS = dict(zip(_DASHES, ("solid", "dotted", "dash-dot"), strict=True))
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "triangle-down", "star", "cross")

TEMPLATE = {
    "layout": {
        "font": {"family": FONT, "color": INK},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "xaxis": {"showgrid": False, "zeroline": False, "automargin": True, "linecolor": GREY},
        "yaxis": {"gridcolor": GRID, "zerolinecolor": GRID, "automargin": True},
    }
}


class Style(NamedTuple):
    colour: str
    dash: str
    symbol: str


_OFFLINE = (
    Style(GREY, "5px,4px", "hexagon"),
    Style("#7E76C0", "10px,5px", "pentagon"),
    Style(GREY, "7px,7px", "hourglass"),
)
# By its place, `time-saver` would get the green of `exp`, beside which it is usually drawn.
_OWN_STYLES = {
    "time-saver": Style("#B8336A", "solid", "hexagram"),
    FLOOR: Style("#7F9DAE", "solid", "circle"),
}


def style(name: str) -> Style:
    """Fixed by the policy's place in the registry. Offline benchmarks are dashed."""
    if name in _OWN_STYLES:
        return _OWN_STYLES[name]
    offline = POLICIES[name].offline
    place = [other for other in POLICIES if POLICIES[other].offline == offline].index(name)
    if offline:
        return _OFFLINE[place % len(_OFFLINE)]
    turn, colour = divmod(place, len(_COLOURS))
    return Style(
        _COLOURS[(colour + 3 * turn) % len(_COLOURS)],
        _DASHES[turn % len(_DASHES)],
        _SYMBOLS[place % len(_SYMBOLS)],
    )


def pattern(name: str) -> str:
    """Name a policy's line style in a word, for programs that do not know Plotly's dashes."""
    return _PATTERNS.get(style(name).dash, "dashed")


def faint(colour: str, opacity: float = 0.16) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def tint(colour: str, strength: float) -> str:
    """Mixed with white, so that dark text on it is legible in either theme."""
    return (
        "#"
        + bytes(round(255 - strength * (255 - part)) for part in bytes.fromhex(colour[1:])).hex()
    )


def legible(colour: str) -> str:
    """Darkened where need be, so that text in it can be read on white as well as on black."""
    parts = bytes.fromhex(colour[1:])
    weights = (0.2126, 0.7152, 0.0722)
    luminance = sum(w * (part / 255) ** 2.2 for w, part in zip(weights, parts, strict=True))
    scale = min(1, (0.22 / luminance) ** (1 / 2.2))
    return "#" + bytes(round(scale * part) for part in parts).hex()


def plain(text: str) -> str:
    """Plotly reads tags, entities and TeX in any string; a user's text must stay text."""
    return html.escape(text, quote=False).replace("$", "&#36;")


def axis(title: str, **settings: Any) -> dict[str, Any]:
    return {"title": {"text": title, "standoff": 12}, "automargin": True, **settings}


def tool_axis(names: list[str]) -> dict[str, Any]:
    """For tools drawn at 0, 1, 2, ... from the top."""
    labels = [plain(name if len(name) <= 28 else f"{name[:27]}…") for name in names]
    return axis(
        "Tool",
        tickvals=list(range(len(names))),
        ticktext=labels,
        range=[len(names) - 0.5, -0.5],
        showgrid=False,
        zeroline=False,
    )


def rows_height(rows: int) -> int:
    return max(260, 110 + 18 * rows)


def figure(traces: list[dict[str, Any]], **layout: Any) -> Figure:
    shared = {
        "template": TEMPLATE,
        "height": 400,
        "font": {"size": 14},
        "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.02,
            "yanchor": "bottom",
            "traceorder": "normal",
            "tracegroupgap": 0,
        },
        "hoverlabel": {"namelength": -1},
    }
    return {"data": traces, "layout": shared | layout}


def to_json(chart: Figure) -> str:
    return to_json_plotly(chart)
