"""Cuts a study into short tasks, so that it can show progress, share the cores and be stopped."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field, replace
from itertools import islice
from os import cpu_count
from threading import Event

import numpy as np

from toolswitch_core.engine import Outcome, run_batch
from toolswitch_core.errors import TooMuchWork
from toolswitch_core.policies import get_policy
from toolswitch_core.scenario import Scenario
from toolswitch_core.stopping import POLL_SECONDS, check_in, checking
from toolswitch_core.studies.caches import batch_of, remembering

TASK_SECONDS = 0.05
SLOWER_IN_SECONDS = 10  # a search for the quickest schedule, against one for the fewest slots


class Stopped(Exception):
    """The study was no longer wanted."""


def _never() -> bool:
    return False


@dataclass(frozen=True)
class Work:
    """Where and how a study runs. None of this changes its results.

    Attributes:
        executor: any `concurrent.futures.Executor`; without one, the calling thread works.
        width: tasks handed to the executor at a time, so that other users' tasks get a turn.
        progress: called with the share done; it may raise to abandon the study.
        stop: asked several times a second, even inside a long task.
        limit: refuse a study estimated to take longer than this many seconds.
    """

    executor: Executor | None = None
    width: int = field(default_factory=lambda: (cpu_count() or 1) + 1)
    progress: Callable[[float], object] = lambda share: None
    stop: Callable[[], bool] = _never
    limit: float = np.inf

    def part(self, number: int, count: int) -> "Work":
        """For one of `count` studies in a row, which share the progress bar."""
        return replace(self, progress=lambda share: self.progress((number + share) / count))


INLINE = Work()


@dataclass(frozen=True)
class Trial:
    """One policy on a scenario's replications, at some capacities.

    Attributes:
        loaded: by capacity and replication, tools to start with in place of the scenario's start.
        contents: also report what is loaded at the end, as `Outcome.contents`.
    """

    scenario: Scenario
    policy: str
    capacities: tuple[int, ...]
    checkpoints: tuple[int, ...] | None = None
    loaded: Sequence[Sequence[Sequence[int]]] | None = None
    contents: bool = False


@dataclass(frozen=True)
class _Task:
    trial: Trial
    rows: slice
    replications: slice
    seconds: float


def seconds_per_run(scenario: Scenario, name: str) -> float:
    """A rough guess, from the policy's declared effort."""
    policy, data = get_policy(name), scenario.data
    per_request, per_tool = policy.effort
    seconds = 2e-6 + scenario.request_count * (per_request + per_tool * scenario.tool_count) * 1e-9
    if policy.search_seconds is None:
        return seconds
    sizes = data.instance.sizes if data else np.array([scenario.size_min, scenario.size_max])
    search = policy.search_seconds(scenario.request_count, scenario.tool_count)
    search *= SLOWER_IN_SECONDS if scenario.cost == "seconds" else 1
    own_times = scenario.cost == "seconds" and scenario.switch_times.own
    alike = sizes.min() == sizes.max() and not own_times  # then the optimum needs no search
    return 1e-3 + seconds + (0 if alike else min(search, scenario.time_limit))


def run_trials(trials: Sequence[Trial], work: Work = INLINE) -> list[Outcome]:
    """The outcome of each trial, in order."""
    total = sum(
        seconds_per_run(trial.scenario, trial.policy)
        * trial.scenario.run_count
        * len(trial.capacities)
        for trial in trials
    )
    if total > work.limit:
        raise TooMuchWork(
            f"This would take about {total:,.0f} seconds; the limit is {work.limit:,.0f}. "
            "Use fewer points, replications, periods or policies, or the command line."
        )
    tasks = [(number, task) for number, trial in enumerate(trials) for task in _split(trial)]
    outcomes: dict[int, Outcome] = {}
    done = 0.0
    finished = _in_turn if work.executor is None or total < TASK_SECONDS else _side_by_side
    for index, part in finished([task for _, task in tasks], work):
        _leave_if(work.stop)
        number, task = tasks[index]
        if number not in outcomes:
            shape = len(task.trial.capacities), task.trial.scenario.run_count
            tallies = np.empty((*shape, part.tallies.shape[2]), part.tallies.dtype)
            contents = np.empty(shape, object) if task.trial.contents else None
            outcomes[number] = Outcome(tallies, np.empty(shape, part.lower_bounds.dtype), contents)
        if (contents := outcomes[number].contents) is not None:
            contents[task.rows, task.replications] = part.contents
        outcomes[number].tallies[task.rows, task.replications] = part.tallies
        outcomes[number].lower_bounds[task.rows, task.replications] = part.lower_bounds
        done += task.seconds
        work.progress(min(done / total, 1.0))
    return [outcomes[number] for number in range(len(trials))]


def _split(trial: Trial) -> Iterator[_Task]:
    each, count = seconds_per_run(trial.scenario, trial.policy), trial.scenario.run_count
    runs = max(1, int(TASK_SECONDS / each))
    rows, columns = max(1, runs // count), min(runs, count)
    for row in range(0, len(trial.capacities), rows):
        for column in range(0, count, columns):
            last_row, last = min(row + rows, len(trial.capacities)), min(column + columns, count)
            seconds = each * (last_row - row) * (last - column)
            yield _Task(trial, slice(row, last_row), slice(column, last), seconds)


def _leave_if(stop: Callable[[], bool]) -> None:
    if stop():
        raise Stopped


def _perform(task: _Task, stop: Callable[[], bool] = _never) -> Outcome:
    trial = task.trial
    batch = batch_of(trial.scenario)
    options = replace(trial.scenario.options, stop=stop)
    loaded = None
    if trial.loaded is not None:
        loaded = [row[task.replications] for row in trial.loaded[task.rows]]
    with checking(lambda: _leave_if(stop)):
        return run_batch(
            batch,
            trial.capacities[task.rows],
            remembering(trial.policy),
            options,
            trial.checkpoints,
            task.replications,
            loaded=loaded,
            contents=trial.contents,
            timed=True,
        )


def _in_turn(tasks: list[_Task], work: Work) -> Iterator[tuple[int, Outcome]]:
    return ((index, _perform(task, work.stop)) for index, task in enumerate(tasks))


def _side_by_side(tasks: list[_Task], work: Work) -> Iterator[tuple[int, Outcome]]:
    assert work.executor is not None
    abandoned = Event()

    def unwanted() -> bool:
        return abandoned.is_set() or work.stop()

    # A callback cannot be sent to another process.
    stop = unwanted if isinstance(work.executor, ThreadPoolExecutor) else _never
    waiting = enumerate(tasks)
    running: dict[Future[Outcome], int] = {}
    try:
        while True:
            for index, task in islice(waiting, work.width - len(running)):
                running[work.executor.submit(_perform, task, stop)] = index
            if not running:
                return
            for future in wait(running, POLL_SECONDS, FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
            check_in()
    finally:
        abandoned.set()
        for future in running:
            future.cancel()
