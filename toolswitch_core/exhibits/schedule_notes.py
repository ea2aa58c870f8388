"""What must be known before a setup sheet is carried out, in sentences."""

from datetime import date

from toolswitch_core.exhibits.words import listed
from toolswitch_core.studies.schedule import Scheduled
from toolswitch_core.studies.schedule.sheet import Sheet

_MOST_NAMED = 6


def sheet_notes(result: Scheduled) -> tuple[str, ...]:
    """All that makes the sheet incomplete or rests on a guess. Mere remarks are left out."""
    notes = (sequence_warning(result), split_warning(result), *result.workload.caveats)
    return tuple(dict.fromkeys(filter(None, (*notes, *result.assumptions))))


def split_warning(result: Scheduled) -> str:
    split = Sheet(result).split_tools()
    if not split:
        return ""
    remedy = "choose a row or a ring (--pockets row or --pockets ring)"
    if len(split) == 1:
        cause = f"{split[0].tool} is split over {split[0].where}, which suits only a kit"
        return f"{cause}; if it is one wide tool, {remedy}."
    names = listed((each.tool for each in split), _MOST_NAMED)
    cause = f"{names} are split over pockets that are not adjacent, which suits only kits"
    return f"{cause}; if they are single wide tools, {remedy}."


def sequence_warning(result: Scheduled) -> str:
    """The rows of one order may be its operations, of which the search knows no sequence."""
    if not (orders := result.workload.shuffled_orders(result.plan.order)):
        return ""
    return (
        f"The programs of {listed(orders, _MOST_NAMED)} run in another sequence than listed. "
        "If one operation must follow another, fix these jobs (--fixed)."
    )


def undated_note(result: Scheduled) -> str:
    """Name the jobs that ordering by due date has put last: "ASAP" is no date either."""
    jobs, dates = result.workload.jobs, result.workload.due_dates
    undated = [job for job, due in zip(jobs, dates, strict=False) if due is None]
    if not undated or not result.scenario.scheduling.order_within:
        return ""
    if len(undated) == 1:
        return f"{undated[0]} has no due date, so it runs last."
    return f"{listed(undated, _MOST_NAMED)} have no due date, so they run last."


def due_date_warning(result: Scheduled, most_named: int = _MOST_NAMED) -> str:
    """Name the jobs that the plan runs after one that is due later."""
    late = result.out_of_turn(result.plan)
    jobs, dates = result.workload.jobs, result.workload.due_dates
    if len(late) == 1:
        job, after = late[0]
        return (
            f"{jobs[job]} is due {day(dates[job])} but runs after {jobs[after]}, "
            f"which is due later ({day(dates[after])})."
        )
    names = listed((jobs[each.job] for each in late), most_named)
    return f"{names} run after a job that is due later." if late else ""


def day(when: date | None) -> str:
    """Such as "Mon 4 Jan 2027", which no reader can take for the first of April."""
    return f"{when:%a} {when.day} {when:%b %Y}" if when else ""
