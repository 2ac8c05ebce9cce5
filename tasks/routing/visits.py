"""A visit brings or collects orders, or parts of them, at one dealer. A trip is one route's visits."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from math import fsum
from typing import NamedTuple

from tasks.warehouse.rows import Order

NOISE = 1e-13
"""The relative difference that floating point leaves between two amounts that are equal in decimals."""


class Part(NamedTuple):
    order: Order
    quantity: float

    @property
    def load(self) -> float:
        return self._share_of(self.order.load)

    @property
    def volume(self) -> float | None:
        return None if self.order.volume is None else self._share_of(self.order.volume)

    @property
    def priority(self) -> float:
        return self.order.priority or 0.0

    def _share_of(self, total: float) -> float:
        return total if self.quantity == self.order.quantity else total / self.order.quantity * self.quantity

    def split(self, quantity: float) -> tuple["Part | None", "Part | None"]:
        """Up to `quantity` of this part, and what remains, counted in decimals."""
        if quantity >= self.quantity:
            return self, None
        if quantity <= 0:
            return None, self
        rest = Decimal(repr(self.quantity)) - Decimal(repr(quantity))
        return Part(self.order, float(quantity)), Part(self.order, float(rest))


@dataclass(frozen=True)
class Visit:
    node: int
    """The dealer's node in the network."""
    product_id: str | None
    """Set only where a truck carries one product."""
    parts: tuple[Part, ...]
    """Higher priorities first, and one part of an order at most."""
    day: int | None = None
    """Set for one of a dealer's several visits, from 0 for Monday."""
    shift: int | None = None
    """Set where a kept plan has settled which day's shift makes the visit."""

    @cached_property
    def deliveries(self) -> tuple[Part, ...]:
        return tuple(part for part in self.parts if not part.order.is_return)

    @cached_property
    def returns(self) -> tuple[Part, ...]:
        return tuple(part for part in self.parts if part.order.is_return)

    @cached_property
    def load(self) -> float:
        return fsum(part.load for part in self.deliveries)

    @cached_property
    def volume(self) -> float | None:
        return total_volume(part.volume for part in self.deliveries)

    @cached_property
    def pickup(self) -> float:
        return fsum(part.load for part in self.returns)

    @cached_property
    def pickup_volume(self) -> float | None:
        return total_volume(part.volume for part in self.returns)

    @property
    def handled(self) -> float:
        """The load that comes off the truck and goes onto it."""
        return self.load + self.pickup

    @property
    def priority(self) -> float:
        return self.parts[0].priority

    def holding(self, parts: Iterable[Part | None]) -> "Visit":
        """A visit to the same dealer on the same day with these parts."""
        quantities: dict[Order, list[float]] = defaultdict(list)
        for part in filter(None, parts):
            quantities[part.order].append(part.quantity)
        orders = sorted(quantities, key=lambda row: (-(row.priority or 0), row.order_id, bool(row.is_return)))
        held = tuple(Part(order, fsum(quantities[order])) for order in orders)
        return Visit(self.node, self.product_id, held, self.day, self.shift)

    def each_part(self) -> list["Visit"]:
        return [self] if len(self.parts) == 1 else [self.holding([part]) for part in self.parts]


Need = tuple[tuple[Visit, ...], ...]
"""The ways to bring a dealer the same goods, each some visits. Most needs have one way of one visit."""


class Trip(NamedTuple):
    vehicle: int
    """An index into the depot's types."""
    visits: tuple[Visit, ...]
    route_id: str | None = None
    """Set where the trip continues a route of an earlier plan."""
    truck: int = 0
    """Which truck of the type. A list of trips has each truck's in the order that it drives them."""


def by_truck(trips: Iterable[Trip]) -> list[list[Trip]]:
    trucks = defaultdict(list)
    for trip in trips:
        trucks[trip.vehicle, trip.truck].append(trip)
    return list(trucks.values())


def pool(parts: Iterable[Part], node_of: dict[str, int], *, by_product: bool) -> list[Visit]:
    """One visit for each dealer, or for each dealer and product."""
    pools = defaultdict(list)
    for part in parts:
        product_id = part.order.product_id if by_product else None
        pools[node_of[part.order.dealer_id], product_id or ""].append(part)
    return [Visit(node, product or None, ()).holding(pools[node, product]) for node, product in sorted(pools)]


def total_volume(volumes: Iterable[float | None]) -> float | None:
    """Null only if none is known."""
    known = [volume for volume in volumes if volume is not None]
    return fsum(known) if known else None


def or_else(value: float | None, default: float) -> float:
    return default if value is None else value


def tidy(amount: float) -> float:
    """Without floating point's last digits, so that a full truck's load equals its capacity in SQL."""
    return float(f"{amount:.12g}")
