"""Under a timetable, a truck's routes form a chain, and the first holds what the week costs beyond them.

A berth is a place in such a chain: `2 * r` is before the route `r`, and `2 * r + 1` after it.
"""

from solver.auto.edits import depot_of, is_stop, touch
from solver.auto.rules.pricing import assign, charge
from solver.auto.state import ILLEGAL, OUT, Search
from solver.auto.travel import leg
from solver.jit import side_step, step
from solver.records import NONE, Record, int64
from solver.timetable.clock import EVERY_DAY, HOME, LEAVE, STOP
from solver.timetable.walk import walk

ALONE, STAY, GONE = -1, -2, -3
"""The other berths: on a truck of its own, where it is, and nowhere."""
EMPTIER = 0.3
"""A full week takes this share off the tie's price of a truck, which draws routes from the emptier ones."""


@step
def first_of(s: Search, route: int) -> int:
    while s.route[route].earlier != OUT:
        route = int64(s.route[route].earlier)
    return route


@step
def is_alone(route: Record) -> bool:
    return route.earlier == OUT and route.later == OUT


@step
def _add_calls(s: Search, route: int, calls: int) -> int:
    """Add a route to the clock's itinerary."""
    start, node, site = s.clock.call[calls], s.node[depot_of(s, route)].next, s.status.stops + 0
    if not is_stop(s, node):
        return calls
    start.kind, start.node, start.drive, start.service, start.release, start.days = (
        LEAVE,
        0,
        0,
        0,
        0,
        EVERY_DAY,
    )
    while True:
        calls += 1
        call, following = s.clock.call[calls], min(node, s.status.stops)
        stop = s.stop[following]
        call.kind, call.node, call.service = STOP, stop.origin, stop.service
        call.drive, site = leg(s, site, following)[1], following + 0
        if not is_stop(s, node):
            call.kind = HOME
            return calls + 1
        start.release, start.days = max(start.release, s.goods[node].release), start.days & stop.permits
        node = s.node[node].next


@side_step
def overhead(s: Search, vehicle: int, first: int, route: int, berth: int, duration: float) -> float:
    """Of the truck whose chain starts at `first`, or OUT, if `route` lasted so long and were at the berth."""
    calls, paid, member = 0, 0.0 if berth == GONE else duration, first
    due = route if berth == ALONE or berth == 2 * first else OUT
    while due != OUT or member != OUT:
        if due != OUT:
            calls, due = _add_calls(s, due, calls), OUT
            continue
        if member != route or berth == STAY:
            calls = _add_calls(s, member, calls)
            paid += s.route[member].duration * (member != route)
        due = route if berth == 2 * member + 1 else OUT
        member = int64(s.route[member].later)
    if calls == 0:
        return 0.0
    rules, cost = s.clock.rules[vehicle], walk(s.clock, vehicle, calls)
    fullness = min(s.clock.call[0].week_left / max(rules.week, 1e-9), 1.0)
    truck = rules.truck_cost + s.terms.truck_tie * (1 - EMPTIER * fullness**2)
    return min(max(cost - rules.duration_cost * paid, 0.0) + truck, ILLEGAL)


@step
def retime(s: Search, member: int) -> None:
    """Bring the overhead of a route's truck up to date."""
    first = first_of(s, member)
    touch(s, first)
    s.route[first].overhead = overhead(s, s.route[first].vehicle, first, first, STAY, s.route[first].duration)


@side_step
def detach(s: Search, index: int) -> None:
    """Take a route, which the caller touches, off its truck."""
    route = s.route[index]
    earlier, later, route.overhead = route.earlier, route.later, 0.0
    if is_alone(route):
        assign(s, index, NONE)
        return
    route.vehicle, route.earlier, route.later = NONE, OUT, OUT
    if earlier != OUT:
        touch(s, earlier)
        s.route[earlier].later = later
    if later != OUT:
        touch(s, later)
        s.route[later].earlier = earlier
    retime(s, earlier if earlier != OUT else later)


@step
def attach(s: Search, index: int, vehicle: int, berth: int) -> None:
    """Put a route that has no truck, and that the caller touches, at a berth. The truck is not retimed."""
    route, anchor = s.route[index], berth >> 1
    if berth == ALONE:
        assign(s, index, vehicle)
        return
    touch(s, anchor)
    route.vehicle = vehicle
    route.earlier, route.later = (anchor, s.route[anchor].later + 0) if berth & 1 else (OUT, anchor)
    if route.earlier != OUT:
        s.route[route.earlier].later = index
    if route.later != OUT:
        touch(s, route.later)
        s.route[route.later].earlier, s.route[route.later].overhead = index, 0.0


@side_step
def move(s: Search, route: int, vehicle: int, berth: int) -> None:
    """Take a route, whose trip is up to date, to a berth."""
    touch(s, route)
    if berth != STAY:
        detach(s, route)
        attach(s, route, vehicle, berth)
    charge(s, s.route[route])
    retime(s, route)
