"""How does cost change with a setting, how many slots does a policy need, and who wins where?"""

from pages.parts.controls import session_settings, sidebar, widgets
from pages.parts.controls.highlight import highlight_control
from pages.parts.controls.sweep import sweep_controls
from pages.parts.drawing import frame
from pages.parts.drawing.show import show_beside_pin
from pages.parts.running.compute import benchmarked, computed
from pages.parts.serving import entry
from toolswitch_core.exhibits.slots import slots_exhibit
from toolswitch_core.exhibits.tradeoffs import chosen_sweep_exhibit, map_exhibit, second_parameter
from toolswitch_core.scenario import Axis, View
from toolswitch_core.studies.slots_needed import slots_needed
from toolswitch_core.studies.sweep import sweep

entry.through_app()
show, parameter, second, cost = (
    session_settings.values()[name]
    for name in ("show", "parameter", "together_with", "cost_to_reach")
)
buttons = frame.title_bar(
    "Trade-offs",
    benchmark=show not in ("slots", "winners"),
    uses=sidebar.without("capacity")
    if show == "slots" and cost is not None
    else sidebar.EVERYTHING,
)
with frame.controls("sweep", horizontal=True, vertical_alignment="center", gap="xsmall"):
    sweep_controls()

if show == "slots":
    needed = computed(slots_needed, session_settings.scenario(), cost)
    exhibit = slots_exhibit(needed, highlight_control(buttons, needed.slots))
    show_beside_pin(exhibit, "tradeoffs", buttons)
elif problems := session_settings.problems(Axis):
    widgets.messages(problems, *problems)
elif show == "winners":
    second = second_parameter(session_settings.outline(), parameter, second)
    show_beside_pin(
        computed(map_exhibit, session_settings.scenario(Axis), second), "tradeoffs", buttons
    )
else:
    scenario = session_settings.scenario(Axis)
    result = benchmarked(sweep, scenario, points=scenario.sweep.points)
    view = View(show=show, highlight=highlight_control(buttons, result.samples))
    show_beside_pin(chosen_sweep_exhibit(result, view), "tradeoffs", buttons)
