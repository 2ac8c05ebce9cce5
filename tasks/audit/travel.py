"""A route's legs, times and cost."""

from itertools import pairwise
from math import fsum, isfinite

from tasks.audit.case import Case
from tasks.audit.faults import Faults, above, differences
from tasks.warehouse.rows import Route, Stop


def travel_faults(case: Case, route: Route, stops: list[Stop]) -> Faults:
    nodes = [0, *(case.nodes[stop.dealer_id] for stop in stops), 0]
    legs = [case.leg(tail, head) for tail, head in pairwise(nodes)]
    if not all(isfinite(km + minutes) for km, minutes in legs):
        yield "it takes a leg that does not exist."
        return
    clock, service, waiting = route.departure_min, 0.0, 0.0
    for stop, (km, minutes) in zip(stops, legs, strict=False):
        dealer, arrival = case.dealers[stop.dealer_id], clock + minutes
        start = max(arrival, dealer.opens or 0)
        clock = start + case.service(stop)
        service, waiting = service + clock - start, waiting + start - arrival
        yield from above(f"the start at {stop.dealer_id}", start, dealer.closes)
        yield from differences(stop, leg_km=km, arrival_min=arrival, start_min=start, departure_min=clock)
    yield from differences(route, service_min=service, waiting_min=waiting, return_km=legs[-1][0])
    yield from _totals(case, route, fsum(km for km, _ in legs), clock + legs[-1][1])


def _totals(case: Case, route: Route, distance: float, back: float) -> Faults:
    vehicle, duration = case.vehicles[route.vehicle_type], back - route.departure_min
    for hours in (vehicle, case.job.demand.depot):
        yield from above("the opening time", hours.opens or 0, route.departure_min)
        yield from above("the return", back, hours.closes)
    yield from above("the duration", duration, vehicle.max_duration_min)
    cost = vehicle.fixed_cost + vehicle.cost_per_km * distance + vehicle.cost_per_hour * duration / 60
    driving = duration - route.service_min - route.waiting_min
    yield from differences(
        route,
        distance_km=distance,
        return_min=back,
        duration_min=duration,
        driving_min=driving,
        cost=cost,
    )
