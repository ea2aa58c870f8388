"""HTML from templates, which escape every value."""

import re
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from toolswitch_core.exhibits.parts import Table

TEMPLATES = Path(__file__).parent / "templates"
LONGEST_NUMBER, MOST_WORDS = 40, 2  # a column with more in a cell holds prose, set to the left

_environment = Environment(
    loader=FileSystemLoader(TEMPLATES),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
    undefined=StrictUndefined,
    auto_reload=False,
)


def render(template: str, **values: Any) -> str:
    return _environment.get_template(template).render(**values)


def table_html(table: Table) -> str:
    headings = list(table.rows[0]) if table.rows else []
    numeric = {
        heading: not any(_is_prose(row[heading]) for row in table.rows)
        and any(char.isdigit() for row in table.rows for char in row[heading])
        for heading in headings[1:]
    }
    return render("table.html", table=table, headings=headings, numeric=numeric)


def _is_prose(cell: str) -> bool:
    return len(cell) > LONGEST_NUMBER or len(re.findall(r"[^\W\d]\w*", cell)) > MOST_WORDS


_environment.filters["table"] = table_html
