"""What the rows of given routes may refer to in one week."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from tasks.demand.book import WeekDemand
from tasks.demand.given.routes import Problems, grouped
from tasks.ingest.inputs import GivenRow
from tasks.settings import Settings
from tasks.warehouse.rows import Dealer, Order, Vehicle


@dataclass
class Week:
    demand: WeekDemand
    settings: Settings
    dealers: Mapping[str, Dealer]
    vehicles: Mapping[str, list[Vehicle]]
    """For each depot that has a location."""
    usual_depot: Callable[[str], str | None]
    """Of a dealer."""
    problems: Problems = field(default_factory=Problems)

    @cached_property
    def _orders(self) -> list[Order]:
        return [order for depot in self.demand.by_depot for order in depot.orders]

    @cached_property
    def _by_id(self) -> dict[str, list[Order]]:
        return grouped(self._orders, lambda order: order.order_id)

    @cached_property
    def _by_dealer(self) -> dict[str, list[Order]]:
        return grouped(self._orders, lambda order: order.dealer_id)

    @cached_property
    def _obstacles(self) -> dict[str, str]:
        return {row.order_id: row.detail for row in self.demand.unplaced}

    def orders_of(self, row: GivenRow) -> list[Order]:
        """Those that the row names, or else those of its dealer that it may mean."""
        if row.order_id:
            orders = self._by_id.get(row.order_id, [])
        else:
            orders = self._by_dealer.get(row.dealer_id or "", [])
            orders = [
                order for order in orders if row.product_id in (None, order.product_id or row.product_id)
            ]
        return [order for order in orders if row.is_return in (None, bool(order.is_return))]

    def located(self, rows: list[GivenRow]) -> Iterator[GivenRow]:
        """The rows that say where a truck stopped, each with its dealer."""
        for row in rows:
            orders = self.orders_of(row) if row.order_id else []
            if orders and row.dealer_id not in (None, orders[0].dealer_id):
                message = f"The order {row.order_id} is for {orders[0].dealer_id}, so the stop is made there."
                self.problems.add(row, "dealer_id", message)
            dealer = self.dealers.get(orders[0].dealer_id if orders else row.dealer_id or "")
            is_located = dealer is not None and dealer.lat is not None
            if row.order_id and not orders:
                result = "The stop is made without it." if is_located else "The row is left out."
                self.problems.add(row, "order_id", f"{self._why_no_order(row)} {result}")
            elif not is_located:
                fault = "This dealer has no usable location" if dealer else "There is no such dealer"
                self.problems.add(row, "dealer_id", f"{fault}, so the route goes without this stop.")
            if dealer and is_located:
                yield row._replace(dealer_id=dealer.dealer_id)

    def _why_no_order(self, row: GivenRow) -> str:
        if row.order_id in self._obstacles:
            return f"This order cannot be planned. {self._obstacles[row.order_id]}"
        return f"There is no such {'return' if row.is_return else 'order'} in {self.demand.week}."
