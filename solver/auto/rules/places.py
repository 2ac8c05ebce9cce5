"""The cheapest place for a stop under any rules. It looks where `auto.places` does, but prices in full."""

from solver.auto.edits import depot_of, link, spare_route, touch
from solver.auto.places import NEAR, Offer, is_within_reach, toll
from solver.auto.rules.berths import best_timed
from solver.auto.rules.permits import may_mix
from solver.auto.rules.pricing import (
    assess,
    assign,
    best_vehicle,
    is_sealed,
    may_drive,
    penalty,
    reprice,
    value,
)
from solver.auto.rules.stretches import trip_with
from solver.auto.rules.trucks import STAY, move
from solver.auto.state import OUT, Search
from solver.auto.travel import leg_cost
from solver.jit import side_step, step
from solver.records import NONE, int64
from solver.rng import uniform

BLINK_RATE = 0.01
"""How often a place is overlooked."""
CLOSE, FAR, ANYWHERE = range(3)


@step
def _exact_offer(s: Search, stop: int, place: int) -> Offer:
    """By the route's own vehicle, or by the best one if that would break a rule."""
    index = s.node[place].route
    route, trip = s.route[index], trip_with(s, stop, place)
    if route.vehicle != NONE and may_drive(s, route.vehicle, index, trip, stop):
        cost, excess, late = assess(s.terms, trip, s.vehicle[route.vehicle])
        if excess + late <= route.excess + route.late or len(s.vehicle) == 1:
            total = cost + penalty(s.price[index], excess, late)
            return Offer(total - value(s.price[index], route), place, int64(route.vehicle), STAY)
    total, vehicle = best_vehicle(s, index, trip, stop)
    return Offer(total - value(s.price[index], route), place, vehicle, STAY)


@step
def _list_place(s: Search, place: int, count: int) -> int:
    """Add a place to the `count` in the scratch list, unless this stop has been offered it."""
    s.scratch[count] = place
    is_new = s.seen[place] != s.status.tick
    s.seen[place] = s.status.tick
    return count + is_new


@step
def _list_route(s: Search, route: int, count: int) -> int:
    node = depot_of(s, route)
    for _ in range(s.route[route].stops + 1):
        count = _list_place(s, node, count)
        node = s.node[node].next
    return count


@step
def _might_take(s: Search, route: int, stop: int) -> bool:
    is_open = s.route[route].stops > 0 and may_mix(s.route[route].permits, s.stop[stop].permits)
    return is_open and not is_sealed(s, route)


@step
def _list_neighbours(s: Search, stop: int, index: int, wanted: int) -> tuple[int, int]:
    """The places beside so many neighbours on routes, from this one on. Also returns the next one's index."""
    count = 0
    while wanted and index < s.neighbours.shape[1]:
        other, is_routed = int64(s.neighbours[stop, index]), False
        while other != NONE and s.node[other].route != OUT:
            if _might_take(s, s.node[other].route, stop):
                count, is_routed = _list_place(s, s.node[other].prev, _list_place(s, other, count)), True
            other = int64(s.stop[other].twin) if s.terms.has_cuts else NONE
        wanted -= is_routed or (s.node[s.neighbours[stop, index]].route == OUT and s.terms.is_dense)
        index += 1
    return count, index


@step
def _list_ends(s: Search, stop: int, count: int) -> int:
    """Those of the touched routes, and a new route."""
    for route in s.touched[: s.status.touched]:
        if _might_take(s, route, stop):
            count = _list_place(s, s.node[depot_of(s, route)].prev, _list_place(s, depot_of(s, route), count))
    return _list_place(s, depot_of(s, spare_route(s)), count)


@step
def _list_anywhere(s: Search, stop: int) -> int:
    count = 0
    for route in range(OUT + 1, len(s.route)):
        if _might_take(s, route, stop) and s.route[route].load + s.stop[stop].load <= s.terms.capacity:
            count = _list_route(s, route, count)
    return count


@step
def _best_listed(s: Search, stop: int, count: int, best: Offer, collects: bool) -> Offer:
    """Only places that a lower bound does not rule out are priced exactly. It may collect them as bids."""
    for place in s.scratch[:count]:
        node = s.node[place]
        bound = (
            leg_cost(s, min(place, s.status.stops), stop) + leg_cost(s, stop, node.next_site) - node.leg_out
        )
        if s.terms.has_rules:
            route, price = s.route[node.route], s.price[node.route]
            excess = max(route.load + (s.stop[stop].load - s.terms.capacity), 0.0) - route.excess
            bound += penalty(price, excess, -route.late)
        else:
            bound += toll(s, node.route, s.stop[stop].load)
        if bound >= best.price:
            continue
        offer = _exact_offer(s, stop, place) if s.terms.has_rules else Offer(bound, int64(place), 0, STAY)
        if offer.price < best.price and (s.status.is_thorough or uniform(s.rng) >= BLINK_RATE):
            if collects:
                bid = s.bid[s.status.bids]
                bid.price, bid.place, bid.vehicle = offer.price, offer.place, offer.vehicle
                s.status.bids += 1
            else:
                best = offer
    return best


@side_step
def find_place(s: Search, stop: int, ceiling: float, lists_all: bool) -> Offer:
    """The best offer below the ceiling, whose place is NONE if there is none. Or all of them, as bids."""
    s.status.tick += 1
    best, index, s.status.bids = Offer(ceiling, NONE, NONE, STAY), 0, 0
    for ring in range(ANYWHERE + 1):
        if s.stop[stop].home != NONE:
            count = _list_route(s, s.stop[stop].home, 0)
        elif ring == CLOSE or (ring == FAR and is_within_reach(s, stop, index, best.price)):
            count, index = _list_neighbours(s, stop, index, NEAR if ring == CLOSE else s.neighbours.shape[1])
            count = _list_ends(s, stop, count) if ring == CLOSE else count
        elif ring == ANYWHERE and best.place == NONE and s.status.is_desperate:
            count = _list_anywhere(s, stop)
        else:
            continue
        best = _best_listed(s, stop, count, best, lists_all or s.terms.has_timetable)
        if s.terms.has_timetable and not lists_all:
            best, s.status.bids = best_timed(s, stop, best), 0
    return best


@step
def take(s: Search, stop: int, offer: Offer) -> None:
    route = s.node[offer.place].route
    touch(s, route)
    link(s, stop, offer.place)
    if s.terms.has_rules and not s.terms.has_timetable:
        assign(s, route, offer.vehicle)
    reprice(s, route)
    if s.terms.has_timetable:
        move(s, route, offer.vehicle, offer.berth)
