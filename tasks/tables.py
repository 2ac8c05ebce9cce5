"""The columns of every table that a plan stores, declared once. `sql/` derives the KPIs from them."""

import pyarrow as pa

TEXT, NUMBER, WHOLE, DATE = pa.string(), pa.float64(), pa.int64(), pa.date32()
WKB = pa.binary()  # geometry in longitude and latitude (WGS 84)


def _columns(**types: pa.DataType) -> pa.Schema:
    return pa.schema(types.items())


# A run's tables. The stored files have `run_id` and `week` in front of these columns.
RUN_TABLES = {
    "runs": _columns(
        scenario=TEXT,
        created_at=pa.timestamp("us", tz="UTC"),
        method=TEXT,
        seed=WHOLE,
        settings=TEXT,
        input_hash=TEXT,
        version=TEXT,
        kept_run_id=TEXT,
    ),
    "depots": _columns(depot_id=TEXT, name=TEXT, lat=NUMBER, lon=NUMBER, opens=NUMBER, closes=NUMBER),
    "dealers": _columns(
        dealer_id=TEXT,
        kind=TEXT,
        name=TEXT,
        lat=NUMBER,
        lon=NUMBER,
        depot_id=TEXT,
        service_min=NUMBER,
        opens=NUMBER,
        closes=NUMBER,
    ),
    "products": _columns(product_id=TEXT, name=TEXT, depot_id=TEXT, unit_load=NUMBER, unit_volume=NUMBER),
    "vehicles": _columns(
        vehicle_type=TEXT,
        depot_id=TEXT,
        capacity=NUMBER,
        volume=NUMBER,
        count=WHOLE,
        max_duration_min=NUMBER,
        opens=NUMBER,
        closes=NUMBER,
        fixed_cost=NUMBER,
        cost_per_km=NUMBER,
        cost_per_hour=NUMBER,
    ),
    "bans": _columns(dealer_id=TEXT, vehicle_type=TEXT),
    "orders": _columns(
        order_id=TEXT,
        dealer_id=TEXT,
        product_id=TEXT,
        depot_id=TEXT,
        date=DATE,
        quantity=NUMBER,
        load=NUMBER,
        volume=NUMBER,
        priority=NUMBER,
    ),
    "routes": _columns(
        depot_id=TEXT,
        route_id=TEXT,
        network_id=TEXT,
        delivery_date=DATE,
        vehicle_type=TEXT,
        stop_count=WHOLE,
        load=NUMBER,
        capacity=NUMBER,
        volume=NUMBER,
        volume_capacity=NUMBER,
        distance_km=NUMBER,
        return_km=NUMBER,
        departure_min=NUMBER,
        return_min=NUMBER,
        driving_min=NUMBER,
        service_min=NUMBER,
        waiting_min=NUMBER,
        duration_min=NUMBER,
        cost=NUMBER,
    ),
    "stops": _columns(
        depot_id=TEXT,
        route_id=TEXT,
        sequence=WHOLE,
        dealer_id=TEXT,
        lat=NUMBER,
        lon=NUMBER,
        load=NUMBER,
        volume=NUMBER,
        leg_km=NUMBER,
        direct_km=NUMBER,
        arrival_min=NUMBER,
        start_min=NUMBER,
        departure_min=NUMBER,
    ),
    "deliveries": _columns(
        depot_id=TEXT,
        route_id=TEXT,
        sequence=WHOLE,
        order_id=TEXT,
        dealer_id=TEXT,
        product_id=TEXT,
        quantity=NUMBER,
        load=NUMBER,
        volume=NUMBER,
    ),
    "unplanned": _columns(
        order_id=TEXT,
        dealer_id=TEXT,
        depot_id=TEXT,
        product_id=TEXT,
        quantity=NUMBER,
        reason=TEXT,
        detail=TEXT,
    ),
    "input_problems": _columns(
        file_name=TEXT, row_number=WHOLE, column_name=TEXT, cell_value=TEXT, message=TEXT
    ),
    "route_lines": _columns(depot_id=TEXT, route_id=TEXT, geometry=WKB),
    # One search: a depot in a week or on a day (and one product, under `one_product_per_truck`).
    "solves": _columns(
        depot_id=TEXT,
        network_id=TEXT,
        delivery_date=DATE,
        product_id=TEXT,
        iterations=WHOLE,
        seconds=NUMBER,
        fewest_routes=WHOLE,
        savings_cost=NUMBER,
        savings_distance_km=NUMBER,
    ),
}

_PAIR = {"from_kind": TEXT, "from_id": TEXT, "to_kind": TEXT, "to_id": TEXT}

# A network's tables. The stored files have `network_id` in front of these columns.
NETWORK_TABLES = {
    "distances": _columns(**_PAIR, distance_km=NUMBER, duration_min=NUMBER),
    "neighbours": _columns(**_PAIR),
    "cells": _columns(kind=TEXT, site_id=TEXT, lat=NUMBER, lon=NUMBER, geometry=WKB),
}
