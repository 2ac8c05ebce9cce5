"""A route's legs and limits, and its times where there is no timetable."""

from math import fsum, isfinite

from tasks.audit.case import Case
from tasks.audit.findings import TIME_SLACK, Breach, Breaches, Faults, above, differences, is_above, is_close
from tasks.audit.hours import opening_spans
from tasks.warehouse.rows import Route


def leg_faults(case: Case, route: Route) -> Faults:
    legs, stops = case.legs(route), case.stops[route.route_id]
    if not all(isfinite(km + minutes) for km, minutes in legs):
        yield "it takes a leg that does not exist."
        return
    for stop, leg in zip(stops, legs, strict=False):
        yield from differences(stop, leg_km=leg.km)
    yield from differences(
        route,
        distance_km=fsum(leg.km for leg in legs),
        return_km=legs[-1].km,
        driving_min=fsum(leg.minutes for leg in legs),
        service_min=fsum(map(case.service, stops)),
    )


def clock_faults(case: Case, route: Route) -> Faults:
    """With no timetable, a truck stands only to serve, or until a dealer opens."""
    legs, now, waiting = case.legs(route), route.departure_min, 0.0
    if (route.delivery_date is None) == (case.settings.plan.horizon == "day"):
        yield "it should have a date if days are planned one by one, and else none."
        return
    for stop, leg in zip(case.stops[route.route_id], legs, strict=False):
        arrival = start = now + leg.minutes
        if is_above(stop.start_min, arrival):
            openings = (opens for opens, _ in opening_spans(case, stop) if is_close(opens, stop.start_min))
            start = next(openings, arrival)
        now, waiting = start + case.service(stop), waiting + start - arrival
        yield from differences(stop, arrival_min=arrival, start_min=start, departure_min=now)
        if stop.delivery_date != route.delivery_date:
            yield f"its stop at {stop.dealer_id} has another date."
    back = now + legs[-1].minutes
    yield from differences(
        route, waiting_min=waiting, return_min=back, duration_min=back - route.departure_min
    )


def limit_breaches(case: Case, route: Route) -> Breaches:
    vehicle, route_id = case.vehicle(route), route.route_id
    yield from above(route_id, "max_duration_min", route.duration_min, vehicle.max_duration_min, TIME_SLACK)
    if case.settings.timetable:
        yield from above(route_id, "max_nights", route.night_count or 0, case.settings.timetable.max_nights)
        return
    for hours in (vehicle, case.depot):
        if is_above(opens := hours.opens or 0, route.departure_min):
            yield Breach(route_id, None, "opens", opens - route.departure_min)
        yield from above(route_id, "closes", route.return_min, hours.closes)
