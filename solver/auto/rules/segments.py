"""Time along a route, in Vidal's segments: any two join in constant time."""

from typing import NamedTuple

import numpy as np

from solver.jit import step
from solver.problem import TIME_TOLERANCE
from solver.records import Record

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
