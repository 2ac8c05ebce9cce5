"""One row of each table that a run stores. The Parquet schemas are derived from these classes."""

import datetime as dt
from typing import NamedTuple


class Run(NamedTuple):
    scenario: str | None
    created_at: dt.datetime
    method: str
    seed: int
    settings: str
    input_hash: str
    version: str
    kept_run_id: str | None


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


class Ban(NamedTuple):
    dealer_id: str
    vehicle_type: str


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


class Delivery(NamedTuple):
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
