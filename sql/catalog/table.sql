-- A table's rows in all its files. Columns are matched by name: one that a file lacks is null, and one that
-- a later release added is passed over. A `key=value` folder on the way to the warehouse is only a folder.
create macro stored.{macro}() as table
select * from read_parquet(
    stored.files('{name}'),
    schema = map {{{columns}}},
    hive_partitioning = false
)
where stored.is_at_home()
