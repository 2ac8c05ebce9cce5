"""The warehouse: every published run as Parquet files, and the DuckDB views over them."""

from tasks.warehouse.store import RunRef, Warehouse

__all__ = ["RunRef", "Warehouse"]
