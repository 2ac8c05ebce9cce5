"""Make the mirror equal the current plans, in one transaction that writes only what differs."""

import json
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from tasks.common.databases import Database
from tasks.common.errors import InputError, MirrorError, PassingError
from tasks.common.retries import retried
from tasks.mirror.current import MIRRORED, Current, Row, listed_in, open_current
from tasks.mirror.tables import describe_table, insert, make_tables
from tasks.settings.operations import MirrorSettings
from tasks.warehouse.store import Warehouse

RETRY_PAUSES_S = (0.5, 2.0)
_KEYS_PER_DELETE = 500


def update_mirror(warehouse: Warehouse, settings: MirrorSettings, *, force: bool = False) -> list[str]:
    """Returns the weeks that were written. With `force`, all are, whatever the mirror held."""
    database = Database(settings.url, "mirror.url")
    try:
        return retried(lambda: _update(warehouse, database, settings.schema_name, force), RETRY_PAUSES_S)
    except (InputError, PassingError, MirrorError) as error:
        raise MirrorError(f"The mirror was not updated. {error}") from None


def _update(warehouse: Warehouse, database: Database, schema: str, force: bool) -> list[str]:
    with database.connect() as connection:
        # The warehouse is read only once it is our turn, so whoever writes last has seen the newest plans.
        _wait_for_turn(connection, schema)
        with open_current(warehouse) as current:
            metadata = sa.MetaData(None if connection.dialect.name == "sqlite" else schema)
            tables = {name: describe_table(name, current.schema(name), metadata) for name in MIRRORED}
            afresh = make_tables(connection, metadata) | (set(tables) if force else set())
            if not force:
                _check_is_ours(connection, tables["runs"], current, warehouse.path)
            had = set() if force else _keys(connection, tables["runs"], "run_id")
            _write(connection, tables, current, afresh)
            weeks = sorted(row[1] for row in current.rows("runs", "run_id") if row[0] not in had)
        connection.commit()
    return weeks


def _wait_for_turn(connection: sa.Connection, schema: str) -> None:
    if connection.dialect.name == "postgresql":
        connection.execution_options(isolation_level="READ COMMITTED")
        connection.exec_driver_sql("set local lock_timeout = '5min'")
        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(zlib.crc32(f"milkrun {schema}".encode()))))
    elif connection.dialect.name == "sqlite":
        connection.exec_driver_sql("pragma busy_timeout = 60000")
        connection.exec_driver_sql("begin immediate")
    elif sa.inspect(connection).has_table("runs", schema):
        runs = sa.table("runs", sa.column("week"), schema=schema)
        connection.execute(runs.update().values(week=runs.c.week))  # This locks its rows.


def _check_is_ours(connection: sa.Connection, runs: sa.Table, current: Current, warehouse: Path) -> None:
    """A run that this warehouse does not know was pruned, unless it is newer than all, or from elsewhere."""
    known = current.values("history.runs", "run_id")
    newest = max(current.values("history.runs", "created_at"), default=None)
    for run in connection.execute(sa.select(runs.c.run_id, runs.c.created_at, runs.c.settings)):
        if run.run_id in known:
            continue
        home = Path(json.loads(run.settings).get("warehouse", warehouse))
        if newest is None or run.created_at > newest or home.resolve() != warehouse:
            raise MirrorError(
                f"It holds the run {run.run_id}, which this warehouse lacks. If another project writes "
                "there, change mirror.schema; else `milkrun mirror --force` replaces what it holds."
            )


def _write(
    connection: sa.Connection, tables: dict[str, sa.Table], current: Current, afresh: set[str]
) -> None:
    lists = {"runs": "run_id", "solves": "network_id"}
    there = {name: _keys(connection, tables[name], key) for name, key in lists.items()}
    here = {name: current.values(f"main.{name}", key) - {None} for name, key in lists.items()}
    for name, table in tables.items():
        key = table.info["key"]
        if name in afresh:
            connection.execute(table.delete())
            insert(connection, table, current.rows(name, key))
            continue
        if lister := listed_in(name):
            stale, lacking = there[lister] - here[lister], here[lister] - there[lister]
        else:
            stale = lacking = _differing(table, connection.execute(table.select()), current.rows(name, key))
        _delete(connection, table, sorted(stale | lacking))
        if lacking:
            insert(connection, table, current.rows(name, key, lacking))


def _keys(connection: sa.Connection, table: sa.Table, column: str) -> set[str]:
    return set(connection.scalars(sa.select(table.c[column]).distinct())) - {None}


def _differing(table: sa.Table, there: Iterable[Any], here: Iterable[Row]) -> set[str]:
    """For a view that also depends on other weeks, the keys whose rows are not the same on both sides."""
    position = table.columns.keys().index(table.info["key"])
    balance: dict[str, Counter[Row]] = defaultdict(Counter)
    for sign, rows in ((1, there), (-1, here)):
        for row in rows:
            # The last digits of a sum depend on the order in which DuckDB's threads add.
            cells = tuple(f"{cell:.9g}" if isinstance(cell, float) else cell for cell in row)
            balance[row[position]][cells] += sign
    return {key for key, counts in balance.items() if any(counts.values())}


def _delete(connection: sa.Connection, table: sa.Table, keys: list[str]) -> None:
    for start in range(0, len(keys), _KEYS_PER_DELETE):
        connection.execute(
            table.delete().where(table.c[table.info["key"]].in_(keys[start : start + _KEYS_PER_DELETE]))
        )
