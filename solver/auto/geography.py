"""Where the nodes lie, and an order in which neighbours stay together."""

import numpy as np

from solver.legs import Floats, Ints
from solver.problem import Problem

FEW_NODES = 200
"""The tables of so few fit in the processor's cache in any order."""
BITS = 16


def places_of(problem: Problem) -> Floats:
    """Coordinates for the nodes. Without points, the distances from three nodes far apart serve."""
    if problem.points is not None:
        return problem.points
    nodes, columns = np.arange(problem.size), []
    landmark = np.zeros(1, np.int64)
    for _ in range(3):
        columns.append(np.nan_to_num(problem.legs.distance(landmark, nodes), posinf=0))
        landmark = np.min(columns, axis=0).argmax(keepdims=True)
    return np.column_stack(columns)


def positions_of(problem: Problem) -> Ints:
    """Each node's position on a Z-shaped curve. In that order, the legs to neighbours lie together."""
    if problem.size <= FEW_NODES:
        return np.arange(problem.size)
    places = places_of(problem)
    offsets = places - places.min(axis=0)
    cells = (offsets * ((2**BITS - 1) / (offsets.max() or 1))).astype(np.int64)
    positions = np.zeros(problem.size, np.int64)
    for bit in reversed(range(BITS)):
        for axis in cells.T:
            positions = 2 * positions + (axis >> bit & 1)
    return positions
