"""Watch up to four policies run the magazine, and see why each tool leaves."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import streamlit as st

from pages.parts.controls import address, session_settings, sidebar, widgets
from pages.parts.drawing import frame
from pages.parts.drawing.downloads import download
from pages.parts.drawing.player import open_at, opening_period, player, player_html, wanted_period
from pages.parts.drawing.show import show_charts
from pages.parts.drawing.text import note, plain
from pages.parts.page_link import page_link
from pages.parts.running.compute import computed, provisional
from pages.parts.serving import entry
from pages.parts.session import record
from toolswitch_core.demand import DEMAND_SETTINGS
from toolswitch_core.errors import ToolswitchError, TooMuchWork
from toolswitch_core.exhibits.film import film_caption, occupancy, open_ranges, reel_label
from toolswitch_core.exhibits.words import times_note
from toolswitch_core.export.animation import MOST_STEPS, STEPS, magazine_gif
from toolswitch_core.policies import OPTIMUM, get_policy, heuristic_for, online
from toolswitch_core.scenario import Scenario, View
from toolswitch_core.studies.benchmark import benchmark_of, needs_proof, without_proof
from toolswitch_core.studies.classroom.film import (
    MOST_POLICIES,
    cast,
    shoot,
    sole_winner,
    window_around,
)
from toolswitch_core.studies.compare import compare_as_viewed

BENCHMARK = "benchmark"
LABELS = {name: get_policy(name).label for name in online()} | {BENCHMARK: "Benchmark"}


@dataclass
class Choices:
    """What the user has chosen to watch.

    Attributes:
        shown: the policies side by side; None leaves them to us, and we follow the winner.
        made_for: the scenario's policies at the time. Selecting others drops the choice.
        replication: counted from 1, as the user sees it.
    """

    shown: list[str] | None = None
    made_for: tuple[str, ...] = ()
    replication: int = 1


def story_of(scenario: Scenario, replication: int) -> object:
    return replication, *(getattr(scenario, name) for name in DEMAND_SETTINGS)


def current_choices() -> Choices:
    """Take them from a link that has just led here, and show them in the address."""
    choices, settings = record(Choices), session_settings.outline()
    if link := page_link():
        choices.shown = link.choices("shown", LABELS, MOST_POLICIES)
        choices.made_for = settings.policies
        choices.replication = link.number("replication", settings.run_count) or 1
        open_at(story_of(settings, choices.replication), link.number("period", settings.job_count))
        link.report()
    if choices.made_for != settings.policies:
        choices.shown = None
    choices.replication = max(min(choices.replication, settings.run_count), 1)
    address.show(
        shown=None if choices.shown is None else ",".join(choices.shown),
        replication=choices.replication if choices.replication > 1 else None,
    )
    return choices


def keep_shown() -> None:
    choices.shown, choices.made_for = st.session_state.shown, scenario.policies


def keep_replication() -> None:
    choices.replication = st.session_state.replication


entry.through_app()
choices = current_choices()
buttons = frame.title_bar("Magazine", benchmark=True, uses=sidebar.without("policies"))
scenario = session_settings.scenario()
cheapest = winner = None
with suppress(TooMuchWork):  # Compare then names no winner, but one run can still be watched
    # The study that Compare starts with when a problem is large, so that its result is at hand.
    study = scenario.model_copy(update={"view": View(floor=False)})
    comparison = computed(compare_as_viewed, without_proof(study) if needs_proof(study) else study)
    cheapest, winner = comparison.winner, sole_winner(comparison)
suggested = [*cast(scenario, cheapest, MOST_POLICIES - 1), BENCHMARK]
chosen = st.session_state.shown = suggested if choices.shown is None else choices.shown

with buttons.popover("Choose policies", icon=":material/checklist:"), st.container(width=420):
    st.multiselect(
        "Policies side by side",
        list(LABELS),
        format_func=LABELS.__getitem__,
        max_selections=MOST_POLICIES,
        select_all=False,
        key="shown",
        on_change=keep_shown,
        help=f"Up to {MOST_POLICIES}, on the same requests.",
    )
    note("Recency is Least recently used with size weighed in: it divides each wait by the slots.")
    if scenario.run_count > 1:
        st.session_state.replication = choices.replication
        st.number_input(
            "Replication",
            1,
            scenario.run_count,
            key="replication",
            on_change=keep_replication,
            help="Which of the independent runs to play.",
        )

if not chosen:
    raise ToolswitchError("No policy is shown. Choose at least one to watch.")

replication = choices.replication - 1
one_run = scenario.changed(replications=1)
benchmark = benchmark_of(one_run)
period = wanted_period(story_of(scenario, choices.replication))
where: dict[str, Any] = {
    "replication": replication,
    "period": window_around(scenario, period).start,
}
wanted, meanwhile = (
    one_run.changed(policies=[offline if name == BENCHMARK else name for name in chosen])
    for offline in (benchmark, heuristic_for(scenario.cost))
)
with st.container():
    film = (
        provisional(shoot, wanted, meanwhile, **where)
        if OPTIMUM in wanted.policies
        else computed(shoot, wanted, **where)
    )
    if basis := times_note(scenario):
        note(basis)
player(film, winner, frame.presenting())

with buttons.popover("Save", icon=":material/download:"), st.container(width=320):
    with widgets.row():
        first = st.number_input(
            "From period", 1, scenario.job_count, opening_period(film), help="Where the GIF starts."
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
            winner=winner,
        ),
        "magazine.gif",
        "These periods as a looping picture, which plays in PowerPoint.",
    )
    download(
        "Player as a web page",
        lambda: player_html(film, winner),
        "magazine-player.html",
        "The periods in view, as one HTML file that plays offline.",
    )
if len(film.window) < scenario.job_count:
    note(
        f"A long run is played a window at a time; this one has periods {film.window.start:,} to "
        f"{film.window[-1]:,}."
    )
for warning in open_ranges(film):
    st.warning(plain(warning))

with frame.controls("timeline"):
    names = [plain(reel_label(reel)) for reel in film.reels]
    shown = st.radio(
        "Timeline of",
        range(len(names)),
        format_func=names.__getitem__,
        horizontal=True,
        help="Whose magazine the timeline below shows.",
    )
timeline = occupancy(film, shown or 0)
show_charts([timeline], film_caption(film), "occupancy")
note(timeline.finding)  # below the chart, so that a class does not read the outcome in advance
