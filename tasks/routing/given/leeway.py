"""Time a truck's given routes under a timetable. Limits that cannot be kept give way, as few as will do."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace
from math import inf

import numpy as np

from solver.problem import Timetable
from tasks.common.errors import AuditError
from tasks.routing.given.fleet import GivenFleet, Tour
from tasks.routing.given.hour_rules import day_and_time
from tasks.routing.hours import Opening
from tasks.routing.shifts import solver_timetable, timeline_of
from tasks.routing.spans import ALWAYS, DAY, Span, Spans
from tasks.routing.timing import Step, Timed, from_steps, time_truck
from tasks.routing.visits import Visit

Leeway = dict[Hashable, float]
"""By limit, how far it gives way."""

_CEILINGS = (
    *("break_after_driving", "break_after_work", "max_shift_driving", "max_shift"),
    *("max_trips", "max_driving", "max_work", "max_shifts"),
)
_GRADUAL = ("rest", "break_after_work", "max_shift_driving", "max_shift")
"""If these gave way altogether, the truck's other routes would lose their breaks and nights too."""
_STEPS = (15, 30, 60, 120, 240, 480, 960)
_FINEST, _LATEST = 2.0**-10, 2.0**11
"""Minutes. Halving these finds whole minutes exactly."""


def time_legally(tours: list[Tour], vehicle: int, fleet: GivenFleet) -> list[Timed] | None:
    """Where the truck's best week has the given days anyway, it is timed just as a plan of ours is."""
    free = time_truck([tour.on(vehicle) for tour in tours], fleet)
    if free and all(map(leaves_as_given, tours, free)):
        return free
    if all(tour.day is None for tour in tours):
        return None
    return _Week(tours, vehicle, fleet).timed({})


def time_anyhow(tours: list[Tour], vehicle: int, fleet: GivenFleet, *, is_final: bool) -> list[Timed]:
    """Only if it `is_final` is time spent on making late stops as little late as they can be."""
    week = _Week(tours, vehicle, fleet)
    limits = week.limits()
    leeway = _restored(limits, dict.fromkeys(limits, inf), week)
    for limit in (limit for limit in _GRADUAL if limit in leeway):
        leeway[limit] = next((step for step in _STEPS if week.timed(leeway | {limit: step})), inf)
    for turn in range(len(tours) * is_final):
        leeway |= _least([limit for limit in week.hours(turn) if limit in leeway], leeway, week)
    if (timed := week.timed(leeway)) is None:
        raise AuditError(f"No times were found for the given route {tours[0].given.route_id}.")
    return timed


def leaves_as_given(tour: Tour, timed: Timed) -> bool:
    return tour.day is None or not timed.steps or tour.day == day_and_time(timed.departure)[0]


def _restored(limits: list[Hashable], leeway: Leeway, week: "_Week") -> Leeway:
    """Without its leeway for each of these limits, in turn, that can be kept too."""
    stricter = {limit: amount for limit, amount in leeway.items() if limit not in limits}
    if week.timed(stricter):
        return stricter
    if len(limits) == 1:
        return leeway
    half = len(limits) // 2
    return _restored(limits[half:], _restored(limits[:half], leeway, week), week)


def _least(limits: list[Hashable], leeway: Leeway, week: "_Week") -> Leeway:
    """The smallest leeway for all of these that will do."""
    low, high = 0.0, _LATEST
    if not (limits and week.timed(leeway | dict.fromkeys(limits, high))):
        return {}
    while high - low > _FINEST:
        middle = (low + high) / 2
        low, high = (low, middle) if week.timed(leeway | dict.fromkeys(limits, middle)) else (middle, high)
    return dict.fromkeys(limits, high)


