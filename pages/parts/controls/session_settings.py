"""One user's settings as they stand, valid or not, and the data they have chosen."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from pages.parts.session import record
from toolswitch_core import limits
from toolswitch_core.errors import SettingError
from toolswitch_core.plugins import plugin_names
from toolswitch_core.scenario import OPENING, OwnData, Planner, Scenario, Scheduling, Settings
from toolswitch_core.scenario.flat import GROUPS, build, flatten, part, updated
from toolswitch_core.scenario.link import to_link
from toolswitch_core.scenario.planner import same_year

SWITCH_TIMES = ("switch_seconds", "slot_seconds", "entered")  # any page may count in minutes


@dataclass
class _Chosen:
    """Generated demand and the user's data each remember a capacity of their own."""

    values: dict[str, Any] = field(default_factory=dict)
    data_in_use: OwnData | None = None
    own_data: OwnData | None = None
    generated_capacity: int | None = None
    own_capacity: int | None = None
    after_schedule: Callable[[], None] | None = None


def reset() -> None:
    """Start from the opening scenario."""
    adopt(OPENING.changed(policies=OPENING.policies + plugin_names()), whole=True)
    change(magazine="unknown")


def link() -> dict[str, str]:
    return to_link(values(), own_data=data() is not None)


def values() -> dict[str, Any]:
    return record(_Chosen).values


def data() -> OwnData | None:
    """The jobs in use instead of generated demand."""
    return record(_Chosen).data_in_use


def own_data() -> OwnData | None:
    """The user's data, kept while a preset or a lesson is in use."""
    return record(_Chosen).own_data


def change(**changes: Any) -> None:
    record(_Chosen).values = updated(values(), changes)


def restore(settings: dict[str, Any], *, own_data: bool = False) -> None:
    """Take the settings of a link, with the user's own data or with generated demand."""
    _remember_capacity()
    chosen = record(_Chosen)
    chosen.values, chosen.data_in_use = settings, chosen.own_data if own_data else None


def adopt(scenario: Scenario, *, whole: bool = False) -> None:
    """Take a scenario's settings; the planner's prices and data are replaced only if `whole`."""
    kept = {} if whole else part(Planner, values()) | part(Scheduling, values())
    _remember_capacity()
    chosen = record(_Chosen)
    chosen.values, chosen.data_in_use = flatten(scenario) | kept, scenario.data
    if whole and scenario.data:
        chosen.own_data = scenario.data
    if not whole:
        _disown()


def _disown() -> None:
    """Mark ownership as unknown when the app chose the capacity."""
    if values()["magazine"] == "owned":
        change(magazine="unknown")


def use_data(new: OwnData | None, capacity: int | None = None) -> None:
    """Switch between generated demand and the user's data; each keeps a capacity of its own."""
    given, before, chosen = capacity, (values()["capacity"], data() is None), record(_Chosen)
    _remember_capacity()
    capacity = capacity or (_capacity_for(new) if new else chosen.generated_capacity)
    # The same files may be read again with another meaning of "job", such as parts for orders.
    if runs := same_year(values()["yearly_jobs"], data(), new):
        change(yearly_runs=runs)
    chosen.data_in_use, chosen.own_data = new, new or own_data()
    change(capacity=min(capacity or OPENING.capacity, limits.MAX_CAPACITY))
    if given:
        change(magazine="owned")
    elif before != (values()["capacity"], new is None):
        _disown()


def after_schedule(undo: Callable[[], None]) -> None:
    """Have `undo` called before any other page than Schedule is drawn."""
    record(_Chosen).after_schedule = undo


def leave_schedule() -> None:
    if undo := record(_Chosen).after_schedule:
        undo()


def _remember_capacity() -> None:
    if data() is None:
        record(_Chosen).generated_capacity = values().get("capacity")
    elif data() == own_data():
        record(_Chosen).own_capacity = values()["capacity"]


def _capacity_for(new: OwnData) -> int:
    """The user's own choice, if they made one for these tools; otherwise one that suits."""
    old, chosen = own_data(), record(_Chosen).own_capacity
    if (
        old
        and chosen
        and (chosen != old.suitable_capacity or values()["magazine"] == "owned")
        and set(old.instance.names) & set(new.instance.names)
    ):
        return chosen
    return new.suitable_capacity


def problems(model: type[Settings]) -> dict[str, str]:
    try:
        scenario() if model is Scenario else model(**part(model, values()))
    except SettingError as error:
        return error.problems
    return {}


def scenario(*groups: type[Settings], **changes: Any) -> Scenario:
    """Raises `SettingError`. Only the groups asked for are filled in, so others cannot block it."""
    models: tuple[type[Settings], ...] = (Scenario, *groups)
    wanted = {name: value for model in models for name, value in part(model, values()).items()}
    return build(wanted | {name: values()[name] for name in SWITCH_TIMES} | changes, data())


def whole_scenario() -> Scenario:
    return scenario(*GROUPS.values())


def outline() -> Scenario:
    """The settings unchecked, for ranges and pictures that should outlast a bad value."""
    return Scenario.model_construct(**part(Scenario, values()), data=data())
