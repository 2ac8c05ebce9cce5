"""A depot's job and plan, indexed for the checks."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from math import asin, cos, radians, sin, sqrt
from typing import Any, TypeVar

from tasks.common.sphere import EARTH_RADIUS_KM
from tasks.routing.job import DepotJob, DepotPlan
from tasks.warehouse.rows import Stop

Item = TypeVar("Item")


class Case:
    def __init__(self, job: DepotJob, plan: DepotPlan) -> None:
        self.job, self.plan, self.settings = job, plan, job.settings
        self.orders = {order.order_id: order for order in job.demand.orders}
        self.dealers = {dealer.dealer_id: dealer for dealer in job.demand.dealers}
        self.vehicles = {vehicle.vehicle_type: vehicle for vehicle in job.demand.vehicles}
        self.bans = set(job.demand.bans)
        self.nodes = {dealer_id: node for node, dealer_id in enumerate(job.network.sites.dealer_ids, 1)}
        self.stops = grouped(plan.stops, lambda stop: stop.route_id)
        self.deliveries = grouped(plan.deliveries, lambda row: (row.route_id, row.sequence))

    def service(self, stop: Stop) -> float:
        own, fleet = self.dealers[stop.dealer_id].service_min, self.settings.fleet
        return (fleet.service_min if own is None else own) + fleet.service_min_per_unit * stop.load

    def leg(self, tail: int, head: int) -> tuple[float, float]:
        """Km and minutes: from the matrices, or by great circle where a network is too large to have them."""
        legs: Any = self.job.network.legs
        if hasattr(legs, "distances"):
            return float(legs.distances[tail, head]), float(legs.durations[tail, head])
        sites, network = self.job.network.sites, self.settings.network
        y1, y2 = radians(sites.lat[tail]), radians(sites.lat[head])
        dx = radians(sites.lon[head] - sites.lon[tail])
        haversine = sin((y2 - y1) / 2) ** 2 + cos(y1) * cos(y2) * sin(dx / 2) ** 2
        km = 2 * EARTH_RADIUS_KM * asin(sqrt(min(haversine, 1))) * network.detour
        return km, km / network.speed_kmh * 60


def grouped(rows: Iterable[Item], key: Callable[[Item], Any]) -> dict[Any, list[Item]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return groups
