"""Put the week's orders on the stops of a depot's given routes. No order goes beyond its quantity."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from math import isclose
from typing import NamedTuple

from tasks.demand.book import DepotDemand
from tasks.demand.given.routes import GivenRoute, GivenStop, commonest
from tasks.demand.given.sharing import Place, Stock, share_out
from tasks.demand.given.week import Week
from tasks.ingest.inputs import GivenRow
from tasks.warehouse.rows import Order


class _Line(NamedTuple):
    row: GivenRow
    route: GivenRoute
    stop: GivenStop
    orders: list[Order]
    """Those that it may mean."""

    @property
    def place(self) -> Place:
        return Place(self.route, self.stop)


def load(routes: list[GivenRoute], depot: DepotDemand, week: Week) -> None:
    """What the rows state comes first, so that what they leave open gets what remains."""
    lines = [_line(row, route, stop, week) for route in routes for stop in route.stops for row in stop.rows]
    if week.settings.plan.horizon == "day":
        _date_routes(lines, week)
    stock, places = Stock(depot, week.settings), defaultdict(list)
    for line, orders in _claims(lines, week):
        if line.row.quantity:
            _take_stated(line, orders, stock, week)
        else:
            for order in orders:
                places[order].append(line.place)
    share_out(places, stock)
    for line in (line for line in lines if line.row.order_id and not line.row.quantity):
        if line.orders and not line.stop.goods.keys() & line.orders:
            message = "All of this order is on another stop. To share it, give each its quantity."
            week.problems.add(line.row, "order_id", message)


def _claims(lines: list[_Line], week: Week) -> Iterator[tuple[_Line, list[Order]]]:
    """Lines that name orders come first. One that names a dealer means its others, or those of the day."""
    named = [line for line in lines if line.row.order_id]
    yield from ((line, line.orders) for line in named)
    spoken_for = {order for line in named if not line.row.quantity for order in line.orders}
    for line in (line for line in lines if not line.row.order_id):
        orders = [order for order in line.orders if order not in spoken_for]
        todays = [order for order in orders if order.date == line.route.date]
        yield line, todays if todays and week.settings.plan.horizon == "day" else orders


def _line(row: GivenRow, route: GivenRoute, stop: GivenStop, week: Week) -> _Line:
    orders = [order for order in week.orders_of(row) if order.depot_id == route.depot_id]
    if route.is_shipment and orders and all(order.is_return for order in orders):
        week.problems.add(row, "vehicle_type", "A carrier takes no returns, so the row is left out.")
        row = row._replace(quantity=None)
    return _Line(row, route, stop, [order for order in orders if not (route.is_shipment and order.is_return)])


def _date_routes(lines: list[_Line], week: Week) -> None:
    """A route with no date gets that of most of its orders. Each of a dealer's days counts for one route."""
    days: dict[GivenRoute, list[tuple[str | None, date | None]]] = defaultdict(list)
    for line in lines:
        days[line.route] += [
            (None if line.row.order_id else order.dealer_id, order.date) for order in line.orders
        ]
    served = {(line.stop.dealer_id, line.route.date) for line in lines}
    for route, pairs in days.items():
        if route.date is None:
            votes = Counter(
                day for dealer_id, day in set(pairs) if dealer_id and (dealer_id, day) not in served
            )
            votes.update(day for dealer_id, day in pairs if not dealer_id)
            route.date = max(sorted(votes, key=str), key=votes.__getitem__, default=None)
            route.date = route.date or commonest(day for _, day in pairs) or week.demand.orders[0].date
            served |= {(stop.dealer_id, route.date) for stop in route.stops}


def _take_stated(line: _Line, orders: list[Order], stock: Stock, week: Week) -> None:
    """From an order of just that quantity, else from those that suit the route best."""
    asked = wanted = line.row.quantity or 0.0

    def rank(order: Order) -> tuple[int, bool, bool]:
        is_exact = isclose(stock.left[order], asked)
        return stock.faults(order, line.route), not is_exact, order.date != line.route.date

    for order in sorted(orders, key=rank):
        wanted -= stock.put(order, line.place, wanted)
        if wanted <= 1e-9 * max(asked, order.quantity):
            return
    if orders or not line.row.order_id:
        what = f"the order {line.row.order_id}" if line.row.order_id else f"{line.stop.dealer_id}'s orders"
        message = f"This is {wanted:g} more than is left of {what}, so the stop gets {asked - wanted:g}."
        week.problems.add(line.row, "quantity", message)
