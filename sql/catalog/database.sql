-- The oldest storage format, because dashboards' drivers lag behind DuckDB's releases.
attach {file} as milkrun (storage_version 'v1.0.0');
use milkrun
