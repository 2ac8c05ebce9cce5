"""When a truck's trips leave, arrive and return, what they cost, and whether they keep every rule."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import accumulate
from math import fsum, inf, isfinite
from typing import NamedTuple

import numpy as np

from solver.problem import TIME_TOLERANCE
from tasks.routing.fleet import Fleet, Room
from tasks.routing.hours import Opening
from tasks.routing.shifts import needs_shifts, solver_timetable, timeline_of
from tasks.routing.spans import Span, Spans
from tasks.routing.visits import Trip


class Call(NamedTuple):
    arrival: float
    start: float
    departure: float


class Step(NamedTuple):
    """An activity at, or on the way to, the visit with this index. The way home has the next."""

    kind: str
    stop: int
    start: float
    end: float


@dataclass(frozen=True)
class Timed:
    """A trip with its times. Under a timetable these count from the start of the week."""

    trip: Trip
    leg_km: list[float]
    """To each visit, and last the way back."""
    leg_min: list[float]
    departure: float
    back: float
    calls: list[Call]
    steps: tuple[Step, ...] = ()
    """Only under a timetable."""
    shift_count: int = 0
    """Of the truck's whole week."""

    def minutes(self, kind: str) -> float:
        return fsum(step.end - step.start for step in self.steps if step.kind == kind)

    @property
    def waiting(self) -> float:
        return self.minutes("wait") if self.steps else fsum(call.start - call.arrival for call in self.calls)

    @property
    def duration(self) -> float:
        return self.back - self.departure - self.minutes("rest")

    @property
    def distance(self) -> float:
        return fsum(self.leg_km)

    @property
    def night_count(self) -> int:
        return sum(step.kind == "rest" for step in self.steps)


def time_truck(trips: list[Trip], fleet: Fleet) -> list[Timed] | None:
    """One truck's trips, in their order. `None` if no times keep the rules."""
    visits, truck = [visit for trip in trips for visit in trip.visits], fleet.trucks[trips[0].vehicle]
    openings = list(map(fleet.calendar.opening_of, visits))
    if not needs_shifts(openings, fleet.calendar):
        timed = by_the_clock(trips[0], fleet)
        return [timed] if _is_on_time(timed, openings, fleet) else None
    timeline = timeline_of(
        truck,
        fleet.network.legs.take(np.array([0, *(visit.node for visit in visits)])),
        list(map(fleet.service_min, visits)),
        solver_timetable(openings, [truck], fleet.calendar),
        [len(trip.visits) for trip in trips],
    )
    if timeline is None:
        return None
    steps = defaultdict(list)
    for row in timeline.activities:
        steps[row.route].append(Step(row.kind, row.stop, row.start, row.end))
    if not fleet.calendar.rules:
        return [by_the_clock(trips[0], fleet, steps[0][0].start)]
    return [from_steps(trip, steps[turn], len(timeline.shifts), fleet) for turn, trip in enumerate(trips)]


def costs(week: list[Timed], fleet: Fleet) -> list[float]:
    """Of one truck's trips, which share the cost of its days and its week by their durations."""
    truck = fleet.trucks[week[0].trip.vehicle]
    own = [truck.cost(timed.distance, timed.duration) for timed in week]
    if not fleet.calendar.rules:
        return own
    row, total = truck.row, fsum(timed.duration for timed in week)
    shared = (row.cost_per_day or 0) * week[0].shift_count + (row.cost_per_week or 0)
    shares = [timed.duration / total if total else 1 / len(week) for timed in week]
    nights = [(row.cost_per_night or 0) * timed.night_count for timed in week]
    return [cost + night + shared * share for cost, night, share in zip(own, nights, shares, strict=True)]


def by_the_clock(trip: Trip, fleet: Fleet, departure: float | None = None) -> Timed:
    """With no timetable, on time or not. Unless told when, the truck leaves as late as saves it waiting."""
    leg_km, leg_min = _legs(trip, fleet)
    hours = [fleet.calendar.opening_of(visit).spans[0] for visit in trip.visits]
    service = list(map(fleet.service_min, trip.visits))
    if departure is None:
        departure = fleet.trucks[trip.vehicle].opens
        departure += _useful_delay(_calls(hours, service, leg_min, departure), hours)
    calls = _calls(hours, service, leg_min, departure)
    return Timed(trip, leg_km, leg_min, departure, calls[-1].departure + leg_min[-1], calls)


