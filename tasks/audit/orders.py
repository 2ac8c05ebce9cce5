"""The rows refer to each other, and every order is served or listed in full."""

from math import fsum, isclose

from tasks.audit.case import Case, grouped
from tasks.audit.findings import Faults

REASONS = {"unreachable", "too_far", "closed", "no_day", "no_vehicle", "fleet_full", "not_routed"}
"""Why a depot may leave out an order that it was given."""


def reference_faults(case: Case) -> Faults:
    plan = case.plan
    if sorted(route.route_id for route in plan.routes) != sorted(case.stops):
        yield "The routes and the stops do not match one to one."
    served = {(row.route_id, row.sequence) for row, _ in case.rows}
    places = {(stop.route_id, stop.sequence) for stop in plan.stops}
    may_be_empty = case.settings.routes is not None  # A given route may stop for nothing.
    if len(places) < len(plan.stops) or not (served <= places if may_be_empty else served == places):
        yield "The stops and the goods do not match one to one."
    if case.timelines.keys() != {route.route_id for route in case.driven if case.settings.timetable}:
        yield "The routes and the timeline do not match one to one."
    if not {stop.dealer_id for stop in plan.stops} <= case.dealers.keys():
        yield "A stop is at a dealer that ordered nothing."
    if not {key for key, _ in _shares(case)} <= case.orders.keys():
        yield "The plan holds an order that the depot was not given."
    if not {row.reason for row in plan.unplanned} <= REASONS:
        yield "An order is left out for no known reason."


def quantity_faults(case: Case) -> Faults:
    shares = grouped(_shares(case), lambda share: share[0])
    for key, order in case.orders.items():
        quantities = [quantity for _, quantity in shares.get(key, ())]
        if not isclose(fsum(quantities), order.quantity) or min(quantities) <= 0:
            yield f"Order {order.order_id} is for {order.quantity:g}, but the plan has {quantities}."


def _shares(case: Case) -> list[tuple[tuple[str, bool], float]]:
    """Every quantity in the plan, after the key of its order."""
    served = [((row.order_id, is_return), row.quantity) for row, is_return in case.rows]
    return served + [((row.order_id, bool(row.is_return)), row.quantity) for row in case.plan.unplanned]
