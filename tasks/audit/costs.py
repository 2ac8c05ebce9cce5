"""What routes cost, with their shares of their trucks' days and weeks, and what shipments do."""

from math import fsum, isinf
from typing import Any

import numpy as np

from tasks.audit.case import Case, grouped
from tasks.audit.findings import Faults, differences
from tasks.audit.shifts import shifts_of
from tasks.settings.rules import CarrierSettings
from tasks.warehouse.rows import Route, Stop

_NOUGHTS = (
    *("distance_km", "return_km", "departure_min", "return_min", "driving_min", "service_min"),
    *("waiting_min", "duration_min", "night_count", "break_min"),
)


def cost_faults(case: Case) -> Faults:
    shares = _shares(case)
    for route in case.driven:
        vehicle = case.vehicle(route)
        cost = vehicle.fixed_cost + vehicle.cost_per_km * route.distance_km
        cost += vehicle.cost_per_hour * route.duration_min / 60
        cost += (vehicle.cost_per_night or 0) * (route.night_count or 0) + shares.get(route.route_id, 0)
        yield from (f"Route {route.route_id}: {fault}" for fault in differences(route, 1e-5, cost=cost))


def _shares(case: Case) -> dict[str, float]:
    """By route, its part of what its truck's shifts and week cost."""
    shares = {}
    for rows in grouped(case.plan.timeline, lambda row: row.truck_id).values():
        routes = [case.routes[route_id] for route_id in dict.fromkeys(row.route_id for row in rows)]
        vehicle, total = case.vehicle(routes[0]), fsum(route.duration_min for route in routes)
        cost = (vehicle.cost_per_day or 0) * len(shifts_of(rows)) + (vehicle.cost_per_week or 0)
        for route in routes:
            shares[route.route_id] = cost * (route.duration_min / total if total else 1 / len(routes))
    return shares


def shipment_faults(case: Case, route: Route) -> Faults:
    stop, *others = case.stops[route.route_id]
    if case.settings.carrier is None:
        yield "it is a shipment, but there is no carrier."
        return
    if others or route.truck_id or route.departs_at or route.returns_at or stop.starts_at:
        yield "it is a shipment, but has several stops, a truck or times."
    if any(goods.order.is_return for goods in case.goods(stop)):
        yield "a carrier takes no returns."
    has_days = bool(case.settings.timetable) or case.settings.plan.horizon == "day"
    if stop.delivery_date != route.delivery_date or has_days == (stop.delivery_date is None):
        yield "it lacks its date, or has a wrong one."
    yield from differences(
        route, cost=_price(case, stop, case.settings.carrier), **dict.fromkeys(_NOUGHTS, 0)
    )
    yield from differences(stop, leg_km=0, arrival_min=0, start_min=0, departure_min=0)


def _price(case: Case, stop: Stop, carrier: CarrierSettings) -> float:
    if (own := case.dealers[stop.dealer_id].carrier_cost) is not None:
        return own
    rate = carrier.cost_per_unit
    if carrier.cost_per_unit_km:
        rate += carrier.cost_per_unit_km * _km_to(case, case.nodes[stop.dealer_id])
    return max(carrier.fixed_cost + rate * fsum(goods.load for goods in case.goods(stop)), carrier.min_cost)


def _km_to(case: Case, node: int) -> float:
    """The direct leg, or the shortest way where there is none."""
    if not isinf(km := case.leg(0, node).km):
        return km
    legs: Any = case.job.network.legs
    reach = legs.distances[0]
    while ((further := (reach[:, None] + legs.distances).min(axis=0)) < reach).any():
        reach = np.minimum(reach, further)
    return float(reach[node])
