"""The cheapest place for a stop.

Places are looked for beside the stop's neighbours, and at the ends of the touched routes and of one more:
a leg to the depot is long, and may pass close to a stop that is near neither of its ends.
"""

from typing import NamedTuple

import numpy as np

from solver.auto.edits import depot_of, spare_route
from solver.auto.pricing import Trip, assess, best_vehicle, penalty, value
from solver.auto.segments import HEAD, TAIL, anytime, join, stored, visit
from solver.auto.state import NONE, OUT, STRICT, UNAFFORDABLE, Record, Search
from solver.auto.travel import cost_from, cost_to, leg
from solver.jit import side_step, step
from solver.rng import below, uniform

BLINK_RATE = 0.01
"""How often a place is overlooked."""
FEWEST_NEIGHBOURS = 12
MOST_NEIGHBOURS = 40
REACH = 1.0
"""Beyond the fewest, neighbours are tried while they are within this multiple of the best price so far."""
OTHER_ROUTES = 1


class Offer(NamedTuple):
    price: float
    place: int
    vehicle: int


@step
def _detour(s: Search, stop: int, tail: int, head: int, direct: float) -> float:
    return cost_to(s, stop, tail) + cost_from(s, stop, head) - direct


@step
def _toll(s: Search, route: Record, load: float) -> float:
    """The price of the excess that more load brings."""
    return (max(route.load + load - s.terms.capacity, 0.0) - route.excess) * s.status.excess_price


@step
def _route_to_try(s: Search, index: int) -> int:
    return s.touched[index] if index < s.status.touched else s.node[below(s.rng, s.status.stops)].route


@step
def _cheaper_side(s: Search, stop: int, node: int, site: int, best: Offer) -> Offer:
    """The best offer, now that the places on both sides of a node are counted."""
    here = s.node[node]
    toll = _toll(s, s.route[here.route], s.stop[stop].load)
    before = _detour(s, stop, here.prev_site, site, here.leg_in)
    after = _detour(s, stop, site, here.next_site, here.leg_out)
    price = min(before, after) + toll
    if price < best.price and uniform(s.rng) >= BLINK_RATE:
        return Offer(price, np.int64(here.prev) if before < after else node, 0)
    return best


@step
def best_offer(s: Search, stop: int) -> Offer:
    """Where capacity is the only rule."""
    depot = s.status.stops
    best = Offer(_detour(s, stop, depot, depot, 0.0) + s.vehicle[0].fixed_cost, NONE, 0)
    for index in range(min(MOST_NEIGHBOURS, s.neighbours.shape[1])):
        other = s.neighbours[stop, index]
        if index >= FEWEST_NEIGHBOURS and cost_from(s, stop, other) > REACH * best.price:
            break
        best = _cheaper_side(s, stop, other, other, best)
    for index in range(s.status.touched + OTHER_ROUTES):
        route = _route_to_try(s, index)
        if s.route[route].size:
            best = _cheaper_side(s, stop, depot_of(s, route), depot, best)
    return best if best.place != NONE else Offer(best.price, depot_of(s, spare_route(s)), 0)


@step
def _trip_with(s: Search, stop: int, place: int) -> Trip:
    node, new = s.node[place], s.stop[stop]
    route, tail = s.route[node.route], min(place, s.status.stops)
    there, onward = leg(s, tail, stop), leg(s, stop, node.next_site)
    direct = leg(s, tail, node.next_site) if route.size else (0.0, 0.0)
    if s.terms.has_windows:
        time = join(join(stored(s, place, HEAD), there[1], visit(new)), onward[1], stored(s, node.next, TAIL))
    else:
        time = anytime(route.duration + there[1] + new.service + onward[1] - direct[1])
    distance = route.distance + there[0] + onward[0] - direct[0]
    return Trip(route.load + new.load, route.volume + new.volume, distance, time)


@step
def _exact_offer(s: Search, stop: int, place: int) -> Offer:
    """By the route's own vehicle, or by the best one if that would break a rule."""
    index = s.node[place].route
    route, trip = s.route[index], _trip_with(s, stop, place)
    if route.vehicle != NONE and s.allowed[stop, route.vehicle]:
        cost, excess, late = assess(s.terms, trip, s.vehicle[route.vehicle])
        if excess + late == 0 or len(s.vehicle) == 1:
            return Offer(
                cost + penalty(s.status, excess, late) - value(s.status, route),
                place,
                np.int64(route.vehicle),
            )
    total, vehicle = best_vehicle(s, index, trip, stop)
    return Offer(total - value(s.status, route), place, vehicle)


@step
def _list_place(s: Search, place: int, count: int) -> int:
    s.scratch[count] = place
    is_new = s.seen[place] != s.status.tick
    s.seen[place] = s.status.tick
    return count + is_new


@step
def _list_route(s: Search, route: int, count: int) -> int:
    node = depot_of(s, route)
    for _ in range(s.route[route].size + 1):
        count = _list_place(s, node, count)
        node = s.node[node].next
    return count


@step
def _list_near(s: Search, stop: int) -> int:
    count = 0
    neighbours = min(MOST_NEIGHBOURS, s.neighbours.shape[1])
    for index in range(neighbours + s.status.touched + OTHER_ROUTES):
        is_end = index >= neighbours
        node = depot_of(s, _route_to_try(s, index - neighbours)) if is_end else s.neighbours[stop, index]
        if s.route[s.node[node].route].size:
            count = _list_place(s, s.node[node].prev, _list_place(s, node, count))
    return count


@step
def _list_anywhere(s: Search, stop: int) -> int:
    count = 0
    for route in range(OUT + 1, len(s.route)):
        if s.route[route].size and s.route[route].load + s.stop[stop].load <= s.terms.capacity:
            count = _list_route(s, route, count)
    return count


@side_step
def _best_listed(s: Search, stop: int, count: int, blink_rate: float) -> Offer:
    """Only places that a lower bound does not rule out are priced exactly."""
    best = Offer(UNAFFORDABLE, NONE, NONE)
    for place in s.scratch[:count]:
        node = s.node[place]
        route = s.route[node.route]
        detour = _detour(s, stop, min(place, s.status.stops), node.next_site, node.leg_out)
        bound = detour + _toll(s, route, s.stop[stop].load) - route.late * s.status.late_price
        if bound < best.price:
            offer = _exact_offer(s, stop, place)
            if offer.price < best.price and uniform(s.rng) >= blink_rate:
                best = offer
    return best


@side_step
def best_offer_under_rules(s: Search, stop: int, blink_rate: float) -> Offer:
    """The place is NONE if there is none."""
    s.status.tick += 1
    home = s.stop[stop].home
    if home != NONE:
        count = _list_route(s, home, 0)
    else:
        count = _list_place(s, depot_of(s, spare_route(s)), _list_near(s, stop))
    best = _best_listed(s, stop, count, blink_rate)
    if best.place == NONE and home == NONE and s.status.excess_price == STRICT:
        return _best_listed(s, stop, _list_anywhere(s, stop), blink_rate)
    return best
