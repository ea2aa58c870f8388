"""Dropping a plan half way: marking jobs as done, and adding a rush order."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from pages.parts.controls import session_settings
from pages.parts.drawing.text import note, plain
from pages.parts.session import record
from pages.parts.uploads.inbox import inbox
from toolswitch_core import limits
from toolswitch_core.demand.files import with_tool_edits
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.exhibits.words import count, listed
from toolswitch_core.readers.names import name_key
from toolswitch_core.scenario import FixedJob, OwnData
from toolswitch_core.studies.schedule import Scheduled
from toolswitch_core.studies.schedule.replan import Replan, RushOrder, magazine_after

_FOLD = "fold_replan"
_MOST_NAMED = 30


@dataclass
class _Replanning:
    """The state of a replan.

    Attributes:
        in_use: the data that was made from `replan`, to notice when other data takes its place.
        before: the settings that the replan replaced.
        dropped: the rush orders that new files made impossible.
        problem: what was wrong with the last rush order.
    """

    replan: Replan | None = None
    in_use: OwnData | None = None
    before: dict[str, Any] = field(default_factory=dict)
    dropped: list[str] = field(default_factory=list)
    problem: str = ""

    def end(self) -> None:
        vars(self).update(vars(_Replanning()))


def follow_the_files() -> None:
    """Jobs that are done stay done when the files are read again, as with a newer order book."""
    state, data = record(_Replanning), session_settings.data()
    if state.replan is None or state.in_use is None or data is None or data is state.in_use:
        return
    old = state.replan
    if data.label.startswith(state.in_use.label) and data.job_names == state.in_use.job_names:
        edited = with_tool_edits(old.whole, inbox().tool_edits)
        _use(Replan(edited, old.left, old.done, old.rush))
    elif (
        data is inbox().data
        and set(data.files) & set(old.whole.files)
        and (new := old.with_files(data)).left
    ):
        known = set(map(name_key, (*new.left, *new.done)))
        state.dropped += [order.name for order in old.rush if name_key(order.name) not in known]
        fixed = session_settings.values()["fixed"]
        session_settings.change(fixed=tuple(each for each in fixed if each.job in new.left))
        _use(new)
    else:
        state.end()


def status() -> None:
    """Say that this is a replan, and offer the way back."""
    state = record(_Replanning)
    if state.replan is None or session_settings.data() is not state.in_use:
        return
    done, parts = state.replan.done, []
    if done:
        parts.append(f"{count(len(done), 'job')} done, up to {done[-1]}")
    if added := [order.name for order in state.replan.rush if order.name not in done]:
        parts.append(f"{listed(added)} added")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(plain(f"Replanned: {'; '.join(parts) or 'nothing changed'}."), width="content")
        hint = "Return to all the jobs, and to the magazine as it was."
        st.button(
            "Undo the replan", on_click=_undo, help=hint, type="tertiary", icon=":material/undo:"
        )
    if state.dropped:
        cause = "the files no longer have the job whose program it runs"
        st.warning(plain(f"{listed(state.dropped)} was taken off the list: {cause}. Add it again."))


def fold(result: Scheduled | None) -> None:
    data = session_settings.data()
    if data is None or (result is None and not st.session_state.get(_FOLD)):
        return
    title = "Replan: jobs done, or a rush order"
    with st.expander(title, key=_FOLD, on_change="rerun") as opened:
        if opened.open and result:
            _done_controls(result, data)
            _rush_form(data)


def _done_controls(result: Scheduled, data: OwnData) -> None:
    *choices, _ = result.plan.order
    if not choices:
        note("Only one job is left. Its final magazine is under Setup sheet.")
        return

    def done(job: int) -> None:
        replan = _current(data).done_up_to(result, job)
        still_fixed = {result.workload.jobs[each] for each in result.workload.fixed}
        _use(replan)
        session_settings.change(
            loaded=magazine_after(result, job),
            fixed=tuple(FixedJob(label) for label in replan.left if label in still_fixed),
        )

    with st.container(horizontal=True, vertical_alignment="bottom"):
        job = st.selectbox(
            "Last job done",
            choices,
            format_func=result.workload.jobs.__getitem__,
            help="The jobs are in the running order of the plan below.",
            width=260,
        )
        hint = "Plan the remaining jobs anew, from the magazine as it stands after this one."
        st.button("Done up to here", on_click=done, args=(job,), help=hint)
    _say_what_is_done(_current(data), _current(data).done_up_to(result, job))


def _say_what_is_done(before: Replan, after: Replan) -> None:
    """The plan on the page need not be the one that was handed out, so the user must compare."""
    done = after.done[len(before.done) :]
    note(f"This takes {listed(done, _MOST_NAMED)} as done. Compare with the operator's sheet.")
    rush = [order.name for order in before.rush if order.name in done]
    if rush and len(rush) < len(done):
        warning = (
            f"That includes {listed(rush)}, added here. If the operator followed an earlier sheet, "
            "undo the replan, mark the jobs that are done, and only then add the rush order."
        )
        st.warning(plain(warning))


def _rush_form(data: OwnData) -> None:
    state, replan = record(_Replanning), _current(data)
    programs = dict(zip(replan.in_files, replan.whole.job_programs, strict=False))
    like = {programs.get(label) or label: label for label in reversed(replan.in_files)}
    keys = {name: f"rush_{name}_{len(replan.rush)}" for name in RushOrder._fields}

    def add() -> None:
        typed: dict[str, Any] = {name: st.session_state.get(key) for name, key in keys.items()}
        typed.update(name=typed["name"].strip(), like=like[typed["like"]])
        order = RushOrder(**typed)
        try:
            _use(replan.with_rush(order))
        except ToolswitchError as error:
            state.problem = str(error)
            return
        if order.runs_next:
            _run_next(order.name)

    with st.form("rush_order", border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.text_input(
                "Rush order", key=keys["name"], max_chars=60, placeholder="Its name", width=150
            )
            st.selectbox(
                "Program" if programs else "Tools as for job",
                sorted(like) if programs else list(replan.in_files),
                key=keys["like"],
                help='For any other, drop a newer order book under "Coming jobs".',
                width=170,
            )
            st.number_input(
                "Quantity", 1, limits.MAX_REQUESTS, None, key=keys["quantity"], width=110
            )
            if dates := list(filter(None, data.job_due_dates)):
                st.date_input("Due", min(dates), key=keys["due"], format="YYYY-MM-DD", width=130)
            st.checkbox("Run it next", key=keys["runs_next"], help="Fix it at the first place.")
            st.form_submit_button("Add the rush order", on_click=add, help="Plan anew with it.")
        if state.problem:
            st.error(plain(state.problem))


def _run_next(job: str) -> None:
    """It is listed first, so the jobs that were fixed at a place each move down by one."""
    fixed = session_settings.values()["fixed"]
    moved = (FixedJob(each.job, each.place and each.place + 1) for each in fixed)
    session_settings.change(fixed=(FixedJob(job, 1), *moved))


def _current(data: OwnData) -> Replan:
    state = record(_Replanning)
    return state.replan if state.replan and data is state.in_use else Replan.of(data)


def _use(replan: Replan) -> None:
    state, values = record(_Replanning), session_settings.values()
    if not state.before:
        state.before = {name: values.get(name) for name in ("loaded", "fixed")}
    state.replan, state.in_use, state.problem = replan, replan.data(), ""
    _use_jobs(state.in_use)


def _undo() -> None:
    state = record(_Replanning)
    if state.replan:
        _use_jobs(state.replan.whole)
        session_settings.change(**state.before)
    state.end()


def _use_jobs(data: OwnData) -> None:
    """Other jobs for the same machine, so its magazine keeps its size."""
    kept = {name: session_settings.values()[name] for name in ("capacity", "magazine")}
    session_settings.use_data(data)
    session_settings.change(**kept)
