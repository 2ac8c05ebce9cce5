"""Finding the truck, and the turn in its week, that suit a route best."""

import numpy as np

from solver.auto.places import Offer
from solver.auto.rules.pricing import assess, is_sealed, may_drive, penalty, value
from solver.auto.rules.stretches import Trip, trip_with
from solver.auto.rules.trucks import ALONE, GONE, STAY, first_of, is_alone, overhead
from solver.auto.state import ILLEGAL, OUT, UNAFFORDABLE, Search
from solver.jit import side_step, step
from solver.records import NONE, Record, int64
from solver.rng import below
from solver.timetable.clock import EVERY_DAY

MOST_TURNS = 3
"""Tried in one truck's week."""


@step
def _may_precede(s: Search, first: Record, second: Record) -> bool:
    """By their days, and on one day by their hours."""
    days, later_days = first.permits & EVERY_DAY, second.permits & EVERY_DAY
    soonest = days & -days
    is_in_time = first.earliest + first.duration <= second.latest + 1e-6
    return later_days >= 2 * soonest or (later_days >= soonest and is_in_time)


@step
def _is_plausible(s: Search, route: int, berth: int) -> bool:
    """The route's record must hold the trip that it would be."""
    anchor, new = berth >> 1, s.route[route]
    if anchor == route:
        return False
    later = s.route[anchor].later + 0 if berth & 1 else anchor
    fits_after = not berth & 1 or _may_precede(s, s.route[anchor], new)
    return fits_after and later != route and (later == OUT or _may_precede(s, new, s.route[later]))


@step
def _best_turn(s: Search, route: int, anchor: int, duration: float, ideal: float) -> tuple[float, int]:
    """What the route adds to the overhead of the anchor's truck, and where. It starts after the anchor."""
    first, vehicle = first_of(s, anchor), s.route[anchor].vehicle
    least, best, berth, turns = np.inf, ALONE, 2 * anchor + 1, 0
    while True:
        if _is_plausible(s, route, berth):
            price = overhead(s, vehicle, first, route, berth, duration)
            if price < min(least, ILLEGAL):
                least, best = price, berth
            turns += 1
        following = s.route[berth >> 1].later + 0 if berth & 1 else first
        berth = 2 * following + 1 if following != OUT else 2 * first
        is_done = least <= s.route[first].overhead + ideal or (
            turns >= MOST_TURNS and not s.status.is_thorough
        )
        if is_done or berth == 2 * anchor + 1:
            return least - s.route[first].overhead, best


@step
def _anchor(s: Search, index: int) -> int:
    if s.status.is_thorough:
        return index
    if index < s.status.touched:
        return int64(s.touched[index])
    return int64(s.node[below(s.rng, s.status.stops)].route)


@step
def _best_shared(
    s: Search, route: int, vehicle: int, duration: float, ideal: float, relief: float
) -> tuple[float, int]:
    """The same over some trucks of a type. `relief` is what leaving its own truck adds to that one's."""
    least, best, own = np.inf, ALONE, first_of(s, route)
    s.status.route_tick += 1
    for index in range(len(s.route) if s.status.is_thorough else s.status.touched + s.status.truck_samples):
        anchor = _anchor(s, index)
        if s.route[anchor].vehicle != vehicle or anchor == route:
            continue
        first = first_of(s, anchor)
        if s.route_seen[first] != s.status.route_tick:
            s.route_seen[first] = s.status.route_tick
            price, berth = _best_turn(s, route, anchor, duration, ideal)
            if price + relief * (first != own) < least:
                least, best = price + relief * (first != own), berth
            if least <= ideal + relief and s.terms.truck_tie == 0:
                break
    return least, best


@side_step
def best_berth(s: Search, index: int, trip: Trip, newcomer: int, only: int, ceiling: float) -> Offer:
    """The value of a trip, and what it adds to overheads, if it left its truck. `only` is a type, or NONE."""
    route, best, relief = s.route[index], Offer(ceiling, NONE, NONE, ALONE), np.nan
    noted = route.duration, route.earliest, route.latest, route.permits
    route.duration, route.earliest, route.latest = trip.time.duration, trip.time.earliest, trip.time.latest
    route.permits = trip.permits
    for vehicle in range(len(s.vehicle)):
        cost, excess, late = assess(s.terms, trip, s.vehicle[vehicle])
        base, first = cost + penalty(s.price[index], excess, late), first_of(s, index)
        is_barred = only not in (NONE, vehicle) or not may_drive(s, vehicle, index, trip, newcomer)
        if is_barred or base - s.route[first].overhead >= best.price:
            continue
        if np.isnan(relief):
            relief = overhead(s, route.vehicle, first, index, GONE, 0.0) - s.route[first].overhead
        alone, rules = overhead(s, vehicle, OUT, index, ALONE, trip.time.duration), s.clock.rules[vehicle]
        is_idle = s.vehicle[vehicle].idle > 0 or (route.vehicle == vehicle and is_alone(route))
        if is_idle and base + alone + relief < best.price:
            best = Offer(base + alone + relief, index, vehicle, ALONE)
        saving = rules.truck_cost + rules.shift_cost + s.terms.truck_tie
        ideal = max(alone - saving, 0.0)
        if alone < ILLEGAL and (saving or not is_idle) and base + ideal + min(relief, 0.0) <= best.price:
            price, berth = _best_shared(s, index, vehicle, trip.time.duration, ideal, relief)
            if base + price < best.price:
                best = Offer(base + price, index, vehicle, berth)
    route.duration, route.earliest, route.latest, route.permits = noted
    return best


@step
def own_type(s: Search, route: int) -> int:
    """The type that a route is bound to, or NONE."""
    return int64(s.route[route].vehicle) if is_sealed(s, route) else NONE


@side_step
def timed(s: Search, stop: int, offer: Offer, only: int, ceiling: float) -> Offer:
    """An offer with its overhead. The route stays on its truck if it legally can."""
    place, trip = offer.place, trip_with(s, stop, offer.place)
    index, price, berth, vehicle = s.node[place].route + 0, np.inf, STAY, offer.vehicle
    route, first = s.route[index], first_of(s, index)
    s.node[stop].next, s.node[place].next = s.node[place].next, stop
    if vehicle == route.vehicle:
        change = overhead(s, vehicle, first, index, STAY, trip.time.duration) - s.route[first].overhead
        price = offer.price + change
    is_hopeless = vehicle == route.vehicle and is_alone(route) and len(s.vehicle) == 1
    if price >= UNAFFORDABLE and not (route.is_kept or is_hopeless):
        worth = value(s.price[index], route)
        moved = best_berth(s, index, trip, stop, only, min(ceiling, price) + worth)
        if moved.place != NONE:
            price, vehicle, berth = moved.price - worth, moved.vehicle, moved.berth
    s.node[place].next = s.node[stop].next
    return Offer(price, place, vehicle, berth)
