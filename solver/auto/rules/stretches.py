"""The head and the tail of a route at each of its nodes, worked out only when they are asked for.

An edit makes the heads after it and the tails before it stale. The next question is mostly about a node close
by, so a trial seldom walks far along a route.
"""

from typing import NamedTuple

from solver.auto.rules.cargo import Cargo, cargo_of, fault_between, stack
from solver.auto.rules.segments import Segment, anytime, join, visit
from solver.auto.state import Search
from solver.auto.travel import leg
from solver.jit import side_step, step
from solver.legs import Floats
from solver.records import Record

HEAD, TAIL = range(2)


class Trip(NamedTuple):
    """All that a vehicle needs to know of a route."""

    stops: int
    load: float
    volume: float
    """The most of each that is on board."""
    faults: float
    distance: float
    time: Segment
    permits: int


@step
def trip_of(route: Record) -> Trip:
    time = Segment(route.duration, route.warp, route.earliest, route.latest)
    return Trip(
        route.stops + 0, route.peak, route.volume_peak, route.faults, route.distance, time, route.permits
    )


@step
def _time(row: Record) -> Segment:
    return Segment(row.duration, row.warp, row.earliest, row.latest)


@step
def stored_cargo(cargo: Floats, node: int, side: int) -> Cargo:
    row = cargo[node, side]
    return Cargo(row[0], row[1], row[2], row[3], row[4], row[5], row[6])


@step
def _then(terms: Record, first: Segment, drive: float, second: Segment) -> Segment:
    return (
        join(first, drive, second) if terms.has_windows else anytime(first.duration + drive + second.duration)
    )


@step
def _extend(s: Search, last: int, side: int) -> None:
    """Work out the heads, or the tails, from the nearest that is known to that of the node `last`."""
    known, node, terms = last, s.node, s.terms
    while not (node[known].knows_tail if side == TAIL else node[known].knows_head):
        known = node[known].next if side == TAIL else node[known].prev
    old, site = s.stretch[known, side], min(known, s.status.stops)
    time, distance, permits = _time(old), old.distance, old.permits
    while known != last:
        new = node[known].prev if side == TAIL else node[known].next
        row, here = s.stretch[new, side], s.stop[new]
        if side == TAIL:
            length, drive = leg(s, new, site)
            time, node[new].knows_tail = _then(terms, visit(here), drive, time), True
        else:
            length, drive = leg(s, site, new)
            time, node[new].knows_head = _then(terms, time, drive, visit(here)), True
        distance, permits = distance + length, permits & here.permits
        row.duration, row.warp, row.earliest, row.latest = time
        row.distance, row.permits = distance, permits
        if terms.has_windows and side == TAIL:
            s.span[new].due = time.latest
        elif terms.has_windows:
            s.span[new].ready = time.earliest + time.duration - time.warp
        if terms.has_pickups:
            _extend_cargo(terms, s.cargo, known, new, s.stop[site], here, side)
        known = site = new


@side_step
def _extend_head(s: Search, last: int) -> None:
    _extend(s, last, HEAD)


@side_step
def _extend_tail(s: Search, last: int) -> None:
    _extend(s, last, TAIL)


@step
def _extend_cargo(
    terms: Record, cargo: Floats, known: int, new: int, beside: Record, here: Record, side: int
) -> None:
    old, row = stored_cargo(cargo, known, side), cargo[new, side]
    if side == TAIL:
        more = stack(cargo_of(here), fault_between(terms, here, beside), old)
    else:
        more = stack(old, fault_between(terms, beside, here), cargo_of(here))
    row[0], row[1], row[2], row[3], row[4], row[5], row[6] = more


@step
def know_around(s: Search, place: int) -> None:
    """Bring the head before a place and the tail after it up to date."""
    after = s.node[place].next
    if not s.node[place].knows_head:
        _extend_head(s, place)
    if not s.node[after].knows_tail:
        _extend_tail(s, after)


@step
def trip_across(s: Search, place: int) -> Trip:
    """The route of a place, as it is."""
    know_around(s, place)
    node, site = s.node[place], min(place, s.status.stops)
    route, head, tail = s.route[node.route], s.stretch[place, HEAD], s.stretch[node.next, TAIL]
    distance, drive = leg(s, site, node.next_site)
    load, volume, faults = route.load, route.volume, 0.0
    if s.terms.has_pickups:
        fault = fault_between(s.terms, s.stop[site], s.stop[node.next_site])
        cargo = stack(stored_cargo(s.cargo, place, HEAD), fault, stored_cargo(s.cargo, node.next, TAIL))
        load, volume, faults = cargo.peak, cargo.volume_peak, cargo.faults
    time, distance = _then(s.terms, _time(head), drive, _time(tail)), head.distance + distance + tail.distance
    return Trip(route.stops + 0, load, volume, faults, distance, time, head.permits & tail.permits)


@step
def trip_with(s: Search, stop: int, place: int) -> Trip:
    """The route of a place, with one more stop there."""
    know_around(s, place)
    node, site, new = s.node[place], min(place, s.status.stops), s.stop[stop]
    route, head, tail = s.route[node.route], s.stretch[place, HEAD], s.stretch[node.next, TAIL]
    there, onward = leg(s, site, stop), leg(s, stop, node.next_site)
    load, volume, faults = route.load + new.load, route.volume + new.volume, 0.0
    if s.terms.has_pickups:
        cargo = stack(
            stored_cargo(s.cargo, place, HEAD), fault_between(s.terms, s.stop[site], new), cargo_of(new)
        )
        fault = fault_between(s.terms, new, s.stop[node.next_site])
        cargo = stack(cargo, fault, stored_cargo(s.cargo, node.next, TAIL))
        load, volume, faults = cargo.peak, cargo.volume_peak, cargo.faults
    time = _then(s.terms, _then(s.terms, _time(head), there[1], visit(new)), onward[1], _time(tail))
    distance = head.distance + there[0] + onward[0] + tail.distance
    return Trip(route.stops + 1, load, volume, faults, distance, time, route.permits & new.permits)
