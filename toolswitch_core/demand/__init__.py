"""From a scenario to its instances. Replication n is the same however many others there are."""

from toolswitch_core.demand import independent, programs
from toolswitch_core.demand.streams import Stream, uniform, whole
from toolswitch_core.model import Instance
from toolswitch_core.scenario import Scenario
from toolswitch_core.scenario.needs import GENERATED

_GENERATORS = {"independent": independent.requests, "programs": programs.requests}
# What one replication's requests depend on, and so the key under which they may be cached.
DEMAND_SETTINGS = (
    "data",
    "seed",
    *(
        name
        for name in Scenario.model_fields
        if GENERATED in Scenario.needs_of(name) and name != "replications"
    ),
)


def generate(scenario: Scenario, replications: range | None = None) -> tuple[Instance, ...]:
    """The instances of the given replications (counted from 0), or of all; or the user's data."""
    if scenario.data:
        return (scenario.data.instance,)
    numbers = range(scenario.replications) if replications is None else replications
    spread = scenario.size_max - scenario.size_min + 1
    return tuple(
        Instance(
            scenario.size_min
            + whole(uniform(scenario.seed, number, Stream.SIZES, scenario.tools), spread),
            requests,
        )
        for number, requests in zip(
            numbers, _GENERATORS[scenario.demand](scenario, numbers), strict=True
        )
    )


def one_instance(scenario: Scenario, replication: int = 0) -> Instance:
    return generate(scenario, range(replication, replication + 1))[0]
