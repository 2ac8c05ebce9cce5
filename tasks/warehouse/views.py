"""The statements that create the views over a warehouse's files, in memory or in the DuckDB file."""

import glob
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

import pyarrow as pa

from tasks.warehouse.dictionary import View, read_view
from tasks.warehouse.layout import ANY_ID, BLANK, stored_tables
from tasks.warehouse.schemas import RUN_FOLDER_TABLES
from tasks.warehouse.sqlfiles import literal, read_sql
from tasks.warehouse.tables import DATE, NETWORK_TABLES, NUMBER, TEXT, WHOLE, WKB

# The views that are in `history` too, each after those that it reads.
TABLE_VIEWS = (*RUN_FOLDER_TABLES, "promotions", *NETWORK_TABLES)
# These follow the current plans from week to week, so they are in `main` only.
WEEKLY_VIEWS = ("week_trends", "route_overlap")
VIEWS = TABLE_VIEWS + WEEKLY_VIEWS

_SQL_TYPES = {
    TEXT: "varchar",
    NUMBER: "double",
    WHOLE: "bigint",
    DATE: "date",
    WKB: "blob",
    pa.bool_(): "boolean",
    pa.timestamp("us"): "timestamp",
    pa.timestamp("us", tz="UTC"): "timestamptz",
}


def views_script(
    warehouse: Path, names: Collection[str] = VIEWS, damage: Mapping[str, Exception] | None = None
) -> str:
    """Creates the named views. A query that reads a table in `damage` fails with that error's words."""
    statements = [
        "begin",
        read_sql("catalog/schemas"),
        # DuckDB lists a view's files when it creates the view. So the views are created over the blank
        # files, which takes the same time however many runs there are, and only then shown the rest.
        _files_macro(warehouse, BLANK, {}),
        *(_table_macro(name, schema) for name, _, schema in stored_tables() if name in names),
        *(statement for name in VIEWS if name in names for statement in _view_statements(read_view(name))),
        _files_macro(warehouse, ANY_ID, damage or {}),
        "commit",
    ]
    return ";\n".join(statements)


def _files_macro(warehouse: Path, ids: str, damage: Mapping[str, Exception]) -> str:
    root = glob.escape(warehouse.as_posix())
    files = {name: literal(f"{root}/{pattern.format(ids)}") for name, pattern, _ in stored_tables()}
    files |= {name: f"error({literal(str(error))})" for name, error in damage.items() if name in files}
    branches = (f"when {literal(name)} then {outcome}" for name, outcome in files.items())
    return read_sql("catalog/files").format(branches="\n".join(branches))


def _table_macro(name: str, schema: pa.Schema) -> str:
    types = {field.name: _SQL_TYPES[field.type] for field in schema}
    if "geometry" not in types:
        return _reading_macro(name, name, types)
    readings = [
        _reading_macro(f"{name}_as_{kind}", name, types | {"geometry": kind}) for kind in ("blob", "geometry")
    ]
    return ";\n".join([*readings, read_sql("catalog/geometry_table").format(name=name)])


def _reading_macro(macro: str, name: str, types: Mapping[str, str]) -> str:
    columns = (
        f"'{key}': {{name: '{key}', type: '{kind}', default_value: null}}" for key, kind in types.items()
    )
    return read_sql("catalog/table").format(macro=macro, name=name, columns=", ".join(columns))


def _view_statements(view: View) -> Iterator[str]:
    if view.name in WEEKLY_VIEWS:
        yield from _described(f"main.{view.name}", view.query, view)
        return
    yield from _described(f"history.{view.name}", view.query, view)
    yield from _described(f"main.{view.name}", _current_part(view.name), view)


def _current_part(name: str) -> str:
    """The query for the rows of a view in `history` that belong to the current plans."""
    if name == "runs":
        return read_sql("catalog/current_runs")
    file = "catalog/current_networks" if name in NETWORK_TABLES else "catalog/current_rows"
    return read_sql(file).format(name=name)


def _described(name: str, query: str, view: View) -> Iterator[str]:
    scope = "Of every run." if name.startswith("history.") else "Of each week's current plan."
    yield f"create view {name} as\n{query}"
    yield f"comment on view {name} is {literal(f'{view.grain} {scope}')}"
    for column, meaning in view.columns.items():
        yield f"comment on column {name}.{column} is {literal(meaning)}"
