"""The shortest ways from and to the depot, which may pass other dealers."""

import numpy as np

from solver.legs import Floats, Legs, MatrixLegs

_GAIN = 1e-9
"""A smaller saving is rounding."""


def quickest_ways(legs: Legs) -> tuple[Floats, Floats]:
    """Minutes to each node, and back from it."""
    if isinstance(legs, MatrixLegs):
        return from_depot(legs.durations), from_depot(legs.durations.T)
    nodes = np.arange(len(legs.points))
    direct = legs.duration(np.zeros_like(nodes), nodes)
    return direct, direct


def from_depot(matrix: Floats) -> Floats:
    """The least sum of legs to each node. Where the direct legs are the shortest, this takes one pass."""
    least = matrix[0].copy()
    improved = np.flatnonzero(np.isfinite(least))
    while len(improved):
        onward = (least[improved, None] + matrix[improved]).min(axis=0)
        improved = np.flatnonzero(onward < least - _GAIN)
        least[improved] = onward[improved]
    return least
