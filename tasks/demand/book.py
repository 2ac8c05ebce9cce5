"""Decide which depot serves each order, and gather what each depot needs to plan a week."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tasks.common.errors import InputError
from tasks.common.sphere import unit_vectors
from tasks.common.weeks import describe_weeks
from tasks.ingest.inputs import Inputs
from tasks.settings.rules import PlanSettings
from tasks.warehouse.rows import Ban, Dealer, Depot, Hours, InputProblem, Order, Product, Unplanned, Vehicle
from tasks.warehouse.tables import Row, frame_rows


@dataclass(frozen=True)
class DepotDemand:
    """One depot's week. Every site in it has a location, and every list is sorted by id."""

    depot: Depot
    dealers: list[Dealer]
    orders: list[Order]
    vehicles: list[Vehicle]
    bans: list[Ban]
    hours: list[Hours] = field(default_factory=list)


@dataclass(frozen=True)
class WeekDemand:
    week: str
    orders: list[Order]
    dealers: list[Dealer]
    depots: list[Depot]
    products: list[Product]
    by_depot: list[DepotDemand]
    """The largest first."""
    unplaced: list[Unplanned]
    """Orders that no depot can be given."""
    problems: list[InputProblem]


class Obstacle(NamedTuple):
    """Why an order is left out."""

    reason: str
    detail: str

    def leave_out(self, order: Order, quantity: float) -> Unplanned:
        ids = order.order_id, order.dealer_id, order.depot_id, order.product_id
        return Unplanned(*ids, quantity, self.reason, self.detail, order.is_return)


