"""The cheapest place for a stop under any rules. It looks where `places` does, but prices in full."""

from solver.auto.edits import depot_of, spare_route
from solver.auto.places import NEAR, Offer, is_within_reach, toll
from solver.auto.pricing import Trip, assess, best_vehicle, penalty, value
from solver.auto.segments import HEAD, TAIL, anytime, join, stored, visit
from solver.auto.state import NONE, OUT, UNAFFORDABLE, Search, int64
from solver.auto.travel import leg, leg_cost
from solver.jit import side_step, step
from solver.rng import uniform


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
            total = cost + penalty(s.price[index], excess, late)
            return Offer(total - value(s.price[index], route), place, int64(route.vehicle))
    total, vehicle = best_vehicle(s, index, trip, stop)
    return Offer(total - value(s.price[index], route), place, vehicle)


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
    for _ in range(s.route[route].size + 1):
        count = _list_place(s, node, count)
        node = s.node[node].next
    return count


@step
def _list_beside(s: Search, node: int, count: int) -> int:
    if s.route[s.node[node].route].size:
        return _list_place(s, s.node[node].prev, _list_place(s, node, count))
    return count


@step
def _list_anywhere(s: Search, stop: int) -> int:
    count = 0
    for route in range(OUT + 1, len(s.route)):
        if s.route[route].size and s.route[route].load + s.stop[stop].load <= s.terms.capacity:
            count = _list_route(s, route, count)
    return count


@side_step
def _best_listed(s: Search, stop: int, count: int, best: Offer, blink_rate: float) -> Offer:
    """Only places that a lower bound does not rule out are priced exactly."""
    for place in s.scratch[:count]:
        node = s.node[place]
        bound = (
            leg_cost(s, min(place, s.status.stops), stop) + leg_cost(s, stop, node.next_site) - node.leg_out
        )
        bound += toll(s, node.route, s.stop[stop].load) - s.route[node.route].late * s.price[node.route].late
        if bound < best.price:
            offer = _exact_offer(s, stop, place) if s.terms.has_rules else Offer(bound, int64(place), 0)
            if offer.price < best.price and uniform(s.rng) >= blink_rate:
                best = offer
    return best


@side_step
def best_offer_under_rules(s: Search, stop: int, blink_rate: float) -> Offer:
    """Overlooks each place at the `blink_rate`. The offer's place is NONE if none is found."""
    s.status.tick += 1
    best, count = Offer(UNAFFORDABLE, int64(NONE), int64(NONE)), 0
    if s.stop[stop].home != NONE:
        return _best_listed(s, stop, _list_route(s, s.stop[stop].home, 0), best, blink_rate)
    for other in s.neighbours[stop, :NEAR]:
        count = _list_beside(s, other, count)
    for route in s.touched[: s.status.touched]:
        count = _list_beside(s, depot_of(s, route), count)
    best = _best_listed(s, stop, _list_place(s, depot_of(s, spare_route(s)), count), best, blink_rate)
    if is_within_reach(s, stop, best.price):
        count = 0
        for other in s.neighbours[stop, NEAR:]:
            count = _list_beside(s, other, count)
        best = _best_listed(s, stop, count, best, blink_rate)
    if best.place == NONE and s.status.is_strict:
        return _best_listed(s, stop, _list_anywhere(s, stop), best, blink_rate)
    return best
