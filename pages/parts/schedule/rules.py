"""The controls that say what a plan may do, and how long things take."""

from dataclasses import dataclass

import streamlit as st

from pages.parts.controls import session_settings, sidebar, widgets
from pages.parts.drawing import frame
from pages.parts.drawing.text import note, plain
from pages.parts.session import record
from pages.parts.uploads.inbox import inbox
from toolswitch_core.exhibits.words import count, listed
from toolswitch_core.scenario import FixedJob, Planner, Scenario, Scheduling
from toolswitch_core.scenario.flat import part
from toolswitch_core.scenario.scheduling import ANY, DuePeriod
from toolswitch_core.scheduling import Delay
from toolswitch_core.studies.schedule import Scheduled, job_labels
from toolswitch_core.studies.schedule.sheet import Sheet

MOST_DELAYS = 500
_SHAPES = {"any": "Anywhere", "row": "Row", "ring": "Ring"}
_KINDS = {
    "ring": (
        "A carousel or chain",
        "Wide tools need adjacent pockets, and the last adjoins the first.",
    ),
    "row": (
        "A rack or feeder bank",
        "Wide tools need adjacent pockets in a row that has two ends.",
    ),
    "any": ("Any pockets will do", "A wide tool is a kit, whose parts may lie apart."),
}
_PERIODS = ("day", "week")
_ORDERS = {
    "day": "Within each due day",
    "week": "Within each due week",
    0: "Keep the order",
    ANY: "Any order",
}


@dataclass
class _Answers:
    """`kits`: the user has said that a wide tool's pockets need not be adjacent."""

    kits: bool = False
    due_dates_offered: bool = False


def scenario() -> Scenario:
    """Without the prices: they change nothing here, and a wrong one must not block the page."""
    times = Planner(
        **{name: session_settings.values()[name] for name in session_settings.SWITCH_TIMES}
    )
    return session_settings.scenario(Scheduling).changed(planner=times)


def sidebar_uses() -> tuple[sidebar.Control, ...]:
    """The capacity is "Pockets" on the page itself."""
    idle: list[sidebar.Control] = ["capacity", "cost", "policies", "parameters", "replications"]
    if session_settings.data() is None:
        idle.append("demand")  # `generated_controls` has the few that count
    if session_settings.values().get("loaded"):
        idle.append("start")
    return sidebar.without(*idle)


def follow_due_dates() -> None:
    """Order by due day once files with dates are dropped, and stop when there are no dates."""
    data, values, answers = session_settings.data(), session_settings.values(), record(_Answers)
    if not _has_due_dates():
        answers.due_dates_offered = False
        if values["order_within"]:
            session_settings.change(order_within=None, max_delay=0)
    elif data is inbox().data and not answers.due_dates_offered:
        answers.due_dates_offered = True
        if not values["order_within"]:
            session_settings.change(order_within="day", max_delay=ANY)


def magazine_question(result: Scheduled | None) -> None:
    """Free positions are the default, and are wrong for most machines that have wide tools."""
    data = session_settings.data()
    if data is None or session_settings.values()["pockets"] != "any" or record(_Answers).kits:
        return
    tools = result.workload.instance if result else data.instance
    if tools.sizes.max() == 1:
        return
    widest = int(tools.sizes.argmax())
    name = Sheet(result).tools[widest] if result else f"Tool {tools.names[widest]}"
    question = f"{name} takes {tools.sizes[widest]} pockets. Which kind of magazine is it?"
    with frame.controls("magazine_kind", border=True):
        split = [each.tool for each in Sheet(result).split_tools()] if result else []
        harm = f" Until you say, the plan splits {listed(split)} over pockets that lie apart."
        st.markdown(f"**{plain(question)}**{plain(harm) if split else ''}")
        with st.container(horizontal=True):
            for shape, (label, hint) in _KINDS.items():
                st.button(label, on_click=_choose_shape, args=(shape,), help=hint)


