"""The instances that variants are picked from: replications, or stretches of the user's jobs."""

from collections.abc import Iterator

import numpy as np

from toolswitch_core.demand.start import starting_batch, starting_instance
from toolswitch_core.demand.streams import Stream, uniform
from toolswitch_core.model import Instance
from toolswitch_core.scenario import OwnData, Scenario

MOST_DRAWS = 8_000
_DRAWS_AT_ONCE = 100


def distinct_instances(scenario: Scenario, periods: int) -> Iterator[Instance]:
    """Yield them in an order that the seed fixes. No two differ only in the tools' names."""
    seen = set()
    data = scenario.data
    for instance in _stretches(scenario, data, periods) if data else _replications(scenario):
        tools = [*instance.loaded, *instance.requests.tolist()]
        first_seen = list(dict.fromkeys(tools))
        pattern = (
            tuple(map(first_seen.index, tools)),
            instance.sizes[first_seen].tobytes(),
            instance.job_starts.tobytes(),
        )
        if pattern not in seen:
            seen.add(pattern)
            yield instance


def _replications(scenario: Scenario) -> Iterator[Instance]:
    for first in range(0, MOST_DRAWS, _DRAWS_AT_ONCE):
        batch = starting_batch(scenario, range(first, first + _DRAWS_AT_ONCE))
        for index in range(_DRAWS_AT_ONCE):
            instance = batch.instance_at(index, scenario.capacity)
            yield _excerpt(instance, 0, instance.periods, keep_names=False)


def _stretches(scenario: Scenario, data: OwnData, periods: int) -> Iterator[Instance]:
    """Those that share no job come first."""
    firsts = np.arange(data.instance.periods - periods + 1)
    draws = uniform(scenario.seed, 0, Stream.REQUESTS, len(firsts))
    for first in np.lexsort((draws, firsts % periods))[:MOST_DRAWS].tolist():
        stretch = OwnData(_excerpt(data.instance, first, periods, keep_names=True), data.label)
        yield starting_instance(scenario.model_copy(update={"data": stretch}))


def _excerpt(whole: Instance, first: int, periods: int, keep_names: bool) -> Instance:
    """These jobs with only the tools that a sheet lists, since L and N's defaults rest on them."""
    starts = whole.job_starts[first : first + periods + 1]
    requests = whole.requests[starts[0] : starts[-1]].tolist()
    tools = sorted({*requests, *whole.resident, *whole.loaded})
    number = {tool: index for index, tool in enumerate(tools)}
    return Instance(
        whole.sizes[tools],
        [number[tool] for tool in requests],
        names=[whole.names[tool] for tool in tools] if keep_names else None,
        resident=[number[tool] for tool in whole.resident],
        loaded=[number[tool] for tool in whole.loaded],
        job_starts=starts - starts[0],
    )
