"""The questions that the Capacity page asks before it advises."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.parts.controls import session_settings, widgets
from pages.parts.controls.editor import edit_table
from pages.parts.session import record
from toolswitch_core.exhibits.advice.yearly_work import job_noun
from toolswitch_core.policies import POLICIES, online
from toolswitch_core.scenario import Offer, Planner
from toolswitch_core.scenario.flat import OWNERS, part
from toolswitch_core.scenario.planner import LONGEST_CURRENCY
from toolswitch_core.studies.planning.choice import can_be_followed
from toolswitch_core.studies.planning.economics import yearly_volume

FIELD_WIDTH, PERIOD_WIDTH = 110, 215
WORK_WIDTH = 118  # any wider, and step buttons take the room of the figure
_STYLES = Path(__file__).with_suffix(".css")
_MAGAZINES = {"owned": "I own one", "new": "Buying new"}
_PERIODS = {  # by runs a year
    250.0: "one working day's work",
    52.0: "one week's work",
    26.0: "two weeks' work",
    12.0: "one month's work",
    4.0: "one quarter's work",
    1.0: "one year's work",
}


@dataclass
class Questions:
    """`size_awaited`: the user owns a magazine, but has yet to say how large it is."""

    size_awaited: bool = False


def planner_controls() -> bool:
    """Returns whether the answers are complete and sound enough for a plan."""
    st.html(_STYLES)
    problems = session_settings.problems(Planner)
    planner = Planner.model_construct(**part(Planner, session_settings.values()))
    with _line("questions"):
        sized = _magazine()
        _yearly_work(planner)
    with _line("prices"):
        _example(planner, "switch_seconds", "Minutes a switch", unit=60)
        _example(planner, "hourly_rate", "Cost of an hour")
        if not planner.offers:
            _example(planner, "slot_price", "Price of a slot")
        first, arguments = widgets.tie("currency")
        arguments |= {"help": None, "max_chars": LONGEST_CURRENCY, "width": 64}
        st.text_input(value=first, placeholder="e.g. €", **arguments)
        more = st.toggle("Offers, rules", key="planner_more", persist_state="session")
    if more or problems.keys() - {"currency"}:
        with st.container(border=True):
            _more(planner)
    widgets.messages(problems, *problems)
    if not sized:
        st.info("How many slots does your magazine have? Enter them above.")
    elif planner.magazine == "unknown":
        st.caption("Do you own a magazine? Until you say so above, this plans a new one.")
    return sized and not problems


def _line(key: str) -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", key=key)


def _magazine() -> bool:
    """Returns False while an owner has yet to say how large it is: we never fill that in."""
    known = session_settings.values()["magazine"]
    waiting = known == "unknown" and record(Questions).size_awaited

    def answer(kind: str | None) -> None:
        record(Questions).size_awaited = kind == "owned"
        capacity = max(
            session_settings.values()["capacity"], session_settings.outline().min_capacity
        )
        session_settings.change(magazine="new" if kind == "new" else "unknown", capacity=capacity)

    def size(slots: float | None) -> None:
        if slots is None:
            answer("owned")
        else:
            record(Questions).size_awaited = False
            session_settings.change(magazine="owned", capacity=int(slots))

    chosen = "owned" if waiting else known if known in _MAGAZINES else None
    first, tied = widgets.follow("magazine", chosen, answer)
    st.segmented_control(
        "Your magazine", list(_MAGAZINES), default=first, format_func=_MAGAZINES.__getitem__, **tied
    )
    if chosen == "owned":
        slots = None if waiting else session_settings.values()["capacity"]
        _field("capacity", slots, size, label="Its slots", width=76)
    return not waiting


def _yearly_work(planner: Planner) -> None:
    """Two ways to say one thing. Answering one blanks the other, which then shows what follows."""
    data = session_settings.data()
    if data or planner.yearly_runs:
        runs = list(dict.fromkeys([*_PERIODS, *filter(None, [planner.yearly_runs])]))
        first, tied = widgets.follow(
            "period", planner.yearly_runs, lambda runs: session_settings.change(yearly_runs=runs)
        )
        st.selectbox(
            "These files are",
            runs,
            index=runs.index(first) if first in runs else None,
            format_func=lambda runs: _PERIODS.get(runs) or f"run {runs:,.4g} times a year",
            placeholder="how much work?",
            width=PERIOD_WIDTH,
            **tied,
        )
    blank = planner.model_copy(update={"yearly_jobs": None})
    volume = yearly_volume(session_settings.outline().model_copy(update={"planner": blank}))
    source = "=" if planner.yearly_runs else "e.g." if volume.assumed else "dates:"
    _field(
        "yearly_jobs",
        planner.yearly_jobs,
        lambda jobs: session_settings.change(yearly_jobs=jobs),
        label=f"{job_noun(data).capitalize()}s a year",
        width=WORK_WIDTH,
        placeholder=f"{source} {volume.jobs:,.0f}",
    )


def _example(planner: Planner, name: str, label: str, unit: int = 1, **extra: Any) -> None:
    """Blank while it is our example, so that typing the same figure makes it the user's own."""
    example, (low, high) = Planner.model_fields[name].default, Planner.bounds(name)

    def store(value: float | None) -> None:
        _enter(name, None if value is None else round(value * unit, 9))

    value = None if planner.is_example(name) else round(getattr(planner, name) / unit, 10)
    limits = {"min_value": low / unit, "max_value": high / unit, "format": "%.10g"}
    extra |= {"label": label, "placeholder": f"e.g. {example / unit:g}"}
    _field(name, value, store, **limits, **extra)


