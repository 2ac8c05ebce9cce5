"""Share orders among the stops that may take them: whole if they fit, and on a day that suits them."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from math import floor, inf
from typing import NamedTuple

from tasks.common.weekdays import WEEKDAYS
from tasks.demand.book import DepotDemand
from tasks.demand.given.routes import GivenRoute, GivenStop
from tasks.settings import Settings
from tasks.warehouse.rows import Order, Vehicle

_CRUMB = 1e-10
"""Of an order. Numbers that went through a file differ by less."""


class Place(NamedTuple):
    route: GivenRoute
    stop: GivenStop


class Stock:
    """What is left of a depot's orders, and what its routes carry so far."""

    def __init__(self, depot: DepotDemand, settings: Settings) -> None:
        self.left = {order: order.quantity for order in depot.orders}
        self._depot, self._settings, self._bans = depot, settings, set(depot.bans)
        self._dealers = {dealer.dealer_id: dealer for dealer in depot.dealers}
        self._loads: dict[tuple[GivenRoute, bool | None], float] = defaultdict(float)
        self._volumes: dict[tuple[GivenRoute, bool | None], float] = defaultdict(float)

    def put(self, order: Order, place: Place, quantity: float) -> float:
        """Up to this quantity. Returns how much it was."""
        left = self.left[order]
        quantity = left if quantity >= left - _CRUMB * order.quantity else quantity
        if quantity > 0:
            self.left[order] = float(f"{left - quantity:.13g}")
            place.stop.goods[order] = place.stop.goods.get(order, 0) + quantity
            share, way = quantity / order.quantity, (place.route, order.is_return)
            self._loads[way] += order.load * share
            self._volumes[way] += (order.volume or 0) * share
        return quantity

    def room(self, order: Order, route: GivenRoute) -> float:
        """For how much more of the order, on the largest truck that the route may have."""
        way, rooms = (route, order.is_return), [inf if route.is_shipment else 0.0]
        for row in self._vehicles(route):
            by_load = (row.capacity - self._loads[way]) / order.load if order.load else inf
            by_volume = (
                (row.volume - self._volumes[way]) / order.volume if row.volume and order.volume else inf
            )
            rooms.append(min(by_load, by_volume) * order.quantity)
        return max(rooms) + _CRUMB * order.quantity

    def faults(self, order: Order, route: GivenRoute) -> int:
        """How many rules it would break by its day, its truck or the route's other goods."""
        subjects = (order.dealer_id, None), (None, order.product_id), (order.dealer_id, order.product_id)
        is_banned = any((dealer, route.vehicle_type, product) in self._bans for dealer, product in subjects)
        is_mixed = self._settings.plan.one_product_per_truck and any(
            other.product_id != order.product_id for stop in route.stops for other in stop.goods
        )
        return is_banned + is_mixed + bool(route.date and not self._suits(order, route.date))

    def has_visits(self, order: Order) -> bool:
        dealer, settings = self._dealers[order.dealer_id], self._settings
        is_wanted = (dealer.visits or 1) > 1 or "+" in (dealer.days or "")
        return is_wanted and settings.timetable is not None and settings.plan.horizon == "week"

    def _suits(self, order: Order, day: date) -> bool:
        days = self._dealers[order.dealer_id].days
        return (
            (order.earliest or day) <= day <= (order.due or day)
            and (self._settings.plan.horizon == "week" or order.date == day)
            and (not days or WEEKDAYS[day.weekday()] in days)
        )

    def _vehicles(self, route: GivenRoute) -> list[Vehicle]:
        rows = [row for row in self._depot.vehicles if route.vehicle_type in (None, row.vehicle_type)]
        return [row for row in rows if row.truck_id and row.truck_id == route.truck_id] or rows


def share_out(places: Mapping[Order, list[Place]], stock: Stock) -> None:
    """The orders with the least choice go first, and among them the largest."""
    for order in sorted(places, key=lambda order: (len(places[order]), -order.load)):
        faults = {place: stock.faults(order, place.route) for place in places[order]}
        suited = [place for place in faults if faults[place] == min(faults.values())]
        if len(suited) == 1:
            stock.put(order, suited[0], inf)
        elif stock.has_visits(order):
            _level(order, suited, stock)
        else:
            _stow(order, suited, stock)


def _stow(order: Order, places: list[Place], stock: Stock) -> None:
    """What has no room anywhere overloads the roomiest route."""
    rooms = {place: stock.room(order, place.route) for place in places}
    roomiest = sorted(places, key=lambda place: -rooms[place])
    if whole := [place for place in roomiest if rooms[place] >= stock.left[order]]:
        stock.put(order, min(whole, key=lambda at: (at.route.date != order.date, bool(at.stop.goods))), inf)
        return
    for place in roomiest:
        room = stock.room(order, place.route)
        stock.put(order, place, floor(room) if order.quantity % 1 == 0 else floor(room * 1e6) / 1e6)
    stock.put(order, roomiest[0], inf)


def _level(order: Order, places: list[Place], stock: Stock) -> None:
    """A dealer's several visits get equal shares, with the odd units where there is least so far."""
    levels = {
        place: sum(amount for other, amount in place.stop.goods.items() if other.is_return == order.is_return)
        for place in places
    }
    places = sorted(places, key=lambda place: -levels[place])
    for done, place in enumerate(places):
        line = (stock.left[order] + sum(levels[other] for other in places[done:])) / (len(places) - done)
        share = max(line - levels[place], 0)
        stock.put(order, place, floor(share + 1e-9) if order.quantity % 1 == 0 else share)
    stock.put(order, places[-1], inf)
