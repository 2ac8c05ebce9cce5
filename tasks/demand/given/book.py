"""The order book of a project whose routes are given."""

from dataclasses import replace

from tasks.common.errors import InputError
from tasks.common.weeks import describe_weeks
from tasks.demand.book import DepotDemand, OrderBook, WeekDemand
from tasks.demand.given.grouping import gather
from tasks.demand.given.loading import load
from tasks.demand.given.routes import GivenDemand, GivenRoute, Problems, empty_call, grouped
from tasks.demand.given.trucks import with_trucks
from tasks.demand.given.week import Week
from tasks.ingest.inputs import GivenRow, Inputs
from tasks.settings import Settings
from tasks.warehouse.rows import Order
from tasks.warehouse.tables import frame_rows


class GivenBook(OrderBook):
    """Each depot's demand is a `GivenDemand`."""

    def __init__(self, inputs: Inputs, settings: Settings) -> None:
        super().__init__(inputs, settings.plan)
        self._settings = settings
        rows = [] if inputs.routes is None else frame_rows(GivenRow, inputs.routes)
        weeks = grouped((row for row in rows if row.week), lambda row: row.route_id)
        weeks_of = {route_id: {row.week for row in some} for route_id, some in weeks.items()}
        only = {route_id: next(iter(some)) for route_id, some in weeks_of.items() if len(some) == 1}
        self._rows = grouped(enumerate(rows), lambda pair: pair[1].week or only.get(pair[1].route_id))
        is_own_file = bool(
            settings.routes and settings.routes.path and settings.routes.path == settings.orders.path
        )
        ids_recur = 2 * len(only) < len(weeks_of)
        self._straddlers = {} if ids_recur else {key: some for key, some in weeks.items() if key not in only}
        self._has_order_dates = is_own_file and settings.plan.horizon == "week" and not ids_recur

    @property
    def routed_weeks(self) -> list[str]:
        """Those that have routes, and orders too. None if the routes suit whichever week is planned."""
        named = sorted(filter(None, self._rows))
        return [week for week in named if week in self._rows_of_week or not self._inputs.is_dated] or named

    def demand(self, week: str) -> WeekDemand:
        demand, rows = super().demand(week), self._rows_in(week)
        located = {key: depot for key, depot in self._depots.items() if depot.lat is not None}
        vehicles = {key: self._vehicles_of(depot) for key, depot in located.items()}
        known = Week(demand, self._settings, self._dealers, vehicles, self._usual_depot, self._strays())
        self._note_straddlers(week, known.problems)
        routes = gather(list(known.located(rows)), known, has_order_dates=self._has_order_dates)
        routes_of = grouped(with_trucks(routes, known), lambda route: route.depot_id)
        orders_of = {depot.depot.depot_id: depot.orders for depot in demand.by_depot}
        by_depot: list[DepotDemand] = [
            self._given_demand(key, orders_of.get(key, []), routes_of.get(key, []), known)
            for key in sorted(orders_of.keys() | routes_of.keys())
        ]
        dealers = {*demand.dealers, *(dealer for depot in by_depot for dealer in depot.dealers)}
        problems = sorted(dict.fromkeys(known.problems), key=lambda row: (row.file_name, row.row_number or 0))
        return replace(
            demand,
            dealers=sorted(dealers, key=lambda row: row.dealer_id),
            depots=sorted({*demand.depots, *(each.depot for each in by_depot)}, key=lambda row: row.depot_id),
            by_depot=sorted(by_depot, key=lambda depot: -len(depot.dealers)),
            problems=demand.problems + problems,
        )

    def _rows_in(self, week: str) -> list[GivenRow]:
        if not self._rows:
            raise InputError("The given routes have no row with a route and an order or a dealer.")
        if week not in self._rows and self.routed_weeks:
            covered = describe_weeks(self.routed_weeks)
            raise InputError(f"There are no given routes in {week}. They cover {covered}.")
        return [row for _, row in sorted(self._rows.get(week, []) + self._rows.get(None, []))]

    def _strays(self) -> Problems:
        """The first row of each week that has routes, but no orders."""
        problems = Problems()
        for week in sorted(set(filter(None, self._rows)) - set(self.routed_weeks)):
            message = f"There are no orders in {week}, so its routes are in no plan."
            problems.add(self._rows[week][0][1], "route_id", message)
        return problems

    def _note_straddlers(self, week: str, problems: Problems) -> None:
        """Where ids keep to one week, one that does not may be a single trip, which would count twice."""
        for rows in self._straddlers.values():
            others = describe_weeks(sorted({row.week for row in rows if row.week and row.week != week}))
            for row in [row for row in rows if row.week == week][:1]:
                message = (
                    f"This route also has rows in {others}, and is costed as a trip in each week. "
                    "If it was one trip, give it and its orders the date on which it left."
                )
                problems.add(row, "route_id", message)

    def _usual_depot(self, dealer_id: str) -> str | None:
        return self._with_depot(empty_call(dealer_id)).depot_id

    def _given_demand(
        self, depot_id: str, orders: list[Order], routes: list[GivenRoute], week: Week
    ) -> GivenDemand:
        calls = [empty_call(stop.dealer_id) for route in routes for stop in route.stops]
        demand = replace(self._depot_demand(self._depots[depot_id], orders + calls), orders=orders)
        load(routes, demand, week)
        routes = [route for route in routes if not route.is_shipment or route.stops[0].goods]
        return GivenDemand(**vars(demand), routes=routes)
