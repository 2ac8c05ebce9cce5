"""The searches that one batch gets, and the best of their plans.

Each search gets all of the budget's iterations, and a part of its seconds.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from math import fsum

from solver.options import Options
from tasks.routing.carrier import Shipment, gathered, price, tariff
from tasks.routing.fleet import Fleet
from tasks.routing.full_loads import load_idle_trucks
from tasks.routing.layout import Layout, lay_out
from tasks.routing.search import Found, search
from tasks.routing.solver_call import stretch
from tasks.routing.trucks import Garage
from tasks.routing.visits import Need, Trip, by_truck, tidy
from tasks.routing.weeks import timed_weeks, total_cost, with_stops_joined

UNCUT_SHARE = 0.1
"""Of the seconds, under `split = "any"`. A search that cuts nothing is many times quicker."""
GLANCE_SHARE = 0.01
GLANCE_ITERATIONS = 1000
"""Of a search that only tells whether the fleet may be short."""


def best_plan(kept: list[Trip], needs: list[Need], fleet: Fleet, options: Options) -> Found:
    """Under `split = "any"` the default's plan competes too, so that the freedom to cut costs nothing."""
    if fleet.settings.plan.split == "any":
        plans = [
            *_plans(kept, needs, fleet.cutting_only_oversize(), stretch(options, 0, UNCUT_SHARE)),
            *_plans(kept, needs, fleet, stretch(options, UNCUT_SHARE, 1)),
        ]
    else:
        plans = list(_plans(kept, needs, fleet, options))
    if len(plans) == 1:
        return plans[0]
    levels = {part.priority for need in needs for visit in need[0] for part in visit.parts}
    best = min(plans, key=lambda found: _rank(found, sorted(levels, reverse=True), fleet))
    return replace(
        best,
        baseline=None if best.answer.left else plans[0].baseline,
        iterations=sum(found.iterations for found in plans),
        seconds=fsum(found.seconds for found in plans),
    )


def _plans(kept: list[Trip], needs: list[Need], fleet: Fleet, options: Options) -> Iterator[Found]:
    """If the fleet turns out short, a second, slower search judges by order and not by stop."""
    layout = lay_out(kept, needs, fleet)
    may_be_short = fleet.is_limited and fleet.settings.solver.method == "auto"
    if not may_be_short or (freer := lay_out(kept, needs, fleet, is_short=True)) == layout:
        yield _plan(layout, fleet, options)[0]
        return
    start, end = _first_stretch(layout, fleet, options)
    first, was_short = _plan(layout, fleet, stretch(options, start, end))
    yield first
    if was_short:
        yield _plan(freer, fleet, stretch(options, end, 1))[0]


def _first_stretch(layout: Layout, fleet: Fleet, options: Options) -> tuple[float, float]:
    """Half of the seconds are saved for a second search, unless a glance shows that all can be served."""
    if options.seconds is None:
        return 0, 1
    glance = replace(stretch(options, 0, GLANCE_SHARE), iterations=GLANCE_ITERATIONS)
    is_short = layout.left or search(layout, fleet, glance).answer.left
    return GLANCE_SHARE, 0.5 if is_short else 1 - GLANCE_SHARE


def _plan(layout: Layout, fleet: Fleet, options: Options) -> tuple[Found, bool]:
    """Search, and send idle trucks with what is left. Also returns whether the search left anything."""
    found = search(layout, fleet, options)
    trips, _, left = found.answer
    last, still_left = load_idle_trucks(layout.left + left, Garage(fleet.trucks, trips), fleet)
    trips = [trip for week in by_truck(trips + last) for trip in with_stops_joined(week, fleet)]
    answer = found.answer._replace(trips=trips, left=still_left)
    return replace(found, answer=answer, baseline=None if last else found.baseline), bool(layout.left + left)


def _rank(found: Found, levels: list[float], fleet: Fleet) -> list[float]:
    """The load left of each priority, from the highest; then the cost, the trucks and the stops."""
    trips, shipped, left = found.answer
    shipments, loads = list(map(Shipment, shipped)), defaultdict(list)
    for order in (order for visit in left for order in visit.each_part()):
        if tariff(order, fleet):
            shipments.append(Shipment(order))
        else:
            loads[order.priority].append(order.handled)
    weeks = timed_weeks(trips, fleet)
    cost = total_cost(weeks, fleet) + fsum(price(visit, fleet) for visit, _ in gathered(shipments, fleet))
    ties = len(weeks) if fleet.calendar.rules else 0, sum(len(trip.visits) for trip in trips)
    return [*(tidy(fsum(loads[level])) for level in levels), tidy(cost), *ties]
