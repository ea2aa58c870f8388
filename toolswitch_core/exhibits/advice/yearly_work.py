"""How much work a plan takes a year to have, said back in the user's terms."""

from toolswitch_core.exhibits.advice.amounts import about
from toolswitch_core.exhibits.words import count
from toolswitch_core.scenario import OwnData
from toolswitch_core.studies.planning import CapacityPlan
from toolswitch_core.studies.planning.batches import batches_of, orders_and_parts


def job_noun(data: OwnData | None) -> str:
    """What one of the scenario's jobs is to the user, and so what "jobs a year" counts."""
    return list(_contents(data, 1 if data is None else data.instance.periods))[-1]


def _contents(data: OwnData | None, jobs: int) -> dict[str, int]:
    """What the files hold, by noun. The last entry counts the jobs."""
    calls = data is None or (data.instance.one_tool_each and not data.files_are_jobs)
    orders, parts = orders_and_parts(data) or (jobs, jobs)
    if orders == parts == jobs:
        return {"tool call" if calls and not (data and data.job_orders) else "job": jobs}
    if orders == jobs:
        return {"part": parts, "order": orders}
    counts = {"order": orders} | ({"part": parts} if parts != orders else {})
    return counts if parts == jobs else counts | {"tool call" if calls else "job": jobs}


def yearly_counts(plan: CapacityPlan) -> dict[str, float]:
    """Orders, parts and jobs or tool calls a year, as far as the files tell them apart."""
    runs = plan.volume.jobs / plan.scenario.job_count
    contents = _contents(plan.scenario.data, plan.scenario.job_count)
    return {noun: runs * contents[noun] for noun in sorted(contents, key=_widest_first)}


def _widest_first(noun: str) -> int:
    return ("order", "part", "job", "tool call").index(noun)


def yearly_work(plan: CapacityPlan) -> str:
    """Such as "780 orders, 40,040 parts a year". A pace taken from timestamps is rounded."""
    planner, counts = plan.scenario.planner, yearly_counts(plan)
    stated = planner.yearly_runs or planner.yearly_jobs or plan.volume.assumed
    parts = [
        count(round(amount), noun) if stated and amount >= 1 else f"{about(amount)} {noun}s"
        for noun, amount in counts.items()
    ]
    return f"{', '.join(parts)} a year"


def batch_noun(plan: CapacityPlan) -> str:
    """What the log's length is counted in, once its repeats are left out."""
    scenario = plan.scenario
    if "order" in yearly_counts(plan):
        return "order"
    if len(batches := batches_of(scenario)) == scenario.job_count:
        return job_noun(scenario.data)
    files = scenario.data.file_runs if scenario.data else ()
    return "file" if len(batches) == len(files) else job_noun(scenario.data)


def evidence(plan: CapacityPlan) -> str:
    """How much the files show, such as "15 orders"."""
    different, noun = batches_of(plan.scenario).different, batch_noun(plan)
    listed = _contents(plan.scenario.data, plan.scenario.job_count).get(noun, different)
    return count(different, noun) + " (repeats aside)" * (different < listed)


def other_reading(data: OwnData | None) -> str:
    """Say so if files that may each be a job were read as single requests."""
    if data is None or not data.files_look_like_jobs or data.files_are_jobs:
        return ""
    requests = count(data.instance.periods, "single request")
    if counts := orders_and_parts(data):
        return f"{count(counts[0], 'order')} read as {requests}"
    files = count(len(data.file_runs), "file") if data.file_runs else "the files"
    return f"{files} read as {requests}"
