"""Write what became of a depot's batches down as the rows that a run stores."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import count
from math import ceil, fsum, inf

from tasks.routing.carrier import Shipment
from tasks.routing.fleet import Fleet
from tasks.routing.hopeless import LeftOut
from tasks.routing.job import DepotJob, DepotPlan
from tasks.routing.route_rows import Writer
from tasks.routing.timing import Timed, costs
from tasks.routing.visits import Visit
from tasks.routing.weeks import total_cost
from tasks.warehouse.rows import Solve, Unplanned


@dataclass(frozen=True)
class Outcome:
    """What became of one batch."""

    day: date | None
    product_id: str | None
    weeks: list[list[Timed]]
    """Each truck's trips, in the order driven."""
    shipments: list[Shipment]
    left_out: LeftOut
    baseline: list[list[Timed]] | None = None
    """The savings method's trips for the same orders."""
    iterations: int = 0
    seconds: float = 0.0


def record(outcomes: list[Outcome], job: DepotJob, fleet: Fleet) -> DepotPlan:
    writer, new_ids = Writer(job, fleet), _new_route_ids(job)
    for outcome in outcomes:
        priced = [pair for week in outcome.weeks for pair in zip(week, costs(week, fleet), strict=True)]
        for timed, cost in sorted(priced, key=lambda pair: _place_in_line(pair[0])):
            writer.add_route(timed.trip.route_id or next(new_ids), timed, cost, outcome.day)
        for visit, route_id in sorted(outcome.shipments, key=lambda shipment: shipment.visit.node):
            writer.add_shipment(route_id or next(new_ids), visit, outcome.day)
        writer.plan.unplanned.extend(_unplanned(outcome.left_out))
        writer.plan.solves.append(_solve(outcome, job, fleet))
    writer.plan.timeline.sort(key=lambda row: row.truck_id)
    return writer.plan


def _place_in_line(timed: Timed) -> tuple[float, float]:
    """Under a timetable, routes are numbered as they leave."""
    return (timed.departure, timed.back) if timed.steps else (min(each.node for each in timed.trip.visits), 0)


def _new_route_ids(job: DepotJob) -> Iterator[str]:
    """The depot and a number. The id of a kept plan's route is never given to another."""
    numbers = (route.route_id.rpartition("-")[2] for route in job.kept.routes)
    last = max((int(number) for number in numbers if number.isdecimal()), default=0)
    return (f"{job.demand.depot.depot_id}-{number:03}" for number in count(last + 1))


def _unplanned(left_out: LeftOut) -> list[Unplanned]:
    quantities = defaultdict(list)
    for visit, obstacle in left_out:
        for part in visit.parts:
            quantities[part.order, obstacle].append(part.quantity)
    rows = [obstacle.leave_out(order, fsum(parts)) for (order, obstacle), parts in quantities.items()]
    return sorted(rows, key=lambda row: row.order_id)


def _solve(outcome: Outcome, job: DepotJob, fleet: Fleet) -> Solve:
    baseline = outcome.baseline
    distances = [timed.distance for week in baseline or () for timed in week]
    visits = [visit for week in outcome.weeks for timed in week for visit in timed.trip.visits]
    return Solve(
        depot_id=job.demand.depot.depot_id,
        network_id=job.network.network_id,
        delivery_date=outcome.day,
        product_id=outcome.product_id,
        iterations=outcome.iterations,
        seconds=outcome.seconds,
        fewest_routes=_fewest_routes(visits, fleet),
        savings_cost=None if baseline is None else total_cost(baseline, fleet),
        savings_distance_km=None if baseline is None else fsum(distances),
    )


def _fewest_routes(visits: list[Visit], fleet: Fleet) -> int:
    """How many of the largest trucks hold the load and the volume that go out, and those that come back."""
    if not visits:
        return 0
    routes = [inf if fleet.settings.timetable else truck.available for truck in fleet.trucks]
    by_load = list(zip((truck.row.capacity for truck in fleet.trucks), routes, strict=True))
    by_volume = list(zip((truck.volume for truck in fleet.trucks), routes, strict=True))
    amounts = [(visit.load, visit.pickup, visit.volume or 0, visit.pickup_volume or 0) for visit in visits]
    load, pickup, volume, pickup_volume = map(fsum, zip(*amounts, strict=True))
    return max(
        1, _trucks_to_hold(max(load, pickup), by_load), _trucks_to_hold(max(volume, pickup_volume), by_volume)
    )


def _trucks_to_hold(amount: float, sizes: list[tuple[float, float]]) -> int:
    needed = 0
    for size, available in sorted(sizes, reverse=True):
        if (enough := ceil(round(amount / size, 9))) <= available:
            return needed + enough
        needed, amount = needed + int(available), amount - size * available
    return needed
