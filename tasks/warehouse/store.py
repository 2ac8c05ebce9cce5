"""The warehouse as the rest of milkrun uses it: publish a run, find one, read it, query them all."""

import uuid
from collections.abc import Collection, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self

import duckdb
import pyarrow as pa

from tasks.common.errors import AuditError, InputError, MilkrunError, WarehouseError
from tasks.warehouse import damage
from tasks.warehouse.database import refresh_database
from tasks.warehouse.folders import Folder, parquet_bytes, write_folder
from tasks.warehouse.kpis import checked_kpis
from tasks.warehouse.layout import NETWORKS, PROMOTED, RUNS, admit_run, recognise
from tasks.warehouse.locks import sharing
from tasks.warehouse.overruled import overruled_hashes
from tasks.warehouse.schemas import PROMOTIONS, RUN_FOLDER_TABLES, conformed, keyed
from tasks.warehouse.sqlfiles import new_session, read_sql
from tasks.warehouse.staging import put_file, stage, sweep, sync_folder
from tasks.warehouse.tables import NETWORK_TABLES, RUN_TABLES
from tasks.warehouse.views import VIEWS, views_script

Parameters = Sequence[Any] | Mapping[str, Any]

# No damaged file causes these, so there is no need to look for one.
_MISTAKES = (
    duckdb.ParserException,
    duckdb.CatalogException,
    duckdb.BinderException,
    duckdb.ConversionException,
)


@dataclass(frozen=True)
class RunRef:
    run_id: str
    week: str
    input_hash: str


