"""What every method is given, and what it returns. Node 0 is the depot; the others are stops."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import floor, inf
from typing import NamedTuple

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
    night_cost: float = 0.0
    shift_cost: float = 0.0
    truck_cost: float = 0.0
    """These three count only under a timetable: for each night away, shift worked and truck used."""


@dataclass(frozen=True)
class Timetable:
    """Trucks work in shifts, at most one a day, and a shift may hold several routes.

    Times are counted from the start of a shift's own day, and may pass its end. This replaces the problem's
    `windows` and the types' `opens` and `closes`. A type's `count` is then its trucks, and a route's duration
    leaves out its rests.
    """

    hours: Floats
    """(nodes, days, spans, 2): when a shift of that day may start the service, from the earliest span on.

    Unused spans are (inf, inf). The depot's bound each departure and return.
    """
    shifts: Floats
    """(vehicle types, days, 2): the earliest start and the latest end of a shift. (inf, inf) is a day off."""
    day_length: float = 1440.0
    """A shift starts before its day ends. May be infinite if there is one day."""
    release: Floats | None = None
    """For each node, the earliest departure of its route, counted from the start of day 0."""
    max_nights: int = 0
    """Of one route."""
    max_trips: float = inf
    """Departures in one shift."""
    reload: float = 0.0
    break_length: float = 0.0
    break_after_driving: float = inf
    break_after_work: float = inf
    max_shift_driving: float = inf
    max_shift: float = inf
    rest: float = 0.0
    max_driving: float = inf
    max_work: float = inf
    max_shifts: float = inf
    """These three limit a truck's whole week."""


class Lot(NamedTuple):
    """Goods of one kind at a node. `k` of its units weigh `floor(load * k / units + 0.01)`; so for volume."""

    units: int
    """1 for what cannot be cut."""
    load: int
    volume: int = 0
    priority: int = 0
    is_pickup: bool = False

    def load_of(self, units: int) -> int:
        return floor(self.load * (units / self.units) + 0.01)


@dataclass(frozen=True)
class Cuts:
    """Nodes that may be served in parts, or in part. A node's own amounts are the sums of its lots."""

    lots: Mapping[int, tuple[Lot, ...]]
    most_parts: Mapping[int, int]
    """For the same nodes. With 1, what does not fit may stay behind, but only if the fleet is short."""
    is_free: bool = False
    """If not, all parts of a node but one are full loads, each of which begins a route of its own."""
    least_load: int = 0
    """Of a part."""
    service_per_load: float = 0.0
    """A node's `service` is for all of its lots. A part's is less by this for each load that it lacks."""


Choice = tuple[tuple[int, ...], ...]
"""Alternatives, each some nodes. Those of exactly one are due. A node may be in several of one choice."""


@dataclass(frozen=True)
class Problem:
    """One depot's stops. Arrays have an entry per node, and `None` means that the rule is absent.

    Loads and volumes may reach 10**13. The published methods need a vehicle that can serve each stop alone.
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
    pickup: Ints | None = None
    pickup_volume: Ints | None = None
    """What is collected at the stop, after its delivery, and brought to the depot."""
    pickups_last: bool = False
    """No stop with a delivery follows one with a pickup."""
    delivery_first: bool = False
    """A route's first stop has a delivery."""
    shipping: Floats | None = None
    """(nodes, 3): a carrier takes what no route does, for max(fixed + rate * load, least). May be inf."""
    cuts: Cuts | None = None
    choices: tuple[Choice, ...] = ()
    timetable: Timetable | None = None

    @property
    def size(self) -> int:
        """The number of nodes, the depot included."""
        return len(self.load)

    def lots(self, node: int) -> tuple[Lot, ...]:
        return self.cuts.lots.get(node, ()) if self.cuts else ()

    def fee(self, node: int, load: float) -> float:
        """What the carrier asks for so much of a node's load."""
        if self.shipping is None or not np.isfinite(self.shipping[node]).all():
            return inf
        fixed, rate, least = self.shipping[node].tolist()
        return max(fixed + rate * load, least)

    def service_of(self, node: int, units: tuple[int, ...]) -> float:
        """Of a stop that brings so many units of each of the node's lots."""
        if not (self.cuts and units):
            return float(self.service[node])
        lacking = sum(
            lot.load - lot.load_of(count) for lot, count in zip(self.lots(node), units, strict=True)
        )
        return float(self.service[node]) - self.cuts.service_per_load * lacking


@dataclass(frozen=True)
class Route:
    vehicle: int
    """An index into the fleet."""
    stops: tuple[int, ...]
    truck: int | None = None
    """Under a timetable, routes with the same number are one truck's. `None` is a truck of its own."""
    turn: int = 0
    """A truck drives its routes in this order."""
    units: tuple[tuple[int, ...], ...] = ()
    """Under cuts, for each stop, how many units of each of its lots. Empty for a stop that has no lots."""

    def parts(self) -> list[tuple[int, tuple[int, ...]]]:
        """Each stop with its units."""
        return list(zip(self.stops, self.units or [()] * len(self.stops), strict=True))


@dataclass(frozen=True)
class Solution:
    routes: tuple[Route, ...]
    unserved: tuple[int, ...] = ()
    """Nodes that are due, of which no truck and no carrier takes all."""
    iterations: int = 0
    shipped: tuple[int, ...] = ()
    """Nodes of which the carrier takes all that the routes do not."""
