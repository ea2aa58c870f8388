"""A schedule: the minutes saved, the two orders side by side, and the setup sheet."""

import pandas as pd

from toolswitch_core.charts.schedule import savings_chart, tool_by_job_chart
from toolswitch_core.demand.coming_jobs import is_example
from toolswitch_core.exhibits.parts import Chart, Exhibit, Table
from toolswitch_core.exhibits.schedule_notes import (
    day,
    due_date_warning,
    sequence_warning,
    split_warning,
    undated_note,
)
from toolswitch_core.exhibits.words import NOTHING, count, listed
from toolswitch_core.scenario.scheduling import ANY
from toolswitch_core.scheduling import Delay, Plan
from toolswitch_core.studies.schedule import Scheduled
from toolswitch_core.studies.schedule.pictures import MOST_JOBS, charted_tools, tool_by_job
from toolswitch_core.studies.schedule.sheet import Handling, JobGroup, Sheet, Stop

_SHAPES = {"any": "", "row": " in a row", "ring": " in a ring"}
_WHOLE_MINUTES_FROM = 60_000
_MOST_OF_IT = 0.75


def schedule_exhibit(result: Scheduled) -> Exhibit:
    charts = (savings(result), *orders(result))
    return Exhibit(
        "Schedule",
        finding(result),
        caption(result),
        tuple(filter(None, charts)),
        (sheet_table(Sheet(result)),),
        (*caveats(result), *warnings(result)),
        detail(result),
    )


def minutes(seconds: float) -> str:
    if seconds < 60:
        return f"{seconds:.3g} second{'s' * bool(seconds != 1)}"
    amount = _in_minutes(seconds)
    return f"{amount} minute{'s' * (amount != '1')}"


def switches(amount: int) -> str:
    return f"{amount:,} switch{'es' * (amount != 1)}"


def finding(result: Scheduled, *, splits: bool = True) -> str:
    """The answer, followed by what is amiss in its order and by any tool that is split.

    The page leaves out the `splits`, since it asks about wide tools instead.
    """
    split = split_warning(result) if splits else ""
    turns = due_date_warning(result), undated_note(result), sequence_warning(result)
    return " ".join(filter(None, [_answer(result), *turns, split]))


def detail(result: Scheduled) -> str:
    plan, parts = result.plan, [_proof(result)]
    if plan.saved > 0:
        parts.insert(0, f"{minutes(plan.seconds)} instead of {minutes(result.listed.seconds)}.")
    if plan.saved:
        parts.append(_alternative(result))
    if len(plan.steps) > 1 and plan.work_seconds:
        parts.append(f"The operator's work, with every load, takes {minutes(plan.work_seconds)}.")
    return " ".join(filter(None, [*parts, times_used(result)]))


def times_used(result: Scheduled) -> str:
    """Say which times the minutes rest on."""
    planner, times = result.scenario.planner, result.workload.options.times()
    steps = (*result.plan.steps, *result.listed.steps)
    handled = {tool for step in steps for tool in (*step.freed, *step.pockets)}
    stop = result.scenario.scheduling.stop_seconds
    stops = f" Each stop adds {stop:g} s." if stop else ""
    if not handled:
        return ""
    if handled <= times.own.keys():
        return f"Each tool has its own time.{stops}"
    examples = [name for name in ("switch_seconds", "slot_seconds") if planner.is_example(name)]
    whose = ("Your times", "Partly our example times", "Our example times")[len(examples)]
    return (
        f"{whose}: {times.switch_seconds:g} s a switch and {times.slot_seconds:g} s a slot "
        f"moved{', where a tool has none of its own' if times.own else ''}.{stops}"
    )


def caption(result: Scheduled) -> str:
    scenario, workload = result.scenario, result.workload
    settings = scenario.scheduling
    source = scenario.data.label if scenario.data else "Generated"
    start = "starts full" if workload.instance.loaded else "starts empty"
    parts = [
        f"{source}: {count(len(workload.jobs), 'job')}",
        f"{count(scenario.capacity, 'pocket')}{_SHAPES[settings.pockets]}",
        f"starts as in {settings.loaded.name}" if settings.loaded else start,
        "wide tools sit in their middle pocket" if Sheet(result).names_middles else "",
        _freedom(settings.max_delay, settings.order_within),
        f"{count(len(workload.fixed), 'job')} fixed" if settings.fixed else "",
        f"past log: {settings.history.label}" if settings.history else "",
        f"seed {scenario.seed}",
    ]
    return " · ".join(filter(None, parts))


def caveats(result: Scheduled) -> tuple[str, ...]:
    """What was left out or guessed on reading the files. The example's caption says enough."""
    return () if is_example(result.scenario.data) else result.workload.caveats


def warnings(result: Scheduled) -> tuple[str, ...]:
    """What the plan had to assume, and whether its search was cut short."""
    plan = result.plan
    told = list(result.assumptions)
    cause = "You stopped the search" if result.stopped else "The time limit ended the search"
    if plan.cut_short:
        told.append(f"{cause}. This is the best plan so far; a longer search may save more.")
    elif result.cut_short:
        told.append(f"{cause} before it had tried the other delays in full.")
    return tuple(told)


