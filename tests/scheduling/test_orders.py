"""The quick measure of an order, which the annealing relies on, against a plain count."""

from random import Random

import numpy as np
import pytest

from tests.scheduling.cases import drawn_jobs
from tests.scheduling.reference import Case, fewest_removals
from toolswitch_core.readers import load_sources, read
from toolswitch_core.scheduling import ScheduleOptions, schedule
from toolswitch_core.scheduling.budget import Budget
from toolswitch_core.scheduling.orders.annealing import Annealer
from toolswitch_core.scheduling.position_windows import windows_of
from toolswitch_core.scheduling.problem import problem_of


@pytest.mark.parametrize(("tools", "capacity"), [(20, 8), (60, 30), (200, 12), (400, 40)])
def test_a_walk_knows_the_removals_of_the_orders_that_it_reaches(tools, capacity):
    sizes, jobs = drawn_jobs(tools, jobs=50, tools=tools, per_job=(1, min(capacity, 20)))
    options = ScheduleOptions(effort=100, time_limit=600)
    problem = problem_of(Case(sizes, jobs, capacity).instance, capacity, options)
    annealer = Annealer(problem, windows_of(50, "any", options), seed=1)
    start = np.array(Random(1).sample(range(50), 50))
    for temperature in (3, 0.5, 0.1):
        for cost, order in annealer.walk_from(start, temperature, 0.01, Budget.start(options, 50)):
            assert cost == fewest_removals([jobs[job] for job in order], capacity)


@pytest.mark.parametrize(
    ("name", "capacity", "published"),
    [("datA1-k4", 4, 10), ("datB1-k6", 6, 19), ("datB2-k10", 10, 12), ("datC1-k15", 15, 83)],
)
def test_published_values_are_reached(shared_data, name, capacity, published):
    instance = read(load_sources([shared_data / "catanzaro" / f"{name}.txt"])).instance
    best = schedule(instance, capacity, max_delay="any", effort=0.3, time_limit=600)
    assert best.removals == published
