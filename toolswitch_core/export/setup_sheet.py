"""The setup sheet to print, as XLSX and as CSV, and the final magazine for tomorrow."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime
from io import BytesIO

import pandas as pd
from xlsxwriter import Workbook
from xlsxwriter.format import Format

from toolswitch_core.exhibits import schedule as words
from toolswitch_core.exhibits.schedule_notes import day, due_date_warning, sheet_notes, undated_note
from toolswitch_core.exhibits.words import count, listed
from toolswitch_core.export.markup import render
from toolswitch_core.export.spreadsheets import to_csv
from toolswitch_core.studies.schedule import Scheduled
from toolswitch_core.studies.schedule.sheet import Sheet

TITLE = "Setup sheet"
_MOST_NAMED = 60  # files or jobs in one sentence
# Other columns are as wide as their heading.
_WIDTHS = {"job": 14, "tool": 12, "instruction": 38, "description": 22, "program": 16, "due": 16}
_START = "Check first: these tools are in the magazine, and no others"
_EMPTY_START = "Check first: all pockets are empty"
_A4 = 9
_LINE_HEIGHT = 15


def sheet_html(result: Scheduled) -> bytes:
    return render(
        "setup_sheet.html",
        title=TITLE,
        summary=_summary(result),
        notes=_notes(result),
        basis=_basis(result),
        made=_made(result),
        made_at=_now(),
        sheet=Sheet(result),
        words=words,
        out_of_turn={each.job + 1 for each in result.out_of_turn(result.plan)},
    ).encode()


def sheet_csv(result: Scheduled) -> bytes:
    """One table, so that programs can read it. Any notes are its first rows."""
    actions, notes = Sheet(result).actions(), _notes(result)
    table = actions.reindex(range(-len(notes), len(actions)))
    table = table.astype({"place": "Int64", "setup": "Int64"}).assign(about="")
    table.loc[table.index < 0, "action"] = "note"
    table.loc[table.index < 0, "instruction"] = list(notes)
    table.loc[-len(notes), "about"] = f"{_summary(result)} {_basis(result)} {_made(result)}"
    return to_csv(table)


def sheet_xlsx(result: Scheduled) -> bytes:
    """The actions, ready to print, and on a second sheet the final magazine."""
    sheet, content = Sheet(result), BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        _write_actions(book, sheet)
        magazine = sheet.magazine_file()
        page = _Worksheet(book, "Final magazine", magazine.columns)
        page.headings()
        for cells in magazine.itertuples(index=False):
            page.cells(cells)
    return content.getvalue()


def magazine_csv(result: Scheduled, after: int | None = None) -> bytes:
    """The magazine at the end, or `after` the job with that number in the list, from 0."""
    return to_csv(Sheet(result).magazine_file(after))


SHEET_FORMATS: dict[str, Callable[[Scheduled], bytes]] = {
    ".html": sheet_html,
    ".xlsx": sheet_xlsx,
    ".csv": sheet_csv,
}


def _notes(result: Scheduled) -> tuple[str, ...]:
    dates = due_date_warning(result, _MOST_NAMED), undated_note(result)
    return tuple(filter(None, [*sheet_notes(result), *dates]))


def _summary(result: Scheduled) -> str:
    plan, jobs = result.plan, count(len(result.plan.steps), "job")
    if not any(step.freed or step.pockets for step in plan.steps):
        return f"{jobs}, and no tool to change."
    work = f"{words.minutes(plan.work_seconds)} of work"
    switches = f"{words.switches(plan.removals)}, " if plan.removals else ""
    return f"{jobs} in {count(len(plan.setups), 'setup')}: {switches}{work}."


def _basis(result: Scheduled) -> str:
    return f"{words.times_used(result)} {_settings(result)}".strip()


def _settings(result: Scheduled) -> str:
    unsized = len(result.workload.unsized) == result.workload.instance.tool_count
    return f"{words.caption(result)}." + " Every tool counts as one pocket wide." * unsized


def _now() -> str:
    return f"{datetime.now().astimezone():%Y-%m-%d at %H:%M %Z}"


def _made(result: Scheduled) -> str:
    """Say when the sheet was made, and from which files."""
    data, settings = result.scenario.data, result.scenario.scheduling
    sources = [*(data.files or [data.label])] if data else ["generated jobs"]
    sources[1:1] = [settings.loaded.name] if settings.loaded else []
    sources += settings.history.files or [settings.history.label] if settings.history else []
    files = listed(dict.fromkeys(sources), _MOST_NAMED)
    return f"Made on {_now()} from {files}."


def _write_actions(book: Workbook, sheet: Sheet) -> None:
    """A heading for each setup takes the place of the columns that say which it is."""
    result, actions = sheet.result, sheet.actions()
    hidden = {"setup", "work seconds", *["first pocket"] * sheet.names_middles}
    optional = {"description", "program", "quantity", "due"}
    hidden |= {name for name in optional if not actions[name].dropna().astype(bool).any()}
    columns = [name for name in actions if name not in hidden]
    page = _Worksheet(book, TITLE, columns)
    page.line(f"{TITLE}: {_summary(result)} {words.times_used(result)}".strip(), page.bold)
    for note in _notes(result):
        page.line(note, page.warning)
    page.line(_settings(result))
    page.line(_made(result))
    page.line("")
    page.headings()
    page.line(_START if sheet.start else _EMPTY_START, page.shaded)
    setups = iter(sheet.setups)
    current = 0
    for number, action, *cells in actions[["setup", "action", *columns]].itertuples(index=False):
        if action != "check" and number != current:
            setup, current = next(setups), number
            page.line(words.setup_line(setup), page.shaded)
        page.cells(cells, page.ruled if action == "run" else page.plain)


class _Worksheet:
    """A sheet that is written from the top down, and printed one page wide."""

    def __init__(self, book: Workbook, name: str, columns: Sequence[str]) -> None:
        cell = {"text_wrap": True, "valign": "top", "align": "left"}
        self.plain = book.add_format(cell)
        self.bold = book.add_format(cell | {"bold": True})
        self.ruled = book.add_format(cell | {"bold": True, "bottom": 1})
        self.shaded = book.add_format(cell | {"bold": True, "bg_color": "#e8e8e8"})
        self.warning = book.add_format(cell | {"bold": True, "bg_color": "#fff2cc", "border": 1})
        self._sheet, self._columns, self._row = book.add_worksheet(name), columns, 0
        self._widths = [_WIDTHS.get(column, len(column) + 3) for column in columns]
        for column, width in enumerate(self._widths):
            self._sheet.set_column(column, column, width)
        if sum(self._widths) > 120:
            self._sheet.set_landscape()
        self._sheet.set_paper(_A4)
        self._sheet.set_margins(left=0.4, right=0.4)
        self._sheet.fit_to_pages(1, 0)
        self._sheet.set_footer("&RPage &P of &N")

    def line(self, text: str, style: Format | None = None) -> None:
        """Write text across all the columns. Merged cells do not grow, so the height is set."""
        self._sheet.merge_range(self._row, 0, self._row, len(self._widths) - 1, "", style)
        self._sheet.set_row(self._row, _LINE_HEIGHT * (1 + len(text) // sum(self._widths)))
        self.cells([text], style)

    def headings(self) -> None:
        self._sheet.repeat_rows(self._row)
        if self._row < 10:  # more frozen rows would leave none to scroll
            self._sheet.freeze_panes(self._row + 1, 0)
        self.cells(self._columns, self.ruled)

    def cells(self, values: Iterable[object], style: Format | None = None) -> None:
        """Text is written as text, whatever it starts with."""
        style = style or self.plain
        for column, value in enumerate(values):
            if pd.isna(value) or value == "":
                self._sheet.write_blank(self._row, column, None, style)
            elif isinstance(value, str | date):
                text = value if isinstance(value, str) else day(value)
                self._sheet.write_string(self._row, column, text, style)
            else:
                self._sheet.write_number(self._row, column, value, style)
        self._row += 1