class OrderBook:
    """The inputs, indexed once so that any number of weeks can be drawn from them."""

    def __init__(self, inputs: Inputs, rules: PlanSettings) -> None:
        self._inputs = inputs
        self._rules = rules
        self._rows_of_week = inputs.orders.groupby("week").indices if inputs.is_dated else {}
        self._depots = {row.depot_id: row for row in frame_rows(Depot, inputs.depots)}
        self._dealers = {row.dealer_id: row for row in frame_rows(Dealer, inputs.dealers)}
        products = [] if inputs.products is None else frame_rows(Product, inputs.products)
        self._products = {row.product_id: row for row in products}
        self._vehicles = frame_rows(Vehicle, inputs.vehicles)
        self._bans = defaultdict(list)
        for ban in frame_rows(Ban, inputs.bans):
            self._bans[ban.dealer_id].append(ban)
        self._hours = defaultdict(list)
        for span in frame_rows(Hours, inputs.hours):
            self._hours[span.dealer_id].append(span)
        if rules.horizon == "day" and inputs.orders["date"].isna().any():
            raise InputError('plan.horizon = "day" needs a date on every order. Add them, or use "week".')

    @property
    def weeks(self) -> list[str]:
        """The weeks that have orders; none if the orders have no dates."""
        return sorted(map(str, self._rows_of_week))

    def demand(self, week: str) -> WeekDemand:
        return self._placed(week, self._orders_of(week))

    def census(self) -> WeekDemand:
        """All weeks as one, with an order for each dealer, product and depot whose quantity counts them."""
        kinds = self._inputs.orders.groupby(["dealer_id", "product_id", "depot_id"], dropna=False).size()
        return self._placed("", frame_rows(Order, kinds.rename("quantity").reset_index()))

    def _placed(self, week: str, orders: list[Order]) -> WeekDemand:
        orders = [self._with_depot(self._with_load(order)) for order in orders]
        placed, unplaced = defaultdict(list), []
        for order in orders:
            if obstacle := self._obstacle(order):
                unplaced.append(obstacle.leave_out(order, order.quantity))
            else:
                placed[order.depot_id or ""].append(order)
        by_depot = [self._depot_demand(self._depots[key], placed[key]) for key in sorted(placed)]
        problems = self._inputs.problems
        return WeekDemand(
            week=week,
            orders=orders,
            dealers=_among(self._dealers, {order.dealer_id for order in orders}),
            depots=_among(self._depots, {order.depot_id for order in orders}),
            products=_among(self._products, {order.product_id for order in orders}),
            by_depot=sorted(by_depot, key=lambda demand: -len(demand.dealers)),
            unplaced=unplaced,
            problems=frame_rows(InputProblem, problems[problems["week"].isna() | (problems["week"] == week)]),
        )

    def _orders_of(self, week: str) -> list[Order]:
        orders = self._inputs.orders
        if self._inputs.is_dated:
            orders = orders.iloc[self._rows_of_week.get(week, [])]
        if orders.empty:
            raise InputError(f"There are no orders in {week}. The orders cover {describe_weeks(self.weeks)}.")
        return sorted(frame_rows(Order, orders), key=lambda row: (row.order_id, bool(row.is_return)))

    def _with_load(self, order: Order) -> Order:
        product = self._products.get(order.product_id or "")
        unit_load = 1.0 if product is None or product.unit_load is None else product.unit_load
        volume = order.volume
        if volume is None and product and product.unit_volume is not None:
            volume = order.quantity * product.unit_volume
        return order._replace(load=order.quantity * unit_load, volume=volume)

    def _with_depot(self, order: Order) -> Order:
        """Its own depot, else its product's, else its dealer's, else the nearest."""
        sources = (order, self._products.get(order.product_id or ""), self._dealers.get(order.dealer_id))
        given = [row.depot_id for row in sources if row and row.depot_id]
        if given and self._rules.depot_choice == "given":
            return order._replace(depot_id=given[0])
        return order._replace(depot_id=self._nearest_depot.get(order.dealer_id))

    @cached_property
    def _nearest_depot(self) -> dict[str, str]:
        """By great circle, for each dealer that has a location. A tie goes to the lower id."""
        dealers = self._inputs.dealers.dropna(subset=["lat", "lon"])
        depots = self._inputs.depots.dropna(subset=["lat", "lon"]).sort_values("depot_id")
        places = unit_vectors(dealers[["lon", "lat"]].to_numpy(float))
        depot_places = unit_vectors(depots[["lon", "lat"]].to_numpy(float))
        least, nearest = np.full(len(dealers), np.inf), np.full(len(dealers), None)
        for depot_id, depot_place in zip(depots["depot_id"], depot_places, strict=True):
            chord = np.linalg.norm(places - depot_place, axis=1)
            nearest[chord < least] = depot_id
            least = np.minimum(least, chord)
        return dict(zip(dealers["dealer_id"], nearest, strict=True))

    def _obstacle(self, order: Order) -> Obstacle | None:
        dealer, depot = self._dealers.get(order.dealer_id), self._depots.get(order.depot_id or "")
        if order.dealer_id is None:
            return Obstacle("unknown_dealer", "The order names no dealer.")
        if dealer is None:
            return Obstacle("unknown_dealer", f"There is no dealer or customer {order.dealer_id}.")
        if self._inputs.products is not None and order.product_id and order.product_id not in self._products:
            return Obstacle("unknown_product", f"There is no product {order.product_id}.")
        if dealer.lat is None:
            return Obstacle("bad_location", f"The {dealer.kind} {dealer.dealer_id} has no usable location.")
        if order.depot_id is None:
            return Obstacle("bad_location", "No depot has a usable location.")
        if depot is None:
            return Obstacle("unknown_depot", f"There is no depot {order.depot_id}.")
        if depot.lat is None:
            return Obstacle("bad_location", f"The depot {depot.depot_id} has no usable location.")
        return None

    def _depot_demand(self, depot: Depot, orders: list[Order]) -> DepotDemand:
        dealers = _among(self._dealers, {order.dealer_id for order in orders})
        vehicles = self._vehicles_of(depot)
        types, products = {row.vehicle_type for row in vehicles}, {None, *(row.product_id for row in orders)}
        sites = [None, *(dealer.dealer_id for dealer in dealers)]
        bans = {ban for dealer_id in sites for ban in self._bans.get(dealer_id, ())}
        return DepotDemand(
            depot=depot,
            dealers=dealers,
            orders=orders,
            vehicles=vehicles,
            bans=sorted(
                (ban for ban in bans if ban.vehicle_type in types and ban.product_id in products),
                key=lambda ban: [cell or "" for cell in ban],
            ),
            hours=[span for dealer in dealers for span in self._hours.get(dealer.dealer_id, ())],
        )

    def _vehicles_of(self, depot: Depot) -> list[Vehicle]:
        """A depot's own rows of a type, or of a truck, replace those that all depots share."""
        own = [row for row in self._vehicles if row.depot_id == depot.depot_id]
        types, trucks = {row.vehicle_type for row in own}, {row.truck_id for row in own if row.truck_id}
        shared = [
            row._replace(depot_id=depot.depot_id)
            for row in self._vehicles
            if row.depot_id is None and row.vehicle_type not in types and row.truck_id not in trucks
        ]
        return sorted(own + shared, key=lambda row: (row.vehicle_type, row.truck_id or ""))


def _among(rows: dict[str, Row], ids: set[str | None] | set[str]) -> list[Row]:
    """The rows that have these ids, sorted by id."""
    return [rows[key] for key in sorted(key for key in ids if key and key in rows)]
