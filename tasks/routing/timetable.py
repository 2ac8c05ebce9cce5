"""When a trip leaves, arrives and returns, and whether it keeps every rule."""

from dataclasses import dataclass
from math import fsum, isfinite
from typing import NamedTuple

import numpy as np

from solver.problem import TIME_TOLERANCE
from tasks.routing.fleet import Fleet, Room
from tasks.routing.visits import Trip, total_volume


class Call(NamedTuple):
    arrival: float
    start: float
    departure: float


@dataclass(frozen=True)
class Timetable:
    departure: float
    calls: list[Call]
    leg_km: list[float]
    """To each visit, and last the way back."""
    leg_min: list[float]

    @property
    def back(self) -> float:
        return self.calls[-1].departure + self.leg_min[-1]

    @property
    def duration(self) -> float:
        return self.back - self.departure

    @property
    def distance(self) -> float:
        return fsum(self.leg_km)


def timetable(trip: Trip, fleet: Fleet) -> Timetable:
    """The truck leaves as late as saves it waiting, and no later."""
    nodes = np.array([0, *(visit.node for visit in trip.visits), 0])
    legs = fleet.network.legs
    leg_km = legs.distance(nodes[:-1], nodes[1:]).tolist()
    leg_min = legs.duration(nodes[:-1], nodes[1:]).tolist()
    departure = fleet.trucks[trip.vehicle].opens
    calls = _calls(trip, fleet, leg_min, departure)
    if delay := _useful_delay(trip, fleet, calls):
        departure += delay
        calls = _calls(trip, fleet, leg_min, departure)
    return Timetable(departure, calls, leg_km, leg_min)


def is_feasible(trip: Trip, fleet: Fleet) -> bool:
    truck, visits, times = fleet.trucks[trip.vehicle], trip.visits, timetable(trip, fleet)
    load, volume = fsum(visit.load for visit in visits), total_volume(visit.volume for visit in visits)
    calls = zip(visits, times.calls, strict=True)
    return (
        isfinite(times.distance)
        and Room(truck.row.capacity, truck.volume).holds(load, volume)
        and len({visit.product_id for visit in visits}) == 1
        and all(fleet.may_visit(truck, visit.node) for visit in visits)
        and all(call.start <= fleet.windows[visit.node][1] + TIME_TOLERANCE for visit, call in calls)
        and times.back <= truck.closes + TIME_TOLERANCE
        and times.duration <= truck.max_duration + TIME_TOLERANCE
    )


def _calls(trip: Trip, fleet: Fleet, leg_min: list[float], clock: float) -> list[Call]:
    calls = []
    for visit, driving in zip(trip.visits, leg_min, strict=False):
        arrival = clock + driving
        start = max(arrival, fleet.windows[visit.node][0])
        clock = start + fleet.service_min(visit)
        calls.append(Call(arrival, start, clock))
    return calls


def _useful_delay(trip: Trip, fleet: Fleet, calls: list[Call]) -> float:
    """All the waiting, or as much of it as lets no dealer close first."""
    waited, allowed = 0.0, np.inf
    for visit, call in zip(trip.visits, calls, strict=True):
        waited += call.start - call.arrival
        allowed = min(allowed, waited + fleet.windows[visit.node][1] - call.start)
    return max(min(waited, allowed), 0.0)
