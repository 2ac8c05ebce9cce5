"""Check a depot's plan against its orders and rules, from its rows and with none of the solver's code."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from math import asin, cos, fsum, inf, isclose, isfinite, radians, sin, sqrt
from typing import Any, TypeVar

from tasks.errors import AuditError
from tasks.routing.job import DepotJob, DepotPlan
from tasks.sphere import EARTH_RADIUS_KM
from tasks.stored_rows import Delivery, Route, Stop

Item = TypeVar("Item")
Faults = Iterator[str]

REASONS = {"unreachable", "too_far", "closed", "no_vehicle", "fleet_full"}
"""Why a depot may leave out an order that it was given."""


def audit(job: DepotJob, plan: DepotPlan) -> None:
    """Raises AuditError, naming the first few faults."""
    if faults := list(_Auditor(job, plan).faults()):
        listed = "".join(f"\n  {fault}" for fault in faults[:5])
        raise AuditError(f"The plan for depot {job.demand.depot.depot_id} failed its audit:{listed}")


class _Auditor:
    def __init__(self, job: DepotJob, plan: DepotPlan) -> None:
        self.job, self.plan, self.settings = job, plan, job.settings
        self.orders = {order.order_id: order for order in job.demand.orders}
        self.dealers = {dealer.dealer_id: dealer for dealer in job.demand.dealers}
        self.vehicles = {vehicle.vehicle_type: vehicle for vehicle in job.demand.vehicles}
        self.bans = set(job.demand.bans)
        self.nodes = {dealer_id: node for node, dealer_id in enumerate(job.network.sites.dealer_ids, 1)}
        self.stops = _grouped(plan.stops, lambda stop: stop.route_id)
        self.deliveries = _grouped(plan.deliveries, lambda row: (row.route_id, row.sequence))

    def faults(self) -> Faults:
        if broken := list(self._references()):
            yield from broken
            return
        yield from self._quantities()
        yield from self._counts()
        for route in self.plan.routes:
            stops = self.stops[route.route_id]
            checks = (self._cargo(route, stops), self._travel(route, stops))
            yield from (f"Route {route.route_id}: {fault}" for check in checks for fault in check)

    def _references(self) -> Faults:
        plan = self.plan
        if sorted(route.route_id for route in plan.routes) != sorted(self.stops):
            yield "The routes and the stops do not match one to one."
        if sorted((stop.route_id, stop.sequence) for stop in plan.stops) != sorted(self.deliveries):
            yield "The stops and the deliveries do not match one to one."
        if not {route.vehicle_type for route in plan.routes} <= self.vehicles.keys():
            yield "A route uses a vehicle type that the depot lacks."
        if not {stop.dealer_id for stop in plan.stops} <= self.dealers.keys():
            yield "A stop is at a dealer that ordered nothing."
        order_ids = {row.order_id for rows in (plan.deliveries, plan.unplanned) for row in rows}
        if not order_ids <= self.orders.keys():
            yield "The plan holds an order that the depot was not given."
        if not {row.reason for row in plan.unplanned} <= REASONS:
            yield "An order is left out for no known reason."

    def _quantities(self) -> Faults:
        rows: list[Any] = [*self.plan.deliveries, *self.plan.unplanned]
        shares = _grouped(rows, lambda row: row.order_id)
        for order in self.orders.values():
            quantities = [row.quantity for row in shares[order.order_id]]
            if not isclose(fsum(quantities), order.quantity) or min(quantities) <= 0:
                yield f"Order {order.order_id} is for {order.quantity:g}, but the plan has {quantities}."

    def _counts(self) -> Faults:
        used = Counter((route.delivery_date, route.vehicle_type) for route in self.plan.routes)
        for (_, vehicle_type), routes in used.items():
            available = self.vehicles[vehicle_type].count
            yield from _above(f"the number of {vehicle_type} routes", routes, available)

    def _cargo(self, route: Route, stops: list[Stop]) -> Faults:
        vehicle, rules = self.vehicles[route.vehicle_type], self.settings.plan
        rows = [row for stop in stops for row in self.deliveries[route.route_id, stop.sequence]]
        orders = [self.orders[row.order_id] for row in rows]
        load, volume = self._amount(rows, "load"), self._amount(rows, "volume")
        yield from _above("the load", load, vehicle.capacity)
        yield from _above("the volume", volume, vehicle.volume)
        yield from _differences(
            route, load=load, volume=volume, capacity=vehicle.capacity, stop_count=len(stops)
        )
        if rules.one_product_per_truck and len({order.product_id for order in orders}) > 1:
            yield "it carries more than one product."
        if {order.date if rules.horizon == "day" else None for order in orders} != {route.delivery_date}:
            yield "it carries an order of another day."
        for sequence, stop in enumerate(stops, 1):
            unloaded = self.deliveries[route.route_id, stop.sequence]
            yield from _differences(stop, sequence=sequence, load=self._amount(unloaded, "load"))
            if {self.orders[row.order_id].dealer_id for row in unloaded} != {stop.dealer_id}:
                yield f"it brings another dealer's order to {stop.dealer_id}."
            if (stop.dealer_id, route.vehicle_type) in self.bans:
                yield f"its vehicle type is banned from {stop.dealer_id}."

    def _travel(self, route: Route, stops: list[Stop]) -> Faults:
        nodes = [0, *(self.nodes[stop.dealer_id] for stop in stops), 0]
        legs = [self._leg(tail, head) for tail, head in pairwise(nodes)]
        if not all(isfinite(km + minutes) for km, minutes in legs):
            yield "it takes a leg that does not exist."
            return
        clock, service, waiting = route.departure_min, 0.0, 0.0
        for stop, (km, minutes) in zip(stops, legs, strict=False):
            dealer, arrival = self.dealers[stop.dealer_id], clock + minutes
            start = max(arrival, dealer.opens or 0)
            clock = start + self._service(stop)
            service, waiting = service + clock - start, waiting + start - arrival
            yield from _above(f"the start at {stop.dealer_id}", start, dealer.closes)
            yield from _differences(
                stop, leg_km=km, arrival_min=arrival, start_min=start, departure_min=clock
            )
        yield from _differences(route, service_min=service, waiting_min=waiting, return_km=legs[-1][0])
        yield from self._totals(route, fsum(km for km, _ in legs), clock + legs[-1][1])

    def _totals(self, route: Route, distance: float, back: float) -> Faults:
        vehicle, duration = self.vehicles[route.vehicle_type], back - route.departure_min
        for hours in (vehicle, self.job.demand.depot):
            yield from _above("the opening time", hours.opens or 0, route.departure_min)
            yield from _above("the return", back, hours.closes)
        yield from _above("the duration", duration, vehicle.max_duration_min)
        cost = vehicle.fixed_cost + vehicle.cost_per_km * distance + vehicle.cost_per_hour * duration / 60
        driving = duration - route.service_min - route.waiting_min
        yield from _differences(
            route,
            distance_km=distance,
            return_min=back,
            duration_min=duration,
            driving_min=driving,
            cost=cost,
        )

    def _amount(self, rows: list[Delivery], measure: str) -> float:
        """The load or the volume of these deliveries, going by their orders."""
        shares = ((self.orders[row.order_id], row.quantity) for row in rows)
        return fsum((getattr(order, measure) or 0) * quantity / order.quantity for order, quantity in shares)

    def _service(self, stop: Stop) -> float:
        own, fleet = self.dealers[stop.dealer_id].service_min, self.settings.fleet
        return (fleet.service_min if own is None else own) + fleet.service_min_per_unit * stop.load

    def _leg(self, tail: int, head: int) -> tuple[float, float]:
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


def _grouped(rows: Iterable[Item], key: Callable[[Item], Any]) -> dict[Any, list[Item]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return groups


def _is_close(a: float, b: float) -> bool:
    return isclose(a, b, rel_tol=1e-9, abs_tol=1e-6)


def _above(what: str, value: float, limit: float | None) -> Faults:
    limit = inf if limit is None else limit
    if not (value <= limit or _is_close(value, limit)):
        yield f"{what} is {value:g}, above {limit:g}."


def _differences(row: Route | Stop, **recomputed: float) -> Faults:
    for column, value in recomputed.items():
        if not _is_close(stated := getattr(row, column) or 0, value):
            yield f"{column} is stated as {stated:g}, but comes to {value:g}."
