"""An earlier plan's rows, gathered by truck and route."""

from collections import defaultdict
from collections.abc import Callable
from datetime import date, datetime
from typing import NamedTuple

from tasks.routing.carrier import CARRIER
from tasks.routing.hours import Calendar
from tasks.routing.job import DepotPlan
from tasks.warehouse.rows import Activity, Route


class EarlierStop(NamedTuple):
    dealer_id: str
    product_id: str | None
    """Of its first order."""
    goods: list[tuple[str, bool, float]]
    """Each an order's id, whether it is a return, and a quantity."""
    day: int | None
    shift: int | None
    """The days of its service and of its shift, where both plans have a timetable."""


class EarlierRoute(NamedTuple):
    row: Route
    stops: list[EarlierStop]


class Earlier(NamedTuple):
    trucks: list[list[EarlierRoute]]
    """Each truck's routes in the order driven. With no timetable, each route has a truck."""
    shipments: list[EarlierRoute]

    def only(self, is_wanted: Callable[[EarlierRoute], bool]) -> "Earlier":
        trucks = (list(filter(is_wanted, routes)) for routes in self.trucks)
        return Earlier([routes for routes in trucks if routes], list(filter(is_wanted, self.shipments)))

    def days_by_dealer(self) -> dict[str, set[int | None]]:
        days = defaultdict(set)
        for routes in [*self.trucks, self.shipments]:
            for stop in (stop for route in routes for stop in route.stops):
                days[stop.dealer_id].add(stop.day)
        return days


def read_earlier(plan: DepotPlan, calendar: Calendar) -> Earlier:
    stops, trucks, shipments = _stops_by_route(plan, calendar), defaultdict(list), []
    for row in sorted(plan.routes, key=lambda row: row.departs_at or datetime.min):
        route = EarlierRoute(row, stops[row.route_id])
        if row.vehicle_type == CARRIER and not row.capacity:
            shipments.append(route)
        else:
            trucks[(row.truck_id,) if row.departs_at and calendar.rules else row.route_id].append(route)
    return Earlier(list(trucks.values()), shipments)


def _stops_by_route(plan: DepotPlan, calendar: Calendar) -> dict[str, list[EarlierStop]]:
    def day_of(when: date | None) -> int | None:
        return calendar.day_of(when) if when and calendar.rules else None

    dates = {(stop.route_id, stop.sequence): stop.delivery_date for stop in plan.stops}
    shifts, rows = _shift_dates(plan.timeline), defaultdict(list)
    for is_return, table in enumerate([plan.deliveries, plan.collections]):
        for row in table:
            rows[row.route_id, row.sequence].append((row, bool(is_return)))
    stops = defaultdict(list)
    for key in sorted(rows):
        first = rows[key][0][0]
        goods = [(row.order_id, is_return, row.quantity) for row, is_return in rows[key]]
        days = day_of(dates.get(key)), day_of(shifts.get(key))
        stops[first.route_id].append(EarlierStop(first.dealer_id, first.product_id, goods, *days))
    return stops


def _shift_dates(timeline: list[Activity]) -> dict[tuple[str, int], date]:
    """By route and sequence. A shift starts after a rest, and with a route that no reload precedes."""
    routes = defaultdict(list)
    for row in sorted(timeline, key=lambda row: (row.truck_id, row.starts_at, row.ends_at)):
        routes[row.route_id].append(row)
    dates, shift = {}, date.min
    for route_id, rows in routes.items():
        if all(row.activity != "reload" for row in rows):
            shift = rows[0].starts_at.date()
        sequence = 0
        for row in rows:
            if row.activity == "rest":
                shift = row.ends_at.date()
            elif row.activity == "service":
                sequence += 1
                dates[route_id, sequence] = shift
    return dates
