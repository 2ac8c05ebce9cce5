"""A route's rows of the timeline agree with its legs, its stops and its own columns."""

from datetime import date
from itertools import pairwise

from tasks.audit.case import Case, Leg, clock, length, minutes_of
from tasks.audit.findings import TIME_SLACK, Faults, differences, is_close
from tasks.warehouse.rows import Activity, Route, Stop

_ON_THE_ROAD = {"drive", "wait", "service", "break", "rest"}


def timeline_faults(case: Case, route: Route) -> Faults:
    rows = case.timelines[route.route_id]
    away = rows[1:] if rows[0].activity == "reload" else rows
    if faults := list(_shape_faults(case, route, rows, away)):
        yield from faults
        return
    day = away[0].starts_at.date()
    if (route.departs_at, route.returns_at, route.delivery_date) != (
        away[0].starts_at,
        away[-1].ends_at,
        day,
    ):
        yield "its departure, return or date is not the timeline's."
    yield from _leg_faults(case, route, away, day)
    yield from differences(
        route,
        TIME_SLACK,
        departure_min=clock(away[0].starts_at, day),
        return_min=clock(away[-1].ends_at, day),
        waiting_min=minutes_of(away, "wait"),
        break_min=minutes_of(away, "break"),
        duration_min=minutes_of(away, "drive", "service", "wait", "break"),
        night_count=sum(row.activity == "rest" for row in away),
    )


def _shape_faults(case: Case, route: Route, rows: list[Activity], away: list[Activity]) -> Faults:
    if any(row.truck_id != route.truck_id for row in rows):
        yield "its timeline is another truck's."
    if any(row.ends_at < row.starts_at for row in rows):
        yield "an activity ends before it starts."
    if any(
        not is_close(clock(b.starts_at, case.monday), clock(a.ends_at, case.monday))
        for a, b in pairwise(rows)
    ):
        yield "its timeline has a gap or an overlap."
    if not {row.activity for row in away} <= _ON_THE_ROAD:
        yield "its timeline has an unknown activity, or a reload on the road."
    served = [row.dealer_id for row in away if row.activity == "service"]
    if served != [stop.dealer_id for stop in case.stops[route.route_id]]:
        yield "the services in its timeline are not its stops."
    elif "rest" in (away[0].activity, away[-1].activity):
        yield "it starts or ends with a night away."


def _leg_faults(case: Case, route: Route, away: list[Activity], day: date) -> Faults:
    stops, legs = iter(case.stops[route.route_id]), iter(case.legs(route))
    drives, arrival = [], away[0].starts_at
    for row in away:
        if row.activity == "drive":
            drives.append(row)
        elif row.activity == "service":
            stop = next(stops)
            yield from _drive_faults(drives, next(legs), stop.dealer_id)
            yield from differences(stop, TIME_SLACK, arrival_min=clock(arrival, day))
            yield from _service_faults(case, stop, row, day)
            drives = []
        if row.activity in ("drive", "service"):
            arrival = row.ends_at
    yield from _drive_faults(drives, next(legs), "the depot")


def _drive_faults(drives: list[Activity], leg: Leg, place: str) -> Faults:
    minutes, km = minutes_of(drives, "drive"), sum(row.distance_km or 0 for row in drives)
    if not is_close(minutes, leg.minutes, TIME_SLACK):
        yield f"it drives to {place} for {minutes:g} minutes, but the leg takes {leg.minutes:g}."
    elif drives and not is_close(km, leg.km, 1e-3):  # A leg that takes no time has no row.
        yield f"its timeline has {km:g} km to {place}, but the leg is {leg.km:g}."


def _service_faults(case: Case, stop: Stop, row: Activity, day: date) -> Faults:
    if not is_close(length(row), service := case.service(stop), TIME_SLACK):
        yield f"it serves {stop.dealer_id} for {length(row):g} minutes, but that takes {service:g}."
    if (stop.starts_at, stop.delivery_date) != (row.starts_at, row.starts_at.date()):
        yield f"the start or the date at {stop.dealer_id} is not the timeline's."
    yield from differences(
        stop, TIME_SLACK, start_min=clock(row.starts_at, day), departure_min=clock(row.ends_at, day)
    )
