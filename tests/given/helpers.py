"""Small projects, and ways to give them routes."""

import csv
from itertools import permutations

from tasks.outputs.export import write_export
from tests.projects import dealers, order, plan_directly, rows, write_project, write_table

WEEK = [f"2026-03-{day:02}" for day in range(2, 9)]

_ROUTES = """
    select route_id, depot_id, vehicle_type, truck_id, delivery_date, round(cost, 4), round(distance_km, 4)
    from routes order by all
"""
_GOODS = "select route_id, sequence, order_id, round(quantity, 6) from {} order by all"


def give(project, routes, *, week=None, **overrides):
    """`routes` is a file, or its rows."""
    if isinstance(routes, list):
        write_table(project, "given", routes)
        routes = project / "given.csv"
    return plan_directly(project, week, set={"routes.path": routes} | overrides)


def route(route_id, dealer_ids, **columns):
    stops = enumerate(dealer_ids, 1)
    return [{"route_id": route_id, "sequence": place, "dealer_id": name} | columns for place, name in stops]


def hourly_project(folder, missing=(), **tables):
    """Every leg is 60 km and an hour, but for the `missing`. The depot opens at 06:00. Each orders 2."""
    names = [site["dealer_id"] for site in tables.setdefault("dealers", dealers(6))]
    tables.setdefault("orders", [order(f"o{name}", name, 2) for name in names])
    legs = [(tail, head) for tail, head in permutations(["D", *names], 2) if tail + head not in missing]
    write_table(folder, "km", [{"from_id": tail, "to_id": head, "distance": 60} for tail, head in legs])
    settings = """
        fleet.capacity = 30
        network = { source = "matrix", speed_kmh = 60, distances = { path = "km.csv", unit = "km" } }
    """
    depots = [{"depot_id": "D", "lat": 40, "lon": 33, "opens": "06:00"}]
    return write_project(folder, settings, depots=depots, **tables)


def exported(planned, path):
    write_export(planned.warehouse, planned.result.run_id, path)
    return path


def exported_rows(planned, folder):
    with exported(planned, folder / "plan.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def outline(planned):
    """All that makes two plans the same."""
    return [
        rows(planned, query) for query in (_ROUTES, _GOODS.format("deliveries"), _GOODS.format("collections"))
    ]


def broken(planned):
    return rows(planned, "select route_id, dealer_id, rule, round(excess, 2) from violations order by all")


def problems(planned):
    return rows(planned, "select row_number, column_name, cell_value from input_problems order by all")