def suggestion(result: Scheduled) -> Plan | None:
    """A quicker plan to offer, if one was found. It keeps any due dates."""
    ignores_dates = result.workload.due_dates and not result.scenario.scheduling.order_within
    plan = result.within_day if ignores_dates else result.freest
    return plan if plan and plan.seconds < result.plan.seconds else None


def savings(result: Scheduled) -> Chart | None:
    """Nothing, if no delay saves anything."""
    table = result.savings()
    saved = table["minutes saved"]
    if len(table) < 2 or saved.max() <= 0:
        return None
    enough = list(result.by_delay)[int((saved >= _MOST_OF_IT * saved.max()).argmax())]
    says = f"A free order saves {minutes(60 * saved.max())}"
    if enough != ANY:
        gain = minutes(result.listed.seconds - result.by_delay[enough].seconds)
        says = f"Letting a job slip {count(enough, 'place')} saves {gain}"
    if period := result.scenario.scheduling.order_within:
        says += f", within each due {period}"
    elif result.workload.due_dates:
        says += ", if due dates are ignored"
    labels = [_in_minutes(60 * each) for each in saved]
    figure = savings_chart(table, str(result.scenario.scheduling.max_delay), labels)
    return Chart("Saving against allowed delay (a quick search of each)", figure, table, says)


def orders(result: Scheduled) -> list[Chart]:
    """Before and after; while the order is kept, the second shows what reordering would do."""
    plans = {"As listed": result.listed}
    if not _as_listed(result.plan):
        plans["Reordered"] = result.plan
    elif better := suggestion(result):
        plans["If reordered" + " within each due day" * (better is result.within_day)] = better
    tools = charted_tools(result, list(plans.values())[-1])
    return [_order_chart(result, name, plan, tools) for name, plan in plans.items() if tools]


def sheet_table(sheet: Sheet) -> Table:
    """One row a setup."""
    rows = [
        {
            "Setup": str(setup.number),
            "Take out": _cell(setup.changes.out, "from"),
            "Put in": _cell(setup.changes.into, "in"),
            "Work": minutes(setup.changes.work_seconds) if _has_changes(setup) else NOTHING,
            "Then run": "\n".join(_job_and_date(stop) for stop in setup.jobs),
        }
        for setup in sheet.setups
    ]
    return Table("Setup sheet", rows, sheet.actions(), "Take out first, and then put in.")


def setup_heading(setup: JobGroup) -> str:
    jobs = "this job" if len(setup.jobs) == 1 else f"these {len(setup.jobs):,} jobs"
    changes = "change these, then" if _has_changes(setup) else "change nothing, and"
    return f"Setup {setup.number}: {changes} run {jobs}"


def setup_time(setup: JobGroup) -> str:
    return f"{minutes(setup.changes.work_seconds)} of work" if _has_changes(setup) else ""


def setup_line(setup: JobGroup) -> str:
    return setup_heading(setup) + (f" ({setup_time(setup)})" if _has_changes(setup) else "")


def job_facts(stop: Stop) -> list[str]:
    """The job's program, quantity and due date, as far as they are known."""
    program, quantity, due = stop.details
    facts = [
        f"program {program}" if program not in ("", stop.job) else "",
        f"quantity {quantity:,}" if quantity else "",
        f"due {day(due)}" if due else "",
    ]
    return list(filter(None, facts))


def _answer(result: Scheduled) -> str:
    plan, settings = result.plan, result.scenario.scheduling
    if len(plan.steps) == 1:
        return _one_job(Sheet(result))
    if plan.saved > 0:
        within = f" within each due {settings.order_within}" if settings.order_within else ""
        return f"Reordering{within} saves {_saving(result.listed, plan)}: {_instead(result)}."
    if not plan.removals and not plan.seconds:
        return "No tool has to come out for these jobs."
    need = f"the jobs need {_effort(result, plan)} ({minutes(plan.seconds)})"
    if plan.saved < 0:
        rule = "In due-date order" if settings.order_within else "With the fixed places"
        rule += ", with the fixed places" * bool(settings.order_within and settings.fixed)
        return f"{rule}, {need}: {minutes(-plan.saved)} more than as listed."
    return f"{'Run as listed' if _as_listed(plan) else 'In this order'}, {need}{_offer(result)}."


def _instead(result: Scheduled) -> str:
    plan, given = result.plan, result.listed
    if result.scenario.scheduling.stop_seconds:
        return f"{_effort(result, plan)} instead of {given.removals:,} and {given.stops:,}"
    if plan.removals >= given.removals:
        return f"the switches take {minutes(plan.seconds)}"
    return f"{switches(plan.removals)} instead of {given.removals:,}"


