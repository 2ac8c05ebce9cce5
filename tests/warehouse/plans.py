"""Small synthetic plans whose figures can be worked out on paper.

All sites lie on one road, at the kilometre that their id ends in: the depots at 0, dealer `d30` at 30.
A truck holds 10, drives a kilometre in 2 minutes, spends 5 at a stop, and costs 100 plus 2 a kilometre.
"""

import struct
from datetime import UTC, datetime, timedelta
from itertools import count, pairwise

import pyarrow as pa

from tasks.warehouse.tables import NETWORK_TABLES, RUN_TABLES

UNIT_LOADS = {"fridge": 2.0, "oven": 1.0, "leaflet": 0.0}
_ticks = count()

# Each route is a depot and its deliveries in order: dealer, product, quantity.
ROUTES = [
    ("north", [("d10", "fridge", 1), ("d10", "oven", 1), ("d30", "oven", 3)]),
    ("north", [("d20", "fridge", 5)]),
    ("south", [("d40", "oven", 4), ("d10", "oven", 4)]),
]


def km(dealer_id):
    return float(dealer_id.rpartition("d")[2])


def as_tables(rows, schemas):
    return {name: pa.Table.from_pylist(rows.get(name, []), schema) for name, schema in schemas.items()}


def plan_rows(routes=ROUTES, left_out=(), scenario=None, savings=None, created_at=None):
    """The rows of a run. `left_out` has a depot, dealer, product and quantity for each unplanned order."""
    rows = {name: [] for name in RUN_TABLES}
    created_at = created_at or datetime(2020, 1, 1, tzinfo=UTC) + timedelta(seconds=next(_ticks))
    rows["runs"] = [{"scenario": scenario, "created_at": created_at, "method": "auto", "input_hash": "hash"}]
    for number, (depot_id, deliveries) in enumerate(routes, 1):
        _add_route(rows, {"depot_id": depot_id, "route_id": f"R{number:03}"}, deliveries)
    for depot_id, *rest in left_out:
        rows["unplanned"].append(_add_order(rows, depot_id, *rest) | {"reason": "too_far", "detail": "Far."})
    for depot_id in sorted({depot_id for depot_id, _ in routes}):
        load = sum(route["load"] for route in rows["routes"] if route["depot_id"] == depot_id)
        cost, distance_km = (savings or {}).get(depot_id, (None, None))
        baseline = {
            "fewest_routes": -int(-load // 10),
            "savings_cost": cost,
            "savings_distance_km": distance_km,
        }
        rows["solves"].append({"depot_id": depot_id, "network_id": f"net-{depot_id}", **baseline})
        rows["depots"].append({"depot_id": depot_id})
    dealer_ids = sorted({order["dealer_id"] for order in rows["orders"]})
    rows["dealers"] = [{"dealer_id": dealer_id, "name": dealer_id.upper()} for dealer_id in dealer_ids]
    rows["products"] = [{"product_id": name, "unit_load": load} for name, load in UNIT_LOADS.items()]
    return rows


def _add_order(rows, depot_id, dealer_id, product_id, quantity):
    order = {"order_id": f"o{len(rows['orders'])}", "depot_id": depot_id, "dealer_id": dealer_id}
    order |= {"product_id": product_id, "quantity": quantity, "load": quantity * UNIT_LOADS[product_id]}
    rows["orders"].append(order)
    return dict(order)


def _add_route(rows, key, deliveries):
    stops, position = [], 0.0
    for dealer_id, product_id, quantity in deliveries:
        if not stops or stops[-1]["dealer_id"] != dealer_id:
            legs = {"leg_km": abs(km(dealer_id) - position), "direct_km": km(dealer_id)}
            stops.append({**key, "sequence": len(stops) + 1, "dealer_id": dealer_id, "load": 0.0, **legs})
            position = km(dealer_id)
        order = _add_order(rows, key["depot_id"], dealer_id, product_id, quantity)
        rows["deliveries"].append({**order, **key, "sequence": len(stops)})
        stops[-1]["load"] += order["load"]
    distance = sum(stop["leg_km"] for stop in stops) + position
    route = {**key, "network_id": f"net-{key['depot_id']}", "vehicle_type": "truck", "capacity": 10}
    route |= {"stop_count": len(stops), "load": sum(stop["load"] for stop in stops)}
    route |= {"distance_km": distance, "return_km": position, "cost": 100 + 2 * distance}
    route |= {"driving_min": 2 * distance, "service_min": 5 * len(stops), "waiting_min": 1}
    rows["routes"].append(route | {"duration_min": 2 * distance + 5 * len(stops) + 1})
    rows["stops"] += stops
    rows["route_lines"].append({**key, "geometry": struct.pack("<BII4d", 1, 2, 2, 30, 40, 31, 41)})


def network(depot_id):
    sites = [("depot", depot_id), ("dealer", "d10"), ("dealer", "d20")]
    pairs = [dict(zip(NETWORK_TABLES["neighbours"].names, a + b, strict=True)) for a, b in pairwise(sites)]
    triangle = struct.pack("<BIII8d", 1, 3, 1, 4, 30, 40, 31, 40, 31, 41, 30, 40)
    rows = {
        "distances": [pair | {"distance_km": 10, "duration_min": 20} for pair in pairs],
        "neighbours": pairs,
        "cells": [{"kind": kind, "site_id": site_id, "geometry": triangle} for kind, site_id in sites],
    }
    return as_tables(rows, NETWORK_TABLES)


def publish_rows(warehouse, run_id, week, rows):
    networks = {solve["network_id"]: network(solve["depot_id"]) for solve in rows["solves"]}
    warehouse.publish(run_id, week, as_tables(rows, RUN_TABLES), networks)
    return run_id


def publish(warehouse, run_id, week="2026-W09", routes=ROUTES, **options):
    return publish_rows(warehouse, run_id, week, plan_rows(routes, **options))