def main_controls() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="small"):
        _order()
        widgets.number(
            "capacity",
            "_pockets",
            also=lambda _: {"magazine": "owned"} if session_settings.data() else {},
            label="Pockets",
            help="The capacity, K.",
            width=120,
        )
        if _has_wide_tools():
            _wide_tool_controls()


def _wide_tool_controls() -> None:
    values = session_settings.values()
    first, tied = widgets.follow("pockets", values["pockets"], _choose_shape)
    st.segmented_control(
        "Wide tools sit",
        list(_SHAPES),
        default=first,
        format_func=_SHAPES.__getitem__,
        required=True,
        help=Scheduling.model_fields["pockets"].description,
        **tied,
    )
    if session_settings.data():
        first, arguments = widgets.tie("wide_pocket")
        arguments["help"] = (
            "The pocket that magazine files and the sheet give for a wide tool. In the middle, it "
            "blocks its neighbours on both sides. Until you choose, it is the first."
        )
        st.segmented_control(
            options=["first", "middle"], default=first, format_func=str.capitalize, **arguments
        )


def _choose_shape(shape: str) -> None:
    record(_Answers).kits = shape == "any"
    session_settings.change(pockets=shape)


def _has_due_dates() -> bool:
    data = session_settings.data()
    return data is not None and any(data.job_due_dates)


def _has_wide_tools() -> bool:
    data, values = session_settings.data(), session_settings.values()
    if data is None:
        return values["size_max"] > 1
    loaded = values["loaded"].rows if values.get("loaded") else ()
    sizes = [int(data.instance.sizes.max()), *(tool.size for tool in data.spare_tools)]
    return max(*sizes, 1, *(row.size or len(row.pockets) for row in loaded)) > 1


def _order() -> None:
    """One list of choices. Ordering by due date comes first, and has its own limit on delay."""
    data, values = session_settings.data(), session_settings.values()
    period, delay = values["order_within"], values["max_delay"]
    places = range(1, min(data.instance.periods if data else values["jobs"], MOST_DELAYS))

    def choose(choice: Delay | DuePeriod) -> None:
        by_date = choice in _PERIODS
        session_settings.change(
            order_within=choice if by_date else None, max_delay=ANY if by_date else choice
        )

    first, tied = widgets.follow("order", period or delay, choose)
    periods = _PERIODS if _has_due_dates() else ()
    choices = list(dict.fromkeys([*periods, 0, ANY, *places, first, period or delay]))
    st.selectbox(
        "Order of the jobs",
        choices,
        choices.index(first),
        format_func=lambda choice: (
            _ORDERS.get(choice) or f"A job may slip {count(choice, 'place')}"
        ),
        help="Within a due day or week, no job runs after one that is due in a later one. A job "
        "that slips runs that many places later than listed.",
        width=230,
        **tied,
    )
    if period:
        first, arguments = widgets.tie("max_delay")
        delays = list(dict.fromkeys([ANY, *places, first, delay]))
        arguments |= {"label": "A job may slip", "help": "How many places later than listed."}
        st.selectbox(
            options=delays,
            index=delays.index(first),
            format_func=lambda each: "Any number" if each == ANY else count(each, "place"),
            width=140,
            **arguments,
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
    sidebar.back_to_own_data()


def time_controls() -> None:
    widgets.numbers({}, "switch_seconds", "slot_seconds", "stop_seconds")
    note('A tool with a time of its own, under "switch seconds" in the tool list, takes that.')
    note("With seconds per stop, tools are loaded ahead, so that many jobs run in one setup.")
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
        # Streamlit also calls this when only the options have changed, which would undo an undo.
        if jobs != list(places):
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


def _place(job: str, place: int, job_count: int) -> None:
    def store(new: int) -> None:
        if new == place:
            return
        fixed = session_settings.values()["fixed"]
        session_settings.change(
            fixed=tuple(FixedJob(job, new) if it.job == job else it for it in fixed)
        )

    first, tied = widgets.follow(f"place_{job}", place, store)
    st.number_input(
        plain(f"Place of {job}"),
        min(1, first),
        max(job_count, first),
        first,
        width=160,
        help="In the running order, from 1.",
        **tied,
    )
