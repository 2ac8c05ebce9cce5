"""Plan one depot's week, a batch of visits at a time."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from time import perf_counter

from solver.options import Options
from solver.problem import Solution
from tasks.routing.fleet import Fleet
from tasks.routing.full_loads import FLEET_FULL, cut_loads, load_idle_trucks
from tasks.routing.job import DepotJob, DepotPlan
from tasks.routing.keep import restore_trips
from tasks.routing.problem import build_problem
from tasks.routing.record import Outcome, record
from tasks.routing.search import run_savings, starting_from, trips_of
from tasks.routing.visits import Part, Trip, Visit, pool
from tasks.solver_call import options_for, run_method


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
        yield from [whole_day] if fleet.is_limited else _by_product(whole_day)


def _by_product(batch: Batch) -> list[Batch]:
    batches: dict[str | None, Batch] = {}
    for product_id in {v.product_id for v in batch.visits} | {t.visits[0].product_id for t in batch.kept}:
        batches[product_id] = Batch(batch.day, product_id, [], [])
    for trip in batch.kept:
        batches[trip.visits[0].product_id].kept.append(trip)
    for visit in batch.visits:
        batches[visit.product_id].visits.append(visit)
    return sorted(batches.values(), key=lambda each: each.product_id or "")


def _plan_batch(batch: Batch, job: DepotJob, fleet: Fleet, options: Options) -> Outcome:
    loads = cut_loads(batch.visits, fleet, fleet.idle([trip.vehicle for trip in batch.kept]))
    visits = [visit for trip in batch.kept for visit in trip.visits]
    visits += sorted(loads.to_route, key=lambda visit: visit.node)
    solution, seconds = Solution(()), 0.0
    baseline: Solution | None = solution
    if visits:
        problem, started = build_problem(visits, fleet), perf_counter()
        solution = run_method(problem, job.settings.solver, starting_from(batch.kept, options))
        seconds, baseline = perf_counter() - started, run_savings(problem)
    trips = loads.direct + trips_of(solution, visits, batch.kept)
    unserved = [(visits[stop - 1], FLEET_FULL) for stop in solution.unserved]
    last = load_idle_trucks(loads.left_out + unserved, fleet, fleet.idle([trip.vehicle for trip in trips]))
    return Outcome(
        day=batch.day,
        product_id=batch.product_id,
        trips=trips + last.direct,
        left_out=last.left_out,
        baseline=loads.direct + trips_of(baseline, visits, []) if baseline else None,
        iterations=solution.iterations,
        seconds=seconds,
    )
