"""Listing the places where a stop might go, each with a price that it can hardly be below.

They are beside the stop's neighbours, at the ends of the touched routes, and on a new route.
"""

import numpy as np

from solver.auto.edits import depot_of, spare_route
from solver.auto.rules.permits import may_mix
from solver.auto.rules.pricing import is_sealed
from solver.auto.state import OUT, Search
from solver.auto.travel import leg_cost, leg_cost_into
from solver.jit import step
from solver.records import NONE, Record, int64


@step
def _floor_by_type(s: Search, index: int, stop: Record) -> float:
    """The least that a route must pay for the stop's load and bans, on its own type or on another."""
    route, least = s.route[index], np.inf
    for number, vehicle in enumerate(s.vehicle):
        is_had = number == route.vehicle or (
            (vehicle.idle > 0 or s.terms.has_timetable) and not s.status.is_rigid
        )
        if is_had and route.permits & stop.permits & vehicle.permit:
            cost = vehicle.distance_cost * route.distance + vehicle.duration_cost * route.duration
            excess = max(route.load + stop.load - vehicle.capacity, 0.0) - route.excess
            least = min(least, vehicle.fixed_cost + cost - route.cost + excess * s.price[index].excess)
    return least


@step
def _floor(s: Search, index: int, stop: Record) -> float:
    """What the stop adds to a route at least, whatever its place. Infinite if it cannot go there."""
    route, price, capacity = s.route[index], s.price[index], s.terms.capacity
    if not may_mix(route.permits, stop.permits) or is_sealed(s, index):
        return np.inf
    if s.status.needs_room and route.load >= capacity and not s.terms.has_pickups:
        return np.inf
    floor = (max(route.load + (stop.load - capacity), 0.0) - route.excess) * price.excess
    if len(s.vehicle) > 1:
        own = s.vehicle[route.vehicle]
        if route.load + stop.load > own.capacity or not own.permit & stop.permits:
            floor = _floor_by_type(s, index, stop)
    return floor - route.late * price.late


@step
def _lateness(before: Record, stop: Record, after: Record) -> float:
    return max(before.opens + before.service - stop.closes, stop.opens + stop.service - after.closes, 0.0)


@step
def _list(s: Search, stop: int, place: int, floor: float, ceiling: float, count: int) -> int:
    """Add a place to the `count` in the scratch list, if its bound is below the ceiling."""
    node, site = s.node[place], min(place, s.status.stops)
    bound = floor + (leg_cost_into(s, site, stop) + leg_cost(s, stop, node.next_site) - node.leg_out)
    if s.terms.has_windows:
        bound += _lateness(s.stop[site], s.stop[stop], s.stop[node.next_site]) * s.price[node.route].late
    s.scratch[count], s.bound[count] = place, bound
    return count + (bound < ceiling)


@step
def _list_beside(s: Search, stop: int, node: int, floor: float, ceiling: float, count: int) -> int:
    if floor >= ceiling and not s.status.is_patient:
        return count
    return _list(s, stop, s.node[node].prev, floor, ceiling, _list(s, stop, node, floor, ceiling, count))


@step
def list_route(s: Search, stop: int, route: int, ceiling: float, count: int) -> int:
    node, floor = depot_of(s, route), _floor(s, route, s.stop[stop])
    for _ in range(s.route[route].stops + 1):
        count = _list(s, stop, node, floor, ceiling, count)
        node = s.node[node].next
    return count


@step
def list_neighbours(s: Search, stop: int, index: int, wanted: int, ceiling: float) -> tuple[int, int]:
    """The places beside so many neighbours, from this one on. Also returns the next one's index."""
    count = 0
    while wanted and index < s.neighbours.shape[1]:
        other, counts = int64(s.neighbours[stop, index]), s.terms.is_dense
        while other != NONE and s.node[other].route != OUT:
            floor = _floor(s, s.node[other].route, s.stop[stop])
            count, counts = _list_beside(s, stop, other, floor, ceiling, count), counts or floor < np.inf
            other = int64(s.stop[other].twin) if s.terms.has_cuts else NONE
        wanted -= counts
        index += 1
    return count, index


@step
def list_ends(s: Search, stop: int, ceiling: float, count: int) -> int:
    """Those of the touched routes, and a new route."""
    for route in s.touched[: s.status.touched]:
        if s.route[route].stops:
            count = _list_beside(s, stop, depot_of(s, route), _floor(s, route, s.stop[stop]), ceiling, count)
    return _list(s, stop, depot_of(s, spare_route(s)), 0.0, ceiling, count)


@step
def list_anywhere(s: Search, stop: int, ceiling: float) -> int:
    count = 0
    for route in range(OUT + 1, len(s.route)):
        if s.route[route].stops and s.route[route].load + s.stop[stop].load <= s.terms.capacity:
            count = list_route(s, stop, route, ceiling, count)
    return count


@step
def put_least_first(s: Search, count: int) -> None:
    """Its exact price most often rules all the others out."""
    least = 0
    for index in range(1, count):
        least = index if s.bound[index] < s.bound[least] else least
    s.scratch[0], s.scratch[least] = s.scratch[least], s.scratch[0]
    s.bound[0], s.bound[least] = s.bound[least], s.bound[0]