def _effort(result: Scheduled, plan: Plan, joint: str = " and") -> str:
    stops = f"{joint} {count(plan.stops, 'stop')}" * bool(result.scenario.scheduling.stop_seconds)
    return switches(plan.removals) + stops


def _offer(result: Scheduled) -> str:
    """What more freedom would save. Where there are due dates, only a saving that keeps them."""
    settings, dated = result.scenario.scheduling, bool(result.workload.due_dates)
    if better := suggestion(result):
        freer = "reordering" if settings.max_delay == 0 else "a free order"
        if dated:
            freer += f" within each due {settings.order_within or 'day'}"
        return f"; {freer} would save {minutes(result.plan.seconds - better.seconds)}"
    if not result.workload.has_an_order or result.cut_short:
        return ""
    return f"; no quicker order{' that keeps the due dates' * dated} was found"


def _proof(result: Scheduled) -> str:
    plan, settings = result.plan, result.scenario.scheduling
    rules = {0: " in this order", ANY: ""}.get(settings.max_delay, " with this delay")
    if settings.order_within and settings.max_delay:
        rules = f" in due-{settings.order_within} order{rules}"
    rules = "" if len(plan.steps) == 1 else rules
    if plan.proven:
        return f"Proven the quickest{rules}."
    least = minutes(_rounded_down(plan.lower_bound))
    return f"The best found; no plan{rules} can take under {least}."


def _alternative(result: Scheduled) -> str:
    if result.within_day:
        return f"Reordering only within each due day takes {minutes(result.within_day.seconds)}."
    if not suggestion(result):
        return ""
    period = result.scenario.scheduling.order_within
    within = f" within each due {period}" if period else ""
    return f"A free order{within} would be {minutes(result.further_saving)} quicker."


def _saving(before: Plan, after: Plan) -> str:
    """The difference of the two times as they are shown, so that the three figures add up."""
    if min(after.seconds, before.seconds - after.seconds) < 60:
        return minutes(before.seconds - after.seconds)
    shown = [60 * float(_in_minutes(plan.seconds).replace(",", "")) for plan in (before, after)]
    return minutes(shown[0] - shown[1])


def _job_and_date(stop: Stop) -> str:
    return f"{stop.job}, due {day(stop.details.due)}" if stop.details.due else stop.job


def _has_changes(setup: JobGroup) -> bool:
    return bool(setup.changes.out or setup.changes.into)


def _cell(handlings: tuple[Handling, ...], word: str) -> str:
    lines = (
        f"{each.name}{',' * bool(each.description)} {word} {each.where}"
        f"{each.keeping_empty * (word == 'in')}{' (it moves)' * each.moves}"
        for each in handlings
    )
    return "\n".join(lines) or NOTHING


def _order_chart(result: Scheduled, name: str, plan: Plan, tools: list[int]) -> Chart:
    cells: pd.DataFrame = tool_by_job(result, plan, tools)
    names, workload = Sheet(result).tools, result.workload
    jobs = [workload.jobs[job] for job in plan.order[:MOST_JOBS]]
    cut = [f"first {MOST_JOBS} jobs"] * (len(jobs) < len(plan.steps))
    if set(workload.instance.requests.tolist()).difference(tools):
        cut.append(f"{len(tools)} busiest tools")
    return Chart(
        f"Tools by job, {name.lower()}" + (f" ({', '.join(cut)})" if cut else ""),
        tool_by_job_chart(cells, [names[tool] for tool in tools], jobs),
        cells,
        f"{name}: {_effort(result, plan, ',')}, {minutes(plan.seconds)}",
    )


def _one_job(sheet: Sheet) -> str:
    (stop,) = sheet.stops
    work = f"{minutes(stop.work_seconds)} of work"
    if not stop.out:
        loading = f"; loading is {work}" if stop.work_seconds else ""
        return f"No tool has to come out for this job{loading}."
    leaving = [each.tool for each in stop.out if not each.moves]
    moving = [each.tool for each in stop.out if each.moves]
    actions = [f"take out {listed(leaving)}"] * bool(leaving)
    actions += [f"move {listed(moving)}"] * bool(moving)
    return f"Before this job, {', and '.join(actions)} ({work}, with the loading)."


def _freedom(delay: Delay, period: str | None) -> str:
    if delay == ANY:
        return f"any order within each due {period}" if period else "any order"
    if not delay:
        return "order kept"
    return f"a job may slip {count(delay, 'place')}" + f" within its due {period}" * bool(period)


def _as_listed(plan: Plan) -> bool:
    return plan.order == tuple(range(len(plan.steps)))


def _rounded_down(seconds: float) -> float:
    """To what `minutes` shows, so that a bound stays one."""
    step = 1 if seconds < 60 else 6 if seconds < _WHOLE_MINUTES_FROM else 60
    return seconds // step * step


def _in_minutes(seconds: float) -> str:
    return f"{seconds / 60:z,.{1 if abs(seconds) < _WHOLE_MINUTES_FROM else 0}f}".removesuffix(".0")
