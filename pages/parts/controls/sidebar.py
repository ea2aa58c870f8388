"""The scenario sidebar. Each page names the controls that have an effect on it."""

from collections.abc import Callable, Collection
from typing import Any, Literal, get_args

import streamlit as st

from pages.parts.controls import demand, policies, session_settings, widgets
from pages.parts.controls.sharing import sharing_controls
from pages.parts.controls.widgets import Problems
from pages.parts.drawing.text import plain
from toolswitch_core.exhibits.words import count
from toolswitch_core.policies import HEURISTIC, POLICIES
from toolswitch_core.scenario import PRESETS, Scenario
from toolswitch_core.scenario.flat import flatten, part

# "demand" is the preset, N, T, sizes, unevenness and phases, or else the notice of own data.
Control = Literal[
    "demand",
    "capacity",
    "start",
    "cost",
    "policies",
    "parameters",
    "replications",
    "seed",
    "sharing",
]
EVERYTHING: tuple[Control, ...] = get_args(Control)
STARTS = {"empty": "Empty", "full": "Full"}
COSTS = {"slots": "Slots moved (the paper)", "seconds": "Minutes"}

_PRESET_SETTINGS = {
    name: part(Scenario, flatten(preset.scenario)) for name, preset in PRESETS.items()
}


def without(*idle: Control) -> tuple[Control, ...]:
    return tuple(name for name in EVERYTHING if name not in idle)


def sidebar(uses: Collection[Control], benchmark: bool = False) -> None:
    if not uses:
        return
    problems, generated = session_settings.problems(Scenario), session_settings.data() is None
    # A setting that stops the page must be within reach, whether or not the page uses it.
    wanted = {*uses, *(name if name in EVERYTHING else "demand" for name in problems)}
    with st.sidebar:
        if "demand" in wanted:
            _presets() if generated else _data_notice()
        if "capacity" in wanted:
            _capacity(problems)
        if "demand" in wanted and generated:
            demand.main_controls(problems)
        if "start" in wanted:
            _start()
        if "cost" in wanted:
            _cost()
        with st.container(key="folds"):
            _folds(wanted, problems, benchmark)


def _folds(wanted: Collection[str], problems: Problems, benchmark: bool) -> None:
    chosen, generated = session_settings.values()["policies"], session_settings.data() is None
    if "policies" in wanted:
        _fold("Policies", policies.policy_controls, problems, "policies")
    if benchmark:
        _fold("Benchmark", policies.benchmark_controls, problems)
    if "demand" in wanted and generated:
        _fold("More on demand", demand.more_controls, problems)
    runs = [name for name in ("replications", "seed")[not generated :] if name in wanted]
    if runs:
        title = " and ".join(runs).capitalize()
        _fold(title, lambda problems: widgets.numbers(problems, *runs), problems, "replications")
    running = [*chosen, HEURISTIC] if "policies" in wanted else list(POLICIES)
    if "parameters" in wanted and (names := policies.parameters_of(running)):
        _fold("Policy parameters", lambda problems: policies.parameter_controls(names), problems)
    if "sharing" in wanted:
        _fold("Share, save, open", lambda problems: sharing_controls(), problems)


def _fold(
    title: str, controls: Callable[[Problems], None], problems: Problems, *inside: str
) -> None:
    """A closed fold is not drawn, which saves time on every change. A problem opens it."""
    key = f"fold_{title}"
    if problems.keys() & inside:
        st.session_state[key] = True
    with (fold := st.expander(title, key=key, type="compact", on_change="rerun")):
        if fold.open:
            controls(problems)


def _presets() -> None:
    # How cost is counted is the user's choice, whichever scenario they look at.
    current = part(Scenario, session_settings.values()) | {"cost": "slots"}
    st.session_state.preset = next(
        (name for name, same in _PRESET_SETTINGS.items() if same == current), None
    )

    def apply() -> None:
        if st.session_state.preset:
            kept = {name: session_settings.values()[name] for name in ("show", "cost")}
            session_settings.adopt(PRESETS[st.session_state.preset].scenario)
            session_settings.change(**kept)

    st.selectbox(
        "Scenario",
        list(PRESETS),
        index=None,
        format_func=lambda name: PRESETS[name].title,
        placeholder="Your own settings",
        key="preset",
        on_change=apply,
        help="A ready-made scenario to start from. It replaces the settings below.",
    )
    back_to_own_data()


def back_to_own_data() -> None:
    if own := session_settings.own_data():
        st.button(
            "Back to your data",
            on_click=session_settings.use_data,
            args=(own,),
            help=plain(own.label),
        )


def _data_notice() -> None:
    data = session_settings.data()
    assert data is not None
    size = f"{count(data.instance.periods, 'job')}, {count(data.instance.tool_count, 'tool')}"
    st.info(f"Every page uses **{plain(data.label)}**: {size}.")
    st.button(
        "Use generated demand",
        on_click=session_settings.use_data,
        args=(None,),
        help="Your own data is kept, so you can switch back.",
    )


def _capacity(problems: Problems) -> None:
    outline = session_settings.outline()
    top = max(outline.total_size * 6 // 5, outline.capacity, 10)
    with widgets.row():
        widgets.slider("capacity", 1, top)
        widgets.number("capacity", label="Exact capacity", label_visibility="collapsed", width=64)
    widgets.messages(problems, "capacity")


def _start() -> None:
    first, arguments = widgets.tie("start")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        st.markdown(":small[At the start]", help=arguments.pop("help"))
        _choice(STARTS, first, label_visibility="collapsed", **arguments)


def _cost() -> None:
    first, arguments = widgets.tie("cost", also=policies.with_time_saver)
    arguments["help"] = "The paper counts the slots moved. Minutes is the time that switches take."
    _choice(COSTS, first, **arguments)
    if session_settings.values()["cost"] == "seconds":
        with widgets.row():
            widgets.number("switch_seconds", "_sidebar", label="Per switch, s")
            widgets.number("slot_seconds", "_sidebar", label="Per slot, s")


def _choice(options: dict[str, str], first: str, **arguments: Any) -> None:
    st.segmented_control(
        options=list(options),
        default=first,
        format_func=options.__getitem__,
        required=True,
        **arguments,
    )
