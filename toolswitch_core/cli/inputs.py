"""The flags that the commands share: files to read, and one flag for each setting."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from inspect import Parameter, signature
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from toolswitch_core.cli.flags import Plugins, ScenarioFile, flag
from toolswitch_core.cli.output import notes_last, warn
from toolswitch_core.cli.reading_flags import CHOICES, NAMES, SWITCHES, WHERE, ReadingFlags
from toolswitch_core.demand.files import own_data
from toolswitch_core.errors import SettingError, ToolswitchError
from toolswitch_core.plugins import load_plugin, plugin_files, plugin_names
from toolswitch_core.policies import DEFAULT_POLICIES, HEURISTIC, OPTIMUM, online
from toolswitch_core.scenario import PRESETS, OwnData, Scenario, Settings
from toolswitch_core.scenario.file import load_path
from toolswitch_core.scenario.flat import OWNERS, build, flatten, from_text, to_text, updated
from toolswitch_core.scenario.idle import idle_settings

if TYPE_CHECKING:
    from toolswitch_core.readers import Reading

_WITHOUT_FLAG = ("game_length", "entered", "floor")
_SECTIONS = {
    "sweep": ["trade-offs"],
    "plan": ["capacity"],
    "report": ["compare", "trade-offs", "capacity"],
}
_SIDE_FLAGS = {"tool_list": "--tools", "job_tools": "--job-tools"}


@dataclass(frozen=True)
class ParsedFlags:
    """What the shared flags said. `settings` has only those that were typed.

    `paths` has every file and folder that they name, so that no output replaces one.
    `asked` says what the command is to make, as `needs.Use` takes it.
    """

    reading: "Reading | None"
    saved: Scenario | None
    settings: dict[str, Any]
    paths: tuple[Path, ...]
    reading_flags: ReadingFlags
    asked: tuple[str, ...] = ()

    @property
    def data(self) -> OwnData | None:
        if self.reading is None:
            return self.saved.data if self.saved else None
        return own_data(self.reading)

    def hint_at_job_per_file(self) -> None:
        if self.reading and self.reading.files_look_like_jobs and not self.reading.files_are_jobs:
            warn("If a file's tools must be loaded together, add --job-per-file.")

    def read_more(self, paths: Sequence[Path]) -> "Reading":
        """A second set of files, such as a past log, by the same flags except `--repeat`."""
        return self.reading_flags.read(paths, repeated=False)

    def scenario(self, *, capacity_needed: bool = True) -> Scenario:
        usual = Scenario(policies=DEFAULT_POLICIES + plugin_names(), benchmark=HEURISTIC)
        values, data = flatten(self.saved or usual), self.data
        if OPTIMUM in self.settings.get("policies", ()):
            values["benchmark"] = OPTIMUM
        if (
            self.reading
            and "capacity" not in self.settings
            and (self.reading.capacity or not self.saved)
        ):
            least = self.reading.instance.min_capacity
            if capacity_needed and not self.reading.capacity:
                raise SettingError(
                    {
                        "capacity": (
                            "The files give no magazine capacity. "
                            f"Give one of {least} slots or more."
                        )
                    }
                )
            values["capacity"] = self.reading.capacity or least
        scenario = build(updated(values | self._for_the_plan(values), self.settings), data)
        self._note_idle_flags(scenario)
        return scenario

    def _note_idle_flags(self, scenario: Scenario) -> None:
        flags_by_reason: dict[str, list[str]] = {}
        for name, reason in idle_settings(scenario, self.asked).items():
            if name in self.settings:
                flags_by_reason.setdefault(reason, []).append(flag(name))
        if self.saved and self.saved.data and not self.reading:
            side_files = [name for name in _SIDE_FLAGS if self.reading_flags.values[name]]
            if side_files:
                warn(
                    "The scenario brings its own jobs and tools, which are not changed by "
                    f"{' or '.join(_SIDE_FLAGS[name] for name in side_files)}."
                )
        for reason, flags in flags_by_reason.items():
            these = "these do" if flags[1:] else "this does"
            warn(f"{reason}, so {these} nothing: {', '.join(sorted(flags))}.")

    def _for_the_plan(self, values: dict[str, Any]) -> dict[str, Any]:
        """What the capacity and the policies, typed or not, mean to a plan."""
        implied: dict[str, Any] = {}
        if "capacity" in self.settings:
            if values["magazine"] == "unknown":
                implied["magazine"] = "owned"
        elif not (self.saved or (self.reading and self.reading.capacity)):
            implied["magazine"] = "unknown"  # the capacity is our pick, not the user's magazine
        if "policies" in self.settings:
            implied["rules"] = tuple(name for name in online() if name in self.settings["policies"])
        return implied


def with_inputs(
    *models: type[Settings],
    also: Sequence[str] = (),
    coming_jobs: bool = False,
    answer_first: bool = False,
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Add the shared flags to a command, whose first parameter receives them as a `ParsedFlags`.

    There is a flag for each setting of the `models`, and for the settings named in `also`. With
    `coming_jobs`, the files are work to be scheduled, and a program is one job. With
    `answer_first`, notes are printed after the result.
    """
    names = [name for name, owner in OWNERS.items() if owner in models or name in also]
    names = [name for name in names if name not in _WITHOUT_FLAG]
    shared = [*_file_parameters(), *(_setting_parameter(name) for name in names)]

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        def run(**values: Any) -> None:
            taken = {parameter.name: values.pop(parameter.name) for parameter in shared}
            with notes_last() if answer_first else nullcontext():
                given = _given(taken, names, coming_jobs)
                command(replace(given, asked=_asked(command.__name__, values)), **values)

        own = [
            each.replace(kind=Parameter.KEYWORD_ONLY)
            for each in signature(command).parameters.values()
        ][1:]
        run.__name__, run.__doc__ = command.__name__, command.__doc__
        run.__signature__ = signature(command).replace(parameters=own + shared)  # type: ignore[attr-defined]
        run.__annotations__ = {each.name: each.annotation for each in own + shared}
        return run

    return decorate


