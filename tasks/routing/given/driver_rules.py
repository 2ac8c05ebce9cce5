"""The rules of the timetable that one truck's timed week breaks."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from tasks.common.weekdays import WEEKDAYS
from tasks.routing.given.breaches import TIME_SLACK, Breach, Breaches, clock, figure, is_over, over_in_all
from tasks.routing.given.fleet import GivenFleet
from tasks.routing.given.hour_rules import day_and_time
from tasks.routing.spans import DAY
from tasks.routing.timing import Timed
from tasks.routing.trucks import Truck
from tasks.settings.timetable import TimetableSettings

_DRIVING, _WORK = ("drive",), ("drive", "service", "reload")


class _Deed(NamedTuple):
    route_id: str
    kind: str
    start: float
    end: float
    is_departure: bool


_Shift = list[_Deed]


def driver_breaches(week: list[Timed], rules: TimetableSettings, fleet: GivenFleet) -> Breaches:
    shifts = _shifts(week)
    for shift in shifts:
        yield from _off_duty(shift, fleet.trucks[week[0].trip.vehicle], rules, fleet)
        yield from _too_much_in_a_day(shift, rules)
    deeds = [deed for shift in shifts for deed in shift]
    driving, work = _minutes(deeds, _DRIVING), _minutes(deeds, _WORK)
    days = [(shift[0].route_id, 1) for shift in shifts]
    yield from over_in_all(
        "max_weekly_driving_min", driving, rules.max_weekly_driving_min, "Its truck drives {} min in the week"
    )
    yield from over_in_all(
        "max_weekly_work_min", work, rules.max_weekly_work_min, "Its truck works {} min in the week"
    )
    yield from over_in_all("max_weekly_shifts", days, rules.max_weekly_shifts, "Its truck works {} shifts")
    for last, shift in pairwise(shifts):
        if is_over(rules.rest_min, rest := shift[0].start - last[-1].end, TIME_SLACK):
            detail = f"Its driver has rested for {figure(rest)} min, and needs {figure(rules.rest_min)}."
            yield Breach(shift[0].route_id, None, "rest_min", rules.rest_min - rest, detail)


def _shifts(week: list[Timed]) -> list[_Shift]:
    shifts: list[_Shift] = []
    for timed in week:
        for place, (kind, _, start, end) in enumerate(timed.steps):
            if kind == "rest" or (place == 0 and kind != "reload"):
                shifts.append([])
            if kind != "rest":
                shifts[-1].append(_Deed(timed.trip.route_id or "", kind, start, end, place == 0))
    return [shift for shift in shifts if shift]


def _off_duty(shift: _Shift, truck: Truck, rules: TimetableSettings, fleet: GivenFleet) -> Breaches:
    first, last, calendar = shift[0], shift[-1], fleet.calendar
    day, start = day_and_time(first.start)
    if day not in rules.weekdays:
        yield Breach(first.route_id, None, "days", None, f"Trucks do not work on {WEEKDAYS[day % 7]}.")
    for off in calendar.closed:
        if off == day or DAY * day < DAY * off < last.end - TIME_SLACK:
            rule = "closed" if calendar.date_of(off) in rules.closed else "holidays"
            yield Breach(first.route_id, None, rule, None, f"Trucks do not work on {calendar.date_of(off)}.")
    if is_over(truck.opens, start, TIME_SLACK):
        detail = f"Its shift starts at {clock(start)}, and the truck's hours at {clock(truck.opens)}."
        yield Breach(first.route_id, None, "opens", truck.opens - start, detail)
    if is_over(end := last.end - DAY * day, truck.closes, TIME_SLACK):
        detail = f"Its shift ends at {clock(end)}, and the truck's hours at {clock(truck.closes)}."
        yield Breach(last.route_id, None, "closes", end - truck.closes, detail)


def _too_much_in_a_day(shift: _Shift, rules: TimetableSettings) -> Breaches:
    ends = pairwise([shift[0].start, *(deed.end for deed in shift)])
    elapsed = [(deed.route_id, end - start) for deed, (start, end) in zip(shift, ends, strict=True)]
    trips = [(deed.route_id, 1.0) for deed in shift if deed.is_departure]
    totals: list[tuple[str, list[tuple[str, float]], str]] = [
        ("max_shift_min", elapsed, "Its shift lasts {} min"),
        ("max_daily_driving_min", _minutes(shift, _DRIVING), "Its shift has {} min of driving"),
        ("max_trips_per_day", trips, "Its shift has {} trips"),
    ]
    for stretch in _unbroken(shift, rules.break_min):
        totals.append(
            ("break_after_driving_min", _minutes(stretch, _DRIVING), "It has {} min of driving with no break")
        )
        totals.append(
            ("break_after_work_min", _minutes(stretch, _WORK), "It has {} min of work with no break")
        )
    for rule, amounts, words in totals:
        yield from over_in_all(rule, amounts, getattr(rules, rule), words)


def _unbroken(shift: _Shift, break_min: float) -> Iterator[_Shift]:
    stretch: _Shift = []
    for deed in (deed for deed in shift if deed.kind in _WORK and deed.end > deed.start):
        if stretch and deed.start - stretch[-1].end >= break_min - TIME_SLACK:
            yield stretch
            stretch = []
        stretch.append(deed)
    yield stretch


def _minutes(deeds: list[_Deed], kinds: tuple[str, ...]) -> list[tuple[str, float]]:
    return [(deed.route_id, deed.end - deed.start) for deed in deeds if deed.kind in kinds]