def _enter(name: str, value: float | str | None) -> None:
    """A blank brings our example back."""
    if value is None:
        others = tuple(each for each in session_settings.values()["entered"] if each != name)
        session_settings.change(**{name: Planner.model_fields[name].default}, entered=others)
    else:
        session_settings.change(**{name: value})


def _field(name: str, value: float | None, store: Callable[[Any], None], **extra: Any) -> None:
    """A number that can be left blank."""
    low, high = OWNERS[name].bounds(name)
    _, tied = widgets.follow(f"{name}_asked", value, store)
    if value is not None:  # only a field with no default can be blanked
        st.session_state[tied["key"]] = value
    usual = {"min_value": low, "max_value": high, "width": FIELD_WIDTH}
    st.number_input(value=None, **tied, **usual | extra)


def _more(planner: Planner) -> None:
    sizes, rules = st.columns(2)
    with sizes:
        st.markdown(
            "A vendor's sizes and prices: click the empty row to add one",
            help="They replace the price of a slot. Give what you would pay for each magazine.",
        )
        _offers()
        if not planner.offers:
            widgets.numbers({}, "smallest", "largest")
        with widgets.row():
            widgets.number("yearly_runs", placeholder="e.g. 52")
            _example(planner, "years", "Years to write off", width="stretch")
            _example(planner, "slot_seconds", "Seconds a slot moved", width="stretch")
    with rules:
        labels = {name: POLICIES[name].label for name in online()}
        if planner.magazine == "owned":
            _todays_rule(planner, labels)
        _allowed_rules(labels)
        widgets.numbers(
            {},
            min_saving_hours="Hours a year worth a change",
            min_computer_saving_hours="Hours a year worth a computer",
        )
        with widgets.row():
            widgets.number("target_hit_rate")
            st.button(
                "Leave money out",
                on_click=lambda: session_settings.change(hourly_rate=0.0, slot_price=0.0),
                disabled=bool(planner.offers) or not planner.priced,
                help="Sets both prices to 0. The target hit rate then decides the size.",
            )


def _allowed_rules(labels: dict[str, str]) -> None:
    first, arguments = widgets.tie("rules")
    st.multiselect(
        options=list(dict.fromkeys([*filter(can_be_followed, labels), *first])),
        default=first,
        format_func=lambda name: labels.get(name, name),
        placeholder="All that need no knowledge of coming jobs",
        select_all=False,
        **arguments,
    )


def _todays_rule(planner: Planner, labels: dict[str, str]) -> None:
    rule = None if planner.is_example("todays_policy") else planner.todays_policy
    first, tied = widgets.follow("todays_rule", rule, partial(_enter, "todays_policy"))
    names = list(dict.fromkeys([*labels, planner.todays_policy]))
    st.selectbox(
        Planner.title("todays_policy"),
        names,
        index=names.index(first) if first in names else None,
        format_func=lambda name: labels.get(name, name),
        placeholder=f"e.g. {labels[Planner().todays_policy]}",
        help=Planner.model_fields["todays_policy"].description,
        **tied,
    )


def _offers() -> None:
    def store(rows: list[dict[str, Any]]) -> tuple[Offer, ...]:
        complete = [row for row in rows if pd.notna(row["Slots"]) and pd.notna(row["Price"])]
        session_settings.change(
            offers=tuple(Offer(int(row["Slots"]), float(row["Price"])) for row in complete)
        )
        return session_settings.values()["offers"]

    offers = session_settings.values()["offers"]
    edit_table(
        "offers",
        offers,
        lambda: pd.DataFrame(offers, columns=["Slots", "Price"]).astype(
            {"Slots": int, "Price": float}
        ),
        store,
        num_rows="dynamic",
        width=320,
        column_config={
            "Slots": st.column_config.NumberColumn(min_value=1, step=1, required=True),
            "Price": st.column_config.NumberColumn(min_value=0, required=True),
        },
    )
