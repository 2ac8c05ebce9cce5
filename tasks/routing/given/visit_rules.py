"""Whether a dealer that is visited several times gets equal shares on one of its sets of days."""

from collections import defaultdict
from collections.abc import Iterable
from math import fsum, inf
from typing import NamedTuple

from tasks.common.weekdays import WEEKDAYS, DaySet, format_days
from tasks.demand.given.routes import grouped
from tasks.routing.given.breaches import Breach, Breaches, is_over
from tasks.routing.given.fleet import GivenFleet
from tasks.routing.given.hour_rules import day_and_time, dealer_spans
from tasks.routing.patterns import visit_sets
from tasks.routing.spans import DAY
from tasks.routing.timing import Timed
from tasks.routing.visits import Visit
from tasks.warehouse.rows import Order


class Stop(NamedTuple):
    route_id: str
    place: int
    visit: Visit
    day: int
    """Of its service, from 0 for Monday."""


def stops_by_node(routes: Iterable[Timed]) -> dict[int, list[Stop]]:
    stops = (
        Stop(timed.trip.route_id or "", place, visit, day_and_time(call.start)[0])
        for timed in routes
        for place, (visit, call) in enumerate(zip(timed.trip.visits, timed.calls, strict=True))
    )
    return grouped(stops, lambda stop: stop.visit.node)


def visit_breaches(routes: list[Timed], fleet: GivenFleet) -> Breaches:
    for node, stops in stops_by_node(routes).items():
        if fault := visit_fault(stops, fleet):
            visited = ", ".join(WEEKDAYS[day] for day in sorted({stop.day % 7 for stop in stops}))
            due = format_days(visit_sets(node, fleet))
            detail = f"{fault.format(visited)}, and is to get equal shares on {due}."
            yield Breach(stops[-1].route_id, fleet.dealers[node - 1].dealer_id, "visits", None, detail)


def visit_fault(stops: list[Stop], fleet: GivenFleet) -> str | None:
    """Of one dealer's stops: words with a gap for their days."""
    node, days = stops[0].visit.node, {stop.day % 7 for stop in stops}
    sets, orders = visit_sets(node, fleet), fleet.orders.get(fleet.dealers[node - 1].dealer_id)
    if not (sets and orders):
        return None
    if not (begun := [each for each in sets if days.issubset(each)]):
        return "It is visited on {}"
    if not _is_plain(orders, stops):
        return None
    if len(days) < _visits_due(orders, begun, fleet):
        return "It is visited only on {}"
    return None if _are_level(stops, orders) else "It gets unequal shares on {}"


def _is_plain(orders: list[Order], stops: list[Stop]) -> bool:
    """Whether trucks carry all of the orders, and none has days or hours of its own."""
    carried = defaultdict(list)
    for order, quantity in (part for stop in stops for part in stop.visit.parts):
        carried[order].append(quantity)
    limits = (limit for row in orders for limit in (row.earliest, row.due, row.opens, row.closes))
    is_short = any(row.quantity - fsum(carried[row]) > 5e-10 * row.quantity for row in orders)
    return not is_short and all(limit is None for limit in limits)


def _visits_due(orders: list[Order], sets: list[DaySet], fleet: GivenFleet) -> float:
    dealer, calendar = fleet.dealers[fleet.node_of[orders[0].dealer_id] - 1], fleet.calendar
    hours = {day: dealer_spans(dealer, calendar.date_of(day), fleet) for day in calendar.working}
    possible = {day for day in hours if any(opens < DAY - 1 and closes > 0 for opens, closes in hours[day])}
    ways = grouped(orders, lambda order: order.is_return).values()
    units = max(sum(inf if order.quantity % 1 else order.quantity for order in way) for way in ways)
    return min(units, *(len(possible.intersection(days)) for days in sets))


def _are_level(stops: list[Stop], orders: list[Order]) -> bool:
    for is_return in (None, True):
        totals = {stop.day: 0.0 for stop in stops}
        for stop in stops:
            parts = (part for part in stop.visit.parts if part.order.order_id)
            totals[stop.day] += fsum(part.quantity for part in parts if part.order.is_return == is_return)
        unit = any(order.quantity % 1 == 0 for order in orders if order.is_return == is_return)
        if is_over(max(totals.values()), min(totals.values()) + unit):
            return False
    return True
