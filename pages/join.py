"""A student's page in a class round, under `streamlit run app.py`.

The `toolswitch` command serves the same script without Streamlit: see `student_page.py`.
"""

from dataclasses import asdict, dataclass

import streamlit as st

from pages.parts.class_round.student_page import PARTS
from pages.parts.drawing.component import component
from pages.parts.serving import entry
from pages.parts.session import record
from toolswitch_core.exhibits.class_round.student_view import answer
from toolswitch_core.exhibits.film import Json


@dataclass
class Reply:
    """The answer to the browser's latest question, under that question's number."""

    number: object = None
    answer: Json | None = None


def reply() -> None:
    if isinstance(question := st.session_state.student.get("question"), dict):
        latest = record(Reply)
        latest.number, latest.answer = question.get("number"), answer(str(question.get("message")))


entry.through_app()
st.html(
    '<style>[data-testid="stHeader"], [data-testid="stSidebar"] { display: none; }'
    '[data-testid="stMainBlockContainer"] { padding: 0.8rem; }</style>'
)
component("student", *PARTS)(key="student", data=asdict(record(Reply)), on_question_change=reply)
