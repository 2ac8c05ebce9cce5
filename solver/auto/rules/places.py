"""The cheapest place for a stop under any rules. It looks where `auto.places` does, but prices in full."""

from solver.auto.edits import link, touch
from solver.auto.neighbours import NEAREST
from solver.auto.places import Offer, is_within_reach
from solver.auto.rules.berths import timed
from solver.auto.rules.bounds import (
    least_listed,
    list_new_route,
    list_picked,
    pick_anywhere,
    pick_ends,
    pick_neighbours,
    pick_route,
)
from solver.auto.rules.floors import BARRED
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
from solver.auto.state import OUT_LOAD, Search
from solver.jit import side_step, step
from solver.records import NONE, int64
from solver.rng import uniform

BLINK_RATE = 0.01
"""How often a place is overlooked."""
MOST_TIMED = 12
"""Of the places for one stop."""
MOST_SORTED = 256
"""A longer list of places is taken as it comes, or the time would grow with its square."""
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
def _collect(s: Search, offer: Offer, count: int) -> None:
    """Note an offer as a bid, and rule out the listed places on its route that cannot beat it."""
    bid, route = s.bid[s.status.bids], s.node[offer.place].route
    bid.price, bid.place, bid.vehicle = offer.price, offer.place, offer.vehicle
    s.status.bids += 1
    for index in range(count):
        is_beaten = (s.node[s.scratch[index]].route == route) & (s.bound[index] > offer.price - 1e-9)
        s.bound[index] += is_beaten * BARRED


@step
def _best_listed(s: Search, stop: int, count: int, best: Offer, collects: bool) -> Offer:
    """Places are priced exactly from the least bound up, until no other could win."""
    walks, is_sorted = 0, count <= MOST_SORTED
    for turn in range(count):
        index = least_listed(s, count) if is_sorted else turn
        place, bound = int64(s.scratch[index]), s.bound[index]
        is_beaten = bound >= min(best.price, BARRED / 2)
        if (is_beaten and is_sorted) or (walks >= MOST_TIMED and not s.status.is_thorough):
            break
        s.bound[index] = BARRED
        if is_beaten or s.seen[place] == s.status.tick:
            continue
        s.seen[place] = s.status.tick
        offer = _exact_offer(s, stop, place) if s.terms.has_rules else Offer(bound, place, 0, STAY)
        if offer.price >= best.price or not (s.status.is_thorough or uniform(s.rng) >= BLINK_RATE):
            continue
        if collects:
            _collect(s, offer, count)
            continue
        if s.terms.has_timetable:
            offer, walks = timed(s, stop, offer, NONE, best.price), walks + 1
        best = offer if offer.price < best.price else best
    return best


@side_step
def find_place(s: Search, stop: int, ceiling: float, lists_all: bool) -> Offer:
    """The best offer below the ceiling, whose place is NONE if there is none. Or all of them, as bids."""
    s.status.tick += 1
    best, index, s.status.bids = Offer(ceiling, NONE, NONE, STAY), 0, 0
    s.status.full_load = s.terms.capacity if lists_all and not s.terms.has_pickups else OUT_LOAD
    is_free = s.stop[stop].home == NONE
    for ring in range(ANYWHERE + 1 if is_free else 1):
        if not is_free:
            picked = pick_route(s, s.stop[stop].home, 0)
        elif ring == CLOSE or (ring == FAR and is_within_reach(s, stop, index, best.price)):
            wanted = s.terms.near if ring == CLOSE else s.terms.far + NEAREST * s.status.is_desperate
            picked, index = pick_neighbours(s, stop, index, wanted)
            picked = pick_ends(s, picked) if ring == CLOSE else picked
        elif ring == ANYWHERE and best.place == NONE and s.status.is_desperate:
            picked = pick_anywhere(s, stop)
        else:
            continue
        count = list_picked(s, stop, picked, best.price)
        count = list_new_route(s, stop, count) if ring == CLOSE and is_free else count
        best = _best_listed(s, stop, count, best, lists_all)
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
