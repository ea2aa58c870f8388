"""The presenter's choice of one or two policies to draw in colour."""

from collections.abc import Iterable

from streamlit.delta_generator import DeltaGenerator

from pages.parts.controls import session_settings, widgets
from pages.parts.drawing.text import plain
from toolswitch_core.exhibits.words import policy_name
from toolswitch_core.scenario.view import MOST_HIGHLIGHTED


def highlight_control(place: DeltaGenerator, drawn: Iterable[str]) -> tuple[str, ...]:
    """Returns those of the `drawn` policies that are highlighted."""
    names = list(drawn)
    chosen = [name for name in session_settings.values()["highlight"] if name in names][
        -MOST_HIGHLIGHTED:
    ]

    def store(picked: list[str]) -> None:
        """A third choice replaces the oldest."""
        kept = [name for name in chosen if name in picked]
        newest = list(dict.fromkeys(kept + picked))[-MOST_HIGHLIGHTED:]
        session_settings.change(highlight=tuple(newest))

    panel = place.popover(
        "Highlight",
        icon=":material/ink_highlighter:",
        type="tertiary",
        key="highlight_panel",
        on_change="rerun",
    )
    if panel.open:
        first, tied = widgets.follow(f"highlight_{'_'.join(names)}", chosen, store)
        panel.pills(
            "Choose one or two; the rest turn grey.",
            names,
            selection_mode="multi",
            default=first,
            format_func=lambda name: plain(policy_name(name)),
            width=340,
            **tied,
        )
    return tuple(chosen)
