"""CSV: a row for each stop, then one for each unplanned order, so the quantities add up to the orders'.

It can be given back as routes: `deliveries` and `collections` say how much of which order is on a stop.
"""

import csv
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

from tasks.common.goods_text import format_goods
from tasks.outputs.run import Run
from tasks.outputs.text import Row

_FORMULA_STARTS = tuple("=+-@＝＋－＠")

# Other programs may count columns, so new ones go last.
_HEADER = [
    *["week", "depot_id", "route_id", "delivery_date", "vehicle_type", "sequence", "dealer_id", "name"],
    *["lat", "lon", "order_ids", "quantity", "load", "volume", "leg_km", "opens", "closes"],
    *["arrival_min", "waiting_min", "start_min", "departure_min", "reason", "detail"],
    *["truck_id", "departure_date", "trip", "starts_at", "return_ids", "collected_quantity"],
    *["uncollected_quantity", "pickup_load", "on_board", "broken_rules"],
    *["deliveries", "collections", "exported_on"],
]


def write(run: Run, path: Path) -> None:
    # Without the byte order mark, Excel reads UTF-8 as the local code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(_HEADER)
        for row in [*_stops(run), *map(_left_out, run.rows("unplanned"))]:
            row["week"] = run.summary["week"]
            writer.writerow(_cell(row.get(column)) for column in _HEADER)


def _stops(run: Run) -> Iterator[Row]:
    routes = {route["route_id"]: route for route in run.routes}
    for stop in run.rows("stops"):
        route, goods = routes[stop["route_id"]], run.goods[stop["route_id"], stop["sequence"]]
        yield stop | {
            "departure_date": route["delivery_date"],
            "trip": route["trip"],
            "broken_rules": route["broken_rules"],
            "deliveries": _goods(goods, "quantity"),
            "collections": _goods(goods, "collected_quantity"),
            "exported_on": route["route_id"],
        }


def _left_out(order: Row) -> Row:
    if order["is_return"]:
        goods = _goods([order], "uncollected_quantity")
        return order | {"return_ids": order["order_id"], "quantity": 0, "collections": goods}
    return order | {"order_ids": order["order_id"], "deliveries": _goods([order], "quantity")}


def _goods(rows: list[Row], quantity: str) -> str:
    return format_goods((row["order_id"], row[quantity]) for row in rows if row[quantity] is not None)


def _cell(value: object) -> object:
    """Text that a spreadsheet would run gets an apostrophe in front, and numbers lose their float noise."""
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, datetime):
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, str) and (
        value.lstrip().startswith(_FORMULA_STARTS) or value.startswith(("\t", "\r"))
    ):
        return f"'{value}"
    return value
