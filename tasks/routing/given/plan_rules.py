"""The rules that only a depot's whole plan can break: the size of the fleet, dealers' visits, and cuts."""

from math import fsum, isclose

from tasks.demand.given.routes import grouped
from tasks.routing.given.breaches import Breach, Breaches, figure, is_over, over_in_all
from tasks.routing.given.fleet import GivenFleet
from tasks.routing.given.visit_rules import visit_breaches
from tasks.routing.job import DepotPlan
from tasks.routing.patterns import visit_sets
from tasks.routing.timing import Timed
from tasks.routing.trucks import Truck
from tasks.routing.visits import Part, Trip
from tasks.warehouse.rows import Order


def plan_breaches(plan: DepotPlan, timed: list[Timed], fleet: GivenFleet) -> Breaches:
    by_id = {each.trip.route_id: each for each in timed}
    routes = [by_id[route.route_id] for route in plan.routes if route.route_id in by_id]
    yield from _counts(plan, {route_id: each.trip for route_id, each in by_id.items()}, fleet)
    yield from visit_breaches(routes, fleet)
    yield from _cuts([each.trip for each in routes], fleet)


def _counts(plan: DepotPlan, trip_of: dict[str | None, Trip], fleet: GivenFleet) -> Breaches:
    """Of trucks under a timetable, and else of a day's or the week's routes."""
    is_of_trucks = fleet.calendar.rules is not None
    driven = (route for route in plan.routes if route.route_id in trip_of)
    fleets = grouped(
        driven, lambda route: (trip_of[route.route_id].vehicle, is_of_trucks or route.delivery_date)
    )
    for (vehicle, _), routes in fleets.items():
        trucks = grouped(routes, lambda route: route.truck_id if is_of_trucks else route.route_id)
        words = f"Its type has {{}} {'trucks in use' if is_of_trucks else 'routes'}"
        if fleet.trucks[vehicle].row.truck_id and not is_of_trucks:
            words = "With no timetable, its truck has {} routes"
        firsts = ((own[0].route_id, 1) for own in trucks.values())
        yield from over_in_all("count", firsts, fleet.trucks[vehicle].available, words)


def _cuts(trips: list[Trip], fleet: GivenFleet) -> Breaches:
    least, carriers = fleet.settings.plan.min_split_load or 0, []
    for trip, visit in ((each, visit) for each in trips for visit in each.visits):
        for part in (part for part in visit.parts if not isclose(part.quantity, part.order.quantity)):
            route_id, order = trip.route_id or "", part.order
            if _breaks_a_unit(part, fleet):
                detail = (
                    f"It has {figure(part.quantity)} of the order {order.order_id}, which counts whole units."
                )
                yield Breach(route_id, order.dealer_id, "quantity", None, detail)
            if visit_sets(visit.node, fleet):
                continue
            carriers.append((order, trip))
            if is_over(least, visit.handled):
                detail = f"Its part is a load of {figure(visit.handled)}, and the least is {figure(least)}."
                yield Breach(route_id, order.dealer_id, "min_split_load", least - visit.handled, detail)
    if fleet.settings.plan.split == "oversize" and not fleet.unit_min:
        for order, pairs in grouped(carriers, lambda pair: pair[0]).items():
            yield from _needless_cut(order, [trip for _, trip in pairs], fleet)


def _breaks_a_unit(part: Part, fleet: GivenFleet) -> bool:
    """Whole quantities count things, unless the trucks show that they measure bulk."""
    if part.order.quantity % 1 or isclose(part.quantity, round(part.quantity), abs_tol=1e-6):
        return False
    unit, trucks = Part(part.order, 1.0), [truck for truck in fleet.trucks if truck.available]
    is_bulk = isclose(unit.load, 1, abs_tol=1e-6) and any(truck.row.capacity % 1 for truck in trucks)
    return not is_bulk and any(_holds(truck, unit.load, unit.volume or 0) for truck in trucks)


def _needless_cut(order: Order, trips: list[Trip], fleet: GivenFleet) -> Breaches:
    """Each of its trucks could have taken all that would have shared a stop with it."""
    rules = fleet.settings.plan
    pool = [
        other
        for other in fleet.job.demand.orders
        if (other.dealer_id, other.is_return) == (order.dealer_id, order.is_return)
        and (rules.horizon == "week" or other.date == order.date)
        and (not rules.one_product_per_truck or other.product_id == order.product_id)
    ]
    load, volume = fsum(other.load for other in pool), fsum(other.volume or 0 for other in pool)
    if len(trips) > 1 and all(_holds(fleet.trucks[trip.vehicle], load, volume) for trip in trips):
        detail = f"The order {order.order_id} is cut in {len(trips)}, though one truck could take it."
        yield Breach(trips[-1].route_id or "", order.dealer_id, "split", None, detail)


def _holds(truck: Truck, load: float, volume: float) -> bool:
    return load <= truck.row.capacity and volume <= truck.volume
