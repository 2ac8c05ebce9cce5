"""How a run differs from an earlier one of its week: order by order, and route by route."""

from collections import defaultdict
from collections.abc import Iterator
from math import isclose
from typing import NamedTuple

from tasks.common.results import Change, Difference, RouteChange
from tasks.warehouse.rows import Delivery, Route, Stop
from tasks.warehouse.store import Warehouse
from tasks.warehouse.tables import to_rows


class _Trip(NamedTuple):
    route: Route
    dealer_ids: list[str]


def order_changes(warehouse: Warehouse, earlier_run_id: str, run_id: str) -> tuple[Change, ...]:
    before, after = _rides(warehouse, earlier_run_id), _rides(warehouse, run_id)
    return tuple(
        Change(order_id=key[0], dealer_id=key[1], is_return=key[2], before=before[key], after=after[key])
        for key in sorted(before.keys() | after.keys())
        if not _is_same_ride(before[key], after[key])
    )


def difference(warehouse: Warehouse, earlier_run_id: str, run_id: str) -> Difference:
    runs = earlier_run_id, run_id
    before, after = (warehouse.read_table(run, "kpi_week").to_pylist()[0] for run in runs)
    measures = ("cost", "distance_km", "planned_quantity", "collected_quantity")
    return Difference(
        run_id=earlier_run_id,
        cost_before=before["cost"],
        **{f"{name}_change": _change(before[name] or 0, after[name] or 0) for name in measures},
        routes=tuple(_route_changes(*(_trips(warehouse, run) for run in runs))),
    )


def _change(before: float, after: float) -> float:
    """Sums taken in another order, and numbers that went through a file, differ in their last digits."""
    return 0 if isclose(before, after) else after - before


def _is_same_ride(before: dict[str, float], after: dict[str, float]) -> bool:
    return before.keys() == after.keys() and not any(_change(before[key], after[key]) for key in before)


def _rides(warehouse: Warehouse, run_id: str) -> dict[tuple[str, str, bool], dict[str, float]]:
    """For each order or return and its dealer, the quantity on each route."""
    rides: dict[tuple[str, str, bool], dict[str, float]] = defaultdict(dict)
    for table in ("deliveries", "collections"):
        for row in to_rows(Delivery, warehouse.read_table(run_id, table)):
            routes = rides[row.order_id, row.dealer_id, table == "collections"]
            routes[row.route_id] = routes.get(row.route_id, 0) + row.quantity
    return rides


def _trips(warehouse: Warehouse, run_id: str) -> dict[str, _Trip]:
    trips = {
        route.route_id: _Trip(route, []) for route in to_rows(Route, warehouse.read_table(run_id, "routes"))
    }
    for stop in to_rows(Stop, warehouse.read_table(run_id, "stops").sort_by("sequence")):
        trips[stop.route_id].dealer_ids.append(stop.dealer_id)
    return trips


def _route_changes(before: dict[str, _Trip], after: dict[str, _Trip]) -> Iterator[RouteChange]:
    for route_id in sorted(before.keys() | after.keys()):
        old, new = before.get(route_id), after.get(route_id)
        changed = _what_changed(old, new) if old and new else ("added" if new else "dropped",)
        if changed:
            km = _change(*(trip.route.distance_km if trip else 0 for trip in (old, new)))
            cost = _change(*(trip.route.cost if trip else 0 for trip in (old, new)))
            yield RouteChange(route_id=route_id, changed=changed, distance_km_change=km, cost_change=cost)


def _what_changed(old: _Trip, new: _Trip) -> tuple[str, ...]:
    has_same_stops = sorted(old.dealer_ids) == sorted(new.dealer_ids)
    differs = {
        "stops": not has_same_stops,
        "sequence": has_same_stops and old.dealer_ids != new.dealer_ids,
        "load": has_same_stops and _change(old.route.load, new.route.load),
        "vehicle_type": old.route.vehicle_type != new.route.vehicle_type,
        "truck_id": old.route.truck_id != new.route.truck_id,
        "day": old.route.delivery_date != new.route.delivery_date,
    }
    changed = tuple(name for name, is_different in differs.items() if is_different)
    return changed or (("cost",) if _change(old.route.cost, new.route.cost) else ())
