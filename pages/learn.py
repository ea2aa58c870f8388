"""Short lessons: a picture, a question, a prediction, and the computed answer at work."""

import streamlit as st

from pages.parts.controls import session_settings
from pages.parts.drawing import frame
from pages.parts.drawing.picture import picture
from pages.parts.drawing.player import plan_player, player, wanted_period
from pages.parts.drawing.show import show_charts
from pages.parts.drawing.text import finding, note, plain
from pages.parts.running.compute import computed
from pages.parts.serving import entry
from toolswitch_core.exhibits.lessons import answer_exhibit, orders_picture, question_picture
from toolswitch_core.studies.classroom.film import window_around
from toolswitch_core.studies.classroom.lessons import LESSONS, Lesson, lesson_film
from toolswitch_core.studies.classroom.orders import Reordering

TITLES = {each.link: f"{number}. {each.title}" for number, each in enumerate(LESSONS, 1)}


def go_to(link: str) -> None:
    st.query_params["lesson"] = link


def chosen_lesson() -> Lesson:
    """The address names it; without one, the lesson last seen."""
    with frame.title_bar("Learn", uses=()):
        link = asked = st.query_params.get("lesson") or st.session_state.get("last_lesson")
        link = link if link in TITLES else LESSONS[0].link
        st.session_state.lesson = st.session_state.last_lesson = link
        st.selectbox(
            "Lesson",
            list(TITLES),
            format_func=TITLES.__getitem__,
            key="lesson",
            on_change=lambda: go_to(st.session_state.lesson),
            label_visibility="collapsed",
            width=340,
        )
    if asked not in (None, link):
        st.warning(plain(f'There is no lesson "{asked:.60}". Choose one from the list.'))
    if st.query_params.get("lesson") != link:
        go_to(link)
    return LESSONS[list(TITLES).index(link)]


entry.through_app()
lesson = chosen_lesson()
knob = lesson.knob
finding(lesson.title)
st.markdown(plain(lesson.setting))
drawing = st.container()
left, right = st.columns([3, 2], gap="large")
value = right.select_slider(
    knob.label,
    knob.values,
    knob.default,
    key=f"knob_{lesson.link}",
    persist_state="session",
    help="The picture and the answer follow it.",
)
scenario = lesson.scenario(value)
with drawing:
    picture(question_picture(lesson, scenario), "question")
guess = left.radio(
    f"**{lesson.question}**",
    lesson.choices,
    index=None,
    key=f"guess_{lesson.link}",
    persist_state="session",
    help="Predict first; the answer appears when you have.",
)

if guess is None:
    note("Make your prediction, and then watch what happens.")
else:
    choice, evidence, study = lesson.answer(scenario)
    right_answer = lesson.choices[choice]
    verdict, lead = (st.success, "Right") if guess == right_answer else (st.info, "The answer is")
    verdict(f"**{lead}: {plain(right_answer)}.** {plain(evidence)}\n\n{plain(lesson.moral)}")
    if isinstance(study, Reordering):
        picture(orders_picture(study), "orders")
        plans = {plan.label: plan for plan in (study.best, study.listed)}
        watched = st.radio("Watch", list(plans), horizontal=True, help="Which order to play.")
        plan_player(plans[watched])
        further = "Try it on the Schedule page", "schedule"
    else:
        period = wanted_period((lesson.link, value))
        player(computed(lesson_film, lesson.link, scenario, window_around(scenario, period).start))
        if scenario.run_count > 1:
            note(f"The player shows one run. The answer is the mean of {scenario.run_count}.")
        if exhibit := answer_exhibit(study):
            show_charts(exhibit.charts[:1], exhibit.caption, "lesson")
        further = "Watch it on the Magazine page", "magazine"
    if lesson.formula:
        st.latex(lesson.formula)
    with st.container(horizontal=True):
        if following := LESSONS[LESSONS.index(lesson) + 1 :]:
            st.button(
                f"Next: {following[0].title}",
                on_click=go_to,
                args=(following[0].link,),
                type="primary",
                help="The next lesson.",
            )
        if st.button(further[0], help="Puts this lesson's scenario in the sidebar."):
            session_settings.adopt(scenario)
            st.switch_page(f"pages/{further[1]}.py")
