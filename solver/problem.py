"""What every method is given, and what it returns. Node 0 is the depot; the others are stops."""

from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.typing import NDArray

from solver.legs import Floats, Ints, Legs

TIME_TOLERANCE = 1e-7
"""How far a time may pass its limit, so that the order of a sum does not decide what is feasible."""


@dataclass(frozen=True)
class VehicleType:
    """Cost of a route = fixed_cost + distance_cost * distance + duration_cost * duration.

    Duration is driving, waiting and service, for the departure that makes it least.
    """

    capacity: int
    volume: int | None = None
    count: int | None = None
    """The most routes of this type."""
    max_duration: float = inf
    opens: float = 0.0
    """The earliest departure."""
    closes: float = inf
    """The latest return."""
    fixed_cost: float = 0.0
    distance_cost: float = 1.0
    duration_cost: float = 0.0


@dataclass(frozen=True)
class Problem:
    """One depot's stops. Arrays have an entry per node, and `None` means that the rule is absent.

    Some vehicle type must be able to serve each stop alone. Loads and volumes may reach 10**13.
    """

    legs: Legs
    load: Ints
    service: Floats
    fleet: tuple[VehicleType, ...]
    """Smallest first: a tie in cost goes to the earlier type."""
    volume: Ints | None = None
    windows: Floats | None = None
    """(nodes, 2): the earliest and the latest start of service. The depot's row is (0, inf)."""
    allowed: NDArray[np.bool_] | None = None
    """(nodes, vehicle types): whether the type may visit the stop."""
    priority: Ints | None = None
    """If the fleet cannot serve all, the most load of the highest priority is served, then of the next."""
    points: Floats | None = None
    """(nodes, 2): positions on a plane, for methods that need angles or regions."""
    voronoi: Ints | None = None
    """(pairs, 2): nodes whose Voronoi cells touch, each pair once, the lower node first."""

    @property
    def size(self) -> int:
        """The number of nodes, the depot included."""
        return len(self.load)


@dataclass(frozen=True)
class Route:
    vehicle: int
    """An index into the fleet."""
    stops: tuple[int, ...]


@dataclass(frozen=True)
class Solution:
    routes: tuple[Route, ...]
    unserved: tuple[int, ...] = ()
    """Stops that no truck has room for. Only where every type that could serve them has a count."""
    iterations: int = 0
