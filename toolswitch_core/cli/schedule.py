"""`toolswitch schedule`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from toolswitch_core.cli.flags import AsJson, flag
from toolswitch_core.cli.inputs import ParsedFlags, with_inputs
from toolswitch_core.cli.interrupts import stopping_on_ctrl_c
from toolswitch_core.cli.output import print_json, warn, working, write_file
from toolswitch_core.cli.outputs import check_outputs
from toolswitch_core.compiled import has_cached_kernels
from toolswitch_core.demand.coming_jobs import example_schedule
from toolswitch_core.demand.files import own_data
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.scenario import Scenario, Scheduling
from toolswitch_core.warm_up import SCHEDULER_NOTICE

if TYPE_CHECKING:
    from toolswitch_core.studies.schedule import Scheduled

_SETTINGS = (
    *("capacity", "start", "switch_seconds", "slot_seconds", "time_limit", "seed"),
    *("tools", "size_min", "size_max"),
)


def _file(name: str, help: str) -> Any:
    return typer.Option(name, metavar="FILE", help=help)


Loaded = Annotated[
    Path | None, _file("--loaded", "What is in the magazine now: a table of pocket and tool.")
]
History = Annotated[
    list[Path] | None, _file("--history", "The past log, to keep the tools expected soonest.")
]
Sheets = Annotated[
    list[Path] | None,
    _file("--setup-sheet", "Write it: .html to print, .xlsx or .csv. May be repeated."),
]
Final = Annotated[
    Path | None,
    _file("--final-magazine", "Write the final magazine as CSV, for tomorrow's --loaded."),
]
Example = Annotated[bool, typer.Option("--example", help="Schedule a made-up shop's orders.")]


@with_inputs(Scheduling, also=_SETTINGS, coming_jobs=True)
def schedule(
    given: ParsedFlags,
    loaded: Loaded = None,
    history: History = None,
    sheets: Sheets = None,
    final: Final = None,
    example: Example = False,
    as_json: AsJson = False,
) -> None:
    """Order the coming jobs, and say which tool goes in which pocket. A program is one job."""
    from toolswitch_core.exhibits.schedule import warnings
    from toolswitch_core.export.setup_sheet import SHEET_FORMATS, magazine_csv
    from toolswitch_core.studies.schedule import plan_schedule

    for path in sheets or ():
        if path.suffix.lower() not in SHEET_FORMATS:
            kinds = ", ".join(SHEET_FORMATS)
            raise ToolswitchError(f'--setup-sheet cannot be "{path}". End it in one of {kinds}.')
    if final and final.suffix.lower() in (".html", ".xlsx"):
        raise ToolswitchError(f'--final-magazine writes CSV, not "{final}". End it in .csv.')
    if Path(given.reading_flags.values["sheet"] or "").suffix.lower() in SHEET_FORMATS:
        warn("--sheet names a workbook's sheet to read. To write a file, use --setup-sheet.")
    if not (given.reading or history):
        given.reading_flags.refuse_without_files(still_used=["encoding"] if loaded else [])
    check_outputs(given, *(sheets or ()), final, also_read=[loaded, *(history or ())])
    scenario = _with_files(_scenario(given, example), given, loaded, history)
    given.hint_at_job_per_file()
    if not has_cached_kernels("scheduling"):
        warn(SCHEDULER_NOTICE)
    with working(uses_engine=False) as work, stopping_on_ctrl_c() as pressed:
        result = plan_schedule(scenario, replace(work, stop=pressed))
    for warning in warnings(result):
        warn(warning)
    if not result.stopped:
        for path in sheets or ():
            write_file(path, SHEET_FORMATS[path.suffix.lower()](result))
        if final:
            write_file(final, magazine_csv(result))
    print_json(_document(result)) if as_json else print(_text(result))
    sys.stdout.flush()  # after Ctrl+C the process may not get to it


def _scenario(given: ParsedFlags, example: bool) -> Scenario:
    if example:
        if given.data or given.saved:
            raise ToolswitchError("--example brings its own jobs. Leave it out, or give no others.")
        given = replace(given, saved=example_schedule())
    if given.data and (idle := given.settings.keys() & {"jobs", "tools_per_job"}):
        warn(f"No jobs are generated, so these do nothing: {', '.join(sorted(map(flag, idle)))}.")
    return given.scenario()


def _with_files(
    scenario: Scenario, given: ParsedFlags, loaded: Path | None, history: list[Path] | None
) -> Scenario:
    from toolswitch_core.readers import load_sources
    from toolswitch_core.readers.contents.pocket_table import read_pocket_table

    settings = scenario.scheduling
    if loaded:
        source, *more = load_sources([loaded])
        if more:
            raise ToolswitchError(f"{loaded} holds several files. Give --loaded one of them.")
        known = scenario.data.instance.names if scenario.data else ()
        table = read_pocket_table(source, known, given.reading_flags.values["encoding"])
        for note in table.notes:
            warn(note)
        settings = settings.changed(loaded=table)
    if history:
        if len(history) == 1 and not history[0].is_dir():  # one log is never one job
            flags = {**given.reading_flags.values, "job_per_file": False}
            given = replace(given, reading_flags=replace(given.reading_flags, values=flags))
        settings = settings.changed(history=own_data(given.read_more(history)))
    return scenario.changed(scheduling=settings)


def _text(result: "Scheduled") -> str:
    from toolswitch_core.exhibits.schedule import caption, detail, finding
    from toolswitch_core.studies.schedule.sheet import Sheet

    sheet, lines = Sheet(result), [finding(result), detail(result), caption(result)]
    if result.further_saving > 0:
        lines.append(
            "For a free order, use --max-delay any."
            if result.scenario.scheduling.max_delay
            else "To reorder, add --max-delay any, or the places that a job may slip."
        )
    lines.append("")
    if sheet.start:
        held = (f"{each.tool} in {each.where}" for each in sheet.start)
        lines.append(f"at the start: {'; '.join(held)}")
    return "\n".join([*lines, *(stop.instruction for stop in sheet.stops)])


def _document(result: "Scheduled") -> dict[str, Any]:
    from toolswitch_core.exhibits.schedule import finding

    plan, names = result.plan, result.workload.instance.names

    def named(layout: dict[int, tuple[int, ...]]) -> dict[str, tuple[int, ...]]:
        return {names[tool]: pockets for tool, pockets in layout.items()}

    def figure(seconds: float) -> float:
        return int(seconds) if seconds == int(seconds) else seconds

    return {
        "order": plan.order,
        "removals": plan.removals,
        "seconds": figure(plan.seconds),
        "lower_bound": figure(plan.lower_bound),
        "proven": plan.proven,
        "steps": [
            {
                "job": step.job,
                "name": result.workload.jobs[step.job],
                "removed": list(named(step.freed)),
                "loaded": list(named(step.pockets)),
                "pockets": {name: pockets[0] for name, pockets in named(step.pockets).items()},
                "all_pockets": named(step.pockets),
                "seconds": figure(step.seconds),
            }
            for step in plan.steps
        ],
        "finding": finding(result),
        "listed_removals": result.listed.removals,
        "listed_seconds": figure(result.listed.seconds),
        "saved_seconds": figure(plan.saved),
        "by_delay": [
            {"max_delay": delay, "removals": each.removals, "seconds": figure(each.seconds)}
            for delay, each in result.by_delay.items()
        ],
        "cut_short": result.cut_short,
        "start": named(plan.start),
        "final": named(plan.final),
    }
