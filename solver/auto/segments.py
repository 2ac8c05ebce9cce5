"""Time along a route, in Vidal's segments: any two join in constant time."""

from typing import NamedTuple

import numpy as np

from solver.auto.edits import depot_of, is_stop
from solver.auto.state import Record, Search
from solver.auto.travel import leg
from solver.jit import side_step, step
from solver.problem import TIME_TOLERANCE

HEAD, TAIL = range(2)
TOLERANCE = 0.9 * TIME_TOLERANCE
"""Leaves a margin for whoever adds up the same times in another order."""


class Segment(NamedTuple):
    """Consecutive visits, begun at the best moment, which is any from `earliest` to `latest`."""

    duration: float
    """Driving, waiting and service."""
    warp: float
    """How far the clock must be turned back to meet every window."""
    earliest: float
    latest: float


@step
def anytime(duration: float) -> Segment:
    return Segment(duration, 0.0, 0.0, np.inf)


@step
def visit(stop: Record) -> Segment:
    return Segment(stop.service, 0.0, stop.opens, stop.closes)


@step
def join(first: Segment, drive: float, second: Segment) -> Segment:
    offset = first.duration - first.warp + drive
    wait = max(second.earliest - offset - first.latest, 0.0)
    warp = max(first.earliest + offset - second.latest, 0.0)
    return Segment(
        first.duration + drive + wait + second.duration,
        first.warp + warp + second.warp,
        max(second.earliest - offset, first.earliest) - wait,
        min(second.latest - offset, first.latest) + warp,
    )


@step
def lateness(trip: Segment, vehicle: Record) -> float:
    """By how much a whole trip breaks its windows, and the vehicle's hours and longest duration."""
    shift = join(Segment(0.0, 0.0, vehicle.opens, np.inf), 0.0, trip)
    overtime = max(shift.earliest + shift.duration - shift.warp - vehicle.closes, 0.0)
    late = shift.warp + overtime + max(trip.duration - vehicle.max_duration, 0.0)
    return late if late > TOLERANCE else 0.0


@step
def stored(s: Search, node: int, side: int) -> Segment:
    row = s.segments[node, side]
    return Segment(row[0], row[1], row[2], row[3])


@step
def _store(s: Search, node: int, side: int, segment: Segment) -> None:
    row = s.segments[node, side]
    row[0], row[1], row[2], row[3] = segment


@side_step
def store_segments(s: Search, route: int) -> Segment:
    """Note the way to each stop of a route and the way home from it. Returns the whole trip."""
    depot = depot_of(s, route)
    head, tail = anytime(0.0), anytime(0.0)
    forward, backward = s.node[depot].next, s.node[depot].prev
    while is_stop(s, forward):
        head = join(head, leg(s, s.node[forward].prev_site, forward)[1], visit(s.stop[forward]))
        tail = join(visit(s.stop[backward]), leg(s, backward, s.node[backward].next_site)[1], tail)
        _store(s, forward, HEAD, head)
        _store(s, backward, TAIL, tail)
        forward, backward = s.node[forward].next, s.node[backward].prev
    return join(head, leg(s, s.node[depot].prev_site, s.status.stops)[1], anytime(0.0))
