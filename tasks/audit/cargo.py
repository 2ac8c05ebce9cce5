"""What the trucks carry, and how many of them there are."""

from collections import Counter
from math import fsum

from tasks.audit.case import Case
from tasks.audit.faults import Faults, above, differences
from tasks.warehouse.rows import Delivery, Route, Stop


def count_faults(case: Case) -> Faults:
    used = Counter((route.delivery_date, route.vehicle_type) for route in case.plan.routes)
    for (_, vehicle_type), routes in used.items():
        available = case.vehicles[vehicle_type].count
        yield from above(f"the number of {vehicle_type} routes", routes, available)


def cargo_faults(case: Case, route: Route, stops: list[Stop]) -> Faults:
    vehicle, rules = case.vehicles[route.vehicle_type], case.settings.plan
    rows = [row for stop in stops for row in case.deliveries[route.route_id, stop.sequence]]
    orders = [case.orders[row.order_id] for row in rows]
    load, volume = _amount(case, rows, "load"), _amount(case, rows, "volume")
    yield from above("the load", load, vehicle.capacity)
    yield from above("the volume", volume, vehicle.volume)
    yield from differences(route, load=load, volume=volume, capacity=vehicle.capacity, stop_count=len(stops))
    if rules.one_product_per_truck and len({order.product_id for order in orders}) > 1:
        yield "it carries more than one product."
    if {order.date if rules.horizon == "day" else None for order in orders} != {route.delivery_date}:
        yield "it carries an order of another day."
    for sequence, stop in enumerate(stops, 1):
        unloaded = case.deliveries[route.route_id, stop.sequence]
        yield from differences(stop, sequence=sequence, load=_amount(case, unloaded, "load"))
        if {case.orders[row.order_id].dealer_id for row in unloaded} != {stop.dealer_id}:
            yield f"it brings another dealer's order to {stop.dealer_id}."
        if (stop.dealer_id, route.vehicle_type) in case.bans:
            yield f"its vehicle type is banned from {stop.dealer_id}."


def _amount(case: Case, rows: list[Delivery], measure: str) -> float:
    """The load or the volume of these deliveries, going by their orders."""
    shares = ((case.orders[row.order_id], row.quantity) for row in rows)
    return fsum((getattr(order, measure) or 0) * quantity / order.quantity for order, quantity in shares)
