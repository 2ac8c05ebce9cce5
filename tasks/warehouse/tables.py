"""The schema of every table that a plan stores, and the way between rows and Arrow."""

import datetime as dt
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, get_args

import pyarrow as pa

from tasks.warehouse import rows

if TYPE_CHECKING:
    import pandas as pd

TEXT, NUMBER, WHOLE, DATE = pa.string(), pa.float64(), pa.int64(), pa.date32()
WKB = pa.binary()  # geometry in longitude and latitude (WGS 84)

Row = TypeVar("Row", bound=NamedTuple)

_ARROW_TYPES: dict[Any, pa.DataType] = {
    str: TEXT,
    float: NUMBER,
    int: WHOLE,
    bool: pa.bool_(),
    bytes: WKB,
    dt.date: DATE,
    dt.datetime: pa.timestamp("us", tz="UTC"),
    rows.WallClock: pa.timestamp("us"),
}


def _schema_of(row: type) -> pa.Schema:
    hints = row.__annotations__.items()
    return pa.schema(
        (name, _ARROW_TYPES.get(hint) or _ARROW_TYPES[get_args(hint)[0]]) for name, hint in hints
    )


# A run's tables. The stored files have `run_id` and `week` in front of these columns.
RUN_TABLES = {
    "runs": _schema_of(rows.Run),
    "depots": _schema_of(rows.Depot),
    "dealers": _schema_of(rows.Dealer),
    "products": _schema_of(rows.Product),
    "vehicles": _schema_of(rows.Vehicle),
    "bans": _schema_of(rows.Ban),
    "orders": _schema_of(rows.Order),
    "routes": _schema_of(rows.Route),
    "stops": _schema_of(rows.Stop),
    "deliveries": _schema_of(rows.Delivery),
    "unplanned": _schema_of(rows.Unplanned),
    "hours": _schema_of(rows.Hours),
    "returns": _schema_of(rows.Order),
    "collections": _schema_of(rows.Delivery),
    "timeline": _schema_of(rows.Activity),
    "violations": _schema_of(rows.Violation),
    "input_problems": _schema_of(rows.InputProblem),
    "route_lines": _schema_of(rows.RouteLine),
    "solves": _schema_of(rows.Solve),
}

_PAIR = {"from_kind": TEXT, "from_id": TEXT, "to_kind": TEXT, "to_id": TEXT}

# A network's tables. The stored files have `network_id` in front of these columns.
NETWORK_TABLES = {
    "distances": pa.schema(_PAIR | {"distance_km": NUMBER, "duration_min": NUMBER}),
    "neighbours": pa.schema(_PAIR),
    "cells": pa.schema(
        {"kind": TEXT, "site_id": TEXT, "lat": NUMBER, "lon": NUMBER, "unreachable": TEXT, "geometry": WKB}
    ),
}


def to_table(name: str, records: Sequence[tuple[Any, ...]]) -> pa.Table:
    """Rows of the run table `name`, as Arrow."""
    schema = RUN_TABLES[name]
    columns = list(zip(*records, strict=True)) or [()] * len(schema)
    return pa.table([pa.array(*pair) for pair in zip(columns, schema.types, strict=True)], schema=schema)


def to_rows(row: type[Row], table: pa.Table) -> list[Row]:
    """The table as rows of that class. A column that it lacks is null."""
    nulls = [None] * len(table)
    columns = [table[name].to_pylist() if name in table.column_names else nulls for name in row._fields]
    return [row._make(values) for values in zip(*columns, strict=True)]


def frame_rows(row: type[Row], frame: "pd.DataFrame") -> list[Row]:
    return to_rows(row, pa.Table.from_pandas(frame, preserve_index=False, nthreads=1))
