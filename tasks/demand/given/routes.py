"""Given routes, as far as the file settles them. `None` is what it leaves open."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import TypeVar

from tasks.demand.book import DepotDemand
from tasks.ingest.inputs import GivenRow
from tasks.warehouse.rows import InputProblem, Order

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


@dataclass(eq=False)
class GivenStop:
    dealer_id: str
    is_placed: bool
    """False if its place in the route is open."""
    rows: list[GivenRow] = field(default_factory=list)
    goods: dict[Order, float] = field(default_factory=dict)
    """Quantities. A stop may have none."""


@dataclass(eq=False)
class GivenRoute:
    route_id: str
    depot_id: str
    stops: list[GivenStop]
    date: dt.date | None = None
    vehicle_type: str | None = None
    truck_id: str | None = None
    """A truck of `vehicles`, or any name for one of a type that has no names."""
    trip: float | None = None
    is_shipment: bool = False

    @property
    def rows(self) -> list[GivenRow]:
        return [row for stop in self.stops for row in stop.rows]


@dataclass(frozen=True)
class GivenDemand(DepotDemand):
    """Its dealers include those that a route visits for nothing."""

    routes: list[GivenRoute] = field(default_factory=list)


class Problems(list[InputProblem]):
    def add(self, row: GivenRow, column: str, message: str) -> None:
        value = getattr(row, column)
        text = f"{value:g}" if isinstance(value, float) else value and str(value)
        self.append(InputProblem(row.file_name, row.row_number, column, text, message))


def empty_call(dealer_id: str) -> Order:
    """Stands in for an order at a stop that has none. It alone has no id."""
    return Order("", dealer_id, None, None, None, 1.0, 0.0, None, None)


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def commonest(values: Iterable[Key | None]) -> Key | None:
    """Of those that are given. A tie goes to the first."""
    counts = Counter(value for value in values if value is not None)
    return max(counts, key=counts.__getitem__, default=None)


def unused(name: str, taken: set[str]) -> str:
    """The name, or if it is taken the name with a number. It is taken afterwards."""
    free, number = name, 1
    while free in taken:
        number += 1
        free = f"{name} ({number})"
    taken.add(free)
    return free
