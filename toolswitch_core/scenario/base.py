"""What all groups of settings share: frozen values, declared limits and plain error messages."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from toolswitch_core.errors import SettingError
from toolswitch_core.scenario.needs import Need


class _Needs(tuple[Need, ...]):
    """Rides on a field in the place of a schema hook, and leaves the schema as it is."""

    def __call__(self, schema: dict[str, Any]) -> None:
        pass


def setting(
    default: Any,
    title: str,
    help: str,
    low: float | None = None,
    high: float | None = None,
    *,
    needs: Sequence[Need] | None = None,
) -> Any:
    """Declare a setting once; its widget, flag and messages are derived from this.

    `needs` lists the conditions under which it has an effect; by default, those of its group.
    """
    extra = None if needs is None else _Needs(needs)
    return Field(default, title=title, description=help, ge=low, le=high, json_schema_extra=extra)


class Settings(BaseModel):
    """Building one with a bad value raises `SettingError`."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
    group_needs: ClassVar[tuple[Need, ...]] = ()

    def __init__(self, /, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            problems: dict[str, str] = {}
            for fault in error.errors():
                problems |= self.explain(fault)
            raise SettingError(problems) from None
        if problems := self.conflicts():
            raise SettingError(problems)

    def conflicts(self) -> dict[str, str]:
        """Settings that are allowed alone but not together, each with a message."""
        return {}

    def changed(self, **changes: Any) -> Self:
        return type(self)(**(dict(self) | changes))

    @classmethod
    def bounds(cls, name: str) -> tuple[Any, Any]:
        rules = cls.model_fields[name].metadata
        low, high = (
            next((getattr(r, side) for r in rules if hasattr(r, side)), None)
            for side in ("ge", "le")
        )
        return low, high

    @classmethod
    def needs_of(cls, name: str) -> tuple[Need, ...]:
        own = cls.model_fields[name].json_schema_extra
        return own if isinstance(own, _Needs) else cls.group_needs

    @classmethod
    def title(cls, name: str) -> str:
        return cls.model_fields[name].title or name

    @classmethod
    def explain(cls, fault: Mapping[str, Any]) -> dict[str, str]:
        name, inner = str(fault["loc"][0]), fault.get("ctx", {}).get("error")
        if isinstance(inner, SettingError):
            return inner.problems
        if name not in cls.model_fields:
            return {name: f'There is no setting "{name}". Remove it or check its spelling.'}
        low, high = cls.bounds(name)
        remedy = f"{fault['msg']}."
        if low is not None:
            whole = "int" in str(cls.model_fields[name].annotation)
            remedy = f"Give a {'whole ' if whole else ''}number from {low:,} to {high:,}."
        return {name: f'{cls.title(name)} cannot be "{fault["input"]!s:.60}". {remedy}'}
