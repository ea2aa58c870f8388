"""The requests of a round, drawn so that no page of the dashboard can show them."""

import secrets
from collections.abc import Sequence

from toolswitch_core import limits
from toolswitch_core.demand.start import starting_instance
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.model import Instance
from toolswitch_core.plugins import plugin_names
from toolswitch_core.scenario import OwnData, Scenario
from toolswitch_core.studies.classroom.game import Game

DRAWS_TRIED = 5
FALLBACK_POLICY = "wbd"
_CARRIED_OVER = ("capacity", "game_length", "max_set", "alpha", "length", "window", "planner")
_chance = secrets.SystemRandom()


def secret_game(scenario: Scenario, real_order: bool = False) -> Scenario:
    """Return a scenario that holds one game's requests and start as fixed data.

    Generated demand is drawn again from a seed that nobody is told. Own data gives jobs picked at
    random, or with `real_order` its first jobs, which is safe only if no student has that data.
    """
    for _ in range(DRAWS_TRIED):
        drawn = _draw(scenario.changed(seed=_secret_seed(), replications=1), real_order)
        if Game(drawn).position([]).wanted is not None:
            return drawn
    raise ToolswitchError(
        "No tool would have to be removed in this game, so there is nothing to decide. "
        "Lower the capacity, or play more requests."
    )


def _secret_seed() -> int:
    return _chance.randint(0, limits.MAX_SEED)


def _draw(scenario: Scenario, real_order: bool) -> Scenario:
    whole, data = starting_instance(scenario), scenario.data
    picked: Sequence[int] = range(min(scenario.game_length, whole.periods))
    if data and not real_order:
        picked = [_chance.randrange(whole.periods) for _ in picked]
    jobs = [whole.job(index) for index in picked]
    if (calls := sum(map(len, jobs))) > limits.MAX_ROUND_CALLS:
        raise ToolswitchError(
            f"These jobs ask for {calls:,} tools in all, and a round may have "
            f"{limits.MAX_ROUND_CALLS:,}. Play fewer requests."
        )
    # A file's tools are numbered as they first appear, which would tell which comes sooner.
    order: Sequence[int] = range(whole.tool_count)
    if data:
        order = _chance.sample(order, len(order))
    job_names = tuple(data.job_names[index] for index in picked) if data and data.job_names else ()
    seconds = tuple(data.tool_seconds[tool] for tool in order) if data and data.tool_seconds else ()
    # A round outlives the server, and the next one may be started without the plugins.
    policies = tuple(name for name in scenario.policies if name not in plugin_names())
    return Scenario(
        **{name: getattr(scenario, name) for name in _CARRIED_OVER},
        policies=policies or (FALLBACK_POLICY,),
        seed=_secret_seed(),  # for the policies that draw lots
        data=OwnData(_renumbered(whole, jobs, order), "Class round", (), job_names, seconds),
    )


def _renumbered(whole: Instance, jobs: Sequence[Sequence[int]], order: Sequence[int]) -> Instance:
    number = {tool: place for place, tool in enumerate(order)}
    return Instance(
        whole.sizes[list(order)],
        [[number[tool] for tool in job] for job in jobs],
        names=[whole.names[tool] for tool in order],
        resident=sorted(number[tool] for tool in whole.resident),
        loaded=[number[tool] for tool in whole.loaded],
    )
