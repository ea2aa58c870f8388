"""Plotly's own script, served from its Python package so that charts need no network."""

from importlib.resources import files

import streamlit as st
import streamlit.components.v1 as components


@st.cache_resource(show_spinner=False)  # declaring takes milliseconds, for every chart
def address() -> str:
    # Declaring a folder as a component makes Streamlit serve it.
    folder = components.declare_component("plotly", path=str(files("plotly") / "package_data"))
    return f"component/{folder.name}/plotly.min.js"