def from_steps(trip: Trip, steps: list[Step], shift_count: int, fleet: Fleet) -> Timed:
    departure = next(step.start for step in steps if step.kind != "reload")
    calls, arrival = [], departure
    for step in steps:
        if step.kind == "service":
            calls.append(Call(arrival, step.start, step.end))
        if step.kind in ("drive", "service"):
            arrival = step.end
    return Timed(trip, *_legs(trip, fleet), departure, steps[-1].end, calls, tuple(steps), shift_count)


def can_stand(trips: list[Trip], fleet: Fleet) -> bool:
    """Whether one truck may drive these trips in this order."""
    return all(_is_well_loaded(trip, fleet) for trip in trips) and time_truck(trips, fleet) is not None


def on_board(trip: Trip) -> list[tuple[float, float]]:
    """The load and the volume on leaving the depot, and on leaving each visit."""
    delivered = np.array([(0, 0), *((visit.load, visit.volume or 0) for visit in trip.visits[::-1])])
    collected = np.array([(0, 0), *((visit.pickup, visit.pickup_volume or 0) for visit in trip.visits)])
    return [(load, volume) for load, volume in (delivered.cumsum(0)[::-1] + collected.cumsum(0)).tolist()]


def _is_well_loaded(trip: Trip, fleet: Fleet) -> bool:
    truck, visits = fleet.trucks[trip.vehicle], trip.visits
    has_collected = accumulate((bool(visit.returns) for visit in visits), max)
    delivers_late = any(
        has and visit.deliveries for has, visit in zip(has_collected, visits[1:], strict=False)
    )
    return (
        isfinite(sum(_legs(trip, fleet)[0]))
        and all(Room(truck.row.capacity, truck.volume).holds(*amounts) for amounts in on_board(trip))
        and len({visit.product_id for visit in visits}) == 1
        and all(trip.vehicle in fleet.permitted(visit) for visit in visits)
        and not (delivers_late and fleet.settings.plan.returns == "last")
    )


def _is_on_time(timed: Timed, openings: list[Opening], fleet: Fleet) -> bool:
    truck, slack = fleet.trucks[timed.trip.vehicle], 2 * TIME_TOLERANCE
    calls = zip(timed.calls, openings, strict=True)
    return (
        all(call.start <= opening.spans[0][-1][1] + slack for call, opening in calls)
        and timed.back <= truck.closes + slack
        and timed.duration <= truck.max_duration + slack
    )


def _legs(trip: Trip, fleet: Fleet) -> tuple[list[float], list[float]]:
    nodes, legs = np.array([0, *(visit.node for visit in trip.visits), 0]), fleet.network.legs
    return legs.distance(nodes[:-1], nodes[1:]).tolist(), legs.duration(nodes[:-1], nodes[1:]).tolist()


def _calls(hours: list[Spans], service: list[float], leg_min: list[float], clock: float) -> list[Call]:
    calls = []
    for spans, minutes, driving in zip(hours, service, leg_min, strict=False):
        arrival = clock + driving
        start = max(arrival, _next_span(spans, arrival)[0])
        clock = start + minutes
        calls.append(Call(arrival, start, clock))
    return calls


def _next_span(spans: Spans, clock: float) -> Span:
    """The first that is not over. A truck that comes after the last is served at once, and late."""
    return next((span for span in spans if clock <= span[1] + 2 * TIME_TOLERANCE), (0.0, 0.0))


def _useful_delay(calls: list[Call], hours: list[Spans]) -> float:
    """All the waiting, or as much of it as lets no dealer close first."""
    waited, allowed = 0.0, inf
    for call, spans in zip(calls, hours, strict=True):
        waited += call.start - call.arrival
        allowed = min(allowed, waited + _next_span(spans, call.start)[1] - call.start)
    return max(min(waited, allowed), 0.0)
