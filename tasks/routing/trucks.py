"""A depot's vehicle types, and which of their trucks are taken."""

import re
from collections import defaultdict
from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from tasks.demand.book import DepotDemand
from tasks.routing.visits import Trip, or_else
from tasks.warehouse.rows import Depot, Vehicle


class Truck(NamedTuple):
    """A type at one depot: a row of `vehicles`, or named trucks that are alike. No limit is infinite."""

    rows: tuple[Vehicle, ...]
    volume: float
    available: float
    max_duration: float
    opens: float
    closes: float
    """With no timetable, these hours are also the depot's."""

    @property
    def row(self) -> Vehicle:
        return self.rows[0]

    def row_of(self, number: int) -> Vehicle:
        return self.rows[number] if self.row.truck_id else self.row

    def cost(self, distance_km: float, duration_min: float) -> float:
        row = self.row
        return row.fixed_cost + row.cost_per_km * distance_km + row.cost_per_hour * duration_min / 60

    def number_of(self, truck_id: str | None) -> int | None:
        """Which of the type's trucks has this name, if any."""
        if self.row.truck_id:
            return {row.truck_id: number for number, row in enumerate(self.rows)}.get(truck_id)
        found = re.fullmatch(rf"{re.escape(self.row.vehicle_type)}-([1-9]\d*)\+*", truck_id or "")
        return int(found[1]) - 1 if found and int(found[1]) <= self.available else None


def trucks_of(demand: DepotDemand, *, has_timetable: bool) -> list[Truck]:
    """Smallest first."""
    banned = defaultdict(set)
    for ban in demand.bans:
        banned[ban.vehicle_type].add((ban.dealer_id, ban.product_id))
    alike = defaultdict(list)
    for row in (row for row in demand.vehicles if row.count != 0):
        numbers = row._replace(truck_id=None, vehicle_type="", count=None) if row.truck_id else row
        alike[numbers, frozenset(banned[row.vehicle_type])].append(row)
    trucks = (_truck(tuple(rows), demand.depot, has_timetable) for rows in alike.values())
    return sorted(trucks, key=lambda truck: (truck.row.capacity, truck.volume))


def _truck(rows: tuple[Vehicle, ...], depot: Depot, has_timetable: bool) -> Truck:
    row = rows[0]
    opens, closes = or_else(row.opens, depot.opens or 0.0), or_else(row.closes, inf)
    if not has_timetable:
        opens, closes = max(opens, depot.opens or 0.0), min(closes, or_else(depot.closes, inf))
    available = len(rows) if row.truck_id else or_else(row.count, inf)
    return Truck(rows, or_else(row.volume, inf), available, or_else(row.max_duration_min, inf), opens, closes)


class Garage:
    """Hands out the trucks that these trips leave idle, lowest numbers first."""

    def __init__(self, trucks: list[Truck], trips: Iterable[Trip] = ()) -> None:
        self._trucks = trucks
        self._taken: list[set[int]] = [set() for _ in trucks]
        self._lowest = [0] * len(trucks)
        for trip in trips:
            self._taken[trip.vehicle].add(trip.truck)

    def idle(self, vehicle: int) -> float:
        return self._trucks[vehicle].available - len(self._taken[vehicle])

    def has(self, vehicle: int) -> bool:
        return self.idle(vehicle) > 0

    def take(self, vehicle: int, wanted: int | None = None) -> int:
        taken = self._taken[vehicle]
        while self._lowest[vehicle] in taken:
            self._lowest[vehicle] += 1
        number = self._lowest[vehicle] if wanted is None or wanted in taken else wanted
        taken.add(number)
        return number
