"""The warehouse: every published run as Parquet files, and the DuckDB views over them."""
