"""Random numbers for kernels. numba's own generator is shared by everything on a thread.

The state is the field `random` of the one record in `walk`, so each search has its own.
"""

import numpy as np

from toolswitch_core.compiled import hot_helper
from toolswitch_core.scheduling.problem import Records


def first_state(seed: int) -> np.uint64:
    return np.random.default_rng(seed).integers(2**64, dtype=np.uint64)


@hot_helper
def random_bits(walk: Records) -> np.uint64:
    """Draw 64 bits with SplitMix64."""
    walk[0].random += np.uint64(0x9E3779B97F4A7C15)
    bits = walk[0].random
    bits = (bits ^ (bits >> 30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> 27)) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> 31)


@hot_helper
def random_share(walk: Records) -> float:
    """Draw a number strictly between 0 and 1."""
    return float(np.int64(random_bits(walk) >> 11) + 0.5) / 2**53


@hot_helper
def below(bits: np.uint64, shift: int, count: int) -> int:
    """Make a number under `count` from the 16 random bits that start at `shift`."""
    return int((np.int64((bits >> shift) & np.uint64(0xFFFF)) * count) >> 16)
