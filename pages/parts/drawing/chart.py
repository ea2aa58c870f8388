"""Plotly figures in the page.

Streamlit's own chart element is rebuilt whenever its figure changes, which is too slow to follow
a slider; this one updates in place.
"""

from typing import Any

from pages.parts.drawing import frame, plotly_script
from pages.parts.drawing.component import component
from toolswitch_core.charts.theme import Figure, to_json
from toolswitch_core.exhibits.parts import Chart

# Plotly keeps its styles in the document, so it cannot draw inside a shadow root.
_chart = component("chart", "plotly", "names", "chart", isolate_styles=False)


def for_browser(figure: Figure) -> dict[str, Any]:
    return {"figure": to_json(figure), "library": plotly_script.address()}


def draw(chart: Chart, key: str) -> None:
    facts = {
        "title": chart.title,
        "height": chart.figure["layout"]["height"],
        "presenting": frame.presenting(),
    }
    _chart(key=f"chart_{key}", data=for_browser(chart.figure) | facts)
    frame.after_chart()
