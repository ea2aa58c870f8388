"""A scenario as one flat mapping, and each value as text: the form of links, flags and widgets."""

import csv
import re
from collections.abc import Mapping
from functools import cache
from io import StringIO
from typing import Annotated, Any, get_args

from pydantic import ConfigDict, TypeAdapter, ValidationError

from toolswitch_core.errors import SettingError
from toolswitch_core.scenario.base import Settings
from toolswitch_core.scenario.planner import entered_after
from toolswitch_core.scenario.scheduling import ATTACHMENTS, FixedJob, Scheduling, implied_delay
from toolswitch_core.scenario.settings import OwnData, Scenario, displaced, stretched

GROUPS: dict[str, type[Settings]] = {
    name: type(field.default)
    for name, field in Scenario.model_fields.items()
    if isinstance(field.default, Settings)
}
_MODELS: tuple[type[Settings], ...] = (Scenario, *GROUPS.values())
OWNERS: dict[str, type[Settings]] = {
    name: model
    for model in _MODELS
    for name in model.model_fields
    if name not in (*GROUPS, "data", *ATTACHMENTS)
}
_HOMES = OWNERS | dict.fromkeys(ATTACHMENTS, Scheduling)
BLANK = "auto"
_NAME_LISTS = ("policies", "highlight", "rules", "entered")
_FORMS = {
    "phase_table": "length:p,p,...;length:p,p,...",
    "offers": "slots:price,slots:price",
    "fixed": "job,job=place",
}
# 20.000 is twenty in London and twenty thousand in Berlin.
_POINTED = re.compile(r"(?<![\w.])[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?![\w.])")
_LARGE = 1_000_000  # a setting that goes this high is a count or a sum of money


def flatten(scenario: Scenario) -> dict[str, Any]:
    """Every setting, and the schedule's `ATTACHMENTS` if it has any; the user's data is neither."""
    values = dict(scenario)
    for group in GROUPS:
        values |= dict(getattr(scenario, group))
    return {name: values[name] for name in _HOMES if name in OWNERS or values[name]}


def updated(values: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """With changes made. A new phase table sets T and N; a new T stretches the table."""
    result = {**values, **displaced(changes), **implied_delay(values, changes), **changes}
    if "entered" in values and "entered" not in changes:
        result["entered"] = entered_after(values["entered"], changes)
    if table := changes.get("phase_table"):
        implied = {
            "periods": _within("periods", sum(phase.length for phase in table)),
            "tools": _within("tools", len(table[0].probabilities)),
        }
        return {**result, **implied, **changes}
    if "periods" in changes:
        result["phase_table"] = stretched(result["phase_table"], result["periods"])
    return result


def _within(name: str, value: int) -> int:
    """No control can hold a value past its limits; the mismatch is then reported instead."""
    low, high = Scenario.bounds(name)
    return min(max(value, low), high)


def part(model: type[Settings], values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if _HOMES.get(name, Scenario) is model}


def build(values: Mapping[str, Any], data: OwnData | None = None) -> Scenario:
    groups: dict[str, Any] = {name: model(**part(model, values)) for name, model in GROUPS.items()}
    return Scenario(**part(Scenario, values), **groups, data=data)


def to_text(name: str, value: Any) -> str:
    if name == "phase_table":
        return ";".join(f"{length}:{','.join(map(_number, row))}" for length, row in value)
    if name == "offers":
        return ",".join(f"{capacity}:{_number(price)}" for capacity, price in value)
    if name == "fixed":
        return _fixed_text(value)
    if name in _NAME_LISTS:
        return ",".join(value)
    return BLANK if value is None else _number(value)


def from_text(name: str, text: str, *, typed: bool = True) -> Any:
    """One setting's value, checked against its own limits but not against other settings.

    Text that was not `typed` may come from `to_text`, whose points are always decimal points.
    """
    if name not in OWNERS:
        raise SettingError(
            {name: f'There is no setting "{name:.60}". Remove it or check its spelling.'}
        )
    _refuse_thousands_points(name, text, typed)
    model, raw = OWNERS[name], _split(name, text.strip())
    if raw == BLANK and model.model_fields[name].default is None:
        return None
    try:
        return _adapter(name).validate_python(raw)
    except ValidationError as error:
        if name in _FORMS:
            message = f'{model.title(name)} cannot be "{text:.60}". Write it as {_FORMS[name]}.'
            raise SettingError({name: message}) from None
        raise SettingError(model.explain({**error.errors()[0], "loc": (name,)})) from None


def _refuse_thousands_points(name: str, text: str, typed: bool) -> None:
    for number in _POINTED.findall(_counts_and_money(name, text)):
        single = number.count(".") == 1
        if single and not typed and _number(float(number)) == number:
            continue
        remedy = f"Write {number.replace('.', '')}"
        if single:
            decimal = _number(float(number))
            remedy += f", or {decimal if decimal != number else number + '0'} if that is meant"
        cause = f'{OWNERS[name].title(name)} cannot be "{text:.60}"'
        raise SettingError({name: f"{cause}: a point in {number} may mark thousands. {remedy}."})


def _counts_and_money(name: str, text: str) -> str:
    """The part of a value in which people group thousands."""
    if name == "phase_table":
        return " ".join(length for length, _ in _split(name, text))
    kind, (_, high) = OWNERS[name].model_fields[name].annotation, OWNERS[name].bounds(name)
    whole = int in (kind, *get_args(kind))
    return text if whole or name in ("offers", "max_delay") or (high or 0) >= _LARGE else ""


def _split(name: str, text: str) -> Any:
    if name == "phase_table":
        phases = [phase.partition(":") for phase in text.split(";") if phase]
        return [(length, row.split(",")) for length, _, row in phases]
    if name == "fixed":
        return _fixed_jobs(text)
    if name == "cost" and text == "minutes":  # the pages' word for it
        return "seconds"
    items = [item.strip() for item in text.split(",") if item.strip()]
    if name == "offers":
        return [item.split(":") for item in items]
    return items if name in _NAME_LISTS else text


def _fixed_text(fixed: tuple[FixedJob, ...]) -> str:
    """One line of CSV, since a job's name may hold any character."""
    line = StringIO()
    csv.writer(line).writerow(
        job if place is None and "=" not in job else f"{job}={'' if place is None else place}"
        for job, place in fixed
    )
    return line.getvalue().removesuffix("\r\n")


def _fixed_jobs(text: str) -> list[tuple[str, str | None]] | None:
    try:
        rows = list(csv.reader(StringIO(text, newline=""), skipinitialspace=True))
    except csv.Error:
        return None
    items = [item if "=" in item else f"{item}=" for row in rows for item in row if item]
    return [
        (job.strip(), place.strip() or None)
        for job, _, place in (item.rpartition("=") for item in items)
    ]


def _number(value: Any) -> str:
    return str(value).removesuffix(".0")


@cache
def _adapter(name: str) -> TypeAdapter[Any]:
    field = OWNERS[name].model_fields[name]
    kind: Any = Annotated[field.annotation, None, *field.metadata]
    return TypeAdapter(kind, config=ConfigDict(allow_inf_nan=False))
