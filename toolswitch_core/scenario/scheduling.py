"""What a planner tells us about the jobs to come and the magazine's pockets."""

from collections.abc import Mapping
from typing import Annotated, Any, Final, Literal, NamedTuple, Self

from pydantic import Field, InstanceOf, model_validator

from toolswitch_core import limits
from toolswitch_core import shared_settings as shared
from toolswitch_core.pocket_table import PocketTable, WidePocket
from toolswitch_core.scenario import needs
from toolswitch_core.scenario.base import Settings, setting
from toolswitch_core.scenario.own_data import OwnData

ANY: Final = "any"
DuePeriod = Literal["day", "week"]
# Read from files, so they have no flag of the usual kind and no place in a link.
ATTACHMENTS = ("loaded", "history")


class FixedJob(NamedTuple):
    """A job's name and its place from 1; with no place, it stays where it is listed."""

    job: str
    place: int | None = None


def _may_have_wide_tools(use: needs.Use) -> bool:
    scenario = use.scenario
    widest = scenario.data.instance.sizes.max() if scenario.data else scenario.size_max
    return bool(widest > 1 or use.asks_for("loaded") or scenario.scheduling.loaded)


class Scheduling(Settings):
    """A schedule's rules. `loaded` is what is in the magazine now, and `history` the past log."""

    max_delay: Annotated[int, Field(ge=0, le=limits.MAX_REQUESTS)] | Literal["any"] = setting(
        0,
        "Places a job may slip",
        "How many places later than listed a job may run: 0 keeps the order, any frees it.",
    )
    pockets: Literal["any", "row", "ring"] = setting(
        "any", "Pockets", "In a row or a ring, a wide tool needs adjacent pockets."
    )
    fixed: tuple[FixedJob, ...] = setting(
        (), "Fixed jobs", "Jobs by name: 4711 stays where it is listed, and 4712=1 runs first."
    )
    effort: float | None = setting(*shared.EFFORT)
    jobs: int = setting(
        20,
        "Generated jobs",
        "How many, when you give none of your own.",
        1,
        1_000,
        needs=[needs.GENERATED],
    )
    tools_per_job: int | None = setting(
        None,
        "Tools in a generated job",
        "At most this many. Blank: 5, or as many as surely fit.",
        1,
        200,
        needs=[needs.GENERATED],
    )
    loaded: InstanceOf[PocketTable] | None = None
    history: InstanceOf[OwnData] | None = None
    order_within: DuePeriod | None = setting(
        None,
        "Order by due date",
        "Give day or week: the jobs run by due date, and are reordered only within each due day or "
        "week. Jobs without a date come last.",
    )
    stop_seconds: float = setting(*shared.STOP_SECONDS)
    wide_pocket: WidePocket | None = setting(
        None,
        "A wide tool's pocket",
        "Give first or middle: which of its pockets a wide tool sits in, in magazine files and on "
        "the sheet. Blank: first.",
        needs=[needs.Need(_may_have_wide_tools, "Every tool takes one pocket")],
    )

    @model_validator(mode="before")
    @classmethod
    def _with_implied_delay(cls, values: dict[str, Any]) -> dict[str, Any]:
        return implied_delay({}, values) | values

    def changed(self, **changes: Any) -> Self:
        return super().changed(**implied_delay(dict(self), changes) | changes)

    @classmethod
    def explain(cls, fault: Mapping[str, Any]) -> dict[str, str]:
        if fault["loc"][0] != "max_delay":
            return super().explain(fault)
        cause = f'{cls.title("max_delay")} cannot be "{fault["input"]!s:.60}"'
        return {"max_delay": f'{cause}. Give a whole number from 0 up, or "{ANY}".'}


def implied_delay(values: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Ordering by due date lifts the default delay of 0, unless a delay is given along with it."""
    starts_ordering = changes.get("order_within") and not values.get("order_within")
    if starts_ordering and "max_delay" not in changes and not values.get("max_delay"):
        return {"max_delay": ANY}
    return {}
