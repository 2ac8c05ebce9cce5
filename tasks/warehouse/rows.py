"""One row of each table that a run stores. The Parquet schemas are derived from these classes.

A column that a release adds is null wherever its feature is off, which keeps it out of the input hash.
"""

import datetime as dt
from typing import Annotated, NamedTuple

WallClock = Annotated[dt.datetime, "local, with no zone"]


class Run(NamedTuple):
    scenario: str | None
    created_at: dt.datetime
    method: str
    seed: int
    settings: str
    input_hash: str
    version: str
    kept_run_id: str | None
    is_held: bool | None = None
    is_given: bool | None = None
    """Its routes come from a file."""
    has_violations: bool | None = None


class Depot(NamedTuple):
    depot_id: str
    name: str | None
    lat: float | None
    lon: float | None
    opens: float | None
    closes: float | None


class Dealer(NamedTuple):
    dealer_id: str
    kind: str
    name: str | None
    lat: float | None
    lon: float | None
    depot_id: str | None
    service_min: float | None
    opens: float | None
    closes: float | None
    days: str | None = None
    """As `format_days` writes it: `Mon, Thu` is either day, and `Mon+Thu, Tue+Fri` either set of days."""
    visits: int | None = None
    carrier_cost: float | None = None


class Hours(NamedTuple):
    """A dealer that has such rows is closed at all other times."""

    dealer_id: str
    days: str | None
    """On which it opens, such as `Mon, Tue`. Null is every day."""
    opens: float
    closes: float
    """Above 1,440 where it runs past midnight."""


class Product(NamedTuple):
    product_id: str
    name: str | None
    depot_id: str | None
    unit_load: float | None
    unit_volume: float | None


class Vehicle(NamedTuple):
    vehicle_type: str
    depot_id: str | None
    capacity: float
    volume: float | None
    count: int | None  # type: ignore[assignment]  # hides tuple.count
    max_duration_min: float | None
    opens: float | None
    closes: float | None
    fixed_cost: float
    cost_per_km: float
    cost_per_hour: float
    truck_id: str | None = None
    """Set for a row that is one truck. Only such rows may share a `vehicle_type` at a depot."""
    cost_per_night: float | None = None
    cost_per_day: float | None = None
    cost_per_week: float | None = None


class Ban(NamedTuple):
    """The type may not visit the dealer, carry the product, or, given both, bring the one to the other."""

    dealer_id: str | None
    vehicle_type: str
    product_id: str | None = None


class Order(NamedTuple):
    order_id: str
    dealer_id: str
    """Null only for an order that is unplanned for that reason."""
    product_id: str | None
    depot_id: str | None
    date: dt.date | None
    quantity: float
    load: float
    volume: float | None
    priority: float | None
    earliest: dt.date | None = None
    ready_min: float | None = None
    """When, on the day `earliest`, the goods are ready to leave."""
    due: dt.date | None = None
    opens: float | None = None
    closes: float | None = None
    is_return: bool | None = None
    """True, or null. A return's quantity is positive too, and it may have the id of a delivery."""


class Route(NamedTuple):
    depot_id: str
    route_id: str
    network_id: str
    delivery_date: dt.date | None
    vehicle_type: str
    stop_count: int
    load: float
    capacity: float
    volume: float | None
    volume_capacity: float | None
    distance_km: float
    return_km: float
    departure_min: float
    return_min: float
    driving_min: float
    service_min: float
    waiting_min: float
    duration_min: float
    cost: float
    truck_id: str | None = None
    departs_at: WallClock | None = None
    returns_at: WallClock | None = None
    night_count: int | None = None
    break_min: float | None = None


class Stop(NamedTuple):
    depot_id: str
    route_id: str
    sequence: int
    dealer_id: str
    lat: float
    lon: float
    load: float
    volume: float | None
    leg_km: float
    direct_km: float
    arrival_min: float
    start_min: float
    departure_min: float
    delivery_date: dt.date | None = None
    starts_at: WallClock | None = None
    pickup_load: float | None = None
    on_board: float | None = None


class Activity(NamedTuple):
    depot_id: str
    truck_id: str
    route_id: str
    activity: str
    starts_at: WallClock
    ends_at: WallClock
    dealer_id: str | None
    distance_km: float | None


class Violation(NamedTuple):
    depot_id: str
    route_id: str
    dealer_id: str | None
    rule: str
    excess: float | None
    detail: str


class Delivery(NamedTuple):
    """A row of `deliveries`, or of `collections`."""

    depot_id: str
    route_id: str
    sequence: int
    order_id: str
    dealer_id: str
    product_id: str | None
    quantity: float
    load: float
    volume: float | None


class Unplanned(NamedTuple):
    order_id: str
    dealer_id: str | None
    depot_id: str | None
    product_id: str | None
    quantity: float
    reason: str
    detail: str
    is_return: bool | None = None


class InputProblem(NamedTuple):
    file_name: str
    row_number: int | None
    column_name: str | None
    cell_value: str | None
    message: str


class RouteLine(NamedTuple):
    depot_id: str
    route_id: str
    geometry: bytes


class Solve(NamedTuple):
    """One search: a depot in a week or on a day (and one product, under `one_product_per_truck`)."""

    depot_id: str
    network_id: str
    delivery_date: dt.date | None
    product_id: str | None
    iterations: int
    seconds: float
    fewest_routes: int
    savings_cost: float | None
    savings_distance_km: float | None
