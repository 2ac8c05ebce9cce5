"""Write trips down as the rows that a run stores."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import count
from math import ceil, fsum

from tasks.demand.book import Obstacle
from tasks.routing.fleet import Fleet
from tasks.routing.job import DepotJob, DepotPlan
from tasks.routing.timetable import Timetable, timetable
from tasks.routing.visits import Trip, Visit, total_volume
from tasks.warehouse.rows import Delivery, Route, Solve, Stop, Unplanned


@dataclass(frozen=True)
class Outcome:
    """What became of one batch."""

    day: date | None
    product_id: str | None
    trips: list[Trip]
    left_out: list[tuple[Visit, Obstacle]]
    baseline: list[Trip] | None
    """The savings method's trips for the same orders."""
    iterations: int
    seconds: float


def record(outcomes: list[Outcome], job: DepotJob, fleet: Fleet) -> DepotPlan:
    plan, new_ids = DepotPlan(), _new_route_ids(job)
    for outcome in outcomes:
        for trip in sorted(outcome.trips, key=lambda trip: min(visit.node for visit in trip.visits)):
            times = timetable(trip, fleet)
            route = _route(trip.route_id or next(new_ids), trip, times, outcome.day, job, fleet)
            plan.routes.append(route)
            plan.stops.extend(_stops(route, trip, times, job, fleet))
            plan.deliveries.extend(_deliveries(route, trip))
        plan.unplanned.extend(_unplanned(outcome.left_out))
        plan.solves.append(_solve(outcome, job, fleet))
    return plan


def _new_route_ids(job: DepotJob) -> Iterator[str]:
    """The depot and a number. The id of a kept plan's route is never given to another."""
    last = max((int(route.route_id.rpartition("-")[2]) for route in job.kept.routes), default=0)
    return (f"{job.demand.depot.depot_id}-{number:03}" for number in count(last + 1))


def _route(
    route_id: str, trip: Trip, times: Timetable, day: date | None, job: DepotJob, fleet: Fleet
) -> Route:
    truck = fleet.trucks[trip.vehicle]
    return Route(
        depot_id=job.demand.depot.depot_id,
        route_id=route_id,
        network_id=job.network.network_id,
        delivery_date=day,
        vehicle_type=truck.row.vehicle_type,
        stop_count=len(trip.visits),
        load=_tidy(fsum(visit.load for visit in trip.visits)),
        capacity=truck.row.capacity,
        volume=total_volume(visit.volume for visit in trip.visits),
        volume_capacity=truck.row.volume,
        distance_km=times.distance,
        return_km=times.leg_km[-1],
        departure_min=round(times.departure, 9),
        return_min=round(times.back, 9),
        driving_min=fsum(times.leg_min),
        service_min=fsum(map(fleet.service_min, trip.visits)),
        waiting_min=round(fsum(call.start - call.arrival for call in times.calls), 9),
        duration_min=round(times.duration, 9),
        cost=truck.cost(times.distance, times.duration),
    )


def _stops(route: Route, trip: Trip, times: Timetable, job: DepotJob, fleet: Fleet) -> Iterator[Stop]:
    sites = job.network.sites
    for sequence, visit, call, leg_km in zip(count(1), trip.visits, times.calls, times.leg_km):
        yield Stop(
            depot_id=route.depot_id,
            route_id=route.route_id,
            sequence=sequence,
            dealer_id=visit.parts[0].order.dealer_id,
            lat=float(sites.lat[visit.node]),
            lon=float(sites.lon[visit.node]),
            load=_tidy(visit.load),
            volume=visit.volume,
            leg_km=leg_km,
            direct_km=fleet.out_km[visit.node],
            arrival_min=round(call.arrival, 9),
            start_min=round(call.start, 9),
            departure_min=round(call.departure, 9),
        )


def _deliveries(route: Route, trip: Trip) -> Iterator[Delivery]:
    for sequence, visit in enumerate(trip.visits, 1):
        for part in visit.parts:
            yield Delivery(
                depot_id=route.depot_id,
                route_id=route.route_id,
                sequence=sequence,
                order_id=part.order.order_id,
                dealer_id=part.order.dealer_id,
                product_id=part.order.product_id,
                quantity=part.quantity,
                load=_tidy(part.load),
                volume=part.volume,
            )


def _unplanned(left_out: list[tuple[Visit, Obstacle]]) -> list[Unplanned]:
    quantities = defaultdict(list)
    for visit, obstacle in left_out:
        for part in visit.parts:
            quantities[part.order, obstacle].append(part.quantity)
    rows = [obstacle.leave_out(order, fsum(parts)) for (order, obstacle), parts in quantities.items()]
    return sorted(rows, key=lambda row: row.order_id)


def _solve(outcome: Outcome, job: DepotJob, fleet: Fleet) -> Solve:
    baseline = [(fleet.trucks[trip.vehicle], timetable(trip, fleet)) for trip in outcome.baseline or ()]
    costs = [truck.cost(times.distance, times.duration) for truck, times in baseline]
    has_baseline = outcome.baseline is not None
    return Solve(
        depot_id=job.demand.depot.depot_id,
        network_id=job.network.network_id,
        delivery_date=outcome.day,
        product_id=outcome.product_id,
        iterations=outcome.iterations,
        seconds=outcome.seconds,
        fewest_routes=_fewest_routes([visit for trip in outcome.trips for visit in trip.visits], fleet),
        savings_cost=fsum(costs) if has_baseline else None,
        savings_distance_km=fsum(times.distance for _, times in baseline) if has_baseline else None,
    )


def _fewest_routes(visits: list[Visit], fleet: Fleet) -> int:
    """How many of the largest trucks hold the delivered load, and the delivered volume."""
    if not visits:
        return 0
    by_load = [(truck.row.capacity, truck.available) for truck in fleet.trucks]
    by_volume = [(truck.volume, truck.available) for truck in fleet.trucks]
    load, volume = fsum(visit.load for visit in visits), fsum(visit.volume or 0 for visit in visits)
    return max(1, _trucks_to_hold(load, by_load), _trucks_to_hold(volume, by_volume))


def _trucks_to_hold(amount: float, sizes: list[tuple[float, float]]) -> int:
    needed = 0
    for size, available in sorted(sizes, reverse=True):
        if (enough := ceil(round(amount / size, 9))) <= available:
            return needed + enough
        needed, amount = needed + int(available), amount - size * available
    return needed


def _tidy(amount: float) -> float:
    """Without floating point's last digits, so that a full truck's load equals its capacity in SQL."""
    return float(f"{amount:.12g}")
