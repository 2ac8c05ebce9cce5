"""The tables as they are stored: those of a plan, the KPIs derived from them, and promotions."""

import pyarrow as pa

from tasks.warehouse.tables import DATE, NETWORK_TABLES, NUMBER, RUN_TABLES, TEXT, WHOLE

_QUANTITIES = dict.fromkeys(["ordered_quantity", "planned_quantity", "unplanned_quantity"], NUMBER)
_DRIVEN = dict.fromkeys(
    [
        *["load", "capacity", "utilisation", "volume_utilisation", "distance_km", "return_km"],
        *["driving_min", "service_min", "waiting_min", "duration_min"],
        *["cost", "cost_per_unit", "km_per_unit", "cost_per_stop", "km_per_stop"],
    ],
    NUMBER,
)
_RETURNS_AND_CARRIER = dict.fromkeys(["collected_quantity", "uncollected_quantity", "carrier_cost"], NUMBER)
_TOTALS = {
    **dict.fromkeys(["route_count", "stop_count", "dealer_count", "order_count"], WHOLE),
    **_QUANTITIES,
    "delivered_share": NUMBER,
    **_DRIVEN,
    **dict.fromkeys(["longest_route_km", "shortest_route_km"], NUMBER),
    "fewest_routes": WHOLE,
    "routes_per_fewest": NUMBER,
    **dict.fromkeys(["savings_cost", "savings_distance_km", "saved_cost", "saved_km", "saved_share"], NUMBER),
    **dict.fromkeys(["truck_count", "night_count"], WHOLE),
    "break_min": NUMBER,
    **_RETURNS_AND_CARRIER,
    **dict.fromkeys(["shipment_count", "violation_count"], WHOLE),
}
_COST_TO_SERVE = {
    "stop_count": WHOLE,
    **_QUANTITIES,
    **dict.fromkeys(["load", "distance_km", "cost", "cost_per_unit"], NUMBER),
    **_RETURNS_AND_CARRIER,
}
_ROUTE = {
    **{"depot_id": TEXT, "route_id": TEXT, "delivery_date": DATE, "vehicle_type": TEXT},
    **{"stop_count": WHOLE, "planned_quantity": NUMBER},
    **_DRIVEN,
    **{"truck_id": TEXT, "night_count": WHOLE},
    **dict.fromkeys(["break_min", "collected_quantity", "carrier_cost"], NUMBER),
}
_TRUCK = {
    **dict.fromkeys(["depot_id", "truck_id", "vehicle_type"], TEXT),
    **dict.fromkeys(["route_count", "shift_count", "night_count"], WHOLE),
    **dict.fromkeys(["driving_min", "work_min", "distance_km", "cost"], NUMBER),
}

KPI_TABLES = {
    "kpi_route": pa.schema(_ROUTE),
    "kpi_truck": pa.schema(_TRUCK),
    "kpi_depot": pa.schema({"depot_id": TEXT, **_TOTALS}),
    "kpi_week": pa.schema(_TOTALS),
    "kpi_dealer": pa.schema({"dealer_id": TEXT, **_COST_TO_SERVE}),
    "kpi_product": pa.schema({"product_id": TEXT, **_COST_TO_SERVE}),
}
RUN_FOLDER_TABLES = RUN_TABLES | KPI_TABLES
PROMOTIONS = pa.schema({"run_id": TEXT, "week": TEXT, "promoted_at": pa.timestamp("us", tz="UTC")})


def _behind(keys: list[str], tables: dict[str, pa.Schema]) -> dict[str, pa.Schema]:
    return {name: pa.schema([*((key, TEXT) for key in keys), *columns]) for name, columns in tables.items()}


STORED_RUN_TABLES = _behind(["run_id", "week"], RUN_FOLDER_TABLES)
STORED_NETWORK_TABLES = _behind(["network_id"], NETWORK_TABLES)


def conformed(table: pa.Table, schema: pa.Schema) -> pa.Table:
    """The table with exactly the schema's columns; those it lacks, being of an older release, are null."""
    present = set(table.column_names)
    columns = [
        table[field.name] if field.name in present else pa.nulls(len(table), field.type) for field in schema
    ]
    return pa.Table.from_arrays(columns, schema=schema)


def keyed(table: pa.Table, **keys: str) -> pa.Table:
    """The table with a constant column in front for each key."""
    for position, (name, value) in enumerate(keys.items()):
        table = table.add_column(position, name, pa.repeat(value, len(table)))
    return table
