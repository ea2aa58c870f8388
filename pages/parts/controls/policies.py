"""The sidebar's choice of policies, by name and with a line on each, and their parameters."""

import streamlit as st

from pages.parts.controls import session_settings, widgets
from pages.parts.controls.widgets import Problems
from pages.parts.drawing.text import plain
from toolswitch_core.policies import POLICIES, online, time_saver

BENCHMARKS = {"auto": "Automatic", "forward": "Static heuristic", "optimal": "Optimum"}
PARAMETERS = ("max_set", "alpha", "length", "window")


def policy_controls(problems: Problems) -> None:
    widgets.messages(problems, "policies")
    chosen = session_settings.values()["policies"]
    # A link or a file may list a benchmark among the policies.
    for name in online() + [name for name in chosen if POLICIES[name].offline]:
        policy, key = POLICIES[name], f"policy_{name}"
        st.session_state[key] = name in chosen
        st.checkbox(
            f"**{plain(policy.label)}**  \n:small[{plain(policy.rule)}]",
            key=key,
            on_change=_toggle,
            args=(name,),
            wrap=True,
        )


def _toggle(name: str) -> None:
    others = tuple(other for other in session_settings.values()["policies"] if other != name)
    session_settings.change(
        policies=(*others, name) if st.session_state[f"policy_{name}"] else others
    )


def with_time_saver(cost: str) -> dict[str, tuple[str, ...]]:
    """Counting minutes brings in the rule that tries to save them."""
    chosen = session_settings.values()["policies"]
    wanted = cost == "seconds" and time_saver.POLICY.name not in chosen
    return {"policies": (*chosen, time_saver.POLICY.name)} if wanted else {}


def benchmark_controls(problems: Problems) -> None:
    first, arguments = widgets.tie("benchmark")
    st.radio(
        options=list(BENCHMARKS),
        index=list(BENCHMARKS).index(first),
        format_func=BENCHMARKS.__getitem__,
        captions=[
            "The optimum where that is quick.",
            POLICIES["forward"].rule,
            "Knows every request, and proves that no schedule is cheaper.",
        ],
        label_visibility="collapsed",
        **arguments,
    )
    if session_settings.values()["benchmark"] != "forward":
        widgets.number("time_limit")


def parameters_of(policies: list[str]) -> list[str]:
    read = {parameter for name in policies for parameter in POLICIES[name].parameters}
    return [name for name in PARAMETERS if name in read]


def parameter_controls(names: list[str]) -> None:
    for name in names:
        widgets.slider(name) if name == "alpha" else widgets.number(name)
