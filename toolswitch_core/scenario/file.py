"""A whole scenario, with any data and planner inputs, as one versioned JSON file."""

import json
from dataclasses import asdict, fields
from datetime import date
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from toolswitch_core import limits
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.model import Instance
from toolswitch_core.pocket_table import PocketRow, PocketTable, WidePocket
from toolswitch_core.scenario.flat import GROUPS, OWNERS, build, flatten
from toolswitch_core.scenario.own_data import OwnData, SpareTool
from toolswitch_core.scenario.scheduling import ATTACHMENTS
from toolswitch_core.scenario.settings import Scenario

FORMAT, VERSION = "toolswitch-scenario", 3
_KNOWN_VERSIONS = (1, 2, VERSION)  # each only adds keys
OPENING_VARIABLE = "TOOLSWITCH_SCENARIO"  # a file for the dashboard to open on

_Milliseconds = Annotated[int, Field(gt=-(2**63), lt=2**63)]
_Size = Annotated[int, Field(ge=1, le=limits.MAX_TOOL_SIZE)]
_Seconds = Annotated[float, Field(ge=0, allow_inf_nan=False)]
_Count = Annotated[int, Field(ge=0, lt=2**63)]

_BESIDE_INSTANCE = [field.name for field in fields(OwnData) if field.name != "instance"]
_FOR_EACH_JOB = {
    "job_names": "names",
    "job_due_dates": "due dates",
    "job_programs": "programs",
    "job_quantities": "quantities",
    "job_orders": "orders",
}
_FOR_EACH_TOOL = {"tool_seconds": "times", "tool_descriptions": "descriptions"}


class _Data(BaseModel):
    model_config = ConfigDict(extra="forbid")

    label: str
    notes: tuple[str, ...] = ()
    names: list[str]
    sizes: list[int]
    resident: list[int] = []
    loaded: list[int] = []
    requests: list[int]
    job_starts: list[int] | None = None  # absent when every job is one tool
    times: list[_Milliseconds] | None = None  # since 1970
    job_names: tuple[str, ...] = ()
    tool_seconds: tuple[_Seconds | None, ...] = ()
    spare_tools: tuple[tuple[str, _Size, _Seconds | None], ...] = ()
    unsized: tuple[str, ...] = ()
    caveats: tuple[str, ...] | None = None
    job_due_dates: tuple[date | None, ...] = ()
    job_programs: tuple[str, ...] = ()
    job_quantities: tuple[_Count | None, ...] = ()
    job_orders: tuple[_Count, ...] = ()
    tool_descriptions: tuple[str, ...] = ()
    spare_descriptions: tuple[tuple[str, str], ...] = ()
    files: tuple[str, ...] = ()
    files_look_like_jobs: bool = False
    files_are_jobs: bool = False
    file_runs: tuple[tuple[_Count, _Count], ...] = ()


class _Row(BaseModel):
    model_config = ConfigDict(extra="forbid")

    tool: str
    pockets: tuple[int, ...] = ()
    size: _Size | None = None
    seconds: _Seconds | None = None
    resident: bool = False
    line: int = 0


class _Magazine(BaseModel):
    model_config = ConfigDict(extra="forbid")

    name: str
    rows: list[_Row]
    notes: tuple[str, ...] = ()
    caveats: tuple[str, ...] = ()
    wide_pocket: WidePocket | None = None


class _Files(BaseModel):
    """What was read from the user's files."""

    data: _Data | None = None
    history: _Data | None = None
    loaded: _Magazine | None = None


def save(scenario: Scenario) -> bytes:
    settings = {name: value for name, value in flatten(scenario).items() if name in OWNERS}
    document: dict[str, Any] = {"format": FORMAT, "version": VERSION, "settings": settings}
    for key, data in (("data", scenario.data), ("history", scenario.scheduling.history)):
        if data:
            document[key] = _data_document(data)
    if scenario.scheduling.loaded:
        document["loaded"] = asdict(scenario.scheduling.loaded)
    return json.dumps(document, separators=(",", ":"), default=date.isoformat).encode()


