"""Plan the visits that can share a truck or compete for one."""

from dataclasses import dataclass
from datetime import date

from solver.options import Options
from tasks.routing.attempts import best_plan
from tasks.routing.carrier import Shipment, gathered, tariff
from tasks.routing.earlier import Earlier
from tasks.routing.fleet import Fleet
from tasks.routing.hopeless import TOO_LARGE, LeftOut, set_aside
from tasks.routing.keep import restore, with_earlier_ids
from tasks.routing.patterns import needs_of
from tasks.routing.reasons import explain
from tasks.routing.record import Outcome
from tasks.routing.visits import Visit
from tasks.routing.weeks import timed_weeks


@dataclass(frozen=True)
class Batch:
    day: date | None
    product_id: str | None
    visits: list[Visit]
    """One for each dealer, or for each dealer and product."""
    earlier: Earlier


def plan_batch(batch: Batch, fleet: Fleet, options: Options) -> Outcome:
    visits, hopeless = set_aside(batch.visits, fleet)
    needs, off_days = needs_of(visits, fleet)
    kept, shipments, needs = restore(batch.earlier, needs, fleet)
    found = best_plan(kept, needs, fleet, options)
    trips, shipped, left = found.answer
    left_out: LeftOut = []
    for visit, obstacle in [*hopeless, *explain(off_days + left, trips, fleet)]:
        if obstacle != TOO_LARGE and tariff(visit, fleet):
            shipped = [*shipped, visit]
        else:
            left_out.append((visit, obstacle))
    return Outcome(
        day=batch.day,
        product_id=batch.product_id,
        weeks=timed_weeks(trips, fleet),
        shipments=with_earlier_ids(gathered([*shipments, *map(Shipment, shipped)], fleet), batch.earlier),
        left_out=left_out,
        baseline=None if found.baseline is None or shipped else timed_weeks(found.baseline, fleet),
        iterations=found.iterations,
        seconds=found.seconds,
    )
