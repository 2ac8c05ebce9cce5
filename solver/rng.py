"""A xorshift generator whose whole state is one array, so that no result depends on a global."""

import numpy as np
from numpy.typing import NDArray

from solver.jit import inline

Rng = NDArray[np.uint64]


def new_rng(seed: int, *stream: int) -> Rng:
    """A generator; each `stream` of one seed is independent of the others."""
    return np.random.SeedSequence([seed, *stream]).generate_state(1, np.uint64) | np.uint64(1)


@inline
def uniform(rng: Rng) -> float:
    """A number in [0, 1)."""
    bits = rng[0]
    bits ^= bits << np.uint64(13)
    bits ^= bits >> np.uint64(7)
    bits ^= bits << np.uint64(17)
    rng[0] = bits
    return np.int64(bits >> np.uint64(11)) * 2.0**-53


@inline
def below(rng: Rng, limit: int) -> int:
    """A whole number in [0, limit)."""
    return int(uniform(rng) * limit)