@dataclass(frozen=True)
class Warehouse:
    """Holds nothing but its path, so any number of threads and processes may use one at once."""

    path: Path

    @classmethod
    def open(cls, path: Path | str, create: bool = False) -> Self:
        """Open it, clearing up after dead runs and mending the DuckDB file. Writers pass `create`."""
        path = Path(path).resolve()
        recognise(path, create=create)
        sweep(path)
        try:
            refresh_database(path)
        except WarehouseError:
            # Our own queries do not use that file, so they work on a read-only or full disk.
            if create:
                raise
        return cls(path)

    def publish(
        self, run_id: str, week: str, tables: dict[str, pa.Table], networks: dict[str, dict[str, pa.Table]]
    ) -> None:
        """Check the run, add its KPIs, and make all of it visible by one rename."""
        tables = _as_declared(tables, RUN_TABLES)
        if len(tables["violations"]):
            tables["runs"] = _flagged(tables["runs"], "has_violations")
        tables |= checked_kpis(week, tables)
        network_ids = sorted(set(tables["solves"]["network_id"].drop_null().to_pylist()))
        with sharing(self.path), stage(self.path) as staged:
            if lacking := [name for name in network_ids if not (name in networks or self.has_network(name))]:
                raise AuditError(f"The plan for {week} uses the network {lacking[0]}, which is not stored.")
            write_folder(staged / run_id, _keyed(tables, run_id=run_id, week=week), network_ids)
            self._store_networks(staged, networks)
            admit_run(self.path, tables)
            if not _move_new(staged / run_id, self.path / RUNS):
                raise WarehouseError(f"The run {run_id} is already published, and a run never changes.")
            sync_folder(self.path / RUNS)

    def promote(self, run_id: str) -> RunRef:
        """Make a run its week's current plan."""
        with sharing(self.path), stage(self.path) as staged:
            run = self.find_run(run_id)
            asked = {"run_id": run.run_id, "week": run.week, "now": datetime.now(UTC).replace(tzinfo=None)}
            promotion = self.look_up("new_promotion", asked).cast(PROMOTIONS)
            name = f"{run.week}-{uuid.uuid4().hex}.parquet"
            put_file(staged, self.path / PROMOTED / name, parquet_bytes(promotion))
        return run

    def pinning(self, run_id: str | None) -> AbstractContextManager[None]:
        """Meanwhile `prune` passes over this run."""
        return sharing(self.path / RUNS / run_id) if run_id else nullcontext()

    def latest_runs(self, scenario: str | None = None) -> dict[str, RunRef]:
        """Each week's latest run in the scenario, or outside any. The current plan stands in if pruned."""
        latest = {run.week: run for run in self._runs("latest_runs", scenario=scenario)}
        ids = {week: run.run_id for week, run in latest.items()}
        if scenario is None and (hashes := overruled_hashes(self.path, ids)):
            current = self.current_runs()
            latest |= {
                week: replace(current[week], input_hash=hashes[week]) for week in hashes.keys() & current
            }
        return latest

    def scenarios(self) -> list[str]:
        """The names of the scenarios that have a run, sorted."""
        return self.look_up("scenarios", {})["scenario"].to_pylist()

    def find_run(self, text: str) -> RunRef:
        """The run with this id, or the only one whose id starts so."""
        runs = self._runs("runs_by_prefix", prefix=text)
        if not text or not runs:
            raise InputError(f"No run has the id {text!r}. The view history.runs lists them.")
        if len(runs) > 1 and runs[0].run_id != text:
            raise InputError(
                f"{len(runs)} runs have an id that starts with {text!r}, "
                f"such as {runs[0].run_id} and {runs[-1].run_id}. Give more of it."
            )
        return runs[0]

    def current_runs(self) -> dict[str, RunRef]:
        """Each week's current plan, earliest week first."""
        return {run.week: run for run in self._runs("current_runs")}

    def current_run(self, week: str | None = None) -> RunRef:
        """The week's current plan; by default that of the latest week that has one."""
        runs = self.current_runs()
        if not runs:
            raise InputError(
                f"No week has a current plan in {self.path} yet. Plan one, or promote a scenario."
            )
        if week is not None and week not in runs:
            raise InputError(f"{week} has no current plan. The plans run from {min(runs)} to {max(runs)}.")
        return runs[week or max(runs)]

    def read_table(self, run_id: str, name: str) -> pa.Table:
        """One of a run's tables or KPI tables, without `run_id` and `week`."""
        return Folder.open(self.path / RUNS / run_id).read_as(name, RUN_FOLDER_TABLES[name])

    def has_network(self, network_id: str) -> bool:
        return (self.path / NETWORKS / network_id).is_dir()

    def read_network(self, network_id: str) -> dict[str, pa.Table] | None:
        """A network's tables, without `network_id`, if it is stored."""
        with sharing(self.path):
            if not self.has_network(network_id):
                return None
            folder = Folder.open(self.path / NETWORKS / network_id)
            return {name: folder.read_as(name, schema) for name, schema in NETWORK_TABLES.items()}

    def connect(self) -> duckdb.DuckDBPyConnection:
        """A database in memory with all the views. It locks nothing, and sees later runs as they come."""
        return self._connect(VIEWS, damage.evident_damage(self.path))

    @contextmanager
    def session(self) -> Iterator[duckdb.DuckDBPyConnection]:
        """`connect`, closed afterwards, with DuckDB's errors turned into ours."""
        with sharing(self.path), self._explaining(), self.connect() as session:
            yield session

    def query(self, sql: str, parameters: Parameters | None = None) -> pa.Table:
        """The result of the last statement in `sql`."""
        # On a thread of its own, as DuckDB does not always hear Ctrl-C while its other threads work.
        with self.session() as session, ThreadPoolExecutor(1) as thread:
            try:
                return thread.submit(_answer, session, sql, parameters).result()
            finally:
                session.interrupt()

    def _connect(self, views: Collection[str], faults: Mapping[str, Exception]) -> duckdb.DuckDBPyConnection:
        try:
            return new_session().execute(views_script(self.path, views, faults))
        except duckdb.Error as error:
            raise WarehouseError(f"Cannot read the warehouse {self.path}. {error}") from None

    def look_up(self, name: str, parameters: Parameters) -> pa.Table:
        """Needs only the list of runs, so damage to an old run's other files stops no new plan."""
        with sharing(self.path):
            damage.check_list_of_runs(self.path)
            with self._connect(("runs", "promotions"), {}) as session, self._explaining():
                return session.sql(read_sql(f"lookups/{name}"), params=parameters).to_arrow_table()

    def _runs(self, lookup: str, **parameters: str | None) -> list[RunRef]:
        return [RunRef(**row) for row in self.look_up(lookup, parameters).to_pylist()]

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except RuntimeError as error:
            if str(error) == "Query interrupted":  # how DuckDB passes on Ctrl-C
                raise KeyboardInterrupt from None
            raise
        except duckdb.OutOfMemoryException as error:
            raise MilkrunError(f"The query failed. {error}") from None
        except (duckdb.Error, UnicodeDecodeError) as error:  # the latter: a message that quotes damaged bytes
            if not isinstance(error, _MISTAKES):
                damage.blame(self.path, str(error))
            raise InputError(f"The query failed. {error}") from None

    def _store_networks(self, staged: Path, networks: dict[str, dict[str, pa.Table]]) -> None:
        for network_id, tables in networks.items():
            if not self.has_network(network_id):
                folder = staged / NETWORKS / network_id
                write_folder(folder, _keyed(_as_declared(tables, NETWORK_TABLES), network_id=network_id))
                _move_new(folder, self.path / NETWORKS)
        sync_folder(self.path / NETWORKS)


def _answer(session: duckdb.DuckDBPyConnection, sql: str, parameters: Parameters | None) -> pa.Table:
    result = session.sql(sql, params=parameters)
    return pa.table({}) if result is None else result.to_arrow_table()


def _as_declared(tables: dict[str, pa.Table], schemas: dict[str, pa.Schema]) -> dict[str, pa.Table]:
    return {name: conformed(tables[name].select(schema.names), schema) for name, schema in schemas.items()}


def _flagged(table: pa.Table, name: str) -> pa.Table:
    return table.set_column(table.column_names.index(name), name, pa.repeat(True, len(table)))


def _keyed(tables: dict[str, pa.Table], **keys: str) -> dict[str, pa.Table]:
    return {name: keyed(table, **keys) for name, table in tables.items()}


def _move_new(folder: Path, parent: Path) -> bool:
    """False if another writer was first: a rename never replaces a folder that holds files."""
    try:
        folder.rename(parent / folder.name)
    except OSError:
        if not (parent / folder.name).is_dir():
            raise
        return False
    return True
