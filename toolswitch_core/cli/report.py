"""`toolswitch report`."""

import re
from pathlib import Path
from typing import Annotated, TypedDict

import typer

from toolswitch_core.cli.cost_flags import FLOOR_OPTION
from toolswitch_core.cli.inputs import ParsedFlags, with_inputs
from toolswitch_core.cli.output import warn, working, write_file
from toolswitch_core.cli.outputs import check_outputs
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.scenario import Axis, Planner, Scenario, View

Html = Annotated[Path, typer.Option("--output", "--out", "-o", help="The HTML file.")]
Xlsx = Annotated[Path | None, typer.Option(help="Also write all tables to this workbook.")]
Pptx = Annotated[Path | None, typer.Option(help="Also write a talk, with editable charts.")]
Gif = Annotated[Path | None, typer.Option(help="Also write a looping film of the magazine.")]
Sections = Annotated[
    str | None,
    typer.Option(help="Of compare,trade-offs,capacity,data,paper. Default: all but paper."),
]


class Stretch(TypedDict, total=False):
    first: int
    steps: int


@with_inputs(Scenario, Axis, View, Planner)
def report(  # noqa: PLR0913 - one for each flag
    given: ParsedFlags,
    output: Html = Path("report.html"),
    xlsx: Xlsx = None,
    pptx: Pptx = None,
    gif: Gif = None,
    gif_periods: Annotated[
        str | None,
        typer.Option(metavar="FIRST-LAST", help="Default: eight, from a telling decision on."),
    ] = None,
    title: Annotated[str | None, typer.Option(help="The report's heading.")] = None,
    sections: Sections = None,
    floor: Annotated[bool | None, FLOOR_OPTION] = None,
) -> None:
    """Write one HTML report that opens offline, and on request tables, slides and a GIF."""
    from toolswitch_core.exhibits.collection import USUAL_SECTIONS, collect
    from toolswitch_core.exhibits.floor import why_not_shown
    from toolswitch_core.export.animation import magazine_gif
    from toolswitch_core.export.deck import deck_pptx
    from toolswitch_core.export.report import DEFAULT_TITLE, report_html
    from toolswitch_core.export.spreadsheets import to_workbook

    check_outputs(given, output, xlsx, pptx, gif)
    scenario, title, files = given.scenario(), title or DEFAULT_TITLE, {}
    if floor is not None:
        scenario = scenario.changed(view=scenario.view.changed(floor=floor))
    if floor and (reason := why_not_shown(scenario)):
        warn(reason)
    stretch = _stretch(gif_periods, gif)
    with working() as work:
        if gif:
            files[gif] = magazine_gif(scenario, work, **stretch)
        exhibits = collect(scenario, sections.split(",") if sections else USUAL_SECTIONS, work)
    files[output] = report_html(scenario, exhibits, title).encode()
    if xlsx:
        files[xlsx] = to_workbook(exhibits)
    if pptx:
        files[pptx] = deck_pptx(scenario, exhibits, title)
    for path, content in files.items():
        write_file(path, content)
    for exhibit in exhibits:
        print(exhibit.finding)
        for warning in exhibit.warnings:
            if not (given.reading and warning in given.reading.notes):  # those were said on reading
                warn(warning)


def _stretch(periods: str | None, gif: Path | None) -> Stretch:
    if periods is None:
        return {}
    ends = re.fullmatch(r"([0-9]{1,9})-([0-9]{1,9})", periods)
    if not gif or not ends or int(ends[1]) > int(ends[2]):
        raise ToolswitchError(
            f'--gif-periods "{periods}" cannot be used. Give a range such as 20-27, and --gif FILE.'
        )
    return {"first": int(ends[1]), "steps": int(ends[2]) - int(ends[1]) + 1}
