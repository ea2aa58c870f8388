"""How does cost change with a setting, how many slots does a policy need, and who wins where?"""

from dataclasses import replace
from functools import partial

from pages.parts.controls import session_settings, sidebar, widgets
from pages.parts.controls.highlight import highlight_control
from pages.parts.controls.sweep import scenario_to_vary, sweep_controls
from pages.parts.drawing import frame
from pages.parts.drawing.show import show_beside_pin
from pages.parts.online_floor import floor_control, floor_wanted, with_floor
from pages.parts.running.compute import computed
from pages.parts.serving import entry
from toolswitch_core import limits
from toolswitch_core.exhibits.slots import slots_exhibit
from toolswitch_core.exhibits.tradeoffs import chosen_sweep_exhibit, map_exhibit, second_parameter
from toolswitch_core.scenario import Axis, View
from toolswitch_core.studies.slots_needed import slots_needed
from toolswitch_core.studies.sweep import sweep_as_viewed, sweep_points, within_limit

entry.through_app()
show, parameter, second, cost, capacity = (
    session_settings.values()[name]
    for name in ("show", "parameter", "together_with", "cost_to_reach", "capacity")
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
    scenario = scenario_to_vary(capacity_varies=cost is not None)
    needed = computed(slots_needed, scenario, cost, floor=floor_wanted(scenario))
    exhibit = slots_exhibit(needed, highlight_control(buttons, needed.slots))
    show_beside_pin(exhibit, "tradeoffs", buttons, partial(floor_control, scenario))
elif problems := session_settings.problems(Axis):
    widgets.messages(problems, *problems)
elif show == "winners":
    second = second_parameter(session_settings.outline(), parameter, second)
    scenario = scenario_to_vary(Axis, capacity_varies="capacity" in (parameter, second))
    show_beside_pin(computed(map_exhibit, scenario, second), "tradeoffs", buttons)
else:
    scenario = scenario_to_vary(Axis, capacity_varies=parameter == "capacity")
    scenario = within_limit(scenario, limits.MAX_PAGE_SECONDS)
    points = sweep_points(scenario)
    result = with_floor(sweep_as_viewed, scenario, points)
    # The mark for "now" belongs at the user's capacity, even if that one is infeasible.
    result = replace(result, scenario=result.scenario.model_copy(update={"capacity": capacity}))
    view = View(show=show, highlight=highlight_control(buttons, result.samples))
    floor = None if show == "difference" else partial(floor_control, scenario, points)
    show_beside_pin(chosen_sweep_exhibit(result, view), "tradeoffs", buttons, floor)
