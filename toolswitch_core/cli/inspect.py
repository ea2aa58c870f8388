"""`toolswitch inspect`."""

from dataclasses import replace

from toolswitch_core.cli.flags import AsJson
from toolswitch_core.cli.inputs import ParsedFlags, with_inputs
from toolswitch_core.cli.output import print_exhibit, print_json, warn
from toolswitch_core.errors import ToolswitchError


@with_inputs()
def inspect(given: ParsedFlags, as_json: AsJson = False) -> None:
    """Show what was understood of your files."""
    from toolswitch_core.exhibits.data import column_tables, data_exhibit

    data, reading = given.data, given.reading
    if data is None:
        raise ToolswitchError(
            "There is nothing to inspect. Name a FILE: a log, a program or a folder."
        )
    if reading and given.saved:
        warn("Only the files are inspected, so --preset or --scenario does nothing.")
    formats, instance = dict(reading.formats if reading else ()), data.instance
    columns = reading.columns if reading else ()
    if not as_json:
        for name, kind in formats.items():
            print(f"{name}: {kind}")
        given.hint_at_job_per_file()
        exhibit = data_exhibit(data)
        tables = (*column_tables(columns), *exhibit.tables)
        print_exhibit(replace(exhibit, tables=tables, warnings=()))  # the notes are printed already
        return
    print_json(
        {
            "jobs": [[instance.names[tool] for tool in job] for job in instance.jobs()],
            "sizes": dict(zip(instance.names, instance.sizes.tolist(), strict=True)),
            "resident": [instance.names[tool] for tool in instance.resident],
            "capacity": reading and reading.capacity,
            "formats": formats,
            "notes": data.notes,
            "columns": [{"file": c.file, "column": c.label, "role": c.role} for c in columns],
            "job_names": data.job_names,
            "caveats": reading.caveats if reading else (),
            "due_dates": [due and due.isoformat() for due in reading.job_due_dates]
            if reading
            else [],
            "descriptions": dict(
                zip(instance.names, reading.tool_descriptions if reading else (), strict=False)
            ),
        }
    )
