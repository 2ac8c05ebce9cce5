"""The current plans as of one moment, and how each view's rows are told apart."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

import duckdb
import pyarrow as pa

from tasks.warehouse.schemas import RUN_FOLDER_TABLES
from tasks.warehouse.sqlfiles import read_sql
from tasks.warehouse.store import Warehouse
from tasks.warehouse.tables import NETWORK_TABLES
from tasks.warehouse.views import VIEWS

MIRRORED = tuple(name for name in VIEWS if name != "distances")
_BATCH_ROWS = 20_000

Row = tuple[Any, ...]


class Current:
    def __init__(self, session: duckdb.DuckDBPyConnection) -> None:
        self._session = session

    def schema(self, name: str) -> pa.Schema:
        return self._session.sql(f"from main.{name} limit 0").to_arrow_table().schema

    def values(self, view: str, column: str) -> set[Any]:
        return {value for (value,) in self._session.sql(f"select distinct {column} from {view}").fetchall()}

    def rows(self, name: str, key: str, among: Collection[str] | None = None) -> Iterator[Row]:
        """All of a view's rows, or those with these keys."""
        if among is None:
            self._session.execute(f"from main.{name}")
        else:
            self._session.execute(f"from main.{name} where {key} in (select unnest($1))", [list(among)])
        while batch := self._session.fetchmany(_BATCH_ROWS):
            yield from (tuple(map(_storable, row)) for row in batch)


@contextmanager
def open_current(warehouse: Warehouse) -> Iterator[Current]:
    with warehouse.session() as session:
        yield Current(session.execute(read_sql("catalog/frozen_runs")))


def key_of(schema: pa.Schema) -> str:
    return next((name for name in ("run_id", "network_id", "week") if name in schema.names), schema.names[0])


def listed_in(name: str) -> str | None:
    """For a view whose rows never change under their key, the view that lists the keys in use."""
    if name in NETWORK_TABLES:
        return "solves"
    return "runs" if name in RUN_FOLDER_TABLES else None


def _storable(cell: Any) -> Any:
    """PostgreSQL takes no NUL in text."""
    return cell.replace("\0", "\ufffd") if isinstance(cell, str) else cell
