"""Days, hours and the drivers' limits in the solver's terms."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from solver.legs import Floats, Legs
from solver.problem import Problem, Route, Timetable, VehicleType
from tasks.routing.hours import Calendar, Opening
from tasks.routing.spans import DAY, Span
from tasks.routing.trucks import Truck
from tasks.routing.visits import or_else

if TYPE_CHECKING:
    from solver.timetable import Timeline


def needs_shifts(openings: Sequence[Opening], calendar: Calendar) -> bool:
    """Whether one window for each visit cannot say it all."""
    return bool(calendar.rules) or any(each.release or len(each.spans[0]) != 1 for each in openings)


def vehicle_type(truck: Truck, capacity: int | None = 0, volume: int | None = None) -> VehicleType:
    row = truck.row
    return VehicleType(
        capacity=capacity or 0,
        volume=volume,
        count=None if truck.available == inf else int(truck.available),
        max_duration=truck.max_duration,
        fixed_cost=row.fixed_cost,
        distance_cost=row.cost_per_km,
        duration_cost=row.cost_per_hour / 60,
        night_cost=row.cost_per_night or 0.0,
        shift_cost=row.cost_per_day or 0.0,
        truck_cost=row.cost_per_week or 0.0,
    )


def solver_timetable(openings: Sequence[Opening], trucks: Sequence[Truck], calendar: Calendar) -> Timetable:
    """With no `[timetable]`, it is one endless day on which each truck drives one route."""
    rules, hours = calendar.rules, _hours(openings, calendar)
    releases = np.array([0.0, *(each.release for each in openings)])
    release = releases if releases.any() else None
    if rules is None:
        shifts = np.array([[(truck.opens, truck.closes)] for truck in trucks])
        return Timetable(hours, shifts, day_length=inf, release=release, max_trips=1)
    return Timetable(
        hours=hours,
        shifts=np.array([[_shift(truck, day, calendar) for day in range(7)] for truck in trucks]),
        day_length=DAY,
        release=release,
        max_nights=min(rules.max_nights, 6),
        max_trips=or_else(rules.max_trips_per_day, inf),
        reload=rules.reload_min,
        break_length=rules.break_min,
        break_after_driving=or_else(rules.break_after_driving_min, inf),
        break_after_work=or_else(rules.break_after_work_min, inf),
        max_shift_driving=or_else(rules.max_daily_driving_min, inf),
        max_shift=rules.max_shift_min,
        rest=rules.rest_min,
        max_driving=or_else(rules.max_weekly_driving_min, inf),
        max_work=or_else(rules.max_weekly_work_min, inf),
        max_shifts=or_else(rules.max_weekly_shifts, inf),
    )


def timeline_of(
    truck: Truck, legs: Legs, service: Sequence[float], timetable: Timetable, stop_counts: Sequence[int]
) -> "Timeline | None":
    """One truck's routes through the nodes in their order, so many on each. `None` if they break a rule."""
    from solver.timetable import timeline  # Loads numba, which a refusal should not wait for.

    no_load = np.zeros(len(service) + 1, np.int64)
    fleet = (replace(vehicle_type(truck), count=1),)
    problem = Problem(legs, no_load, np.array([0.0, *service]), fleet, timetable=timetable)
    ends = np.cumsum([1, *stop_counts]).tolist()
    routes = [Route(0, tuple(range(*ends[turn : turn + 2])), 0, turn) for turn in range(len(stop_counts))]
    return timeline(problem, routes)


def _hours(openings: Sequence[Opening], calendar: Calendar) -> Floats:
    depot = Opening((calendar.depot,) * (7 if calendar.rules else 1))
    kinds = {each: kind for kind, each in enumerate(dict.fromkeys([depot, *openings]))}
    most = max(len(spans) for each in kinds for spans in each.spans)
    table = np.full((len(kinds), len(depot.spans), most, 2), inf)
    for each, kind in kinds.items():
        for day, spans in enumerate(each.spans):
            table[kind, day, : len(spans)] = np.reshape(spans, (-1, 2))
    return table[[kinds[each] for each in (depot, *openings)]]


def _shift(truck: Truck, day: int, calendar: Calendar) -> Span:
    """It may run past midnight, but not into a holiday."""
    if day not in calendar.working:
        return inf, inf
    holidays = (DAY * (closed - day) for closed in calendar.closed if closed > day)
    return truck.opens, min([truck.closes, *holidays])
