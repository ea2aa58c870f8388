"""How the engine calls hooks: by address, so that it is compiled once for all policies."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numba import types
from numba.core.typing import Signature

from toolswitch_core.engine.entries import address_of
from toolswitch_core.engine.intrinsics import caller
from toolswitch_core.engine.layouts import (
    PythonFunction,
    Struct,
    dtype_of,
    numba_type,
    signature_of,
)
from toolswitch_core.engine.least_loss import least_loss_set
from toolswitch_core.engine.protocol import Policy, Removal
from toolswitch_core.engine.set_search import best_small_set
from toolswitch_core.engine.set_table import best_set
from toolswitch_core.engine.state import Job, Memory, State, ToolList, Tools


class Addresses(Struct):
    """0 where the policy has no such hook."""

    start: int
    see: int
    use: int
    rank: int
    pick: int
    choose_set: int
    choose_larger_set: int  # called if `choose_set` returns 1


ADDRESSES = dtype_of(Addresses)


class CompiledPolicy(NamedTuple):
    removal: int
    at: Addresses
    memory: Memory
    observed: bool
    observe: PythonFunction  # if `observed`: called at each decision, once the keys are set
    pick_in_python: PythonFunction


@cache
def _signatures(memory_type: np.dtype) -> dict[str, Signature]:
    """An array is passed alike whatever its items, so `memory_type` matters to the hook alone."""
    state, tools, loaded, job = map(numba_type, (State, Tools, ToolList, Job))
    memory = numba_type(memory_type)[::1]
    return {
        "start": types.void(state, tools, loaded, memory),
        "see": types.void(state, tools, job, memory),
        "use": types.void(state, tools, types.int64),
        "rank": types.void(state, tools, loaded, memory),
        "pick": types.int64(state, tools, loaded),
    }


start, see, use, rank, pick = map(caller, _signatures(np.dtype(float)).values())
search = caller(signature_of(best_small_set))


def addresses_of(policy: Policy) -> np.void:
    """Compiles the hooks if need be."""
    addresses = np.zeros(1, ADDRESSES)[0]
    for name, signature in _signatures(policy.memory_type).items():
        if function := getattr(policy, name):
            addresses[name] = address_of(function, signature)
    if policy.removal is Removal.WEIGHTED:
        addresses["choose_set"] = address_of(best_small_set)
        addresses["choose_larger_set"] = address_of(best_set)
    elif policy.removal is Removal.LEAST_LOSS:
        addresses["choose_set"] = address_of(least_loss_set)
    return addresses
