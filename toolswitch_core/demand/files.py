"""Demand from the user's files."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from toolswitch_core.scenario.own_data import OwnData, SpareTool

if TYPE_CHECKING:
    from toolswitch_core.readers import Reading

_EDITED = ", tools edited"


def own_data(reading: "Reading") -> OwnData:
    """What a scenario keeps of a reading, labelled after the files that were used."""
    return OwnData.of_files(
        reading.instance,
        list(reading.used_files),
        reading.notes,
        job_names=reading.job_names,
        tool_seconds=reading.tool_seconds,
        spare_tools=tuple(SpareTool(*tool) for tool in reading.spare_tools),
        unsized=reading.unsized,
        caveats=reading.caveats,
        job_due_dates=reading.job_due_dates,
        job_programs=reading.job_programs,
        job_quantities=reading.job_quantities,
        job_orders=reading.job_orders,
        tool_descriptions=reading.tool_descriptions,
        spare_descriptions=reading.spare_descriptions,
        files_look_like_jobs=reading.files_look_like_jobs,
        files_are_jobs=reading.files_are_jobs,
        file_runs=reading.file_runs,
    )


def with_tool_edits(data: OwnData, edits: Mapping[str, tuple[int, bool]]) -> OwnData:
    """`edits` gives some tools, by name, another size and says whether they are resident."""
    instance = data.instance
    if not edits.keys() & set(instance.names):
        return data
    sizes = dict(zip(instance.names, instance.sizes.tolist(), strict=True))
    tools = [
        edits.get(name, (size, tool in instance.resident))
        for tool, (name, size) in enumerate(sizes.items())
    ]
    resident = [tool for tool, (_, stays) in enumerate(tools) if stays]
    resized = {name for name, (size, _) in edits.items() if size != sizes.get(name)}
    return replace(
        data,
        instance=instance.with_tools([size for size, _ in tools], resident),
        label=data.label.removesuffix(_EDITED) + _EDITED,
        unsized=tuple(name for name in data.unsized if name not in resized),
    )
