"""Plan one depot's week, a batch of visits at a time."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date

from tasks.routing.batch import Batch, plan_batch
from tasks.routing.earlier import Earlier, read_earlier
from tasks.routing.fleet import Fleet
from tasks.routing.job import DepotJob, DepotPlan
from tasks.routing.record import record
from tasks.routing.solver_call import options_for
from tasks.routing.visits import Part, pool


def plan_depot(job: DepotJob, on_progress: Callable[[float], None] = lambda share: None) -> DepotPlan:
    """Raising from `on_progress` stops the work."""
    fleet = Fleet(job)
    batches = list(_batches(job, fleet))
    total, done, outcomes = sum(len(batch.visits) for batch in batches), 0, []
    for batch in batches:
        share = len(batch.visits) / total
        options = replace(
            options_for(job.settings.solver, share),
            threads=job.threads,
            on_progress=_within(on_progress, done / total, share),
        )
        outcomes.append(plan_batch(batch, fleet, options))
        done += len(batch.visits)
    return record(outcomes, job, fleet)


def _within(on_progress: Callable[[float], None], start: float, width: float) -> Callable[[float], None]:
    return lambda share: on_progress(start + share * width)


def _batches(job: DepotJob, fleet: Fleet) -> Iterator[Batch]:
    """Under a timetable, all days and products share the trucks."""
    rules, timetable, parts_on = job.settings.plan, job.settings.timetable, defaultdict(list)
    for order in job.demand.orders:
        day = order.date if rules.horizon == "day" and not timetable else None
        parts_on[day].append(Part(order, order.quantity))
    earlier = read_earlier(job.kept, fleet.calendar)
    for day in sorted(parts_on, key=str):
        visits = pool(parts_on[day], fleet.node_of, by_product=rules.one_product_per_truck)
        whole_day = Batch(day, None, visits, _of_day(earlier, day))
        is_apart = rules.one_product_per_truck and not (fleet.is_limited or timetable)
        yield from _by_product(whole_day) if is_apart else [whole_day]


def _by_product(batch: Batch) -> Iterator[Batch]:
    visits = defaultdict(list)
    for visit in batch.visits:
        visits[visit.product_id].append(visit)
    for product_id in sorted(visits, key=lambda product_id: product_id or ""):
        yield Batch(batch.day, product_id, visits[product_id], _of_product(batch.earlier, product_id))


def _of_day(earlier: Earlier, day: date | None) -> Earlier:
    return earlier.only(lambda route: day in (None, route.row.delivery_date))


def _of_product(earlier: Earlier, product_id: str | None) -> Earlier:
    return earlier.only(lambda route: route.stops[0].product_id == product_id)
