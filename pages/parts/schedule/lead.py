"""The top of the page: the answer, or else the progress or what stands in the way."""

import streamlit as st

from pages.parts.controls import session_settings
from pages.parts.drawing.text import finding, plain
from pages.parts.schedule import inputs, rules, search
from pages.parts.uploads import checking
from toolswitch_core.demand.example_shop import EXAMPLE_LABEL
from toolswitch_core.errors import SettingError, ToolswitchError
from toolswitch_core.exhibits import schedule as words
from toolswitch_core.scenario.scheduling import ATTACHMENTS
from toolswitch_core.studies.schedule import Scheduled, looks_like_a_log


def answer() -> Scheduled | None:
    if _asks_first():
        return None
    result = None
    try:
        result = search.searched(rules.scenario())
    except ToolswitchError as error:
        st.error(plain(str(error)), icon=":material/error:")
        if isinstance(error, SettingError) and "fixed" in error.problems:
            hint = "Let every job move."
            st.button(
                "Free the fixed jobs", on_click=lambda: session_settings.change(fixed=()), help=hint
            )
    if result:
        source = "" if session_settings.data() else "These jobs are generated. "
        finding(words.finding(result), source + words.detail(result))
    checking.notes([*inputs.guesses(), *(words.warnings(result) if result else ())])
    if result and result.cut_short:
        search.again_button(result.scenario)
    return result


def _asks_first() -> bool:
    """Where a plan would not be of the work that the user has in mind."""
    data = session_settings.data()
    if unread := inputs.unread():
        inputs.open_fold()
        st.warning(f'There is no plan until the file under "{unread}" is read or removed.')
        return True
    if st.session_state.get("schedule_anyway") == (data,):
        return False
    if data and looks_like_a_log(data):
        finding(f"{data.label} looks like a log of past calls, not a list of coming jobs.")
        with st.container(horizontal=True):
            hint = "Then give the coming jobs."
            st.button("Use it as the past log", on_click=inputs.use_as_history, help=hint)
            _anyway("Schedule it all the same", "Every call counts as a job.")
            if data.label == EXAMPLE_LABEL:  # the button would clear a user's own files
                inputs.example_button("example_instead")
        return True
    if data is None and any(map(session_settings.values().get, ATTACHMENTS)):
        finding('Now drop your programs or job list under "Coming jobs".')
        _anyway("Use generated jobs", "Their tools are called T1, T2 and so on.")
        return True
    return False


def _anyway(label: str, help: str) -> None:
    asked = (session_settings.data(),)
    st.button(label, on_click=lambda: st.session_state.update(schedule_anyway=asked), help=help)