def _asked(command: str, own_flags: dict[str, Any]) -> tuple[str, ...]:
    sections = own_flags.get("sections")
    made = sections.split(",") if sections else _SECTIONS.get(command, [command])
    return (*made, *(name for name in ("as_json", "gif", "loaded") if own_flags.get(name)))


def _parameter(name: str, annotation: Any, default: Any = None) -> Parameter:
    return Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _option(
    name: str, kind: Any, help: str, panel: str, spelling: str = "", metavar: str = "VALUE"
) -> Parameter:
    option = typer.Option(
        spelling or flag(name),
        help=help,
        rich_help_panel=panel,
        metavar=None if kind is bool else metavar,
    )
    return _parameter(name, Annotated[kind, option], False if kind is bool else None)


def _file_parameters() -> Iterable[Parameter]:
    files = typer.Argument(
        metavar="[FILE]...",
        help="Logs, programs, folders, ZIP or .gz files, or - for standard input. "
        "Without any, demand is generated.",
    )
    yield _parameter("files", Annotated[list[Path] | None, files])
    yield _parameter("saved", ScenarioFile)
    yield _parameter("plugins", Plugins)
    yield _option(
        "preset", str | None, f"Start from one of: {', '.join(PRESETS)}.", "Options", metavar="NAME"
    )
    panel = "Reading files"
    yield _option("tool_list", Path | None, "A tool list with sizes.", panel, "--tools", "FILE")
    yield _option(
        "job_tools", Path | None, "A table of each job type's tools.", panel, metavar="FILE"
    )
    yield _option("where", list[str] | None, WHERE, panel, metavar="COLUMN=VALUE")
    yield from (_option(name, bool, text, panel) for name, text in SWITCHES.items())
    yield from (_option(name, str | None, text, panel) for name, text in CHOICES.items())


def _setting_parameter(name: str) -> Parameter:
    field = OWNERS[name].model_fields[name]
    text = f"{field.title}. {field.description}".replace("Blank:", "Default:")
    if field.default not in (None, (), "") and name != "benchmark":
        text += f" Default: {to_text(name, field.default)}."
    return _option(name, str | None, text, OWNERS[name].__name__)


def _given(flags: dict[str, Any], names: list[str], coming_jobs: bool) -> ParsedFlags:
    for path in flags["plugins"] or ():
        load_plugin(path)
    settings = {name: from_text(name, flags[name]) for name in names if flags[name] is not None}
    if "points" in settings:  # even when it is the usual number
        settings.setdefault("spacing", "even")
    saved = load_path(flags["saved"]) if flags["saved"] else None
    if preset := flags["preset"]:
        if saved or preset not in PRESETS:
            raise ToolswitchError(
                f'--preset "{preset}" cannot be used. Give one of {", ".join(PRESETS)}, and no '
                "--scenario."
            )
        saved = PRESETS[preset].scenario
        saved = saved.changed(planner=saved.planner.changed(magazine="unknown"))  # it is ours
    reading_flags = ReadingFlags({name: flags[name] for name in NAMES})
    files = flags["files"] or []
    if not files and not coming_jobs:  # a schedule has other files too, and checks for itself
        reading_flags.refuse_without_files()
    reading = reading_flags.read(files, coming_jobs=coming_jobs) if files else None
    paths = [*files, *reading_flags.paths, flags["saved"], *plugin_files()]
    return ParsedFlags(reading, saved, settings, tuple(filter(None, paths)), reading_flags)
