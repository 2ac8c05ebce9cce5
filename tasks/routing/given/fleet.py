"""A depot's trucks and calendar for routes that may break the rules, and such a route itself."""

from dataclasses import dataclass, replace
from math import inf

from tasks.common.weekdays import format_days
from tasks.demand.given.routes import GivenRoute, empty_call, grouped
from tasks.routing.fleet import Fleet
from tasks.routing.hours import Calendar, Limits
from tasks.routing.job import DepotJob
from tasks.routing.spans import DAY
from tasks.routing.trucks import Truck, trucks_of
from tasks.routing.visits import Part, Trip, Visit
from tasks.warehouse.rows import Order


@dataclass(frozen=True, eq=False)
class Tour:
    """A given route with its stops in some order."""

    given: GivenRoute
    visits: tuple[Visit, ...]
    day: int | None
    """On which it leaves, from 0 for Monday."""

    def on(self, vehicle: int) -> Trip:
        return Trip(vehicle, self.visits, self.given.route_id)


class _OwnDay(Calendar):
    """With no timetable: a visit has the hours of its route's day, whatever day its orders are for."""

    def limits(self, visit: Visit) -> Limits:
        hours, _, release, _ = super().limits(visit)
        is_later_day = release >= DAY * ((visit.shift or 0) + 1)
        return Limits(hours, None, 0.0 if is_later_day else release, visit.shift)


class GivenFleet(Fleet):
    """Each row of `vehicles` is a type of its own, even one that has no trucks."""

    def __init__(self, job: DepotJob) -> None:
        super().__init__(job)
        self.job, self.depot, self.bans = job, job.demand.depot, set(job.demand.bans)
        self.hours = grouped(job.demand.hours, lambda row: row.dealer_id)
        self.orders = grouped(job.demand.orders, lambda row: row.dealer_id)
        self.names: dict[tuple[int, int], str] = {}
        """Those that the file gives, by type and number."""
        if rules := job.settings.timetable:
            always: dict[str, object] = {
                "days": format_days([day] for day in range(7)),
                "holidays": None,
                "closed": [],
            }
            settings = job.settings.model_copy(update={"timetable": rules.model_copy(update=always)})
            self.any_day = Calendar(replace(job, settings=settings), self.trucks)
            """As if trucks worked on every day."""
        else:
            self.any_day = self.calendar = _OwnDay(job, self.trucks)
        self.trucks = sorted(self._each_row(), key=lambda truck: (truck.row.capacity, truck.volume))

    def truck_id(self, vehicle: int, number: int) -> str | None:
        if (vehicle, number) in self.names:
            return self.names[vehicle, number]
        name = super().truck_id(vehicle, number)
        while name in self.names.values():
            name = f"{name}+"
        return name

    def tour(self, route: GivenRoute) -> Tour:
        has_days = self.settings.timetable or self.settings.plan.horizon == "day"
        day = self.calendar.day_of(route.date) if route.date and has_days else None
        shift = None if self.settings.timetable else day
        visits = (
            Visit(self.node_of[stop.dealer_id], None, (), shift=shift).holding(
                Part(*pair) for pair in (stop.goods or {empty_call(stop.dealer_id): 1.0}).items()
            )
            for stop in route.stops
        )
        return Tour(route, tuple(visits), day)

    def _each_row(self) -> list[Truck]:
        demand, has_timetable = self.job.demand, self.settings.timetable is not None
        trucks = []
        for row in demand.vehicles:
            alone = replace(demand, vehicles=[row._replace(count=None)], bans=[])
            count = (1 if row.truck_id else inf) if row.count is None else row.count
            trucks.append(
                trucks_of(alone, has_timetable=has_timetable)[0]._replace(rows=(row,), available=count)
            )
        return trucks


def orders_on(visit: Visit) -> list[Order]:
    """None for a stop with no goods."""
    return [part.order for part in visit.parts if part.order.order_id]
