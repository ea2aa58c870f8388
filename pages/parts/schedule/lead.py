"""The top of the page: the answer, or else the progress or what stands in the way."""

from dataclasses import dataclass, replace

import streamlit as st

from pages.parts.controls import session_settings
from pages.parts.drawing.text import finding, plain
from pages.parts.schedule import inputs, replanning, rules, search
from pages.parts.session import record
from pages.parts.uploads import checking
from toolswitch_core.demand.example_shop import EXAMPLE_LABEL
from toolswitch_core.errors import SettingError, ToolswitchError
from toolswitch_core.exhibits import schedule as words
from toolswitch_core.scenario import OwnData
from toolswitch_core.scenario.scheduling import ATTACHMENTS
from toolswitch_core.studies.schedule import Scheduled, looks_like_a_log


@dataclass
class _Insisted:
    """The jobs that the user wants scheduled despite our question. None is the generated ones."""

    jobs: tuple[OwnData | None, ...] = ()


def answer() -> Scheduled | None:
    if _asks_first():
        return None
    result, data = None, session_settings.data()
    try:
        result = search.searched(rules.scenario())
    except ToolswitchError as error:
        st.error(plain(str(error)), icon=":material/error:")
        _free_fixed_jobs_button(error)
    if result:
        source = "" if data else "These jobs are generated. "
        finding(words.finding(result, splits=False), source + words.detail(result))
    replanning.status()
    rules.magazine_question(result)
    if result:
        checking.notes([*words.caveats(result), *words.warnings(result)])
    guess = inputs.capacity_guess()
    if result and result.cut_short:
        search.again_button(result.scenario)
    if result and guess:  # it goes on the sheet too
        workload = replace(result.workload, caveats=(guess, *result.workload.caveats))
        return replace(result, workload=workload)
    return result


def _free_fixed_jobs_button(error: ToolswitchError) -> None:
    about_fixed = isinstance(error, SettingError) and "fixed" in error.problems
    if session_settings.values()["fixed"] and (about_fixed or "fixed" in str(error)):
        hint = "Let every job move."
        st.button(
            "Free the fixed jobs", on_click=lambda: session_settings.change(fixed=()), help=hint
        )


def _asks_first() -> bool:
    """Ask a question, and return True, if a plan would not be of the work the user has in mind."""
    data = session_settings.data()
    if unread := inputs.unread():
        inputs.open_fold()
        st.warning(f'There is no plan until the file under "{unread}" is read or removed.')
        return True
    if record(_Insisted).jobs == (data,):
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
    def insist() -> None:
        record(_Insisted).jobs = (session_settings.data(),)

    st.button(label, on_click=insist, help=help)
