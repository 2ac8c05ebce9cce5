-- The statements that clear a DuckDB file of what milkrun made, and leave what its users did.
select format('drop view {}."{}"', schema_name, view_name)
from duckdb_views()
where
    database_name = current_database()
    and schema_name in ('main', 'history')
    and regexp_matches(comment, '(Of every run|current plan)\.$')
union all
select format('drop schema "{}" cascade', schema_name)
from duckdb_schemas()
where database_name = current_database() and regexp_full_match(schema_name, 'stored(_[0-9a-f]{8})?')
