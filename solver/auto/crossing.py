"""What a ruin does at the gaps that it leaves: two routes trade their ends, or one becomes two."""

from solver.auto.edits import depot_of, enlist, is_stop, link, spare_route, touch, unlink
from solver.auto.rules.permits import may_mix
from solver.auto.rules.pricing import assign
from solver.auto.rules.stretches import know_around
from solver.auto.state import Search
from solver.auto.travel import leg
from solver.jit import side_step, step
from solver.records import NONE, int64
from solver.rng import uniform

MOST_WIDENED = 6
"""Stops that may be removed so that two ends fit in time."""


@step
def _load_up_to(s: Search, node: int) -> float:
    load = 0.0
    while is_stop(s, node):
        load += s.stop[node].load
        node = s.node[node].prev
    return load


@step
def _cut(s: Search, node: int, forward: bool, count: int) -> int:
    """Unlink from `node` to one end of its route, adding to the `count` stops in the scratch list."""
    while is_stop(s, node):
        s.scratch[count] = node
        node = s.node[node].next if forward else s.node[node].prev
        unlink(s, s.scratch[count])
        count += 1
    return count


@step
def _is_in_time(s: Search, gap: int, other_gap: int) -> bool:
    """Whether what follows the other gap could follow this one."""
    know_around(s, gap)
    know_around(s, other_gap)
    after = s.node[other_gap]
    drive = leg(s, min(gap, s.status.stops), after.next_site)[1]
    return s.span[gap].ready + drive <= s.span[after.next].due


@step
def _widen(s: Search, gap: int, other_gap: int) -> tuple[int, int]:
    """Remove stops beside two gaps until each route's end can follow the other's start. NONE if too many."""
    for _ in range(MOST_WIDENED + 1):
        if _is_in_time(s, gap, other_gap):
            gap, other_gap = other_gap, gap
            if _is_in_time(s, gap, other_gap):
                return gap, other_gap
        stop = int64(s.node[other_gap].next)
        if is_stop(s, gap) and (uniform(s.rng) < 0.5 or not is_stop(s, stop)):
            stop, gap = gap, int64(s.node[gap].prev)
        if not is_stop(s, stop):
            break
        unlink(s, stop)
        enlist(s, stop)
    return NONE, NONE


@side_step
def cross(s: Search, gap: int, other_gap: int) -> None:
    """Trade what follows one gap for what follows, or else precedes, the other, if loads and rules allow."""
    if s.terms.has_rules:
        one, two = s.route[s.node[gap].route], s.route[s.node[other_gap].route]
        if one.is_kept or two.is_kept or not may_mix(one.permits, two.permits):
            return
        if s.terms.has_windows:
            gap, other_gap = _widen(s, gap, other_gap)
            if gap == NONE:
                return
    route, other = s.node[gap].route, s.node[other_gap].route
    forward = uniform(s.rng) < 0.5 or s.terms.has_windows or s.terms.pickups_last
    given = s.route[route].load - _load_up_to(s, gap)
    taken = s.route[other].load - _load_up_to(s, other_gap) if forward else _load_up_to(s, other_gap)
    if max(s.route[route].load + taken - given, s.route[other].load + given - taken) > s.terms.capacity:
        return
    middle = _cut(s, s.node[gap].next, True, 0)
    end = _cut(s, s.node[other_gap].next if forward else other_gap, forward, middle)
    for index in range(end):
        if index >= middle:
            place = s.node[depot_of(s, route)].prev
        else:
            place = s.node[depot_of(s, other)].prev if forward else depot_of(s, other)
        link(s, s.scratch[index], place)


@side_step
def split(s: Search, gap: int) -> None:
    """Give what follows a gap a route of its own, if a vehicle of the same type is idle."""
    route = s.route[s.node[gap].route]
    if s.vehicle[route.vehicle].idle <= 0 or route.is_kept or s.terms.has_timetable:
        return
    new = spare_route(s)
    touch(s, new)
    for stop in s.scratch[: _cut(s, s.node[gap].next, True, 0)]:
        link(s, stop, s.node[depot_of(s, new)].prev)
    assign(s, new, route.vehicle)
