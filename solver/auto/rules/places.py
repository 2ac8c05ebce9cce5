"""The cheapest place for a stop under any rules. It looks where `auto.places` does, but prices in full."""

from solver.auto.edits import link, touch
from solver.auto.neighbours import NEAREST
from solver.auto.places import Offer, is_within_reach
from solver.auto.rules.berths import best_timed
from solver.auto.rules.bounds import list_anywhere, list_ends, list_neighbours, list_route, put_least_first
from solver.auto.rules.pricing import (
    assess,
    assign,
    best_vehicle,
    may_drive,
    penalty,
    reprice,
    value,
)
from solver.auto.rules.stretches import trip_with
from solver.auto.rules.trucks import STAY, move
from solver.auto.state import Search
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
def _best_listed(s: Search, stop: int, count: int, best: Offer, collects: bool) -> Offer:
    """Only places that their bounds do not rule out are priced exactly. It may collect them as bids."""
    put_least_first(s, count)
    for index in range(count):
        place = int64(s.scratch[index])
        if s.bound[index] >= best.price or s.seen[place] == s.status.tick:
            continue
        s.seen[place] = s.status.tick
        offer = _exact_offer(s, stop, place) if s.terms.has_rules else Offer(s.bound[index], place, 0, STAY)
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
    s.status.needs_room = lists_all
    for ring in range(ANYWHERE + 1):
        if s.stop[stop].home != NONE:
            count = list_route(s, stop, s.stop[stop].home, best.price, 0)
        elif ring == CLOSE or (ring == FAR and is_within_reach(s, stop, index, best.price)):
            wanted = s.terms.near if ring == CLOSE else s.terms.far + NEAREST * s.status.is_desperate
            count, index = list_neighbours(s, stop, index, wanted, best.price)
            count = list_ends(s, stop, best.price, count) if ring == CLOSE else count
        elif ring == ANYWHERE and best.place == NONE and s.status.is_desperate:
            count = list_anywhere(s, stop, best.price)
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
    s.route_seen[route] = s.status.route_tick
    link(s, stop, offer.place)
    if s.terms.has_rules and not s.terms.has_timetable:
        assign(s, route, offer.vehicle)
    reprice(s, route)
    if s.terms.has_timetable:
        move(s, route, offer.vehicle, offer.berth)
