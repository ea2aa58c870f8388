"""The opening page: what this is, a magazine at work, and which policy wins."""

from pages.parts.controls import session_settings
from pages.parts.controls.highlight import highlight_control
from pages.parts.drawing import frame
from pages.parts.drawing.show import show_beside_pin
from pages.parts.drawing.teaser import teaser
from pages.parts.online_floor import floor_control, with_floor
from pages.parts.serving import entry
from toolswitch_core.exhibits.comparison import comparison_exhibit
from toolswitch_core.studies.compare import compare_as_viewed

entry.through_app()
buttons = frame.title_bar("Which tool should make room?", benchmark=True)
opening = frame.controls("opening")
opening.html(
    '<p class="ts-introduction">A machine\'s magazine cannot hold every tool, and each switch '
    "costs time. <b>toolswitch</b> compares policies for choosing what leaves.</p>"
)
scenario = session_settings.scenario()
comparison = with_floor(compare_as_viewed, scenario)
buttons.page_link("pages/magazine.py", label="Watch step by step", icon=":material/play_circle:")
highlight = highlight_control(buttons, comparison.samples)
exhibit = comparison_exhibit(comparison, highlight)
show_beside_pin(exhibit, "compare", buttons, lambda: floor_control(scenario))
with opening:  # last, so that the chart follows a slider first
    teaser(scenario, comparison.winner)
