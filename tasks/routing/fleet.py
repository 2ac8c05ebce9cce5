"""A depot's trucks, and what each type can do for a single dealer."""

from collections import Counter
from math import inf
from typing import NamedTuple

import numpy as np

from tasks.demand.book import Obstacle
from tasks.routing.job import DepotJob
from tasks.routing.visits import NOISE, Trip, Visit, or_else
from tasks.warehouse.rows import Depot, Vehicle

SLACK_MIN = 1e-10
"""Lets a trip end exactly at its limit, whatever the rounding."""


class Truck(NamedTuple):
    """A vehicle type at one depot. An absent limit is infinite, and the hours are also the depot's."""

    row: Vehicle
    volume: float
    available: float
    max_duration: float
    opens: float
    closes: float

    def cost(self, distance_km: float, duration_min: float) -> float:
        row = self.row
        return row.fixed_cost + row.cost_per_km * distance_km + row.cost_per_hour * duration_min / 60


class Room(NamedTuple):
    load: float
    volume: float

    def holds(self, load: float, volume: float | None) -> bool:
        return load <= self.load * (1 + NOISE) and (volume or 0) <= self.volume * (1 + NOISE)


class Fleet:
    """Lists by node start with the depot."""

    def __init__(self, job: DepotJob) -> None:
        demand, legs = job.demand, job.network.legs
        self.network = job.network
        self.trucks = sorted(
            (_truck(row, demand.depot) for row in demand.vehicles if row.count != 0),
            key=lambda truck: (truck.row.capacity, truck.volume),
        )
        self.node_of = {dealer.dealer_id: node for node, dealer in enumerate(demand.dealers, 1)}
        self.windows = [(0.0, inf)] + [(row.opens or 0.0, or_else(row.closes, inf)) for row in demand.dealers]
        usual_service = job.settings.fleet.service_min
        self._stop_min = [0.0] + [or_else(row.service_min, usual_service) for row in demand.dealers]
        self._unit_min = job.settings.fleet.service_min_per_unit
        self._bans = {(self.node_of[ban.dealer_id or ""], ban.vehicle_type) for ban in demand.bans}
        nodes = np.arange(len(self.windows))
        depot = np.zeros_like(nodes)
        self.out_km: list[float] = legs.distance(depot, nodes).tolist()
        self._back_km: list[float] = legs.distance(nodes, depot).tolist()
        self._out_min: list[float] = legs.duration(depot, nodes).tolist()
        self._back_min: list[float] = legs.duration(nodes, depot).tolist()

    @property
    def is_limited(self) -> bool:
        return any(truck.available < inf for truck in self.trucks)

    def idle(self, trips: list[Trip]) -> list[float]:
        """How many trucks of each type remain when these trips are out."""
        used = Counter(trip.vehicle for trip in trips)
        return [truck.available - used[vehicle] for vehicle, truck in enumerate(self.trucks)]

    def service_min(self, visit: Visit) -> float:
        return self._stop_min[visit.node] + self._unit_min * visit.load

    def may_visit(self, truck: Truck, node: int) -> bool:
        return (node, truck.row.vehicle_type) not in self._bans

    def room(self, truck: Truck, node: int) -> Room | None:
        """The most that the truck can bring to the dealer alone; `None` if it cannot go there."""
        if node in self.network.unreachable or not self.may_visit(truck, node):
            return None
        opens, closes = self.windows[node]
        start = max(truck.opens + self._out_min[node], opens)
        at_dealer = min(truck.max_duration - self._out_min[node], truck.closes - start) - self._back_min[node]
        to_unload = at_dealer - self._stop_min[node] + SLACK_MIN
        if start > closes + SLACK_MIN or to_unload < 0:
            return None
        in_time = to_unload / self._unit_min if self._unit_min else inf
        return Room(min(truck.row.capacity, in_time), truck.volume)

    def some_truck_can_deliver(self, visit: Visit) -> bool:
        return any(self.can_deliver(truck, visit) for truck in self.trucks)

    def can_deliver(self, truck: Truck, visit: Visit) -> bool:
        room = self.room(truck, visit.node)
        return room is not None and room.holds(visit.load, visit.volume)

    def direct_cost(self, truck: Truck, visit: Visit) -> float:
        distance = self.out_km[visit.node] + self._back_km[visit.node]
        return truck.cost(distance, self._driving_min(visit.node) + self.service_min(visit))

    def obstacle(self, visit: Visit) -> Obstacle:
        """Why no truck can deliver even one unit of the visit alone."""
        node, first = visit.node, visit.parts[0]
        if node in self.network.unreachable:
            return Obstacle("unreachable", self.network.unreachable[node])
        if not self.trucks:
            return Obstacle("no_vehicle", "The depot has no vehicles.")
        permitted = [truck for truck in self.trucks if self.may_visit(truck, node)]
        if not permitted:
            return Obstacle("no_vehicle", "Every vehicle type of the depot is banned from this dealer.")
        unit_load = first.load / max(first.quantity, 1)
        needed = self._driving_min(node) + self._stop_min[node] + self._unit_min * unit_load
        longest = max(min(truck.max_duration, truck.closes - truck.opens) for truck in permitted)
        if longest < 0:
            return Obstacle("closed", "The depot is never open while a permitted truck is on duty.")
        if needed > longest:
            detail = f"The round trip takes at least {needed:.1f} min, and a truck has {longest:g} min."
            return Obstacle("too_far", detail)
        return Obstacle("closed", "No truck can arrive while the dealer is open and be back in time.")

    def _driving_min(self, node: int) -> float:
        return self._out_min[node] + self._back_min[node]


def _truck(row: Vehicle, depot: Depot) -> Truck:
    return Truck(
        row=row,
        volume=or_else(row.volume, inf),
        available=or_else(row.count, inf),
        max_duration=or_else(row.max_duration_min, inf),
        opens=max(row.opens or 0.0, depot.opens or 0.0),
        closes=min(or_else(row.closes, inf), or_else(depot.closes, inf)),
    )
