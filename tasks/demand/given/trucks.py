"""The type and the truck that a given route names, as far as its depot has them."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tasks.common.wording import listed
from tasks.demand.given.routes import GivenRoute, commonest, grouped, unused
from tasks.demand.given.week import Week
from tasks.warehouse.rows import Vehicle

_CARRIER = "carrier"


def with_trucks(routes: list[GivenRoute], week: Week) -> list[GivenRoute]:
    """Afterwards the routes of one truck have one type, or all leave it open."""
    taken = {route.route_id for route in routes}
    for route in routes:
        _read_type(route, week)
        if not route.is_shipment:
            _read_truck(route, week)
    for (_, truck_id), own in grouped(routes, lambda route: (route.depot_id, route.truck_id)).items():
        if truck_id:
            _agree_on_type(own, week)
    return [each for route in routes for each in (_shipments(route, taken) if route.is_shipment else [route])]


def _stated(route: GivenRoute, column: str, week: Week) -> str | None:
    value: str | None = commonest(getattr(row, column) for row in route.rows)
    if other := next((row for row in route.rows if getattr(row, column) not in (None, value)), None):
        week.problems.add(other, column, f"Other rows of this route say {value}, which is taken.")
    return value


def _refuse(route: GivenRoute, column: str, value: str | None, fault: str, week: Week) -> None:
    row = next((row for row in route.rows if getattr(row, column) == value), route.rows[0])
    week.problems.add(row, column, f"{fault}, so one is chosen for the route.")


def _read_type(route: GivenRoute, week: Week) -> None:
    name = _stated(route, "vehicle_type", week)
    types = sorted({row.vehicle_type for row in week.vehicles[route.depot_id]})
    if name is None or name in types:
        route.vehicle_type = name
    elif name == _CARRIER and week.settings.carrier:
        route.is_shipment = True
    elif name == _CARRIER:
        _refuse(route, "vehicle_type", name, "With no [carrier] these goods need a truck", week)
    else:
        fault = f"The depot {route.depot_id} has no such type, only {listed(types, 5)}"
        _refuse(route, "vehicle_type", name, fault, week)


def _read_truck(route: GivenRoute, week: Week) -> None:
    """Where the type is another than the truck's, one of the two was edited: the larger is taken."""
    if (truck_id := _stated(route, "truck_id", week)) is None:
        return
    vehicles = week.vehicles[route.depot_id]
    of_type = [row for row in vehicles if route.vehicle_type in (None, row.vehicle_type)]
    own = _vehicle_called(truck_id, vehicles)
    if own is None and all(row.truck_id for row in of_type):
        _refuse(route, "truck_id", truck_id, f"The depot {route.depot_id} has no such truck", week)
    elif own is None:
        route.truck_id = truck_id
    elif own in of_type or own.capacity >= max(row.capacity for row in of_type):
        if own not in of_type:
            row = next(row for row in route.rows if row.vehicle_type == route.vehicle_type)
            week.problems.add(
                row, "vehicle_type", f"The truck {truck_id} is a {own.vehicle_type}, and is taken."
            )
        route.vehicle_type, route.truck_id = own.vehicle_type, truck_id
    else:
        _refuse(route, "truck_id", truck_id, f"This truck is no {route.vehicle_type}", week)


def _vehicle_called(truck_id: str, vehicles: list[Vehicle]) -> Vehicle | None:
    """By its own name, or by one such as `van-2`."""
    numbered = re.fullmatch(r"(.+)-[1-9]\d*\+*", truck_id)
    names = {(row.truck_id, None if row.truck_id else row.vehicle_type): row for row in vehicles}
    return names.get((truck_id, None)) or (names.get((None, numbered[1])) if numbered else None)


def _agree_on_type(routes: list[GivenRoute], week: Week) -> None:
    name = commonest(route.vehicle_type for route in routes)
    for route in routes:
        if route.vehicle_type in (None, name):
            route.vehicle_type = name
        else:
            _refuse(route, "truck_id", route.truck_id, f"On other routes this truck is a {name}", week)
            route.truck_id = None


def _shipments(route: GivenRoute, taken: set[str]) -> Iterator[GivenRoute]:
    """A shipment has one stop."""
    for place, stop in enumerate(route.stops):
        yield replace(
            route, route_id=unused(route.route_id, taken) if place else route.route_id, stops=[stop]
        )
