"""One published run, as the queries in `sql/outputs` give it to the report and the exports."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from operator import itemgetter
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from tasks.common.weekdays import WEEKDAYS
from tasks.outputs import text
from tasks.outputs.text import Row
from tasks.warehouse.sqlfiles import read_sql
from tasks.warehouse.store import Warehouse


class Run:
    def __init__(self, connection: DuckDBPyConnection, run_id: str) -> None:
        self._connection = connection
        self._run_id = run_id
        self.table = cache(self._query)

    def _query(self, name: str) -> pa.Table:
        query = self._connection.sql(read_sql(f"outputs/{name}"), params={"run_id": self._run_id})
        return query.to_arrow_table()

    def rows(self, name: str) -> list[Row]:
        return self.table(name).to_pylist()

    @cached_property
    def summary(self) -> Row:
        return self.rows("summary")[0]

    @cached_property
    def routes(self) -> list[Row]:
        """With their times as people read them."""
        return [
            route | _times(route, route["departure_min"], route["return_min"])
            for route in self.rows("routes")
        ]

    @cached_property
    def stops(self) -> dict[str, list[Row]]:
        """By route, with their times and opening hours as people read them."""
        routes = {route["route_id"]: route for route in self.routes}
        hours = grouped(self.rows("hours"), "dealer_id")
        stops = [
            stop
            | _times(routes[stop["route_id"]], stop["departure_min"], stop["arrival_min"])
            | {"window": _opening_hours(stop, hours[stop["dealer_id"]])}
            for stop in self.rows("stops")
        ]
        return grouped(stops, "route_id")

    @cached_property
    def goods(self) -> dict[tuple[str, int], list[Row]]:
        """What is delivered and then what is collected, by route and stop."""
        goods = [row | {"own_window": text.window(row)} for row in self.rows("goods")]
        return grouped(goods, "route_id", "sequence")

    def with_goods(self, stop: Row) -> list[Row]:
        """A row for each order and return of a stop, the first with the stop's own columns too."""
        goods = self.goods[stop["route_id"], stop["sequence"]]
        first, *others = goods or [{"quantity": None}]
        return [stop | first, *(row | {"sequence": None} for row in others)]

    @property
    def title(self) -> str:
        scenario = self.summary["scenario"]
        return f"Delivery plan {self.summary['week']}" + (f", scenario {scenario}" if scenario else "")


def _times(route: Row, leaves: float, arrives: float) -> Row:
    """Two times of the route's clock, in words and as minutes of the week."""
    midnight = route["departs_at"].weekday() * text.DAY_MIN if route["departs_at"] else 0
    return {
        "leaves": text.time_on(route, leaves),
        "arrives": text.time_on(route, arrives),
        "leaves_min": midnight + leaves,
        "arrives_min": midnight + arrives,
    }


def _opening_hours(stop: Row, hours: list[Row]) -> str | None:
    """Those of the stop's day, if the dealer's hours go by the day."""
    day = stop["delivery_date"]
    on_the_day = [row for row in hours if not (day and row["days"]) or WEEKDAYS[day.weekday()] in row["days"]]
    return ", ".join(filter(None, map(text.window, on_the_day))) or text.window(stop)


@contextmanager
def open_run(warehouse: Warehouse, run_id: str) -> Iterator[Run]:
    with warehouse.session() as connection:
        yield Run(connection, run_id)


def grouped(rows: Iterable[Row], *columns: str) -> dict[Any, list[Row]]:
    """The rows by their values in some columns, in their order. A value with no rows gives an empty list."""
    groups, key = defaultdict(list), itemgetter(*columns)
    for row in rows:
        groups[key(row)].append(row)
    return groups
