"""Watch up to four policies run the magazine, and see why each tool leaves."""

from contextlib import suppress

import streamlit as st

from pages.parts.controls import session_settings, sidebar, widgets
from pages.parts.drawing import frame
from pages.parts.drawing.downloads import download
from pages.parts.drawing.player import player, player_html, wanted_period
from pages.parts.drawing.show import show_charts
from pages.parts.drawing.text import note, plain
from pages.parts.running.compute import computed, provisional
from pages.parts.serving import entry
from toolswitch_core.demand import DEMAND_SETTINGS
from toolswitch_core.errors import ToolswitchError, TooMuchWork
from toolswitch_core.exhibits.film import occupancy, reel_label
from toolswitch_core.exhibits.words import caption
from toolswitch_core.export.animation import MOST_STEPS, STEPS, magazine_gif
from toolswitch_core.policies import HEURISTIC, OPTIMUM, get_policy, online
from toolswitch_core.studies.benchmark import benchmark_of, needs_proof, without_proof
from toolswitch_core.studies.classroom.film import (
    MOST_POLICIES,
    cast,
    shoot,
    sole_winner,
    window_around,
)
from toolswitch_core.studies.compare import compare

BENCHMARK = "benchmark"

entry.through_app()
buttons = frame.title_bar("Magazine", benchmark=True, uses=sidebar.without("policies"))
scenario = session_settings.scenario()
winner = sole = None
with suppress(TooMuchWork):  # Compare then names no winner, but one run can still be watched
    # The very study that Compare starts with, so that its result is at hand.
    comparison = computed(compare, without_proof(scenario) if needs_proof(scenario) else scenario)
    winner, sole = comparison.winner, sole_winner(comparison)
suggested = [*cast(scenario, winner, MOST_POLICIES - 1), BENCHMARK]
labels = {name: get_policy(name).label for name in online()} | {BENCHMARK: "Benchmark"}


def keep_choice() -> None:
    st.session_state.side_by_side = scenario.policies, st.session_state.shown


# The user's own choice stands until they select other policies; ours follows the winner.
made_for, chosen = st.session_state.get("side_by_side", (None, None))
chosen = st.session_state.shown = chosen if made_for == scenario.policies else suggested
replication = 0
with buttons.popover("Choose policies", icon=":material/checklist:"), st.container(width=420):
    st.multiselect(
        "Policies side by side",
        list(labels),
        format_func=labels.__getitem__,
        max_selections=MOST_POLICIES,
        select_all=False,
        key="shown",
        on_change=keep_choice,
        help=f"Up to {MOST_POLICIES}, on the same requests.",
    )
    if scenario.run_count > 1:
        which = "Which of the independent runs to play."
        replication = st.number_input("Replication", 1, scenario.run_count, help=which) - 1

if not chosen:
    raise ToolswitchError("No policy is shown. Choose at least one to watch.")

one_run = scenario.changed(replications=1)
benchmark = benchmark_of(one_run)
period = wanted_period((replication, *(getattr(scenario, name) for name in DEMAND_SETTINGS)))
where = {"replication": replication, "period": window_around(scenario, period).start}
wanted, meanwhile = (
    one_run.changed(policies=[offline if name == BENCHMARK else name for name in chosen])
    for offline in (benchmark, HEURISTIC)
)
with st.container():
    film = (
        provisional(shoot, wanted, meanwhile, **where)
        if OPTIMUM in wanted.policies
        else computed(shoot, wanted, **where)
    )
player(film, sole, frame.presenting())

with buttons.popover("Save", icon=":material/download:"), st.container(width=320):
    with widgets.row():
        first = st.number_input(
            "From period", 1, scenario.job_count, film.telling_period, help="Where the GIF starts."
        )
        steps = st.number_input("Steps", 1, MOST_STEPS, STEPS, help="How many periods it shows.")
    download(
        "GIF for a slide",
        lambda: magazine_gif(
            scenario,
            policies=film.scenario.policies,
            replication=replication,
            first=first,
            steps=steps,
        ),
        "magazine.gif",
        "These periods as a looping picture, which plays in PowerPoint.",
    )
    download(
        "Player as a web page",
        lambda: player_html(film),
        "magazine-player.html",
        "The periods in view, as one HTML file that plays offline.",
    )
if len(film.window) < scenario.job_count:
    note(
        f"A long run is played a window at a time; this one has periods {film.window.start:,} to "
        f"{film.window[-1]:,}."
    )
for reel in film.reels:
    if not reel.proven:
        st.warning(
            plain(
                f"The search reached its time limit: the optimum lies between {reel.lower_bound:,} "
                f"and {reel.cost:,}."
            )
        )

with frame.controls("timeline"):
    names = [plain(reel_label(reel)) for reel in film.reels]
    shown = st.radio(
        "Timeline of",
        range(len(names)),
        format_func=names.__getitem__,
        horizontal=True,
        help="Whose magazine the timeline below shows.",
    )
show_charts(
    [occupancy(film, shown or 0)],
    f"{caption(scenario, ['replications'])} · replication {replication + 1}",
    "occupancy",
    findings=True,
)