def _data_document(data: OwnData) -> dict[str, Any]:
    instance = data.instance
    single = (np.diff(instance.job_starts) == 1).all()
    return {
        **{name: getattr(data, name) for name in _BESIDE_INSTANCE},
        "names": instance.names,
        "sizes": instance.sizes.tolist(),
        "resident": instance.resident,
        "loaded": instance.loaded,
        "requests": instance.requests.tolist(),
        "job_starts": None if single else instance.job_starts.tolist(),
        "times": None if instance.times is None else instance.times.astype(np.int64).tolist(),
    }


def load(content: bytes, name: str = "The file") -> Scenario:
    _check_size(len(content), name)
    again = "Save the scenario again from the dashboard."
    try:
        document = json.loads(content)
    except json.JSONDecodeError as error:
        raise ToolswitchError(
            f"{name}, line {error.lineno}: not a scenario file ({error.msg}). {again}"
        ) from None
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ToolswitchError(f"{name} is not a scenario file. {again}")
    if document.get("version") not in _KNOWN_VERSIONS:
        raise ToolswitchError(
            f"{name} has version {document.get('version')!s:.20}, and this release reads "
            f"up to {VERSION}. Update toolswitch."
        )
    settings = document.get("settings")
    if not isinstance(settings, dict) or settings.keys() & {*GROUPS, "data", *ATTACHMENTS}:
        raise ToolswitchError(f"{name} has no readable settings. {again}")
    try:
        files = _Files.model_validate(document)
        attached = {"history": _own_data(files.history), "loaded": _magazine(files.loaded)}
        return build(settings | attached, _own_data(files.data))
    except ValidationError as error:
        fault = error.errors()[0]
        where = ".".join(map(str, fault["loc"]))
        raise ToolswitchError(f"{name} is damaged at {where} ({fault['msg']}). {again}") from None
    except ToolswitchError as error:
        raise ToolswitchError(f"{name}: {error}") from None


def load_path(path: Path) -> Scenario:
    try:
        _check_size(path.stat().st_size, str(path))
        return load(path.read_bytes(), str(path))
    except OSError as error:
        raise ToolswitchError(f"{path}: {error.strerror}. Check the path.") from None


def _check_size(size: int, name: str) -> None:
    if size > limits.MAX_FILE_BYTES:
        raise ToolswitchError(
            f"{name} is over the limit of {limits.MAX_FILE_BYTES >> 20} MB. Save a shorter log."
        )


def _magazine(saved: _Magazine | None) -> PocketTable | None:
    if saved is None:
        return None
    rows = tuple(PocketRow(**dict(row)) for row in saved.rows)
    return PocketTable(saved.name, rows, saved.notes, saved.caveats, saved.wide_pocket)


def _own_data(data: _Data | None) -> OwnData | None:
    if data is None:
        return None
    if len(data.requests) > limits.MAX_FILE_REQUESTS:
        raise ToolswitchError(
            f"It has over {limits.MAX_FILE_REQUESTS:,} requests. Save a shorter log."
        )
    instance = Instance(
        data.sizes,
        np.array(data.requests),
        names=data.names,
        resident=data.resident,
        loaded=data.loaded,
        times=None if data.times is None else np.array(data.times, "datetime64[ms]"),
        job_starts=data.job_starts,
    )
    for things, count, lists in (
        ("jobs", instance.periods, _FOR_EACH_JOB),
        ("tools", instance.tool_count, _FOR_EACH_TOOL),
    ):
        for name, what in lists.items():
            if len(getattr(data, name)) not in (0, count):
                cause = f"The {things}' {what} do not match the {things}."
                raise ToolswitchError(f"{cause} Give one for each, or none at all.")
    if any(job >= instance.periods for job, _ in data.file_runs):
        raise ToolswitchError("A file starts after the last job. Save the scenario again.")
    values = {name: getattr(data, name) for name in _BESIDE_INSTANCE}
    values["spare_tools"] = tuple(SpareTool(*tool) for tool in data.spare_tools)
    return OwnData(instance, **values)
