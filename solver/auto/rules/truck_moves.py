"""Moving whole routes between the trucks of a timetable."""

from solver.auto.edits import enlist, touch
from solver.auto.rules.berths import best_berth, own_type
from solver.auto.rules.pricing import value
from solver.auto.rules.stretches import trip_of
from solver.auto.rules.trucks import detach, first_of, move
from solver.auto.state import OUT, UNAFFORDABLE, Search
from solver.jit import side_step, step
from solver.records import NONE, int64
from solver.rng import below, uniform

MOST_STRAYS = 3
"""Routes of other trucks that are dealt out again with those of one truck."""


@step
def house(s: Search, route: int, only: int, ceiling: float) -> bool:
    """Move a route to its best berth, if the price of that is below the ceiling."""
    offer = best_berth(s, route, trip_of(s.route[route]), s.status.stops, only, ceiling)
    if offer.place != NONE:
        move(s, route, offer.vehicle, offer.berth)
    return offer.place != NONE


@side_step
def rehouse(s: Search, index: int) -> bool:
    """Move a route if another berth is cheaper."""
    route = s.route[index]
    worth = value(s.price[index], route) * (1 - 1e-12) - 1e-12
    return route.stops > 0 and not route.is_kept and house(s, index, own_type(s, index), worth)


@step
def _unhouse(s: Search, route: int) -> None:
    if route != OUT and s.route[route].vehicle != NONE and not s.route[route].is_kept:
        s.keys[s.status.removed] = own_type(s, route)
        enlist(s, route)
        touch(s, route)
        detach(s, route)


@side_step
def repack(s: Search, seed: int) -> bool:
    """Deal out again the routes of the seed's truck, and a few more. Returns whether each found a berth."""
    route = first_of(s, int64(s.node[seed].route))
    while route != OUT:
        later = int64(s.route[route].later)
        _unhouse(s, route)
        route = later
    for _ in range(below(s.rng, MOST_STRAYS + 1)):
        _unhouse(s, s.node[below(s.rng, s.status.stops)].route)
    is_by_length = uniform(s.rng) < 0.5
    for count in range(s.status.removed, 0, -1):
        pick = below(s.rng, count)
        for index in range(count * is_by_length):
            pick = index if s.route[s.removed[index]].duration > s.route[s.removed[pick]].duration else pick
        if not house(s, s.removed[pick], s.keys[pick], UNAFFORDABLE):
            return False
        s.removed[pick], s.keys[pick] = s.removed[count - 1], s.keys[count - 1]
    return True
