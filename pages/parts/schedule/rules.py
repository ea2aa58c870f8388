"""The controls that say what a plan may do, and how long things take."""

import streamlit as st

from pages.parts.controls import session_settings, sidebar, widgets
from pages.parts.drawing.text import note, plain
from toolswitch_core.scenario import FixedJob, Planner, Scenario, Scheduling
from toolswitch_core.scenario.flat import part
from toolswitch_core.scenario.scheduling import ANY
from toolswitch_core.studies.schedule import job_labels

MOST_DELAYS = 500
_SHAPES = {"any": "Anywhere", "row": "Row", "ring": "Ring"}
_TIMES = ("switch_seconds", "slot_seconds", "entered")


def scenario() -> Scenario:
    """Without the prices: they change nothing here, and a wrong one must not block the page."""
    times = Planner(**{name: session_settings.values()[name] for name in _TIMES})
    return session_settings.scenario(Scheduling).changed(planner=times)


def sidebar_uses() -> tuple[sidebar.Control, ...]:
    """The capacity is "Pockets" on the page itself."""
    idle: list[sidebar.Control] = ["capacity", "policies", "parameters", "replications"]
    if session_settings.data() is None:
        idle.append("demand")  # `generated_controls` has the few that count
    if session_settings.values().get("loaded"):
        idle.append("start")
    return sidebar.without(*idle)


def main_controls() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="small"):
        _delay()
        widgets.number("capacity", "_pockets", label="Pockets", help="The capacity, K.", width=120)
        first, arguments = widgets.tie("pockets")
        arguments["label"] = "Wide tools sit"
        st.segmented_control(
            options=list(_SHAPES),
            default=first,
            format_func=_SHAPES.__getitem__,
            required=True,
            **arguments,
        )


def _delay() -> None:
    def spelled(delay: int | str) -> str:
        usual = f"A job may slip {delay} place{'s' * (delay != 1)}"
        return {0: "Keep the order", ANY: "Any order"}.get(delay, usual)

    first, arguments = widgets.tie("max_delay")
    data, values = session_settings.data(), session_settings.values()
    places = range(1, min(data.instance.periods if data else values["jobs"], MOST_DELAYS))
    delays = list(dict.fromkeys([0, ANY, *places, first, values["max_delay"]]))
    arguments["label"] = "Order of the jobs"
    st.selectbox(
        options=delays, index=delays.index(first), format_func=spelled, width=230, **arguments
    )


def generated_controls() -> None:
    st.markdown("**Generated jobs**")
    for labels in (
        {"jobs": "Jobs", "tools": "Tools, N"},
        {"tools_per_job": "Most tools in a job"},
        {"size_min": "Sizes from", "size_max": "up to"},
    ):
        with widgets.row():
            for name, label in labels.items():
                widgets.number(name, "_schedule", label=label)
    if own := session_settings.own_data():
        st.button(
            "Back to your data",
            on_click=session_settings.use_data,
            args=(own,),
            help=plain(own.label),
        )


def time_controls() -> None:
    widgets.numbers({}, "switch_seconds", "slot_seconds")
    note('A tool with a time of its own, under "switch seconds" in the tool list, takes that.')
    widgets.number(
        "time_limit",
        "_schedule",
        label="Seconds to search",
        help="The time limit. Longer lists gain from more.",
        width=200,
    )


def fixed_controls() -> None:
    fixed: tuple[FixedJob, ...] = session_settings.values()["fixed"]
    outline = session_settings.outline()
    settings = Scheduling.model_construct(**part(Scheduling, session_settings.values()))
    labels = job_labels(outline.model_copy(update={"scheduling": settings}))
    places = dict(fixed)

    def choose(jobs: list[str]) -> None:
        session_settings.change(fixed=tuple(FixedJob(job, places.get(job)) for job in jobs))

    first, tied = widgets.follow("fixed", list(places), choose)
    st.multiselect(
        "Jobs that must not move",
        list(dict.fromkeys([*labels, *first, *places])),
        first,
        select_all=False,
        help="Each stays where it is listed, unless you give it another place below.",
        **tied,
    )
    with st.container(horizontal=True):
        for job in filter(labels.__contains__, places):
            _place(job, places[job] or labels.index(job) + 1, len(labels))


def _place(job: str, place: int, count: int) -> None:
    def store(new: int) -> None:
        fixed = session_settings.values()["fixed"]
        session_settings.change(
            fixed=tuple(FixedJob(job, new) if it.job == job else it for it in fixed)
        )

    first, tied = widgets.follow(f"place_{job}", place, store)
    st.number_input(
        plain(f"Place of {job}"),
        min(1, first),
        max(count, first),
        first,
        width=160,
        help="In the running order, from 1.",
        **tied,
    )
