"""What the past log says about the tools to have in the magazine after the last job."""

from dataclasses import replace

import numpy as np

from toolswitch_core.engine import Options, record
from toolswitch_core.model import Instance
from toolswitch_core.policies import get_policy
from toolswitch_core.scheduling.budget import Budget
from toolswitch_core.scheduling.problem import TIE_BREAKS, Floats, Ints, Problem

REQUEST_SECONDS = 1.2e-6  # of work, for each request that `adaptive` learns


def with_tie_breaks(problem: Problem, order: Ints, budget: Budget) -> Problem:
    """Break ties for the tools that `adaptive` expects soonest after the log and this order."""
    if problem.past is None or not len(problem.tools):
        return problem
    tool_count, past_requests, past_starts = problem.past
    jobs = [problem.jobs[job] for job in order if len(problem.jobs[job])]
    requests = np.concatenate((past_requests, *jobs))
    starts = np.append(past_starts[:-1], np.cumsum([len(past_requests), *map(len, jobs)]))
    story = Instance([1] * tool_count, requests, job_starts=starts, resident=problem.resident)
    distances = budget.run(expected_distances, story)[: len(problem.sizes)]
    budget.spend(1e-3 + REQUEST_SECONDS * len(requests))
    rates = 1 / np.maximum(distances, 1e-3)
    total = rates[problem.tools].sum()
    return replace(problem, tie_breaks=TIE_BREAKS * rates / total) if total else problem


def expected_distances(story: Instance) -> Floats:
    """The jobs until each tool's next need, as `adaptive` forecasts them after the story.

    It forecasts only for loaded tools, and only when one must go. So every tool starts loaded, and
    one extra tool is requested at the end. A tool that it has never seen changes no forecast.
    """
    stranger, last = story.tool_count, story.periods + 1
    asked = Instance(
        [1] * (stranger + 1),
        np.append(story.requests, stranger),
        job_starts=np.append(story.job_starts, len(story.requests) + 1),
        resident=story.resident,
        loaded=range(stranger),
    )
    policy = get_policy("adaptive")
    notes = record(asked, stranger, policy, Options(), explain=range(last, last + 1)).notes
    distances = np.full(stranger, np.inf)
    distances[notes["tool"]] = notes["distance"]
    return distances
