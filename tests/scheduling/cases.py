"""Seeded cases with every option in play."""

from random import Random

from hypothesis import reject
from hypothesis import strategies as st

from tests.scheduling.reference import Case
from toolswitch_core.errors import CapacityError

SHAPES = ("any", "row", "ring")


def random_case(seed, shape, jobs, tools, capacity):
    draw = Random(seed)
    widest = draw.choice([1, 2, 3, 3])
    sizes = [draw.randint(1, widest) for _ in range(tools)]
    case = Case(sizes, [], capacity, options={"pockets": shape, "seed": seed})
    _fill_magazine(case, draw)
    room = capacity - sum(sizes[tool] for tool in case.resident)
    for _ in range(jobs):
        case.jobs.append(_job(case, draw, room))
    case.options["max_delay"] = draw.choice([0, 1, 2, "any", "any"])
    if draw.random() < 0.3:
        order = list(range(jobs))
        if case.options["max_delay"] == "any":
            draw.shuffle(order)
        case.options["fixed"] = {
            order[place]: place for place in draw.sample(range(jobs), 1 + jobs // 8)
        }
    if draw.random() < 0.3:
        own = draw.sample(range(tools), tools // 2)
        case.options["tool_seconds"] = {tool: draw.choice([0, 12.5, 45, 300]) for tool in own}
    if draw.random() < 0.3:
        case.options |= {"switch_seconds": draw.choice([0, 7]), "slot_seconds": draw.choice([0, 1])}
    return case


def _fill_magazine(case, draw):
    taken, firsts = set(), {}
    tools = len(case.sizes)
    for tool in draw.sample(range(tools), draw.choice([0, 1, tools // 2, tools])):
        span = case.span(tool, draw.randint(1, case.capacity))
        if span and taken.isdisjoint(span):
            taken.update(span)
            firsts[tool] = span[0]
            stays = draw.random() < 0.25 and len(taken) <= case.capacity // 2
            (case.resident if stays else case.loaded).append(tool)
    if draw.random() < 0.8:
        case.options["start_pockets"] = firsts


def _job(case, draw, room):
    if case.jobs and draw.random() < 0.2:
        earlier = draw.choice(case.jobs)
        return draw.sample(earlier, draw.randint(1, len(earlier)))
    job, room = [], draw.randint((room + 1) // 2, room)
    for tool in draw.sample(range(len(case.sizes)), len(case.sizes)):
        if case.sizes[tool] <= room:
            job.append(tool)
            room -= case.sizes[tool]
    return job or case.resident[:1] or [min(range(len(case.sizes)), key=case.sizes.__getitem__)]


@st.composite
def cases(draw, shape, jobs, tools, capacity):
    """Up to these numbers. Each job can be laid out beside the resident tools."""
    ranges = range(jobs, 0, -1), range(tools, 2, -1), range(capacity, 2, -1)
    counts = [draw(st.sampled_from(choices)) for choices in ranges]
    case = random_case(draw(st.integers(0, 10**6)), shape, *counts)
    try:
        case.solve(effort=0)
    except CapacityError:
        reject()
    return case


def drawn_jobs(seed, jobs, tools, per_job, widest=1):
    """Sizes and jobs, in the manner of the literature's instances."""
    draw = Random(seed)
    sizes = [draw.randint(1, widest) for _ in range(tools)]
    return sizes, [draw.sample(range(tools), draw.randint(*per_job)) for _ in range(jobs)]


def with_due_groups(case, seed):
    """Groups that some order keeps, and as much delay and as many fixed jobs as it allows."""
    draw, count = Random(seed), len(case.jobs)
    groups = [draw.choice([*range(738_000, 738_002 + count // 8), None]) for _ in range(count)]
    order = sorted(range(count), key=lambda job: (groups[job] or 10**6, job + 3 * draw.random()))
    delay = max(place - job for place, job in enumerate(order)) + draw.choice([0, 1, count])
    fixed = {order[place]: place for place in range(count) if draw.random() < 0.15}
    case.options |= {"due_groups": groups, "max_delay": delay, "fixed": fixed}
    return case
