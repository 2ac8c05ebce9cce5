"""What a route costs, with broken rules charged at their current prices, and which vehicle suits it."""

from typing import NamedTuple

import numpy as np

from solver.auto.edits import depot_of, is_stop
from solver.auto.segments import Segment, anytime, lateness, store_segments
from solver.auto.state import NONE, Record, Search
from solver.auto.travel import leg
from solver.jit import side_step, step


class Trip(NamedTuple):
    """All that a vehicle needs to know of a route, bans apart."""

    load: float
    volume: float
    distance: float
    time: Segment


@step
def trip_of(route: Record) -> Trip:
    time = Segment(route.duration, route.warp, route.earliest, route.latest)
    return Trip(route.load, route.volume, route.distance, time)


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
        vehicle.fixed_cost + cost,
        max(trip.load - vehicle.capacity, 0.0) + bulk,
        lateness(trip.time, vehicle),
    )


@step
def _may_drive(s: Search, vehicle: int, route: int) -> bool:
    node = s.node[depot_of(s, route)].next
    while s.terms.has_bans and is_stop(s, node):
        if not s.allowed[node, vehicle]:
            return False
        node = s.node[node].next
    return True


@step
def best_vehicle(s: Search, route: int, trip: Trip, newcomer: int) -> tuple[float, int]:
    """The least value of a trip, by the route's own vehicle or an idle one that may visit `newcomer` too."""
    own, least, choice = s.route[route].vehicle, np.inf, NONE
    for vehicle in range(len(s.vehicle)):
        is_idle = s.vehicle[vehicle].idle > 0 and not s.route[route].is_kept
        if (vehicle == own or is_idle) and s.allowed[newcomer, vehicle]:
            cost, excess, late = assess(s.terms, trip, s.vehicle[vehicle])
            total = cost + penalty(s.price[route], excess, late)
            if total < least and (vehicle == own or _may_drive(s, vehicle, route)):
                least, choice = total, vehicle
    return least, choice


@step
def assign(s: Search, route: int, vehicle: int) -> None:
    """Give a route a vehicle, or NONE, and keep count of the idle ones."""
    if s.route[route].vehicle != NONE:
        s.vehicle[s.route[route].vehicle].idle += 1
    if vehicle != NONE:
        s.vehicle[vehicle].idle -= 1
    s.route[route].vehicle = vehicle


@step
def _charge(s: Search, route: Record) -> None:
    route.cost, route.excess, route.late = assess(s.terms, trip_of(route), s.vehicle[route.vehicle])


@side_step
def refit(s: Search, route: int) -> None:
    """Change a route's vehicle for the one that suits it best."""
    if s.route[route].size:
        assign(s, route, best_vehicle(s, route, trip_of(s.route[route]), s.status.stops)[1])
        _charge(s, s.route[route])


@side_step
def _reprice_under_rules(s: Search, index: int) -> None:
    """Sums are taken afresh, so that no rounding error builds up and hides a broken rule."""
    route = s.route[index]
    volume, distance, duration = 0.0, 0.0, 0.0
    node, site = depot_of(s, index), s.status.stops
    for _ in range(route.size + 1 if route.size else 0):
        length, drive = leg(s, site, s.node[node].next_site)
        node, site = s.node[node].next, s.node[node].next_site
        volume += s.stop[site].volume
        distance += length
        duration += drive + s.stop[site].service
    time = store_segments(s, index) if s.terms.has_windows and route.size else anytime(duration)
    route.volume, route.distance = volume, distance
    route.duration, route.warp, route.earliest, route.latest = time
    if route.size:
        _charge(s, route)
    else:
        route.cost, route.excess, route.late = 0.0, 0.0, 0.0
        assign(s, index, route.vehicle if route.is_kept else NONE)


@step
def estimate(s: Search, index: int) -> None:
    """Judge a uniform fleet's route by the totals that edits keep. Exact where capacity is the only rule."""
    route, terms = s.route[index], s.terms
    route.excess = max(route.load - terms.capacity, 0.0)
    if terms.has_rules:
        route.excess += max(route.volume - terms.volume, 0.0) * terms.load_per_volume
        route.late = max(route.duration - terms.duration, 0.0)


@step
def reprice(s: Search, index: int) -> None:
    """Bring a route's totals up to date after edits."""
    if s.terms.has_rules:
        _reprice_under_rules(s, index)
    else:
        estimate(s, index)
