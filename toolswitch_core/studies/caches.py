"""Generated demand and solved optima, kept within fixed bounds and found by their content."""

from dataclasses import replace
from threading import Lock
from typing import Any

from cachetools import LRUCache

from toolswitch_core.demand import DEMAND_SETTINGS
from toolswitch_core.demand.start import starting_batch
from toolswitch_core.engine import Batch, Options, Plan, Policy
from toolswitch_core.model import Instance
from toolswitch_core.policies import get_policy
from toolswitch_core.scenario import Scenario

MEGABYTE = 2**20


def _batch_bytes(batch: Batch) -> int:
    return 3 * batch.requests.nbytes + 250 * batch.sizes.size + 1000 * len(batch.instances)


_batches: LRUCache[Any, Batch] = LRUCache(128 * MEGABYTE, _batch_bytes)
_plans: LRUCache[Any, Plan] = LRUCache(48 * MEGABYTE, lambda plan: plan.memory.nbytes + 1000)
_lock = Lock()


def batch_of(scenario: Scenario) -> Batch:
    """The scenario's replications. A user's own data is never kept here."""
    if scenario.data:
        return starting_batch(scenario)
    key = tuple(getattr(scenario, name) for name in (*DEMAND_SETTINGS, "start", "replications"))
    return _recall(_batches, key) or _keep(_batches, key, starting_batch(scenario))


def remembering(name: str) -> Policy:
    """The policy; if it searches for a schedule, it does so once for each problem."""
    policy = get_policy(name)
    search = policy.plan
    if search is None or policy.search_seconds is None:
        return policy

    def plan(instance: Instance, capacity: int, options: Options) -> Plan:
        times = options.switch_times if policy.weighs_time(options) else None
        limits = options.max_set, options.time_limit
        key = name, instance.fingerprint, capacity, limits, options.cost, times
        if known := _recall(_plans, key):
            return known
        found = search(instance, capacity, options)
        return found if options.stop() else _keep(_plans, key, found)

    return replace(policy, plan=plan)


def _recall(cache: LRUCache[Any, Any], key: Any) -> Any:
    with _lock:
        return cache.get(key)


def _keep(cache: LRUCache[Any, Any], key: Any, value: Any) -> Any:
    if cache.getsizeof(value) <= cache.maxsize:
        with _lock:
            cache[key] = value
    return value
