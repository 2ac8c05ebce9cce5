"""What a route costs, with broken rules charged at their current prices, and which vehicle suits it."""

import numpy as np

from solver.auto.edits import depot_of, is_stop
from solver.auto.rules.permits import ANY, TYPE_BITS
from solver.auto.rules.segments import lateness
from solver.auto.rules.stretches import Trip, trip_across, trip_of
from solver.auto.state import OUT, Search
from solver.jit import side_step, step
from solver.records import NONE, Record


@step
def penalty(price: Record, excess: float, late: float) -> float:
    return excess * price.excess + late * price.late


@step
def value(price: Record, route: Record) -> float:
    return route.cost + penalty(price, route.excess, route.late)


@step
def assess(terms: Record, trip: Trip, vehicle: Record) -> tuple[float, float, float]:
    """The cost, the excess and the lateness of a trip by a vehicle."""
    cost = vehicle.distance_cost * trip.distance + vehicle.duration_cost * trip.time.duration
    bulk = max(trip.volume - vehicle.volume, 0.0) * terms.load_per_volume
    return (
        vehicle.fixed_cost + cost + terms.stop_tie * trip.stops,
        max(trip.load - vehicle.capacity, 0.0) + bulk + trip.faults * (terms.capacity + 1),
        lateness(trip.time, vehicle),
    )


@step
def may_drive(s: Search, vehicle: int, route: int, trip: Trip, newcomer: int) -> bool:
    """Whether no stop of the trip bans the vehicle. The bits settle it, unless types have to share them."""
    if not trip.permits & s.vehicle[vehicle].permit:
        return False
    node = s.node[depot_of(s, route)].next
    while len(s.vehicle) > TYPE_BITS and is_stop(s, node):
        if not s.allowed[node, vehicle]:
            return False
        node = s.node[node].next
    return len(s.vehicle) <= TYPE_BITS or s.allowed[newcomer, vehicle]


@step
def is_sealed(s: Search, route: int) -> bool:
    """Whether it holds a full load, and so keeps its vehicle and takes no other stop."""
    return s.terms.has_full_loads and s.node[s.node[depot_of(s, route)].next].is_full


@step
def best_vehicle(s: Search, route: int, trip: Trip, newcomer: int) -> tuple[float, int]:
    """The least value of a trip, by the route's own vehicle or an idle one that may visit `newcomer` too.

    Under a timetable, a type with no idle truck may yet have the time.
    """
    own, least, choice = s.route[route].vehicle, np.inf, NONE
    is_bound = s.route[route].is_kept or (s.status.is_rigid and own != NONE and newcomer != s.status.stops)
    for vehicle in range(len(s.vehicle)):
        is_idle = (s.vehicle[vehicle].idle > 0 or s.terms.has_timetable) and not is_bound
        if (vehicle == own or is_idle) and may_drive(s, vehicle, route, trip, newcomer):
            cost, excess, late = assess(s.terms, trip, s.vehicle[vehicle])
            total = cost + penalty(s.price[route], excess, late)
            if total < least:
                least, choice = total, vehicle
    return least, choice


@step
def count_truck(s: Search, route: Record, sign: int) -> None:
    """Count the route's vehicle as idle or as busy, if it is the first route of its truck."""
    if route.vehicle != NONE and route.earlier == OUT:
        s.vehicle[route.vehicle].idle -= sign


@step
def assign(s: Search, route: int, vehicle: int) -> None:
    """Give a route that shares no truck a vehicle, or NONE."""
    count_truck(s, s.route[route], -1)
    s.route[route].vehicle = vehicle
    count_truck(s, s.route[route], 1)


@step
def charge(s: Search, route: Record) -> None:
    vehicle = s.vehicle[route.vehicle]
    route.cost, route.excess, route.late = assess(s.terms, trip_of(route), vehicle)
    route.capacity, route.rate, route.permit = vehicle.capacity, vehicle.rate, vehicle.permit


@step
def refit(s: Search, route: int) -> None:
    """Change the vehicle of a route that shares no truck for the one that suits it best."""
    if s.route[route].stops and not is_sealed(s, route):
        assign(s, route, best_vehicle(s, route, trip_of(s.route[route]), s.status.stops)[1])
        charge(s, s.route[route])


@step
def note_trip(route: Record, trip: Trip) -> None:
    route.peak, route.volume_peak, route.faults = trip.load, trip.volume, trip.faults
    route.distance, route.permits = trip.distance, trip.permits
    route.duration, route.warp, route.earliest, route.latest = trip.time


@side_step
def reprice(s: Search, index: int) -> None:
    """Bring a route's totals up to date after edits. No rounding error builds up in them."""
    route = s.route[index]
    if not s.terms.has_rules:
        route.excess = max(route.load - s.terms.capacity, 0.0)
    elif route.stops:
        note_trip(route, trip_across(s, route.cursor))
        if route.vehicle != NONE:
            charge(s, route)
    else:
        route.cost, route.excess, route.late, route.duration, route.permits = 0.0, 0.0, 0.0, 0.0, ANY
        route.capacity, route.rate, route.permit, route.peak = s.terms.capacity, 1.0, ANY, 0.0
        if not (route.is_kept or s.terms.has_timetable):
            assign(s, index, NONE)
