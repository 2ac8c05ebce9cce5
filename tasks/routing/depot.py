"""Plan one depot's week, a batch of visits at a time."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date

from solver.options import Options
from tasks.routing.fleet import Fleet
from tasks.routing.full_loads import FLEET_FULL, cut_loads, load_idle_trucks
from tasks.routing.job import DepotJob, DepotPlan
from tasks.routing.keep import restore_trips
from tasks.routing.record import Outcome, record
from tasks.routing.search import search
from tasks.routing.solver_call import options_for
from tasks.routing.visits import Part, Trip, Visit, pool


@dataclass(frozen=True)
class Batch:
    """Visits that are searched together, because they can share a truck or compete for one."""

    day: date | None
    product_id: str | None
    kept: list[Trip]
    visits: list[Visit]

    @property
    def size(self) -> int:
        return len(self.visits) + sum(len(trip.visits) for trip in self.kept)


def plan_depot(job: DepotJob, on_progress: Callable[[float], None] = lambda share: None) -> DepotPlan:
    """Raising from `on_progress` stops the work."""
    fleet = Fleet(job)
    batches = list(_batches(job, fleet))
    total, done, outcomes = sum(batch.size for batch in batches), 0, []
    for batch in batches:
        options = replace(
            options_for(job.settings.solver, batch.size / total),
            threads=job.threads,
            on_progress=_within(on_progress, done / total, batch.size / total),
        )
        outcomes.append(_plan_batch(batch, job, fleet, options))
        done += batch.size
    return record(outcomes, job, fleet)


def _within(on_progress: Callable[[float], None], start: float, width: float) -> Callable[[float], None]:
    return lambda share: on_progress(start + share * width)


def _batches(job: DepotJob, fleet: Fleet) -> Iterator[Batch]:
    rules, parts_on = job.settings.plan, defaultdict(list)
    for order in job.demand.orders:
        parts_on[order.date if rules.horizon == "day" else None].append(Part(order, order.quantity))
    for day in sorted(parts_on, key=str):
        visits = pool(parts_on[day], fleet.node_of, by_product=rules.one_product_per_truck)
        earlier = [route for route in job.kept.routes if route.delivery_date == day]
        kept, visits = restore_trips(earlier, job.kept.deliveries, visits, fleet)
        whole_day = Batch(day, None, kept, visits)
        yield from ([whole_day] if fleet.is_limited else _by_product(whole_day))


def _by_product(batch: Batch) -> list[Batch]:
    kept, visits = defaultdict(list), defaultdict(list)
    for trip in batch.kept:
        kept[trip.visits[0].product_id].append(trip)
    for visit in batch.visits:
        visits[visit.product_id].append(visit)
    products = sorted(kept.keys() | visits.keys(), key=lambda product_id: product_id or "")
    return [Batch(batch.day, product_id, kept[product_id], visits[product_id]) for product_id in products]


def _plan_batch(batch: Batch, job: DepotJob, fleet: Fleet, options: Options) -> Outcome:
    """Cut full loads, search for routes through the rest, and send idle trucks with what is still left."""
    loads = cut_loads(batch.visits, fleet, fleet.idle(batch.kept))
    to_route = sorted(loads.to_route, key=lambda visit: visit.node)
    found = search(batch.kept, to_route, fleet, job.settings.solver, options)
    trips = loads.direct + found.trips
    left_out = loads.left_out + [(visit, FLEET_FULL) for visit in found.unserved]
    last = load_idle_trucks(left_out, fleet, fleet.idle(trips))
    return Outcome(
        day=batch.day,
        product_id=batch.product_id,
        trips=trips + last.direct,
        left_out=last.left_out,
        baseline=None if found.baseline is None else loads.direct + found.baseline,
        iterations=found.iterations,
        seconds=found.seconds,
    )
