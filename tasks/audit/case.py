"""A depot's job and plan, indexed for the checks."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from math import asin, cos, radians, sin, sqrt
from typing import Any, NamedTuple, TypeVar

from tasks.common.sphere import EARTH_RADIUS_KM
from tasks.common.weeks import monday_of
from tasks.routing.job import DepotJob, DepotPlan
from tasks.warehouse.rows import Activity, Delivery, Order, Route, Stop, Vehicle

DAY = 1440
Item = TypeVar("Item")


class Leg(NamedTuple):
    km: float
    minutes: float


class Goods(NamedTuple):
    """A row of `deliveries` or `collections`. Its amounts go by its order."""

    row: Delivery
    order: Order

    @property
    def load(self) -> float:
        return self.order.load * self.row.quantity / self.order.quantity

    @property
    def volume(self) -> float:
        return (self.order.volume or 0) * self.row.quantity / self.order.quantity


class Case:
    def __init__(self, job: DepotJob, plan: DepotPlan) -> None:
        demand = job.demand
        self.job, self.plan, self.settings, self.depot = job, plan, job.settings, demand.depot
        self.monday = monday_of(job.week)
        self.orders = {(order.order_id, bool(order.is_return)): order for order in demand.orders}
        self.dealers = {dealer.dealer_id: dealer for dealer in demand.dealers}
        self.vehicles = {(vehicle.vehicle_type, vehicle.truck_id): vehicle for vehicle in demand.vehicles}
        self.hours = grouped(demand.hours, lambda row: row.dealer_id)
        self.bans = set(demand.bans)
        self.nodes = {dealer_id: node for node, dealer_id in enumerate(job.network.sites.dealer_ids, 1)}
        self.routes = {route.route_id: route for route in plan.routes}
        self.driven = [route for route in plan.routes if not self.is_shipment(route)]
        self.stops = grouped(plan.stops, lambda stop: stop.route_id)
        self.timelines = grouped(plan.timeline, lambda row: row.route_id)
        self.rows = [(row, False) for row in plan.deliveries] + [(row, True) for row in plan.collections]
        """Each with whether it is a return."""
        known = (
            Goods(row, self.orders[key])
            for row, back in self.rows
            if (key := (row.order_id, back)) in self.orders
        )
        self._goods = grouped(known, lambda goods: (goods.row.route_id, goods.row.sequence))

    @staticmethod
    def is_shipment(route: Route) -> bool:
        """A type of truck may be called `carrier` too, but holds something."""
        return route.vehicle_type == "carrier" and route.capacity == 0

    def vehicle(self, route: Route) -> Vehicle:
        named = self.vehicles.get((route.vehicle_type, route.truck_id))
        return named or self.vehicles[route.vehicle_type, None]

    def goods(self, stop: Stop) -> list[Goods]:
        return self._goods.get((stop.route_id, stop.sequence), [])

    def service(self, stop: Stop) -> float:
        own, fleet = self.dealers[stop.dealer_id].service_min, self.settings.fleet
        handled = sum(goods.load for goods in self.goods(stop))
        return (fleet.service_min if own is None else own) + fleet.service_min_per_unit * handled

    def legs(self, route: Route) -> list[Leg]:
        """To each stop, and last the way home."""
        nodes = [0, *(self.nodes[stop.dealer_id] for stop in self.stops[route.route_id]), 0]
        return [self.leg(tail, head) for tail, head in pairwise(nodes)]

    def leg(self, tail: int, head: int) -> Leg:
        """From the matrices, or by great circle where a network is too large to have them."""
        legs: Any = self.job.network.legs
        if hasattr(legs, "distances"):
            return Leg(float(legs.distances[tail, head]), float(legs.durations[tail, head]))
        sites, network = self.job.network.sites, self.settings.network
        y1, y2 = radians(sites.lat[tail]), radians(sites.lat[head])
        dx = radians(sites.lon[head] - sites.lon[tail])
        haversine = sin((y2 - y1) / 2) ** 2 + cos(y1) * cos(y2) * sin(dx / 2) ** 2
        km = 2 * EARTH_RADIUS_KM * asin(sqrt(min(haversine, 1))) * network.detour
        return Leg(km, km / network.speed_kmh * 60)


def clock(moment: datetime, day: date) -> float:
    """Minutes since that day began."""
    return (moment - datetime.combine(day, time())) / timedelta(minutes=1)


def length(row: Activity) -> float:
    return (row.ends_at - row.starts_at) / timedelta(minutes=1)


def minutes_of(rows: Iterable[Activity], *activities: str) -> float:
    return sum(length(row) for row in rows if row.activity in activities)


def grouped(rows: Iterable[Item], key: Callable[[Item], Any]) -> dict[Any, list[Item]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)
