"""`toolswitch schedule`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from toolswitch_core.cli.flags import AsJson
from toolswitch_core.cli.inputs import ParsedFlags, with_inputs
from toolswitch_core.cli.interrupts import stopping_on_ctrl_c
from toolswitch_core.cli.output import print_json, warn, working, write_file
from toolswitch_core.cli.outputs import check_outputs
from toolswitch_core.compiled import has_cached_kernels
from toolswitch_core.demand.coming_jobs import example_schedule, one_job_an_order
from toolswitch_core.demand.files import own_data
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.scenario import Scenario, Scheduling
from toolswitch_core.scenario.scheduling import ANY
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
After = Annotated[
    str | None,
    typer.Option(
        "--magazine-after",
        metavar="JOB",
        help="Make --final-magazine write the magazine as it stands after this job.",
    ),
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
    after: After = None,
) -> None:
    """Order the coming jobs, and say which tool goes in which pocket. A program is one job."""
    from toolswitch_core.exhibits.schedule import warnings
    from toolswitch_core.export.setup_sheet import SHEET_FORMATS, magazine_csv
    from toolswitch_core.studies.schedule import plan_schedule

    _check_output_flags(sheets or [], final, after)
    if Path(given.reading_flags.values["sheet"] or "").suffix.lower() in SHEET_FORMATS:
        warn("--sheet names a workbook's sheet to read. To write a file, use --setup-sheet.")
    if not (given.reading or history):
        given.reading_flags.refuse_without_files(still_used=["encoding"] if loaded else [])
    check_outputs(given, *(sheets or ()), final, also_read=[loaded, *(history or ())])
    scenario = _with_files(_scenario(given, example), given, loaded, history)
    given.reading_flags.warn_unused(still_used=["encoding"] if loaded else [])
    last_done = None if after is None else _last_done(after, scenario)
    given.hint_at_job_per_file()
    if not has_cached_kernels("scheduling"):
        warn(SCHEDULER_NOTICE)
    with working(uses_engine=False) as work, stopping_on_ctrl_c() as pressed:
        result = plan_schedule(scenario, replace(work, stop=pressed))
    # The notes on files that were read just now have been printed already.
    for warning in (*_saved_caveats(scenario, given, loaded), *warnings(result)):
        warn(warning)
    if not result.stopped:
        for path in sheets or ():
            write_file(path, SHEET_FORMATS[path.suffix.lower()](result))
        if final:
            write_file(final, magazine_csv(result, last_done))
        if last_done is not None:
            warn(_progress(result, last_done))
    print_json(_document(result, last_done)) if as_json else print(_text(result))
    sys.stdout.flush()  # after Ctrl+C the process may not get to it


def _check_output_flags(sheets: list[Path], final: Path | None, after: str | None) -> None:
    from toolswitch_core.export.setup_sheet import SHEET_FORMATS

    for path in sheets:
        if path.suffix.lower() not in SHEET_FORMATS:
            kinds = ", ".join(SHEET_FORMATS)
            raise ToolswitchError(f'--setup-sheet cannot be "{path}". End it in one of {kinds}.')
    if final and final.suffix.lower() in (".html", ".xlsx"):
        raise ToolswitchError(f'--final-magazine writes CSV, not "{final}". End it in .csv.')
    if after is not None and not final:
        raise ToolswitchError(
            "--magazine-after says which magazine --final-magazine writes. "
            "Add --final-magazine FILE."
        )


def _last_done(name: str, scenario: Scenario) -> int:
    from toolswitch_core.studies.schedule.workload import job_called

    try:
        return job_called(name, scenario)
    except ToolswitchError as error:
        raise ToolswitchError(f"--magazine-after: {error}") from None


def _saved_caveats(scenario: Scenario, given: ParsedFlags, loaded: Path | None) -> list[str]:
    data, table = scenario.data, scenario.scheduling.loaded
    caveats = list(data.caveats or ()) if data and not given.reading else []
    return caveats + list(table.caveats if table and not loaded else ())


def _remaining(result: "Scheduled", last_done: int) -> list[str]:
    order = result.plan.order
    return [result.workload.jobs[job] for job in order[order.index(last_done) + 1 :]]


def _progress(result: "Scheduled", last_done: int) -> str:
    """In a reordered plan the jobs that are done need not be the first in the order book."""
    from toolswitch_core.exhibits.words import listed

    left = _remaining(result, last_done)
    told = f"That is the magazine after {result.workload.jobs[last_done]}. "
    told += f"Still to run: {listed(left, 50)}." if left else "No job is left."
    if result.cut_short:
        told += " The search was cut short, so check that this is the plan which was carried out."
    return told


def _scenario(given: ParsedFlags, example: bool) -> Scenario:
    if example:
        if given.data or given.saved:
            raise ToolswitchError("--example brings its own jobs. Leave it out, or give no others.")
        given = replace(given, saved=example_schedule())
    scenario = given.scenario()
    if scenario.data and not given.reading:  # a scenario saved from a plan has a job for each part
        return scenario.changed(data=one_job_an_order(scenario.data))
    return scenario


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
            flags = {**given.reading_flags.values, "job_per_file": False, "job_per_folder": False}
            given = replace(given, reading_flags=replace(given.reading_flags, values=flags))
        settings = settings.changed(history=own_data(given.read_more(history)))
    return scenario.changed(scheduling=settings)


def _text(result: "Scheduled") -> str:
    from toolswitch_core.exhibits.schedule import caption, detail, finding, setup_line
    from toolswitch_core.studies.schedule.sheet import Sheet

    sheet, lines = Sheet(result), [finding(result), detail(result), caption(result)]
    lines += [*filter(None, [_hint(result)]), ""]
    if sheet.start:
        held = (f"{each.tool} in {each.where}{each.keeping_empty}" for each in sheet.start)
        lines.append(f"at the start: {'; '.join(held)}")
    for setup in sheet.setups:
        if result.scenario.scheduling.stop_seconds:
            lines += ["", setup_line(setup)] if lines[-1] else [setup_line(setup)]
        lines += [stop.instruction for stop in setup.jobs]
    return "\n".join(lines)


def _hint(result: "Scheduled") -> str:
    """Name the flag that would give a quicker plan, or one that keeps the due dates."""
    from toolswitch_core.exhibits.schedule import suggestion

    settings, better = result.scenario.scheduling, suggestion(result)
    if settings.order_within != "day" and result.out_of_turn(result.plan):
        return "To run the jobs by due date, use --order-within day."
    if not better:
        return ""
    if better is result.within_day:
        free = " --max-delay any" if settings.max_delay not in (0, ANY) else ""
        return f"To reorder within each due day, use --order-within day{free}."
    if settings.max_delay:
        return "For a free order, use --max-delay any."
    return "To reorder, add --max-delay any, or the places that a job may slip."


def _document(result: "Scheduled", last_done: int | None) -> dict[str, Any]:
    from toolswitch_core.exhibits.schedule import finding
    from toolswitch_core.exhibits.schedule_notes import sheet_notes
    from toolswitch_core.studies.schedule.sheet import Sheet

    plan, names, sheet = result.plan, result.workload.instance.names, Sheet(result)

    def named(layout: dict[int, tuple[int, ...]]) -> dict[str, tuple[int, ...]]:
        return {names[tool]: pockets for tool, pockets in layout.items()}

    def figure(seconds: float) -> float:
        return int(seconds) if seconds == int(seconds) else seconds

    document = {
        "order": plan.order,
        "removals": plan.removals,
        "seconds": figure(plan.seconds),
        "lower_bound": figure(plan.lower_bound),
        "proven": plan.proven,
        "steps": [
            {
                "job": step.job,
                "name": stop.job,
                "removed": list(named(step.freed)),
                "loaded": list(named(step.pockets)),
                "pockets": {
                    names[tool]: sheet.handling(tool, pockets).pocket
                    for tool, pockets in step.pockets.items()
                },
                "all_pockets": named(step.pockets),
                "seconds": figure(step.seconds),
                "work_seconds": figure(step.work_seconds),
                "setup": setup.number,
                "program": stop.details.program or None,
                "quantity": stop.details.quantity,
                "due": stop.details.due and stop.details.due.isoformat(),
            }
            for setup, steps in zip(sheet.setups, plan.setups, strict=True)
            for stop, step in zip(setup.jobs, steps, strict=True)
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
        "stops": plan.stops,
        "listed_stops": result.listed.stops,
        "work_seconds": figure(plan.work_seconds),
        "notes": sheet_notes(result),
        "out_of_turn": [result.workload.jobs[each.job] for each in result.out_of_turn(plan)],
    }
    return (
        document if last_done is None else document | {"remaining": _remaining(result, last_done)}
    )
