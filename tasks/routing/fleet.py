"""A depot's trucks, and what each type can do for a single dealer."""

from collections import defaultdict
from copy import copy
from dataclasses import replace
from math import floor, inf
from typing import NamedTuple

import numpy as np

from solver.legs import MatrixLegs
from tasks.network.ways import from_depot, quickest_ways
from tasks.routing.hours import Calendar, Opening
from tasks.routing.job import DepotJob
from tasks.routing.shifts import solver_timetable, timeline_of
from tasks.routing.trucks import Truck, trucks_of
from tasks.routing.visits import NOISE, Visit, or_else

SLACK_MIN = 1e-10
"""Lets a trip end exactly at its limit, whatever the rounding."""
_HALVINGS = 36


class Way(NamedTuple):
    """Minutes of driving between the depot and a dealer."""

    out: float
    back: float


class Room(NamedTuple):
    capacity: float
    volume: float
    handled: float = inf
    """The load that there is time to unload and collect."""

    @property
    def load(self) -> float:
        return min(self.capacity, self.handled)

    def holds(self, load: float, volume: float | None) -> bool:
        return load <= self.load * (1 + NOISE) and (volume or 0) <= self.volume * (1 + NOISE)

    def takes(self, visit: Visit) -> bool:
        return (
            self.holds(visit.load, visit.volume)
            and self.holds(visit.pickup, visit.pickup_volume)
            and visit.handled <= self.handled * (1 + NOISE)
        )


class Fleet:
    """Lists by node start with the depot."""

    def __init__(self, job: DepotJob) -> None:
        demand, legs = job.demand, job.network.legs
        self.network, self.settings, self.dealers = job.network, job.settings, demand.dealers
        self.trucks = trucks_of(demand, has_timetable=job.settings.timetable is not None)
        self.calendar = Calendar(job, self.trucks)
        self.node_of = {dealer.dealer_id: node for node, dealer in enumerate(demand.dealers, 1)}
        usual_service = job.settings.fleet.service_min
        self.stop_min = [0.0] + [or_else(row.service_min, usual_service) for row in demand.dealers]
        self.unit_min = job.settings.fleet.service_min_per_unit
        self._banned = defaultdict(set)
        for ban in demand.bans:
            self._banned[ban.dealer_id, ban.product_id].add(ban.vehicle_type)
        self.has_product_bans = any(ban.product_id for ban in demand.bans)
        self._truck_ids = {row.truck_id for row in demand.vehicles}
        self._handled: dict[tuple[int, Way, float, Opening], float | None] = {}
        nodes = np.arange(len(self.stop_min))
        depot = np.zeros_like(nodes)
        self.direct = list(
            map(Way, legs.duration(depot, nodes).tolist(), legs.duration(nodes, depot).tolist())
        )
        self.quickest = list(map(Way, *(minutes.tolist() for minutes in quickest_ways(legs))))
        out_km = legs.distance(depot, nodes)
        self.round_km: list[float] = (out_km + legs.distance(nodes, depot)).tolist()
        if isinstance(legs, MatrixLegs) and np.isinf(out_km).any():
            out_km = np.where(np.isinf(out_km), from_depot(legs.distances), out_km)
        self.out_km: list[float] = out_km.tolist()
        """The direct leg, or the shortest way where there is none."""

    @property
    def is_limited(self) -> bool:
        return any(truck.available < inf for truck in self.trucks)

    def cutting_only_oversize(self) -> "Fleet":
        fleet, rules = copy(self), self.settings.plan.model_copy(update={"split": "oversize"})
        fleet.settings = self.settings.model_copy(update={"plan": rules})
        return fleet

    def truck_id(self, vehicle: int, number: int) -> str | None:
        row = self.trucks[vehicle].row_of(number)
        if row.truck_id or not self.settings.timetable:
            return row.truck_id
        name = f"{row.vehicle_type}-{number + 1}"
        while name in self._truck_ids:
            name += "+"
        return name

    def service_min(self, visit: Visit) -> float:
        return self.stop_min[visit.node] + self.unit_min * visit.handled

    def permitted(self, visit: Visit) -> list[int]:
        """The types that may go to the dealer and carry all of the visit."""
        banned: set[str] = set()
        for order, _ in visit.parts if self._banned else ():
            dealer, product = order.dealer_id, order.product_id
            banned = banned.union(
                *(self._banned.get(key, ()) for key in [(dealer, None), (None, product), (dealer, product)])
            )
        return [vehicle for vehicle, truck in enumerate(self.trucks) if truck.row.vehicle_type not in banned]

    def rooms(self, visit: Visit, ways: list[Way] | None = None) -> dict[int, Room]:
        """By type that can make the visit alone, the most that it can take. By default it goes directly."""
        way, stop_min = (ways or self.direct)[visit.node], self.stop_min[visit.node]
        opening, rooms = self.calendar.opening_of(visit), {}
        for vehicle in self.permitted(visit):
            truck, key = self.trucks[vehicle], (vehicle, way, stop_min, opening)
            if key not in self._handled:
                self._handled[key] = self._most_handled(truck, way, stop_min, opening)
            if (handled := self._handled[key]) is not None:
                rooms[vehicle] = Room(truck.row.capacity, truck.volume, handled)
        return rooms

    def can_take(self, visit: Visit, ways: list[Way] | None = None) -> bool:
        return any(room.takes(visit) for room in self.rooms(visit, ways).values())

    def direct_cost(self, vehicle: int, visit: Visit) -> float:
        duration = sum(self.direct[visit.node]) + self.service_min(visit)
        return self.trucks[vehicle].cost(self.round_km[visit.node], duration)

    def can_drive(
        self, truck: Truck, way: Way, service_min: float, opening: Opening, nights: int | None = None
    ) -> bool:
        """Whether the timetable allows the round trip, or would with so many nights away."""
        timetable = solver_timetable([opening], [truck], self.calendar)
        if nights is not None:
            timetable = replace(timetable, max_nights=nights)
        minutes = np.array([[0, way.out], [way.back, 0]], float)
        return timeline_of(truck, MatrixLegs(minutes, minutes), [service_min], timetable, [1]) is not None

    def _most_handled(self, truck: Truck, way: Way, stop_min: float, opening: Opening) -> float | None:
        """`None` if the truck cannot go there at all."""
        if sum(way) == inf or not any(opening.spans):
            return None
        if self.calendar.rules:
            return self._most_handled_in_shifts(truck, way, stop_min, opening)
        arrival = max(truck.opens, opening.release) + way.out
        starts = (max(arrival, opens) for opens, closes in opening.spans[0] if arrival <= closes + SLACK_MIN)
        if (start := next(starts, None)) is None:
            return None
        spare = min(truck.max_duration - way.out, truck.closes - start) - way.back - stop_min + SLACK_MIN
        return None if spare < 0 else spare / self.unit_min if self.unit_min else inf

    def _most_handled_in_shifts(
        self, truck: Truck, way: Way, stop_min: float, opening: Opening
    ) -> float | None:
        def is_in_time(load: float) -> bool:
            return self.can_drive(truck, way, stop_min + self.unit_min * load, opening)

        low, high = 0.0, truck.row.capacity * (1 if self.settings.plan.returns == "none" else 2)
        if is_in_time(high):
            return inf
        if not self.unit_min or not is_in_time(low):
            return None
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if is_in_time(middle) else (low, middle)
        rounded = floor(high * 1e4) / 1e4  # so that a load of 5 is not 4.99999999999
        return rounded if is_in_time(rounded) else floor(low * 1e4) / 1e4
