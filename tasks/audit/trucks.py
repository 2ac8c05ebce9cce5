"""Which trucks drive, and how many."""

from tasks.audit.case import Case, grouped
from tasks.audit.findings import Breaches, Faults, overrun


def truck_faults(case: Case) -> Faults:
    for route in case.driven:
        if not {(route.vehicle_type, route.truck_id), (route.vehicle_type, None)} & case.vehicles.keys():
            yield f"Route {route.route_id} uses a truck or a vehicle type that the depot lacks."
        if case.settings.timetable and route.truck_id is None:
            yield f"Route {route.route_id} has no truck."
    for truck_id, routes in grouped(case.driven, lambda route: route.truck_id).items():
        if truck_id is not None and len({route.vehicle_type for route in routes}) > 1:
            yield f"Truck {truck_id} is of several types."


def count_breaches(case: Case) -> Breaches:
    """Under a timetable `count` is of trucks, and else of a day's or a week's routes."""
    has_timetable = case.settings.timetable is not None
    fleets = grouped(case.driven, lambda route: (case.vehicle(route), has_timetable or route.delivery_date))
    for (vehicle, _), routes in fleets.items():
        trucks = grouped(routes, lambda route: route.truck_id if has_timetable else route.route_id)
        count = 1 if vehicle.truck_id and vehicle.count is None else vehicle.count
        yield from overrun("count", count, ((own[0].route_id, 1) for own in trucks.values()))
