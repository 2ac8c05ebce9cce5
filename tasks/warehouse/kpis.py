"""Checking a run's tables and deriving its KPIs, both in SQL, before anything is written."""

from functools import cache

import duckdb
import pyarrow as pa

from tasks.common.errors import AuditError
from tasks.warehouse.schemas import KPI_TABLES
from tasks.warehouse.sqlfiles import new_session, read_sql

_PLAN_CHECKS = ("unique_keys", "links", "order_totals", "route_totals", "timeline")
_STEPS = ("order_parts", "cost_to_serve", "totals")
_FAULTS_SHOWN = 5


def checked_kpis(week: str, tables: dict[str, pa.Table]) -> dict[str, pa.Table]:
    """The KPI tables of a run. Raises `AuditError` if its keys or totals do not hold."""
    with _engine().cursor() as session:
        for name, table in tables.items():
            session.register(name, table)
        session.execute(read_sql("kpis/sources"))
        _refuse_faults(session, week, _PLAN_CHECKS)
        for name in _STEPS:
            session.execute(f"create temp table {name} as\n{read_sql(f'kpis/steps/{name}')}")
        _refuse_faults(session, week, ("kpi_totals",))
        return {
            name: session.sql(read_sql(f"kpis/{name}")).to_arrow_table().select(schema.names).cast(schema)
            for name, schema in KPI_TABLES.items()
        }


@cache
def _engine() -> duckdb.DuckDBPyConnection:
    """One database for all runs, since it is slow to start. Each cursor has tables of its own."""
    return new_session().execute(read_sql("kpis/setup"))


def _refuse_faults(session: duckdb.DuckDBPyConnection, week: str, checks: tuple[str, ...]) -> None:
    faults = [fault for name in checks for (fault,) in session.execute(read_sql(f"checks/{name}")).fetchall()]
    if faults:
        shown = "; ".join(faults[:_FAULTS_SHOWN])
        rest = f"; and {len(faults) - _FAULTS_SHOWN} more" if len(faults) > _FAULTS_SHOWN else ""
        raise AuditError(f"The plan for {week} does not add up, so it was not published: {shown}{rest}.")
