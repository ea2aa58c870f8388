"""A course of short lessons: a picture, a question, a prediction, and the answer at work."""

from dataclasses import dataclass, field

import streamlit as st

from pages.parts.controls import address, session_settings
from pages.parts.drawing import frame
from pages.parts.drawing.picture import picture
from pages.parts.drawing.player import open_at, plan_player, player, wanted_period
from pages.parts.drawing.show import show_charts
from pages.parts.drawing.text import finding, note, plain
from pages.parts.page_link import page_link
from pages.parts.running.compute import computed
from pages.parts.serving import entry
from pages.parts.session import record
from toolswitch_core.exhibits.lessons import (
    answer_exhibit,
    orders_picture,
    question_picture,
    runs_note,
)
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.classroom.film import window_around
from toolswitch_core.studies.classroom.lessons import COURSE, Lesson, lesson_film, worked_answer
from toolswitch_core.studies.classroom.orders import Reordering

LINKS = list(COURSE)
TITLES = {link: f"{number}. {COURSE[link].title}" for number, link in enumerate(LINKS, 1)}


@dataclass
class Progress:
    """The lesson that the user is on, and where they left each lesson's slider."""

    link: str = LINKS[0]
    values: dict[str, float] = field(default_factory=dict)


def go_to(link: str) -> None:
    record(Progress).link = link


def keep_value(link: str) -> None:
    record(Progress).values[link] = st.session_state[f"knob_{link}"]


def current_lesson() -> tuple[Lesson, float]:
    """The lesson and its slider's value: from a link that just led here, or as last seen."""
    progress = record(Progress)
    if link := page_link():
        lesson = COURSE[link.choice("lesson", LINKS) or LINKS[0]]
        values = {f"{value:g}": value for value in lesson.knob.values}
        value = values.get(link.choice("setting", values) or "", lesson.knob.default)
        progress.link, progress.values[lesson.link] = lesson.link, value
        open_at((lesson.link, value), link.number("period", lesson.scenario(value).job_count))
        link.report()
    lesson = COURSE[progress.link]
    value = progress.values.get(lesson.link, lesson.knob.default)
    address.show(lesson=lesson.link, setting=None if value == lesson.knob.default else f"{value:g}")
    return lesson, value


def show_answer(lesson: Lesson, value: float, scenario: Scenario, guess: str) -> str:
    """Return the page on which the scenario can be taken further."""
    (choice, evidence, study), reason = worked_answer(lesson.link, value)
    right_answer = lesson.choices[choice]
    verdict, lead = (st.success, "Right") if guess == right_answer else (st.info, "The answer is")
    verdict(
        f"**{lead}: {plain(right_answer)}.** {plain(evidence)} {plain(reason)}\n\n"
        f"**In general:** {plain(lesson.moral)}"
    )
    if isinstance(study, Reordering):
        picture(orders_picture(study), "orders")
        plans = {plan.label: plan for plan in (study.best, study.listed)}
        watched = study.listed.label
        if study.tried > 1:
            watched = st.radio("Watch", list(plans), horizontal=True, help="Which order to play.")
        plan_player(plans[watched])
        return "schedule"
    if exhibit := answer_exhibit(study):
        show_charts(exhibit.charts[:1], exhibit.caption, "lesson")
    note(runs_note(scenario))
    first = window_around(scenario, wanted_period((lesson.link, value))).start
    player(computed(lesson_film, lesson.link, scenario, first))
    return "magazine"


entry.through_app()
lesson, value = current_lesson()
place, knob, scenario = LINKS.index(lesson.link), lesson.knob, lesson.scenario(value)
st.session_state.lesson, st.session_state[f"knob_{lesson.link}"] = lesson.link, value
with frame.title_bar("Learn", uses=()):
    st.selectbox(
        "Lesson",
        LINKS,
        format_func=TITLES.__getitem__,
        key="lesson",
        on_change=lambda: go_to(st.session_state.lesson),
        label_visibility="collapsed",
        width=360,
    )
finding(f"Lesson {place + 1} of {len(LINKS)} · {lesson.title}")
st.markdown(plain(lesson.setting))
picture(question_picture(lesson, scenario), "question")
left, right = st.columns([3, 2], gap="large")
right.select_slider(
    knob.label,
    knob.values,
    key=f"knob_{lesson.link}",
    on_change=keep_value,
    args=(lesson.link,),
    help="The answer is computed afresh for each position.",
)
guess = left.radio(
    lesson.question,
    lesson.choices,
    index=None,
    key=f"guess_{lesson.link}",
    persist_state="session",
    help="Predict first; the answer appears when you have.",
)

if guess is None:
    note("Make your prediction, and then watch what happens.")
else:
    further = show_answer(lesson, value, scenario, guess)
    if lesson.formula:
        st.latex(lesson.formula)
    with st.container(horizontal=True):
        for following in LINKS[place + 1 : place + 2]:
            st.button(
                f"Next: {COURSE[following].title}",
                on_click=go_to,
                args=(following,),
                type="primary",
                help="The next lesson.",
            )
        if st.button(
            f"{'Try' if further == 'schedule' else 'Watch'} it on the {further.title()} page",
            help="Puts this lesson's scenario in the sidebar.",
        ):
            session_settings.adopt(scenario)
            if further == "schedule":
                session_settings.change(max_delay=scenario.scheduling.max_delay)
            st.switch_page(f"pages/{further}.py")
