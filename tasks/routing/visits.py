"""A visit brings orders, or parts of them, to one dealer. A trip is one truck's visits."""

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

    @cached_property
    def load(self) -> float:
        return fsum(part.load for part in self.parts)

    @cached_property
    def volume(self) -> float | None:
        return total_volume(part.volume for part in self.parts)

    @property
    def priority(self) -> float:
        return self.parts[0].order.priority or 0.0

    def holding(self, parts: Iterable[Part | None]) -> "Visit":
        """A visit to the same dealer with these parts."""
        quantities: dict[Order, list[float]] = defaultdict(list)
        for part in filter(None, parts):
            quantities[part.order].append(part.quantity)
        orders = sorted(quantities, key=lambda order: (-(order.priority or 0), order.order_id))
        return Visit(self.node, self.product_id, tuple(Part(o, fsum(quantities[o])) for o in orders))


class Trip(NamedTuple):
    vehicle: int
    """An index into the depot's types."""
    visits: tuple[Visit, ...]
    route_id: str | None = None
    """Set where the trip continues a route of an earlier plan."""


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
