"""Distance and driving time between nodes: looked up in matrices, or computed from points."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


@dataclass(frozen=True)
class MatrixLegs:
    """Rows are origins. Neither matrix need be symmetric or metric; `inf` in both marks a missing leg."""

    distances: Floats
    durations: Floats

    def distance(self, tails: Ints, heads: Ints) -> Floats:
        return self.distances[tails, heads]

    def duration(self, tails: Ints, heads: Ints) -> Floats:
        return self.durations[tails, heads]

    def take(self, nodes: Ints) -> "MatrixLegs":
        """The legs among `nodes`, renumbered from 0. A node may be taken more than once."""
        block = np.ix_(nodes, nodes)
        return MatrixLegs(self.distances[block], self.durations[block])


@dataclass(frozen=True)
class PointLegs:
    """Legs computed on demand, so that memory grows with the nodes and not with their square."""

    points: Floats
    """(nodes, 2) coordinates, or (nodes, 3) unit vectors for the metric `sphere`."""
    metric: Literal["plane", "rounded", "tenths", "sphere"] = "plane"
    """The straight line; the same rounded, or cut off after one decimal; or the angle between two vectors."""
    scale: float = 1.0
    """Distance per unit of the metric."""
    pace: float = 1.0
    """Duration per unit of distance."""

    def distance(self, tails: Ints, heads: Ints) -> Floats:
        line = np.sqrt(sum((axis[tails] - axis[heads]) ** 2 for axis in self.points.T))
        if self.metric == "rounded":
            line = np.floor(line + 0.5)
        elif self.metric == "tenths":
            line = np.floor(10 * line) / 10
        elif self.metric == "sphere":
            line = 2 * np.arcsin(np.minimum(line / 2, 1))
        return line * self.scale

    def duration(self, tails: Ints, heads: Ints) -> Floats:
        return self.distance(tails, heads) * self.pace

    def take(self, nodes: Ints) -> "PointLegs":
        """The legs among `nodes`, renumbered from 0. A node may be taken more than once."""
        return replace(self, points=self.points[nodes])


Legs = MatrixLegs | PointLegs


def as_matrices(legs: Legs) -> MatrixLegs:
    """Every leg, written out."""
    if isinstance(legs, MatrixLegs):
        return legs
    nodes = np.arange(len(legs.points))
    distances = legs.distance(nodes[:, None], nodes[None, :])
    return MatrixLegs(distances, distances * legs.pace)