class _Week:
    """Each route begins with a call at the depot itself, whose hours hold it to its day."""

    def __init__(self, tours: list[Tour], vehicle: int, fleet: GivenFleet) -> None:
        self._tours, self._vehicle, self._fleet, self._truck = tours, vehicle, fleet, fleet.trucks[vehicle]
        calls = [visit for tour in tours for visit in (None, *tour.visits)]
        self._legs = fleet.network.legs.take(np.array([0, *(visit.node if visit else 0 for visit in calls)]))
        self._service = [fleet.service_min(visit) if visit else 0.0 for visit in calls]
        self._timetables: dict[tuple[Opening, ...], Timetable] = {}

    def limits(self) -> list[Hashable]:
        """Those first that are the last to give way."""
        turns, calendar = range(len(self._tours)), self._fleet.calendar
        stops = [(turn, place) for turn in turns for place in range(len(self._tours[turn].visits))]
        days_off = sorted({*range(7), *calendar.closed} - set(calendar.working))
        return [
            *((limit, turn) for limit in ("not before", "date") for turn in turns),
            *(("off", day) for day in days_off),
            *((limit, *stop) for limit in ("ready", "days") for stop in stops),
            *("break_after_driving", "break_after_work", "rest"),
            *(limit for turn in turns for limit in self.hours(turn)),
            *("depot", "closes", "max_shift_driving", "max_shift", "max_duration"),
            *("max_trips", "max_driving", "max_work", "max_shifts"),
        ]

    def hours(self, turn: int) -> list[Hashable]:
        return [("hours", turn, place) for place in range(len(self._tours[turn].visits))]

    def timed(self, leeway: Leeway) -> list[Timed] | None:
        truck = self._truck._replace(max_duration=inf) if "max_duration" in leeway else self._truck
        counts = [1 + len(tour.visits) for tour in self._tours]
        timeline = timeline_of(truck, self._legs, self._service, self._timetable(leeway), counts)
        if timeline is None:
            return None
        steps = defaultdict(list)
        for row in timeline.activities:
            if row.stop or row.kind != "service":
                steps[row.route].append(Step(row.kind, max(row.stop - 1, 0), row.start, row.end))
        trips = (tour.on(self._vehicle) for tour in self._tours)
        return [
            from_steps(trip, steps[turn], len(timeline.shifts), self._fleet)
            for turn, trip in enumerate(trips)
        ]

    def _timetable(self, leeway: Leeway) -> Timetable:
        openings = []
        for turn, tour in enumerate(self._tours):
            openings.append(self._departure(turn, leeway))
            openings += [
                self._opening(visit, (turn, place), leeway) for place, visit in enumerate(tour.visits)
            ]
        if (key := tuple(openings)) not in self._timetables:
            self._timetables[key] = solver_timetable(openings, [self._truck], self._fleet.calendar)
        timetable = self._timetables[key]
        if "depot" in leeway:  # It still opens when it does.
            timetable = replace(timetable, hours=timetable.hours.copy())
            timetable.hours[0, :, :, 1] = inf
        eased = {name: getattr(timetable, name) + leeway.get(name, 0) for name in _CEILINGS}
        shifts = np.array([[self._shift(day, leeway) for day in range(7)]])
        return replace(timetable, shifts=shifts, rest=max(timetable.rest - leeway.get("rest", 0), 0), **eased)

    def _departure(self, turn: int, leeway: Leeway) -> Opening:
        day, truck = self._tours[turn].day, self._truck
        if day is None or ("not before", turn) in leeway:
            return Opening((ALWAYS,) * 7)
        spans: list[Spans] = [ALWAYS if ("date", turn) in leeway else ()] * 7
        if ("date", turn) not in leeway:
            if 0 <= day < 7:
                spans[day] = ((0.0, DAY - 1),)
            if 0 < day <= 7 and (DAY < truck.closes < inf or truck.opens >= DAY / 2):
                spans[day - 1] = ((DAY, 2 * DAY - 1),)
        return Opening(tuple(spans), DAY * min(max(day, 0), 6))

    def _opening(self, visit: Visit, stop: tuple[int, int], leeway: Leeway) -> Opening:
        calendar = self._fleet.any_day
        limits = calendar.limits(visit)
        limits = limits._replace(dates=None) if ("days", *stop) in leeway else limits
        spans, release = calendar.opening(limits)
        if late := leeway.get(("hours", *stop)):
            any_hour = calendar.opening(limits._replace(hours=frozenset())).spans
            spans = tuple(_closing_later(*pair, late) for pair in zip(spans, any_hour, strict=True))
        return Opening(spans, 0.0 if ("ready", *stop) in leeway else release)

    def _shift(self, day: int, leeway: Leeway) -> Span:
        calendar = self._fleet.calendar
        if day not in calendar.working and ("off", day) not in leeway:
            return inf, inf
        holidays = (DAY * (off - day) for off in calendar.closed if off > day and ("off", off) not in leeway)
        closes = inf if "closes" in leeway else self._truck.closes
        return min(self._truck.opens, DAY - 1), min([closes, *holidays])


def _closing_later(spans: Spans, whole_day: Spans, late: float) -> Spans:
    """A truck still waits for the dealer to open, but is served after it has closed for the day."""
    if not spans:
        return whole_day and ((whole_day[0][0], inf),)
    today = [span for span in spans if span[0] < DAY] or spans[:1]
    return *today[:-1], (today[-1][0], today[-1][1] + late)
