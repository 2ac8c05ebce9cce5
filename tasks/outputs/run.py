"""One published run, as the queries in `sql/outputs` give it to the report and the exports."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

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

    @property
    def title(self) -> str:
        scenario = self.summary["scenario"]
        return f"Delivery plan {self.summary['week']}" + (f", scenario {scenario}" if scenario else "")


@contextmanager
def open_run(warehouse: Warehouse, run_id: str) -> Iterator[Run]:
    with warehouse.session() as connection:
        yield Run(connection, run_id)


def grouped(rows: Iterable[Row], column: str) -> dict[Any, list[Row]]:
    """The rows by their value in a column, in their order. A value with no rows gives an empty list."""
    groups = defaultdict(list)
    for row in rows:
        groups[row[column]].append(row)
    return groups
