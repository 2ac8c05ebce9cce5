"""Plan the visits that can share a truck or compete for one."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date
from math import fsum

from solver.options import Options
from tasks.routing.carrier import Shipment, gathered, price, tariff
from tasks.routing.earlier import Earlier
from tasks.routing.fleet import Fleet
from tasks.routing.full_loads import load_idle_trucks
from tasks.routing.hopeless import TOO_LARGE, LeftOut, set_aside
from tasks.routing.keep import restore, with_earlier_ids
from tasks.routing.layout import Layout, lay_out
from tasks.routing.patterns import needs_of
from tasks.routing.reasons import explain
from tasks.routing.record import Outcome
from tasks.routing.search import Found, search
from tasks.routing.trucks import Garage
from tasks.routing.visits import Need, Trip, Visit, by_truck, tidy
from tasks.routing.weeks import timed_weeks, total_cost, with_stops_joined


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
    found = _best_plan(kept, needs, fleet, options)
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


def _best_plan(kept: list[Trip], needs: list[Need], fleet: Fleet, options: Options) -> Found:
    """If the fleet turns out short, a second, slower search judges by order and not by stop."""
    layout = lay_out(kept, needs, fleet)
    first, was_short = _plan(layout, fleet, options)
    if not (was_short and fleet.is_limited and fleet.settings.solver.method == "auto"):
        return first
    if (freer := lay_out(kept, needs, fleet, is_short=True)) == layout:
        return first
    second, _ = _plan(freer, fleet, replace(options, on_progress=lambda _: options.on_progress(1.0)))
    levels = sorted(
        {part.priority for need in needs for visit in need[0] for part in visit.parts}, reverse=True
    )
    best = min(first, second, key=lambda found: _rank(found, levels, fleet))
    return replace(
        best, iterations=first.iterations + second.iterations, seconds=first.seconds + second.seconds
    )


def _plan(layout: Layout, fleet: Fleet, options: Options) -> tuple[Found, bool]:
    """Search, and send idle trucks with what is left. Also returns whether the search left anything."""
    found = search(layout, fleet, options)
    trips, _, left = found.answer
    last, still_left = load_idle_trucks(layout.left + left, Garage(fleet.trucks, trips), fleet)
    trips = [trip for week in by_truck(trips + last) for trip in with_stops_joined(week, fleet)]
    answer = found.answer._replace(trips=trips, left=still_left)
    return replace(found, answer=answer, baseline=None if last else found.baseline), bool(layout.left + left)


def _rank(found: Found, levels: list[float], fleet: Fleet) -> list[float]:
    """The load left of each priority, from the highest, and then the cost."""
    left = defaultdict(list)
    for part in (part for visit in found.answer.left for part in visit.parts):
        left[part.priority].append(part.load)
    cost = total_cost(timed_weeks(found.answer.trips, fleet), fleet)
    cost += fsum(price(visit, fleet) for visit in found.answer.shipped)
    return [*(tidy(fsum(left[level])) for level in levels), cost]
