"""The mirror's tables: their columns, types and comments, and the way to fill them."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import pyarrow as pa
import sqlalchemy as sa

from tasks.common.errors import MirrorError
from tasks.mirror.current import Row, key_of
from tasks.warehouse.dictionary import read_view

_BATCH_ROWS = 5000
_KEY_TYPE = sa.Text().with_variant(sa.String(100), "mysql", "mariadb", "mssql")  # They index no long text.
_TYPES: tuple[tuple[Any, Any], ...] = (
    (pa.types.is_boolean, sa.Boolean()),
    (pa.types.is_integer, sa.BigInteger()),
    (pa.types.is_floating, sa.Double()),
    (pa.types.is_decimal, sa.Double()),
    (pa.types.is_date, sa.Date()),
    (pa.types.is_timestamp, sa.DateTime()),
    (pa.types.is_binary, sa.LargeBinary()),
)


def describe_table(name: str, columns: pa.Schema, metadata: sa.MetaData) -> sa.Table:
    view, key = read_view(name), key_of(columns)
    described = (
        sa.Column(
            field.name,
            _KEY_TYPE if field.name == key else _sql_type(field.type),
            comment=view.columns.get(field.name),
        )
        for field in columns
    )
    index = sa.Index(f"{name}_by_{key}", key)
    return sa.Table(name, metadata, *described, index, comment=view.grain, info={"key": key})


def make_tables(connection: sa.Connection, metadata: sa.MetaData) -> set[str]:
    """Returns those that are new or have new columns. None is dropped, as users' views depend on them."""
    schema, inspector = metadata.schema, sa.inspect(connection)
    if schema and not inspector.has_schema(schema):
        connection.execute(sa.schema.CreateSchema(schema))
    found = {
        name: {column["name"] for column in columns}
        for (_, name), columns in inspector.get_multi_columns(schema).items()
    }
    tables = sorted(metadata.tables.values(), key=lambda table: table.name != "runs")
    changed = set()
    for table in tables:
        if table.name not in found:
            continue
        if "input_hash" not in found.get("runs", ()) or table.info["key"] not in found[table.name]:
            raise MirrorError(
                f"It has a table {table.fullname} that milkrun did not make. Give mirror.schema a new name."
            )
    for table in tables:
        lacking = [column for column in table.columns if column.name not in found.get(table.name, ())]
        if table.name not in found:
            table.create(connection)
        else:
            for column in lacking:
                _add_column(connection, table, column)
        if lacking:
            changed.add(table.name)
    return changed


def insert(connection: sa.Connection, table: sa.Table, rows: Iterator[Row]) -> None:
    names = table.columns.keys()
    if connection.dialect.driver == "psycopg":  # Copying is several times as quick.
        quoting = connection.dialect.identifier_preparer
        statement = f"copy {quoting.format_table(table)} ({', '.join(map(quoting.quote, names))}) from stdin"
        cursor: Any = connection.connection.cursor()
        with cursor, cursor.copy(statement.replace("%%", "%")) as copy:
            for row in rows:
                copy.write_row(row)
        return
    while batch := list(islice(rows, _BATCH_ROWS)):
        connection.execute(table.insert(), [dict(zip(names, row, strict=True)) for row in batch])


def _sql_type(kind: pa.DataType) -> Any:
    kind = getattr(kind, "storage_type", kind)
    return next((sql_type for is_it, sql_type in _TYPES if is_it(kind)), sa.Text())


def _add_column(connection: sa.Connection, table: sa.Table, column: sa.Column[Any]) -> None:
    dialect = connection.dialect
    definition = sa.schema.CreateColumn(column).compile(dialect=dialect)
    connection.exec_driver_sql(
        f"alter table {dialect.identifier_preparer.format_table(table)} add {definition}"
    )
    if dialect.supports_comments and column.comment:
        connection.execute(sa.schema.SetColumnComment(column))
