"""What the map's scripts draw and list, as plain data. Routes and depots are referred to by position."""

from typing import Any

import shapely

from tasks.common.wording import counted
from tasks.outputs import columns, text
from tasks.outputs.report.geography import Projection
from tasks.outputs.run import Run, grouped
from tasks.outputs.text import Row

_TOLERANCE_DEGREES = 2e-5  # about two metres, which no zoom level shows
_ORDERS_PER_TOOLTIP = 5


def map_data(run: Run) -> dict[str, Any]:
    depots, stops, unplanned = run.rows("depots"), run.rows("stops"), _located(run.rows("unplanned"))
    projection = Projection(_located(depots) + stops + unplanned)
    position = {depot["depot_id"]: index for index, depot in enumerate(depots)}
    data = {
        "depots": [_depot(depot, projection) for depot in depots],
        "routes": [
            _route(route, run.stops[route["route_id"]], projection) | {"depot": position[route["depot_id"]]}
            for route in run.routes
        ],
        "unplanned": [
            _unplanned(orders, projection) | {"depot": position.get(depot_id)}
            for depot_id, of_depot in grouped(unplanned, "depot_id").items()
            for of_dealer in grouped(of_depot, "dealer_id").values()
            for orders in grouped(of_dealer, "date").values()
        ],
        "cells": [
            projection.outline(shapely.from_wkb(cell["geometry"]))
            | {"depot": position[cell["depot_id"]], "network": cell["network_id"]}
            for cell in run.rows("cells")
        ],
    }
    return _printable(data) | {"land": projection.land()}


def _located(sites: list[Row]) -> list[Row]:
    return [site for site in sites if site["lat"] is not None and site["lon"] is not None]


def _depot(depot: Row, projection: Projection) -> Row:
    depot_id, name = depot["depot_id"], depot["name"]
    title = text.site_label(depot_id, name) if depot_id else "No depot"
    facts = f"{counted(depot['route_count'], 'route')} · {text.measure(depot['distance_km'])} km"
    place = projection.point(depot) if _located([depot]) else {}
    return place | {
        "text": name or f"Depot {title}",
        "title": title,
        "label": f"{title}\n{facts}",
    }


def _route(route: Row, stops: list[Row], projection: Projection) -> Row:
    line = shapely.simplify(shapely.from_wkb(route["geometry"]), _TOLERANCE_DEGREES)
    facts = f"{counted(len(stops), 'stop')} · {text.measure(route['distance_km'])} km"
    return projection.outline(line) | {
        "id": route["route_id"],
        "network": route["network_id"],
        "day": route["delivery_date"] and route["delivery_date"].isoformat(),
        "facts": "by carrier" if route["is_shipment"] else facts,
        "isShipment": route["is_shipment"],
        "truck": route["truck_id"] or "",
        "description": text.describe_route(route),
        "used": round(max(route["utilisation"] or 0, route["volume_utilisation"] or 0), 2),
        "leaves": route["leaves"],
        "back": route["arrives"],
        "stops": [
            projection.point(stop)
            | {"title": text.site_label(stop["dealer_id"], stop["name"]), "facts": text.describe_visit(stop)}
            | {
                "marker": "diamond"
                if route["is_shipment"]
                else "triangle"
                if stop["return_ids"]
                else "circle"
            }
            for stop in stops
        ],
    }


def _unplanned(orders: list[Row], projection: Projection) -> Row:
    """One mark for a dealer's unplanned orders of one depot and date."""
    first = orders[0]
    lines = [text.site_label(first["dealer_id"], first["name"])]
    for order in orders[:_ORDERS_PER_TOOLTIP]:
        noun, key = ("return", "uncollected_quantity") if order["is_return"] else ("order", "quantity")
        reason, quantity = columns.REASON.show(order["reason"]), text.amount(order[key])
        lines.append(f"Unplanned, {reason}: {quantity} of {noun} {order['order_id']}")
    if len(orders) > _ORDERS_PER_TOOLTIP:
        lines.append(f"and {len(orders) - _ORDERS_PER_TOOLTIP:,} more")
    return projection.point(first) | {
        "label": "\n".join(lines),
        "day": first["date"] and first["date"].isoformat(),
    }


def _printable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _printable(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_printable(item) for item in value]
    return text.printable(value) if isinstance(value, str) else value
