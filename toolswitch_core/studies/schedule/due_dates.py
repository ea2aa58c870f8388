"""Due dates: the groups within which jobs may be reordered, and the jobs that run out of turn."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from toolswitch_core.scenario.scheduling import DuePeriod


class OutOfTurn(NamedTuple):
    """A job, and the one before it that is due last. Both are numbered as listed."""

    job: int
    after: int


def due_groups(dates: Sequence[date | None], period: DuePeriod) -> tuple[int | None, ...]:
    """Number each job's due day, or the Monday of its ISO week."""
    weekly = period == "week"
    return tuple(day.toordinal() - weekly * day.weekday() if day else None for day in dates)


def out_of_turn(order: Sequence[int], dates: Sequence[date | None]) -> list[OutOfTurn]:
    """The jobs that run after one that is due on a later day, in running order."""
    found, latest, latest_job = [], date.min, 0
    for job in order if dates else ():
        if (day := dates[job]) is None:
            continue
        if day < latest:
            found.append(OutOfTurn(job, latest_job))
        elif day > latest:
            latest, latest_job = day, job
    return found
