"""The rows refer to each other, and every order is delivered or listed in full."""

from math import fsum, isclose
from typing import Any

from tasks.audit.case import Case, grouped
from tasks.audit.faults import Faults

REASONS = {"unreachable", "too_far", "closed", "no_vehicle", "fleet_full"}
"""Why a depot may leave out an order that it was given."""


def reference_faults(case: Case) -> Faults:
    plan = case.plan
    if sorted(route.route_id for route in plan.routes) != sorted(case.stops):
        yield "The routes and the stops do not match one to one."
    if sorted((stop.route_id, stop.sequence) for stop in plan.stops) != sorted(case.deliveries):
        yield "The stops and the deliveries do not match one to one."
    if not {route.vehicle_type for route in plan.routes} <= case.vehicles.keys():
        yield "A route uses a vehicle type that the depot lacks."
    if not {stop.dealer_id for stop in plan.stops} <= case.dealers.keys():
        yield "A stop is at a dealer that ordered nothing."
    order_ids = {row.order_id for rows in (plan.deliveries, plan.unplanned) for row in rows}
    if not order_ids <= case.orders.keys():
        yield "The plan holds an order that the depot was not given."
    if not {row.reason for row in plan.unplanned} <= REASONS:
        yield "An order is left out for no known reason."


def quantity_faults(case: Case) -> Faults:
    rows: list[Any] = [*case.plan.deliveries, *case.plan.unplanned]
    shares = grouped(rows, lambda row: row.order_id)
    for order in case.orders.values():
        quantities = [row.quantity for row in shares[order.order_id]]
        if not isclose(fsum(quantities), order.quantity) or min(quantities) <= 0:
            yield f"Order {order.order_id} is for {order.quantity:g}, but the plan has {quantities}."
