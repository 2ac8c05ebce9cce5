"""Fit the orders that are on no given route in, as late orders are fitted into a kept plan."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from tasks.demand.book import DepotDemand, Obstacle
from tasks.demand.given.routes import GivenRoute, GivenStop, grouped, unused
from tasks.routing.carrier import CARRIER
from tasks.routing.depot import plan_depot
from tasks.routing.job import DepotJob, DepotPlan
from tasks.routing.visits import Part, tidy
from tasks.warehouse.rows import Order, Route, Vehicle


def filled(
    job: DepotJob, plan: DepotPlan, on_progress: Callable[[float], None]
) -> tuple[list[GivenRoute], dict[Order, Obstacle]]:
    """The routes with nothing left open, and why orders are still on none."""
    orders = {(order.order_id, order.is_return): order for order in job.demand.orders}
    untouched = _untouched(plan, job)
    fixed = [route for route in _as_given(plan, orders) if route.route_id in untouched]
    rest = _rest_of(job.demand, fixed, [row for row in plan.routes if row.route_id in untouched], job)
    kept = DepotPlan(
        **{
            name: [row for row in getattr(plan, name) if row.route_id not in untouched]
            for name in ("routes", "stops", "deliveries", "collections", "timeline")
        }
    )
    found = plan_depot(replace(job, demand=rest, kept=kept), on_progress)
    obstacles = {
        orders[row.order_id, row.is_return]: Obstacle(row.reason, row.detail) for row in found.unplanned
    }
    routes = list(_as_given(found, orders))
    _rename(routes, kept, plan, job.demand)
    return fixed + routes, obstacles


def _untouched(plan: DepotPlan, job: DepotJob) -> set[str]:
    """The routes that the search would mend, as they break a rule or stop for nothing, and their trucks'."""
    served = {(row.route_id, row.sequence) for row in (*plan.deliveries, *plan.collections)}
    ids = {row.route_id for row in plan.violations}
    ids |= {stop.route_id for stop in plan.stops if (stop.route_id, stop.sequence) not in served}
    trucks = {row.truck_id for row in plan.routes if row.route_id in ids and job.settings.timetable}
    return ids | {row.route_id for row in plan.routes if row.truck_id and row.truck_id in trucks}


def _rest_of(demand: DepotDemand, fixed: list[GivenRoute], rows: list[Route], job: DepotJob) -> DepotDemand:
    """Without these routes' goods and trucks."""
    left = {order: order.quantity for order in demand.orders}
    for order, quantity in (pair for route in fixed for stop in route.stops for pair in stop.goods.items()):
        left[order] = tidy(left[order] - quantity)
    parts = (Part(order, quantity) for order, quantity in left.items() if quantity > 5e-10 * order.quantity)
    orders = [
        part.order._replace(quantity=part.quantity, load=part.load, volume=part.volume) for part in parts
    ]
    vehicles = [
        _without(rows, vehicle, has_timetable=bool(job.settings.timetable)) for vehicle in demand.vehicles
    ]
    return DepotDemand(demand.depot, demand.dealers, orders, vehicles, demand.bans, demand.hours)


def _without(routes: list[Route], vehicle: Vehicle, *, has_timetable: bool) -> Vehicle:
    own = [
        row
        for row in routes
        if row.vehicle_type == vehicle.vehicle_type and vehicle.truck_id in (None, row.truck_id)
    ]
    if not own or vehicle.truck_id:
        return vehicle._replace(count=0) if own else vehicle
    by_day = Counter(row.delivery_date for row in own)
    used = len({row.truck_id for row in own}) if has_timetable else max(by_day.values())
    return vehicle if vehicle.count is None else vehicle._replace(count=max(vehicle.count - used, 0))


def _rename(routes: list[GivenRoute], kept: DepotPlan, given: DepotPlan, demand: DepotDemand) -> None:
    """Trucks get their given names back, and what is new takes no name that is in use."""
    earlier, own_names = {row.route_id: row for row in kept.routes}, {row.truck_id for row in demand.vehicles}
    route_ids, truck_ids = (
        {row.route_id for row in given.routes},
        {row.truck_id or "" for row in given.routes},
    )
    for own in grouped(routes, lambda route: route.truck_id or route).values():
        name = own[0].truck_id
        if name is None or name not in own_names:
            were = (earlier[route.route_id] for route in own if route.route_id in earlier)
            same = (row for row in were if row.vehicle_type == own[0].vehicle_type)
            name = next((row.truck_id for row in same), None) or (name and unused(name, truck_ids))
        for route in own:
            route.truck_id = name
            if route.route_id not in earlier:
                route.route_id = unused(route.route_id, route_ids)


def _as_given(plan: DepotPlan, orders: dict[tuple[str, bool | None], Order]) -> Iterator[GivenRoute]:
    goods: dict[tuple[str, int], dict[Order, float]] = defaultdict(dict)
    for is_return, rows in ((None, plan.deliveries), (True, plan.collections)):
        for row in rows:
            goods[row.route_id, row.sequence][orders[row.order_id, is_return]] = row.quantity
    stops = grouped(plan.stops, lambda stop: stop.route_id)
    for turn, route in enumerate(plan.routes, 1):
        is_shipment = route.vehicle_type == CARRIER and not route.capacity
        yield GivenRoute(
            route_id=route.route_id,
            depot_id=route.depot_id,
            stops=[
                GivenStop(stop.dealer_id, True, goods=goods[stop.route_id, stop.sequence])
                for stop in stops[route.route_id]
            ],
            date=route.delivery_date,
            vehicle_type=None if is_shipment else route.vehicle_type,
            truck_id=route.truck_id,
            trip=turn,
            is_shipment=is_shipment,
        )
