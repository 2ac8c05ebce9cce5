"""A table or a query's answer, fetched into a Parquet file, so that it is read as any file is."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq
import sqlalchemy as sa

from tasks.common.databases import Database
from tasks.common.errors import InputError
from tasks.ingest.limits import check_rows
from tasks.settings.sources import SourceSettings

_BATCH_ROWS = 50_000
_ARROW_KNOWS = (str, int, float, bool, bytes, date, datetime, time, timedelta)


class Query:
    """Making one checks the URL and the driver, and asks no server."""

    def __init__(self, table_setting: str, source: SourceSettings) -> None:
        self._database, self._source = Database(source.url or "", f"{table_setting}.url"), source
        self._title = source.table or f"{table_setting}.query"
        if (file := self._database.file) and not file.is_file():  # SQLite would make an empty one.
            raise InputError(f"{table_setting}.url: there is no file {self._database.title}.")

    def fetch(self, folder: Path) -> dict[str, Path]:
        with self._database.connect() as connection, _uncollected():
            result = self._execute(connection)
            names, batches, row_count = list(result.keys()), [], 0
            for rows in result.partitions(_BATCH_ROWS):
                row_count += len(rows)
                check_rows(self._title, row_count)
                batches.append([_as_arrow(cells) for cells in zip(*rows, strict=True)])
        columns = [_joined([batch[position] for batch in batches]) for position in range(len(names))]
        pq.write_table(
            pa.table(columns, names), folder / "rows.parquet", compression=None, use_dictionary=False
        )
        return {self._title: folder / "rows.parquet"}

    def _execute(self, connection: sa.Connection) -> sa.CursorResult[Any]:
        """A query goes to the database as it is written, and a table's name is quoted."""
        connection.execution_options(stream_results=True, max_row_buffer=_BATCH_ROWS, no_parameters=True)
        if connection.dialect.name == "postgresql":
            connection.execution_options(postgresql_readonly=True)
        elif connection.dialect.name == "sqlite":
            connection.exec_driver_sql("pragma query_only = on")
        if self._source.query:
            return connection.exec_driver_sql(self._source.query)
        schema, _, name = self._title.rpartition(".")
        whole = sa.select(sa.text("*")).select_from(sa.table(name, schema=schema or None))
        return connection.execution_options(no_parameters=False).execute(whole)


@contextmanager
def _uncollected() -> Iterator[None]:
    """Rows hold no cycles, and looking for some among them takes as long as fetching them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _as_arrow(cells: Sequence[Any]) -> pa.Array:
    """Typed if the cells are of one kind, which in SQLite they need not be, and else as text."""
    first = next((cell for cell in cells if cell is not None), "")
    with suppress(pa.ArrowException, OverflowError, TypeError, ValueError):
        if isinstance(first, Decimal):
            return _as_numbers(_as_text(cells))
        if isinstance(first, _ARROW_KNOWS):
            return pa.array(cells)
    return _as_text(cells)


def _as_text(cells: Sequence[Any]) -> pa.Array:
    return pa.array([None if cell is None else str(cell) for cell in cells], pa.string())


def _as_numbers(digits: pa.Array) -> pa.Array:
    """Whole decimals may be ids, with more digits than a float holds."""
    try:
        return digits.cast(pa.decimal128(38, 0))
    except pa.ArrowInvalid:
        return digits.cast(pa.float64())


def _joined(chunks: list[pa.Array]) -> pa.ChunkedArray:
    """The batches of a column, in a type that holds them all."""
    kinds = {chunk.type for chunk in chunks} - {pa.null()}
    if len(kinds) == 1:
        kind = kinds.pop()
        return pa.chunked_array([chunk.cast(kind) for chunk in chunks])
    texts = pa.chunked_array([chunk.cast(pa.string()) for chunk in chunks], pa.string())
    are_numbers = kinds and kinds <= {pa.int64(), pa.float64(), pa.decimal128(38, 0)}
    return texts.cast(pa.float64()) if are_numbers else texts
