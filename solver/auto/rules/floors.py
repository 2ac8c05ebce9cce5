"""What a stop adds to a route at least, whatever its place on it.

Conditions are joined by `&` and `|`, since a branch that cannot be foreseen costs more than all the sums.
"""

import numpy as np

from solver.auto.rules.pricing import is_sealed
from solver.auto.state import Search
from solver.jit import step
from solver.records import Record, int64
from solver.timetable.clock import EVERY_DAY

BARRED = 1e200
"""Above any price, but finite."""


@step
def _excess_with(s: Search, route: Record, stop: Record, capacity: float, vehicle: int) -> float:
    """What the stop adds to the route's excess."""
    load = route.load + stop.load
    if s.terms.has_pickups:
        load = max(load, route.pickup + stop.pickup, route.peak + min(stop.load, stop.pickup))
    excess = max(load - capacity, 0.0) - route.excess
    if s.terms.has_volumes:
        excess += max(route.volume + stop.volume - s.vehicle[vehicle].volume, 0.0) * s.terms.load_per_volume
    return excess


@step
def floor_by_type(s: Search, index: int, stop: Record) -> float:
    """The least that a route must pay for the stop's load and bans, on its own type or on another."""
    route, price, least = s.route[index], s.price[index], BARRED
    for number, vehicle in enumerate(s.vehicle):
        is_had = (number == route.vehicle) | (vehicle.idle > 0) | s.terms.has_timetable
        cost = vehicle.distance_cost * route.distance + vehicle.duration_cost * route.duration
        cost += vehicle.fixed_cost + _excess_with(s, route, stop, vehicle.capacity, number) * price.excess
        least = min(least, cost + _barred(is_had & (route.permits & stop.permits & vehicle.permit > 0)))
    return least - route.cost - route.late * price.late


@step
def _barred(is_allowed: bool) -> float:
    """0 or BARRED. By bits, since the compiler would choose between two floats by a branch."""
    return np.int64(np.float64(BARRED).view(np.int64) & (int64(is_allowed) - 1)).view(np.float64)


@step
def floor_on(s: Search, index: int, stop: Record) -> tuple[float, bool, bool]:
    """With the route's own type. Also: whether it is open to the stop, by that type, and by a better one."""
    route, price = s.route[index], s.price[index]
    both = route.permits & stop.permits
    is_open, suits = (both & EVERY_DAY > 0) & (route.load < s.status.full_load), both & route.permit > 0
    if s.terms.has_full_loads:
        is_open &= not is_sealed(s, index)
    excess = _excess_with(s, route, stop, route.capacity, route.vehicle)
    may_change = (both & ~route.permit > EVERY_DAY) & ((excess > 0) | (not suits)) & (not s.status.is_rigid)
    return excess * price.excess - route.late * price.late, is_open & suits, is_open & may_change
