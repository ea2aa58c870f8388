"""`toolswitch exercise`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from toolswitch_core import limits
from toolswitch_core.cli.flags import AsJson, flag
from toolswitch_core.cli.inputs import ParsedFlags, with_inputs
from toolswitch_core.cli.output import print_json, warn, working, write_file
from toolswitch_core.cli.outputs import check_outputs
from toolswitch_core.engine import set_limit
from toolswitch_core.errors import SettingError
from toolswitch_core.policies import DEFAULT_POLICIES, POLICIES
from toolswitch_core.scenario import Scenario
from toolswitch_core.scenario.flat import flatten
from toolswitch_core.studies.homework import sizing

if TYPE_CHECKING:
    from toolswitch_core.studies.homework.fairness import Variant
    from toolswitch_core.studies.homework.variants import Homework

USUAL_SHEETS, USUAL_KEY = Path("homework.html"), Path("homework-key.html")
_FOR_COMPARING = ("policies", "benchmark", "replications", "time_limit")
_PARAMETERS = ("max_set", "alpha", "length", "window")

Variants = Annotated[
    int,
    typer.Option(metavar="N", help=f"One for each student; {limits.MAX_VARIANTS} at most."),
]
PolicyName = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The rule to work by hand. Default: the scenario's first."),
]
Sheets = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FILE", help="Write the sheets, as HTML to print."),
]
Key = Annotated[Path | None, typer.Option(metavar="FILE", help="Write the worked key, as HTML.")]
Moodle = Annotated[Path | None, typer.Option(metavar="FILE", help="Write a quiz in Moodle XML.")]


@with_inputs(Scenario)
def exercise(
    given: ParsedFlags,
    variants: Variants = sizing.USUAL_VARIANTS,
    policy: PolicyName = None,
    output: Sheets = None,
    key: Key = None,
    moodle: Moodle = None,
    as_json: AsJson = False,
) -> None:
    """Write homework with a different variant for each student.

    The tools, sizes, capacity and periods that you do not give are chosen small enough to work by
    hand, in place of the defaults below. With no output named, it writes homework.html and
    homework-key.html.
    """
    from toolswitch_core.exhibits.homework import summary
    from toolswitch_core.export.exercise import key_html, sheets_html
    from toolswitch_core.export.moodle import moodle_xml
    from toolswitch_core.studies.homework.variants import homework_policy, make_homework

    if not (output or key or moodle or as_json):
        output, key = USUAL_SHEETS, USUAL_KEY
    check_outputs(given, output, key, moodle)
    _refuse_other_formats(output=output, key=key)
    listed = given.settings.get("policies") or (given.saved and given.saved.policies)
    name = homework_policy(policy or (listed or DEFAULT_POLICIES)[0]).name
    scenario, periods = _hand_sized(_without_idle_flags(given, name))
    with working():
        homework = make_homework(scenario, name, variants, periods)
    if output:
        write_file(output, sheets_html(homework).encode())
    if key:
        write_file(key, key_html(homework).encode())
    if moodle:
        write_file(moodle, moodle_xml(homework))
    if output and not (key or as_json):
        warn("For the answers, run the same command with --key FILE.")
    if as_json:
        print_json(_document(homework))
    else:
        print(*summary(homework), sep="\n")
        if scenario.seed == Scenario().seed:
            print("With the default seed, any student can make this key. Choose your own: --seed N")


def _refuse_other_formats(**paths: Path | None) -> None:
    for name, path in paths.items():
        if path and path.suffix.lower() in (".pdf", ".docx"):
            remedy = f"Name it {path.with_suffix('.html')}, and print that from a browser."
            raise SettingError({name: f"{path} would hold HTML. {remedy}"})


def _without_idle_flags(given: ParsedFlags, name: str) -> ParsedFlags:
    """Say which of the typed settings homework has no use for, and drop them."""
    typed = {
        setting: value
        for setting, value in given.settings.items()
        if (setting, value) not in (("policies", (name,)), ("cost", "slots"))
    }
    unread = [each for each in _PARAMETERS if each not in POLICIES[name].parameters]
    for reason, settings in (
        (f"Each variant is one run of {name}", _FOR_COMPARING),
        (f"The policy {name} has no such parameter", unread),
        ("Homework counts slots moved", ["cost"]),
    ):
        if flags := [flag(setting) for setting in settings if setting in typed]:
            these = "these do" if flags[1:] else "this does"
            warn(f"{reason}, so {these} nothing: {', '.join(flags)}.")
        typed = {setting: value for setting, value in typed.items() if setting not in settings}
    if given.saved and given.saved.cost == "seconds":
        warn("Homework counts slots moved, although the scenario counts seconds.")
    return replace(given, settings=typed | {"policies": (name,)})


def _hand_sized(given: ParsedFlags) -> tuple[Scenario, int]:
    """The scenario and the periods on a sheet. What was typed is never changed."""
    typed = dict(given.settings)
    if data := given.data:
        periods = typed.pop("periods", sizing.USUAL_PERIODS)
        scenario = replace(given, settings=typed).scenario(capacity_needed=False)
        for caveat in dict.fromkeys(data.notes if data.caveats is None else data.caveats):
            warn(caveat)
        if "capacity" in typed:
            return scenario, periods
        if given.reading and not (given.reading.capacity or given.saved):
            scenario = scenario.changed(capacity=limits.MAX_CAPACITY)
        scenario, periods = sizing.hand_sized(scenario, periods)
        warn(f"The capacity is {scenario.capacity}, to suit a sheet. Set another with --capacity.")
        return scenario, periods
    chosen = sizing.small_settings(given.saved) if given.saved else {}
    if table := typed.get("phase_table"):
        chosen["tools"] = len(table[0].probabilities)
        chosen["periods"] = sum(phase.length for phase in table)
    picked = sizing.dimensions(chosen | typed)
    if given.saved:
        saved = flatten(given.saved)
        if changed := [
            name for name in picked if name not in typed and picked[name] != saved[name]
        ]:
            flags = " ".join(f"{flag(name)} {picked[name]}" for name in changed)
            warn(f"To suit a sheet, the scenario is changed by {flags}.")
    return replace(given, settings=picked | typed).scenario(), picked["periods"]


def _document(homework: "Homework") -> dict[str, Any]:
    from toolswitch_core.exhibits.homework import set_code

    return {
        "policy": homework.policy.name,
        "seed": homework.scenario.seed,
        "set": set_code(homework),
        "variants": [_variant(homework, variant) for variant in homework.variants],
    }


def _variant(homework: "Homework", variant: "Variant") -> dict[str, Any]:
    scenario, instance = homework.scenario, variant.instance
    names = instance.names
    jobs = [[names[tool] for tool in job] for job in instance.jobs()]
    one_tool_each = all(each.instance.one_tool_each for each in homework.variants)
    parameters = {
        "max_set": set_limit(instance.sizes, scenario.options),
        "alpha": scenario.alpha,
        "length": scenario.length or 2 * instance.tool_count,
    }
    return {
        "capacity": scenario.capacity,
        "sizes": dict(zip(names, instance.sizes.tolist(), strict=True)),
        "requests": [job[0] for job in jobs] if one_tool_each else jobs,
        "cost": variant.cost,
        "loaded": [names[tool] for tool in instance.loaded],
        "resident": [names[tool] for tool in instance.resident],
        "choices": variant.choices,
    } | {name: parameters[name] for name in homework.policy.parameters}
