"""What an exhibit is made of. All text is plain; whoever shows it escapes it."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import pandas as pd

from toolswitch_core.charts.theme import Figure

Part = Literal["context", "findings", "appendix"]


class Statement(NamedTuple):
    """One line of a talk's conclusions or assumptions."""

    topic: str
    text: str


@dataclass(frozen=True)
class Chart:
    """`title` says what is drawn, and `finding` what it shows, in one short sentence.

    A chart is an `aside` if it adds detail but makes no point of its own. It then gets no slide.
    """

    title: str
    figure: Figure
    data: pd.DataFrame
    finding: str = ""
    aside: bool = False

    @property
    def headline(self) -> str:
        """The default title of its slide."""
        return self.finding or self.title


@dataclass(frozen=True)
class Table:
    """`rows` are for reading, with a mapping from heading to text each; `data` is for files.

    A table with a `finding` is part of the answer, and gets a slide under that title.
    """

    title: str
    rows: list[dict[str, str]]
    data: pd.DataFrame
    note: str = ""
    finding: str = ""


@dataclass(frozen=True)
class Exhibit:
    """A study's result, ready to be shown.

    Attributes:
        finding: the answer, in a sentence that a person would say aloud.
        caption: the scenario and seed.
        warnings: what was left out or not proven.
        detail: intervals and method, for a quieter line under the finding.
        conclusions: what it adds to the conclusions of a talk.
        assumptions: what those rest on, beyond the scenario.
        part: where it stands in a talk: before the rules, after them, or after the end.
    """

    title: str
    finding: str
    caption: str
    charts: tuple[Chart, ...] = ()
    tables: tuple[Table, ...] = ()
    warnings: tuple[str, ...] = ()
    detail: str = ""
    conclusions: tuple[Statement, ...] = ()
    assumptions: tuple[Statement, ...] = ()
    part: Part = "findings"
